// Package font loads fonts, as far as code needs them: by their family and style.
package font

import (
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: media.Extensions(media.Font),
	Category:   format.Asset,
	Setup: func(c *format.Context) format.Hooks {
		return format.Hooks{Load: func(f format.File) (*format.Module, error) {
			face, err := c.Media.Face(f.File)
			descriptors := map[string]string{"family": face.Family, "weight": face.Weight, "style": face.Style, "stretch": face.Stretch}
			return format.Describe(format.Font, []any{f.File, descriptors}), err
		}}
	},
}
