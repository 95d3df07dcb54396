package kastro_test

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var editRuns = flag.Int("edit-runs", 3, "how many seeded runs of random edits to make")

// editable is a site in which each kind of input reaches some page. «…» marks what an edit changes.
const editable = `
-- kastro.config.js --
export default { site: "https://example.com", title: "T«0»", base: "«/|/b/»", languages: [«"en"|"en", "tr"»] };
-- .env --
PUBLIC_NOTE=n«0»
«PUBLIC_EXTRA=x|# none»
-- node_modules/tiny/index.js --
exports.word = "w«0»";
exports.say = () => alert(«0»);
-- src/content.config.js --
const validate = (data) => ({ value: { ...data, rank: «0» } });
export const collections = { posts: { schema: { "~standard": { validate } } } };
-- src/Layout.css --
.«page|aaa {} .page» { color: «red|blue»; background: url(./dot.png) }
-- src/Common.css --
.wide { width: «0»px }
-- src/data.json --
{ "value": «0» }
-- src/notes/a.txt --
«0»
-- src/Layout.jsx --
import { readFileSync, readdirSync } from "node:fs";
import site from "kastro/site";
import Css from "./Layout.css";
import Common from "./Common.css";
export default ({ children }) => (
  <main class={Css.Page}>
    <Common «shared|» />{site.title} «0» <a href="/about/#«one|two»">about</a><a href="/b/extra.txt">extra</a>
    {import.meta.env.PUBLIC_NOTE} {import.meta.env.PUBLIC_EXTRA} {readFileSync("src/notes/a.txt", "utf8")} {readdirSync("src/notes")}
    {children}
  </main>
);
-- src/layouts/Default.jsx --
export { default } from "../Layout.jsx";
-- src/Like.jsx --
import { say } from "tiny";
export default ({ id }) => <button onClick={() => { say(); alert(id + «0»); }} />;
-- src/pages/about.md --
## «One|Two»
[post](../content/posts/p0.md) «0» «![dot](../dot.png)|»
-- src/pages/plain.html --
<p>«0»</p>
-- src/pages/index.jsx --
import { getCollection, getEntry } from "kastro/content";
import { word } from "tiny";
import Dot from "../dot.png";
import { value } from "../data.json";
import Layout from "../Layout.jsx";
export default async () => (
  <Layout>
    {word}{value}<Dot alt="" width={«2|4»} />{(await getEntry("people", "a"))?.data.name}
    {(await getCollection("posts")).map((post) => <a href={post.url}>{post.title} {post.excerpt} {post.data.rank}</a>)}
  </Layout>
);
-- src/pages/posts/[id].jsx --
import { getCollection, render } from "kastro/content";
import Layout from "../../Layout.jsx";
import Like from "../../Like.jsx";
export const getStaticPaths = async () => {
  const all = await getCollection("posts");
  return all.map((post, i) => ({ params: { id: post.id }, props: { post, next: all[i + 1], «all|none: 0» } }));
};
export default async ({ post, next, all }) => {
  const { Content, headings } = await render(post);
  return <Layout>{headings.length}<Content /><a href={next?.url}>{next?.title}</a>{all?.map((p) => p.title)}«<Like id={post.id} />|»</Layout>;
};
-- src/pages/rss.xml.js --
import { getCollection } from "kastro/content";
import { rss } from "kastro/feed";
export const GET = async () => rss({ description: "d", items: await getCollection("posts") });
-- src/content/people.csv --
id,name
a,N«0»
-- src/content/posts/x.mdx --
---
title: X«0»
date: 2024-01-01
---
import Like from "../../Like.jsx";

Text «0» <Like id="x" />
-- public/file.txt --
«0»
`

