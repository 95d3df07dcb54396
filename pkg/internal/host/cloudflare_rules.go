package host

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	whatwg "github.com/nlnwa/whatwg-url/url"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// length counts as JavaScript does.
func length(line string) int { return len(utf16.Encode([]rune(line))) }

var withPort = regexp.MustCompile(`:\d+$`)

func cloudflareHeaders(s *Site, log *diag.Log) string {
	own := keptByCloudflare(s.ownHeaderRules(log), log)
	for _, fault := range collisions(own) {
		log.Add(fault.WithHint(`Cloudflare would join the two values with a comma. To replace the first, add the line "! Name" to this rule.`))
	}
	ours := s.ourHeaderRules()
	// Wrangler takes a type from the extension alone.
	for _, file := range s.typedByName() {
		ours = append(ours, newHeaderRule(rulePath(s.base()+"/"+file), header{"Content-Type", asset.ContentType(file)}))
	}
	rules := mergeHeaderRules(ours, own, true)
	if len(rules) > cloudflareHeaderRules {
		log.Add(diag.Warningf(rules[cloudflareHeaderRules].at, "with Kastro's there are %d rules for headers, and Cloudflare reads only %d", len(rules), cloudflareHeaderRules).
			WithHint("Join rules with a wildcard, as in /blog/*."))
	}
	return writeHeaderRules(rules)
}

// keptByCloudflare returns the rules and headers that Cloudflare would not ignore. The others
// are left out, since the headers under a path that is too long would join the rule before it.
func keptByCloudflare(rules []*headerRule, log *diag.Log) (kept []*headerRule) {
	tooLong := func(at diag.Position, line string) bool {
		n := length(line)
		if n > cloudflareHeaderLine {
			log.Add(diag.Warningf(at, "this line has %d characters, and Cloudflare ignores one with over %d", n, cloudflareHeaderLine).WithHint("Shorten it."))
		}
		return n > cloudflareHeaderLine
	}
	for _, r := range rules {
		if hint := checkCloudflarePattern(r.pattern); hint != "" {
			log.Add(diag.Warningf(r.at, "Cloudflare would ignore this rule").WithHint("%s", hint))
		} else if !tooLong(r.at, r.pattern) {
			r.set = slices.DeleteFunc(r.set, func(h setting) bool { return tooLong(h.at, "  "+h.name+": "+h.value) })
			kept = append(kept, r)
		}
	}
	return kept
}

// checkCloudflarePattern says how to mend a pattern that would match nothing, or returns "".
func checkCloudflarePattern(pattern string) (hint string) {
	origin, _ := splitPattern(pattern)
	host := wildcard.ReplaceAllString(origin, "x")
	switch {
	case strings.HasPrefix(origin, "http://") || origin == "https://":
		return "Start it with / or with https:// and a host."
	case withPort.MatchString(origin):
		return "Remove the port."
	case strings.ContainsFunc(host, func(r rune) bool { return 'A' <= r && r <= 'Z' || r > '~' }):
		return "Write the host in lower case, and in its xn-- form if it has other letters."
	case strings.Count(pattern, "*") > 1:
		return "Use * at most once."
	}
	// Cloudflare replaces the text of each placeholder in turn, so :id also takes the start
	// of a later :id2. Either way two groups get one name, and the expression is refused.
	names := wildcard.FindAllString(pattern, -1)
	for i, name := range names {
		if name == ":splat" && slices.Contains(names, "*") || slices.ContainsFunc(names[i+1:], func(later string) bool { return strings.HasPrefix(later, name) }) {
			return "Rename the placeholder " + name + ". Its name cannot be that of another, or the start of one."
		}
	}
	return ""
}

// directRule lets the worker read any file. The assets binding applies _redirects to the
// worker's own requests too, so /*.html would catch it looking for a page's index.html.
// With the "~", no such path is among those that bypass the worker, which refuses them.
var directRule = ourRule("/" + ownPrefix + "file*~")

func (rule redirectRule) isDirect() bool { return rule.from == directRule.from }

