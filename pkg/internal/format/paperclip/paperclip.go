// Package paperclip loads .pc files.
//
// One cannot be lowered alone: it takes mixins and classes from others. Those are among
// its module's imports, and so among the inputs of its pages. Its sheet is a module that
// they import too.
package paperclip

import (
	"cmp"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: []string{paperclip.Extension},
	Variants:   []string{paperclip.Sheet},
	Category:   format.Component,
	Setup:      setup,
	Frames:     frames,
}

func setup(c *format.Context) format.Hooks {
	files := &paperclip.Project{Read: c.Tree.Text, Resolve: c.Resolver.Resolve}
	return format.Hooks{
		Resolve: func(i format.Import) (format.Ref, error) { return resolve(c, i) },
		Load:    func(f format.File) (*format.Module, error) { return load(files, f) },
		Declare: files.Declarations,
	}
}

// resolve claims the imports whose query is Paperclip's.
func resolve(c *format.Context, i format.Import) (format.Ref, error) {
	isPreview := paperclip.IsFile(i.Path) && (i.Query == paperclip.Previews || i.Query == paperclip.PreviewsSheet)
	if !isPreview && i.Query != paperclip.Sheet {
		return format.Ref{}, nil
	}
	if isPreview && !c.Previews {
		return format.Ref{}, diag.Errorf(i.Position(), "previews exist in kastro serve only").
			WithHint(`To use one in the site, make it a component: export component as="Name".`)
	}
	file, err := i.Find()
	return format.Ref{File: file, Variant: i.Query}, err
}

func load(files *paperclip.Project, f format.File) (*format.Module, error) {
	if f.Variant == paperclip.Sheet || f.Variant == paperclip.PreviewsSheet {
		source, err := files.Sheet(f.File, f.Variant == paperclip.PreviewsSheet)
		return &format.Module{Kind: format.Style, Sheet: source}, err
	}
	lowered, err := files.Module(f.File, f.Variant == format.Previews)
	if err != nil {
		return nil, err
	}
	// With the text in its key, a cached warning never names a line that has moved.
	return &format.Module{Kind: format.Code, Text: lowered.Text, Source: lowered.Source, Options: compile.Options{Origin: lowered.Origin}}, nil
}

func frames(file, text string) (all []format.Frame, err error) {
	found, err := paperclip.Frames(file, text)
	for _, f := range found {
		all = append(all, format.Frame{Title: f.Title, Width: *cmp.Or(f.Width, new(0.0)), Height: *cmp.Or(f.Height, new(0.0)), Markup: f.Markup})
	}
	return all, err
}
