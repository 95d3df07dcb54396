package astrotest

import (
	"bytes"
	"image"
	"image/png"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/andybalholm/brotli"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// TestExample holds each page of sites/astro-blog to Astro's: its DOM, its look and its weight.
func TestExample(t *testing.T) {
	t.Parallel()
	astro, ours := buildBoth(t, sitetest.Copy(t, filepath.Join("..", "..", "sites", "astro-blog")), true)
	compare(t, astro, ours)
	for file, markup := range routes(t, astro) {
		if path.Ext(file) != ".html" || bytes.Contains(markup, []byte(`http-equiv="refresh"`)) {
			continue
		}
		t.Run("in-browser/"+file, func(t *testing.T) {
			browsertest.Require(t)
			want, theirs := visit(t, astro, file)
			got, weight := visit(t, ours, file)
			if t.Logf("%d bytes, and Astro's has %d", weight, theirs); weight > theirs {
				t.Error("the page is heavier than Astro's")
			}
			if got.Bounds() != want.Bounds() {
				t.Fatalf("the page is %v, and Astro's is %v", got.Bounds(), want.Bounds())
			}
			if at, differs := firstDifference(want, got); differs {
				t.Errorf("the screenshots differ at %v", at)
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

// visit returns a screenshot of a whole page, and the size of all that it loaded, with the same compression for both tools.
func visit(t *testing.T, out, file string) (image.Image, int) {
	t.Helper()
	var loaded sync.Map
	files := http.FileServer(http.Dir(out))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		loaded.Store(r.URL.Path, true)
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	page, shot := browsertest.Open(t, server.URL+"/"+strings.TrimSuffix(file, "index.html")), filepath.Join(t.TempDir(), "page.png")
	page.Resize(800, 600)
	height, _ := page.Eval(settle).(float64)
	page.Resize(800, int(height))
	page.Screenshot(shot)
	weight := 0
	for name := range loaded.Range {
		if name := name.(string); name != "/favicon.svg" { // a browser asks for it when it likes
			weight += wireSize(t, os.DirFS(out), name[1:])
		}
	}
	data, err := os.ReadFile(shot)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return picture, weight
}

func wireSize(t *testing.T, out fs.FS, name string) int {
	t.Helper()
	if path.Ext(name) == "" {
		name += "index.html"
	}
	data, err := fs.ReadFile(out, name)
	var packed bytes.Buffer
	w := brotli.NewWriterLevel(&packed, 5)
	if _, _ = w.Write(data); err != nil || w.Close() != nil {
		t.Fatal(name, err)
	}
	return min(len(data), packed.Len())
}

// firstDifference allows what two lossy encoders of one picture differ by, which is far
// less than text differs from its background.
func firstDifference(a, b image.Image) (image.Point, bool) {
	const tolerance = 48 << 8
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			r1, g1, b1, _ := a.At(x, y).RGBA()
			r2, g2, b2, _ := b.At(x, y).RGBA()
			if max(max(r1, r2)-min(r1, r2), max(g1, g2)-min(g1, g2), max(b1, b2)-min(b1, b2)) > tolerance {
				return image.Pt(x, y), true
			}
		}
	}
	return image.Point{}, false
}
