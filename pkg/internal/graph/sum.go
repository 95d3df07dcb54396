package graph

import (
	"fmt"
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

// Sums gives each module a key that changes whenever running it could give another
// result. It is for once the site's names have been minted.
type Sums struct {
	own, whole []func() cache.Key
}

// NewSums returns the keys of a graph. extra describes what else a module's value depends on.
func NewSums(g *Graph, extra func(*Module) string) *Sums {
	s := &Sums{}
	packages := sync.OnceValue(func() string {
		// A script names a package by its place in the list.
		names := []string{g.PackageScript}
		for _, pkg := range g.Packages {
			names = append(names, fmt.Sprint(pkg.File, pkg.Traits))
		}
		return fmt.Sprint(cache.KeyOf(names...))
	})
	for _, m := range g.Modules {
		s.own = append(s.own, sync.OnceValue(func() cache.Key {
			parts := []string{string(m.Kind), m.File, m.Text, extra(m)}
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
		s.whole = append(s.whole, sync.OnceValue(func() cache.Key {
			var all []byte
			reach(m, func(m *Module) { own := s.own[m.ID](); all = append(all, own[:]...) })
			return cache.KeyOf(all)
		}))
	}
	return s
}

// Of returns the key of a module with all that it imports. There is one for nil too.
func (s *Sums) Of(m *Module) cache.Key {
	if m == nil {
		return cache.Key{}
	}
	return s.whole[m.ID]()
}
