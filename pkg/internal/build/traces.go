package build

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// traceSheets gives each run of declarations an id, which a change of a value keeps.
func (b *build) traceSheets(context.Context) error {
	if !b.preview.traced {
		return nil
	}
	b.preview.runs = map[string]func() style.Run{}
	for _, sheet := range b.graph.Sheets {
		key := cache.KeyOf(sheet.Name)
		maps.Copy(b.preview.runs, sheet.Trace(fmt.Sprintf("r%x", key[:6])))
	}
	return nil
}

// Run returns the declarations that an id in a traced view's CSS stands for.
func (v *View) Run(id string) (style.Run, bool) {
	if describe := v.build.preview.runs[id]; describe != nil {
		return describe(), true
	}
	return style.Run{}, false
}

// Runs yields all the runs of a traced view, with their ids.
func (v *View) Runs(yield func(id string, run style.Run) bool) {
	for id, describe := range v.build.preview.runs {
		if !yield(id, describe()) {
			return
		}
	}
}

// HasCode reports whether a file is among the code of a loaded view.
func (v *View) HasCode(file string) bool {
	return v.sound && slices.ContainsFunc(v.build.graph.Modules, func(m *graph.Module) bool { return m.File == file && m.Kind == graph.Code })
}

// Tree returns the files of a loaded view. It may be nil if the view has failed.
func (v *View) Tree() *site.Tree { return v.build.tree }
