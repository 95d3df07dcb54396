package build

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func (b *build) readConfig(ctx context.Context) error {
	file, err := site.FindConfig(b.tree)
	if err != nil {
		return err
	}
	if b.config, err = site.ParseConfig("", "", nil); err != nil {
		return err
	}
	var text string
	var value []byte
	if file != "" {
		if text, value, err = b.runConfig(ctx, file); err != nil || b.log.Failed() {
			return err
		}
	}
	pages := func() []string {
		if files, err := b.tree.List(route.Dir); err == nil { // or else findRoutes reports it
			b.pageFiles = files
		}
		return b.pageFiles
	}
	if !site.IsAstro(b.tree, pages) {
		b.config, err = site.ParseConfig(file, text, value)
	} else if err = b.readAstroConfig(ctx); file != "" && err == nil {
		err = b.config.Extend(file, text, value)
	}
	if err != nil || b.log.Failed() {
		return err
	}
	if b.minifier.Verbatim = b.config.Astro; b.config.Astro {
		b.log.Add(b.checkProject())
	}
	return b.config.Override(b.Site, b.Base, b.Compress, b.Host)
}

// runConfig runs the config file as a graph of its own, under the default config.
func (b *build) runConfig(ctx context.Context, file string) (text string, value []byte, err error) {
	b.prepareRuntime(ctx)
	g, err := b.load(ctx, []string{file, modules.Transforms})
	if err != nil || b.log.Failed() {
		return "", nil, err
	}
	b.transforms.graph, b.transforms.config = g, g.Entry(file)
	renderer := b.newRenderer(g)
	defer renderer.Close()
	result, err := renderer.Export(ctx, b.request(g.Entry(file), b.languages()[0]), "default")
	b.print(result.Console)
	return g.Entry(file).Code.Text(), result.Value, err
}

// readAstroConfig gives the build Astro's defaults, and what Astro's config says.
func (b *build) readAstroConfig(ctx context.Context) (err error) {
	file := site.FindAstroConfig(b.tree)
	if b.config, err = site.ParseAstroConfig(file, "", nil); file == "" || err != nil {
		return err
	}
	b.prepareRuntime(ctx)
	g, err := b.load(ctx, []string{file, modules.Project})
	if err != nil || b.log.Failed() {
		return err
	}
	b.astroConfig = g
	renderer := b.newRenderer(g)
	defer renderer.Close()
	result, err := renderer.Apply(ctx, b.request(g.Entry(file), b.languages()[0]), g.Entry(modules.Project), "describeConfig", nil)
	if b.print(result.Console); err != nil {
		return err
	}
	b.config, err = site.ParseAstroConfig(file, g.Entry(file).Code.Text(), result.Value)
	b.log.Add(err) // it may be warnings alone
	return nil
}
