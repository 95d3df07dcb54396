package project

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// loadModules loads the graph that makes the pages.
func (p *Project) loadModules(ctx context.Context) (err error) {
	entries := p.pageModules()
	for _, e := range p.Library.Documents(collection.MDX) {
		entries = append(entries, e.File)
	}
	entries = append(entries, p.flavor.Entries(p.Site)...)
	if p.Previews != nil {
		entries = append(entries, p.Previews(p.Site)...)
	}
	loader := p.loader(ctx)
	loader.Linking = &graph.Linking{Names: names.NewTable(), AddAsset: p.Assets.Add}
	if p.Development {
		loader.Linking.Names = names.NewReadableTable()
	}
	pool := p.Runtime.NewPool(p.engineOptions())
	p.OnClose(pool.Close)
	warm := func() { p.Runtime.Warm(ctx, pool) }
	if p.Development && p.Jobs > 1 {
		p.Go(warm) // someone is waiting for a page
	}
	if p.Graph, err = loader.Load(ctx, entries); err != nil {
		return err
	}
	p.Renderer, p.fingerprints = render.New(p.Runtime, p.inputs(p.Graph), pool), new(bridge.Memo)
	if p.Cold && p.Jobs > 1 {
		p.Go(warm) // the routes keep only one VM busy
	}
	return nil
}

// pageModules returns the file of each route that is code, and the layout of each that is Markdown.
func (p *Project) pageModules() (files []string) {
	p.layouts = map[layoutKey]string{}
	for _, r := range p.Routes {
		if r.Kind == route.Component || r.Kind == route.Endpoint {
			files = append(files, r.File)
		} else if e := p.Library.Find(r.File); e != nil && (!e.Draft || p.Drafts) {
			layout, err := p.findLayout(e)
			p.Log.Add(err)
			if err == nil {
				files = append(files, layout)
			}
		}
	}
	return files
}

const layoutDir = "src/layouts/"

// layoutKey is the folder of a Markdown page, and its `layout`.
type layoutKey struct{ dir, name string }

// Layout returns the module that a Markdown page is shown in.
func (p *Project) Layout(e *collection.Entry) *graph.Module {
	return p.Graph.Entry(p.layouts[layoutKey{path.Dir(e.File), e.Layout}])
}

func (p *Project) findLayout(e *collection.Entry) (string, error) {
	key := layoutKey{path.Dir(e.File), e.Layout}
	if file, ok := p.layouts[key]; ok {
		return file, nil
	}
	file, found := p.resolveLayout(cmp.Or(e.Layout, "default"), e.File)
	_, isContent := collection.FormatOf(file)
	if e.Layout != "" && (!found || isContent || p.Formats.For(file).Category == format.Stylesheet) {
		return "", diag.Errorf(p.Library.Locate(e, []string{"layout"}), "cannot find the layout %q", e.Layout).
			WithHint("Name a component in %s, or give its path from this file, starting with ./ or ../.", layoutDir)
	}
	if !found {
		file = modules.Layout
	}
	p.layouts[key] = file
	return file, nil
}

// resolveLayout takes a path for an import, and looks for a bare name in layoutDir.
func (p *Project) resolveLayout(name, from string) (string, bool) {
	if strings.Contains(name, "/") {
		return p.Resolver.Resolve(name, from)
	}
	extensions := []string{""} // the resolver tries those of JavaScript
	for _, plugin := range p.Formats {
		if plugin.Category == format.Component {
			extensions = append(extensions, plugin.Pages...)
		}
	}
	for _, ext := range extensions {
		for _, stem := range []string{strings.ToUpper(name[:1]) + name[1:], name} {
			if file, ok := p.Resolver.Find(layoutDir + stem + ext); ok {
				return file, true
			}
		}
	}
	return "", false
}

// LoadApart returns the project with a graph of its own, for code that must run before the
// site's graph is known. The caller closes its Renderer.
func (p *Project) LoadApart(ctx context.Context, entries []string) (*Project, error) {
	g, err := p.loader(ctx).Load(ctx, entries)
	if err := p.Log.Check(ctx, err); err != nil {
		return nil, err
	}
	return p.withGraph(g), nil
}

func (p *Project) withGraph(g *graph.Graph) *Project {
	other := *p
	other.Graph, other.Renderer, other.fingerprints = g, p.NewRenderer(g), new(bridge.Memo)
	return &other
}

func (p *Project) loader(ctx context.Context) *graph.Loader {
	return &graph.Loader{Context: p.context(), Styles: p.StyleLoader(ctx), Jobs: p.Jobs, Log: p.Log, Marked: p.Development, Compiled: p.Runtime.Compiled}
}

func (p *Project) context() format.Context {
	return format.Context{
		Plugins: slices.Concat(p.dialect.Plugins(), p.Formats), Catalog: p.Catalog,
		Tree: p.Tree, Resolver: p.Resolver, Library: p.Library, Media: p.Media, Config: &p.Config, Env: p.MetaEnv,
		Previews: p.Development || p.Previews != nil, Traced: p.Traced, Tools: p.Tools,
	}
}

// StyleLoader returns what reads the files that stylesheets name.
func (p *Project) StyleLoader(ctx context.Context) style.Loader {
	optimised := func(file string) (string, error) { return p.Media.Optimised(ctx, file) }
	return style.Loader{Read: p.Tree.Text, Resolve: p.Resolver.Resolve, ResolveSheet: p.Resolver.ResolveSheet, Asset: optimised, Base: p.Config.Base}
}

// NewRenderer returns a renderer for the project's graph, or for that of a config. It must be closed.
func (p *Project) NewRenderer(g *graph.Graph) *render.Renderer {
	return render.New(p.Runtime, p.inputs(g), p.Runtime.NewPool(p.engineOptions()))
}

// NewResidentRenderer returns one for render.Renderer.Resume, whose code has no content, as a config's.
func (p *Project) NewResidentRenderer(g *graph.Graph) *render.Renderer {
	inputs, options := p.inputs(g), p.engineOptions()
	inputs.Library, inputs.Media, options.KeepGlobals = nil, nil, true
	return render.New(p.Runtime, inputs, p.Runtime.NewPool(options))
}

func (p *Project) inputs(g *graph.Graph) render.Inputs {
	return render.Inputs{
		Graph: g, Library: p.Library, Media: p.Media, Highlighter: p.Highlighter, Config: p.Config, Env: p.MetaEnv,
		Flavor: p.flavor, Catalog: p.Catalog, Bridge: p.bridge,
	}
}

func (p *Project) engineOptions() engine.Options {
	return engine.Options{Root: p.Tree.Root(), Jobs: p.Jobs, Zone: p.Config.TimeZone, Limits: p.Limits, Opening: p.Watcher.Opened}
}
