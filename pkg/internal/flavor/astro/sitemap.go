package astro

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// SiteFiles makes the files of @astrojs/sitemap.
func (Flavor) SiteFiles(ctx context.Context, p *plan.Plan) (files []plan.SiteFile, err error) {
	c := config.Of(&p.Config)
	if !c.Project.Sitemap {
		return nil, nil
	}
	at := c.Position("integrations")
	if c.Site == "" {
		return nil, diag.Warningf(at, "there is no sitemap, since the site has no address").WithHint("Set `site` here, or build with --site.")
	}
	result, err := runSitemap(ctx, p, c)
	errs := []error{diag.Place(errors.Join(append(result.Warnings, err)...), at)}
	var texts map[string]string
	if err == nil {
		errs = append(errs, json.Unmarshal(result.Value, &texts))
	}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if p.Files[name] {
			errs = append(errs, diag.Errorf(at, "the sitemap goes into %s, but the site has that file already", name).WithHint("Remove that, or set filenameBase."))
		}
		files = append(files, plan.SiteFile{Name: name, Make: func([]*plan.Output) map[string][]byte {
			return map[string][]byte{name: []byte(texts[name])}
		}})
	}
	return files, errors.Join(errs...)
}

// runSitemap runs the config again, since the integration's options are functions.
func runSitemap(ctx context.Context, p *plan.Plan, c *config.Config) (render.Result, error) {
	paths := []string{}
	for _, o := range slices.Concat(p.Outputs, p.Displaced) {
		// Of the pages that stand in for another locale's, Astro lists those of fixed routes.
		if o.Original == nil && o.IsPage() || o.Original != nil && o.Original.Path == nil {
			paths = append(paths, encodeURI(listing(c, o.RoutePath)[1:]))
		}
	}
	g, root := c.Project.Graph, c.Site+c.Base
	m := g.Entry(c.File())
	sum := g.Sum(m)
	inputs := cache.KeyOf(append(slices.Clone(paths), root, string(sum[:]))...)
	request := p.Request(m, c.AllLanguages()[0])
	return p.Remember(ctx, cache.KeyOf("sitemaps"), inputs, request.Lang, func() (render.Result, error) {
		renderer := p.NewRenderer(g)
		defer renderer.Close()
		return renderer.Apply(ctx, request, g.Entry(projectModule), "sitemaps", map[string]any{"root": root, "paths": paths})
	})
}
