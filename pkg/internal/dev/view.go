// Package dev is the driver for the development server and the workbench. It loads and
// plans a site as a build does, but makes one output at a time, on request and in memory.
package dev

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/registry"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// What a session holds in memory, beyond the plan, when a change is taken in.
const (
	maxCache  = 128 << 20
	maxAssets = 256 << 20
)

// A View is a site in development mode, from one change of its files to the next. It
// plans all pages, makes each on request, and writes no output. It is safe for
// concurrent use.
type View struct {
	// These are set once Loaded is closed, unless the view is stale by then.
	Config      site.Config
	Diagnostics []diag.Diagnostic
	Failed      bool // it has no pages
	Pages       int
	Took        time.Duration

	session *session
	ctx     context.Context // ends when the view is stale
	cancel  func()
	loaded  chan struct{}
	settled chan struct{} // after loaded, when the types are written too
	reading *reading

	inUse       sync.RWMutex // the next view waits for it
	interrupted atomic.Bool  // some work was cut short
	making      singleflight.Group
}

// session is what all the views of a site share.
type session struct {
	variant
	variants variants
	options  project.Options
	registry *registry.Registry
	site.Observer
	runtime    render.Runtime
	store      *cache.Store
	entries    collection.Memory
	tools      tool.Host
	opened     sync.Map               // the files that the site's code has read through node:fs
	theme      atomic.Pointer[string] // its folder, if the site has had one
	lastFrames sync.Map               // the previews of each entry, from when it last had no fault
}

// NewView starts to load a site. The observer learns which files matter. The last of
// the views that follow from this one must be closed.
func NewView(ctx context.Context, options project.Options, observer site.Observer) *View {
	// More VMs than cores, so that a page that loops does not hold up the others.
	options.Jobs, options.Drafts = cmp.Or(options.Jobs, max(runtime.GOMAXPROCS(0), 4)), true
	s := &session{options: options, registry: registry.Default(), Observer: observer, store: cache.InMemory(), runtime: render.NewRuntime(!options.NoCache)}
	return s.view(ctx, nil, nil)
}

// Next makes v stale, which stops its work, and starts to load the site as it is after
// some files and folders have changed. It may be called once.
func (v *View) Next(ctx context.Context, changed []string) *View {
	v.cancel()
	v.session.variants.note(changed)
	return v.session.view(ctx, v, changed)
}

// Public returns the names in the output of those among some changed files and folders
// that lie in a public folder. "" stands for all.
func (v *View) Public(changed []string) (names []string) {
	for _, name := range v.session.inSite(changed) {
		if name == "." || name == site.PublicDir {
			names = append(names, "")
		} else if strings.HasPrefix(name, site.PublicDir+"/") {
			names = append(names, site.PublicName(name))
		}
	}
	return names
}

// inSite adds the names that a theme's files have in the site.
func (s *session) inSite(changed []string) []string {
	names := slices.Clone(changed)
	if theme := s.theme.Load(); theme != nil {
		for _, name := range changed {
			if within, ok := strings.CutPrefix(name, *theme+"/"); ok {
				names = append(names, within)
			} else if strings.HasPrefix(*theme+"/", name+"/") {
				names = append(names, ".")
			}
		}
	}
	return names
}

// Loaded is closed when the view's fields are set, or it has turned stale.
func (v *View) Loaded() <-chan struct{} { return v.loaded }

// Stale is closed when there is a next view, or the context has ended.
func (v *View) Stale() <-chan struct{} { return v.ctx.Done() }

// Close stops the view's work, and frees its VMs.
func (v *View) Close() {
	v.stop()
	v.session.variants.close()
	v.reading.source.Close()
	v.session.tools.Close()
}

func (v *View) stop() {
	v.cancel()
	<-v.settled
	v.inUse.Lock() // whoever comes later finds the view stale
	defer v.inUse.Unlock()
}

func (s *session) view(ctx context.Context, last *View, changed []string) *View {
	v := &View{session: s, loaded: make(chan struct{}), settled: make(chan struct{})}
	v.ctx, v.cancel = context.WithCancel(ctx)
	go func() {
		defer close(v.settled)
		start := time.Now()
		if last != nil {
			last.stop()
		}
		s.Folder("src") // esbuild reads some files on its own
		s.store.Shrink(maxCache)
		kept := last != nil && last.takeBodies(changed)
		if kept {
			v.reading = last.reading
		} else {
			s.entries.Forget(s.inSite(changed))
			v.reading = s.readAfter(v.ctx, last)
		}
		r := v.reading
		v.Config, v.Failed, v.Pages = r.config, !r.isSound(), r.pages
		v.Diagnostics = append(r.source.Diagnostics(r.log), r.faulty.all()...)
		v.Took = time.Since(start)
		close(v.loaded)
		if !kept && v.ctx.Err() == nil && s.variant == (variant{}) && r.project != nil {
			_ = r.project.WriteTypes(v.ctx) // as in a build, the site does not need them
			v.noteInterruption()
		}
	}()
	return v
}

func (v *View) noteInterruption() {
	if v.ctx.Err() != nil {
		v.interrupted.Store(true)
	}
}

// takeBodies brings a stopped view's reading up to date, if nothing has changed but
// Markdown bodies that its plan does not depend on.
func (v *View) takeBodies(changed []string) bool {
	r := v.reading
	isNeeded := func(file string) bool {
		_, planned := r.bodies.Load(file)
		_, opened := r.opened.Load(file)
		return planned || opened
	}
	if !r.isSound() || r.assets.size > maxAssets || slices.ContainsFunc(changed, isNeeded) || !r.project.RefreshBodies(changed) {
		return false
	}
	if v.interrupted.Load() {
		r.project.Assets.Forget()
		r.project.Media.Forget()
	}
	*r.log = diag.Log{}
	return true
}

// Run returns the declarations that an id in a traced view's CSS stands for.
func (v *View) Run(id string) (style.Run, bool) {
	if describe := v.reading.runs()[id]; describe != nil {
		return describe(), true
	}
	return style.Run{}, false
}

// Runs yields all the runs of a traced view, with their ids.
func (v *View) Runs(yield func(id string, run style.Run) bool) {
	for id, describe := range v.reading.runs() {
		if !yield(id, describe()) {
			return
		}
	}
}

// HasCode reports whether a file is among the code of a loaded view.
func (v *View) HasCode(file string) bool {
	return v.reading.isSound() && slices.ContainsFunc(v.reading.project.Graph.Modules, func(m *graph.Module) bool { return m.File == file && m.Kind == graph.Code })
}

// Tree returns the files of a loaded view. It may be nil if the view has failed.
func (v *View) Tree() *site.Tree {
	if v.reading.source == nil {
		return nil
	}
	return v.reading.source.Tree
}
