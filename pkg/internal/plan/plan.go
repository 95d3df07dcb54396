// Package plan is the second stage. A project goes in, and the list of its outputs comes
// out: each page and endpoint in each language, the redirects, and the other files. Of the
// site's code, only what says which pages exist is run.
package plan

import (
	"context"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Plan is all that a site's output will hold, but for the hashed files. It does not change
// once it is made.
type Plan struct {
	project.Runner // with the addresses of these pages

	Outputs   []*Output
	Displaced []*Output       // pages whose paths something else has taken
	Redirects []site.Redirect // with their parameters filled in
	StandIns  []StandIn
	Public    []string // the files in public/
	SiteFiles []SiteFile
	Files     map[string]bool // the names of all those in the output

	byPath func() map[string]*Output
}

// An Output is a page, an endpoint or a redirect, in one language.
type Output struct {
	route.Location
	Lang   string
	Source string
	Module *graph.Module // nil if no code makes it

	Route        *route.Route // nil for a redirect
	RoutePath    string
	Path         *render.Path      // from getStaticPaths
	Entry        *collection.Entry // that it is the page of
	Translations map[string]string // its URL in each language that has it
	Markup       string            // of a redirect
	Preview      any               // the preview that it shows; see render.Request
	Original     *Output           // the page of another locale that it stands in for
}

// IsEndpoint reports whether the output is what a handler of requests answers.
func (o *Output) IsEndpoint() bool { return o.Route != nil && o.Route.Kind == route.Endpoint }

// IsPage reports whether the output is neither an endpoint nor a redirect.
func (o *Output) IsPage() bool { return o.Route != nil && o.Route.Kind != route.Endpoint }

// Origin names what a page comes from, for a message about two that clash.
func (o *Output) Origin() string {
	if o.Entry != nil {
		return o.Entry.File
	}
	return o.Source
}

// A SiteFile describes the pages, as a sitemap does.
type SiteFile struct {
	Name string
	// Make returns the file, and its parts if it has any. It gets the pages that search engines may list.
	Make func(indexed []*Output) map[string][]byte
}

// Flavor is what this stage asks of a kind of site, in the order that it asks. The last
// three get the plan as far as it is made.
type Flavor interface {
	// Pattern returns the pattern that a route with a module has in a language.
	Pattern(ctx context.Context, run project.Runner, r *route.Route, m *graph.Module, lang string) (route.Pattern, error)
	// Locate returns where one of a route's pages is.
	Locate(c *site.Config, r *route.Route, routePath, lang string) route.Location
	// Conflict returns the fault, if any, of two outputs at one path. The first keeps it.
	Conflict(p *project.Project, first, second *Output) error
	// AddRedirects adds those of the config.
	AddRedirects(p *Plan) error
	// YieldToPublic may drop outputs whose place a public file has. Files has only those yet.
	YieldToPublic(p *Plan)
	// SiteFiles returns the files that describe the pages.
	SiteFiles(ctx context.Context, p *Plan) ([]SiteFile, error)
}

// Make plans a project. It logs what is wrong, and its error is then diag.ErrFailed, or
// else the context's.
func Make(ctx context.Context, loaded *project.Project, flavor Flavor) (*Plan, error) {
	defer loaded.StopPrerender()
	p := &Plan{Runner: project.Runner{Project: loaded}, Files: map[string]bool{}}
	err := p.planPages(ctx, flavor)
	if err == nil {
		err = flavor.AddRedirects(p)
	}
	if err := p.Log.Check(ctx, err); err != nil {
		return nil, err
	}
	if err := p.Log.Check(ctx, p.planFiles(ctx, flavor)); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Plan) planFiles(ctx context.Context, flavor Flavor) (err error) {
	if p.Public, err = p.Tree.List(site.PublicDir); err != nil {
		return err
	}
	for _, file := range p.Public {
		p.Files[site.PublicName(file)] = true
	}
	flavor.YieldToPublic(p)
	p.publishPaths()
	for _, o := range p.Outputs {
		p.Files[o.File] = true
	}
	p.SiteFiles, err = flavor.SiteFiles(ctx, p)
	for _, file := range p.SiteFiles {
		p.Files[file.Name] = true
	}
	return err
}

// With returns a plan that has some more outputs.
func (p *Plan) With(more []*Output) *Plan {
	other := *p
	other.Outputs, other.Files = slices.Concat(p.Outputs, more), maps.Clone(p.Files)
	for _, o := range more {
		other.Files[o.File] = true
	}
	return &other
}
