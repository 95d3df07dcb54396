package host

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A redirectRule is a line of _redirects: a redirect, or a rewrite if its status is 200.
type redirectRule struct {
	line     string
	from, to string // to is "" if no word of the line is a path or a URL
	status   int    // 0 if it is no number

	isForced      bool // by a "!" after the status
	isConditional bool // on a query, a country or the like

	at       diag.Position // of a line in the site's own file
	redirect *redirect     // that it is made from
	isOurs   bool          // it is neither the file's nor the config's
}

func newRedirectRule(from, to string, status int) redirectRule {
	return redirectRule{line: fmt.Sprint(from, " ", to, " ", status), from: from, to: to, status: status, isForced: true}
}

// ruleFor returns the rule for one spelling of the redirect's path.
func (r redirect) ruleFor(from string) redirectRule {
	rule := newRedirectRule(from, r.to, r.status)
	rule.redirect = &r
	return rule
}

// standInPath returns the path of the file that stands in for a redirect on other hosts,
// unless that is the redirect's own path, or the site has another file there.
func (s *Site) standInPath(r redirect) (path string, ok bool) {
	file := route.Locate(s.Config, r.rule, "").File
	isFile := strings.HasSuffix(r.rule, ".html") || strings.HasSuffix(r.rule, ".htm")
	return rulePath(s.base() + "/" + file), !isFile && !s.has(file)
}

// position returns the place of a rule in the config or in the site's own file.
func (s *Site) position(rule redirectRule) diag.Position {
	if rule.redirect != nil {
		return s.positionOf(*rule.redirect)
	}
	return rule.at
}

func (rule redirectRule) isDynamic() bool { return wildcard.MatchString(rule.from) }

func writeRedirectRules(rules []redirectRule) string {
	var t text
	for _, rule := range rules {
		t.line("%s", rule.line)
	}
	return t.String()
}

var comment = regexp.MustCompile(`\s+#.*`)

// ownRedirectRules reads the site's _redirects. It leaves out a line that has the source of one of
// the config's redirects, since the host would follow that and pass over the line.
func (s *Site) ownRedirectRules(log *diag.Log) (rules []redirectRule) {
	taken := map[string]bool{}
	for _, r := range s.redirects() {
		for _, from := range r.from {
			taken[rulePath(from)] = true
		}
	}
	for at, line := range s.Own[redirectsFile].lines() {
		switch words := strings.Fields(comment.ReplaceAllString(line, "")); {
		case len(words) < 2 || !isPattern(words[0]):
			log.Add(diag.Errorf(at, "a redirect needs a path from / and a destination").WithHint("For example: /old /new 301"))
		case taken[words[0]]:
			log.Add(diag.Warningf(at, "%s is also in the config's redirects", words[0]).WithHint("Remove one of them."))
		default:
			rule := s.parseRedirectRule(words)
			rule.at = at
			rules = append(rules, rule)
		}
	}
	return rules
}

// parseRedirectRule reads the words of a line in Netlify's grammar, of which Cloudflare's is a part:
//
//	from [parameter=value ...] to [status[!] [condition=value ...]]
//	from/* 200[!] [condition=value ...]
func (s *Site) parseRedirectRule(words []string) redirectRule {
	rule := redirectRule{from: words[0], status: http.StatusFound}
	to := 1 + slices.IndexFunc(words[1:], isPattern)
	if to > 0 {
		rule.to = words[to]
	}
	if to+1 < len(words) {
		status, forced := strings.CutSuffix(words[to+1], "!")
		rule.status, _ = strconv.Atoi(status)
		rule.isForced = forced
	}
	rule.isConditional = to > 1 || to+2 < len(words)
	if folder, ok := strings.CutSuffix(rule.from, "/*"); ok && to == 0 && rule.status == http.StatusOK {
		rule.to = folder + "/:splat"
	}
	if to > 0 && (rule.status == http.StatusOK || rule.status == http.StatusNotFound) {
		rule.to = s.withoutBase(rule.to)
		words[to] = rule.to
	}
	rule.line = strings.Join(words, " ")
	return rule
}

// withoutBase turns the destination of a rewrite into a path in the output. A host applies
// one rule to a request, so the rule that takes the base off does not see it.
func (s *Site) withoutBase(to string) string {
	if _, inside := s.fileName(spell(to)); !inside || s.base() == "" || to[0] != '/' {
		return to
	}
	for file := range s.Files {
		if strings.HasPrefix("/"+file, s.base()+"/") { // so the destination may be meant as it stands
			return to
		}
	}
	segments := strings.Split(to, "/")
	return "/" + strings.Join(segments[min(1+strings.Count(s.base(), "/"), len(segments)):], "/")
}
