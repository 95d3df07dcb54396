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
		Files:  map[string]int64{"index.html": 1, "about/index.html": 1, "404.html": 1, "tr/404.html": 1, "tr/a/404.html": 1},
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
/a%20b/%3Ac%2A/index.html /%C3%A7%20d/ 301!
/x.html https://example.com/ 302!
/shop id=:id /p/:id 301
/tr/a/* /tr/a/404.html 404
/tr/* /tr/404.html 404
`, "/docs/": `/.kastro-manifest.json /404.html 404!
/docs/a%20b/%3Ac%2A /%C3%A7%20d/ 301!
/docs/a%20b/%3Ac%2A/index.html /%C3%A7%20d/ 301!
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
		own     = "/embed/*\n\tcontent-security-policy: frame-ancestors *\n\n# all\n/*\n  Referrer-Policy: no-referrer\n  X-A: a\n/*\n  X-A: b\n"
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
	const cf, ignored = "cloudflare", "warning public/_redirects:1:1: Cloudflare would ignore this redirect"
	long := func(n int) string { return "/a\n  X: " + strings.Repeat("x", n-len("  X: ")) }
	for _, c := range []struct{ host, headers, redirects, want string }{
		{cf, repeat(98, "/%d\n  X: y"), "", ""},
		{cf, repeat(99, "/%d\n  X: y"), "", "warning public/_headers:197:1: with Kastro's there are 101 rules"},
		{cf, long(2000), "", ""},
		{cf, long(2001), "", "warning public/_headers:2:3: this line has 2001 characters"},
		{cf, "/*\n X: a\n/b/:c\n x: b", "", "warning public/_headers:4:2: the rule for /* on line 1 also sets x"},
		{cf, "/*\n X: a\n/b/:c\n ! X\n X: b", "", ""},
		{cf, "/*\n Link: <a>\n/b\n Link: <b>", "", ""},
		{cf, "/*/*\n X: a", "", "warning public/_headers:1:1: Cloudflare would ignore"},
		{cf, "X: a", "", "error public/_headers:1:1: a path must come before"},
		{cf, "/a\n X a", "", "error public/_headers:2:2: this line is neither"},
		{cf, "", repeat(2000, "/%d /b") + repeat(100, "/%d/* /b"), ""},
		{cf, "", repeat(2001, "/%d /b"), "warning public/_redirects:2001:1: Cloudflare reads only 2000"},
		{cf, "", "/a/:b /c\n" + repeat(100, "/%d /b"), "warning public/_redirects:101:1: Cloudflare reads only 100"},
		{cf, "", "/a /" + strings.Repeat("b", 997), "warning public/_redirects:1:1: the redirect from /a has 1001"},
		{cf, "", "/a /b 301!", "warning public/_redirects:1:1: Cloudflare would ignore"},
		{cf, "", "https://example.com/a /b", "warning public/_redirects:1:1: Cloudflare would ignore"},
		{cf, "", "/a https://example.com 200", "warning public/_redirects:1:1: Cloudflare cannot serve"},
		{cf, "", "/* /index.html 200", "warning public/_redirects:1:1: Cloudflare takes a wildcard"},
		{cf, "", "/tr/a/index.html /tr/a/\n/*.html /:splat/ 301", ""},
		{cf, "", repeat(99, "/%d/* /b") + "/*.html /:splat/", "error public/_redirects:100:1: this rule hides about/index.html"},
		{cf, "", "/a http://example.com/", ignored},
		{cf, "", "/a mailto:me@example.com", ignored},
		{cf, "", "/a b 301", ignored},
		{cf, "", "/a example.com/b", ignored},
		{cf, "", "/a HTTPS://example.com/", ignored},
		{cf, "", "/a https://", ignored},
		{cf, "", "/a 301", ignored},
		{cf, "", "/a/* 200", ignored},
		{cf, "", "/a /b 404", ignored},
		{cf, "", "/a /b soon", ignored},
		{cf, "", "/a id=:id /b", ignored},
		{cf, "", "/:a/:a /b", ignored},
		{cf, "", "/:id/:id2 /b", ignored},
		{cf, "", "/:splat/* /b", ignored},
		{cf, "", "/a/:id2/:id /b\n/c //example.com/\n/d https://example.com:8443/?a#b\n/e/* https://:splat.example.com/", ""},
		{cf, "", "/a/* //example.com/:splat", "warning public/_redirects:1:1: Cloudflare would take this destination"},
		{cf, "", "/a //example.com/ 200", "warning public/_redirects:1:1: Cloudflare cannot serve"},
		{cf, "", "/a?id=1 /b", "warning public/_redirects:1:1: Cloudflare would drop the query"},
		{cf, "", "/?p=1 /b", "warning public/_redirects:1:1: this redirect is left out"},
		{cf, "", "/a /b\n/b /a\n/about/ /a", "error public/_redirects:2:1: this rule redirects without end"},
		{cf, "", "/a#top /b", "warning public/_redirects:1:1: Cloudflare would drop the query"},
		{cf, "", "/a /b\n/a /c", "warning public/_redirects:2:1: Cloudflare would ignore this redirect: line 1"},
		{cf, "", "/ç /b\n/x/../%C3%A7 /c", "warning public/_redirects:2:1: Cloudflare would ignore this redirect: line 1"},
		{cf, "", "/a /b\n/a /b 302", "warning public/_redirects:2:1: this redirect repeats line 1"},
		{cf, "", "/a /a?b", "warning public/_redirects:1:1: this rule redirects without end: /a → /a"},
		{cf, "", "/a /b\n/b /a\n/c /a", "warning public/_redirects:2:1: this rule redirects without end"},
		{cf, "", "/* /en/:splat", "error public/_redirects:1:1: this rule redirects without end: /about/ → /en/about/ → /en/en/"},
		{cf, "", "/* /:splat:splat", "error public/_redirects:1:1: this rule redirects without end"},
		{cf, "", "/en/* /en/:splat 200\n/* /en/:splat", ""},
		{cf, "", "/about/ /about 301", "error public/_redirects:1:1: this rule redirects without end: /about/ → /about → /about/"},
		{cf, "", "/*/ /:splat 301", "error public/_redirects:1:1: this rule redirects without end"},
		{cf, "", "/about/ /about 200\n/404 /404.html", ""},
		{cf, "https://example.com:8443/*\n X: a", "", "warning public/_headers:1:1: Cloudflare would ignore"},
		{cf, "https://Example.com/*\n X: a", "", "warning public/_headers:1:1: Cloudflare would ignore"},
		{cf, "/:a/:a\n X: a", "", "warning public/_headers:1:1: Cloudflare would ignore"},
		{cf, "https://:Name.example.com/*\n X: a", "", ""},
		{cf, "/a?b\n X: a", "", "warning public/_headers:1:1: a rule for headers cannot match a query"},
		{cf, "/a\n/b\n X: a", "", "warning public/_headers:1:1: this path has no headers"},
		{cf, "/ç/*\n X: a\n/%C3%A7/a\n X: b", "", "warning public/_headers:4:2: the rule for /ç/* on line 1"},
		{"netlify", "", "/a mailto:me@example.com", "warning public/_redirects:1:1: Netlify would ignore"},
		{"netlify", "", "/a b 301", "warning public/_redirects:1:1: Netlify would ignore"},
		{"netlify", "", "/.netlify/a /b", "warning public/_redirects:1:1: Netlify would ignore"},
		{"netlify", "", "/a?id=1 /b", "warning public/_redirects:1:1: a redirect's path cannot have a query"},
		{"netlify", "", "/a /b\n/a/ /c", "warning public/_redirects:2:1: Netlify never reaches this rule"},
		{"netlify", "", "/about/ /about 301!", "warning public/_redirects:1:1: this rule redirects without end"},
		{"netlify", "", "/docs/* /docs/ 301!", "warning public/_redirects:1:1: this rule redirects without end"},
		{"netlify", "", "/ /tr/ 302! Language=tr\n/ /en/ 302\n/about /about/\n/v/* /v/2/:splat\n/admin/* 200! Role=admin\nhttp://a.example/* http://b.example/:splat 301!", ""},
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

