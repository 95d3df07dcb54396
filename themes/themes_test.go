package themes_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// starter returns a new site, with the files of a txtar archive over it.
func starter(t *testing.T, theme, archive string) string {
	t.Helper()
	dir := t.TempDir()
	must(kastro.New(kastro.NewOptions{Dir: dir, Theme: theme}))(t)
	for _, file := range txtar.Parse([]byte(archive)).Files {
		name := filepath.Join(dir, file.Name)
		must(0, os.MkdirAll(filepath.Dir(name), 0o777))(t)
		must(0, os.WriteFile(name, file.Data, 0o666))(t)
	}
	return dir
}

// oddSite returns a theme's site from testdata.
func oddSite(t *testing.T, theme string) string {
	return starter(t, theme, string(must(os.ReadFile("testdata/"+theme+".txtar"))(t)))
}

func siteOf(t *testing.T, archive string) string {
	return sitetest.Write(t, txtar.Parse([]byte(archive)).Files)
}

// installed returns the folder of one of this repository's npm packages.
func installed(t *testing.T, name string) string {
	t.Helper()
	dir := must(filepath.Abs("../node_modules/" + name))(t)
	if _, err := os.Stat(dir); err != nil {
		missing(t, err)
	}
	return dir
}

func missing(t *testing.T, err error) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(err)
	}
	t.Skipf("this needs Node and `npm ci`: %v", err)
}

type output struct {
	t   *testing.T
	dir string
}

func build(t *testing.T, dir string) output {
	t.Helper()
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Compress: "off", Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%+v", err, result)
	}
	return output{t, result.Out}
}

func (o output) read(file string) string {
	o.t.Helper()
	return string(must(os.ReadFile(filepath.Join(o.dir, file)))(o.t))
}

// find returns what a path such as ".sidebar a@href" names in a page: the text or an
// attribute of each match. A step is a tag, a class, or attribute=value.
func (o output) find(file, path string) []string {
	o.t.Helper()
	steps, wanted, _ := strings.Cut(path, "@")
	nodes := []*html.Node{must(html.Parse(strings.NewReader(o.read(file))))(o.t)}
	for step := range strings.FieldsSeq(steps) {
		var next []*html.Node
		key, value, _ := strings.Cut(step, "=")
		for _, node := range nodes {
			for n := range node.Descendants() {
				isClass := step[0] == '.' && slices.Contains(strings.Fields(attribute(n, "class")), step[1:])
				if n.Type == html.ElementNode && (n.Data == step || isClass || value != "" && attribute(n, key) == value) {
					next = append(next, n)
				}
			}
		}
		nodes = next
	}
	found := make([]string, len(nodes))
	for i, node := range nodes {
		found[i] = attribute(node, wanted)
		for n := range node.Descendants() {
			if wanted == "" && n.Type == html.TextNode && attribute(n.Parent, "class") != "anchor" {
				found[i] += n.Data
			}
		}
	}
	return found
}

func attribute(n *html.Node, name string) string {
	if i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == name }); i >= 0 {
		return n.Attr[i].Val
	}
	return ""
}

func (o output) has(file, path string, want ...string) {
	o.t.Helper()
	if got := o.find(file, path); !slices.Equal(got, want) {
		o.t.Errorf("%s: %s\n got %q\nwant %q", file, path, got, want)
	}
}

// shipsUnder counts a page's inline scripts and those that it links, uncompressed.
func (o output) shipsUnder(file, base string, budget int) {
	o.t.Helper()
	size := len(strings.Join(o.find(file, "script"), ""))
	for _, src := range o.find(file, "type=module@src") {
		size += len(o.read(strings.TrimPrefix(src, base)))
	}
	if o.t.Logf("%s ships %d bytes of JS", file, size); size == 0 || size >= budget {
		o.t.Errorf("the budget is %d", budget)
	}
}