// editableAstro is that for an Astro project.
const editableAstro = `
-- astro.config.mjs --
export default { base: "«/|/b»", markdown: { shikiConfig: { theme: "«github-dark|nord»" } }, image: { layout: "«none|fixed»" } };
-- .env --
NOTE=n«0»
-- src/content.config.js --
import { file, glob } from "astro/loaders";
const validate = (data) => ({ value: { ...data, rank: «0» } });
const notes = glob({ pattern: "*.md", base: "src/notes" });
export const collections = {
  posts: { loader: glob({ pattern: "*.«{md,mdx}|md»", base: "src/content/posts" }), schema: { "~standard": { validate } } },
  people: { loader: file("src/people.yaml") },
  notes: { loader: { async load(context) {
    await notes.load(context);
    for (const note of context.store.values()) note.data.text = note.body + import.meta.env.NOTE;
    context.store.set({ id: "made", data: {}, rendered: await context.renderMarkdown("![«0»](./dot.png)") });
  } } },
};
-- src/people.yaml --
a: { name: N«0» }
-- src/notes/a.md --
Note «0»
-- src/mark.svg --
<svg viewBox="0 0 1 1"><path d="M«0» 0"/></svg>
-- src/Layout.astro --
---
import Mark from "./mark.svg";
---
<main><Mark />«0»{Astro.props.frontmatter?.title}<slot /></main>
<style>main { top: «0»px }</style>
-- src/pages/about.md --
---
layout: ../Layout.astro
title: T«0»
---
## «One|Two» ![dot](../dot.png)
-- src/pages/index.astro --
---
import { Image } from "astro:assets";
import { getCollection, getEntry, render } from "astro:content";
import dot from "../dot.png";
import { getHeadings } from "./about.md";
const { Content } = await render(await getEntry("notes", "made"));
---
<Image src={dot} alt="" width={«2|4»} />{(await getEntry("people", "a")).data.name}{getHeadings()[0].text}<Content />
{(await getCollection("notes")).map((note) => note.data.text)}{(await getCollection("posts")).map((post) => post.data.title + «post.data.rank|post.body»)}
-- src/pages/posts/[id].astro --
---
import { getCollection, render } from "astro:content";
import Layout from "../../Layout.astro";
export const getStaticPaths = async () => (await getCollection("posts")).map((post) => ({ params: { id: post.id }, props: «post|{ ...post }|Object.assign(post, { changed: 1 })» }));
const { Content, headings } = await render(Astro.props);
---
<Layout>{headings.length}{Astro.props.data.title}<Content /></Layout>
-- src/content/posts/x.mdx --
---
title: X«0»
---
import Layout from "../../Layout.astro";

<Layout>Text «0» ![dot](../../dot.png)</Layout>
`

const editablePost = "---\ntitle: P«0»\ndate: 2024-01-0«1|2»\n«draft: false|draft: true|slug: s%d»\n---\nText «0», [next](p%d.md), [notes](../../notes/b.txt).«| ![dot](../../dot.png)|»\n\n## Code\n\n```go\nvar x = «0»\n```\n"

// editor makes random changes to a site.
type editor struct {
	*testing.T
	*rand.Rand
	dir       string
	templates map[string]string
	choices   map[string][]int
}

func (e *editor) check(err error) {
	if err != nil {
		e.Helper()
		e.Fatal(err)
	}
}

func (e *editor) write(file string, data []byte) {
	e.check(os.MkdirAll(filepath.Dir(filepath.Join(e.dir, file)), 0o777))
	e.check(os.WriteFile(filepath.Join(e.dir, file), data, 0o666))
}

// fill writes a file from its template, after moving one of its marks on, if bump is set.
func (e *editor) fill(file string, bump bool) {
	parts := strings.Split(strings.ReplaceAll(e.templates[file], "»", "«"), "«")
	if e.choices[file] == nil {
		e.choices[file] = make([]int, len(parts)/2)
	}
	if marks := e.choices[file]; bump && len(marks) > 0 {
		marks[e.IntN(len(marks))]++
	}
	for i, choice := range e.choices[file] {
		if options := strings.Split(parts[2*i+1], "|"); len(options) > 1 {
			parts[2*i+1] = options[choice%len(options)]
		} else {
			parts[2*i+1] = fmt.Sprint(choice)
		}
	}
	e.write(file, []byte(strings.Join(parts, "")))
}

func (e *editor) paint() {
	picture := image.NewNRGBA(image.Rect(0, 0, 4+e.IntN(3), 4))
	picture.Set(0, 0, color.NRGBA{uint8(e.IntN(256)), 0, 0, 255})
	var data bytes.Buffer
	e.check(png.Encode(&data, picture))
	e.write("src/dot.png", data.Bytes())
}

