// Package build is the pipeline. A site's folder goes in; a finished output folder,
// a report and diagnostics come out. Run has the stages in order.
package build

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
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
	"github.com/kastro-ssg/kastro/pkg/internal/transform"
	"github.com/kastro-ssg/kastro/pkg/internal/typings"
)

// Options says what to build. Only Dir is needed.
type Options struct {
	Dir, Out             string
	Site, Base, Compress string // in place of the config's
	Host                 string // likewise
	Strict               bool   // a warning fails the build
	StandIns             bool   // each redirect gets its page, even if the host has a rule for it
	NoCache              bool
	Drafts               bool
	Jobs                 int
	Env                  []string  // the process's
	Console              io.Writer // for what the site's code logs
	// Progress is told of each page, from any goroutine.
	Progress func(stage string, done, total int)
	Explain  string // the URL of a page
	Limits   engine.Limits
	// Transforms come after the config's.
	Transforms []transform.Transform
}

// Report is what came of a build.
type Report struct {
	Root, Out   string
	Config      site.Config
	Pages       []*graph.Page
	Redirects   []site.Redirect
	Moved       map[string]string // the destination of each stand-in that was left out, by its file
	Changes     output.Changes
	Stages      []StageTime
	Explanation *Explanation
	Diagnostics []diag.Diagnostic
	Failed      bool
	Types       error // why .kastro/types is not up to date, which fails no build
}

// StageTime is how long a stage took.
type StageTime struct {
	Name string
	Took time.Duration
}

// build holds what the stages hand on to each other.
type build struct {
	Options
	report      Report
	log         diag.Log
	tree        *site.Tree
	resolver    *bundle.Resolver
	runtime     render.Runtime
	env         site.Env
	config      site.Config
	pageFiles   []string // in src/pages, if they have been listed already
	routes      []route.Route
	sources     []collection.Source
	media       *media.Library
	inline      map[string]media.Inline
	inlines     map[string]loaded // by the name of a component's script
	library     *collection.Library
	highlighter *highlight.Highlighter // for Astro's kind of code
	layouts     map[[2]string]string   // by the folder of a page and its `layout`
	graph       *graph.Graph
	renderer    *render.Renderer
	stage       *output.Stage
	jobs        []*job
	redirects   []plannedRedirect
	byPath      func() map[string]*job // see indexPaths
	public      []string
	siteFiles   []string
	files       map[string]bool // of the output, but for the hashed ones
	hashed      sync.Map
	checker     *links.Checker
	minifier    page.Minifier
	assets      sync.Map // of func() (graph.Asset, error), by what each is made from
	cache       *cache.Store
	settings    cache.Key
	sums        *graph.Sums
	states      sync.Map // of the facts that many pages share
	preview     *preview // nil in a build that writes its output
	committed   bool
	console     sync.Mutex
	closers     []func()
	cold        bool // nothing can come from the cache
	preparing   sync.Once
	meanwhile   sync.WaitGroup // work that goes on beside the stages
	stopAhead   func()         // ends the library's share of that
	previous    func() error   // waits for readPrevious

	transforms  transforms
	astroConfig *graph.Graph      // with the module that reads it
	displaced   []*job            // pages of an Astro project whose paths something else has taken
	sitemaps    map[string]string // of @astrojs/sitemap, by file
	routed      bool              // some page may have a <ClientRouter />
}

// Run builds a site. Unless it succeeds, the previous output stays whole. The error
// is the context's; what is wrong with the site is in the report.
func Run(ctx context.Context, options Options) (*Report, error) {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	b := &build{Options: options}
	defer b.close()
	err := b.runStages(ctx, append(b.planning(),
		stage{"routes", b.dropStandIns},
		stage{"rendering", b.renderPages}, // and finishes those that need to know nothing of the others
		stage{"scripts", b.bundleScripts},
		stage{"writing", b.finishPages},
		stage{"public files", b.writeHostFiles},
		stage{"public files", b.copyPublic},
		stage{"sitemap", b.writeSiteFiles},
		stage{"links", b.checkLinks},
		stage{"budgets", b.checkBudgets},
		stage{"commit", b.commit},
	))
	if err != nil {
		return nil, err
	}
	b.report.Types = b.writeTypes(ctx) // for a failed build too
	b.report.Config, b.report.Diagnostics, b.report.Failed = b.config, b.diagnostics(&b.log), b.failed()
	return &b.report, nil
}

type stage struct {
	name string
	run  func(context.Context) error
}

// planning returns the stages up to where any page can be rendered.
func (b *build) planning() []stage {
	return []stage{
		{"config", b.openSite},
		{"config", b.readConfig},
		{"cache and output", b.openOutput},
		{"sources", b.layTheme},
		{"sources", b.readContent}, // and loads the modules
		{"sources", b.mintNames},
		{"sources", b.bundleInlines},
		{"sources", b.checkRouter},
		{"sources", b.sumSources},
		{"sources", b.prepareTransforms},
		{"schemas", b.checkSchemas},
		{"routes", b.planPages},
		{"routes", b.listFiles},
	}
}

// runStages runs stages until one of them logs an error. Its own error is the context's.
func (b *build) runStages(ctx context.Context, stages []stage) error {
	for i, s := range stages {
		start := time.Now()
		err := s.run(ctx)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if i == 0 || s.name != stages[i-1].name {
			b.report.Stages = append(b.report.Stages, StageTime{Name: s.name})
		}
		b.report.Stages[len(b.report.Stages)-1].Took += time.Since(start)
		if b.log.Add(err); b.log.Failed() {
			break
		}
	}
	return nil
}

func (b *build) writeTypes(ctx context.Context) error {
	return typings.Write(b.tree, b.graph, b.styleLoader(ctx), b.languages())
}

// diagnostics returns a log's diagnostics, with a theme's files named as such.
func (b *build) diagnostics(log *diag.Log) []diag.Diagnostic {
	all := log.All()
	for i := range all {
		if b.tree != nil {
			all[i].File = b.tree.Label(all[i].File)
		}
	}
	return all
}

func (b *build) failed() bool { return b.log.Failed() || b.Strict && len(b.log.All()) > 0 }

func (b *build) close() {
	if b.stopAhead != nil {
		b.stopAhead()
	}
	b.meanwhile.Wait()
	for _, closer := range b.closers {
		closer()
	}
}

// each does some work for each item, on all cores. The work logs its own faults,
// so that one run finds them all.
func each[T any](ctx context.Context, jobs int, items []T, work func(T)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(jobs, len(items)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(items)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				work(items[i])
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}
