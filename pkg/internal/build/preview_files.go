package build

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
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

// Has reports whether the output of a loaded view has a file. One that has failed
// has nothing but hashed files.
func (v *View) Has(name string) bool {
	_, isAsset := v.build.preview.asset(name)
	return isAsset || v.sound && v.build.files[name]
}

// IsFolder reports whether the output of a loaded view has files within a name.
func (v *View) IsFolder(name string) bool { return v.build.preview.folders[name] }

// File makes a file that the view has. Its only error is ErrStale. The file may be
// shared with other callers.
func (v *View) File(name string) (*File, error) {
	file, err, _ := v.making.Do(name, func() (any, error) {
		v.inUse.RLock()
		defer v.inUse.RUnlock()
		if v.ctx.Err() != nil {
			return (*File)(nil), ErrStale
		}
		if entry, ok := v.build.preview.failing[name]; ok {
			return &File{Diagnostics: v.build.preview.faulty[entry], Failed: true}, nil
		}
		var log diag.Log
		file := v.build.previewFile(v.ctx, name, &log)
		if v.noteInterruption(); v.ctx.Err() != nil {
			return (*File)(nil), ErrStale
		}
		file.Diagnostics, file.Failed = v.build.diagnostics(&log), log.Failed()
		return file, nil
	})
	return file.(*File), err
}

func (b *build) previewFile(ctx context.Context, name string, log *diag.Log) *File {
	file := &File{}
	var err error
	public := b.preview.public[name]
	if data, ok := b.preview.asset(name); ok {
		file.Data = data
	} else if planned := b.preview.jobs[name]; planned != nil {
		j := planned.fresh()
		file.Data, err = b.previewPage(ctx, j)
		file.Missing = j.answer.Empty
		log.Add(errors.Join(err, b.warningsOf(j)), j.URL)
		for _, sheet := range j.Styles {
			file.Styles = append(file.Styles, route.FileURL(b.config, sheet.File))
		}
	} else if slices.Contains(b.siteFiles, name) {
		file.Data = b.siteFile(name)[name]
	} else if b.tree.InTheme(public) {
		file.Data, err = b.tree.Read(public)
		log.Add(err)
	} else {
		file.Path = b.tree.Abs(public)
	}
	return file
}

// fresh returns a copy of a planned job, so that the plan stays as it is.
func (j *job) fresh() *job {
	c := *j
	c.Page = new(*j.Page)
	return &c
}

func (b *build) previewPage(ctx context.Context, j *job) ([]byte, error) {
	if err := b.draftPage(ctx, j); err != nil {
		return nil, err
	}
	if j.draft.Program != nil {
		if err := b.bundleScript([]*job{j}); err != nil {
			return nil, err
		}
	}
	head, err := b.head(ctx, j, b.previewSheets(ctx, j))
	if err != nil {
		return nil, err
	}
	return b.assemble(ctx, j, head)
}

// warningsOf returns what the stages logged about a page, and its links to missing
// files. Those to missing anchors could be told only by making other pages.
func (b *build) warningsOf(j *job) error {
	var errs []error
	for _, d := range b.log.All() {
		if slices.Contains(d.Pages, j.URL) {
			d.Pages = nil
			errs = append(errs, &d)
		}
	}
	if j.links != nil {
		for _, link := range j.links.Open {
			if _, isAsset := b.preview.asset(link.File); !isAsset && !b.files[link.File] {
				errs = append(errs, b.brokenLink(j, links.Fault{Link: link}))
			}
		}
	}
	return errors.Join(errs...)
}

// sharers sorts pages by which modules they have that may mark a sheet as shared.
type sharers struct {
	kinds map[*graph.Module]string // "" for none
	first []*job                   // of each kind
}

func (b *build) findSharers() sharers {
	s := sharers{kinds: map[*graph.Module]string{}}
	seen := map[string]bool{"": true}
	for _, j := range b.jobs {
		if _, known := s.kinds[j.Module]; known || j.isEndpoint() {
			continue
		}
		var kind string
		for _, file := range b.graph.Files(j.Module) {
			if m := b.graph.Entry(file); m != nil && m.Code != nil && m.Code.Shares {
				kind += fmt.Sprint(m.ID, " ")
			}
		}
		if s.kinds[j.Module] = kind; !seen[kind] {
			seen[kind], s.first = true, append(s.first, j)
		}
	}
	return s
}

// previewSheets returns the site-wide sheets. A build learns them from all pages; here
// one page speaks for each kind, and j for its own. Most sites have just one kind.
func (b *build) previewSheets(ctx context.Context, j *job) *siteSheets {
	if len(j.draft.Sheets) == 0 || !b.graph.Shares() {
		return nil
	}
	sharers := b.preview.sharers()
	var drafted []*job
	for _, first := range sharers.first {
		if sharers.kinds[first.Module] == sharers.kinds[j.Module] {
			drafted = append(drafted, j)
		} else if other := first.fresh(); b.draftPage(ctx, other) == nil { // its faults are for its own page to show
			drafted = append(drafted, other)
		}
	}
	return sharedSheets(append(drafted, j))
}
