package tailwind

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// newSite returns a scanner for the folder "site" among some files.
func newSite(t *testing.T, files map[string]string) *scanner {
	dir := t.TempDir()
	for name, text := range files {
		_ = os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777)
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	tree, err := site.Open(filepath.Join(dir, "site"))
	if err != nil {
		t.Fatal(err)
	}
	return &scanner{Context: &format.Context{Tree: tree, Config: &site.Config{}}}
}

func TestSources(t *testing.T) {
	s := newSite(t, map[string]string{
		".git/HEAD": "", ".gitignore": "# a comment\n*.gen.js\n!kept.gen.js\n/site/top/\nbuild/\nsite/deep/**\n",
		"site/a.js": "", "site/a.gen.js": "", "site/kept.gen.js": "", "site/top/a.js": "", "site/b/top/a.js": "", "site/b/build": "", "site/build/a.js": "",
		"site/deep/a.js": "", "site/b/.gitignore": "c.js", "site/b/c.js": "", "site/c.js": "", "site/a.png": "", "site/.env.local": "", "site/[slug].js": "",
		"site/out/.kastro-manifest.json": "", "site/out/a.html": "", "site/node_modules/a/dist/a.js": "", "site/node_modules/a/node_modules/b/b.js": "", "ui/a.js": "",
	})
	for want, r := range map[string]request{
		"[slug].js a.js b/build b/top/a.js c.js kept.gen.js": {Mode: "candidates", Sources: []sourceRule{{"/site", "**/*", false}}},
		"build/a.js node_modules/a/dist/a.js":                {Mode: "candidates", Sources: []sourceRule{{"/site/b", "../build", false}, {"/site", "node_modules/a", false}}},
		"../ui/a.js [slug].js a.gen.js":                      {Mode: "candidates", Sources: []sourceRule{{"/site", "../ui/*.js", false}, {"/site", "[slug].js", false}, {"/site", "a.*.js", false}}},
		"b/c.js":                                             {Mode: "words", Sources: []sourceRule{{"/site", "./b/top/**", true}, {"/site", "./b/**/*.+(js|ts)", false}}},
	} {
		if got := strings.Join(s.list(r), " "); got != want {
			t.Errorf("%v\ngot  %s\nwant %s", r.Sources, got, want)
		}
	}
}
