package kastro_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// devSite is a site under the development server.
type devSite struct {
	t        *testing.T
	dir, url string // with no slash at the end

	mu       sync.Mutex
	loads    []kastro.Load
	reported []kastro.Diagnostic
}

func develop(t *testing.T, site string) *devSite {
	return developIn(t, sitetest.Write(t, txtar.Parse([]byte(site)).Files))
}

func developIn(t *testing.T, dir string) *devSite {
	s := &devSite{t: t, dir: dir}
	ctx, cancel := context.WithCancel(context.Background())
	ready, done := make(chan string), make(chan error, 1)
	go func() {
		_, err := kastro.Serve(ctx, kastro.ServeOptions{
			BuildOptions: kastro.BuildOptions{Dir: dir, Env: []string{}},
			Ready:        func(url string, _ *kastro.Result) { ready <- url },
			Report:       func(d []kastro.Diagnostic) { s.mu.Lock(); defer s.mu.Unlock(); s.reported = append(s.reported, d...) },
			Loaded:       func(l kastro.Load) { s.mu.Lock(); defer s.mu.Unlock(); s.loads = append(s.loads, l) },
		})
		done <- err
	}()
	select {
	case url := <-ready:
		s.url = strings.TrimSuffix(url, "/")
	case err := <-done:
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return s
}

func (s *devSite) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *devSite) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

func (s *devSite) save(name, text string) {
	s.t.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
	s.must(os.WriteFile(s.path(name), []byte(text), 0o644))
}

func (s *devSite) replace(name, from, to string) {
	s.t.Helper()
	text, err := os.ReadFile(s.path(name))
	if s.must(err); !strings.Contains(string(text), from) {
		s.t.Fatalf("%s has no %q", name, from)
	}
	s.save(name, strings.Replace(string(text), from, to, 1))
}

// fetched returns a response as its status, its Location if any, and its body.
func fetched(t *testing.T, url string, headers ...string) string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(headers, 2) {
		if request.Header.Set(pair[0], pair[1]); pair[0] == "Host" {
			request.Host = pair[1]
		}
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("[%d] %s%s", response.StatusCode, response.Header.Get("Location"), body)
}

func (s *devSite) get(path string) string { s.t.Helper(); return fetched(s.t, s.url+path) }

func (s *devSite) until(what func() (got string, ok bool)) string {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		got, ok := what()
		if ok {
			return got
		} else if time.Now().After(deadline) {
			s.t.Fatalf("waited in vain; last came:\n%s", got)
		}
	}
}

// shows waits until a response has all of some texts, and returns it.
func (s *devSite) shows(path string, texts ...string) string {
	s.t.Helper()
	return s.until(func() (string, bool) {
		got := s.get(path)
		return got, !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(got, text) })
	})
}

func (s *devSite) messages() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return describe(s.reported)
}

// changes waits until a file has been read, and returns the changes of each load.
func (s *devSite) changes(last string) string {
	return s.until(func() (string, bool) {
		s.mu.Lock()
		defer s.mu.Unlock()
		var all []string
		for _, load := range s.loads {
			all = append(all, load.Changed...)
		}
		return strings.Join(all, " "), slices.Contains(all, last)
	})
}

// linked returns the files of a kind that a page links, one after another.
func (s *devSite) linked(path, ext string) (text string) {
	for _, url := range regexp.MustCompile(`/_k/[\w.]+\.`+ext).FindAllString(fetched(s.t, s.url+path, "Sec-Fetch-Dest", "empty"), -1) {
		text += s.get(url)
	}
	return text
}

const devBlog = `
-- src/Layout.jsx --
import Css from "./layout.css";
export default ({ children }) => <main class={Css.Wide}><nav>menu</nav>{children}</main>;
-- src/layout.css --
.wide { color: rgb(1, 2, 3); background: url(dot.svg) }
-- src/dot.svg --
<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>
-- src/pages/index.jsx --
import { getCollection, render } from "kastro/content";
export default async () => <ul>{(await getCollection("blog")).map(async (post) =>
  <li>{post.data.title}:{(await render(post)).headings.map((h) => h.text).join()}</li>)}</ul>;
-- src/pages/blog/[id].jsx --
import { getCollection, render } from "kastro/content";
import Layout from "../../Layout.jsx";
export const getStaticPaths = async () => (await getCollection("blog")).map((post) => ({ params: { id: post.id }, props: { post } }));
export default async ({ post }) => { const { Content } = await render(post); return <Layout><h1>{post.data.title}</h1><Content /></Layout>; };
-- src/content/blog/one.md --
---
title: One
---
## Start
First text.
-- src/content/blog/two.md --
---
title: Two
draft: true
---
Second text.
`

