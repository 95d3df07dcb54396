package host

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func newSite(name, headers, redirects string) Site {
	return Site{
		Config: site.Config{Host: name, Base: "/", TrailingSlash: "always", Compress: "fast"},
		Files:  map[string]int64{"index.html": 1, "404.html": 1, "tr/404.html": 1, "tr/a/404.html": 1},
		Own:    map[string]Source{headersFile: {"public/_headers", headers}, redirectsFile: {"public/_redirects", redirects}},
	}
}

func write(s Site) (files map[string]string, faults string) {
	var log diag.Log
	files = Write(s, &log)
	for _, d := range log.All() {
		faults += string(d.Severity) + " " + d.Error() + "\n"
	}
	return files, faults
}

func repeat(n int, format string) string {
	var t text
	for i := range n {
		t.line(format, i)
	}
	return t.String()
}

func TestEveryHostIsWritten(t *testing.T) {
	for _, name := range site.Hosts() {
		s := newSite(name, "", "")
		files, faults := write(s)
		if len(files) == 0 || faults != "" {
			t.Errorf("%s: %d files, %s", name, len(files), faults)
		}
		if off := name == "netlify" || name == "github-pages"; off != (Compress(s.Config) == "off") {
			t.Errorf("%s: compression is %s", name, Compress(s.Config))
		}
	}
}

func TestNetlifyRedirects(t *testing.T) {
	s := newSite("netlify", "", "# mine\n/shop  id=:id  /p/:id  301 # why\n")
	s.Redirects = []site.Redirect{{From: "a b/:c*", To: "/ç d/", Status: 308}, {From: "x.html", To: "https://example.com/", Status: 307}}
	for base, want := range map[string]string{
		"/": `/.kastro-manifest.json /404.html 404!
/a%20b/%3Ac%2A /%C3%A7%20d/ 301!
/x.html https://example.com/ 302!
/shop id=:id /p/:id 301
/tr/a/* /tr/a/404.html 404
/tr/* /tr/404.html 404
`, "/docs/": `/.kastro-manifest.json /404.html 404!
/docs/a%20b/%3Ac%2A /%C3%A7%20d/ 301!
/docs/x.html https://example.com/ 302!
/shop id=:id /p/:id 301
/docs/.kastro-manifest.json /404.html 404!
/docs/* /:splat 200
`} {
		s.Config.Base = base
		if files, faults := write(s); files[redirectsFile] != want || faults != "" {
			t.Errorf("got\n%s%swant\n%s", files[redirectsFile], faults, want)
		}
	}
}

func TestOwnHeadersWin(t *testing.T) {
	const (
		own     = "/embed/*\n\tcontent-security-policy: frame-ancestors *\n\n# all\n/*\n  Referrer-Policy: no-referrer\n/*\n  X-A: b\n"
		nosniff = "/*\n  X-Content-Type-Options: nosniff\n"
		csp     = "  Content-Security-Policy: frame-ancestors 'self'\n"
		rest    = "  Referrer-Policy: no-referrer\n  X-A: b\n/_k/*\n  Cache-Control: public, max-age=31536000, immutable\n/embed/*\n"
		embed   = "  content-security-policy: frame-ancestors *\n"
	)
	for name, want := range map[string]string{
		"cloudflare": nosniff + csp + rest + "  ! Content-Security-Policy\n" + embed,
		"netlify":    nosniff + rest + embed,
	} {
		if files, faults := write(newSite(name, own, "")); files[headersFile] != want || faults != "" {
			t.Errorf("%s: got\n%s%swant\n%s", name, files[headersFile], faults, want)
		}
	}
}

