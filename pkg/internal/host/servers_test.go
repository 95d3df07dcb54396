package host_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/serve"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const config = `export default {
	trailingSlash: %q,
	languages: ["en", "tr"],
	redirects: {
		"/old": "/about/#top",
		"/old.html": { destination: "https://example.com/a?b=$c", status: 302 },
		"/eski/$1 \"ş\"": "/about/",
	},
}`

// These are copied as they are for the hosts that do not read them.
const (
	ownHeaders   = "/*\n  X-Own: yes\n/tr/about*\n  Referrer-Policy: no-referrer\n"
	ownRedirects = "%s/own /elsewhere 302\n%[1]s/folder %[1]s/about/ 200\n%[1]s/app/* /plain.html 200\n%[1]s/v1.2/*.html %[1]s/v1.2/:splat/ 301\n"
)

// visitor asks one server for one built site.
type visitor struct {
	*testing.T
	host, origin, out string
	base, slash       string // "" or "/docs", and what a page's address ends in
}

type answer struct {
	*http.Response
	body string
}

func (v visitor) get(path string, headers ...string) answer {
	v.Helper()
	return v.ask(http.MethodGet, path, headers...)
}

func (v visitor) ask(method, path string, headers ...string) answer {
	v.Helper()
	request, err := http.NewRequest(method, v.origin+path, nil)
	must(v.T, err)
	request.Header.Set("Accept-Encoding", "identity")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	client := http.Client{Timeout: time.Minute, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	must(v.T, err)
	body, err := io.ReadAll(response.Body)
	must(v.T, err)
	must(v.T, response.Body.Close())
	return answer{response, string(body)}
}

// want checks an answer's status, that its body is a file of the output, and some headers.
func (v visitor) want(a answer, status int, file string, headers ...string) {
	v.Helper()
	url := a.Request.URL.RequestURI()
	if a.StatusCode != status {
		v.Errorf("%s: status %d, want %d (Location %q)", url, a.StatusCode, status, a.Header.Get("Location"))
		return
	}
	if file != "" {
		data, err := os.ReadFile(filepath.Join(v.out, file))
		must(v.T, err)
		if a.body != string(data) {
			v.Errorf("%s: the body is not %s but %.60q", url, file, a.body)
		}
	}
	for i := 0; i < len(headers); i += 2 {
		if got := strings.Join(a.Header.Values(headers[i]), ", "); got != headers[i+1] {
			v.Errorf("%s: %s is %q, want %q", url, headers[i], got, headers[i+1])
		}
	}
}

// TestServers puts the same requests to each real server, on the files that a build wrote for it.
func TestServers(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/site.txtar")
	must(t, err)
	for host, start := range map[string]func(*testing.T, string) string{"nginx": startNginx, "caddy": startCaddy, "cloudflare": startCloudflare} {
		for _, c := range [][2]string{{"", "always"}, {"", "never"}, {"/docs", "always"}, {"/my%20docs/v1.0", "never"}, {"/docs", "ignore"}} {
			base, trailingSlash := c[0], c[1]
			t.Run(fmt.Sprint(host, " ", trailingSlash, " ", len(base)), func(t *testing.T) {
				t.Parallel()
				dir := sitetest.Write(t, append([]txtar.File{
					{Name: "kastro.config.js", Data: fmt.Appendf(nil, config, trailingSlash)},
					{Name: "public/_headers", Data: []byte(strings.ReplaceAll(ownHeaders, "/tr/", base+"/tr/"))},
					{Name: "public/_redirects", Data: fmt.Appendf(nil, ownRedirects, base)},
				}, archive.Files...))
				result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Host: host, Base: base + "/", Strict: true})
				if err != nil {
					t.Fatal(err, result.Diagnostics)
				}
				v := visitor{T: t, host: host, origin: start(t, result.Out), out: result.Out, base: base, slash: "/"}
				if trailingSlash == "never" {
					v.slash = ""
				}
				v.checkFiles()
				v.checkEncodings()
				v.checkSlashes(trailingSlash)
				v.checkRedirects()
				v.checkMissing()
				if host == "cloudflare" {
					v.checkLanguages()
					v.checkOwnRules()
				} else {
					v.want(v.get(base+"/plain.html?framed=1"), 200, "plain.html", "Content-Security-Policy", "frame-ancestors *")
				}
			})
		}
	}
}

// TestServersFindPagesAsFiles asks each server for an Astro project whose pages are not folders.
func TestServersFindPagesAsFiles(t *testing.T) {
	project := txtar.Parse([]byte(`
