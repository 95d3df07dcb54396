package graph

import (
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

// builtin returns the function that names the kastro/* module which a specifier in a file
// means. Sites of the original Kastro have its library in the folder lib, and may reach it
// by any path. A file of the site's own there is still the site's.
func (g *loading) builtin(from string) func(specifier string) string {
	return func(specifier string) string {
		if name := g.Catalog.Canonical(specifier); name != "" || !strings.Contains(specifier, "lib/") {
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

// SheetsOf returns the sheets in a file's module, and in all that it imports.
func (g *Graph) SheetsOf(file string) (sheets []*Sheet) {
	reach(g.Entry(file), func(m *Module) { sheets = append(sheets, m.sheets...) })
	return sheets
}
