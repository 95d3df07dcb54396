package packagetest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// TestSharedChunks compares each page of a site with that page built alone. With -v it
// prints the figures that docs/output.md gives.
func TestSharedChunks(t *testing.T) {
	browsertest.Require(t)
	shop, err := txtar.ParseFile(filepath.Join("testdata", "shop.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	url, together := sitetest.Serve(t, Site(t, shop.Files))
	weights := map[string]int{}
	for _, page := range together.Pages {
		weights[page.URL] = page.JS.Wire
	}
	apart := 0
	layout, pages := shop.Files[0], shop.Files[1:]
	for _, source := range pages {
		t.Run(filepath.Base(source.Name), func(t *testing.T) {
			aloneURL, alone := sitetest.Serve(t, Site(t, []txtar.File{layout, source}))
			page := alone.Pages[0]
			apart += page.JS.Wire
			t.Logf("%d bytes alone, %d with chunks", page.JS.Wire, weights[page.URL])
			if weights[page.URL] > page.JS.Wire+500+page.JS.Wire/20 {
				t.Error("the first visit has grown too much")
			}
			tab := browsertest.Open(t, "about:blank")
			act := func(base string) any {
				tab.Goto(base + page.URL[1:])
				tab.Type("input", "ed")
				tab.Click("button")
				tab.Wait("document.title && document.querySelector('input').title === 'Editor'")
				return tab.Eval("document.title")
			}
			if got, want := act(url), act(aloneURL); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
	files, _ := filepath.Glob(filepath.Join(together.Out, "_k", "*.js.br")) // the pattern is valid
	shared := 0
	for _, file := range files {
		info, err := os.Stat(file)
		if err != nil {
			t.Fatal(err)
		}
		shared += int(info.Size())
	}
	if t.Logf("all pages: %d bytes alone, %d with chunks", apart, shared); shared == 0 || shared > apart*6/10 {
		t.Error("the chunks save too little")
	}
}
