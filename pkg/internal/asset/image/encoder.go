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

// Encoder makes variants. It is safe for concurrent use.
type Encoder struct {
	cache   cache
	cores   *semaphore.Weighted
	decodes decodes
	entries sync.Map // of *entry, by key
	encoded atomic.Int64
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
	return &Encoder{cache: cache(cacheDir), cores: semaphore.NewWeighted(int64(jobs)), decodes: newDecodes(jobs)}
}

// Encoded returns how many variants were made, and not found in the cache.
func (e *Encoder) Encoded() int { return int(e.encoded.Load()) }

// A File is a picture of which variants are made.
type File struct {
	name   string
	source *source
	hash   [sha256.Size]byte
}

// Open reads a file's structure.
func Open(name string, data []byte) (*File, error) {
	s, err := parse(name, data)
	return &File{name, s, sha256.Sum256(data)}, err
}

// Encode returns a variant, of the size that Info.Size gives. Those of a file that are asked for
// at the same time share its decoding.
func (e *Encoder) Encode(ctx context.Context, f *File, v Variant) (Output, error) {
	v, err := f.source.settle(f.name, v)
	if err != nil {
		return Output{}, err
	}
	return e.Remember(ctx, fmt.Sprint(v, f.hash), func() (Output, error) { return e.make(ctx, f, v) })
}

// Remember does some work on pictures, unless it has been done for the same recipe. Its Format is not
// kept, but told from its Data.
func (e *Encoder) Remember(ctx context.Context, recipe string, work func() (Output, error)) (Output, error) {
	// Go's version stands for its PNG and JPEG codecs.
	key := fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, codecVersion, runtime.Version(), recipe)))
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

	out, err := work()
	if err != nil {
		return Output{}, err
	}
	e.encoded.Add(1)
	if !e.cache.store(key, out) {
		entry.output = out
	}
	return out, nil
}

func (e *Encoder) make(ctx context.Context, f *File, v Variant) (out Output, err error) {
	s, shrink := f.source, f.source.shrink(v)
	// Even a file that will pass through is decoded, to find damage.
	d, release, err := e.decodes.get(ctx, decodeKey{f.hash, shrink}, s.pixels/shrink/shrink, func() (d *decoded, err error) {
		if err := e.cores.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		defer e.cores.Release(1)
		if d, err = s.decode(shrink); err != nil {
			return nil, damaged(f.name, s.Format, err)
		}
		return d, nil
	})
	defer release()
	if err == nil {
		err = e.cores.Acquire(ctx, 1)
	}
	if err != nil {
		return Output{}, err
	}
	defer e.cores.Release(1)
	return s.convert(ctx, f.name, d, v)
}

// settle checks a variant and fills it in, so that requests that must give the
// same bytes are equal.
func (s *source) settle(file string, v Variant) (Variant, error) {
	at := diag.Position{File: file}
	formats := []string{"webp", "avif", "png", "jpeg"}
	passes := s.passesThrough(v)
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
	case passes && (v.Format == s.Format || slices.Contains(formats, v.Format)):
		v = Variant{Format: s.Format}
	case !slices.Contains(formats, v.Format):
		return v, diag.Errorf(at, "images cannot be written as %q", v.Format).
			WithHint("The formats are %s.", strings.Join(formats, ", "))
	}
	v.Width, v.Height = s.Size(v)
	return v, nil
}