-- astro.config.mjs --
export default { base: "/docs", build: { format: "preserve" }, redirects: { "/old": "/docs/blog" } };
-- src/pages/index.astro --
<a href="/docs/blog">Blog</a>
-- src/pages/blog.astro --
<p>Blog</p>
-- src/pages/blog/çay.astro --
<p>Post</p>
-- src/pages/guide/index.astro --
<p>Guide</p>
-- src/pages/404.astro --
<p>Missing</p>
`))
	for host, start := range map[string]func(*testing.T, string) string{"nginx": startNginx, "caddy": startCaddy, "cloudflare": startCloudflare} {
		t.Run(host, func(t *testing.T) {
			t.Parallel()
			result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, project.Files), Host: host, Strict: true})
			if err != nil {
				t.Fatal(err, result.Diagnostics)
			}
			v := visitor{T: t, host: host, origin: start(t, result.Out), out: result.Out}
			for path, file := range map[string]string{
				"/": "index.html", "/blog": "blog.html", "/blog/": "blog.html", "/blog.html": "blog.html",
				"/blog/%C3%A7ay?a": "blog/çay.html", "/guide": "guide/index.html", "/guide/": "guide/index.html",
			} {
				v.want(v.get("/docs"+path), 200, file, "Content-Type", html)
			}
			v.want(v.get("/docs/old"), 301, "", "Location", "/docs/blog")
			v.want(v.get("/docs/blog/other"), 404, "404.html")
		})
	}
}

// TestServersTakeManyOddFiles has more dot files than one parameter of nginx can name, and every type.
func TestServersTakeManyOddFiles(t *testing.T) {
	files := []txtar.File{
		{Name: "src/pages/index.html", Data: []byte("<p>Hi")},
		{Name: "kastro.config.js", Data: fmt.Appendf(nil, `export default { redirects: { "/long": "https://example.com/%s" } }`, strings.Repeat("a", 5000))},
	}
	for i := range 600 {
		files = append(files, txtar.File{Name: fmt.Sprintf("public/uploads/year %d/.gitkeep", i), Data: fmt.Append(nil, i)})
	}
	table, err := os.ReadFile("../asset/mime.types")
	must(t, err)
	var extensions []string
	for _, line := range regexp.MustCompile(`(?m)^\w\S+ (.*)`).FindAllStringSubmatch(string(table), -1) {
		extensions = append(extensions, strings.Fields(line[1])...)
	}
	for _, ext := range extensions {
		files = append(files, txtar.File{Name: "public/types/a." + ext})
	}
	for host, start := range map[string]func(*testing.T, string) string{"nginx": startNginx, "caddy": startCaddy} {
		t.Run(host, func(t *testing.T) {
			t.Parallel()
			result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, files), Host: host, Compress: "off"})
			if err != nil || (len(result.Diagnostics) == 1) != (host == "nginx") {
				t.Fatal(err, result.Diagnostics)
			}
			v := visitor{T: t, host: host, origin: start(t, result.Out), out: result.Out}
			for _, i := range []int{0, 300, 599} {
				v.want(v.get(fmt.Sprintf("/uploads/year%%20%d/.gitkeep", i)), 200, fmt.Sprintf("uploads/year %d/.gitkeep", i))
			}
			must(t, os.WriteFile(filepath.Join(v.out, "uploads/year 0/.env"), nil, 0o644))
			v.want(v.get("/uploads/year%200/.env"), 404, "")
			for _, ext := range extensions {
				v.want(v.get("/types/a."+ext), 200, "", "Content-Type", asset.ContentType("."+ext))
			}
			if host == "nginx" {
				v.want(v.get("/long/"), 200, "long/index.html")
			}
		})
	}
}

func TestCloudflareWithoutWorker(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/site.txtar")
	must(t, err)
	dir := sitetest.Write(t, append(archive.Files, txtar.File{
		Name: "kastro.config.js",
		Data: []byte(`export default { cloudflare: { worker: false }, redirects: { "/about.html": "/about/", "/c++": "/about/index.html" } }`),
	}))
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Host: "cloudflare", Strict: true})
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	v := visitor{T: t, origin: startCloudflare(t, result.Out), out: result.Out}
	v.want(v.get("/about/"), 200, "about/index.html", "X-Content-Type-Options", "nosniff", "Vary", "")
	v.want(v.get("/about"), 307, "", "Location", "/about/")
	for _, path := range []string{"/about.html", "/c++", "/c++/", "/c%2B%2B/"} {
		v.want(v.get(path), 301, "", "Location", "/about/")
	}
	for _, path := range []string{"/none", "/about/index.html.br", "/.kastro-manifest.json"} {
		v.want(v.get(path), 404, "404.html")
	}
}

// TestCloudflareWithNoRoomForOurRule has as many rules with wildcards as Cloudflare takes.
func TestCloudflareWithNoRoomForOurRule(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/site.txtar")
	must(t, err)
	rules := "/app/* /plain.html 200\n"
	for i := range 99 {
		rules += fmt.Sprintf("/%d/* /about/ 301\n", i)
	}
	dir := sitetest.Write(t, append(archive.Files, txtar.File{Name: "public/_redirects", Data: []byte(rules)}))
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Host: "cloudflare", Strict: true})
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	v := visitor{T: t, origin: startCloudflare(t, result.Out), out: result.Out}
	v.want(v.get("/about/", "Accept-Encoding", "br"), 200, "about/index.html.br")
	v.want(v.get("/98/a"), 301, "", "Location", "/about/")
	v.want(v.get("/app/a"), 200, "plain.html")
	v.want(v.get("/none"), 404, "404.html")
}

func TestStandIns(t *testing.T) {
	files := txtar.Parse([]byte(`