func TestFaults(t *testing.T) {
	const cf = "cloudflare"
	long := func(n int) string { return "/a\n  X: " + strings.Repeat("x", n-len("  X: ")) }
	for _, c := range []struct{ host, headers, redirects, want string }{
		{cf, repeat(98, "/%d\n  X: y"), "", ""},
		{cf, repeat(99, "/%d\n  X: y"), "", "error public/_headers:197:1: with Kastro's there are 101 rules"},
		{cf, long(2000), "", ""},
		{cf, long(2001), "", "error public/_headers:2:3: this line has 2001 characters"},
		{cf, "/*\n X: a\n/b/:c\n x: b", "", "error public/_headers:4:2: the rule for /* on line 1 also sets x"},
		{cf, "/*\n X: a\n/b/:c\n ! X\n X: b", "", ""},
		{cf, "/*\n Link: <a>\n/b\n Link: <b>", "", ""},
		{cf, "/*/*\n X: a", "", "error public/_headers:1:1: Cloudflare would ignore"},
		{cf, "X: a", "", "error public/_headers:1:1: a path must come before"},
		{cf, "/a\n X a", "", "error public/_headers:2:2: this line is neither"},
		{cf, "", repeat(2000, "/%d /b") + repeat(100, "/%d/* /b"), ""},
		{cf, "", repeat(2001, "/%d /b"), "error public/_redirects:2001:1: Cloudflare reads only 2000"},
		{cf, "", "/a/:b /c\n" + repeat(100, "/%d /b"), "error public/_redirects:101:1: Cloudflare reads only 100"},
		{cf, "", "/a /" + strings.Repeat("b", 997), "error public/_redirects:1:1: the redirect from /a has 1001"},
		{cf, "", "/a /b 301!", "error public/_redirects:1:1: Cloudflare would ignore"},
		{cf, "", "https://example.com/a /b", "error public/_redirects:1:1: Cloudflare would ignore"},
		{cf, "", "/a https://example.com 200", "error public/_redirects:1:1: Cloudflare cannot serve"},
		{cf, "", "/* /index.html 200", "error public/_redirects:1:1: Cloudflare takes a wildcard"},
		{cf, "", "/a/index.html /a/", "error public/_redirects:1:1: the worker reads"},
		{cf, "", "\n/a", "error public/_redirects:2:1: a redirect needs"},
		{"netlify", "/*\n X: a\n/b\n X: b", "", "warning public/_headers:4:2: the rule for /*"},
		{"netlify", "/b\n ! X", "", "error public/_headers:1:1: this rule has"},
		{"netlify", "", repeat(10_000, "/%d /b"), "warning the site has 10000 redirects"},
	} {
		_, faults := write(newSite(c.host, c.headers, c.redirects))
		if !strings.HasPrefix(faults, c.want) || strings.Count(faults, "\n") != min(len(c.want), 1) {
			t.Errorf("%s %.40q %.40q:\n got %.300s\nwant %s", c.host, c.headers, c.redirects, faults, c.want)
		}
	}
}

func TestLimitsOfTheSite(t *testing.T) {
	many := func(n int, format string) func(*Site) {
		return func(s *Site) {
			clear(s.Files)
			for i := range n {
				s.Files[fmt.Sprintf(format, i)] = 1
			}
		}
	}
	for _, c := range []struct {
		host   string
		change func(*Site)
		want   string
	}{
		{"cloudflare", func(s *Site) { s.Files["a.mp4"] = 25 << 20 }, ""},
		{"cloudflare", func(s *Site) { s.Files["a.mp4"] = 25<<20 + 1 }, "error a.mp4 has 26214401 bytes"},
		{"cloudflare", many(20_000, "%d.png"), ""},
		{"cloudflare", many(10_001, "%d.html"), "warning the site has up to 20002 files"},
		{"cloudflare", many(100_001, "%d.png"), "error the site has up to 100001 files"},
		{"netlify", many(54_001, "a/%d.png"), "error the folder a has 54001 files"},
		{"netlify", many(54_001, "%d/a.png"), ""},
		{"github-pages", func(s *Site) { s.Files["a.mp4"] = 1 << 30 }, "error the site has 1025 MiB"},
		{"github-pages", func(s *Site) { s.Config.TrailingSlash = "never" }, "warning GitHub Pages adds a slash"},
		{"netlify", func(s *Site) {
			s.Redirects, s.Own[redirectsFile] = []site.Redirect{{From: "a", To: "/b", Status: 301}}, Source{"public/_redirects", "/a/ /c"}
		}, "error public/_redirects:1:1: /a/ is also in the config's"},
	} {
		s := newSite(c.host, "", "")
		c.change(&s)
		if _, faults := write(s); !strings.HasPrefix(faults, c.want) || (faults == "") != (c.want == "") {
			t.Errorf("%s:\n got %s\nwant %s", c.host, faults, c.want)
		}
	}
}

func TestOverlap(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"/*", "/a"}: true, {"/a/*", "/*.css"}: true, {"/:a/b", "/a/:b"}: true, {"https://example.com/*", "/a"}: true, {"/a*", "/a"}: true,
		{"/a/*", "/b/*"}: false, {"/*.js", "/*.css"}: false, {"/:a", "/a/b"}: false, {"/:a", "/"}: false, {"/a", "/a/"}: false,
		{"https://:a.example.com/*", "https://:b.:a.example.com/*"}: false,
	} {
		if overlap(pair[0], pair[1]) != want || overlap(pair[1], pair[0]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}

func TestWorkerName(t *testing.T) {
	for want, config := range map[string]site.Config{
		"kastro-site":      {Title: "日本"},
		"cay-co":           {Title: "Çay & Co."},
		"example-com-docs": {Title: "a", Site: "https://example.com:8443", Base: "/docs/"},
		"blog":             {Site: "https://blog.me.workers.dev"},
	} {
		if got := workerName(&Site{Config: config}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