func TestCloudflareGetsOnlyWhatItWouldKeep(t *testing.T) {
	long := "/" + strings.Repeat("x", 2000)
	s := newSite("cloudflare", "/a\n X: a\n Y: "+long+"\n"+long+"\n X: b\nhttp://b.example/*\n X: c",
		"/a http://example.com/\n/b /about/\n/b /\n/?p=1 /about/\n/c.php?p=1 /about/\n/d "+long)
	files, faults := write(s)
	if strings.Count(faults, "warning ") != 8 || strings.Contains(faults, "error ") {
		t.Errorf("%.2000s", faults)
	}
	if want := "/b /about/\n/c.php?p=1 /about/\n" + directRule.line + "\n"; files[redirectsFile] != want {
		t.Errorf("got\n%swant\n%s", files[redirectsFile], want)
	}
	if !strings.HasSuffix(files[headersFile], "immutable\n/a\n  X: a\n") {
		t.Errorf("got\n%s", files[headersFile])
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
		{"cloudflare", func(s *Site) { s.Config.NoWorker, s.Config.Base = true, "/docs/" }, "error a site with a base needs the worker"},
		{"cloudflare", func(s *Site) {
			s.Config.NoWorker, s.Redirects = true, []site.Redirect{{From: "404", To: "/404.html", Status: 301}}
		}, "warning this rule redirects without end"},
		{"cloudflare", func(s *Site) {
			s.Config.NoWorker, s.Own[redirectsFile] = true, Source{"public/_redirects", "/about/ /about 200"}
		}, "error public/_redirects:1:1: this rule redirects without end"},
		{"cloudflare", func(s *Site) {
			s.Redirects, s.Own[redirectsFile] = []site.Redirect{{From: "ç", To: "/b", Status: 301}}, Source{"public/_redirects", "/ç /c"}
		}, "warning public/_redirects:1:1: /%C3%A7 is also in the config's"},
		{"cloudflare", func(s *Site) {
			s.Config.Base, s.Own[redirectsFile] = "/docs/", Source{"public/_redirects", repeat(100, "/%d/* /b")}
		}, "error public/_redirects:100:1: Cloudflare has no room after this redirect"},
		{"netlify", many(54_001, "a/%d.png"), "error the folder a has 54001 files"},
		{"netlify", func(s *Site) {
			for i := range 5000 {
				s.Redirects = append(s.Redirects, site.Redirect{From: fmt.Sprint(i), To: "/", Status: 301})
			}
		}, ""},
		{"netlify", many(54_001, "%d/a.png"), ""},
		{"github-pages", func(s *Site) { s.Files["a.mp4"] = 1 << 30 }, "error the site has 1025 MiB"},
		{"github-pages", func(s *Site) { s.Redirects = []site.Redirect{{From: "about.html", To: "/about"}} }, "warning GitHub Pages answers /about with"},
		{"github-pages", func(s *Site) { s.Redirects = []site.Redirect{{From: "about.html", To: "/about/"}} }, ""},
		{"github-pages", func(s *Site) { s.Config.TrailingSlash = "never" }, "warning GitHub Pages adds a slash"},
		{"netlify", func(s *Site) {
			s.Redirects, s.Own[redirectsFile] = []site.Redirect{{From: "a", To: "/b", Status: 301}}, Source{"public/_redirects", "/a/ /c"}
		}, "warning public/_redirects:1:1: /a/ is also in the config's"},
	} {
		s := newSite(c.host, "", "")
		c.change(&s)
		if _, faults := write(s); !strings.HasPrefix(faults, c.want) || (faults == "") != (c.want == "") {
			t.Errorf("%s:\n got %s\nwant %s", c.host, faults, c.want)
		}
	}
}

