package build

import (
	"context"
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// maxCompared bounds the pages that are rendered to learn which share a page's script.
const maxCompared = 100

// Cost is what a page's script weighs in a build, in bytes.
type Cost struct {
	Script, Brotli int // of the files that load with the page
	Data           int // the JSON in the page
	Components     []LiveComponent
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
	built.inUse.Lock() // a build explains one page at a time
	defer built.inUse.Unlock()
	if built.ctx.Err() != nil {
		return Cost{}, ErrStale
	}
	if i := slices.IndexFunc(built.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }); i >= 0 && built.Failed {
		return Cost{}, &built.Diagnostics[i]
	}
	cost, err := built.build.weigh(built.ctx, url)
	if built.noteInterruption(); built.ctx.Err() != nil {
		return Cost{}, ErrStale
	}
	return cost, err
}

func (b *build) weigh(ctx context.Context, url string) (cost Cost, err error) {
	i := slices.IndexFunc(b.jobs, func(j *job) bool { return j.URL == url })
	if entry, ok := b.preview.failing[url]; ok {
		return cost, &b.preview.faulty[entry][0]
	} else if i < 0 {
		return cost, errors.New("a build leaves this page out")
	}
	j := b.jobs[i].fresh()
	b.report.Explanation = &Explanation{Page: j.Page}
	if err := b.draftPage(ctx, j); err != nil {
		return cost, err
	}
	if group := []*job{j}; j.draft.Program != nil {
		if cost.Components = b.report.Explanation.Components; j.shows == nil {
			group, cost.Estimate = b.sharingScript(ctx, j)
		}
		if err := b.bundleScript(group); err != nil {
			return cost, err
		}
	}
	b.weighInlines(j)
	compressor := asset.NewCompressor("fast")
	for _, script := range j.Scripts {
		data, _ := b.preview.asset(script.File)
		br, _ := compressor.Compress(script.File, data)
		if br == nil {
			br = data
		}
		cost.Script, cost.Brotli = cost.Script+len(data), cost.Brotli+len(br)
	}
	cost.Data = len(j.data)
	return cost, nil
}

// sharingScript returns the pages that have one script with a live page, in the order of
// a build. In a large site it looks at some only, and first at those of the same route.
func (b *build) sharingScript(ctx context.Context, j *job) (group []*job, partial bool) {
	var near, far []*job
	for _, other := range b.jobs {
		switch {
		case other.Lang != j.Lang || other.Module == nil || other.isEndpoint() || other.URL == j.URL:
		case other.Module == j.Module:
			near = append(near, other)
		default:
			far = append(far, other)
		}
	}
	others := append(near, far...)
	compared, shape := others[:min(len(others), maxCompared-1)], j.draft.Program.Shape()
	for _, planned := range b.jobs {
		if planned.URL == j.URL {
			group = append(group, j)
		} else if slices.Contains(compared, planned) && ctx.Err() == nil {
			// Its faults are for its own page to show.
			if other := planned.fresh(); b.draftPage(ctx, other) == nil && other.draft.Program != nil && other.draft.Program.Shape() == shape {
				group = append(group, other)
			}
		}
	}
	return group, len(compared) < len(others)
}
