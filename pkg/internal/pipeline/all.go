package pipeline

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// Progress is told of each page that a step is done with, from any goroutine.
type Progress func(done, total int)

// DraftAll drafts every page, and finishes each at once if it can. It returns the rest. A
// page must wait for the others if it is live, since its script is shared with those like
// it, or if the site has a site-wide stylesheet, which any page can add to.
func (p *Pipeline) DraftAll(ctx context.Context, pages []*Page, sink Sink, progress Progress) (waiting []*Page, err error) {
	shares := p.Graph.Shares()
	err = p.inBatches(ctx, listsFirst(pages), progress, func(batch []*Page, done func()) {
		var ready []*Page
		for _, pg := range p.draftBatch(ctx, batch, done) {
			if pg.Program() == nil && (!shares || pg.IsEndpoint()) {
				ready = append(ready, pg)
			} else if pg.stored {
				pg.draft.markup = nil // so that a large site need not fit in memory
			}
		}
		p.finishBatch(ctx, ready, nil, sink)
	})
	return slices.DeleteFunc(slices.Clone(pages), func(pg *Page) bool { return pg.draft == nil }), err
}

// draftBatch is Draft for several pages. It logs their faults, and returns those that have none.
func (p *Pipeline) draftBatch(ctx context.Context, batch []*Page, done func()) (drafted []*Page) {
	for _, pg := range batch {
		if p.Cold && pg.Entry != nil {
			defer p.Library.ParseAhead(pg.Entry)()
		}
	}
	ran, errs := make([]*rendering, len(batch)), make([]error, len(batch))
	for i, pg := range batch {
		if ctx.Err() != nil {
			return nil
		}
		ran[i], errs[i] = p.startDraft(ctx, pg)
	}
	for i, pg := range batch {
		if errs[i] == nil {
			errs[i] = p.endDraft(ctx, pg, ran[i])
		}
		if errs[i] == nil {
			drafted = append(drafted, pg)
		}
		p.Log.Add(errs[i], pg.URL)
		done()
	}
	return drafted
}

// FinishAll finishes the pages that have waited, once they are bundled.
func (p *Pipeline) FinishAll(ctx context.Context, waiting []*Page, sink Sink, progress Progress) error {
	shared := SharedSheets(waiting)
	return p.inBatches(ctx, waiting, progress, func(batch []*Page, done func()) {
		p.finishBatch(ctx, batch, shared, sink)
		for range batch {
			done()
		}
	})
}

// finishBatch is Finish for several pages, and logs their faults.
func (p *Pipeline) finishBatch(ctx context.Context, batch []*Page, shared *SiteSheets, sink Sink) {
	var files []*File
	for _, pg := range batch {
		file, err := p.fileOf(ctx, pg, shared, sink)
		p.Log.Add(err, pg.URL)
		if file != nil {
			files = append(files, file)
		}
	}
	if len(files) == 0 || ctx.Err() != nil {
		return
	}
	sink.Write(files)
	for _, file := range files {
		p.Log.Add(file.Err, file.Page.URL)
	}
}

// listsFirst orders pages by how many their route has. One that stands alone may list all
// the others, and if it came last, the other cores would wait for it.
func listsFirst(pages []*Page) []*Page {
	count := map[*route.Route]int{}
	for _, pg := range pages {
		count[pg.Route]++
	}
	return slices.SortedStableFunc(slices.Values(pages), func(a, b *Page) int { return count[a.Route] - count[b.Route] })
}

// maxBatch is how many pages take one step together before any takes the next. The
// interpreter, the encoders and the kernel each fill the processor's caches, so a page that
// went through them alone would find each of them cold.
const maxBatch = 32

// inBatches spreads some work over the cores. The work calls done for each page.
func (p *Pipeline) inBatches(ctx context.Context, pages []*Page, progress Progress, work func(batch []*Page, done func())) error {
	var count atomic.Int64
	done := func() { progress(int(count.Add(1)), len(pages)) }
	return parallel.EachWaiting(ctx, p.Jobs, batches(pages, p.Jobs), func(batch []*Page, stepAside func()) {
		for _, pg := range batch {
			pg.stepAside = stepAside
		}
		work(batch, done)
	})
}

// batches cuts pages into runs of one route. They get shorter towards the end, so that
// all cores finish together.
func batches(pages []*Page, jobs int) (all [][]*Page) {
	for len(pages) > 0 {
		size, limit := 1, min(maxBatch, len(pages)/(4*jobs))
		for size < limit && pages[size].Route == pages[0].Route {
			size++
		}
		all, pages = append(all, pages[:size]), pages[size:]
	}
	return all
}
