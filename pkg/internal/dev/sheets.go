package dev

import (
	"context"
	"fmt"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
)

// sharers sorts pages by which modules they have that may mark a sheet as shared.
type sharers struct {
	kinds map[*graph.Module]string // "" for none
	first []*plan.Output           // of each kind
}

func findSharers(p *plan.Plan) sharers {
	s := sharers{kinds: map[*graph.Module]string{}}
	seen := map[string]bool{"": true}
	for _, o := range p.Outputs {
		if _, known := s.kinds[o.Module]; known || o.IsEndpoint() {
			continue
		}
		var kind string
		for _, file := range p.Graph.Files(o.Module) {
			if m := p.Graph.Entry(file); m != nil && m.Code != nil && m.Code.Shares {
				kind += fmt.Sprint(m.ID, " ")
			}
		}
		s.kinds[o.Module] = kind
		if !seen[kind] {
			seen[kind] = true
			s.first = append(s.first, o)
		}
	}
	return s
}

// sharedSheets returns the site-wide sheets. A build learns them from all pages; here one
// page speaks for each kind, and pg for its own. Most sites have just one kind.
func (r *reading) sharedSheets(ctx context.Context, pg *pipeline.Page) *pipeline.SiteSheets {
	if !pg.HasSheets() || !r.project.Graph.Shares() {
		return nil
	}
	sharers := r.sharers()
	var drafted []*pipeline.Page
	for _, first := range sharers.first {
		if sharers.kinds[first.Module] == sharers.kinds[pg.Module] {
			drafted = append(drafted, pg)
		} else if other := (&pipeline.Page{Output: first}); r.pipeline.Draft(ctx, other) == nil { // its faults are for its own page to show
			drafted = append(drafted, other)
		}
	}
	return pipeline.SharedSheets(append(drafted, pg))
}