func TestDevelopmentMode(t *testing.T) {
	s := develop(t, devBlog+`
-- .env --
PUBLIC_WHERE=anywhere
-- .env.development --
PUBLIC_WHERE=desk
-- .env.production --
PUBLIC_WHERE=edge
-- kastro.config.js --
export default { csp: true, inline: 4096 };
-- src/pages/env.jsx --
const { MODE, DEV, PROD, PUBLIC_WHERE } = import.meta.env;
export default () => <p onClick={() => alert(1)}>{[MODE, DEV, PROD, PUBLIC_WHERE].join()}<a href="/gone/">x</a></p>;
`)
	if page := s.shows("/env/", "development,true,false,desk", "/_kastro/live.js", "/_k/script."); strings.Contains(page, "Content-Security-Policy") {
		t.Errorf("the page has a policy:\n%s", page)
	}
	s.shows("/blog/two/", "Second text.", "Layout_wide", "/_k/style.")
	s.get("/env/")
	if got := s.messages(); strings.Count(got, "src/pages/env.jsx:2:") != 1 || !strings.Contains(got, "the link to /gone/ is broken") {
		t.Errorf("want one warning of the link, got:\n%s", got)
	}
	if _, err := os.Stat(s.path("dist")); err == nil {
		t.Error("dist was written")
	}
	s.until(func() (string, bool) {
		types, err := os.ReadFile(s.path(".kastro/types/sheets/src/layout.d.css.ts"))
		return fmt.Sprint(err), strings.Contains(string(types), "Wide")
	})

	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: s.dir, Env: []string{}, Compress: "off"})
	s.must(err)
	built := snapshot(t, result.Out, regexp.MustCompile(`\.(html|js|css)$`))
	if found := regexp.MustCompile("_kastro|sourceMappingURL|Layout_|desk|Second text|\x1b").FindString(built); found != "" || !strings.Contains(built, "production,false,true,edge") {
		t.Errorf("the build has %q:\n%s", found, built)
	}
}

func TestDevelopmentAnswersAsProduction(t *testing.T) {
	for _, slash := range []string{"always", "never", "ignore"} {
		t.Run(slash, func(t *testing.T) {
			s := develop(t, `
-- kastro.config.js --
export default { base: "/b/", site: "https://example.com", trailingSlash: "`+slash+`", redirects: { "/old": "/a" } };
-- .env --
SECRET=1
-- public/_headers --
-- public/.well-known/x.txt --
x
-- public/own/index.html --
<p>own
-- src/pages/index.md --
[a](/a)
-- src/pages/a.html --
<p>a
-- src/pages/ü b.md --
u
-- src/pages/404.md --
nothing here
-- src/pages/deep/404.html --
<p>nothing deep
-- src/pages/deep/x.json.js --
export const GET = () => Response.json({ x: 1 });
`)
			built, _ := sitetest.Serve(t, sitetest.Copy(t, s.dir))
			built = built[:strings.Index(built, "/b/")]
			for path := range strings.FieldsSeq(`/ /b /b/ /bb /b/a /b/a/ /b/a?q=1 /b/a/index.html /b/old /b/old/ /b/%C3%BC%20b/ /b/no /b/deep/no/ /b/deep/x.json
				/b/own /b/own/ /b/.well-known/x.txt /b/sitemap.xml /b/robots.txt /b/_headers /b/.env /b/../.env /b/%2e%2e/.env /b/own%2findex.html /b//a/
				/b/src/pages/index.md /b/kastro.config.js /b/.kastro-manifest.json /b/_k/ /b/_k/../../.env`) {
				if got, want := fetched(t, s.url+path, "Sec-Fetch-Dest", "empty"), fetched(t, built+path); got != want {
					t.Errorf("%s gives\n%s\nand in production\n%s", path, got, want)
				}
			}
			if got := fetched(t, s.url+"/b/", "Host", "example.com"); !strings.HasPrefix(got, "[403]") {
				t.Errorf("a foreign host gets %s", got)
			}
		})
	}
}

