// Package build is the pipeline. A site's folder goes in; a finished output folder,
// a report and diagnostics come out. Run has the stages in order.
package build

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/typings"
)

// Options says what to build. Only Dir is needed.
type Options struct {
	Dir, Out             string
	Site, Base, Compress string // in place of the config's
	Strict               bool   // a warning fails the build
	NoCache              bool
	Drafts               bool
	Jobs                 int
	Env                  []string  // the process's
	Console              io.Writer // for what the site's code logs
	Explain              string    // the URL of a page
	Limits               engine.Limits
}

// Report is what came of a build.
type Report struct {
	Root, Out   string
	Config      site.Config
	Pages       []*graph.Page
	Redirects   []site.Redirect
	Changes     output.Changes
	Encoded     int // images that were not in the cache
	Explanation *Explanation
	Diagnostics []diag.Diagnostic
	Failed      bool
	Types       error // why .kastro/types is not up to date, which fails no build
}

// build holds what the stages hand on to each other.
type build struct {
	Options
	report    Report
	log       diag.Log
	tree      *site.Tree
	resolver  *bundle.Resolver
	runtime   render.Runtime
	env       site.Env
	config    site.Config
	routes    []route.Route
	sources   []collection.Source
	media     *media.Library
	inline    map[string]media.Inline
	library   *collection.Library
	layouts   map[[2]string]string // by the folder of a page and its `layout`
	graph     *graph.Graph
	renderer  *render.Renderer
	stage     *output.Stage
	jobs      []*job
	public    []string
	siteFiles []string
	files     map[string]bool // of the output, but for the hashed ones
	hashed    sync.Map
	checker   *links.Checker
	minifier  page.Minifier
	assets    sync.Map // of func() (graph.Asset, error), by what each is made from
	console   sync.Mutex
	closers   []func()
}

// Run builds a site. Unless it succeeds, the previous output stays whole. The error
// is the context's; what is wrong with the site is in the report.
func Run(ctx context.Context, options Options) (*Report, error) {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	b := &build{Options: options}
	defer b.close()
	for _, stage := range []func(context.Context) error{
		b.openSite,
		b.readConfig,
		b.openOutput,
		b.layTheme,
		b.readContent, // and loads the modules
		b.mintNames,
		b.checkSchemas,
		b.planPages,
		b.listFiles,
		b.renderPages, // and finishes those that need to know nothing of the others
		b.bundleScripts,
		b.finishPages,
		b.copyPublic,
		b.writeSiteFiles,
		b.checkLinks,
		b.commit,
	} {
		err := stage(ctx)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if b.log.Add(err); b.log.Failed() {
			break
		}
	}
	b.report.Types = typings.Write(b.tree, b.graph, b.styleLoader(ctx), b.languages()) // for a failed build too
	b.report.Config, b.report.Diagnostics, b.report.Failed = b.config, b.log.All(), b.failed()
	for i := range b.report.Diagnostics {
		if d := &b.report.Diagnostics[i]; b.tree != nil {
			d.File = b.tree.Label(d.File)
		}
	}
	return &b.report, nil
}

func (b *build) failed() bool { return b.log.Failed() || b.Strict && len(b.log.All()) > 0 }

func (b *build) close() {
	for _, closer := range b.closers {
		closer()
	}
}

// each does some work for each item, on all cores. The work logs its own faults,
// so that one run finds them all.
func each[T any](ctx context.Context, jobs int, items []T, work func(T)) error {
	var group errgroup.Group
	group.SetLimit(jobs)
	for _, item := range items {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			work(item)
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