-- kastro.config.js --
export default { redirects: { "/about.html": "/about/", "/old": "/about/", "/plain": "http://example.com/" } };
-- src/pages/about.html --
<a href="/old/">A link to a redirect is not broken.</a>
`)).Files
	for host, want := range map[string]string{
		"netlify": "", "cloudflare": "plain/index.html",
		"nginx": "about.html old/index.html plain/index.html", "github-pages": "about.html old/index.html plain/index.html",
	} {
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, files), Host: host})
		must(t, err)
		var got []string
		for _, file := range []string{"about.html", "old/index.html", "plain/index.html"} {
			if _, err := os.Stat(filepath.Join(result.Out, file)); err == nil {
				got = append(got, file)
			}
		}
		if strings.Join(got, " ") != want || (len(result.Diagnostics) == 1) != (host == "cloudflare") {
			t.Errorf("%s has %q, want %q; %v", host, got, want, result.Diagnostics)
		}
	}

	// Kastro's own server stands in for the host.
	files[0].Data = []byte(`export default { host: "netlify", base: "/docs", redirects: { "/about.html": "/about/", "/old": "/about/#a" } };`)
	url, result := sitetest.Serve(t, sitetest.Write(t, files))
	v := visitor{T: t, origin: strings.TrimSuffix(url, "/"), out: result.Out}
	v.want(v.get("/about.html"), 302, "", "Location", "/docs/about/")
	v.want(v.get("/old/?b"), 302, "", "Location", "/docs/about/?b#a")
	v.want(v.get("/about/"), 200, "about/index.html")
}

// TestOwnServerHidesConfig checks `kastro serve --production` on a build for a host.
func TestOwnServerHidesConfig(t *testing.T) {
	dir := sitetest.Write(t, []txtar.File{{Name: "src/pages/index.html", Data: []byte("<p>Hi")}})
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Host: "cloudflare"})
	must(t, err)
	handler, err := serve.Static(result.Out, site.Config{Base: "/", TrailingSlash: "always"})
	must(t, err)
	server := httptest.NewServer(handler)
	defer server.Close()
	v := visitor{T: t, origin: server.URL, out: result.Out}
	v.want(v.get("/"), 200, "index.html")
	for _, file := range []string{"_headers", "_redirects", ".assetsignore", ".kastro-host/worker.ts"} {
		_, err := os.Stat(filepath.Join(v.out, file))
		must(t, err)
		v.want(v.get("/"+file), 404, "")
	}
}

const (
	html    = "text/html; charset=utf-8"
	oddPage = "/%C3%A7ay%20%26%20$1%20%7Bx%7D"
)

func (v visitor) revalidate() string {
	if v.host == "cloudflare" {
		return "public, max-age=0, must-revalidate"
	}
	return "no-cache"
}

func (v visitor) stylesheet() string {
	files, _ := filepath.Glob(filepath.Join(v.out, "_k", "*.css"))
	return "_k/" + filepath.Base(files[0])
}

func (v visitor) checkFiles() {
	for path, file := range map[string]string{
		v.slash: "index.html", "/about" + v.slash: "about/index.html", "/v1.2" + v.slash: "v1.2/index.html", "/tr" + v.slash: "tr/index.html",
		oddPage + v.slash: "çay & $1 {x}/index.html", "/about/index.html": "about/index.html", "/plain.html?a=b": "plain.html",
	} {
		v.want(v.get(v.base+path), 200, file, "Content-Type", html, "Cache-Control", v.revalidate(), "X-Own", "yes",
			"X-Content-Type-Options", "nosniff", "Content-Security-Policy", "frame-ancestors 'self'", "Referrer-Policy", "strict-origin-when-cross-origin")
	}
	v.want(v.get(v.base+"/"+v.stylesheet()), 200, v.stylesheet(), "Content-Type", "text/css; charset=utf-8",
		"Cache-Control", "public, max-age=31536000, immutable", "X-Content-Type-Options", "nosniff")
	v.want(v.get(v.base+"/app.webmanifest"), 200, "app.webmanifest", "Content-Type", "application/manifest+json")
	v.want(v.get(v.base+"/files/a.docx"), 200, "files/a.docx", "Content-Type", "application/vnd.openxmlformats-officedocument.wordprocessingml.document")
	v.want(v.get(v.base+"/files/100%25%20%5Ba%5D.txt"), 200, "files/100% [a].txt")
	v.want(v.get(v.base+"/.well-known/apple-app-site-association"), 200, ".well-known/apple-app-site-association", "Content-Type", "application/json")
	for _, file := range []string{".well-known/security.txt", ".listed", "files/archive.tar.gz"} {
		v.want(v.get(v.base+"/"+file), 200, file)
	}
}

func (v visitor) checkEncodings() {
	for path, file := range map[string]string{"/about" + v.slash: "about/index.html", oddPage + v.slash: "çay & $1 {x}/index.html", "/" + v.stylesheet(): v.stylesheet()} {
		plain := v.get(v.base + path)
		tags := map[string]bool{plain.Header.Get("ETag"): true}
		for _, form := range [][3]string{{"br, gzip", "br", ".br"}, {"gzip, br;q=0", "gzip", ".gz"}} {
			a := v.get(v.base+path, "Accept-Encoding", form[0])
			if v.host == "cloudflare" && form[1] == "gzip" { // which it makes itself
				if a.Header.Get("Content-Encoding") == "br" {
					v.Errorf("%s: Brotli was refused, and sent", path)
				}
				continue
			}
			v.want(a, 200, file+form[2], "Content-Encoding", form[1], "Vary", "Accept-Encoding",
				"Content-Type", plain.Header.Get("Content-Type"), "Cache-Control", plain.Header.Get("Cache-Control"))
			tag := a.Header.Get("ETag")
			if tag == "" || tags[tag] {
				v.Errorf("%s: the %s form has no ETag of its own", path, form[1])
			}
			tags[tag] = true
			v.want(v.get(v.base+path, "Accept-Encoding", form[0], "If-None-Match", tag), 304, "", "Vary", "Accept-Encoding")
		}
	}
}

func (v visitor) checkSlashes(setting string) {
	pages := []string{v.base + "/about", v.base + "/tr/v1.2"}
	if v.base != "" {
		pages = append(pages, v.base)
	}
	for _, page := range pages {
		switch setting {
		case "always":
			v.want(v.get(page+"?a=%20b"), 301, "", "Location", page+"/?a=%20b")
		case "never":
			v.want(v.get(page+"/"), 301, "", "Location", page)
		default:
			v.want(v.get(page), 200, strings.TrimPrefix(page, v.base)+"/index.html")
		}
	}
	if a := v.get("/" + v.base + "/about" + strings.TrimPrefix("/", v.slash)); strings.HasPrefix(a.Header.Get("Location"), "//") {
		v.Errorf("a doubled slash leads to another host: %s", a.Header.Get("Location"))
	}
}

func (v visitor) checkRedirects() {
	v.want(v.get(v.base+"/old"), 301, "", "Location", v.base+"/about/#top")
	v.want(v.get(v.base+"/old/?a=b"), 301, "", "Location", v.base+"/about/?a=b#top")
	v.want(v.get(v.base+"/old.html?a=b"), 302, "", "Location", "https://example.com/a?b=%24c")
	v.want(v.get(v.base+"/eski/$1%20%22%C5%9F%22/"), 301, "", "Location", v.base+"/about/")
}

func (v visitor) checkMissing() {
	hidden := []string{"/.kastro-manifest.json", "/%2Ekastro-manifest.json", "/_k/none.css", "/_k/", "/files/", "/files", "/plain.html/", "/OLD", "/none/"}
	configs, _ := filepath.Glob(filepath.Join(v.out, ".kastro-host", "*"))
	for _, file := range configs {
		hidden = append(hidden, "/.kastro-host/"+filepath.Base(file))
	}
	if v.host != "cloudflare" || v.base == "" {
		hidden = append(hidden, "/_k/none.png")
	}
	if v.host == "cloudflare" {
		hidden = append(hidden, "/_headers", "/_redirects", "/.assetsignore")
		v.want(v.get(v.base+"/index.html.gz"), 404, "404.html")
	} else { // what else lies in a server's folder
		for _, file := range []string{".env", ".well-known/.env", ".well-known/token"} {
			must(v.T, os.WriteFile(filepath.Join(v.out, file), []byte("text"), 0o644))
		}
		v.want(v.get(v.base+"/.well-known/token"), 200, ".well-known/token")
		hidden = append(hidden, "/.env", "/.well-known/.env", "/files/%2e%2e/.env")
	}
	for _, path := range hidden {
		v.want(v.get(v.base+path), 404, "404.html", "Content-Type", html, "Cache-Control", "no-cache", "X-Content-Type-Options", "nosniff")
	}
	v.want(v.get(v.base+"/tr/none/at/all", "Range", "bytes=0-3"), 404, "tr/404.html")
	for path, text := range map[string]string{v.base + "/%2e%2e/kastro.config.js": "trailingSlash", v.base + "/../x/plain.html": "<p>plain", "/.kastro-manifest.json": `"files"`} {
		if strings.Contains(v.get(path).body, text) {
			v.Errorf("%s was given out", path)
		}
	}
}

func (v visitor) checkLanguages() {
	home := v.base + v.slash
	for _, wanted := range []string{"tr", "de, TR-tr;q=0.8, en;q=0.5", "en;q=0.1, tr"} {
		v.want(v.get(home+"?a", "Accept-Language", wanted), 302, "", "Location", v.base+"/tr"+v.slash+"?a", "Vary", "Accept-Language")
	}
	for _, wanted := range []string{"", "de", "en-GB, tr", "tr;q=0", "*"} {
		v.want(v.get(home, "Accept-Language", wanted), 200, "index.html", "Vary", "Accept-Encoding, Accept-Language")
	}
	v.want(v.get(home, "Accept-Language", "tr", "Referer", v.origin+v.base+"/tr/"), 200, "index.html")
	v.want(v.get(v.base+"/about"+v.slash, "Accept-Language", "tr"), 200, "about/index.html")
	if v.base != "" {
		v.want(v.get("/"), 302, "", "Location", home)
		v.want(v.get("/plain.html"), 404, "404.html")
	}
}

func (v visitor) checkOwnRules() {
	v.want(v.get(v.base+"/own"), 302, "", "Location", "/elsewhere")
	v.want(v.get(v.base+"/tr/about"+v.slash), 200, "tr/about/index.html", "Referrer-Policy", "no-referrer")
	v.want(v.get(v.base+"/app/x", "Accept-Encoding", "br;q=0"), 200, "plain.html")
	v.want(v.get(v.base+"/folder", "Accept-Encoding", "br"), 200, "about/index.html.br")
	v.want(v.get(v.base+"/v1.2/a.html"), 301, "", "Location", v.base+"/v1.2/a/")
	v.want(v.get(v.base+"/old/index.html"), 301, "", "Location", v.base+"/about/#top")
	v.want(v.get("/.kastro-file/plain.html~"), 404, "404.html")
	// Only the worker adds Vary.
	v.want(v.get(v.base+"/img/a.png"), 200, "img/a.png", "Vary", "", "X-Own", "yes", "X-Content-Type-Options", "nosniff")
	v.want(v.get(v.base+"/app/x.png", "Accept-Encoding", "br;q=0"), 200, "plain.html")
	// The rewrite also answers for x.br, and that must not pass for Brotli.
	if a := v.get(v.base+"/app/x", "Accept-Encoding", "br"); a.Header.Get("Content-Encoding") == "br" && a.body == "<p>plain</p>\n" {
		v.Error("a plain file was sent as Brotli")
	}
}
