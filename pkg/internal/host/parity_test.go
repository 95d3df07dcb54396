package host_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/andybalholm/brotli"
	"github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var parityFiles = []string{
	"index.html", "a/index.html", "a/b/index.html", "b/index.html", "c++/index.html", "ç/index.html", "node.js/index.html",
	"plain.html", "a/flat.html", "a/x.txt", "a/x.png", "img/x.png", "img/x@2.png", "x.js", "404.html", "a/404.html",
}

// TestWorkerAgreesWithCloudflare makes random _redirects and _headers, drops the lines that
// a build objects to, and sends random requests to three servers: Cloudflare alone with those
// very files, our output without the worker, and our output with it. The answers must be the
// same but for what docs/deploying.md lists. Miniflare must drop no rule, and none may loop.
func TestWorkerAgreesWithCloudflare(t *testing.T) {
	for seed := range uint64(6) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p := parity{T: t, Rand: rand.New(rand.NewPCG(seed, 1)), slash: []string{"always", "never", "ignore"}[seed%3], files: parityFiles}
			if seed%4 == 1 {
				p.files = p.files[:len(p.files)-2] // with no 404 page
			}
			if seed%2 == 1 && p.slash != "never" { // there the home page would be /docs, which no rule for / names
				p.base = "/docs"
			}
			p.run()
		})
	}
}

type parity struct {
	*testing.T
	*rand.Rand
	base, slash        string
	files              []string
	redirects, headers []string // the rules, with ~ where the base goes
	alone, worker      visitor
}

func (p *parity) pick(choices string) string {
	all := strings.Fields(choices)
	return all[p.IntN(len(all))]
}

func (p *parity) path() string {
	if p.IntN(3) > 0 {
		stem := regexp.MustCompile(`/?(index)?\.html$`).ReplaceAllString(p.files[p.IntN(len(p.files))], "")
		return strings.Replace("/"+stem+p.pick("- - - / / .html /index.html /index /index/"), "//", "/", 1)
	}
	return "/" + p.pick("old new a b img a/b") + p.pick("- / /x.png /x.txt /b /b/ /flat.html /x@2.png /c++ /$1 .png .html")
}

func (p *parity) makeRules() {
	path := func() string { return "~" + strings.TrimSuffix(p.path(), "-") }
	for range 14 {
		from, to := path(), path()
		if p.IntN(2) == 0 {
			from = "~" + p.pick("/*.html /*/index.html /*.br /old/* /new/* /a/* /img/* /:one/b /:one/:two/ /old/:one /b* /*.png /*/")
			name := regexp.MustCompile(`:\w+|\*`).FindString(from)
			if p.IntN(3) > 0 {
				to = "~" + fmt.Sprintf(p.pick("/%s /%s/ /a/%s /img/%s /%s.html"), strings.Replace(name, "*", ":splat", 1))
			}
		}
		if p.IntN(8) == 0 {
			to = p.pick("https://example.com/a?b //example.com/ http://example.com/ mailto:a@example.com a/b ~/a/?b=c")
		}
		if p.IntN(20) == 0 {
			from += "?a=b"
		}
		status := p.pick("200 200 200 301 301 302 303 307 308")
		if status == "307" {
			to += "#rule" // which tells it from Cloudflare's own
		}
		p.redirects = append(p.redirects, from+" "+to+" "+status)
	}
	for i := range 8 {
		pattern := p.pick("~/* ~/a/* ~/*.html ~/*.png ~/:one/ ~/:one/:two ~/*/ ~/*.br https://127.0.0.1~/b/* https://127.0.0.1:80~/* " + path())
		lines := "\n  " + p.pick("X-C:%d !_X-A !_Link X-D:%d") + "\n  " + p.pick("X-A:%d X-B:%d Link:<%d> Cache-Control:max-age=%d Referrer-Policy:origin%d")
		// We join two blocks with one pattern, of which Cloudflare would drop the first.
		if !slices.ContainsFunc(p.headers, func(rule string) bool { return strings.HasPrefix(rule, pattern+"\n") }) {
			p.headers = append(p.headers, pattern+strings.NewReplacer("%d", fmt.Sprint(i), "_", " ").Replace(lines))
		}
	}
}

