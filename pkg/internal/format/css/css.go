// Package css loads stylesheets.
package css

import (
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Plugin is the format.
var Plugin = format.Plugin{Extensions: []string{".css"}, Category: format.Stylesheet, Setup: setup}

func setup(c *format.Context) format.Hooks {
	return format.Hooks{
		Variant: variant,
		Load: func(f format.File) (*format.Module, error) {
			text, err := c.Tree.Text(f.File)
			sheet := style.Source{File: f.File, Text: text, Scope: format.Stem(f.File), Global: f.Variant == format.Global}
			return &format.Module{Kind: format.Style, Sheet: sheet}, err
		},
	}
}

// variant makes a sheet global if it is imported for its effect alone.
func variant(i format.Import, _ string) string {
	forEffect := len(i.Names)+len(i.Unused) == 0 && !i.Dynamic
	if strings.EqualFold(path.Ext(i.Path), ".css") && forEffect && !i.Prefixed && !style.IsModule(i.Path) {
		return format.Global
	}
	return ""
}
