package astrotest

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// known has the differences that docs/astro.md lists, by archive and file.
var known = map[string]map[string][]Difference{
	"assets.txtar": {
		// A crop that is larger than the source keeps its shape.
		"browser/layouts/index.html": {{"[wide 100x60 webp] 100w", "[wide 60x60 webp] 60w"}},
		"image/index.html":           {{"[wide 120x20 webp]", "[wide 120x5 webp]"}},
	},
	// These pages have no <head>, and Astro leaves out the styles of a component in their MDX.
	"collections.txtar": {"posts/index.html": {{"", "style aside[scope1] { color:#00f;\n"}}},
	"markdown.txtar":    {"imports/index.html": {{"", "style .box[scope1] { color:red;\n"}}},
}

// TestProjects builds each archive in testdata with both tools. Astro takes seconds to
// start, so an archive is one project whose pages are the cases.
func TestProjects(t *testing.T) {
	archives, err := filepath.Glob(filepath.Join("testdata", "*.txtar"))
	if err != nil || len(archives) == 0 {
		t.Fatal("no archives:", err)
	}
	for _, file := range archives {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(file)
			if err != nil {
				t.Fatal(err)
			}
			want, got := buildBoth(t, sitetest.WithMedia(t, archive.Files), false)
			compare(t, want, got, known[filepath.Base(file)])
			compareInBrowser(t, want, got)
		})
	}
}

// buildBoth returns the output folders of Astro and of Kastro, which builds in place.
func buildBoth(t *testing.T, project string, strict bool) (astro, ours string) {
	t.Helper()
	copied := Build(t, project)
	addZod(t, project)
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: project, Env: []string{}, NoCache: true, Strict: strict})
	if err != nil {
		t.Fatalf("kastro build: %v\n%+v", err, result.Diagnostics)
	}
	for _, d := range result.Diagnostics {
		t.Logf("%+v", d)
	}
	out, err := filepath.Rel(project, result.Out)
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(copied, out), result.Out
}

// addZod gives a project that has schemas the one package that Kastro needs of it.
func addZod(t *testing.T, project string) {
	t.Helper()
	if configs, _ := filepath.Glob(filepath.Join(project, "src", "content.config.*")); len(configs) == 0 {
		return
	}
	if err := os.CopyFS(filepath.Join(project, "node_modules", "zod"), os.DirFS(filepath.Join(Packages(t), "zod"))); err != nil {
		t.Fatal(err)
	}
}

// routes returns an output's files, but for those with generated names.
func routes(t *testing.T, out string) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	err := fs.WalkDir(os.DirFS(out), ".", func(file string, entry fs.DirEntry, err error) error {
		ext := path.Ext(file)
		if err != nil || entry.IsDir() || hashedURL.MatchString("/"+file) || ext == ".br" || ext == ".gz" || file == ".kastro-manifest.json" {
			return err
		}
		files[file], err = os.ReadFile(filepath.Join(out, file))
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("%s has no files: %v", out, err)
	}
	return files
}

func compare(t *testing.T, astro, ours string, known map[string][]Difference) {
	t.Helper()
	want, got := routes(t, astro), routes(t, ours)
	files := slices.Sorted(maps.Keys(want))
	if made := slices.Sorted(maps.Keys(got)); !slices.Equal(files, made) {
		t.Errorf("the routes differ:\n%s", diff.Diff("astro", []byte(strings.Join(files, "\n")+"\n"), "kastro", []byte(strings.Join(made, "\n")+"\n")))
	}
	for _, file := range files {
		if got[file] == nil {
			continue
		}
		t.Run(strings.TrimSuffix(file, "/index.html"), func(t *testing.T) {
			if err := Compare(astro, ours, file, known[file]...); err != nil {
				t.Error(err)
			}
		})
	}
}
