package build

import (
	"cmp"
	"context"
	"errors"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

func (b *build) findRoutes() (err error) {
	pages := b.pageFiles
	if b.pageFiles = nil; pages == nil {
		if pages, err = b.tree.List(route.Dir); err != nil {
			return err
		}
	}
	if b.config.Astro {
		b.routes, err = route.FindInAstro(pages)
	} else {
		b.routes, err = route.Find(pages, b.languages())
	}
	if b.log.Add(err); len(b.routes) == 0 && !b.log.Failed() && !b.variant().previews {
		return diag.Errorf(diag.Position{}, "there are no pages in %s", route.Dir).
			WithHint("Name the site's folder, start one with `kastro new`, or create %s/index.md.", route.Dir)
	}
	b.dropReplacedRoutes()
	return nil
}

// readContent reads the front matter and data of all content, and then loads the modules,
// so that one run reports the faults of both.
func (b *build) readContent(ctx context.Context) error {
	folder := b.sources // only a folder of Markdown has any by now
	options := collection.Options{
		Tree: b.tree, Config: b.config, Languages: b.languages(), Drafts: b.Drafts, Jobs: b.Jobs, Log: &b.log, Media: b.media,
		Resolve: b.resolver.Resolve, Memory: b.preview.memory(), Routes: map[string]map[string]string{},
		Cached: b.preview == nil && exists(b.cacheDir()),
		Bare:   len(folder) > 0,
	}
	err := b.findRoutes()
	if err == nil {
		options.Markdown, err = b.markdown()
	}
	if err == nil && !b.config.Astro { // where loaders say what is content
		err = b.findSources(options.Routes)
	}
	if err != nil {
		return err
	}
	b.library, err = collection.Load(ctx, options, b.sources)
	b.sources = nil
	if err = cmp.Or(err, b.awaitOutput()); err != nil {
		return err
	}
	b.warnOfDroppedFolder(folder)
	if options.Markdown.UseCache(b.cache); b.config.Astro {
		b.log.Add(b.runLoaders(ctx))
	}
	// From here until the pages are planned, there is mostly work for one core.
	idle, busy := context.WithCancel(ctx)
	if b.stopAhead = busy; b.cold && b.cache != nil && b.Jobs > 1 {
		b.meanwhile.Go(func() { b.library.WorkAhead(idle) })
	}
	return b.loadModules(ctx)
}

// findSources adds the collections' files and the Markdown pages, and notes the other routes.
func (b *build) findSources(others map[string]map[string]string) error {
	entries, err := b.tree.List(collection.Dir)
	b.sources = append(b.sources, collection.Sources(entries, collection.Dir, "")...)
	for _, r := range b.routes {
		if r.Kind == route.Markdown {
			b.sources = append(b.sources, collection.Source{File: r.File, Name: r.File[len(route.Dir)+1:]})
		} else {
			others[norm.NFC.String(r.File)] = map[string]string{}
		}
	}
	return err
}

func (b *build) loadModules(ctx context.Context) (err error) {
	var entries []string
	b.layouts = map[[2]string]string{}
	for _, r := range b.routes {
		if e := b.library.Find(r.File); e != nil && e.Collection == "" && (!e.Draft || b.Drafts) {
			layout, err := b.layoutOf(e)
			if b.log.Add(err); err == nil {
				entries = append(entries, layout)
			}
		} else if r.Kind == route.Component || r.Kind == route.Endpoint {
			entries = append(entries, r.File)
		}
	}
	for _, e := range b.library.Documents(collection.MDX) {
		entries = append(entries, e.File)
	}
	if b.config.Astro {
		entries = append(entries, modules.Astro)
	} else if file, ok := b.schemaFile(); ok {
		entries = append(entries, file)
	}
	b.graph, err = b.load(ctx, append(entries, b.findPreviews()...))
	return err
}

func (b *build) schemaFile() (string, bool) {
	for _, name := range []string{"src/content.config", "src/content.config.mjs", "src/content.config.mts", collection.Dir + "/config"} {
		if file, ok := b.resolver.Find(name); ok {
			return file, true
		}
	}
	return "", false
}

// checkSchemas runs the collections' schemas, once for the whole build, and then
// finds the images in the data that those have made.
func (b *build) checkSchemas(ctx context.Context) error {
	b.renderer = b.newRenderer(b.graph)
	b.closers = append(b.closers, b.renderer.Close)
	if b.config.Astro {
		return nil // its loaders have done both
	}
	file, ok := b.schemaFile()
	if !ok {
		return b.library.FindImages()
	}
	request := b.request(b.graph.Entry(file), b.languages()[0])
	result, err := b.evaluate(ctx, "schemas", request, func() (render.Result, error) { return b.renderer.Validate(ctx, request) })
	if err == nil {
		err = b.renderer.ApplyVerdicts(file, result.Value)
	}
	b.states.Clear() // the entries have other data now
	return errors.Join(append(result.Warnings, err, b.library.FindImages())...)
}
