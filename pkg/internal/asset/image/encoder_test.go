package image

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/gen2brain/avif"
	"github.com/gen2brain/webp"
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
				got, err := e.Encode(t.Context(), "a.jpg", data, v)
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
	if _, err := e.Encode(ctx, "a.png", data, Variant{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := e.Encode(t.Context(), "a.png", data, Variant{}); err != nil {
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

// If a library renamed its switch, ours would silently be a variable of its own.
func TestSystemCodecsAreOff(t *testing.T) {
	m := photo(8, 8)
	for name, c := range map[string]struct {
		on      *bool
		missing error
		encode  func() error
	}{
		"webp": {&systemWebP, webp.Dynamic(), func() error { return webp.Encode(io.Discard, m) }},
		"avif": {&systemAVIF, avif.Dynamic(), func() error { return avif.Encode(io.Discard, m) }},
	} {
		t.Run(name, func(t *testing.T) {
			if *c.on {
				t.Fatal("the system's codec is on")
			}
			if c.missing == nil {
				t.Skip("the system has this codec, so turning it on would not fail")
			}
			*c.on = true
			defer func() { *c.on, _ = false, recover() }()
			if c.encode() == nil {
				t.Error("the library does not heed our switch")
			}
		})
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
