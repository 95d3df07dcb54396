package kastro_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestWhichFoldersPublishTheirMarkdown(t *testing.T) {
	const (
		readme    = "-- README.md --\n# Home\n"
		guide     = "-- guides/care.md --\n# Care\n"
		about     = "-- src/pages/about.md --\n# About\n"
		component = " --\nexport default () => <p>Hi</p>;\n"
		docs      = "-- kastro.config.js --\nexport default { theme: 'docs' };\n"
	)
	for name, c := range map[string]struct{ files, pages string }{
		"a page is added":         {readme + guide + about + "[Care](../../guides/care.md)\n", "/ /404.html /about/ /guides/care/"},
		"a component is added":    {readme + guide + "-- src/pages/demo.jsx" + component, "/ /404.html /demo/ /guides/care/"},
		"an endpoint is added":    {readme + guide + "-- src/pages/a.txt.js --\nexport const GET = () => new Response('a');\n", "/ /404.html /guides/care/"},
		"only a README":           {readme + about, "/ /404.html /about/"},
		"a theme and a home page": {docs + guide + "-- src/pages/index.jsx" + component, "/ /404.html /guides/care/"},
		"a theme and some data":   {docs + readme + guide + "-- src/content/people.csv --\nid,name\na,A\n", "/ /404.html /guides/care/"},
		"a blog":                  {strings.Replace(docs, "docs", "blog", 1) + "-- first.md --\n# First\n" + about, "/ /404.html /about/ /archive/ /posts/first/ /tags/"},

		"a home page":            {readme + guide + "-- src/pages/index.md --\n", "/"},
		"a home page by slug":    {readme + guide + "-- src/pages/home.md --\n---\nslug: /\n---\n", "/"},
		"a home page in public":  {readme + guide + about + "-- public/index.html --\n", "/about/"},
		"a collection":           {readme + guide + about + "-- src/content/notes/a.md --\n", "/about/"},
		"the theme's collection": {docs + readme + guide + "-- src/content/docs/index.md --\n# Hi\n", "/ /404.html"},
		"a repository's files":   {readme + "-- CHANGELOG.md --\n-- src/notes.md --\n-- src/pages/en/index.jsx" + component, "/en/"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var pages []string
			for file := range maps.Keys(build(t, kastro.BuildOptions{Dir: write(t, c.files), Compress: "off"})) {
				if strings.HasSuffix(file, ".html") && !strings.Contains(c.files, "public/"+file) {
					pages = append(pages, "/"+strings.TrimSuffix(file, "index.html"))
				}
			}
			if slices.Sort(pages); strings.Join(pages, " ") != c.pages {
				t.Errorf("the pages are %q, want %s", pages, c.pages)
			}
		})
	}
}

func TestDroppingAFoldersPagesWarns(t *testing.T) {
	dir := write(t, "-- README.md --\n# Home\n-- care.md --\n# Care\n-- src/pages/about.md --\n")
	options := kastro.BuildOptions{Dir: dir, Compress: "off", Strict: true}
	build(t, options)
	if err := os.WriteFile(filepath.Join(dir, "src/pages/index.md"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, options.Strict = range []bool{true, true, false} {
		result, err := kastro.Build(t.Context(), options)
		_, kept := readAll(t, filepath.Join(dir, "dist"))["care/index.html"]
		if got := describe(result.Diagnostics); !strings.Contains(got, "(2 files)") || kept != options.Strict || (err != nil) != options.Strict {
			t.Fatalf("with Strict %v, the page is kept: %v\n%v\n%s", options.Strict, kept, err, got)
		}
	}
	build(t, options)
}
