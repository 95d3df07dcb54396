package graph

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Loader loads graphs from one site.
type Loader struct {
	format.Context
	Styles   style.Loader
	Jobs     int
	Log      *diag.Log
	Compiled *cache.Program // may be nil
	Marked   bool           // for source maps
	Linking  *Linking       // nil for a graph that makes no pages
}

// The ways to import a file of any format, besides those of bundle.WayOf.
const (
	asWorker = "worker"
	asGlob   = "pattern" // followed by a number: a call of import.meta.glob in the file
)

func entryRef(file string) format.Ref {
	if modules.IsOwn(file) {
		return format.Ref{File: file, Variant: format.Own}
	}
	if file, ok := strings.CutSuffix(file, "?"+format.Previews); ok {
		return format.Ref{File: file, Variant: format.Previews}
	}
	return format.Ref{File: file}
}

// plugin is a format with its hooks for one graph.
type plugin struct {
	format.Plugin
	format.Hooks
}

type loading struct {
	*Loader
	*Graph
	sources map[*Module]*compile.Import // the first import of each
}

// Load loads the entries and all that they import, and logs what is wrong with any of it.
// The error is the context's.
func (l *Loader) Load(ctx context.Context, entries []string) (*Graph, error) {
	g := &loading{
		Loader:  l,
		Graph:   &Graph{targets: map[*compile.Import]*Module{}, byRef: map[format.Ref]*Module{}, sheets: map[string]*Sheet{}},
		sources: map[*Module]*compile.Import{},
	}
	g.Browser = g.module(entryRef(modules.Browser), nil)
	for _, file := range entries {
		g.module(entryRef(file), nil)
	}
	l.Ctx = ctx
	for _, p := range l.Plugins {
		hooks := p.Setup(&l.Context)
		g.plugins = append(g.plugins, plugin{p, hooks})
		if hooks.Entries != nil {
			g.need(hooks.Entries())
		}
	}
	if err := g.readAll(ctx); err != nil {
		return nil, err
	}
	g.Highlight = g.byRef[format.HighlightSheet]
	for _, m := range g.code {
		g.checkNames(m)
	}
	if len(g.Packages) > 0 {
		var err error
		g.PackageScript, err = bundle.Packages(l.Resolver, g.Packages, func(word string) bool {
			return slices.ContainsFunc(g.code, func(m *Module) bool { return strings.Contains(m.Code.Text(), word) })
		})
		l.Log.Add(err)
		g.BrowserBuilds = sync.OnceValues(func() (string, error) { return bundle.BrowserBuilds(l.Tree, g.Packages) })
	}
	if l.Linking != nil {
		g.link()
	}
	g.prepareSums()
	return g.Graph, nil
}

// readAll reads each wave of imports in parallel, and numbers what it brings in order.
func (g *loading) readAll(ctx context.Context) error {
	for done := 0; done < len(g.Modules); {
		wave := g.Modules[done:]
		done = len(g.Modules)
		sheets := make([][]*Sheet, len(wave))
		var group errgroup.Group
		group.SetLimit(g.Jobs)
		for i, m := range wave {
			group.Go(func() (err error) {
				sheets[i], err = g.read(m)
				m.broken = err != nil
				g.Log.Add(err)
				return ctx.Err()
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for i, m := range wave {
			g.place(m, sheets[i])
		}
	}
	return nil
}

// module returns a module, which is read with the next wave if it is new.
func (g *loading) module(ref format.Ref, source *compile.Import) *Module {
	m := g.byRef[ref]
	if m == nil {
		m = &Module{ID: len(g.Modules), File: ref.File, ref: ref}
		g.byRef[ref], g.sources[m] = m, source
		g.Modules = append(g.Modules, m)
	}
	return m
}

func (g *loading) need(refs []format.Ref) {
	for _, ref := range refs {
		g.module(ref, nil)
	}
}

// place numbers what a module brought, and finds what it imports.
func (g *loading) place(m *Module, sheets []*Sheet) {
	g.need(m.needs)
	if m.Kind == Package {
		source := g.sources[m]
		m.Index = len(g.Packages)
		g.Packages = append(g.Packages, &bundle.Package{
			File: m.File, Specifier: source.Specifier, Position: source.Position(), Names: map[string]diag.Position{},
		})
	}
	if m.Kind == Style {
		m.Index = len(g.Sheets)
	}
	if m.Code != nil && !m.Code.CommonJS {
		g.placeCode(m)
	}
	for i, sheet := range sheets {
		if sheet.Sheet != nil {
			g.placeSheet(m, sheet, i)
		}
	}
}

func (g *loading) placeCode(m *Module) {
	if n := len(g.code); n > 0 {
		m.Base = g.code[n-1].Base + g.code[n-1].Code.Sites()
	}
	g.code = append(g.code, m)
	for _, imp := range m.Code.Imports {
		var target *Module
		ref, err := g.resolve(m, imp)
		if err == nil && ref != format.Nothing {
			target = g.module(ref, imp)
		}
		g.Log.Add(err)
		m.Imports = append(m.Imports, target)
		g.targets[imp] = target
	}
}

func (g *loading) placeSheet(m *Module, sheet *Sheet, place int) {
	if sheet.Site >= 0 {
		sheet.Site += m.Base
	}
	sheet.Name = fmt.Sprint(m.File, " ", m.ref.Variant, place)
	g.sheets[sheet.Name] = sheet
	g.Sheets = append(g.Sheets, sheet)
	m.sheets = append(m.sheets, sheet)
	if sheet.Trigger != "" {
		g.Triggered = append(g.Triggered, sheet)
	}
	for _, file := range sheet.Composed() {
		m.Imports = append(m.Imports, g.module(format.Ref{File: file}, nil))
	}
}
