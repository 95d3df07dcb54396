// Package image loads raster images, as far as code needs them: by their size. Package
// media encodes the variants that pages turn out to use.
package image

import (
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: media.Extensions(media.Raster),
	Category:   format.Asset,
	Setup: func(c *format.Context) format.Hooks {
		return format.Hooks{Load: func(f format.File) (*format.Module, error) {
			picture, err := c.Media.Picture(f.File)
			return format.Describe(format.Image, picture), err
		}}
	},
}
