package host

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// WranglerConfig is the path in the output of the config for Cloudflare's wrangler.
const WranglerConfig = dir + "wrangler.jsonc"

const ignoreFile = ".assetsignore"

// The limits of a Worker's static assets. Past those on rules, Cloudflare deploys
// the site and drops the rules.
const (
	cloudflareHeaderRules  = 100
	cloudflareHeaderLine   = 2000
	cloudflareStaticMoves  = 2000
	cloudflareDynamicMoves = 100
	cloudflareMoveLine     = 1000
	cloudflareFreeFiles    = 20_000
	cloudflarePaidFiles    = 100_000
	cloudflareFileSize     = 25 << 20
)

//go:embed worker.ts
var worker string

func cloudflare(s *Site, log *diag.Log) map[string]string {
	checkCloudflareFiles(s, log)
	own := s.ownMoves(log)
	return map[string]string{
		headersFile:       cloudflareHeaders(s, log),
		redirectsFile:     cloudflareMoves(s, own, log),
		ignoreFile:        cloudflareIgnore(s),
		dir + "worker.ts": worker,
		WranglerConfig:    wranglerConfig(s, own),
	}
}

func checkCloudflareFiles(s *Site, log *diag.Log) {
	for _, file := range s.where(func(file string) bool { return s.Files[file] > cloudflareFileSize }) {
		log.Add(diag.Errorf(s.at(), "%s has %d bytes, and Cloudflare takes files of up to 25 MiB", file, s.Files[file]).
			WithHint("Keep it somewhere else, such as in an R2 bucket."))
	}
	count := len(s.Files)
	if s.Config.Compress != "off" {
		count += len(s.where(asset.Compressible))
	}
	const hint = "Each .br file counts. With --compress off there are none, and Cloudflare compresses."
	if count > cloudflarePaidFiles {
		log.Add(diag.Errorf(s.at(), "the site has up to %d files, and Cloudflare takes %d", count, cloudflarePaidFiles).WithHint(hint))
	} else if count > cloudflareFreeFiles {
		log.Add(diag.Warningf(s.at(), "the site has up to %d files, and Cloudflare's free plan takes %d", count, cloudflareFreeFiles).WithHint(hint))
	}
}

// length counts as JavaScript does.
func length(line string) int { return len(utf16.Encode([]rune(line))) }

func cloudflareHeaders(s *Site, log *diag.Log) string {
	own := s.ownRules(log)
	for _, fault := range collisions(own) {
		log.Add(fault.WithHint(`Cloudflare would join the two values with a comma. To replace the first, add the line "! Name" to this rule.`))
	}
	checkLine := func(at diag.Position, line string) {
		if n := length(line); n > cloudflareHeaderLine {
			log.Add(diag.Errorf(at, "this line has %d characters, and Cloudflare ignores one with over %d", n, cloudflareHeaderLine).WithHint("Shorten it."))
		}
	}
	for _, r := range own {
		checkLine(r.at, r.pattern)
		for _, h := range r.set {
			checkLine(h.at, "  "+h.name+": "+h.value)
		}
		if strings.Count(r.pattern, "*") > 1 || strings.HasPrefix(r.pattern, "http://") {
			log.Add(diag.Errorf(r.at, "Cloudflare would ignore this rule").WithHint("Start it with / or https://, and use * at most once."))
		}
	}
	ours := s.ourRules()
	// Wrangler takes a type from the extension alone.
	for _, file := range s.typedByName() {
		ours = append(ours, &rule{pattern: rulePath(s.base() + "/" + file), set: []setting{{header: header{"Content-Type", asset.ContentType(file)}}}})
	}
	rules := mergeRules(ours, own, true)
	if len(rules) > cloudflareHeaderRules {
		log.Add(diag.Errorf(rules[cloudflareHeaderRules].at, "with Kastro's there are %d rules for headers, and Cloudflare reads only %d", len(rules), cloudflareHeaderRules).
			WithHint("Join rules with a wildcard, as in /blog/*."))
	}
	return writeRules(rules)
}

