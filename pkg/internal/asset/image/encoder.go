package image

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Output is an encoded variant. Its Data may be shared, and must not be changed.
type Output struct {
	Data []byte
	// Format is the one asked for, unless the source was smaller, is animated,
	// or has transparency or a size that the format cannot hold.
	Format string
}

// Encoder makes variants. It is safe for concurrent use, and a codec starts
// only when a variant first needs it.
type Encoder struct {
	cache cache
	// Work takes a share of maxPixels: its source's, or one job's if that is
	// more. That bounds both the number of jobs and their memory.
	pixels   *semaphore.Weighted
	jobShare int
	entries  sync.Map // of *entry, by key
	encoded  atomic.Int64
}

// entry belongs to one variant of one content.
type entry struct {
	lock   *semaphore.Weighted
	output Output // only if the cache could not take it
}

// NewEncoder returns an encoder that works on up to jobs variants at a time,
// and keeps them in cacheDir, or in memory if that is "" or cannot be written.
func NewEncoder(cacheDir string, jobs int) *Encoder {
	jobs = max(jobs, 1)
	share := (maxPixels + jobs - 1) / jobs
	return &Encoder{cache: cache(cacheDir), pixels: semaphore.NewWeighted(int64(share * jobs)), jobShare: share}
}

// Encoded returns how many variants were made, and not found in the cache.
func (e *Encoder) Encoded() int { return int(e.encoded.Load()) }

// Encode returns a variant of a file's data, of the size that Info.Size gives.
// An animation passes through, less its metadata.
func (e *Encoder) Encode(ctx context.Context, file string, data []byte, v Variant) (Output, error) {
	s, err := parse(file, data)
	if err != nil {
		return Output{}, err
	}
	if v, err = s.settle(file, v); err != nil {
		return Output{}, err
	}
	// Go's version stands for the PNG and JPEG codecs.
	key := fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, codecVersion, runtime.Version(), v, sha256.Sum256(data))))
	found, _ := e.entries.LoadOrStore(key, &entry{lock: semaphore.NewWeighted(1)})
	entry := found.(*entry)
	if err := entry.lock.Acquire(ctx, 1); err != nil {
		return Output{}, err
	}
	defer entry.lock.Release(1)
	if entry.output.Data != nil {
		return entry.output, nil
	}
	if out, ok := e.cache.load(key); ok {
		return out, nil
	}

	share := int64(max(s.pixels, e.jobShare))
	if err := e.pixels.Acquire(ctx, share); err != nil {
		return Output{}, err
	}
	defer e.pixels.Release(share)
	out, err := s.convert(ctx, file, v)
	if err != nil {
		return Output{}, err
	}
	e.encoded.Add(1)
	if !e.cache.store(key, out) {
		entry.output = out
	}
	return out, nil
}

// settle checks a variant and fills it in, so that requests that must give the
// same bytes are equal.
func (s *source) settle(file string, v Variant) (Variant, error) {
	at := diag.Position{File: file}
	formats := []string{"webp", "avif", "png", "jpeg"}
	if v.Format = cmp.Or(v.Format, "webp"); v.Format == "jpg" {
		v.Format = "jpeg"
	}
	switch {
	case v.Width < 0 || v.Height < 0:
		return v, diag.Errorf(at, "an image cannot be %d by %d pixels", v.Width, v.Height).
			WithHint("Give a positive width or height, or leave them out.")
	case v.Quality < 0 || v.Quality > 100:
		return v, diag.Errorf(at, "an image cannot have the quality %d", v.Quality).
			WithHint("Give a number from 1 to 100, or leave it out.")
	case s.Animated && (v.Format == s.Format || slices.Contains(formats, v.Format)):
		v = Variant{Format: s.Format}
	case !slices.Contains(formats, v.Format):
		return v, diag.Errorf(at, "images cannot be written as %q", v.Format).
			WithHint("The formats are %s.", strings.Join(formats, ", "))
	}
	v.Width, v.Height = s.Size(v)
	return v, nil
}
