package image

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/gen2brain/avif"
)

func TestEncodesOnce(t *testing.T) {
	data := asJPEG(photo(64, 32), 90)
	want := encode(t, "a.jpg", data, Variant{Width: 32})
	run := func(name, dir string, encoded int) {
		t.Helper()
		e := NewEncoder(dir, 2)
		var wg sync.WaitGroup
		for i := range 12 {
			wg.Go(func() {
				v := []Variant{{Width: 32}, {Height: 16}, {Width: 32, Height: 16, Format: "webp"}}[i%3]
				got, err := e.Encode(t.Context(), must(Open("a.jpg", data)), v)
				if err != nil || got.Format != want.Format || !bytes.Equal(got.Data, want.Data) {
					t.Errorf("%s: got another result: %v", name, err)
				}
			})
		}
		wg.Wait()
		if e.Encoded() != encoded {
			t.Errorf("%s: encoded %d, want %d", name, e.Encoded(), encoded)
		}
	}
	dir := filepath.Join(t.TempDir(), "images")
	run("no cache", "", 1)
	run("cold", dir, 1)
	run("warm", dir, 0)
	file := filepath.Join(dir, must(os.ReadDir(dir))[0].Name())
	for _, size := range []int64{100, 5} {
		check(os.Truncate(file, size))
		run("damaged", dir, 1)
	}
	run("mended", dir, 0)
	run("unwritable", filepath.Join(file, "below-a-file"), 1)
}

func TestCancellingSpoilsNothing(t *testing.T) {
	e, data := NewEncoder("", 1), asPNG(photo(8, 8))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Encode(ctx, must(Open("a.png", data)), Variant{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := e.Encode(t.Context(), must(Open("a.png", data)), Variant{}); err != nil {
		t.Error(err)
	}
}

func TestCodecVersionMatchesModules(t *testing.T) {
	modules := string(must(os.ReadFile("../../../../go.mod")))
	for _, codec := range strings.Fields(codecVersion)[1:] {
		if !strings.Contains(modules, "gen2brain/"+strings.Replace(codec, "@", " ", 1)) {
			t.Errorf("go.mod does not have %s: update codecVersion, and check dynamic.go", codec)
		}
	}
}

// If the library renamed its switch, ours would silently be a variable of its own.
func TestSystemCodecIsOff(t *testing.T) {
	if systemAVIF {
		t.Fatal("the system's codec is on")
	}
	if avif.Dynamic() == nil {
		t.Skip("the system has this codec, so turning it on would not fail")
	}
	systemAVIF = true
	defer func() { systemAVIF, _ = false, recover() }()
	if avif.Encode(io.Discard, photo(8, 8)) == nil {
		t.Error("the library does not heed our switch")
	}
}

func TestVariantsShareADecoding(t *testing.T) {
	all, count := newDecodes(2), 0
	get := func(shrink int) (*decoded, func()) {
		d, release, err := all.get(t.Context(), decodeKey{shrink: shrink}, 100, func() (*decoded, error) {
			count++
			return &decoded{Image: photo(8, 8), shrink: shrink}, nil
		})
		check(err)
		return d, release
	}
	first, releaseFirst := get(1)
	runtime.GC()
	second, releaseSecond := get(1)
	_, releaseOther := get(2)
	if first != second || count != 2 {
		t.Errorf("decoded %d times", count)
	}
	releaseFirst()
	releaseSecond()
	releaseOther()
	if !all.memory.TryAcquire(MaxPixels) {
		t.Error("memory is still taken")
	}
}

func BenchmarkEncode(b *testing.B) {
	data := asJPEG(photo(3000, 2000), 90)
	for _, format := range []string{"webp", "avif", "jpeg"} {
		b.Run(format, func(b *testing.B) {
			encode(b, "a.jpg", data, Variant{Width: 8, Format: format}) // starts the codec
			var out Output
			for b.Loop() {
				out = encode(b, "a.jpg", data, Variant{Width: 800, Format: format})
			}
			b.ReportMetric(float64(len(out.Data)), "bytes")
		})
	}
}
