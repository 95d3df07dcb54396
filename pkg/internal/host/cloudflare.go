package host

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// WranglerConfig is the path in the output of the config for Cloudflare's wrangler.
const WranglerConfig = dir + "wrangler.jsonc"

const ignoreFile = ".assetsignore"

// The limits of a Worker's static assets. Past those on rules, Cloudflare deploys
// the site and drops the rules.
const (
	cloudflareHeaderRules      = 100
	cloudflareHeaderLine       = 2000
	cloudflareStaticRedirects  = 2000
	cloudflareDynamicRedirects = 100
	cloudflareRedirectLine     = 1000
	cloudflareRoutes           = 100
	cloudflareRouteLength      = 100
	cloudflareFreeFiles        = 20_000
	cloudflarePaidFiles        = 100_000
	cloudflareFileSize         = 25 << 20
)

//go:embed worker.ts
var worker string

func cloudflare(s *Site, log *diag.Log) map[string]string {
	checkCloudflareFiles(s, log)
	rules := cloudflareRedirectRules(s, log)
	files := map[string]string{
		headersFile:    cloudflareHeaders(s, log),
		redirectsFile:  writeRedirectRules(rules),
		ignoreFile:     cloudflareIgnore(s),
		WranglerConfig: wranglerConfig(s, rules),
	}
	if !s.Config.NoWorker {
		files[dir+"worker.ts"] = worker
	} else if s.base() != "" {
		log.Add(diag.Errorf(s.Config.Position("cloudflare"), "a site with a base needs the worker: Cloudflare's own redirects would lead out of %s", s.Config.Base).
			WithHint("Remove worker: false, or the base."))
	}
	return files
}

// isPrecompressed reports whether Cloudflare gets .br files, which only the worker can send.
func (s *Site) isPrecompressed() bool { return s.Config.Compress != "off" && !s.Config.NoWorker }

func checkCloudflareFiles(s *Site, log *diag.Log) {
	for _, file := range s.where(func(file string) bool { return s.Files[file] > cloudflareFileSize }) {
		log.Add(diag.Errorf(s.at(), "%s has %d bytes, and Cloudflare takes files of up to 25 MiB", file, s.Files[file]).
			WithHint("Keep it somewhere else, such as in an R2 bucket."))
	}
	count := len(s.Files)
	if s.isPrecompressed() {
		count += len(s.where(asset.Compressible))
	}
	const hint = "Each .br file counts. With --compress off there are none, and Cloudflare compresses."
	if count > cloudflarePaidFiles {
		log.Add(diag.Errorf(s.at(), "the site has up to %d files, and Cloudflare takes %d", count, cloudflarePaidFiles).WithHint(hint))
	} else if count > cloudflareFreeFiles {
		log.Add(diag.Warningf(s.at(), "the site has up to %d files, and Cloudflare's free plan takes %d", count, cloudflareFreeFiles).WithHint(hint))
	}
}

// cloudflareIgnore keeps back Kastro's own files, and the .gz copies: Cloudflare
// compresses for the few clients that lack Brotli.
func cloudflareIgnore(s *Site) string {
	var t text
	t.line("/%s*\n*.gz", ownPrefix)
	for _, file := range s.where(func(file string) bool { return strings.HasSuffix(strings.ToLower(file), ".gz") }) {
		// The hash in a name is left open, since older files stay for a while.
		if strings.HasPrefix(file, asset.Dir) {
			t.line("!/%s.????????.gz", strings.Split(file, ".")[0])
		} else {
			t.line("!/%s", strings.NewReplacer("*", "?", "[", "?", "]", "?").Replace(file))
		}
	}
	return t.String() + s.Own[ignoreFile].Text
}

func wranglerConfig(s *Site, rules []redirectRule) string {
	type object = map[string]any
	assets := object{"directory": "..", "html_handling": htmlHandling(s.Config), "not_found_handling": "404-page"}
	config := object{"name": workerName(s), "compatibility_date": "2025-09-01", "assets": assets}
	// Strings and numbers, and maps and lists of them, always encode.
	if !s.Config.NoWorker {
		forWorker, direct := [][]any{}, []string(nil)
		for _, rule := range rules {
			switch {
			case rule.isDirect():
				direct = strings.Split(rule.from, "*")
			case rule.isOurs:
			case rule.status == http.StatusOK || rule.status == http.StatusTemporaryRedirect:
				forWorker = append(forWorker, []any{rule.from, rule.to, rule.status})
			}
		}
		routes, notFound := includedRoutes(s, rules), []string(nil)
		if routes == nil {
			routes = routesByExclusion(s, rules)
		} else {
			// Cloudflare hands a path that has no file to the worker only if it has no 404 page to give.
			assets["not_found_handling"], notFound = "none", []string{"/"}
			for _, folder := range s.notFoundFolders() {
				notFound = append(notFound, rulePath("/"+folder+"/"))
			}
		}
		settings, _ := json.Marshal(object{
			"base": rulePath(s.base()), "trailingSlash": s.Config.TrailingSlash, "flat": s.Config.HasFlatPages(),
			"homes": append([][2]string{}, s.homes()...), "rules": forWorker, "direct": direct, "notFound": notFound,
		})
		config["main"], config["define"] = "worker.ts", object{"SITE": string(settings)}
		assets["binding"], assets["run_worker_first"] = "ASSETS", routes
	}
	text, _ := json.MarshalIndent(config, "", "  ")
	return string(text) + "\n"
}

// htmlHandling says how Cloudflare leads from an address to a page's file. Each of its
// ways redirects /a.html, and drops the base when it does, so the worker has its own.
func htmlHandling(c site.Config) string {
	switch {
	case !c.NoWorker:
		return "none"
	case c.TrailingSlash == "never":
		return "drop-trailing-slash"
	case c.TrailingSlash == "always" && c.HasFlatPages():
		return "force-trailing-slash"
	}
	return "auto-trailing-slash"
}

// workerName follows from the config alone, so that every checkout deploys to one Worker.
func workerName(s *Site) string {
	slug := func(text string) string {
		text = strings.Map(func(r rune) rune {
			switch {
			case 'a' <= r && r <= 'z', '0' <= r && r <= '9':
				return r
			case unicode.Is(unicode.Mn, r):
				return -1
			}
			return ' '
		}, strings.ToLower(norm.NFD.String(text)))
		text = strings.Join(strings.Fields(text), "-")
		return strings.TrimSuffix(text[:min(len(text), 63)], "-")
	}
	address, _ := url.Parse(s.Config.Site) // the config has checked it
	if name, ok := strings.CutSuffix(address.Hostname(), ".workers.dev"); ok {
		return slug(strings.Split(name, ".")[0])
	}
	return slug(cmp.Or(slug(address.Hostname()), slug(s.Config.Title), "kastro-site") + s.base())
}