func cloudflareMoves(s *Site, own []move, log *diag.Log) string {
	var t text
	var static, dynamic int
	add := func(at diag.Position, from, line string) {
		// Every rule after the first with a wildcard counts as one with a wildcard.
		if dynamic > 0 || wildcard.MatchString(from) {
			if dynamic++; dynamic == cloudflareDynamicMoves+1 {
				log.Add(diag.Errorf(at, "Cloudflare reads only %d redirects from the first that has a wildcard", cloudflareDynamicMoves).
					WithHint("Put those without a wildcard first. A base takes one of the %d.", cloudflareDynamicMoves))
			}
		} else if static++; static == cloudflareStaticMoves+1 {
			log.Add(diag.Errorf(at, "Cloudflare reads only %d redirects without a wildcard", cloudflareStaticMoves).
				WithHint("One in the config counts twice, with and without its final slash. Replace groups by rules with wildcards in public/_redirects."))
		}
		if n := length(line); n > cloudflareMoveLine {
			log.Add(diag.Errorf(at, "the redirect from %.60s has %d characters, and Cloudflare takes %d", from, n, cloudflareMoveLine).WithHint("Shorten it."))
		}
		t.line("%s", line)
	}
	for _, r := range s.redirects() {
		for _, from := range r.from {
			add(r.at, rulePath(from), rulePath(from)+" "+r.to+" "+strconv.Itoa(r.status))
		}
	}
	for _, m := range own {
		log.Add(checkCloudflareMove(m))
		add(m.at, m.fields[0], m.line)
	}
	if base := rulePath(s.base()); base != "" {
		add(diag.Position{File: s.Own[redirectsFile].File}, "*", base+"/* /:splat 200")
	}
	return t.String()
}

func (m move) isRewrite() bool { return len(m.fields) > 2 && m.fields[2] == "200" }

var toIndex = regexp.MustCompile(`^/(.*/)?index(\.html)?$`)

func checkCloudflareMove(m move) error {
	from, to := m.fields[0], m.fields[1]
	switch {
	case len(m.fields) > 3 || len(m.fields) == 3 && !slices.Contains([]string{"200", "301", "302", "303", "307", "308"}, m.fields[2]):
		return diag.Errorf(m.at, "Cloudflare would ignore this redirect").
			WithHint("It takes a path, a destination, and one of 200, 301, 302, 303, 307 and 308, with no ! or condition.")
	case from[0] != '/' || strings.Count(from, "*") > 1:
		return diag.Errorf(m.at, "Cloudflare would ignore this redirect").WithHint("Start it with a path from /, and use * at most once.")
	case m.isRewrite() && to[0] != '/':
		return diag.Errorf(m.at, "Cloudflare cannot serve another host's content with status 200").WithHint("Use a redirect.")
	case strings.HasSuffix(from, "/*") && toIndex.MatchString(to):
		return diag.Errorf(m.at, "Cloudflare takes a wildcard that leads to an index file for a loop, and ignores it").
			WithHint("Lead to a file with another name, such as /app.html.")
	case !m.isRewrite() && strings.TrimSuffix(to, "/")+"/index.html" == from:
		return diag.Errorf(m.at, "the worker reads the page at %s from %s, so this would be a loop", to, from).WithHint("Remove the line.")
	}
	return nil
}

// cloudflareIgnore keeps back Kastro's own files, and the .gz twins: Cloudflare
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

func wranglerConfig(s *Site, own []move) string {
	rewritten := []string{}
	for _, m := range own {
		if m.isRewrite() {
			rewritten = append(rewritten, m.fields[0])
		}
	}
	type object = map[string]any
	// Strings, and maps and lists of them, always encode.
	settings, _ := json.Marshal(object{
		"base": rulePath(s.base()), "trailingSlash": s.Config.TrailingSlash, "flat": s.Config.HasFlatPages(),
		"homes": append([][2]string{}, s.homes()...), "rewritten": rewritten,
	})
	config, _ := json.MarshalIndent(object{
		"name":               workerName(s),
		"main":               "worker.ts",
		"compatibility_date": "2025-09-01",
		"define":             object{"SITE": string(settings)},
		"assets": object{
			"directory": "..", "binding": "ASSETS", "run_worker_first": true,
			"html_handling": "none", "not_found_handling": "404-page",
		},
	}, "", "  ")
	return string(config) + "\n"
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
