// Package astro is the flavor of Astro projects: Astro's config, collections by loaders,
// its Markdown, its routes and redirects, and its sitemap.
//
// A site of any flavor may use .astro components, and those import astro:* modules. So
// Modules and Extension, which provide these, are registered for every site.
package astro

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Flavor implements flavor.Flavor.
type Flavor struct{}

// Claims takes a site that has Astro's config, or else no config, and pages in Astro's
// language but none in JSX.
func (Flavor) Claims(s *project.Source) bool {
	if config.Find(s.Tree) != "" {
		return true
	}
	if file, err := site.FindConfig(s.Tree); file != "" || err != nil {
		return false
	}
	files, err := s.PageFiles() // FindContent reports its faults
	has := func(endings ...string) bool {
		return slices.ContainsFunc(files, func(file string) bool {
			return slices.Contains(endings, path.Ext(file)) && !strings.Contains(file, "/_")
		})
	}
	return err == nil && has(".astro") && !has(".jsx", ".tsx")
}

// MayNameOutDir reports whether a site has Astro's config.
func (Flavor) MayNameOutDir(t *site.Tree) bool { return config.Find(t) != "" }

// SkipsTypes names the command that checks them.
func (Flavor) SkipsTypes() string {
	return "those of an Astro project come from Astro; run astro check"
}

// AmendEnv makes import.meta.env what it is in Astro.
func (Flavor) AmendEnv(settings *site.Config, env map[string]any) {
	c := config.Of(settings)
	env["BASE_URL"], env["SSR"] = c.BaseURL(), true
	delete(env, "ASSETS_PREFIX")
	if c.Site != "" {
		env["SITE"] = cmp.Or(c.Project.Site, c.Site)
	}
}

// AmendRequest tells the runtime to follow Astro's rules.
func (Flavor) AmendRequest(request *render.Request) { request.Dialect = dialectModule }

// Entries returns the module that calls endpoints.
func (Flavor) Entries(*project.Site) []string { return []string{componentsModule} }

// EndpointCaller returns that module.
func (Flavor) EndpointCaller(g *graph.Graph) *graph.Module { return g.Entry(componentsModule) }

// CompleteMarkup does nothing, since Astro leaves markup as it was written.
func (Flavor) CompleteMarkup(*pipeline.Pipeline, *pipeline.Page, *render.Result) error { return nil }

// HeadLinks returns none, likewise.
func (Flavor) HeadLinks(*site.Config, *plan.Output) []page.Link { return nil }

// LinkHint explains a link that lacks the base.
func (Flavor) LinkHint(c *site.Config, fault links.Fault) string {
	if fault.File != "" {
		return ""
	}
	return fmt.Sprintf("It leads outside the base, %s, which is not added to links in an Astro project. Start it with that; code has it as import.meta.env.BASE_URL.", c.Base)
}
