package image

import (
	"context"
	"crypto/sha256"
	"runtime"
	"sync"
	"weak"

	"golang.org/x/sync/semaphore"
)

// decodes lets the variants of a file share its pixels, and bounds how many are in memory.
type decodes struct {
	// A file in use takes a share of MaxPixels: its own pixels, or leastShare if that is more.
	memory     *semaphore.Weighted
	leastShare int
	files      *sync.Map // of *shared, by decodeKey
}

type decodeKey struct {
	hash   [sha256.Size]byte
	shrink int
}

type shared struct {
	sync.Mutex
	users  int
	pixels weak.Pointer[decoded] // after the last user, until the collector runs
}

func newDecodes(jobs int) decodes {
	// With more files than cores, no core is idle while a variant waits for its pixels.
	return decodes{semaphore.NewWeighted(MaxPixels), MaxPixels / (jobs + 1), &sync.Map{}}
}

// get returns a file's pixels, which it decodes unless they are at hand. Call release even after an error.
func (all decodes) get(ctx context.Context, key decodeKey, pixels int, decode func() (*decoded, error)) (d *decoded, release func(), err error) {
	found, _ := all.files.LoadOrStore(key, &shared{})
	file, share := found.(*shared), int64(max(pixels, all.leastShare))
	file.Lock()
	defer file.Unlock()
	d = file.pixels.Value()
	if file.users == 0 {
		if err := all.memory.Acquire(ctx, share); err != nil {
			return nil, func() {}, err
		}
	}
	file.users++
	if d == nil {
		d, err = decode()
		file.pixels = weak.Make(d)
	}
	return d, func() {
		file.Lock()
		defer file.Unlock()
		if file.users--; file.users == 0 {
			all.memory.Release(share)
		}
		runtime.KeepAlive(d)
	}, err
}
