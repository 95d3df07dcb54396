package astrotest

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"image/png"
	"io/fs"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/andybalholm/brotli"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

const example = "../../sites/astro-blog"

// TestExample holds each page of sites/astro-blog to Astro's: its DOM, its look and its weight.
func TestExample(t *testing.T) {
	t.Parallel()
	astro, ours := buildBoth(t, sitetest.Copy(t, example), true)
	compare(t, astro, ours, nil)
	for file, markup := range routes(t, astro) {
		if path.Ext(file) != ".html" || bytes.Contains(markup, []byte(`http-equiv="refresh"`)) {
			continue
		}
		t.Run("in-browser/"+file, func(t *testing.T) {
			browsertest.Require(t)
			want, theirs := visit(t, astro, file)
			got, weight := visit(t, ours, file)
			t.Logf("%d bytes, and Astro's has %d", weight, theirs)
			if weight > theirs {
				t.Error("the page is heavier than Astro's")
			}
			if got.Bounds() != want.Bounds() {
				t.Fatalf("the page is %v, and Astro's is %v", got.Bounds(), want.Bounds())
			}
			if pixels, inPhotos := differences(want, got); pixels > 0 || inPhotos > 3 {
				t.Errorf("the screenshots differ in %d pixels, and by %.1f in their photos", pixels, inPhotos)
			}
		})
	}
}

// settle loads all that a reader would, and takes the colours off code, which each tool has from its own highlighter.
const settle = `(async () => {
	for (const token of document.querySelectorAll(".line span")) token.replaceWith(...token.childNodes);
	document.body.normalize();
	await Promise.all([document.fonts.ready, ...[...document.images].map((img) => ((img.loading = "eager"), img.decode()))]);
	return document.documentElement.scrollHeight;
})()`

type screenshot struct {
	image.Image
	photos []image.Rectangle
}

const photos = `JSON.stringify([...document.images].map((img) => img.getBoundingClientRect()).map((r) =>
	({ Min: { X: Math.floor(r.left), Y: Math.floor(r.top) }, Max: { X: Math.ceil(r.right), Y: Math.ceil(r.bottom) } })))`

// visit returns a screenshot of a whole page, and the size of all that it loaded, with the same compression for both tools.
func visit(t *testing.T, out, file string) (shot screenshot, weight int) {
	t.Helper()
	var loaded sync.Map
	files := http.FileServer(http.Dir(out))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		loaded.Store(r.URL.Path, true)
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	page, file := browsertest.Open(t, server.URL+"/"+strings.TrimSuffix(file, "index.html")), filepath.Join(t.TempDir(), "page.png")
	page.Resize(800, 600)
	height, _ := page.Eval(settle).(float64)
	page.Resize(800, int(height))
	page.Screenshot(file)
	for name := range loaded.Range {
		if name := name.(string); name != "/favicon.svg" { // a browser asks for it when it likes
			weight += wireSize(t, os.DirFS(out), name[1:])
		}
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	boxes, _ := page.Eval(photos).(string)
	shot.Image, err = png.Decode(bytes.NewReader(data))
	if err := errors.Join(err, json.Unmarshal([]byte(boxes), &shot.photos)); err != nil {
		t.Fatal(err)
	}
	return shot, weight
}

func wireSize(t *testing.T, out fs.FS, name string) int {
	t.Helper()
	if path.Ext(name) == "" {
		name += "index.html"
	}
	data, err := fs.ReadFile(out, name)
	var packed bytes.Buffer
	w := brotli.NewWriterLevel(&packed, 5)
	_, _ = w.Write(data)
	if err != nil || w.Close() != nil {
		t.Fatal(name, err)
	}
	return min(len(data), packed.Len())
}

// differences counts the pixels that differ outside the photos. Inside them, where each tool
// has its own encoder, it returns the mean difference of a channel, out of 255.
func differences(a, b screenshot) (pixels int, inPhotos float64) {
	sum, count := 0.0, 0
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			r1, g1, b1, _ := a.At(x, y).RGBA()
			r2, g2, b2, _ := b.At(x, y).RGBA()
			if slices.ContainsFunc(a.photos, image.Pt(x, y).In) {
				sum, count = sum+math.Abs(float64(r1)-float64(r2))+math.Abs(float64(g1)-float64(g2))+math.Abs(float64(b1)-float64(b2)), count+3
			} else if r1 != r2 || g1 != g2 || b1 != b2 {
				pixels++
			}
		}
	}
	return pixels, sum / 257 / float64(max(count, 1))
}

// BenchmarkExample times cold builds of the example by each tool in turn, each in a new
// process, and reports the medians. Node keeps its compiled code from run to run.
func BenchmarkExample(b *testing.B) {
	program := filepath.Join(b.TempDir(), "kastro")
	run(b, exec.CommandContext(b.Context(), "go", "build", "-o", program, "../../cmd/kastro"))
	Build(b, example)
	var seconds [2][]float64
	for b.Loop() {
		ours := command(b, example)
		ours.Path, ours.Args = program, []string{program, "build"}
		for i, cmd := range []*exec.Cmd{command(b, example), ours} {
			start := time.Now()
			run(b, cmd)
			seconds[i] = append(seconds[i], time.Since(start).Seconds())
		}
	}
	median := func(all []float64) float64 { return slices.Sorted(slices.Values(all))[len(all)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(seconds[0]), "s/astro")
	b.ReportMetric(median(seconds[1]), "s/kastro")
	b.ReportMetric(median(seconds[1])/median(seconds[0]), "ratio")
}
