package build

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/themes"
)

// layTheme puts the theme under the site. A folder of nothing but Markdown gets the
// docs theme, and is its collection.
func (b *build) layTheme(context.Context) error {
	name := b.config.Theme
	if !exists(b.tree.Abs(route.Dir)) && !exists(b.tree.Abs(collection.Dir)) {
		files, err := b.tree.List(".", func(folder string) bool {
			base := path.Base(folder)
			return base[0] == '.' || base == "node_modules" || folder == "dist" || folder == "public" || isSame(b.tree.Abs(folder), b.Out)
		})
		if err != nil {
			return err
		}
		files = slices.DeleteFunc(files, func(file string) bool { format, _ := collection.FormatOf(file); return format == collection.Data })
		if name = cmp.Or(name, map[bool]string{true: "docs"}[len(files) > 0]); name != "" {
			b.sources = collection.Sources(files, ".", path.Base(name))
		}
	}
	b.preview.observeTheme(b.tree, name)
	if builtIn, ok := themes.Find(name); ok {
		b.tree.Lay(builtIn, modules.Prefix+"themes/"+name)
	} else if folder := b.tree.Abs(name); name != "" && exists(filepath.Join(folder, "src")) {
		b.tree.Lay(os.DirFS(folder), name)
	} else if name != "" {
		return diag.Errorf(b.config.Position("theme"), "there is no theme %q", name).
			WithHint("Name a built-in one (%s), or a folder that has a src folder.", strings.Join(themes.Names(), ", "))
	}
	return nil
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

// isSame sees through links, letter case, and the short names of Windows.
func isSame(a, b string) bool {
	first, err := os.Stat(b)
	if err != nil {
		return false
	}
	second, err := os.Stat(a)
	return err == nil && os.SameFile(first, second)
}

// readContent finds the routes, and reads the front matter and data of all content.
func (b *build) readContent(ctx context.Context) (err error) {
	pages := b.pageFiles
	if b.pageFiles = nil; pages == nil {
		pages, err = b.tree.List(route.Dir)
	}
	entries, err2 := b.tree.List(collection.Dir)
	if err := errors.Join(err, err2); err != nil {
		return err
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

	bare := len(b.sources) > 0 // only a folder of nothing but Markdown has any by now
	b.sources = append(b.sources, collection.Sources(entries, collection.Dir, "")...)
	others := map[string]map[string]string{}
	for _, r := range b.routes {
		if r.Kind == route.Markdown {
			b.sources = append(b.sources, collection.Source{File: r.File, Name: r.File[len(route.Dir)+1:]})
		} else {
			others[norm.NFC.String(r.File)] = map[string]string{}
		}
	}
	markdown, err := content.NewMarkdown(content.Options(b.config.Markdown))
	if err != nil {
		d := diag.From(err)[0]
		d.Position = b.config.Position("markdown")
		return d
	}
	b.library, err = collection.Load(ctx, collection.Options{
		Tree: b.tree, Config: b.config, Languages: b.languages(), Markdown: markdown,
		Drafts: b.Drafts, Bare: bare, Routes: others, Jobs: b.Jobs, Log: &b.log, Media: b.media, Memory: b.preview.memory(),
	}, b.sources)
	b.sources = nil
	if err = cmp.Or(err, b.awaitOutput()); err == nil {
		markdown.UseCache(b.cache)
		// With the faults of the modules too, so that one run reports both.
		err = b.loadModules(ctx)
	}
	return err
}

// dropReplacedRoutes lets a page of the site take the place of the theme's, whatever its format.
func (b *build) dropReplacedRoutes() {
	own := map[string]bool{}
	themed := map[string]bool{}
	for _, r := range b.routes {
		if themed[r.File] = b.tree.InTheme(r.File); !themed[r.File] {
			own[r.Pattern.String()] = true
		}
	}
	b.routes = slices.DeleteFunc(b.routes, func(r route.Route) bool { return themed[r.File] && own[r.Pattern.String()] })
}

const layoutDir = "src/layouts/"

// layoutOf returns the module that a Markdown page is shown in.
func (b *build) layoutOf(e *collection.Entry) (string, error) {
	key := [2]string{path.Dir(e.File), e.Layout}
	if file, ok := b.layouts[key]; ok {
		return file, nil
	}
	name := cmp.Or(e.Layout, "default")
	file, found := b.resolver.Resolve(name, e.File)
	if !strings.Contains(name, "/") {
		capital := strings.ToUpper(name[:1]) + name[1:]
		for _, candidate := range []string{capital, name, capital + ".astro", name + ".astro"} {
			if file, found = b.resolver.Find(layoutDir + candidate); found {
				break
			}
		}
	}
	if _, isContent := collection.FormatOf(file); e.Layout != "" && (!found || isContent || path.Ext(file) == ".css") {
		return "", diag.Errorf(b.library.Locate(e, []string{"layout"}), "cannot find the layout %q", e.Layout).
			WithHint("Name a component in %s, or give its path from this file, starting with ./ or ../.", layoutDir)
	}
	if !found {
		file = modules.Layout
	}
	b.layouts[key] = file
	return file, nil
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
	if file, ok := b.schemaFile(); ok {
		entries = append(entries, file)
	}
	if b.config.Astro {
		entries = append(entries, modules.Astro)
	}
	b.graph, err = b.load(ctx, append(entries, b.findPreviews()...))
	return err
}

func (b *build) schemaFile() (string, bool) {
	for _, name := range []string{"src/content.config", "src/content.config.mjs", collection.Dir + "/config"} {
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
