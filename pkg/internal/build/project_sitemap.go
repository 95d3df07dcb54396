package build

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// planSitemaps makes the files of @astrojs/sitemap. Its options are functions, so the
// config runs again.
func (b *build) planSitemaps(ctx context.Context) error {
	at := b.config.Position("integrations")
	if b.config.Site == "" {
		return diag.Warningf(at, "there is no sitemap, since the site has no address").WithHint("Set `site` here, or build with --site.")
	}
	paths := []string{}
	for _, j := range slices.Concat(b.jobs, b.displaced) {
		// Of the pages that stand in for another locale's, Astro lists those of fixed routes.
		if j.original == nil && j.route != nil && !j.isEndpoint() || j.original != nil && j.original.path == nil {
			paths = append(paths, route.EncodeURI(route.AstroListing(b.config, j.routePath)[1:]))
		}
	}
	g := b.astroConfig
	config := g.Entry(site.FindAstroConfig(b.tree))
	root := b.config.Site + b.config.Base
	sum, request := graph.NewSums(g, func(*graph.Module) string { return "" }).Of(config), b.request(config, b.languages()[0])
	result, err := b.remember(ctx, cache.KeyOf("sitemaps"), cache.KeyOf(append(slices.Clone(paths), root, string(sum[:]))...), request.Lang, func() (render.Result, error) {
		renderer := b.newRenderer(g)
		defer renderer.Close()
		return renderer.Apply(ctx, request, g.Entry(modules.Project), "sitemaps", map[string]any{"root": root, "paths": paths})
	})
	errs := []error{placed(errors.Join(append(result.Warnings, err)...), at)}
	if err == nil {
		errs = append(errs, json.Unmarshal(result.Value, &b.sitemaps))
	}
	for _, file := range slices.Sorted(maps.Keys(b.sitemaps)) {
		if b.files[file] {
			errs = append(errs, diag.Errorf(at, "the sitemap goes into %s, but the site has that file already", file).WithHint("Remove that, or set filenameBase."))
		}
		b.files[file], b.siteFiles = true, append(b.siteFiles, file)
	}
	return errors.Join(errs...)
}
