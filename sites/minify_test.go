package sites

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// layout gives the box of each element of a page, and its text as it is shown.
const layout = `document.fonts.ready.then(() => Promise.all([...document.images].map((image) => (image.loading = "eager", image.decode().catch(() => {})))))
	.then(() => JSON.stringify([...document.querySelectorAll("body *")].map((element) => element.getBoundingClientRect())) + document.body.innerText)`

// TestFullLooksAsSafeDoes also prints the table in docs/output.md.
func TestFullLooksAsSafeDoes(t *testing.T) {
	browsertest.Require(t)
	sources := map[string]string{"docs": "../docs"}
	for _, site := range examples(t) {
		sources[site] = site
	}
	for _, theme := range append(kastro.Themes(), "none") {
		sources["new "+theme] = t.TempDir()
		if _, err := kastro.New(kastro.NewOptions{Dir: sources["new "+theme], Theme: theme}); err != nil {
			t.Fatal(err)
		}
	}
	for name, source := range sources {
		t.Run(name, func(t *testing.T) {
			dir := sitetest.Copy(t, source)
			fullURL, full := sitetest.Serve(t, dir)
			safeURL, safe := sitetest.Serve(t, underSafe(t, dir))
			t.Logf("HTML, SVG, JSON and XML under safe: %s; under full: %s", weigh(t, safe.Out), weigh(t, full.Out))
			tab := browsertest.Open(t, fullURL)
			look := func(url string) (any, []byte) {
				tab.Goto(url)
				boxes := tab.Eval(layout)
				file := filepath.Join(t.TempDir(), "page.png")
				tab.Screenshot(file)
				return boxes, read(t, file)
			}
			for i, p := range full.Pages {
				if i%(len(full.Pages)/6+1) != 0 { // a few of each site's, spread over its routes
					continue
				}
				gotBoxes, got := look(fullURL + p.URL[1:])
				if wantBoxes, want := look(safeURL + p.URL[1:]); gotBoxes != wantBoxes || !bytes.Equal(got, want) {
					t.Errorf("%s looks different; its boxes and text are the same: %v", p.URL, gotBoxes == wantBoxes)
				}
			}
		})
	}
}

// underSafe returns a copy of a site that has been built with minify: "full", and of its encoded images.
func underSafe(t *testing.T, site string) string {
	dir := sitetest.Copy(t, site)
	_ = os.CopyFS(filepath.Join(dir, ".kastro/cache/images"), os.DirFS(filepath.Join(site, ".kastro/cache/images"))) // it may have none
	config := glob(t, filepath.Join(dir, "kastro.config.*"))[0]
	before, after, found := bytes.Cut(read(t, config), []byte(`minify: "full"`))
	if err := os.WriteFile(config, slices.Concat(before, []byte(`minify: "safe"`), after), 0o666); err != nil || !found {
		t.Fatalf(`%s must have minify: "full": %v`, filepath.Base(config), err)
	}
	return dir
}

func weigh(t *testing.T, out string) string {
	var plain, sent int
	err := fs.WalkDir(os.DirFS(out), ".", func(name string, _ fs.DirEntry, err error) error {
		if slices.Contains([]string{".html", ".svg", ".json", ".xml"}, path.Ext(name)) && !strings.HasPrefix(name, ".") {
			size := len(read(t, filepath.Join(out, name)))
			plain += size
			if twin, err := os.Stat(filepath.Join(out, name+".br")); err == nil {
				size = int(twin.Size())
			}
			sent += size
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%d bytes, %d with Brotli", plain, sent)
}
