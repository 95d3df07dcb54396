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
	err = p.each(ctx, listsFirst(pages), progress, func(pg *Page) error {
		if err := p.Draft(ctx, pg); err != nil {
			return err
		}
		if pg.Program() == nil && (!shares || pg.IsEndpoint()) {
			return p.Finish(ctx, pg, nil, sink)
		}
		if pg.stored {
			pg.draft.markup = nil // so that a large site need not fit in memory
		}
		return nil
	})
	return slices.DeleteFunc(slices.Clone(pages), func(pg *Page) bool { return pg.draft == nil }), err
}

// FinishAll finishes the pages that have waited, once they are bundled.
func (p *Pipeline) FinishAll(ctx context.Context, waiting []*Page, sink Sink, progress Progress) error {
	shared := SharedSheets(waiting)
	return p.each(ctx, waiting, progress, func(pg *Page) error { return p.Finish(ctx, pg, shared, sink) })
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

// each does some work for each page, and logs its faults.
func (p *Pipeline) each(ctx context.Context, pages []*Page, progress Progress, work func(*Page) error) error {
	var done atomic.Int64
	return parallel.Each(ctx, p.Jobs, pages, func(pg *Page) {
		p.Log.Add(work(pg), pg.URL)
		progress(int(done.Add(1)), len(pages))
	})
}
