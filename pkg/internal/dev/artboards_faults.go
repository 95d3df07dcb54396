package dev

import (
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
)

// A plan stops at any fault in its modules. So that one preview does not take all artboards
// with it, the site is planned again without the previews that a fault can be put down to.

// faultyPreviews maps an entry that has previews to the errors that its artboards show.
type faultyPreviews map[string][]diag.Diagnostic

// blamePreviews adds to faulty the previews that the errors of a failed plan may be due to, and
// reports whether there are any more. An error in a file that none of them is known to read is
// put down to those that lead to an unreadable module, or failing that to all.
func (r *reading) blamePreviews(faulty faultyPreviews) bool {
	entries := slices.DeleteFunc(slices.Clone(r.previewFiles), func(entry string) bool { return faulty[entry] != nil })
	if r.project == nil || r.project.Graph == nil || len(entries) == 0 {
		return false
	}
	g := r.project.Graph
	files := map[string][]string{}
	for _, entry := range entries {
		for _, file := range g.Files(g.Entry(entry)) {
			files[file] = append(files[file], entry)
		}
	}
	broken := slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return !g.IsBroken(g.Entry(entry)) })
	if len(broken) == 0 {
		broken = entries
	}
	errs := slices.DeleteFunc(r.log.All(), func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
	for _, d := range errs {
		blamed := files[d.File]
		if blamed == nil {
			blamed = broken
		}
		d.File = r.source.Tree.Label(d.File)
		for _, entry := range blamed {
			faulty[entry] = append(faulty[entry], d)
		}
	}
	return len(errs) > 0
}

// planFaulty keeps the artboards that a faulty entry last had, or gives it one, to show its errors.
func (r *reading) planFaulty(entry string) (outputs []*plan.Output) {
	file := strings.TrimSuffix(entry, "?"+format.Previews)
	last, _ := r.lastFrames.Load(entry)
	previews, _ := last.([]framed)
	if len(previews) == 0 {
		previews = []framed{{Frame: Frame{Title: path.Base(file)}, which: "default"}}
	}
	for _, preview := range previews {
		outputs = append(outputs, r.planPreview(file, nil, preview)...)
	}
	for _, o := range outputs {
		r.failing[o.File], r.failing[o.URL] = entry, entry
	}
	return outputs
}

// all returns each error once.
func (faulty faultyPreviews) all() []diag.Diagnostic {
	var log diag.Log
	for _, errs := range faulty {
		for _, d := range errs {
			log.Add(&d)
		}
	}
	return log.All()
}