func TestDevelopmentFollowsContent(t *testing.T) {
	s := develop(t, devBlog)
	s.shows("/", "One:Start")
	s.replace("src/content/blog/one.md", "## Start", "## Middle")
	s.shows("/", "One:Middle")
	s.shows("/blog/one/", "Middle")
	s.shows(regexp.MustCompile(`/_k/dot[\w.]+`).FindString(s.linked("/blog/one/", "css")), "<svg")
	s.replace("src/content/blog/one.md", "title: One", "title: Uno")
	s.shows("/blog/one/", "Uno", "Middle")
	s.replace("src/Layout.jsx", "menu", "list")
	s.shows("/blog/one/", "list")

	s.save("src/content/blog/three.md", "Third text.")
	s.shows("/blog/three/", "Third text.")
	s.save("src/pages/a/b/c.md", "see")
	s.shows("/a/b/c/", "see")
	s.must(os.Rename(s.path("src/pages/a"), s.path("src/pages/z")))
	s.shows("/z/b/c/", "see")
	s.shows("/a/b/c/", "[404]")
	s.save("src/pages/z/b/c.md", "seen again")
	s.shows("/z/b/c/", "seen again")
	s.must(os.Remove(s.path("src/content/blog/two.md")))
	s.shows("/blog/two/", "[404]")
}

// Each of these takes a body by a way on which it is more than a body.
func TestDevelopmentFollowsBodiesElsewhere(t *testing.T) {
	for name, page := range map[string]string{
		"raw":   `import text from "../content/blog/one.md?raw"; export const getStaticPaths = () => [{ params: { x: "x" } }]; export default () => <p>{text}</p>;`,
		"fs":    `import fs from "node:fs"; export const getStaticPaths = () => [{ params: { x: "x" } }]; export default () => <p>{fs.readFileSync("src/content/blog/one.md", "utf8")}</p>;`,
		"paths": `import { getEntry } from "kastro/content"; export const getStaticPaths = async () => [{ params: { x: "x" }, props: { text: (await getEntry("blog", "one")).body } }]; export default ({ text }) => <p>{text}</p>;`,
	} {
		t.Run(name, func(t *testing.T) {
			s := develop(t, devBlog+"-- src/pages/[x].jsx --\n"+page)
			s.shows("/x/", "First text.")
			s.replace("src/content/blog/one.md", "First", "Later")
			s.shows("/x/", "Later text.")
		})
	}
}

func TestDevelopmentFollowsOtherFiles(t *testing.T) {
	s := developIn(t, filepath.Join(sitetest.Write(t, txtar.Parse([]byte(`
-- site/kastro.config.js --
export default { title: "Old", theme: "../look" };
-- site/data/.n/count.txt --
one
-- site/src/pages/index.jsx --
import fs from "node:fs";
import site from "kastro/site";
import word from "../../../lib/word.js";
export default () => <p>{[site.title, import.meta.env.PUBLIC_A, word, fs.readFileSync("data/.n/count.txt", "utf8").trim(), fs.readdirSync("data").sort()].join()}</p>;
-- lib/word.js --
export default "near";
-- look/src/pages/themed.md --
plain
-- look/public/t.txt --
from the theme
`)).Files), "site"))
	s.shows("/", "Old,,near,one,.n")
	s.replace("kastro.config.js", "Old", "New")
	s.shows("/", "New,,")
	s.save(".env.development", "PUBLIC_A=a")
	s.shows("/", "New,a,")
	s.replace("../lib/word.js", "near", "far")
	s.shows("/", ",far,")
	s.save("data/.n/count.txt", "two")
	s.shows("/", ",two,")
	s.save("data/more.txt", "x")
	s.shows("/", ".n,more.txt")
	s.save("../look/src/pages/themed.md", "---\nslug: moved\n---\nfancy")
	s.shows("/moved/", "fancy")
	s.shows("/t.txt", "from the theme")
	s.save("public/t.txt", "own")
	s.shows("/t.txt", "own")
}

func TestDevelopmentFollowsFolderOfMarkdown(t *testing.T) {
	s := develop(t, "-- README.md --\n# Home\n")
	s.shows("/", "Home")
	s.save("guide/start.md", "# Begin here")
	s.shows("/guide/start/", "Begin here")
	s.save("guide/start.md", "# Begin there")
	s.shows("/guide/start/", "Begin there")
}