func (e *editor) toggle(file, template string) {
	if _, exists := e.templates[file]; exists {
		delete(e.templates, file)
		e.check(os.Remove(filepath.Join(e.dir, file)))
	} else {
		e.templates[file] = template
		e.fill(file, false)
	}
}

func (e *editor) togglePost(n int, suffix string) {
	e.toggle(fmt.Sprintf("src/content/posts/p%d%s.md", n, suffix), fmt.Sprintf(editablePost, n, (n+1)%5))
}

// edit makes one change, and says what it was.
func (e *editor) edit() string {
	switch kind := e.IntN(16); kind {
	case 0:
		e.paint()
	case 1, 2:
		e.togglePost(e.IntN(5), "")
	case 3: // a rename, or two changes at once
		e.togglePost(e.IntN(5), "")
		e.togglePost(e.IntN(5), []string{"", ".tr"}[e.IntN(2)])
	case 4:
		e.toggle([]string{"src/notes/b.txt", "public/extra.txt", "public/b/extra.txt"}[e.IntN(3)], "«0»")
	case 5:
		e.check(os.RemoveAll(filepath.Join(e.dir, "dist")))
	default:
		files := slices.Sorted(maps.Keys(e.templates))
		file := files[e.IntN(len(files))]
		e.fill(file, true)
		return file
	}
	return "a change of files"
}

// outcome is a build's files and its diagnostics.
func outcome(t *testing.T, options kastro.BuildOptions) map[string]string {
	options.Env = []string{}
	result, err := kastro.Build(t.Context(), options)
	files := map[string]string{"(diagnostics)": describe(result.Diagnostics)}
	if err == nil {
		maps.Copy(files, readAll(t, result.Out))
	}
	return files
}

func TestIncrementalBuildsMatchCleanOnes(t *testing.T) {
	for seed := range *editRuns {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			e := &editor{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 1)), dir: t.TempDir(), templates: map[string]string{}, choices: map[string][]int{}}
			for _, file := range strings.Split([]string{editable, editableAstro, editable}[seed%3], "\n-- ")[1:] {
				name, template, _ := strings.Cut(file, " --\n")
				e.toggle(name, template)
			}
			for n := range 3 {
				e.togglePost(n, "")
			}
			e.paint()
			built := 0
			for step, last := 0, "the start"; step < 40; step, last = step+1, e.edit() {
				got := outcome(t, kastro.BuildOptions{Dir: e.dir})
				want := outcome(t, kastro.BuildOptions{Dir: e.dir, Out: t.TempDir(), NoCache: true})
				for _, name := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))) {
					if got[name] != want[name] && !strings.HasPrefix(name, ".kastro") {
						t.Fatalf("step %d, after %s: %s is\n%q\nbut a clean build gives\n%q", step, last, name, got[name], want[name])
					}
				}
				if !maps.Equal(got, want) {
					t.Fatalf("step %d, after %s: the manifests differ", step, last)
				}
				built += min(1, len(got)-1)
			}
			if built < 20 {
				t.Errorf("only %d of the builds succeeded", built)
			}
		})
	}
}

// rendered builds a site, and returns the pages that were not taken from the cache.
func rendered(t *testing.T, dir string) (urls []string, files kastro.Files) {
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	for _, page := range result.Pages {
		if page.Rendering > 0 {
			urls = append(urls, page.URL)
		}
	}
	return urls, result.Files
}

