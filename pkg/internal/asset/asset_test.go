package asset

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/andybalholm/brotli"
)

func TestName(t *testing.T) {
	// The SHA-256 of "abc" starts with ba7816bf8f, which is xj4bnp4p in base 32.
	for base, want := range map[string]string{
		"app.js":                 "app.#.js",
		"src/My Logo (1).SVG":    "my-logo-1.#.svg",
		"café & thé.min.css":     "cafe-the-min.#.css",
		"cafe\u0301.css":         "cafe.#.css",
		"日本.png":                 "file.#.png",
		"app-1.2.tar.gz":         "app-1-2.#.tar.gz",
		"Rows.CSV.zst":           "rows.#.csv.zst",
		"app-1.2.gz":             "app-1-2.#.gz",
		"[slug]":                 "slug.#",
		"aux.css":                "aux_.#.css",
		strings.Repeat("a", 300): strings.Repeat("a", 64) + ".#",
	} {
		if got, want := Name(base, []byte("abc")), "_k/"+strings.Replace(want, "#", "xj4bnp4p", 1); got != want {
			t.Errorf("Name(%q) = %q, want %q", base, got, want)
		}
	}
}

func TestContentType(t *testing.T) {
	for file, want := range map[string]string{
		"a/B.HTML": "text/html; charset=utf-8", "a.wasm": "application/wasm", "a.js/b": "application/octet-stream", "a.types,": "application/octet-stream",
		"a.usdz": "model/vnd.usdz+zip", "a.XLSX": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "a.heic": "image/heic",
	} {
		if got := ContentType(file); got != want {
			t.Errorf("ContentType(%q) = %q", file, got)
		}
	}
}

// prose returns text of a size that compresses about as well as a page does.
func prose(seed uint64, size int) []byte {
	r := rand.New(rand.NewPCG(seed, 0))
	var b []byte
	for len(b) < size {
		b = fmt.Appendf(b, "%s%x ", []string{"<p>the ", "and ", "</a>, ", "with"}[r.IntN(4)], r.IntN(1+r.IntN(3000)))
	}
	return b[:size]
}

func decodesTo(t *testing.T, br, gz, want []byte) {
	unzip, err := gzip.NewReader(bytes.NewReader(gz))
	if err != nil {
		t.Errorf("%d bytes: %v", len(want), err)
		return
	}
	for _, r := range []io.Reader{brotli.NewReader(bytes.NewReader(br)), unzip} {
		if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%d bytes do not come back from %T: %v", len(want), r, err)
		}
	}
}

func TestCompressIgnoresWhatCameBefore(t *testing.T) {
	// The sizes lie around those at which the window or the hash table changes.
	inputs := map[string][]int{
		"a.html":  {1 << 20, 1<<20 - 8, 1<<20 - 16, 600_000, 131_056, 70_000, 65_536, 300, 5000, 20_000, 900, 5001},
		"_k/a.js": {20_000, 300, 5000, 900},
	}
	shared := NewCompressor("fast")
	var wg sync.WaitGroup
	for path, sizes := range inputs {
		wg.Go(func() {
			for i, size := range sizes {
				data := prose(uint64(i), size)
				br, gz := shared.Compress(path, data)
				freshBr, freshGz := NewCompressor("fast").Compress(path, data)
				if !bytes.Equal(br, freshBr) || !bytes.Equal(gz, freshGz) {
					t.Errorf("%s, %d bytes: a used compressor gives other bytes", path, size)
				}
				decodesTo(t, br, gz, data)
			}
		})
	}
	wg.Wait()
}

func TestModes(t *testing.T) {
	data := prose(1, 8000)
	size := func(mode, path string, data []byte) int {
		br, gz := NewCompressor(mode).Compress(path, data)
		if br == nil && gz != nil {
			t.Errorf("%s, %s: only gzip", mode, path)
		}
		return len(br)
	}
	best := size("max", "a.html", data)
	if hashed, page := size("fast", "_k/a.js", data), size("fast", "a.html", data); best == 0 || hashed != best || page <= best {
		t.Errorf("max %d, fast for a hashed file %d, fast for a page %d", best, hashed, page)
	}
	if size("off", "a.html", data)+size("max", "a.png", data)+size("max", "a.html", []byte("hi"))+size("max", "a.html", nil) != 0 {
		t.Error("compressed something that should be left alone")
	}
}

func BenchmarkCompressPage(b *testing.B) {
	c, data := NewCompressor("fast"), prose(1, 5000)
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		c.Compress("a.html", data)
	}
}