func (p *parity) sources(base string) (files []txtar.File) {
	for _, name := range p.files {
		files = append(files, txtar.File{Name: "public/" + name, Data: []byte(strings.Repeat(name+"\n", 30))})
	}
	for name, rules := range map[string][]string{"_redirects": p.redirects, "_headers": p.headers} {
		files = append(files, txtar.File{Name: "public/" + name, Data: []byte(strings.ReplaceAll(strings.Join(rules, "\n"), "~", base))})
	}
	return files
}

// build returns the output, or drops a rule that the build objects to and returns "".
func (p *parity) build(base string, worker bool) string {
	config := fmt.Appendf(nil, `export default { base: "%s/", trailingSlash: %q, cloudflare: { worker: %t } }`, base, p.slash, worker)
	dir := sitetest.Write(p.T, append(p.sources(base), txtar.File{Name: "kastro.config.js", Data: config}, txtar.File{Name: "src/pages/own.html", Data: []byte("<p>")}))
	result, err := kastro.Build(p.Context(), kastro.BuildOptions{Dir: dir, Host: "cloudflare", Strict: true, NoCache: true})
	if err == nil {
		return result.Out
	}
	switch d := result.Diagnostics[0].Position; d.File {
	case "public/_redirects":
		p.redirects = slices.Delete(p.redirects, d.Line-1, d.Line)
	case "public/_headers":
		p.headers = slices.Delete(p.headers, (d.Line-1)/3, (d.Line-1)/3+1)
	default:
		p.Fatal(result.Diagnostics)
	}
	return ""
}

// bundle compiles the worker as wrangler would, which TestServers has it do.
func (p *parity) bundle(out string) string {
	var config struct{ Define map[string]string }
	data, err := os.ReadFile(filepath.Join(out, host.WranglerConfig))
	must(p.T, err)
	must(p.T, json.Unmarshal(data, &config))
	file := filepath.Join(p.TempDir(), "worker.js")
	result := api.Build(api.BuildOptions{EntryPoints: []string{filepath.Join(out, ".kastro-host/worker.ts")}, Define: config.Define, Outfile: file, Write: true})
	if len(result.Errors) > 0 {
		p.Fatal(result.Errors)
	}
	return file
}

func (p *parity) run() {
	p.makeRules()
	var with, without string
	for with == "" || without == "" {
		with = p.build(p.base, true)
		if with != "" {
			without = p.build("", false)
		}
	}
	handling := map[bool]string{false: "auto", true: "drop"}[p.slash == "never"]
	alone := sitetest.Write(p.T, append(p.sources(""), txtar.File{Name: "wrangler.json", Data: fmt.Appendf(nil, `{ "name": "alone", "compatibility_date": "2025-09-01",
		"assets": { "directory": "public", "html_handling": "%s-trailing-slash", "not_found_handling": "404-page" } }`, handling)}))
	origins := startMiniflare(p.T, cloudflareSite{config: filepath.Join(alone, "wrangler.json")},
		cloudflareSite{config: filepath.Join(without, host.WranglerConfig)}, cloudflareSite{filepath.Join(with, host.WranglerConfig), p.bundle(with)})
	p.alone, p.worker = visitor{T: p.T, origin: origins[0]}, visitor{T: p.T, origin: origins[2]}
	plain := visitor{T: p.T, origin: origins[1]}

	statuses := map[int]bool{}
	for range 150 {
		path := strings.TrimSuffix(p.path(), "-")
		if p.IntN(3) == 0 {
			rule := strings.Fields(p.redirects[p.IntN(len(p.redirects))])[0]
			path = regexp.MustCompile(`:\w+|\*`).ReplaceAllStringFunc(rule[1:], func(string) string { return p.pick("a b plain x.png x@2.png c++ a/b flat.html") })
		}
		if p.IntN(15) == 0 {
			path = strings.NewReplacer("a", "%61", "/b", "//b").Replace(path)
		}
		path = strings.ReplaceAll(path, "ç", "%C3%A7") + strings.TrimSuffix(p.pick("- - ?q=1"), "-")
		method, encoding := p.pick("GET GET GET GET HEAD POST"), p.pick("br identity")
		want := p.see(p.alone, "", method, path, "identity")
		if got := p.see(plain, "", method, path, encoding); got != want {
			p.Errorf("%s %s without the worker:\n got %v\nwant %v", method, path, got, want)
		}
		got := p.see(p.worker, p.base, method, path, encoding)
		statuses[got.status] = true
		if !p.agrees(got, want, method, path) {
			p.Errorf("%s %s with the worker:\n got %v\nwant %v", method, path, got, want)
		}
		for hops := 0; isLocal(got.location); hops++ {
			got = p.see(p.worker, p.base, "HEAD", got.location, "identity")
			if hops == 20 {
				p.Fatalf("%s loops", path)
			}
		}
	}
	if p.Failed() || len(statuses) < 4 {
		p.Errorf("statuses %v under the rules:\n%s\n%s", statuses, strings.Join(p.redirects, "\n"), strings.Join(p.headers, "\n"))
	}
}

