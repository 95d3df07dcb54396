package graph

import (
	"fmt"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// asDrawing is the way to import a component that draws an SVG as an image.
const asDrawing = "drawing"

// builtin returns the function that names the kastro/* module which a specifier in a file
// means. Sites of the original Kastro have its library in the folder lib, and may reach it
// by any path. A file of the site's own there is still the site's.
func (g *loading) builtin(from string) func(specifier string) string {
	return func(specifier string) string {
		if name := modules.Canonical(specifier); name != "" || !strings.Contains(specifier, "lib/") {
			return name
		}
		file := path.Join(path.Dir(from), specifier)
		if strings.HasPrefix(specifier, "/") {
			file = path.Join(".", specifier)
		} else if !strings.HasPrefix(specifier, ".") {
			return ""
		}
		at := strings.LastIndex("/"+file, "/lib/")
		if at < 0 {
			return ""
		}
		library := file[:at] + "lib/"
		name := modules.Original(file[len(library):])
		if name == "" {
			return ""
		}
		_, exists := g.Resolver.Resolve(specifier, from)
		if _, isOriginal := g.Resolver.Find(library + "kastro/kastro"); exists && !isOriginal {
			return ""
		}
		return name
	}
}

// prefixedAs returns what "kastro:" before a path asks for.
func prefixedAs(target string) string {
	switch {
	case media.KindOf(target) != media.Other || path.Ext(target) == ".css":
		return asWritten
	case path.Ext(stem(target)) == ".svg":
		return asDrawing
	}
	return asWorker
}

// readDrawing writes and compiles the module that makes an image of a component.
func (g *loading) readDrawing(m *Module) (err error) {
	source := fmt.Sprintf(`import Component from %s; import { drawing } from "kastro:internal"; export default drawing(Component, %s);`,
		syntax.Quote("./"+path.Base(m.File)), syntax.Quote(m.File))
	m.Kind = Code
	m.Code, err = compile.Compile(m.File, source, modules.Canonical, compile.Options{Origin: func(int) diag.Position { return g.sources[m].Position() }})
	return err
}

// SheetsOf returns the sheets in a file's module, and in all that it imports.
func (g *Graph) SheetsOf(file string) (sheets []*Sheet) {
	reach(g.Entry(file), func(m *Module) { sheets = append(sheets, m.sheets...) })
	return sheets
}