func ourRule(from string) redirectRule {
	rule := newRedirectRule(from, "/:splat", http.StatusOK)
	rule.isOurs = true
	return rule
}

// toIndex matches the destinations that Cloudflare takes for a loop after some sources.
var toIndex = regexp.MustCompile(`^/(.*/)?index(.html)?$`)

// cloudflareRedirects reports whether Cloudflare keeps the rules for one of the config's redirects.
func cloudflareRedirects(c site.Config, to string) bool {
	return (strings.HasPrefix(to, "/") || strings.HasPrefix(to, "https://")) && (!c.NoWorker || !strings.HasSuffix(to, "/index"))
}

// cloudflareRedirectRules returns the rules of _redirects, with their sources as Cloudflare spells them.
// One that Cloudflare would drop is left out with a warning. Only what takes a page down is an error.
func cloudflareRedirectRules(s *Site, log *diag.Log) []redirectRule {
	rules, optional := cloudflareConfigRedirectRules(s, log)
	seen := map[string]redirectRule{}
	for _, rule := range rules {
		seen[rule.from] = rule
	}
	for _, rule := range s.ownRedirectRules(log) {
		if warning := checkCloudflareRedirect(s, rule); warning != nil {
			log.Add(warning)
			continue
		}
		if strings.ContainsAny(rule.from, "?#") && !checkQuery(s, rule, log) {
			continue
		}
		rule.from = spell(rule.from)
		switch first, repeated := seen[rule.from]; {
		case !repeated:
			seen[rule.from], rules = rule, append(rules, rule)
		case first.redirect != nil:
			log.Add(diag.Warningf(rule.at, "%s is also in the config's redirects", rule.from).WithHint("Remove one of them."))
		case first.to == rule.to && first.status == rule.status:
			log.Add(diag.Warningf(rule.at, "this redirect repeats line %d", first.at.Line).WithHint("Remove it."))
		default:
			log.Add(diag.Warningf(rule.at, "Cloudflare would ignore this redirect: line %d has the same path", first.at.Line).WithHint("Remove one of them."))
		}
	}
	rules = withinCloudflareLimits(s, rules, log)
	table := newRuleTable(slices.Clone(rules))
	for _, l := range s.loops(table, func(path string) (string, *redirectRule) { return s.cloudflareHop(table, path) }) {
		if l.hidesPage {
			l.Severity = diag.Error
		}
		log.Add(l.WithHint("Cloudflare follows a rule even where there is a file, and redirects other forms of a page's address. Remove the rule, or narrow it."))
	}
	base := ourRule(rulePath(s.base()) + "/*")
	if s.base() != "" && !slices.ContainsFunc(rules, func(rule redirectRule) bool { return rule.from == base.from }) {
		rules = append(rules, base)
	}

	static := countStatic(rules)
	if len(rules)-static > cloudflareDynamicRedirects {
		log.Add(diag.Errorf(s.position(rules[len(rules)-2]), "Cloudflare has no room after this redirect for the rule that serves the site under %s", s.Config.Base).
			WithHint("Have at most %d redirects from the first that has a wildcard. Put those without one first.", cloudflareDynamicRedirects-1))
	}
	var added []redirectRule
	for _, rule := range optional {
		if seen[rule.from].line == "" && static+len(added) < cloudflareStaticRedirects && length(rule.line) <= cloudflareRedirectLine {
			seen[rule.from], added = rule, append(added, rule)
		}
	}
	if !s.Config.NoWorker && len(rules)-static < cloudflareDynamicRedirects {
		added = append(added, directRule)
	} else if !s.Config.NoWorker {
		checkPagesReadable(s, table, log)
	}
	return slices.Insert(rules, static, added...)
}

