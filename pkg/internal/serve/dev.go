package serve

import (
	"context"
	"crypto/rand"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/dev"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/workbench"
)

// DevOptions says what to serve, and who is to hear of it. The functions are called
// one at a time, and may be nil.
type DevOptions struct {
	project.Options
	// Report gets errors and warnings as they are found, and not again while they last.
	Report func([]diag.Diagnostic)
	// Loaded is called when the site has been read, at the start and after a change.
	Loaded func(Load)
}

// Load is one reading of a site.
type Load struct {
	Changed []string // files and folders; none at the start
	Pages   int
	Took    time.Duration
	Failed  bool
}

// Dev is the development server's handler.
type Dev struct {
	options DevOptions
	ctx     context.Context // ends when the server closes
	cancel  func()
	work    sync.WaitGroup
	watcher *watcher
	script  []byte // for the tabs
	run     string // tells this run of the server from others

	workbench    *workbench.Workbench
	hasArtboards atomic.Bool // one has been asked for

	mu      sync.Mutex
	current *version
	public  map[string]int // the version in which each public file last changed

	telling      sync.Mutex
	told, before map[string]bool // the diagnostics of this version, and of the one before
	settled      bool            // this version got loaded
}

// A version is the site between two changes.
type version struct {
	*dev.View
	number int
}

// NewDev starts to load a site and to watch its files, and returns at once. The server
// must be closed.
func NewDev(ctx context.Context, options DevOptions) (*Dev, error) {
	tree, err := site.Open(options.Dir)
	if err != nil {
		return nil, err
	}
	options.Dir = tree.Root() // the working directory may be deleted and made again
	d := &Dev{options: options, run: rand.Text(), public: map[string]int{}, told: map[string]bool{}}
	if d.script, err = liveScript(); err != nil {
		return nil, err
	}
	if d.watcher, err = newWatcher(tree, func(warning *diag.Diagnostic) { d.report([]diag.Diagnostic{*warning}) }); err != nil {
		return nil, err
	}
	d.ctx, d.cancel = context.WithCancel(ctx)
	view := dev.NewView(d.ctx, options.Options, d.watcher)
	d.current = &version{View: view}
	d.workbench = workbench.New(d.ctx, func(ctx context.Context) *dev.View {
		if v := d.latest(ctx); v != nil {
			return v.View
		}
		return nil
	})
	d.announce(d.current, nil)
	d.work.Go(func() { d.watcher.run(d.ctx, d.update) })
	return d, nil
}

// Close stops all work, and ends the connections to tabs.
func (d *Dev) Close() {
	d.cancel()
	d.work.Wait()
	d.watcher.close()
	d.current.Close()
}

func (d *Dev) update(changed []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.current = &version{d.current.Next(d.ctx, changed), d.current.number + 1}
	for _, name := range d.current.Public(changed) {
		d.public[name] = d.current.number
	}
	d.telling.Lock()
	if len(d.told) > 0 || d.settled {
		d.before, d.told, d.settled = d.told, map[string]bool{}, false
	}
	d.telling.Unlock()
	d.announce(d.current, changed)
}

// announce tells of a version once it is loaded.
func (d *Dev) announce(v *version, changed []string) {
	d.work.Go(func() {
		if !v.await() {
			return
		}
		d.report(v.Diagnostics)
		d.telling.Lock()
		defer d.telling.Unlock()
		d.settled = true
		if d.options.Loaded != nil {
			d.options.Loaded(Load{changed, v.Pages, v.Took, v.Failed})
		}
	})
}

// await reports whether a version got loaded before it turned stale.
func (v *version) await() bool {
	select {
	case <-v.Loaded():
	case <-v.Stale():
	}
	select {
	case <-v.Stale():
		return false
	default:
		return true
	}
}

// latest returns the newest version once it is loaded, or nil if the server or the
// request has ended.
func (d *Dev) latest(ctx context.Context) *version {
	for ctx.Err() == nil && d.ctx.Err() == nil {
		d.mu.Lock()
		v := d.current
		d.mu.Unlock()
		if v.await() {
			return v
		}
	}
	return nil
}

func (d *Dev) report(diagnostics []diag.Diagnostic) {
	d.telling.Lock()
	defer d.telling.Unlock()
	var news []diag.Diagnostic
	for _, diagnostic := range diagnostics {
		key := fmt.Sprint(diagnostic.File, diagnostic.LineText, diagnostic.Message)
		if !d.told[key] && !d.before[key] {
			news = append(news, diagnostic)
		}
		d.told[key] = true
	}
	if len(news) > 0 && d.options.Report != nil {
		d.options.Report(news)
	}
}
