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
	own := keptByCloudflare(s.ownRules(log), log)
	for _, fault := range collisions(own) {
		log.Add(fault.WithHint(`Cloudflare would join the two values with a comma. To replace the first, add the line "! Name" to this rule.`))
	}
	ours := s.ourRules()
	// Wrangler takes a type from the extension alone.
	for _, file := range s.typedByName() {
		ours = append(ours, newRule(rulePath(s.base()+"/"+file), header{"Content-Type", asset.ContentType(file)}))
	}
	rules := mergeRules(ours, own, true)
	if len(rules) > cloudflareHeaderRules {
		log.Add(diag.Warningf(rules[cloudflareHeaderRules].at, "with Kastro's there are %d rules for headers, and Cloudflare reads only %d", len(rules), cloudflareHeaderRules).
			WithHint("Join rules with a wildcard, as in /blog/*."))
	}
	return writeRules(rules)
}

// keptByCloudflare returns the rules and headers that Cloudflare would not ignore. The others
// are left out, since the headers under a path that is too long would join the rule before it.
func keptByCloudflare(rules []*rule, log *diag.Log) (kept []*rule) {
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

// directMove lets the worker read any file. The assets binding applies _redirects to the
// worker's own requests too, so /*.html would catch it looking for a page's index.html.
// With the "~", no such path is among those that bypass the worker, which refuses them.
var directMove = ourMove("/" + ownPrefix + "file*~")

func (m move) isDirect() bool { return m.from == directMove.from }

func ourMove(from string) move {
	m := newMove(from, "/:splat", http.StatusOK)
	m.isOurs = true
	return m
}

// toIndex matches the destinations that Cloudflare takes for a loop after some sources.
var toIndex = regexp.MustCompile(`^/(.*/)?index(.html)?$`)

// cloudflareRedirects reports whether Cloudflare keeps the rules for one of the config's redirects.
func cloudflareRedirects(c site.Config, to string) bool {
	return (strings.HasPrefix(to, "/") || strings.HasPrefix(to, "https://")) && (!c.NoWorker || !strings.HasSuffix(to, "/index"))
}

// cloudflareMoves returns the rules of _redirects, with their sources as Cloudflare spells them.
// One that Cloudflare would drop is left out with a warning. Only what takes a page down is an error.
func cloudflareMoves(s *Site, log *diag.Log) []move {
	moves, spares := cloudflareConfigMoves(s, log)
	seen := map[string]move{}
	for _, m := range moves {
		seen[m.from] = m
	}
	for _, m := range s.ownMoves(log) {
		if warning := checkCloudflareMove(s, m); warning != nil {
			log.Add(warning)
			continue
		}
		if strings.ContainsAny(m.from, "?#") && !checkQuery(s, m, log) {
			continue
		}
		m.from = spell(m.from)
		switch first, repeated := seen[m.from]; {
		case !repeated:
			seen[m.from], moves = m, append(moves, m)
		case first.redirect != nil:
			log.Add(diag.Warningf(m.at, "%s is also in the config's redirects", m.from).WithHint("Remove one of them."))
		case first.to == m.to && first.status == m.status:
			log.Add(diag.Warningf(m.at, "this redirect repeats line %d", first.at.Line).WithHint("Remove it."))
		default:
			log.Add(diag.Warningf(m.at, "Cloudflare would ignore this redirect: line %d has the same path", first.at.Line).WithHint("Remove one of them."))
		}
	}
	moves = withinCloudflareLimits(s, moves, log)
	table := newMoveTable(slices.Clone(moves))
	for _, l := range s.loops(table, func(path string) (string, *move) { return s.cloudflareHop(table, path) }) {
		if l.hidesPage {
			l.Severity = diag.Error
		}
		log.Add(l.WithHint("Cloudflare follows a rule even where there is a file, and redirects other forms of a page's address. Remove the rule, or narrow it."))
	}
	if base := ourMove(rulePath(s.base()) + "/*"); s.base() != "" && seen[base.from].line == "" {
		moves = append(moves, base)
	}

	static := countStatic(moves)
	if len(moves)-static > cloudflareDynamicMoves {
		log.Add(diag.Errorf(s.position(moves[len(moves)-2]), "Cloudflare has no room after this redirect for the rule that serves the site under %s", s.Config.Base).
			WithHint("Have at most %d redirects from the first that has a wildcard. Put those without one first.", cloudflareDynamicMoves-1))
	}
	var added []move
	for _, m := range spares {
		if seen[m.from].line == "" && static+len(added) < cloudflareStaticMoves && length(m.line) <= cloudflareMoveLine {
			seen[m.from], added = m, append(added, m)
		}
	}
	if !s.Config.NoWorker && len(moves)-static < cloudflareDynamicMoves {
		added = append(added, directMove)
	} else if !s.Config.NoWorker {
		checkPagesReadable(s, table, log)
	}
	return slices.Insert(moves, static, added...)
}

// cloudflareConfigMoves returns the rules for the config's redirects, and those for rarer
// forms of their paths, which are written as far as there is room.
func cloudflareConfigMoves(s *Site, log *diag.Log) (moves, spares []move) {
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
			moves = append(moves, r.move(rulePath(from)))
			if typed := escape(from, "/-._~!'()$&+,;=@"); typed != rulePath(from) {
				spares = append(spares, r.move(typed))
			}
		}
		if from, ok := s.standInPath(r); ok {
			spares = append(spares, r.move(from))
		}
	}
	return moves, spares
}

