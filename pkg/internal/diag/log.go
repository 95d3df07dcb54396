package diag

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// Log collects the diagnostics of one run. The zero value is ready, and safe for
// concurrent use.
type Log struct {
	mu     sync.Mutex
	faults map[fault]*Diagnostic
	failed bool
}

type fault struct {
	at      Position
	message string
}

// Add records the diagnostics in err, if any, as found while building pages. A
// fault in a layout is met once per page, and is kept once with all its pages.
func (l *Log) Add(err error, pages ...string) {
	if err == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.faults == nil {
		l.faults = map[fault]*Diagnostic{}
	}
	for _, d := range From(err) {
		if d == ErrFailed {
			continue
		}
		key := fault{d.Position, d.Message}
		kept := l.faults[key]
		if kept == nil {
			kept = new(*d)
			kept.Pages = slices.Clone(d.Pages)
			l.faults[key] = kept
		}
		kept.Pages = append(kept.Pages, pages...)
		l.failed = l.failed || d.Severity == Error
	}
}

// ErrFailed says that a stage has stopped at errors which are in the log. Adding it adds nothing.
var ErrFailed = Errorf(Position{}, "the site has errors")

// Check ends a step whose faults leave nothing for the next to work on. It adds err, and
// returns the context's error, or ErrFailed if the log has any error, or else nil.
func (l *Log) Check(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	l.Add(err)
	if l.Failed() {
		return ErrFailed
	}
	return nil
}

// Failed reports whether an error was added.
func (l *Log) Failed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.failed
}

// All returns the diagnostics in source order, whatever order they came in.
func (l *Log) All() []Diagnostic {
	l.mu.Lock()
	defer l.mu.Unlock()
	all := make([]Diagnostic, 0, len(l.faults))
	for _, d := range l.faults {
		c := *d
		c.Pages = slices.Compact(slices.Sorted(slices.Values(d.Pages)))
		all = append(all, c)
	}
	slices.SortFunc(all, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column, cmp.Compare(a.Message, b.Message))
	})
	return all
}
