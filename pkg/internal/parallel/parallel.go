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
	return EachWaiting(ctx, jobs, items, func(item T, _ func()) { work(item) })
}

// EachWaiting is Each for work that may have to wait for something else. It calls stepAside before
// that, and another goroutine then goes on with the next items. Up to 16 for each job wait so.
func EachWaiting[T any](ctx context.Context, jobs int, items []T, work func(item T, stepAside func())) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	waiting := make(chan struct{}, 16*jobs)
	var worker func()
	worker = func() {
		replaced := false
		stepAside := func() {
			if replaced {
				return
			}
			select {
			case waiting <- struct{}{}:
				replaced = true
				workers.Go(worker)
			default:
			}
		}
		for i := next.Add(1) - 1; i < int64(len(items)) && ctx.Err() == nil; i = next.Add(1) - 1 {
			if work(items[i], stepAside); replaced {
				<-waiting
				return
			}
		}
	}
	for range min(jobs, len(items)) {
		workers.Go(worker)
	}
	workers.Wait()
	return ctx.Err()
}