// checkCloudflareMove returns a warning for a rule that cannot work there, or nil.
func checkCloudflareMove(s *Site, m move) *diag.Diagnostic {
	ignored := func(hint string) *diag.Diagnostic {
		return diag.Warningf(m.at, "Cloudflare would ignore this redirect").WithHint("%s", hint)
	}
	words := strings.Fields(m.line)
	_, unreadable := whatwg.ParseRef("https://site.invalid/", wildcard.ReplaceAllString(m.to, "x"))
	switch {
	case len(words) > 3 || m.isConditional && m.to != "" || m.isForced:
		return ignored("It takes a path, a destination and a status, with no ! or condition.")
	case m.to != words[1] || strings.HasPrefix(m.to, "http://") || unreadable != nil:
		return ignored("The destination must be a path from /, or an https:// address. For any other, use a page that links to it.")
	case !slices.Contains([]int{200, 301, 302, 303, 307, 308}, m.status):
		return ignored("The status must be 200, 301, 302, 303, 307 or 308.")
	case m.from[0] != '/':
		return ignored("Start it with a path from /. To redirect a whole host, use Bulk Redirects in Cloudflare's dashboard.")
	case checkCloudflarePattern(spell(m.from)) != "":
		return ignored(checkCloudflarePattern(spell(m.from)))
	case m.status == http.StatusOK && localPath(m.to) == "":
		return diag.Warningf(m.at, "Cloudflare cannot serve another host's content with status 200").WithHint("Use a redirect.")
	case m.isDynamic() && strings.HasPrefix(m.to, "//"):
		return diag.Warningf(m.at, "Cloudflare would take this destination for a path on the site").WithHint("Start it with https://.")
	case toIndex.MatchString(m.to) && (strings.HasSuffix(m.from, "/*") || s.Config.NoWorker && strings.HasSuffix(m.from, "/")):
		return diag.Warningf(m.at, "Cloudflare takes a wildcard or a folder that leads to an index file for a loop, and ignores it").
			WithHint("Lead to the page's folder, %s.", m.to[:strings.LastIndex(m.to, "/index")+1])
	}
	return nil
}

