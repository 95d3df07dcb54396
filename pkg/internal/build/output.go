package build

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

func (b *build) openOutput(ctx context.Context) (err error) {
	out, mode := cmp.Or(b.Out, b.tree.Abs("dist")), b.config.Compress
	if b.DryRun {
		// A stage that is never committed still finds the files that clash.
		out, mode = b.tree.Abs("dist"), "off"
	}
	if b.stage, err = output.Open(ctx, b.tree.Root(), out, asset.NewCompressor(mode)); err != nil {
		return err
	}
	b.closers = append(b.closers, func() { _ = b.stage.Close() }) // the next build cleans up what this cannot
	b.log.Add(b.stage.Warning())
	b.report.Out, err = filepath.Abs(out)
	return err
}

func (b *build) copyPublic(ctx context.Context) error {
	files, err := b.tree.List("public")
	if err != nil {
		return err
	}
	return each(ctx, b.Jobs, files, func(file string) {
		_, err := b.stage.Copy(strings.TrimPrefix(file, "public/"), file, b.tree.Abs(file))
		b.log.Add(err)
	})
}

func (b *build) commit(context.Context) (err error) {
	if !b.DryRun && !b.failed() {
		b.report.Changes, err = b.stage.Commit()
	}
	return err
}
