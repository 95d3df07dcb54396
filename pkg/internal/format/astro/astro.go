// Package astro loads .astro components, in a site of any flavor.
package astro

import (
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/astro"
)

// Plugin is the format.
var Plugin = format.Plugin{Extensions: []string{".astro"}, Pages: []string{".astro"}, Category: format.Component, Setup: setup}

func setup(c *format.Context) format.Hooks {
	return format.Hooks{Load: func(f format.File) (*format.Module, error) {
		text, err := c.Tree.Text(f.File)
		if err != nil {
			return nil, err
		}
		file := syntax.File{Name: f.File, Text: text, Config: c.Config}
		if c.Traced {
			file.Trace = func(offset int) string { return compile.TraceMarkup(diag.At(f.File, text, offset)) }
		}
		lowered, err := astro.Lower(file)
		if err != nil {
			return nil, err
		}
		origin := func(offset int) diag.Position { return diag.At(f.File, text, lowered.Offset(offset)) }
		options := compile.Options{Origin: origin, TSX: true, BuildOnly: lowered.BuildOnly}
		return &format.Module{Kind: format.Code, Source: lowered.Source, Options: options, Lowered: lowered}, nil
	}}
}
