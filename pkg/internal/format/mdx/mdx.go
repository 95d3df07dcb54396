// Package mdx loads MDX files as components.
package mdx

import (
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Plugin is the format.
var Plugin = format.Plugin{Extensions: []string{".mdx"}, Setup: setup}

func setup(c *format.Context) format.Hooks {
	if c.Library == nil {
		return format.Hooks{}
	}
	return format.Hooks{Load: func(f format.File) (*format.Module, error) {
		entry, err := c.Library.Import(f.File)
		if err != nil {
			return nil, err
		}
		lowered, document, err := c.Library.Lower(entry)
		if err != nil {
			return nil, err
		}
		m := &format.Module{Kind: format.Code, Source: lowered.Source}
		if lowered.HasCode {
			m.Source += "\nimport " + syntax.Quote(format.HighlightSheet.File) + ";"
		}
		m.Options.Origin = func(offset int) diag.Position {
			return diag.At(f.File, document.Text, lowered.Offset(min(offset, len(lowered.Source))))
		}
		return m, nil
	}}
}
