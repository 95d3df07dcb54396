package graph

import (
	"path"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// A stylesheet also reaches a page by its URL, and through a component's script. If it needs a
// tool, it must have been through that there too.

// compileFile returns a file as tools have made it, and as a global sheet. The sheet is nil if
// no tool has a part in the file.
func (g *loading) compileFile(file string) (style.Source, *style.Sheet, error) {
	lang, isSheet := style.LangOf(file)
	if !isSheet {
		return style.Source{}, nil, nil
	}
	text, err := g.Tree.Text(file)
	source := style.Source{File: file, Text: text, Lang: lang, Global: true}
	if err == nil {
		source, err = g.transformCSS(source)
	}
	if err != nil || source.Compiled == nil {
		return source, nil, err
	}
	sheet, err := style.Parse(source, g.Styles)
	if err != nil {
		return source, nil, err
	}
	for _, warning := range sheet.Warnings() {
		g.Log.Add(warning)
	}
	g.compiledApart.Store(sheet, true)
	return source, sheet, nil
}

// urlOf stages a file that is imported with ?url, and returns its address.
func (g *loading) urlOf(file string) (string, error) {
	source, sheet, err := g.compileFile(file)
	// A copy would lead to none of the files that it names.
	if sheet == nil && err == nil && (strings.Contains(source.Text, "@import") || strings.Contains(source.Text, "url(")) {
		sheet, err = style.Parse(source, g.Styles)
	}
	if err != nil {
		return "", err
	}
	if sheet == nil {
		return g.Media.Copy(file)
	}
	css, err := g.bundleAlone(sheet)
	if err != nil {
		return "", err
	}
	return g.Media.Emit(format.Stem(path.Base(file))+".css", file, css)
}

func (g *loading) bundleAlone(sheet *style.Sheet) ([]byte, error) {
	_ = style.Name([]*style.Sheet{sheet}, names.NewTable()) // a global sheet composes nothing
	return style.Bundle([]style.Use{{Sheet: sheet}}, g.Styles)
}

// publisher returns one that can also give a stylesheet as text, for ?inline.
func (g *loading) publisher() bundle.Publisher {
	p := g.Publisher()
	p.CSS = func(file string) (string, bool, error) {
		source, sheet, err := g.compileFile(file)
		if source.File == "" || err != nil {
			return "", err != nil, err
		}
		if sheet == nil {
			if sheet, err = style.Parse(source, g.Styles); err != nil {
				return "", true, err
			}
		}
		css, err := g.bundleAlone(sheet)
		return string(css), true, err
	}
	return p
}

// sheetsInScripts compiles the stylesheets that components' scripts import. It logs their faults.
func (g *loading) sheetsInScripts() api.Plugin {
	return api.Plugin{Name: "sheets", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `(?i)\.(\w*css|sass|less|styl|stylus)$`, Namespace: "file"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			file := g.Tree.Rel(args.Path)
			source, sheet, err := g.compileFile(file)
			loaded := api.OnLoadResult{Contents: &source.Text, Loader: api.LoaderCSS, ResolveDir: filepath.Dir(args.Path)}
			if style.IsModule(file) {
				loaded.Loader = api.LoaderLocalCSS
			}
			if err != nil {
				g.Log.Add(err)
				loaded.Contents = new("")
			} else if sheet == nil && path.Ext(file) == ".css" {
				loaded = api.OnLoadResult{}
			}
			return loaded, nil
		})
	}}
}

// HasOutdatedSheet reports whether a tool would make any stylesheet otherwise, now that a file
// that is no module has changed.
func (g *Graph) HasOutdatedSheet(file string) bool {
	for _, sheet := range g.Sheets {
		if sheet.IsOutdatedBy(file) {
			return true
		}
	}
	for sheet := range g.compiledApart.Range {
		if sheet.(*style.Sheet).IsOutdatedBy(file) {
			return true
		}
	}
	return false
}
