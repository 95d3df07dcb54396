package build

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

func (b *build) mode() string {
	if b.developing() {
		return "development"
	}
	return "production"
}

func (b *build) openSite(context.Context) (err error) {
	if b.tree, err = site.Open(b.Dir); err != nil {
		return err
	}
	b.resolver, b.report.Root = bundle.NewResolver(b.tree), b.tree.Root()
	b.closers = append(b.closers, b.resolver.Close)
	if b.env, err = site.LoadEnv(b.tree, b.mode(), b.Env); err != nil {
		return err
	}
	if b.preview != nil {
		b.tree.Observer, b.runtime = b.preview.observer, b.preview.runtime
		return nil
	}
	if b.runtime = render.NewRuntime(); b.Jobs > 1 && !exists(b.cacheDir()) {
		go media.Prepare(b.tree.Abs("src")) // nothing waits for it but the first image that is encoded
	}
	return nil
}

// prepareRuntime has the runtime compiled meanwhile, once it is clear that code will run.
func (b *build) prepareRuntime(ctx context.Context) {
	if b.preview == nil {
		b.preparing.Do(func() { b.meanwhile.Go(func() { b.runtime.Prepare(ctx) }) })
	}
}

func (b *build) load(ctx context.Context, entries []string) (*graph.Graph, error) {
	return graph.Loader{Tree: b.tree, Resolver: b.resolver, Styles: b.styleLoader(ctx), Library: b.library, Media: b.media, Config: &b.config, Env: b.metaEnv(), Jobs: b.Jobs, Log: &b.log, Marked: b.developing(), Traced: b.variant().traced, Previews: b.developing() || b.variant().previews}.Load(ctx, entries)
}

func (b *build) styleLoader(ctx context.Context) style.Loader {
	optimised := func(file string) (string, error) { return b.media.Optimised(ctx, file) }
	return style.Loader{Read: b.tree.Text, Resolve: b.resolver.Resolve, Asset: optimised, Base: b.config.Base}
}

// metaEnv returns import.meta.env.
func (b *build) metaEnv() map[string]any {
	env := map[string]any{}
	for name, value := range b.env.Values {
		env[name] = value
	}
	env["MODE"], env["DEV"], env["PROD"], env["BASE_URL"] = b.mode(), b.developing(), !b.developing(), b.config.BaseURL()
	env["ASSETS_PREFIX"] = b.config.Base + strings.TrimSuffix(asset.Dir, "/")
	if delete(env, "SITE"); b.config.Site != "" {
		env["SITE"] = cmp.Or(b.config.Project.Site, b.config.Site)
	}
	if b.config.Astro {
		env["SSR"] = true
		delete(env, "ASSETS_PREFIX")
	}
	return env
}

func (b *build) newRenderer(g *graph.Graph) *render.Renderer {
	inputs := render.Inputs{Graph: g, Library: b.library, Media: b.media, Inline: b.inline, Highlighter: b.highlighter, Config: b.config, Env: b.metaEnv(), Localize: b.localize}
	return render.New(b.runtime, inputs, engine.Options{Root: b.tree.Root(), Jobs: b.Jobs, Zone: b.config.TimeZone, Limits: b.Limits, Opening: b.preview.opening})
}

func (b *build) mintNames(context.Context) (err error) {
	table := names.NewTable()
	if b.developing() {
		table = names.NewReadableTable()
	}
	for _, word := range b.graph.Literals() {
		table.Reserve(word)
	}
	b.log.Add(b.graph.NameSheets(table))
	for _, sheet := range b.graph.Sheets {
		for _, warning := range sheet.Warnings() {
			b.log.Add(warning)
		}
	}
	b.inline = map[string]media.Inline{}
	for _, m := range b.graph.Modules {
		if m.Kind == graph.Image && media.KindOf(m.File) == media.Vector {
			b.inline[m.File], err = b.media.Inline(m.File, table)
			b.log.Add(err)
		}
	}
	return nil
}

// print writes what one run of the site's code logged, in one piece.
func (b *build) print(lines []engine.ConsoleLine) {
	if b.Console == nil || len(lines) == 0 {
		return
	}
	b.console.Lock()
	defer b.console.Unlock()
	for _, line := range lines {
		_, _ = fmt.Fprintln(b.Console, line.Text) // a closed log must not fail the build
	}
}