func TestDevelopmentLoadsOnceForOneSave(t *testing.T) {
	s := develop(t, devBlog+"-- node_modules/p/index.js --\n-- dist/index.html --\n-- .git/HEAD --\n-- out.txt --\n")
	s.shows("/blog/one/", "First text.")
	for _, name := range []string{"node_modules/p/index.js", "dist/index.html", ".git/HEAD", ".kastro/x", "out.txt", "src/.Layout.jsx.swp"} {
		s.save(name, "noise")
	}
	const post = "src/content/blog/one.md"
	s.save("../one.md", "Renamed text.")
	s.must(os.Rename(s.path("../one.md"), s.path(post)))
	s.changes(post)
	s.shows("/blog/one/", "Renamed text.")
	s.save("../last.md", "last")
	s.must(os.Rename(s.path("../last.md"), s.path("src/pages/last.md")))
	if got, want := s.changes("src/pages/last.md"), post+" src/pages/last.md"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}
}

func TestDevelopmentSurvives(t *testing.T) {
	s := develop(t, "-- kastro.config.js --\nexport default { titel: 1 };\n-- src/pages/index.md --\nhome\n")
	s.shows("/", "[500]", "kastro.config.js:1:", "titel")
	s.save("kastro.config.js", "for (;;) {}")
	s.save("src/pages/loop.jsx", `export default () => { console.log("in"); for (;;) {} };`)
	time.Sleep(200 * time.Millisecond) // most likely into the loop; the test holds either way
	s.must(os.Remove(s.path("kastro.config.js")))
	s.shows("/", "[200]", "home")

	looped := make(chan int, 1)
	go func() {
		response, err := http.Get(s.url + "/loop/")
		if err == nil && response.Body.Close() == nil {
			looped <- response.StatusCode
		}
		close(looped)
	}()
	time.Sleep(200 * time.Millisecond)
	s.shows("/", "[200]", "home")
	s.save("src/pages/loop.jsx", `export default () => <p>out</p>;`)
	if status := <-looped; status != http.StatusOK {
		t.Errorf("the request that met the loop got %d, and not the mended page", status)
	}

	s.save("src/pages/loop.jsx", `export default () => { throw new Error("<b>bold</b>"); };`)
	s.shows("/loop/", "[500]", "&lt;b&gt;bold")
	s.shows("/", "[200]")
	s.save("public/index.html", "clash")
	s.shows("/", "[500]", "both make index.html")
	s.must(os.RemoveAll(s.path("public")))

	s.must(os.RemoveAll(s.path("src")))
	s.shows("/", "[500]", "there are no pages")
	s.save("src/pages/index.md", "back")
	s.shows("/", "[200]", "back")
	s.save("src/pages/index.md", "and watched")
	s.shows("/", "and watched")

	s.until(func() (string, bool) { err := os.RemoveAll(s.dir); return fmt.Sprint(err), err == nil }) // types may be on their way
	s.shows("/", "[500]")
	s.save("src/pages/index.md", "anew")
	s.shows("/", "[200]", "anew")
}

func TestDevelopmentPutsSharedSheetsFirst(t *testing.T) {
	s := develop(t, `
-- src/own.css --
.x { order: 1 }
-- src/all.css --
.y { order: 2 }
-- src/pages/a.jsx --
import Own from "../own.css";
import All from "../all.css";
export default () => <p class={[Own.X, All.Y]}><All shared /></p>;
-- src/pages/b.jsx --
import Own from "../own.css";
import All from "../all.css";
export default () => <p class={[Own.X, All.Y]} />;
`)
	for _, page := range []string{"/b/", "/a/"} {
		if got, want := s.linked(page, "css"), "[200] .All_y{order:2}[200] .Own_x{order:1}"; strings.ReplaceAll(got, "\n", "") != want {
			t.Errorf("%s has %s, want %s", page, got, want)
		}
	}
}

func TestDevelopmentNeedsItsFolder(t *testing.T) {
	result, err := kastro.Serve(t.Context(), kastro.ServeOptions{BuildOptions: kastro.BuildOptions{Dir: filepath.Join(t.TempDir(), "no")}})
	if err == nil || !strings.Contains(describe(result.Diagnostics), "does not exist") {
		t.Errorf("got %v, %+v", err, result)
	}
}
