package dev

import (
	"context"
	"errors"
	"path"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// A reading is a site taken through the stages up to where any page can be made. It is the
// project's Output and its Watcher.
type reading struct {
	*session
	log     *diag.Log
	assets  *assetStore
	earlier *assetStore // of the last sound reading, for pages that are still loading

	// Each of these is set if the stage before it had no errors.
	source   *project.Source
	config   site.Config
	project  *project.Project
	pipeline *pipeline.Pipeline

	planned bool
	bodies  sync.Map // the files whose bodies were read while planning
	pages   int
	outputs map[string]*plan.Output // by file
	public  map[string]string       // the files, by their names in the output
	folders map[string]bool
	sharers func() sharers

	// These are for the workbench's variants.
	previewFiles []string
	faulty       faultyPreviews    // those of them that are left out
	failing      map[string]string // the output files and URLs of those, to their entries
	subjects     []Subject
}

func (r *reading) isSound() bool { return r.pipeline != nil }

// readAfter reads the site in place of a stopped view, which may be nil. If that fails, it
// tries again without the previews that may be to blame.
func (s *session) readAfter(ctx context.Context, last *View) *reading {
	var earlier *assetStore
	if last != nil {
		last.reading.source.Close()
		earlier = last.reading.earlier
		if last.reading.isSound() {
			earlier = last.reading.assets
		}
	}
	first := s.read(ctx, nil, earlier)
	faulty := faultyPreviews{}
	for r := first; !r.isSound() && ctx.Err() == nil && r.blamePreviews(faulty); {
		r = s.read(ctx, faulty, earlier)
		if r.isSound() {
			first.source.Close()
			return r
		}
		r.source.Close()
	}
	return first // any fault is the site's own, and the first reading has found the most
}

func (s *session) read(ctx context.Context, faulty faultyPreviews, earlier *assetStore) *reading {
	r := &reading{session: s, log: &diag.Log{}, assets: &assetStore{}, earlier: earlier, faulty: faulty, failing: map[string]string{}}
	_ = r.runStages(ctx) // it is in the log, or else the view is stale
	r.planned = true
	return r
}

func (r *reading) runStages(ctx context.Context) error {
	driver := project.Driver{
		Log: r.log, Runtime: r.runtime, Watcher: r, Memory: &r.entries, ToolHost: &r.tools, Development: !r.production, Traced: r.traced,
		KeepVolatile: true, // or each save would reload every tab that shows the year
	}
	if r.previews {
		driver.Previews = r.findPreviews
	}
	source, kind, err := r.registry.Open(ctx, r.options, driver)
	r.source = source
	if err != nil {
		return err
	}
	configured, err := project.Configure(ctx, source, kind)
	r.config = configured.Config
	if err != nil {
		return err
	}
	// Stylesheets are swapped by their URLs, and the script that does so would break a policy.
	configured.Config.Inline, configured.Config.InlineStyles, configured.Config.CSP = 0, "never", nil
	if r.project, err = project.Load(ctx, configured, kind, r); err != nil {
		return err
	}
	planned, err := plan.Make(ctx, r.project, kind)
	if err != nil {
		return err
	}
	for _, o := range planned.Outputs {
		if o.IsPage() {
			r.pages++
		}
	}
	if r.previews {
		planned = planned.With(r.planArtboards(ctx, planned))
	}
	if err := r.log.Check(ctx, r.indexFiles(planned)); err != nil {
		return err
	}
	r.pipeline = pipeline.New(planned, kind)
	return nil
}

// indexFiles notes what makes each file of the output.
func (r *reading) indexFiles(p *plan.Plan) error {
	r.outputs, r.public, r.folders = make(map[string]*plan.Output, len(p.Outputs)), map[string]string{}, map[string]bool{}
	for _, o := range p.Outputs {
		r.outputs[o.File] = o
	}
	var errs []error
	for _, file := range p.Public {
		r.public[site.PublicName(file)] = file
		if o := r.outputs[site.PublicName(file)]; o != nil {
			errs = append(errs, diag.Errorf(diag.Position{File: file}, "%s and %s both make %s", o.Origin(), file, o.File).WithHint("Rename or remove one."))
		}
	}
	for file := range p.Files {
		for dir := path.Dir(file); dir != "." && !r.folders[dir]; dir = path.Dir(dir) {
			r.folders[dir] = true
		}
	}
	r.sharers = sync.OnceValue(func() sharers { return findSharers(p) })
	return errors.Join(errs...)
}

func (r *reading) runs() map[string]func() style.Run {
	if !r.isSound() {
		return nil
	}
	return r.project.Graph.Runs
}

func (r *reading) Await() (*cache.Store, error) { return r.store, nil }

func (r *reading) AddAsset(file, _ string, data []byte) (output.Sizes, error) {
	r.assets.add(file, data)
	return output.Sizes{}, nil
}

func (r *reading) Opened(file string) {
	r.opened.Store(file, true)
	r.File(file)
}

func (r *reading) Body(file string) {
	if !r.planned {
		r.bodies.Store(file, true)
	}
}

func (r *reading) Theme(folder string) {
	r.theme.Store(&folder)
	r.Folder(path.Join(folder, "src"))
	r.Folder(path.Join(folder, site.PublicDir))
}
