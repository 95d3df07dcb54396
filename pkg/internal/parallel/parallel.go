// Package parallel spreads work over the cores.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each does some work for each item, on so many goroutines. The work logs its own faults,
// so that one run finds them all.
func Each[T any](ctx context.Context, jobs int, items []T, work func(T)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(jobs, len(items)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(items)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				work(items[i])
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}
