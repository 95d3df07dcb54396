package collection

import (
	"context"
	"encoding/json"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// A Processor takes documents through the site's own code, such as remark's plugins. It is
// safe for concurrent use, and does the work for each text once.
type Processor interface {
	Takes(Format) bool
	Process(d *content.Document, isMDX bool) (Processed, error)
}

// Processed is what has come of a document.
type Processed struct {
	content.Outcome
	Fields json.RawMessage // those of the front matter that the code has set
	Sum    cache.Key
}

// IsProcessed reports whether the documents of a format go through the Processor.
func (l *Library) IsProcessed(format Format) bool {
	return l.Processor != nil && l.Processor.Takes(format)
}

// Process takes an entry through the Processor, which must be for its format.
func (l *Library) Process(e *Entry) (Processed, error) {
	d, err := l.Document(e)
	if err != nil {
		return Processed{}, err
	}
	return l.Processor.Process(d, e.Format == MDX)
}

func (l *Library) finish(d *content.Document, isMDX bool) (*content.Processed, error) {
	processed, err := l.Processor.Process(d, isMDX)
	if err != nil {
		return nil, err
	}
	return l.Markdown.Finish(d, processed.Outcome)
}

// BodySum returns a text that changes whenever an entry's body would be rendered another way.
func (l *Library) BodySum(e *Entry) string {
	if !l.IsProcessed(e.Format) {
		return string(e.Sum[:])
	}
	sum, ok := l.processedSums.Load(processedKey{e.File, e.Sum})
	if !ok {
		processed, err := l.Process(e)
		sum, _ = l.processedSums.LoadOrStore(processedKey{e.File, e.Sum}, fmt.Sprint(e.Sum, processed.Sum, err))
	}
	return sum.(string)
}

type processedKey struct {
	file string
	sum  cache.Key
}

// ProcessAll takes the Markdown entries through the Processor on all cores. Otherwise a page
// that lists them would do that on one, within its own limit of time. What is wrong with
// an entry is reported where it is used.
func (l *Library) ProcessAll(ctx context.Context) {
	if !l.IsProcessed(Markdown) {
		return
	}
	entries := l.Documents(Markdown)
	var next atomic.Int64
	var group errgroup.Group
	for range l.Jobs {
		group.Go(func() error {
			for i := next.Add(1); i <= int64(len(entries)) && ctx.Err() == nil; i = next.Add(1) {
				l.BodySum(entries[i-1])
			}
			return nil
		})
	}
	_ = group.Wait() // none returns an error
}
