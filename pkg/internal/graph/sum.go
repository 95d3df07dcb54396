package graph

import (
	"fmt"
	"slices"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// reach visits a module and all that it imports, each once.
func reach(entry *Module, visit func(*Module)) {
	seen := map[*Module]bool{nil: true}
	var walk func(m *Module)
	walk = func(m *Module) {
		if !seen[m] {
			seen[m] = true
			visit(m)
			for _, imported := range m.Imports {
				walk(imported)
			}
		}
	}
	walk(entry)
}

// prepareSums readies each module's key, which is hashed when it is first asked for.
func (g *Graph) prepareSums() {
	var own []func() cache.Key
	packages := sync.OnceValue(func() string {
		// A script names a package by its place in the list.
		names := []string{g.PackageScript}
		for _, pkg := range g.Packages {
			names = append(names, fmt.Sprint(pkg.File, pkg.Traits))
		}
		return fmt.Sprint(cache.KeyOf(names...))
	})
	for _, m := range g.Modules {
		own = append(own, sync.OnceValue(func() cache.Key {
			parts := []string{string(m.Kind), m.File, m.Text, fmt.Sprint(g.Inline[m.File])}
			switch m.Kind {
			case Code:
				parts = append(parts, m.Code.Text())
				for _, imported := range m.Imports {
					if imported != nil {
						parts = append(parts, string(imported.Kind), imported.File)
					}
				}
			case Package:
				parts = append(parts, packages())
			}
			// Of a sheet, a page's markup knows the names alone.
			for _, sheet := range m.sheets {
				parts = append(parts, sheet.Name, fmt.Sprint(sheet.Keys()))
			}
			return cache.KeyOf(parts...)
		}))
		g.sums = append(g.sums, sync.OnceValue(func() cache.Key {
			var all []byte
			reach(m, func(m *Module) {
				key := own[m.ID]()
				all = append(all, key[:]...)
			})
			return cache.KeyOf(all)
		}))
	}
}

// Sum returns a key for a module with all that it imports, which changes whenever running
// it could give another result. There is one for nil too.
func (g *Graph) Sum(m *Module) cache.Key {
	if m == nil {
		return cache.Key{}
	}
	return g.sums[m.ID]()
}

// Importers returns a function that reports whether a module leads to one of the runtime's.
// That costs nothing on a site where none does.
func (g *Graph) Importers(native string) func(entry *Module) bool {
	i := slices.IndexFunc(g.Modules, func(m *Module) bool { return m.Kind == Native && m.File == native })
	return func(entry *Module) (found bool) {
		if i >= 0 {
			reach(entry, func(m *Module) { found = found || m == g.Modules[i] })
		}
		return found
	}
}