func TestBlog(t *testing.T) {
	const title, description = `<script>window.ran = 1</script> & "more"`, `<img src=x onerror="window.ran = 1">`
	o := build(t, oddSite(t, "blog"))

	o.has("index.html", "article h2", "Hello, world", "What Markdown can do", title)
	o.has("index.html", "rel=next@href", "/b/2/")
	o.has("2/index.html", "article h2", "Short", "No title", "Empty")
	o.has("archive/index.html", ".year h2", "2026", "2024", "2023", "Undated")
	o.has("posts/heading/index.html", "h1", "From a heading")
	o.has("posts/both/index.html", "h1", "A longer title")
	o.has("posts/both/index.html", ".neighbours a@href", "/b/posts/markup/", "/b/posts/2020-01-02-no-title/")
	o.has("about/index.html", "aria-current=page", "About")

	const post = "posts/markup/index.html"
	o.has(post, "h1", title)
	o.has(post, "title", title+" · Notes & <b>")
	o.has(post, ".lead", description)
	o.has(post, "time", "March 1, 2024")
	o.has(post, "time@datetime", "2024-03-01")
	o.has(post, "property=og:title@content", title)
	o.has(post, "property=og:url@content", "https://example.com/b/posts/markup/")
	o.has(post, "property=og:image@content", "https://example.com/b/card.png")

	var tags []string
	for slug := range strings.FieldsSeq("c c-sharp c-plus-plus go %E6%97%A5%E6%9C%AC%E8%AA%9E izmir dot-net ci-cd 3c-i-3e dot-dot 1f680") {
		tags = append(tags, "/b/tags/"+slug+"/")
	}
	o.has(post, ".tag-list a@href", tags...)
	o.has("tags/go/index.html", "article h2", title, "No title")
	o.has("tags/c-sharp/index.html", "h1", "C#")
	o.has("tags/日本語/index.html", "article h2", title)

	o.has("tr/index.html", ".site-header nav a", "Arşiv", "Konular", "Hakkında")
	o.has("tr/index.html", ".site-header nav a@href", "/b/tr/archive/", "/b/tr/tags/", "/b/tr/about/")
	o.has("tr/posts/heading/index.html", "h1", "Bir başlıktan")
	o.has("tr/"+post, "time", "1 Mart 2024")
	o.has("tr/"+post, ".prose@lang", "en")
	o.has("ar/index.html", ".site-header nav a", "الأرشيف", "Tags", "About")
	o.has("ar/404.html", "html@dir", "rtl")

	var feed struct {
		Titles []string `xml:"channel>item>title"`
		Links  []string `xml:"channel>item>link"`
	}
	must(0, xml.Unmarshal([]byte(o.read("tr/rss.xml")), &feed))(t)
	if len(feed.Titles) != 7 || feed.Titles[2] != title || feed.Links[2] != "https://example.com/b/tr/posts/markup/" {
		t.Errorf("the feed has %q", feed)
	}

	o.shipsUnder("posts/markdown/index.html", "/b/", 1000)
	o.shipsUnder("tr/posts/markdown/index.html", "/b/", 1000)
}

func TestDocs(t *testing.T) {
	const title = "<script>window.ran = 1</script> markup"
	o := build(t, oddSite(t, "docs"))

	o.has("index.html", ".sidebar a", "Welcome", title, "Overview", "Two", "Ten", "Short", "Writing", "Customising", "Changes")
	o.has("index.html", ".sidebar summary", "The API", "Deep", "Guides")
	o.has("api/index.html", "aria-current=page@href", "/d/api/")
	o.has("api/deep/er/index.html", "h1", "A long title")
	o.has("api/deep/er/index.html", ".trail", "The API / Deep")
	o.has("api/deep/er/index.html", ".neighbours a@href", "/d/api/10-ten/", "/d/guides/writing/")
	o.has("markup/index.html", "h1", title)
	o.has("markup/index.html", ".contents-wide a@href", "#search", "#content")
	o.has("changes/index.html", "aria-current=page")
	o.has("tr/api/2-two/index.html", "aria-current=page", "İki")
	o.has("tr/api/2-two/index.html", ".edit-link@href", "https://example.com/edit/src/content/docs/api/2-two.tr.md")
	o.has("tr/404.html", "h1", "Sayfa bulunamadı")

	o.shipsUnder("guides/writing/index.html", "/d/", 2000)
	o.shipsUnder("tr/guides/writing/index.html", "/d/", 2000)
}

func TestFolderOfMarkdown(t *testing.T) {
	o := build(t, siteOf(t, "-- README.md --\n# Teapot\n-- usage.md --\nPour.\n-- 404.md --\n# Spilt\n"))
	o.has("usage/index.html", "title", "Usage · Teapot")
	o.has("index.html", "h1", "Teapot")
	o.has("index.html", ".sidebar a", "Overview", "Usage")
	o.has("404.html", "h1", "Spilt")

	o = build(t, siteOf(t, "-- usage.md --\nPour.\n-- Big ideas/a & b.md --\n"))
	o.has("index.html", ".cards h2", "Usage", "Big ideas")
	o.has("index.html", ".cards p@dir", "auto", "auto")
}

func TestSidebarFromTheConfig(t *testing.T) {
	site := func(sidebar string) string {
		return siteOf(t, "-- kastro.config.js --\nexport default { params: { sidebar: "+sidebar+" } };\n"+
			"-- README.md --\n# Teapot\n-- a.md --\n-- b.md --\n-- c.md --\n-- tea/green.md --\n")
	}
	o := build(t, site(`[{ text: { en: "First" }, pages: ["c", "tea"] }, { text: "Then", pages: ["b"] }]`))
	o.has("index.html", ".sidebar summary", "First", "Tea", "Then")
	o.has("index.html", ".sidebar a", "Overview", "C", "Green", "B", "A")
	o.has("tea/green/index.html", ".trail", "First / Tea")
	o.has("b/index.html", ".neighbours a@href", "/tea/green/", "/a/")

	for sidebar, want := range map[string]string{
		`["a"]`:                              "params.sidebar in the config must be",
		`[{ text: "A", pages: ["a", "d"] }]`: `names "d" twice, or the top of the manual has no such file`,
		`[{ text: "A", pages: ["a", "a"] }]`: "Left to name: b, c, tea",
	} {
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: site(sidebar), Env: []string{}})
		if err == nil || !strings.Contains(result.Diagnostics[0].Message, want) {
			t.Errorf("%s: got %v, %+v", sidebar, err, result)
		}
	}
}

