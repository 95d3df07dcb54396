// Package css loads stylesheets. The packages in its folder compile those that need a tool.
package css

import (
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: []string{".css", ".pcss", ".postcss", ".scss", ".sass", ".less", ".styl", ".stylus"},
	Category:   format.Stylesheet,
	Setup:      setup,
}

func setup(c *format.Context) format.Hooks {
	return format.Hooks{
		Variant: variant,
		Load: func(f format.File) (*format.Module, error) {
			text, err := c.Tree.Text(f.File)
			sheet := style.Source{File: f.File, Text: text, Scope: format.Stem(f.File), Global: f.Variant == format.Global}
			sheet.Lang, _ = style.LangOf(f.File)
			return &format.Module{Kind: format.Style, Sheet: sheet}, err
		},
	}
}

// variant makes a sheet global if it is imported for its effect alone.
func variant(i format.Import, _ string) string {
	forEffect := len(i.Names)+len(i.Unused) == 0 && !i.Dynamic
	if _, isSheet := style.LangOf(i.Path); isSheet && forEffect && !i.Prefixed && !style.IsModule(i.Path) {
		return format.Global
	}
	return ""
}