func TestIncludedRoutes(t *testing.T) {
	for _, c := range []struct{ compress, files, redirects, want string }{
		{"fast", "a.css _k/a.js _k/a.png", "/old/* /about/ 301", "/*.css /*.html /*.js /.kastro-file*~"},
		{"off", "a.css _k/a.js", "/a/b /about/ 200\n/a/:id /about/ 200\n/b/:id/c /about/ 200", "/*.html /.kastro-file*~ /a/* /b/*/c"},
		{"fast", "a.css", "/* /about/ 200", "/*"},
		{"fast", "", repeat(99, "/%d /about/ 200"), ""},
		{"fast", "", "/" + strings.Repeat("a", 100) + " /about/ 200", ""},
		{"fast", "", repeat(100, "/%d/* /about/"), ""},
	} {
		s := newSite("cloudflare", "", c.redirects)
		s.Config.Compress = c.compress
		for file := range strings.FieldsSeq(c.files) {
			s.Files[file] = 1
		}
		if got := strings.Join(includedRoutes(&s, cloudflareRedirectRules(&s, &diag.Log{})), " "); got != c.want {
			t.Errorf("%s %.40q: got %.100s, want %s", c.files, c.redirects, got, c.want)
		}
	}
}

func TestRoutesByExclusion(t *testing.T) {
	for _, c := range []struct{ base, compress, files, redirects, want string }{
		{"/", "fast", "a.css _k/a.png img/b.png c.JPG a.woff2 LICENSE", "/a.png /img/b.png 200", "/* !/*.png !/*.JPG !/*.woff2"},
		{"/", "off", "a.css _k/a.js tags/node.js/index.html", "", "/* !/*.css !/_k/*.js"},
		{"/", "fast", "_k/a.png a.png app/b.png", "/app/* /about/ 200", "/* !/_k/*.png !/a.png"},
		{"/docs/", "fast", "_k/a.png img/a@2x.png a.gif", "", "/* !/docs/*.gif !/docs/_k/*.png"},
	} {
		s := newSite("cloudflare", "", c.redirects)
		s.Config.Base, s.Config.Compress = c.base, c.compress
		for file := range strings.FieldsSeq(c.files) {
			s.Files[file] = 1
		}
		if got := strings.Join(routesByExclusion(&s, cloudflareRedirectRules(&s, &diag.Log{})), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.files, got, c.want)
		}
	}
	s := newSite("cloudflare", "", "")
	for i := range 200 {
		s.Files[fmt.Sprint("a.", i)] = 1
	}
	if n := len(routesByExclusion(&s, nil)); n != 100 {
		t.Errorf("%d patterns, and wrangler takes 100", n)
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