// checkQuery warns of a source with a query or a fragment, which Cloudflare cuts off. It
// reports whether to keep the rule: not if it would then redirect one of the site's pages.
func checkQuery(s *Site, m move, log *diag.Log) (keep bool) {
	const hint = "Remove the query or fragment, or use a Redirect Rule in Cloudflare's dashboard."
	m.from = spell(m.from)
	table := newMoveTable([]move{m})
	for _, address := range s.pageAddresses() {
		if met, _ := table.match(address, anyMove); met != nil {
			log.Add(diag.Warningf(m.at, "this redirect is left out: Cloudflare would drop its query or fragment, and redirect the page at %s", address).WithHint(hint))
			return false
		}
	}
	log.Add(diag.Warningf(m.at, "Cloudflare would drop the query or fragment, and redirect every request for %s", m.from).WithHint(hint))
	return true
}

// countStatic counts the rules before the first with a wildcard. To Cloudflare, all later ones have one.
func countStatic(moves []move) int {
	if i := slices.IndexFunc(moves, move.isDynamic); i >= 0 {
		return i
	}
	return len(moves)
}

// withinCloudflareLimits returns the rules that Cloudflare would read.
func withinCloudflareLimits(s *Site, moves []move, log *diag.Log) []move {
	moves = slices.DeleteFunc(moves, func(m move) bool {
		n := length(m.line)
		if n > cloudflareMoveLine {
			log.Add(diag.Warningf(s.position(m), "the redirect from %.60s has %d characters, and Cloudflare takes %d", m.from, n, cloudflareMoveLine).WithHint("Shorten it."))
		}
		return n > cloudflareMoveLine
	})
	n := countStatic(moves)
	static, dynamic := moves[:n], moves[n:]
	if len(static) > cloudflareStaticMoves {
		log.Add(diag.Warningf(s.position(static[cloudflareStaticMoves]), "Cloudflare reads only %d redirects without a wildcard", cloudflareStaticMoves).
			WithHint("One in the config counts twice, with and without its final slash. Replace groups by rules with wildcards in public/_redirects."))
		static = static[:cloudflareStaticMoves]
	}
	if len(dynamic) > cloudflareDynamicMoves {
		log.Add(diag.Warningf(s.position(dynamic[cloudflareDynamicMoves]), "Cloudflare reads only %d redirects from the first that has a wildcard", cloudflareDynamicMoves).
			WithHint("Put those without a wildcard first."))
		dynamic = dynamic[:cloudflareDynamicMoves]
	}
	return slices.Concat(static, dynamic)
}

// checkPagesReadable is for a worker that must do without directMove.
func checkPagesReadable(s *Site, table *moveTable, log *diag.Log) {
	for _, file := range s.where(func(file string) bool { return strings.HasSuffix("/"+file, "/index.html") }) {
		forFile, _ := table.match(rulePath(s.base()+"/"+file), anyMove)
		forPage, _ := table.match(s.folderAddress(strings.TrimSuffix("/"+file, "/index.html")), anyMove)
		if forFile != nil && forPage == nil {
			log.Add(diag.Errorf(forFile.at, "this rule hides %s from the worker, and Cloudflare has no room for the rule that leads past it", file).
				WithHint("Have at most %d redirects from the first that has a wildcard, or one fewer with a base.", cloudflareDynamicMoves-1))
			return
		}
	}
}

// cloudflareHop returns where Cloudflare or the worker redirects a path, or "", and the rule
// that the path meets.
func (s *Site) cloudflareHop(table *moveTable, path string) (string, *move) {
	to, m := table.follow(path, anyMove)
	name, inside := s.fileName(path)
	switch {
	case m != nil && m.status == http.StatusOK && s.Config.NoWorker: // the rewritten path may be redirected
		_, to := table.match(path, anyMove)
		name, _ = s.fileName(localPath(to))
	case m != nil:
		return to, m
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
		if m == nil && own != path { // another spelling, which the rules see in its turn
			return cmp.Or(own, "/"), nil
		}
		return "", m
	}
	return address, m
}
