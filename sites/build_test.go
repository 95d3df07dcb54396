package sites

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const scriptsFile = "landing/src/examples/scripts.json"

var update = flag.Bool("update", false, "rewrite "+scriptsFile)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

func build(t *testing.T, dir string) *kastro.Result {
	t.Helper()
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Compress: "off", Env: []string{}})
	if err != nil || len(result.Diagnostics) > 0 {
		t.Fatalf("building: %v\n%+v", err, result)
	}
	return result
}

func read(t *testing.T, file string) []byte {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	matches, err := filepath.Glob(pattern)
	if err != nil || len(matches) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return matches
}

// examples returns the sites, but for the Astro project, which internal/astrotest has the packages for.
func examples(t *testing.T) (sites []string) {
	for _, src := range glob(t, "*/src") {
		if site := filepath.Dir(src); site != "astro-blog" {
			sites = append(sites, site)
		}
	}
	return sites
}

func TestEverySiteBuildsWithNoWarning(t *testing.T) {
	for _, site := range examples(t) {
		t.Run(site, func(t *testing.T) {
			if result := build(t, sitetest.Copy(t, site)); len(result.Pages) == 0 {
				t.Error("the site has no pages")
			}
		})
	}
}

func TestWidgetsIndexHasNoScript(t *testing.T) {
	out := build(t, sitetest.Copy(t, "widgets")).Out
	if page := read(t, filepath.Join(out, "index.html")); bytes.Contains(page, []byte("<script")) {
		t.Errorf("the page has a script:\n%s", page)
	}
}

// The landing page prints a script beside each example, and counts its bytes.
func TestLandingShowsWhatTheCompilerWrites(t *testing.T) {
	scripts := map[string]map[string]string{}
	for _, file := range glob(t, "landing/src/examples/*.tsx") {
		result := build(t, sitetest.Write(t, []txtar.File{
			{Name: "kastro.config.ts", Data: read(t, "landing/kastro.config.ts")},
			{Name: "src/pages/index.tsx", Data: read(t, file)},
		}))
		scripts[strings.TrimSuffix(filepath.Base(file), ".tsx")] = map[string]string{
			"en": scriptOf(t, result.Out, "index.html"),
			"tr": scriptOf(t, result.Out, "tr/index.html"),
		}
	}
	var want bytes.Buffer
	encoder := json.NewEncoder(&want)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(scripts); err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(scriptsFile, want.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(read(t, scriptsFile), want.Bytes()) {
		t.Errorf("%s is out of date: run `go test ./sites -update`. The scripts are now\n%s", scriptsFile, &want)
	}
}

var scriptSource = regexp.MustCompile(`<script type=module src=([^ >]+)>`)

// scriptOf returns a page's script, or "" if it has none.
func scriptOf(t *testing.T, out, file string) string {
	t.Helper()
	page := read(t, filepath.Join(out, file))
	sources := scriptSource.FindAllSubmatch(page, 1)
	if bytes.Count(page, []byte("<script")) != len(sources) {
		t.Fatalf("the page has more script than one module:\n%s", page)
	}
	if len(sources) == 0 {
		return ""
	}
	return string(read(t, filepath.Join(out, string(sources[0][1]))))
}