// cloudflareConfigRedirectRules returns the rules for the config's redirects, and those for rarer
// forms of their paths, which are written as far as there is room.
func cloudflareConfigRedirectRules(s *Site, log *diag.Log) (rules, optional []redirectRule) {
	for _, r := range s.redirects() {
		if !cloudflareRedirects(s.Config, r.to) {
			log.Add(diag.Warningf(s.positionOf(r), "Cloudflare has no rule for a redirect to this destination, so a page at %s sends visitors on", r.from[0]).
				WithHint("Lead to a page of the site, or to an https:// address."))
			continue
		}
		if s.Config.NoWorker && toIndex.MatchString(r.to) {
			r.to = r.to[:strings.LastIndex(r.to, "/index")+1] // where Cloudflare would send the visitor next
		}
		for _, from := range r.from {
			rules = append(rules, r.ruleFor(rulePath(from)))
			if typed := escape(from, "/-._~!'()$&+,;=@"); typed != rulePath(from) {
				optional = append(optional, r.ruleFor(typed))
			}
		}
		if from, ok := s.standInPath(r); ok {
			optional = append(optional, r.ruleFor(from))
		}
	}
	return rules, optional
}

// checkCloudflareRedirect returns a warning for a rule that cannot work there, or nil.
func checkCloudflareRedirect(s *Site, rule redirectRule) *diag.Diagnostic {
	ignored := func(hint string) *diag.Diagnostic {
		return diag.Warningf(rule.at, "Cloudflare would ignore this redirect").WithHint("%s", hint)
	}
	words := strings.Fields(rule.line)
	_, unreadable := whatwg.ParseRef("https://site.invalid/", wildcard.ReplaceAllString(rule.to, "x"))
	switch {
	case len(words) > 3 || rule.isConditional && rule.to != "" || rule.isForced:
		return ignored("It takes a path, a destination and a status, with no ! or condition.")
	case rule.to != words[1] || strings.HasPrefix(rule.to, "http://") || unreadable != nil:
		return ignored("The destination must be a path from /, or an https:// address. For any other, use a page that links to it.")
	case !slices.Contains([]int{200, 301, 302, 303, 307, 308}, rule.status):
		return ignored("The status must be 200, 301, 302, 303, 307 or 308.")
	case rule.from[0] != '/':
		return ignored("Start it with a path from /. To redirect a whole host, use Bulk Redirects in Cloudflare's dashboard.")
	case checkCloudflarePattern(spell(rule.from)) != "":
		return ignored(checkCloudflarePattern(spell(rule.from)))
	case rule.status == http.StatusOK && localPath(rule.to) == "":
		return diag.Warningf(rule.at, "Cloudflare cannot serve another host's content with status 200").WithHint("Use a redirect.")
	case rule.isDynamic() && strings.HasPrefix(rule.to, "//"):
		return diag.Warningf(rule.at, "Cloudflare would take this destination for a path on the site").WithHint("Start it with https://.")
	case toIndex.MatchString(rule.to) && (strings.HasSuffix(rule.from, "/*") || s.Config.NoWorker && strings.HasSuffix(rule.from, "/")):
		return diag.Warningf(rule.at, "Cloudflare takes a wildcard or a folder that leads to an index file for a loop, and ignores it").
			WithHint("Lead to the page's folder, %s.", rule.to[:strings.LastIndex(rule.to, "/index")+1])
	}
	return nil
}

// checkQuery warns of a source with a query or a fragment, which Cloudflare cuts off. It
// reports whether to keep the rule: not if it would then redirect one of the site's pages.
func checkQuery(s *Site, rule redirectRule, log *diag.Log) (keep bool) {
	const hint = "Remove the query or fragment, or use a Redirect Rule in Cloudflare's dashboard."
	rule.from = spell(rule.from)
	table := newRuleTable([]redirectRule{rule})
	for _, address := range s.pageAddresses() {
		if met, _ := table.match(address, anyRule); met != nil {
			log.Add(diag.Warningf(rule.at, "this redirect is left out: Cloudflare would drop its query or fragment, and redirect the page at %s", address).WithHint(hint))
			return false
		}
	}
	log.Add(diag.Warningf(rule.at, "Cloudflare would drop the query or fragment, and redirect every request for %s", rule.from).WithHint(hint))
	return true
}

