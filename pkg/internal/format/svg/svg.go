// Package svg loads SVG files, and the components that draw one.
package svg

import (
	"fmt"
	"path"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// drawing is the way to import a component as an image: "kastro:./logo.svg.jsx".
const drawing = "drawing"

// Plugin is the format.
var Plugin = format.Plugin{Extensions: media.Extensions(media.Vector), Variants: []string{drawing}, Category: format.Asset, Setup: setup}

func setup(c *format.Context) format.Hooks {
	return format.Hooks{
		Resolve: func(i format.Import) (format.Ref, error) {
			if i.From.Variant == drawing && modules.IsOwn(i.Specifier) {
				return format.Ref{File: i.Specifier, Variant: format.Own}, nil
			}
			return format.Ref{}, nil
		},
		Variant: func(i format.Import, _ string) string {
			if i.Prefixed && path.Ext(format.Stem(i.Path)) == ".svg" && c.Plugins.For(i.Path).Category == format.Plain {
				return drawing
			}
			return ""
		},
		Load: func(f format.File) (*format.Module, error) {
			if f.Variant == drawing {
				return loadDrawing(f), nil
			}
			picture, err := c.Media.Picture(f.File)
			return format.Describe(format.Image, picture), err
		},
		Inline: c.Media.Inline,
	}
}

// loadDrawing writes the module that makes an image of a component.
func loadDrawing(f format.File) *format.Module {
	source := fmt.Sprintf(`import Component from %s; import { drawing } from "kastro:internal"; export default drawing(Component, %s);`,
		syntax.Quote("./"+path.Base(f.File)), syntax.Quote(f.File))
	return &format.Module{Kind: format.Code, Source: source, Options: compile.Options{Origin: func(int) diag.Position { return f.ImportedAt() }}}
}
