package output

import (
	"context"
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
)

// lockAndRead is Lock and ReadPrevious. Unless it fails, the caller must call Close.
func lockAndRead(ctx context.Context, siteRoot, outDir string, c *asset.Compressor) (*Stage, error) {
	s, err := Lock(ctx, siteRoot, outDir, c)
	if err != nil {
		return nil, err
	}
	if err := s.ReadPrevious(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}