// countStatic counts the rules before the first with a wildcard. To Cloudflare, all later ones have one.
func countStatic(rules []redirectRule) int {
	if i := slices.IndexFunc(rules, redirectRule.isDynamic); i >= 0 {
		return i
	}
	return len(rules)
}

// withinCloudflareLimits returns the rules that Cloudflare would read.
func withinCloudflareLimits(s *Site, rules []redirectRule, log *diag.Log) []redirectRule {
	rules = slices.DeleteFunc(rules, func(rule redirectRule) bool {
		n := length(rule.line)
		if n > cloudflareRedirectLine {
			log.Add(diag.Warningf(s.position(rule), "the redirect from %.60s has %d characters, and Cloudflare takes %d", rule.from, n, cloudflareRedirectLine).WithHint("Shorten it."))
		}
		return n > cloudflareRedirectLine
	})
	n := countStatic(rules)
	static, dynamic := rules[:n], rules[n:]
	if len(static) > cloudflareStaticRedirects {
		log.Add(diag.Warningf(s.position(static[cloudflareStaticRedirects]), "Cloudflare reads only %d redirects without a wildcard", cloudflareStaticRedirects).
			WithHint("One in the config counts twice, with and without its final slash. Replace groups by rules with wildcards in public/_redirects."))
		static = static[:cloudflareStaticRedirects]
	}
	if len(dynamic) > cloudflareDynamicRedirects {
		log.Add(diag.Warningf(s.position(dynamic[cloudflareDynamicRedirects]), "Cloudflare reads only %d redirects from the first that has a wildcard", cloudflareDynamicRedirects).
			WithHint("Put those without a wildcard first."))
		dynamic = dynamic[:cloudflareDynamicRedirects]
	}
	return slices.Concat(static, dynamic)
}

// checkPagesReadable is for a worker that must do without directRule.
func checkPagesReadable(s *Site, table *ruleTable, log *diag.Log) {
	for _, file := range s.where(func(file string) bool { return strings.HasSuffix("/"+file, "/index.html") }) {
		forFile, _ := table.match(rulePath(s.base()+"/"+file), anyRule)
		forPage, _ := table.match(s.folderAddress(strings.TrimSuffix("/"+file, "/index.html")), anyRule)
		if forFile != nil && forPage == nil {
			log.Add(diag.Errorf(forFile.at, "this rule hides %s from the worker, and Cloudflare has no room for the rule that leads past it", file).
				WithHint("Have at most %d redirects from the first that has a wildcard, or one fewer with a base.", cloudflareDynamicRedirects-1))
			return
		}
	}
}

// cloudflareHop returns where Cloudflare or the worker redirects a path, or "", and the rule
// that the path meets.
func (s *Site) cloudflareHop(table *ruleTable, path string) (string, *redirectRule) {
	to, rule := table.follow(path, anyRule)
	name, inside := s.fileName(path)
	switch {
	case rule != nil && rule.status == http.StatusOK && s.Config.NoWorker: // the rewritten path may be redirected
		_, to := table.match(path, anyRule)
		name, _ = s.fileName(localPath(to))
	case rule != nil:
		return to, rule
	case !inside && path == "/":
		return s.folderAddress(""), nil
	case !inside:
		return "", nil
	}
	file, stem := s.pageAt(name)
	isFolder, own := strings.HasSuffix("/"+file, "/index.html"), rulePath(s.base()+name)
	address := rulePath(s.base() + stem)
	if isFolder || htmlHandling(s.Config) == "force-trailing-slash" {
		address = s.folderAddress(stem)
	}
	// The worker also serves a page by its file's name, and with either ending if the site says so.
	eitherEnding := isFolder && s.Config.TrailingSlash == "ignore" || !isFolder && s.Config.HasFlatPages()
	served := !s.Config.NoWorker && (name == "/"+file || eitherEnding && strings.TrimSuffix(name, "/") == stem)
	if file == "" || served || address == own {
		if rule == nil && own != path { // another spelling, which the rules see in its turn
			return cmp.Or(own, "/"), nil
		}
		return "", rule
	}
	return address, rule
}
