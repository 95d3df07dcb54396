package project

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/typings"
)

// Project is a loaded site. It is safe for concurrent use, and the later stages only read
// it. What they ask of Assets, Media and Cache is worked out once and then remembered.
type Project struct {
	*Site
	Routes      []route.Route
	Library     *collection.Library
	Graph       *graph.Graph // nil if loading failed before it
	Renderer    *render.Renderer
	Transformer Transformer
	AfterRender []AfterRender

	Assets      *Assets
	Media       *media.Library
	Highlighter *highlight.Highlighter
	Cache       *cache.Store // may be nil
	Settings    cache.Key    // stands for the config
	Cold        bool         // nothing can come from the cache, so it pays to work ahead

	flavor       Flavor
	layouts      map[layoutKey]string
	fingerprints *bridge.Memo
}

// Output is where a driver keeps what the stages make.
type Output interface {
	// Await returns the cache, which may be nil, once the output can be used.
	Await() (*cache.Store, error)
	// AddAsset adds a hashed file. source names what it comes from.
	AddAsset(file, source string, data []byte) (output.Sizes, error)
}

// Load reads the front matter and the data of all content, and then the modules, so that
// one run reports the faults of both.
func Load(ctx context.Context, s *Site, flavor Flavor, out Output) (*Project, error) {
	p := &Project{Site: s, flavor: flavor, Assets: &Assets{out: out}, Highlighter: highlight.NewBare()}
	p.Media = media.New(media.Options{
		Tree: s.Tree, CacheDir: s.CacheDir(), Jobs: s.Jobs, Folder: route.FileURL(s.Config, asset.Dir), Emit: p.emit, Bundle: p.bundleWorker,
	})
	if err := p.readContent(ctx, out); err != nil {
		return p, s.Log.Check(ctx, err)
	}
	s.Log.Add(flavor.AddCollections(ctx, p))
	p.startPrerender(ctx)
	for _, step := range []func(context.Context) error{p.loadModules, p.attachExtensions, p.prepareTransforms} {
		if err := s.Log.Check(ctx, step(ctx)); err != nil {
			return p, err
		}
	}
	s.Finished("sources")
	if p.WorkAhead && p.Library.IsProcessed(collection.Markdown) {
		p.Library.ProcessAll(ctx)
		s.Finished("plugins")
	}
	err := flavor.CheckContent(ctx, p)
	p.fingerprints.Clear() // the entries may have other data now
	s.Finished("schemas")
	return p, s.Log.Check(ctx, err)
}

func (p *Project) readContent(ctx context.Context, out Output) error {
	found, err := p.flavor.FindContent(p.Site)
	if err != nil {
		return err
	}
	p.Routes = found.Routes
	if len(p.Routes) == 0 && !p.Log.Failed() && p.Previews == nil {
		return diag.Errorf(diag.Position{}, "there are no pages in %s", route.Dir).
			WithHint("Name the site's folder, start one with `kastro new`, or create %s/index.md.", route.Dir)
	}
	markdown, err := p.flavor.Markdown(ctx, p)
	if err != nil {
		return err
	}
	routes := map[string]bool{}
	for _, r := range p.Routes {
		if r.Kind != route.Markdown {
			routes[norm.NFC.String(r.File)] = true
		}
	}
	p.Library, err = collection.Load(ctx, collection.Options{
		Tree: p.Tree, Config: p.Config, Languages: p.Config.AllLanguages(), Markdown: markdown.Parser, Rules: markdown.Rules, Processor: markdown.Processor,
		Drafts: p.Drafts, Bare: len(found.Folder) > 0, Cached: p.incremental, Jobs: p.Jobs, Log: p.Log,
		Media: p.Media, Resolve: p.Resolver.Resolve, Routes: routes, Memory: p.Memory,
	}, found.Sources)
	if err != nil {
		return err
	}
	if p.Cache, err = out.Await(); err != nil {
		return err
	}
	p.Cold = p.WorkAhead && p.Cache.IsEmpty()
	markdown.Parser.UseCache(p.Cache)
	p.Tools.Cache = p.Cache
	p.warnOfDroppedFolder(found.Folder)
	p.Settings, err = settingsKey(p.Config, p.Drafts, markdown.Key)
	return err
}

func settingsKey(c site.Config, drafts bool, markdown cache.Key) (cache.Key, error) {
	c.Compress = "" // it has no bearing on what is rendered
	settings, err := json.Marshal([]any{c, c.TimeZone.String(), drafts, markdown})
	return cache.KeyOf(settings), err
}

// startPrerender renders Markdown in the background. From here until the pages are planned,
// there is mostly work for one core.
func (p *Project) startPrerender(ctx context.Context) {
	if p.Cold && p.Cache != nil && p.Jobs > 1 {
		ctx, p.stopPrerender = context.WithCancel(ctx)
		p.Go(func() { p.Library.Prerender(ctx) })
	}
}

// StopPrerender cancels the background rendering of Markdown, once there is work for every core.
func (p *Project) StopPrerender() { p.stopPrerender() }

func (p *Project) attachExtensions(context.Context) error {
	var errs []error
	for _, extension := range p.Extensions {
		if extension.Attach != nil {
			afterRender, err := extension.Attach(p)
			p.AfterRender = append(p.AfterRender, afterRender)
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

// WriteTypes brings .kastro/types up to date. The project may have failed to load.
func (p *Project) WriteTypes(ctx context.Context) error {
	schemas, _ := p.SchemaFile()
	return typings.Write(p.Tree, p.Graph, p.StyleLoader(ctx), &p.Config, schemas)
}

var folderKey = cache.KeyOf("the documents of the folder")

// warnOfDroppedFolder tells when a change in src has made an ordinary site of a folder of
// Markdown, whose pages this build would remove. The cache has those of the last build.
func (p *Project) warnOfDroppedFolder(documents []collection.Source) {
	last, _ := p.Cache.Small(folderKey)
	var now []string
	for _, s := range documents {
		now = append(now, s.File)
	}
	dropped := slices.DeleteFunc(strings.Split(string(last), "\x00"), func(file string) bool { return len(now) > 0 || file == "" || !p.Tree.Has(file) })
	if len(dropped) > 0 {
		p.Log.Add(diag.Warningf(diag.Position{File: dropped[0]}, "the last build made pages of the Markdown outside src (%d files), and this one leaves them out, since src now has a home page, a dynamic route or a collection", len(dropped)).
			WithHint(`To keep them, set theme: "docs" in the config and have no src/content/docs, or move them all there. To drop them, build once without --strict.`))
	}
	if list := strings.Join(now, "\x00"); list != string(last) && !p.Failed() {
		p.Cache.Put(folderKey, []byte(list), nil)
	}
}

// RefreshBodies takes in edits to the bodies of Markdown entries, and reports whether that
// is all that has changed in those files. It is the one way in which a project changes: a
// development server that has stopped all use of it is spared loading the site again.
func (p *Project) RefreshBodies(files []string) bool {
	for _, file := range files {
		// The module of an entry holds nothing of its body, but any other may.
		isMadeFrom := func(m *graph.Module) bool {
			return m.File == file && m.Kind != graph.Markdown || slices.Contains(m.Inputs, file)
		}
		if slices.ContainsFunc(p.Graph.Modules, isMadeFrom) || p.Graph.HasOutdatedSheet(file) || !p.Library.RefreshBody(file) {
			return false
		}
	}
	return true
}