func TestNoEntries(t *testing.T) {
	for _, theme := range kastro.Themes() {
		o := build(t, siteOf(t, fmt.Sprintf("-- kastro.config.js --\nexport default { theme: %q, site: 'https://example.com' };\n"+
			"-- src/content/%[1]s/a.md --\n---\ndraft: true\n---\n", theme)))
		o.has("index.html", "main p", "Nothing has been published yet.")
	}
}

func TestLargeManualListsOnlyTheCurrentFolder(t *testing.T) {
	var archive strings.Builder
	for i := range 210 {
		fmt.Fprintf(&archive, "-- part%d/page%d.md --\n", i/10, i%10)
	}
	links := build(t, siteOf(t, archive.String())).find("part3/page4/index.html", ".sidebar a@href")
	if len(links) != 1+20+10 || links[4+4] != "/part3/page4/" || links[30] != "/part20/page0/" {
		t.Errorf("the sidebar has %q", links)
	}
}

func TestALongFolderIsListedInRuns(t *testing.T) {
	var archive strings.Builder
	for i := range 441 {
		fmt.Fprintf(&archive, "-- page%d.md --\n", i)
	}
	o := build(t, siteOf(t, archive.String()))
	// The home page, the first 200's ten runs with one of them open, and two links to the rest.
	links := o.find("page45/index.html", ".sidebar a@href")
	if len(links) != 1+9+20+2 || links[2] != "/page20/" || links[3+5] != "/page45/" || links[31] != "/page400/" {
		t.Errorf("the sidebar has %q", links)
	}
	o.has("page45/index.html", ".sidebar summary", "Page0 – Page199", "Page40 – Page59")
	if last := o.find("page440/index.html", ".sidebar a@href"); len(last) != 1+2+2+1 || last[5] != "/page440/" {
		t.Errorf("the last page's sidebar has %q", last)
	}
}

func TestTheSitesFilesWin(t *testing.T) {
	for _, theme := range kastro.Themes() {
		o := build(t, starter(t, theme, `
-- src/components/Footer.jsx --
export default () => <footer>Mine</footer>;
-- src/styles/custom.css --
:root { --hue: 160 }
-- src/pages/404.md --
# Lost
`))
		o.has("index.html", "footer", "Mine")
		o.has("404.html", "h1", "Lost")
		sheets := o.find("index.html", "rel=stylesheet@href")
		if hues := regexp.MustCompile(`--hue: ?(\d+)`).FindAllStringSubmatch(o.read(sheets[len(sheets)-1]), -1); hues[len(hues)-1][1] != "160" {
			t.Errorf("%s: the hues are %q", theme, hues)
		}
	}
}

func TestBadParams(t *testing.T) {
	for name, value := range map[string]string{"pageSize": `"5"`, "links": `[{ url: "/" }]`, "footer": "[1]"} {
		dir := starter(t, "blog", fmt.Sprintf("-- kastro.config.ts --\nexport default { theme: 'blog', params: { %s: %s } };", name, value))
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}})
		if err == nil || !strings.Contains(result.Diagnostics[0].Message, "params."+name+" in the config must be") {
			t.Errorf("%s: got %v, %+v", name, err, result)
		}
	}
}

func TestTypes(t *testing.T) {
	packages := filepath.Dir(installed(t, "typescript"))
	if _, err := exec.LookPath("node"); err != nil {
		missing(t, err)
	}
	// This has tsc check the whole layout too, with the site's languages.
	const page = `
-- src/pages/own.tsx --
import Layout from "../components/Layout";
import Text, { frontmatter } from "../text.md";
import rows from "../rows.csv";
export default () => <Layout title={frontmatter.title}><Text />{rows.length}</Layout>;
-- src/text.md --
Text.
-- src/rows.csv --
a
1
`
	sites := map[string]string{}
	for _, theme := range kastro.Themes() {
		sites["new "+theme] = starter(t, theme, "")
		sites["odd "+theme] = starter(t, theme, string(must(os.ReadFile("testdata/"+theme+".txtar"))(t))+page)
	}
	for _, config := range must(filepath.Glob("../sites/*/tsconfig.json"))(t) {
		if name := filepath.Base(filepath.Dir(config)); name != "astro-blog" { // which has Astro's types
			sites["example "+name] = sitetest.Copy(t, filepath.Dir(config))
		}
	}
	for name, dir := range sites {
		if err := os.Symlink(packages, filepath.Join(dir, "node_modules")); err != nil {
			missing(t, err)
		}
		result, err := kastro.Check(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Env: []string{}})
		if err != nil || result.TypesSkipped != "" {
			t.Errorf("%s: %v\n%+v", name, err, result)
		}
	}
}
