package dev

import (
	"context"
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// ErrStale says that a view has been replaced. The next one has the answer.
var ErrStale = errors.New("the site has changed")

// File is a file of the output.
type File struct {
	Data        []byte
	Path        string   // of a public file on disk, in place of Data
	Styles      []string // the URLs of a page's stylesheets
	Diagnostics []diag.Diagnostic
	Failed      bool
	Missing     bool // its code chose to make no file
}

// Has reports whether the output of a loaded view has a file. One that has failed has
// nothing but hashed files.
func (v *View) Has(name string) bool {
	return v.reading.isAsset(name) || v.reading.isSound() && v.reading.pipeline.Files[name]
}

// IsFolder reports whether the output of a loaded view has files within a name.
func (v *View) IsFolder(name string) bool { return v.reading.folders[name] }

// File makes a file that the view has. Its only error is ErrStale. The file may be shared
// with other callers.
func (v *View) File(name string) (*File, error) {
	file, err, _ := v.making.Do(name, func() (any, error) {
		v.inUse.RLock()
		defer v.inUse.RUnlock()
		if v.ctx.Err() != nil {
			return (*File)(nil), ErrStale
		}
		r := v.reading
		if entry, ok := r.failing[name]; ok {
			return &File{Diagnostics: r.faulty[entry], Failed: true}, nil
		}
		var log diag.Log
		file := r.makeFile(v.ctx, name, &log)
		v.noteInterruption()
		if v.ctx.Err() != nil {
			return (*File)(nil), ErrStale
		}
		file.Diagnostics, file.Failed = r.source.Diagnostics(&log), log.Failed()
		return file, nil
	})
	return file.(*File), err
}

func (r *reading) makeFile(ctx context.Context, name string, log *diag.Log) *File {
	if data, ok := r.asset(name); ok {
		return &File{Data: data}
	}
	if o := r.outputs[name]; o != nil {
		return r.makePage(ctx, o, log)
	}
	p := r.pipeline
	for _, file := range p.SiteFiles {
		if file.Name == name {
			// Which pages ask not to be indexed, only rendering them would tell.
			pages := slices.DeleteFunc(slices.Clone(p.Outputs), func(o *plan.Output) bool { return !o.IsPage() })
			return &File{Data: file.Make(pages)[name]}
		}
	}
	if !p.Tree.InTheme(r.public[name]) {
		return &File{Path: p.Tree.Abs(r.public[name])}
	}
	data, err := p.Tree.Read(r.public[name])
	log.Add(err)
	return &File{Data: data}
}

// makePage takes one output through all the steps of the pipeline.
func (r *reading) makePage(ctx context.Context, o *plan.Output, log *diag.Log) *File {
	p, pg := r.pipeline, &pipeline.Page{Output: o}
	var sink buffer
	err := p.Draft(ctx, pg)
	if err == nil && pg.Program() != nil {
		err = p.BundleAlone([]*pipeline.Page{pg})
	}
	if err == nil {
		err = p.Finish(ctx, pg, r.sharedSheets(ctx, pg), &sink)
	}
	log.Add(errors.Join(err, r.loggedFor(pg.URL), p.MissingFiles(pg, r.isAsset)), pg.URL)
	file := &File{Data: sink, Missing: pg.Answer.Empty}
	for _, sheet := range pg.Styles {
		file.Styles = append(file.Styles, route.FileURL(p.Config, sheet.File))
	}
	return file
}

// buffer is the pipeline's sink for one page.
type buffer []byte

func (*buffer) Keep(*pipeline.Page, cache.Key) (bool, error) { return false, nil }

func (b *buffer) Write(files []*pipeline.File) { *b = files[0].Data }

// loggedFor returns what the stages have logged about a page.
func (r *reading) loggedFor(url string) error {
	var errs []error
	for _, d := range r.log.All() {
		if slices.Contains(d.Pages, url) {
			d.Pages = nil
			errs = append(errs, &d)
		}
	}
	return errors.Join(errs...)
}
