package build

import (
	"cmp"
	"context"
	"path"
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
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// What a preview holds in memory, beyond the plan, when a change is taken in.
const (
	maxPreviewCache  = 128 << 20
	maxPreviewAssets = 256 << 20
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
	build   *build
	sound   bool // the build's plan is complete

	inUse       sync.RWMutex // the next view waits for it
	interrupted atomic.Bool  // some work was cut short
	making      singleflight.Group
}

// session is what all the views of a site share.
type session struct {
	variant
	variants   variants
	options    Options
	observer   site.Observer
	runtime    render.Runtime
	store      *cache.Store
	entries    collection.Memory
	opened     sync.Map               // the files that the site's code has read through node:fs
	theme      atomic.Pointer[string] // its folder, if the site has had one
	lastFrames sync.Map               // the previews of each entry, from when it last had no fault
}

// NewView starts to load a site. The observer learns which files matter. The last of
// the views that follow from this one must be closed.
func NewView(ctx context.Context, options Options, observer site.Observer) *View {
	// More VMs than cores, so that a page that loops does not hold up the others.
	options.Jobs, options.Drafts = cmp.Or(options.Jobs, max(runtime.GOMAXPROCS(0), 4)), true
	s := &session{options: options, observer: observer, store: cache.InMemory(), runtime: render.NewRuntime()}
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
		if name == "." || name == publicDir {
			names = append(names, "")
		} else if strings.HasPrefix(name, publicDir+"/") {
			names = append(names, publicName(name))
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
	v.build.close()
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
		s.observer.Folder("src") // esbuild reads some files on its own
		s.store.Shrink(maxPreviewCache)
		kept := last != nil && last.takeBodies(changed)
		if kept {
			v.build, v.sound = last.build, true
		} else {
			s.entries.Forget(s.inSite(changed))
			v.plan(last)
		}
		b := v.build
		v.Config, v.Failed, v.Pages = b.config, !v.sound, len(b.report.Pages)
		v.Diagnostics = append(b.diagnostics(&b.log), b.preview.faulty.all()...)
		v.Took = time.Since(start)
		close(v.loaded)
		if !kept && v.ctx.Err() == nil && s.variant == (variant{}) {
			_ = b.writeTypes(v.ctx) // as in a build, the site does not need them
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

// plan runs the build's stages up to where any page can be rendered.
func (v *View) plan(last *View) {
	var earlier *assetStore
	if last != nil {
		last.build.close()
		if earlier = last.build.preview.earlier; last.sound {
			earlier = last.build.preview.assets
		}
	}
	v.planWithout(nil, earlier)
	first, faulty := v.build, faultyPreviews{}
	for !v.sound && v.ctx.Err() == nil && v.build.blamePreviews(faulty) {
		if v.build != first {
			v.build.close()
		}
		v.planWithout(faulty, earlier)
	}
	if v.build == first {
		return
	}
	if !v.sound { // the fault is the site's own, and the first plan has found the most
		v.build, first = first, v.build
	}
	first.close()
}

func (v *View) planWithout(faulty faultyPreviews, earlier *assetStore) {
	p := &preview{session: v.session, assets: &assetStore{}, earlier: earlier, faulty: faulty, failing: map[string]string{}}
	b := &build{Options: v.session.options, preview: p}
	err := b.runStages(v.ctx, append(b.planning(), stage{"routes", b.planArtboards}, stage{"routes", b.traceSheets}, stage{"routes", b.indexFiles}))
	p.planned = true
	v.build, v.sound = b, err == nil && !b.log.Failed()
}

// takeBodies brings a stopped view's build up to date, if nothing has changed but
// Markdown bodies that its plan does not depend on.
func (v *View) takeBodies(changed []string) bool {
	b := v.build
	if !v.sound || b.preview.assets.size > maxPreviewAssets {
		return false
	}
	for _, file := range changed {
		_, planned := b.preview.bodies.Load(file)
		_, opened := b.preview.opened.Load(file)
		imported := slices.ContainsFunc(b.graph.Modules, func(m *graph.Module) bool { return m.File == file && m.Kind != graph.Markdown })
		if planned || opened || imported || !b.library.RefreshBody(file) {
			return false
		}
	}
	if v.interrupted.Load() {
		b.assets.Clear()
		b.media.Forget()
	}
	b.log = diag.Log{}
	return true
}

// indexFiles notes what makes each file of the output.
func (b *build) indexFiles(context.Context) error {
	p := b.preview
	p.jobs, p.public, p.folders = make(map[string]*job, len(b.jobs)), map[string]string{}, map[string]bool{}
	for _, j := range b.jobs {
		// The sitemap leaves out redirects. Of other pages that it would, only rendering tells.
		p.jobs[j.File], j.noIndex = j, j.route == nil
	}
	for _, file := range b.public {
		p.public[publicName(file)] = file
		if j := p.jobs[publicName(file)]; j != nil {
			b.log.Add(diag.Errorf(diag.Position{File: file}, "%s and %s both make %s", j.origin(), file, j.File).WithHint("Rename or remove one."))
		}
	}
	for file := range b.files {
		for dir := path.Dir(file); dir != "." && !p.folders[dir]; dir = path.Dir(dir) {
			p.folders[dir] = true
		}
	}
	p.sharers = sync.OnceValue(b.findSharers)
	return nil
}
