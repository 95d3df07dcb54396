package astrotest

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

// observe lists what the scripts of a page have logged, and how each of its elements is styled.
const observe = `[...(globalThis.log ?? []), ...[...document.querySelectorAll("html, body, body :not(script, style, link)")].flatMap((e) =>
	["", "::before"].map((pseudo) => {
		const style = getComputedStyle(e, pseudo);
		return [e.localName + pseudo, e.className, ...["color", "zIndex", "order", "content", "animationName"].map((name) => style[name])].join(" ");
	}))].join("\n") + "\n"`

// compareInBrowser opens the pages under browser/, to see what their styles and scripts do, and in what order.
func compareInBrowser(t *testing.T, astro, ours string) {
	pages, _ := os.ReadDir(filepath.Join(astro, "browser")) // most projects have none
	for _, entry := range pages {
		t.Run("in-browser/"+entry.Name(), func(t *testing.T) {
			browsertest.Require(t)
			var seen [2][]byte
			for i, out := range []string{astro, ours} {
				page := browsertest.Open(t, serve(t, out)+"/browser/"+entry.Name()+"/")
				page.Wait("!globalThis.busy")
				text, _ := page.Eval(observe).(string)
				seen[i] = []byte(text)
			}
			if d := diff.Diff("astro", seen[0], "kastro", seen[1]); d != nil || len(seen[0]) == 0 {
				t.Errorf("%s", d)
			}
		})
	}
}

// serve returns the origin of a server that has an output at its root, and under the base /docs.
func serve(t *testing.T, out string) string {
	mux, files := http.NewServeMux(), http.FileServer(http.Dir(out))
	mux.Handle("/", files)
	mux.Handle("/docs/", http.StripPrefix("/docs", files))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}
