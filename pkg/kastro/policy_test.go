package kastro_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const picture = `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>`

// TestPolicyAllowsWhatAPageLoads gives each way to load from another host a page of its own,
// so that no other element opens the policy for it. Chromium logs a violation as an error.
func TestPolicyAllowsWhatAPageLoads(t *testing.T) {
	browsertest.Require(t)
	var asked sync.Map
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(strings.Split(r.URL.Path, "/")[1], true)
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Content-Type", map[string]string{".svg": "image/svg+xml", ".css": "text/css", ".js": "text/javascript", ".html": "text/html", ".png": "image/png"}[path.Ext(r.URL.Path)])
		if path.Ext(r.URL.Path) == ".svg" {
			_, _ = fmt.Fprint(w, picture)
		}
	}))
	defer other.Close()
	pages := []string{
		`<object data="@/a.svg"></object>`,
		`<object data="@/a.png" type="image/png"></object>`,
		`<embed src="@/a.html">`,
		`<object data="/own.svg"></object><embed src="/own.svg"><img alt src="@/50%-off.svg">`,
		`<input alt="a" type="image" src="@/a.svg">`,
		`<link rel="preload" as="script" href="@/a.js">`,
		`<link rel="PRELOAD" as="font" href="@/a.woff2" crossorigin>`,
		`<link rel="preload" as="fetch" href="@/a.json" crossorigin>`,
		`<link rel="preload" as="image" imagesrcset="@/a.svg 1x">`,
		`<link rel="prefetch" href="@/a.js">`,
		`<p style="background: URL( '@/a.svg' )">a</p>`,
		`<p style='background: image-set("@/a.svg" 1x)'>a</p>`,
		`<style>@media screen { p { background: url(@/a.svg) } }</style><p>a</p>`,
		`<style>@import "@/a.css";</style>`,
		`<style>@font-face { font-family: a; src: url(@/a.woff2) } p { font-family: a }</style><p>a</p>`,
		`<iframe srcdoc="<style>b { color: red }</style><b style='margin: 0'>a</b><script>new Image().src = '@/a.svg'</script><img alt src='@/a.svg'>"></iframe>`,
		`<table background="@/a.svg"><tr><td>a</td></tr></table>`,
		`<svg><image xlink:href="@/a.svg" width="1" height="1"/></svg>`,
		`<base href="@/"><img alt src="a.svg">`,
		`<script type="importmap">{ "imports": { "a": "@/a.js" } }</script><script type="module">import "a"</script>`,
		`<a id="go" href="#go" ping="@/ping">a</a>`,
		`<a id="go" href="javascript:void (new Image().src = '@/a%20b.svg')">a</a><link rel="icon" href="@/favicon.ico">`,
		`<iframe src="data:text/html,a"></iframe><link rel="stylesheet" href="data:text/css,a{}"><img alt src="@/a.svg">`,
	}
	files := []txtar.File{{Name: "kastro.config.js", Data: []byte("export default { csp: true }")}, {Name: "public/own.svg", Data: []byte(picture)}}
	for i, markup := range pages {
		files = append(files, txtar.File{Name: fmt.Sprintf("src/pages/p%d.html", i), Data: []byte(strings.ReplaceAll(markup, "@/", fmt.Sprintf("%s/%d/", other.URL, i)))})
	}
	url, _ := sitetest.Serve(t, sitetest.Write(t, files))
	page := browsertest.Open(t, "about:blank")
	for i, markup := range pages {
		page.Goto(fmt.Sprintf("%sp%d/", url, i))
		page.Eval(`document.getElementById("go")?.click()`)
		// Go refuses an address with a lone %, before the handler sees it.
		loaded := strings.Contains(markup, "50%")
		for try := 0; try < 500 && !loaded; try++ {
			page.Eval(`new Promise((resolve) => setTimeout(resolve, 20))`)
			_, loaded = asked.Load(fmt.Sprint(i))
		}
		if errors := strings.Join(page.Errors(), "\n"); !loaded || strings.Contains(errors, "Content Security Policy") {
			t.Errorf("%s\nloaded: %t\n%s", markup, loaded, errors)
		}
	}
}

