package dev

import (
	"context"
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
)

// maxCompared bounds the pages that are rendered to learn which share a page's script.
const maxCompared = 100

// Cost is what a page's script weighs in a build, in bytes.
type Cost struct {
	Script, Brotli int // of the files that load with the page
	Data           int // the JSON in the page
	Components     []pipeline.LiveComponent
	// Estimate says that some pages were not looked at. If they share the script, a build
	// may move values from it to the data.
	Estimate bool
}

// Cost renders a subject as a build would, in memory, and weighs its script. The error
// is ErrStale, or what would stop the build.
func (v *View) Cost(url string, isPreview bool) (Cost, error) {
	built, err := v.as(variant{production: true, previews: isPreview})
	if err != nil {
		return Cost{}, err
	}
	built.inUse.Lock() // one at a time, since each may render many pages that the next can reuse
	defer built.inUse.Unlock()
	if built.ctx.Err() != nil {
		return Cost{}, ErrStale
	}
	if i := slices.IndexFunc(built.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }); i >= 0 && built.Failed {
		return Cost{}, &built.Diagnostics[i]
	}
	cost, err := built.reading.weigh(built.ctx, url)
	built.noteInterruption()
	if built.ctx.Err() != nil {
		return Cost{}, ErrStale
	}
	return cost, err
}

func (r *reading) weigh(ctx context.Context, url string) (cost Cost, err error) {
	if entry, ok := r.failing[url]; ok {
		return cost, &r.faulty[entry][0]
	}
	p := r.pipeline
	i := slices.IndexFunc(p.Outputs, func(o *plan.Output) bool { return o.URL == url })
	if i < 0 {
		return cost, errors.New("a build leaves this page out")
	}
	pg := &pipeline.Page{Output: p.Outputs[i], Explanation: &pipeline.Explanation{}}
	if err := p.Draft(ctx, pg); err != nil {
		return cost, err
	}
	if pg.Program() != nil {
		cost.Components = pg.Explanation.Components
		group := []*pipeline.Page{pg}
		if pg.Preview == nil {
			group, cost.Estimate = sharingScript(ctx, p, pg)
		}
		if err := p.BundleAlone(group); err != nil {
			return cost, err
		}
	}
	compressor := asset.NewCompressor("fast")
	_, scripts := pg.Loads()
	for _, script := range scripts {
		data, _ := r.asset(script.File)
		br, _ := compressor.Compress(script.File, data)
		if br == nil {
			br = data
		}
		cost.Script += len(data)
		cost.Brotli += len(br)
	}
	cost.Data = len(pg.Data)
	return cost, nil
}

// sharingScript returns the pages that have one script with a live page, in the order of
// a build. In a large site it looks at some only, and first at those of the same route.
func sharingScript(ctx context.Context, p *pipeline.Pipeline, pg *pipeline.Page) (group []*pipeline.Page, partial bool) {
	var near, far []*plan.Output
	for _, other := range p.Outputs {
		switch {
		case other.Lang != pg.Lang || other.Module == nil || other.IsEndpoint() || other.URL == pg.URL:
		case other.Module == pg.Module:
			near = append(near, other)
		default:
			far = append(far, other)
		}
	}
	others := append(near, far...)
	compared, shape := others[:min(len(others), maxCompared-1)], pg.Program().Shape()
	for _, planned := range p.Outputs {
		if planned.URL == pg.URL {
			group = append(group, pg)
		} else if slices.Contains(compared, planned) && ctx.Err() == nil {
			// Its faults are for its own page to show.
			if other := (&pipeline.Page{Output: planned}); p.Draft(ctx, other) == nil && other.Program() != nil && other.Program().Shape() == shape {
				group = append(group, other)
			}
		}
	}
	return group, len(compared) < len(others)
}