func TestOnlyWhatChangedIsRendered(t *testing.T) {
	dir := write(t, `
-- src/content/posts/a.md --
A
-- src/content/posts/b.md --
B
-- src/post.css --
.post { color: red }
-- src/pages/[id].jsx --
import { getCollection, render } from "kastro/content";
import Css from "../post.css";
export const getStaticPaths = async () => (await getCollection("posts")).map((post) => ({ params: { id: post.id }, props: { post } }));
export default async ({ post }) => {
  const { Content } = await render(post);
  return <main class={Css.Post} onClick={() => alert(post.id)}><Content /></main>;
};
-- src/pages/clock.jsx --
export default () => Date.now() > 0;
`)
	e := &editor{T: t, dir: dir}
	for _, step := range []struct {
		name    string
		change  func()
		urls    string
		written int
	}{
		{"a cold build", func() {}, "/clock/ /a/ /b/", 5},
		{"nothing", func() {}, "/clock/", 0},
		{"a body", func() { e.write("src/content/posts/b.md", []byte("B!")) }, "/clock/ /b/", 1},
		{"a new post", func() { e.write("src/content/posts/0.md", nil) }, "/clock/ /0/", 1},
		{"a colour", func() { e.write("src/post.css", []byte(".post { color: blue }")) }, "/clock/", 4},
		{"a restored cache", func() {
			// As in CI: another folder, new times, and no output.
			copied := sitetest.Copy(t, e.dir)
			e.check(os.CopyFS(filepath.Join(copied, ".kastro"), os.DirFS(filepath.Join(e.dir, ".kastro"))))
			e.dir = copied
		}, "/clock/", 6},
		{"a damaged page", func() {
			data, _ := os.ReadFile(filepath.Join(e.dir, "dist/a/index.html"))
			e.write("dist/a/index.html", bytes.ToUpper(data))
		}, "/clock/", 1},
		{"a damaged cache", func() {
			info, _ := os.Stat(filepath.Join(e.dir, ".kastro/cache/pack"))
			e.write(".kastro/cache/pack", make([]byte, info.Size()))
			e.check(os.RemoveAll(filepath.Join(e.dir, "dist")))
		}, "/clock/ /0/ /a/ /b/", 6},
	} {
		step.change()
		urls, files := rendered(t, e.dir)
		if got := strings.Join(urls, " "); got != step.urls || files.Written != step.written {
			t.Errorf("after %s: rendered %s and wrote %d files, want %s and %d", step.name, got, files.Written, step.urls, step.written)
		}
	}
	page, old := filepath.Join(e.dir, "dist/a/index.html"), time.Now().Add(-time.Hour).Truncate(time.Second)
	e.check(os.Chtimes(page, old, old))
	rendered(t, e.dir)
	if info, _ := os.Stat(page); !info.ModTime().Equal(old) {
		t.Error("an unchanged page lost its time")
	}
}

// TestLargeListsActAsArrays runs the same code on a collection that is large enough to
// be shared between pages, and on a plain copy.
func TestLargeListsActAsArrays(t *testing.T) {
	site := `
-- src/pages/[n].jsx --
import { getCollection } from "kastro/content";
export const getStaticPaths = () => [1, 2, 3].map((n) => ({ params: { n }, props: { n } }));
const byValue = (a, b) => a.data.value - b.data.value;
export default async ({ n }) => {
  let calls = 0;
  const cases = [
    (l) => l.sort(byValue).slice(0, 3),
    (l) => l.sort((a, b) => byValue(b, a)).reverse().at(1),
    (l) => l.filter((e) => e.data.value % n === 0).toSorted(byValue).toReversed(),
    (l) => (calls = 0, l.filter(() => ++calls < 3)),
    (l) => [l.toSorted(byValue)[0], l[0], l.slice().pop(), l.length, l.sort() === l],
    (l) => (l.push(n), l.shift(), l[1] = n, l.length = 70, l.sort(() => 0)),
    (l) => [Array.isArray(l), l instanceof Array, Object.keys(l).length, 5 in l, [0].concat(l).length, [...l].length, l.indexOf(l[n])],
    (l) => l.sort((a, b) => b.id.localeCompare(a.id)).map((e) => e.id + n).slice(-2),
  ];
  const show = (value) => JSON.stringify(value, (_, v) => v?.data?.value ?? v);
  for (const run of cases) {
    const got = show(run(await getCollection("items"))), want = show(run(Array.from(await getCollection("items"))));
    if (got !== want) throw new Error(run + " gave " + got + ", want " + want);
  }
  const list = (await getCollection("items")).sort(byValue);
  return <p onClick={() => alert(list.map((e) => e.data.value))}>checked {cases.length}</p>;
};
-- src/content/items.csv --
value
`
	for i := range 200 {
		site += fmt.Sprintln(i * 37 % 200)
	}
	files := build(t, kastro.BuildOptions{Dir: write(t, site), Jobs: 1})
	if !strings.Contains(files["3/index.html"], "checked 8") || !strings.Contains(scripts(files)[0], ":0}},{") {
		t.Errorf("got %q and %q", files["3/index.html"], scripts(files))
	}
}
