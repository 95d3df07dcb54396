package asset

import (
	"bytes"
	"io"
	"math/bits"
	"strings"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
)

// Brotli's window is 2^bits bytes, less 16. A small one is much cheaper to set
// up; below 16 bits the encoder changes to other, slower hash tables.
const (
	minWindowBits = 17
	maxWindowBits = 22
	// A writer keeps the hash table that it chose for its first file, and chooses
	// another for 1 MiB or more. Reusing one there would make the bytes depend on
	// what came before.
	maxPooledBits = 20
)

// effort is how hard a file is compressed.
type effort int

const (
	none effort = iota
	quick
	best
)

var levels = [...]struct{ brotli, gzip int }{
	quick: {5, 5},
	best:  {brotli.BestCompression, gzip.BestCompression},
}

// Compressor makes the Brotli and gzip forms of files. It is safe for concurrent
// use, and a result depends on nothing but the mode and the file.
type Compressor struct {
	hashed, other effort
	brotli        [best + 1][maxPooledBits + 1]sync.Pool
	gzip          [best + 1]sync.Pool
}

// NewCompressor returns a compressor for a mode. "off" compresses nothing, "max"
// gives every file the best level, and "fast" only hashed files, which are few
// and shared by many pages.
func NewCompressor(mode string) *Compressor {
	switch mode {
	case "off":
		return &Compressor{}
	case "max":
		return &Compressor{hashed: best, other: best}
	}
	return &Compressor{hashed: best, other: quick}
}

// Recipe names how a path is compressed, or is "" if it is not. Compressed files
// from an earlier build can be kept if their source and recipe are the same.
func (c *Compressor) Recipe(path string) string {
	// Raise the number when a change of settings or library changes the bytes.
	return [...]string{quick: "quick2", best: "best1"}[c.effort(path)]
}

func (c *Compressor) effort(path string) effort {
	switch {
	case !Compressible(path):
		return none
	case strings.HasPrefix(path, Dir):
		return c.hashed
	}
	return c.other
}

// Compress returns the compressed forms of the file at a path of the output.
// Each is nil unless it is smaller than data.
func (c *Compressor) Compress(path string, data []byte) (br, gz []byte) {
	return c.Brotli(path, data), c.Gzip(path, data)
}

// Brotli returns the first of those forms.
func (c *Compressor) Brotli(path string, data []byte) []byte {
	e := c.effort(path)
	if e == none || len(data) == 0 {
		return nil
	}
	window := min(max(bits.Len(uint(len(data)+15)), minWindowBits), maxWindowBits)
	var pool *sync.Pool
	if window <= maxPooledBits {
		pool = &c.brotli[e][window]
	} else {
		pool = new(sync.Pool)
	}
	return squeeze(data, pool, func() encoder {
		return brotli.NewWriterOptions(nil, brotli.WriterOptions{Quality: levels[e].brotli, LGWin: window})
	})
}

// Gzip returns the second.
func (c *Compressor) Gzip(path string, data []byte) []byte {
	e := c.effort(path)
	if e == none || len(data) == 0 {
		return nil
	}
	return squeeze(data, &c.gzip[e], func() encoder {
		w, _ := gzip.NewWriterLevel(nil, levels[e].gzip) // fails only for an unknown level
		return w
	})
}

type encoder interface {
	io.WriteCloser
	Reset(io.Writer)
}

func squeeze(data []byte, pool *sync.Pool, create func() encoder) []byte {
	w, ok := pool.Get().(encoder)
	if !ok {
		w = create()
	}
	out := bytes.NewBuffer(make([]byte, 0, len(data)/2))
	w.Reset(out)
	// A buffer takes every write. Should an encoder fail even so, the site is
	// whole without this form.
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		return nil
	}
	pool.Put(w)
	if out.Len() >= len(data) {
		return nil
	}
	return out.Bytes()
}