func TestPolicyOfTheConfig(t *testing.T) {
	const (
		code   = `<script>1</script><p onclick="2" style="margin:0">`
		strict = "object-src 'none';base-uri 'self';form-action 'self';"
		data   = "font-src 'self' data:;img-src 'self' data:"
		usual  = "default-src 'self';" + strict + data
		hashed = ";script-src 'self' # 'unsafe-hashes' #;style-src 'self' 'unsafe-hashes' #"
	)
	for _, c := range []struct{ csp, markup, want, blocked string }{
		{`true`, code, usual + hashed, ""},
		{`{ "script-src": ["'unsafe-inline'"], "style-src": ["unsafe-inline"] }`, code, usual + ";script-src 'self' 'unsafe-inline';style-src 'self' 'unsafe-inline'", ""},
		{`{ "default-src": ["'unsafe-inline'"] }`, "<script>1</script>", "default-src 'self' 'unsafe-inline';" + strict +
			"font-src 'self' 'unsafe-inline' data:;img-src 'self' 'unsafe-inline' data:;script-src 'self' 'unsafe-inline'", ""},
		{`{ "script-src": ["'unsafe-inline'", "'nonce-a'"] }`, "<script>1</script>", usual + ";script-src 'self' # 'unsafe-inline' 'nonce-a'", ""},
		{`{ "script-src": ["'none'"], "img-src": ["'NONE'"], "form-action": ["none"], "object-src": ["'none'"] }`, "<p>",
			"default-src 'self';base-uri 'self';font-src 'self' data:;form-action 'none';img-src 'none';object-src 'none';script-src 'none'", ""},
		{`{ "script-src": ["'none'"] }`, code, usual + ";script-src 'none';style-src 'self' 'unsafe-hashes' #", "script-src"},
		{`{ "style-src": ["'none'"] }`, strings.Repeat("<p style=top:%d>", 9), usual + ";style-src 'none'", "style-src"},
		{`{ "script-src": ["'strict-dynamic'"] }`, `<script src="https://a.example/a.js"></script>`, usual + ";script-src 'self' https://a.example 'strict-dynamic'", "script-src"},
		{`{ "default-src": ["'none'"] }`, `<video src="/"></video>`, "default-src 'none';" + strict + data + ";media-src 'self'", ""},
		{`{ "media-src": ["'none'", "https://a.example"] }`, `<p>`, usual + ";media-src 'self' https://a.example", ""},
		{`true`, `<noscript><video src="HTTPS://ç.example:443/a"></video></noscript><audio src="//a_b.example:81/a"></audio><form action="mailto:a@b.example"></form>`,
			"default-src 'self';object-src 'none';base-uri 'self';font-src 'self' data:;form-action 'self' mailto:;img-src 'self' data:;media-src 'self' https://xn--7ca.example *.example:81", ""},
		{`true`, `<style>@namespace url(http://a.example/); p { content: "url(http://b.example/)"; fill: url(#a) }</style>`, usual + ";style-src 'self' #", ""},
	} {
		if strings.Contains(c.markup, "%d") {
			c.markup = fmt.Sprintf(c.markup, 1, 2, 3, 4, 5, 6, 7, 8, 9)
		}
		dir := sitetest.Write(t, []txtar.File{
			{Name: "kastro.config.js", Data: []byte("export default { csp: " + c.csp + " }")},
			{Name: "src/pages/index.html", Data: []byte(c.markup)},
		})
		for range 2 { // the second from the cache
			result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir})
			if err != nil {
				t.Fatal(err, result.Diagnostics)
			}
			doc, err := os.ReadFile(filepath.Join(result.Out, "index.html"))
			if err != nil {
				t.Fatal(err)
			}
			got := regexp.MustCompile(`Policy" content="(.*?)"`).FindStringSubmatch(string(doc))[1]
			if got = regexp.MustCompile(`'sha256-.*?'`).ReplaceAllString(got, "#"); got != c.want {
				t.Errorf("%s %s:\n got %s\nwant %s", c.csp, c.markup, got, c.want)
			}
			if said := fmt.Sprint(result.Diagnostics); (said == "[]") != (c.blocked == "") || !strings.Contains(said, c.blocked) {
				t.Errorf("%s %s: %s", c.csp, c.markup, said)
			}
		}
	}
}
