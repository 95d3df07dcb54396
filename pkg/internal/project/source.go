// Package project is the first stage. A site's folder goes in, and a Project comes out:
// its tree, its config, its content and its module graph.
//
// That takes three steps, between which a driver has things to do. Open gives a Source,
// by which it picks the flavor. Configure gives a Site, by which it opens its output.
// Load gives the Project, which does not change from then on.
//
// Each step adds what is wrong with the site to the driver's log. Its error is then
// diag.ErrFailed, or else the context's, and it still returns as much as it has read.
package project

import (
	"context"
	"fmt"
	"io"
	"maps"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/html/transform"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// Options says which site to load. Only Dir and Jobs are needed.
type Options struct {
	Dir, Out string
	Flags    site.Flags
	Strict   bool // a warning fails the build
	NoCache  bool
	Drafts   bool
	Jobs     int
	Env      []string  // the process's
	Console  io.Writer // for what the site's code logs
	Limits   engine.Limits
	// Transforms come after the config's.
	Transforms []transform.Transform
}

// Driver is what a build or a development server asks of the stages, and lends them.
type Driver struct {
	Log        *diag.Log
	Runtime    render.Runtime
	Formats    format.Plugins
	Extensions []Extension

	Development  bool // names and scripts are to be easy to debug, and not small
	Traced       bool // elements and CSS rules name their sources
	WorkAhead    bool // idle cores start on what every page will need
	ShareWork    bool // a page may reuse what others have worked out, since no file changes while they render
	KeepVolatile bool // a run is reused even if it has read the network, the clock or chance

	// The rest may be nil.

	Watcher Watcher
	Memory  *collection.Memory
	// ToolHost keeps the VMs of build tools, which otherwise end with the source.
	ToolHost *tool.Host
	// Previews returns the modules that have previews. A site that has them needs no page.
	Previews func(*Site) []string
	// Finished is told when a part of the work is done, by a name for people to read.
	Finished func(stage string)
}

// Watcher learns which files a project depends on.
type Watcher interface {
	site.Observer
	// Opened is told of a file that the site's code reads through node:fs.
	Opened(file string)
	// Body is told of a document whose body some code depends on.
	Body(file string)
	// Theme is told of the folder of a theme that is not built in.
	Theme(folder string)
}

type noWatcher struct{ site.Observer }

func (noWatcher) Opened(string) {}
func (noWatcher) Body(string)   {}
func (noWatcher) Theme(string)  {}

// Source is a site's folder, before its config is read.
type Source struct {
	Options
	Driver
	Tree     *site.Tree
	Resolver *bundle.Resolver
	Catalog  modules.Catalog
	Tools    *tool.Runner // it has a cache once the content is read
	// PageFiles lists src/pages once, without the files of any theme.
	PageFiles func() ([]string, error)

	bridge        *render.Bridge
	dotenv        site.Env
	incremental   bool // an earlier build has left a cache
	console       sync.Mutex
	preparing     sync.Once
	background    sync.WaitGroup
	stopPrerender func()
	closers       []func()
}

// Open opens a site's folder. The source must be closed, unless it is nil, and that ends
// all that was loaded from it.
func Open(ctx context.Context, options Options, driver Driver) (*Source, error) {
	tree, err := site.Open(options.Dir)
	if err != nil {
		return nil, driver.Log.Check(ctx, err)
	}
	s := &Source{Options: options, Driver: driver, Tree: tree, Resolver: bundle.NewResolver(tree), stopPrerender: func() {}}
	for _, extension := range driver.Extensions {
		s.Catalog = append(s.Catalog, extension.Modules)
	}
	if s.bridge, err = NewBridge(driver.Extensions); err != nil {
		return nil, err
	}
	s.PageFiles = sync.OnceValues(func() ([]string, error) { return tree.List(route.Dir) })
	s.incremental = !s.NoCache && tree.Exists(cacheDir)
	s.dotenv, err = site.LoadEnv(tree, s.mode(), s.Env)
	if s.Watcher != nil {
		tree.Observer = s.Watcher
	} else {
		s.Watcher = noWatcher{}
	}
	if s.Finished == nil {
		s.Finished = func(string) {}
	}
	s.Tools = s.newToolRunner()
	return s, s.Log.Check(ctx, err)
}

func (s *Source) newToolRunner() *tool.Runner {
	if s.ToolHost == nil {
		s.ToolHost = &tool.Host{}
		s.OnClose(s.ToolHost.Close)
	}
	env := map[string]string{"NODE_ENV": s.mode()}
	maps.Copy(env, s.dotenv.Values)
	return &tool.Runner{Host: s.ToolHost, Tree: s.Tree, Resolver: s.Resolver, Env: env, Limits: s.Limits, Compiled: s.Runtime.Compiled, Opened: s.Watcher.Opened, Print: s.Print}
}

// Close waits for the work in the background, and frees the VMs.
func (s *Source) Close() {
	if s == nil {
		return
	}
	s.stopPrerender()
	s.background.Wait()
	s.Resolver.Close()
	for _, closer := range s.closers {
		closer()
	}
}

// OnClose has Close call a function, once the work in the background has ended.
func (s *Source) OnClose(closer func()) { s.closers = append(s.closers, closer) }

// Go does some work beside the stages.
func (s *Source) Go(work func()) { s.background.Go(work) }

// PrepareRuntime has the runtime compiled in the background, once it is clear that code will run.
func (s *Source) PrepareRuntime(ctx context.Context) {
	if s.WorkAhead {
		s.preparing.Do(func() { s.Go(func() { s.Runtime.Prepare(ctx, s.Catalog) }) })
	}
}

func (s *Source) mode() string {
	if s.Development {
		return "development"
	}
	return "production"
}

const cacheDir = ".kastro/cache"

// CacheDir returns where results are kept from build to build, or "".
func (s *Source) CacheDir() string {
	if s.NoCache {
		return ""
	}
	return s.Tree.Abs(cacheDir)
}

// Failed reports whether the log has what fails a build.
func (s *Source) Failed() bool { return s.Log.Failed() || s.Strict && len(s.Log.All()) > 0 }

// Diagnostics returns those of a log, with a theme's files named as such. The source may be nil.
func (s *Source) Diagnostics(log *diag.Log) []diag.Diagnostic {
	all := log.All()
	for i := range all {
		if s != nil {
			all[i].File = s.Tree.Label(all[i].File)
		}
	}
	return all
}

// Print writes what one run of the site's code logged, in one piece.
func (s *Source) Print(lines []engine.ConsoleLine) {
	if s.Console == nil || len(lines) == 0 {
		return
	}
	s.console.Lock()
	defer s.console.Unlock()
	for _, line := range lines {
		_, _ = fmt.Fprintln(s.Console, line.Text) // a closed log must not fail the build
	}
}
