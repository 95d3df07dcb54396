package route

import (
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func TestLocations(t *testing.T) {
	for _, c := range []struct{ file, base, slash, lang, output, url string }{
		{"index.jsx", "/", "always", "en", "index.html", "/"},
		{"index.jsx", "/docs/", "never", "en", "index.html", "/docs/"},
		{"index.jsx", "/", "always", "tr", "tr/index.html", "/tr/"},
		{"a/index.TSX", "/docs/", "never", "tr", "tr/a/index.html", "/docs/tr/a"},
		{"reindex.jsx", "/", "always", "en", "reindex/index.html", "/reindex/"},
		{"a & b.jsx", "/", "always", "en", "a & b/index.html", "/a%20%26%20b/"},
		{"cafe\u0301.jsx", "/", "always", "en", "caf\u00e9/index.html", "/caf%C3%A9/"},
		{"404.jsx", "/", "always", "tr", "tr/404.html", "/tr/404.html"},
	} {
		routes, err := Find([]string{Dir + "/" + c.file}, nil, []string{".jsx", ".tsx"})
		if err != nil || len(routes) != 1 {
			t.Fatalf("%s: got %v, %v", c.file, routes, err)
		}
		config := site.Config{Base: c.base, TrailingSlash: c.slash, Languages: []string{"en", "tr"}}
		if got, want := Locate(config, routes[0].Pattern.String(), c.lang), (Location{c.output, c.url}); got != want {
			t.Errorf("%s: got %v, want %v", c.file, got, want)
		}
	}
}

func TestCleanStaysInTheSite(t *testing.T) {
	for _, path := range []string{"../x", "/a/../../x", "a//b", `a\b`, "a?b", "."} {
		if _, ok := Clean(path); ok {
			t.Errorf("%q was accepted", path)
		}
	}
}
