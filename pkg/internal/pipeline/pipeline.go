// Package pipeline is the last stage. One output of a plan goes in, and its bytes go out
// into a sink. It takes three steps:
//
//	Draft    render, transform, place images and links; or take all that from the cache
//	Bundle   make one script for the pages whose programs have one shape
//	Finish   add the stylesheets and the head, minify, and write
//
// A build takes all pages through each step, and a development server one page through all.
package pipeline

import (
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Pipeline makes the outputs of a plan. It is safe for concurrent use on different pages.
type Pipeline struct {
	*plan.Plan
	Links *links.Checker

	flavor   Flavor
	minifier page.Minifier
}

// Flavor is what this stage asks of a kind of site.
type Flavor interface {
	// Address returns the URL that an output's code takes for its own, in two parts.
	Address(c *site.Config, o *plan.Output) (origin, path string)
	// EndpointCaller returns the module that calls an endpoint, or nil if the runtime does.
	EndpointCaller(g *graph.Graph) *graph.Module
	// CompleteMarkup does what needs the whole markup of a page that has just been rendered.
	CompleteMarkup(p *Pipeline, pg *Page, r *render.Result) error
	// HeadLinks returns the links for the head of a page that search engines may list.
	HeadLinks(c *site.Config, o *plan.Output) []page.Link
	// LinkHint returns the hint for a link that leads nowhere, or "" for the usual one.
	LinkHint(c *site.Config, fault links.Fault) string
}

// A Sink takes finished pages. inputs stands for all that a page's bytes follow from.
type Sink interface {
	// Keep reports whether the sink has the file from the same inputs already, and keeps it.
	Keep(pg *Page, inputs cache.Key) (bool, error)
	// Write takes one or more files, and sets the Err of each that it cannot.
	Write(files []*File)
}

// A File is a finished page.
type File struct {
	Page   *Page
	Inputs cache.Key // zero if no later build may keep it
	Data   []byte
	Err    error
}

// New returns the pipeline for a plan.
func New(p *plan.Plan, flavor Flavor) *Pipeline {
	return &Pipeline{Plan: p, Links: links.NewChecker(p.Config, p.Files), flavor: flavor, minifier: page.Minifier{Verbatim: p.Config.Verbatim}}
}

// A Page is an output on its way through the pipeline, and then the record of what came of it.
type Page struct {
	*plan.Output
	// Explanation is filled in by Draft, if the caller has set it.
	Explanation *Explanation

	Answer   render.Answer
	NoIndex  bool
	Reads    []string // the files that it took Markdown from, or that its code read
	Effort   render.Effort
	Volatile Volatile
	Took     time.Duration // to render; zero if it came from the cache
	Data     string        // the JSON for its script
	Styles   []graph.Asset // in its head
	Scripts  []graph.Asset // likewise; the first is the one that it names
	Sizes    output.Sizes  // the sink sets it

	draft   *draft // from rendering until it is written
	stored  bool   // the cache has that
	html    string // the text of an .html page
	bundles []graph.Bundle
	links   *links.Page
	// stepAside lets other pages render while this one waits for its images. DraftAll and FinishAll set it.
	stepAside func()

	// Of a page that has transforms.
	elements map[string]page.Element // see render.Request
	probes   []byte                  // for the links that they were shown; see links.Page
}

// Program returns that of a drafted page, or nil if it is not live.
func (pg *Page) Program() *link.Program { return pg.draft.Program }

// Loads returns the files that a first visit loads, with those of components' scripts.
func (pg *Page) Loads() (styles, scripts []graph.Asset) {
	styles, scripts = slices.Clone(pg.Styles), slices.Clone(pg.Scripts)
	seen := map[string]bool{}
	for _, b := range pg.bundles {
		styles = append(styles, b.Styles...)
		for _, script := range b.Scripts {
			if !seen[script.File] {
				seen[script.File] = true
				scripts = append(scripts, script)
			}
		}
	}
	return styles, scripts
}