func isLocal(to string) bool { return strings.HasPrefix(to, "/") && !strings.HasPrefix(to, "//") }

// seen is what is compared of an answer.
type seen struct {
	status                           int
	location, file, headers, caching string
}

func (p *parity) see(v visitor, base, method, path, encoding string) seen {
	a := v.ask(method, base+path, "Accept-Encoding", encoding)
	body := []byte(a.body)
	if a.Header.Get("Content-Encoding") == "br" && len(body) > 0 {
		var err error
		body, err = io.ReadAll(brotli.NewReader(bytes.NewReader(body)))
		must(p.T, err)
	}
	s := seen{status: a.StatusCode, location: a.Header.Get("Location")}
	if isLocal(s.location) {
		rest, inBase := strings.CutPrefix(s.location, base)
		s.location = "/" + strings.TrimPrefix(rest, "/")
		// A picture bypasses the worker, so Cloudflare respells its path.
		if !inBase && (!strings.Contains(path, ".png") || strings.HasSuffix(path, "/img/x@2.png") || !strings.ContainsAny(path, "@%+$")) {
			p.Errorf("%s leads out of the base, to %s", path, rest)
		}
	}
	if s.status == http.StatusOK || s.status == http.StatusNotFound {
		s.file, _, _ = strings.Cut(string(body), "\n")
	}
	for _, name := range []string{"X-A", "X-B", "X-C", "X-D", "Link", "Referrer-Policy"} {
		s.headers += strings.TrimPrefix(a.Header.Get(name), "strict-origin-when-cross-origin") + "|" // which we add
	}
	if s.status == http.StatusOK {
		s.caching = a.Header.Get("Content-Type") + "|" + a.Header.Get("Cache-Control")
	}
	return s
}

// agrees reports whether the worker's answer is Cloudflare's, or differs as the docs say.
func (p *parity) agrees(got, want seen, method, path string) bool {
	byRule := want.location != "" && (want.status != http.StatusTemporaryRedirect || strings.HasSuffix(want.location, "#rule"))
	if got == want || byRule {
		return got == want
	}
	// Another spelling of a path is answered as the one that Cloudflare redirects it to.
	address, err := url.Parse("http://host" + path)
	must(p.T, err)
	segments := strings.Split(strings.ReplaceAll(address.Path, "//", "/"), "/")
	for i := range segments {
		segments[i] = url.QueryEscape(segments[i])
	}
	spelt := strings.TrimSuffix(strings.Join(segments, "/")+"?"+address.RawQuery, "?")
	if spelt != path && p.agrees(got, p.see(p.alone, "", method, spelt, "identity"), method, spelt) {
		return true
	}
	switch {
	case got.headers != want.headers:
		return false
	case method == http.MethodPost: // where the site has no 404 page, Cloudflare looks for the file first
		return got.status == http.StatusMethodNotAllowed || got.status == http.StatusNotFound && len(p.files) < len(parityFiles)
	case want.status != http.StatusTemporaryRedirect:
		return false
	case got.status == http.StatusMovedPermanently: // for the final slash
		return got.location == want.location
	}
	// A page's file is served by its own name, and a rewrite does not turn into a redirect.
	target, err := url.Parse(want.location)
	must(p.T, err)
	name := strings.Trim(target.Path, "/")
	i := slices.IndexFunc(p.files, func(file string) bool {
		return "/"+file == target.Path || file == name+".html" || file == strings.TrimPrefix(name+"/index.html", "/")
	})
	if i < 0 {
		return got.status == http.StatusNotFound
	}
	return got.status == http.StatusOK && (got.file == p.files[i] || method == http.MethodHead)
}
