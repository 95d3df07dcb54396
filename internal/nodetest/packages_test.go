// Package nodetest holds what popular npm packages do at build time to what they do in Node.
// The packages are installed by `npm ci` in this folder.
package nodetest

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var shown = regexp.MustCompile(`(?s)<pre>(.*)</pre>`)

// TestPopularPackages builds a page for each file in testdata/site/uses. The answers are those that
// testdata/record.mjs has taken from Node.
func TestPopularPackages(t *testing.T) {
	packages, err := filepath.Abs("node_modules")
	if err == nil {
		packages, err = filepath.EvalSymlinks(packages)
	}
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs npm packages: run npm ci in internal/nodetest")
	}
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/site")))
	must(t, os.Symlink(packages, filepath.Join(dir, "node_modules")))
	must(t, os.MkdirAll(filepath.Join(dir, "src", "pages"), 0o755))

	recorded, err := os.ReadFile("testdata/answers.txt")
	must(t, err)
	answers := map[string]string{}
	for line := range strings.Lines(string(recorded)) {
		name, answer, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		page := strings.ReplaceAll(name, ".", "-")
		answers[page] = answer
		source := fmt.Sprintf("import use from \"../../uses/%s.js\";\nexport default async () => <pre>{JSON.stringify(await use())}</pre>;", name)
		must(t, os.WriteFile(filepath.Join(dir, "src", "pages", page+".jsx"), []byte(source), 0o644))
	}
	if len(answers) < 40 {
		t.Fatalf("there are only %d answers", len(answers))
	}

	t.Setenv("PATH", "")
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%v", err, result.Diagnostics)
	}
	for page, want := range answers {
		markup, err := os.ReadFile(filepath.Join(dir, "dist", page, "index.html"))
		must(t, err)
		if got := html.UnescapeString(string(shown.FindSubmatch(markup)[1])); got != want {
			t.Errorf("%s\n got  %s\n want %s", page, got, want)
		}
		if strings.Contains(string(markup), "<script") {
			t.Errorf("%s has a script", page)
		}
	}
}
