package deploy

import (
	"context"
	"fmt"
	"time"
)

const (
	lockPatience = 10 * time.Minute
	// lockTerm is how long a lock that must be renewed outlives a deploy that was killed.
	lockTerm = time.Minute
)

// A lease is a store's lock, while it is held.
type lease struct {
	renew   func(context.Context) error // nil if it ends with the process
	every   time.Duration
	release func()
}

// lock waits until no other deploy is writing to the target. The context that it returns
// ends, with a cause, if the lock is lost.
func (t *Target) lock(ctx context.Context) (_ context.Context, release func(), err error) {
	held, err := t.awaitLease(ctx)
	if err != nil {
		return nil, nil, err
	}
	if held.renew == nil {
		return ctx, held.release, nil
	}
	ctx, cancel := context.WithCancelCause(ctx)
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		for sleep(ctx, held.every) == nil {
			if err := held.renew(ctx); err != nil {
				cancel(err)
			}
		}
	}()
	return ctx, func() {
		cancel(nil)
		<-ended
		held.release()
	}, nil
}

func (t *Target) awaitLease(ctx context.Context) (*lease, error) {
	const firstWait = 20 * time.Millisecond
	deadline := time.Now().Add(t.patience)
	for wait := firstWait; ; wait = min(2*wait, 2*time.Second) {
		if held, err := t.store.tryLock(ctx); held != nil || err != nil {
			return held, err
		}
		if time.Now().After(deadline) {
			return nil, fault("another deploy is still writing to the target").WithHint("Wait for it, or stop it. The lock of one that was killed ends within a minute.")
		}
		if wait == firstWait && t.Console != nil {
			_, _ = fmt.Fprintln(t.Console, "Waiting for another deploy to this target to end")
		}
		if err := sleep(ctx, wait); err != nil {
			return nil, err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
