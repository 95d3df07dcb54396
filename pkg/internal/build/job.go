package build

import (
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A job is one page in one language, on its way through the pipeline.
type job struct {
	*graph.Page
	route        *route.Route // nil for a redirect
	routePath    string
	path         *render.Path
	entry        *collection.Entry // that it is the page of
	translations map[string]string // its URL in each language that has it
	markup       string            // of a redirect or an .html page
	shows        any               // the preview that it is the artboard of
	original     *job              // the page of another locale that it stands in for

	draft   *draft // from rendering until it is written
	stored  bool   // the cache has that
	data    string // for its script
	links   *links.Page
	noIndex bool
	answer  render.Answer
	blocked []string // directives of the config's csp; such a page is not cached, so that each build warns

	// Of a page that has transforms.
	elements map[string]page.Element // see render.Request
	probes   []byte                  // for the links that they were shown; see links.Page
}

func (j *job) isEndpoint() bool { return j.route != nil && j.route.Kind == route.Endpoint }

func (j *job) key(stage string) cache.Key { return cache.KeyOf(stage, j.File) }
