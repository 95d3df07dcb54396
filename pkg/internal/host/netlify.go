package host

import (
	"cmp"
	"maps"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

const (
	netlifyRedirects   = 10_000 // advice, not a limit
	netlifyFolderFiles = 54_000
)

func netlify(s *Site, log *diag.Log) map[string]string {
	s.warnOfSlashes("Netlify", log)
	perFolder := map[string]int{}
	for file := range s.Files {
		perFolder[path.Dir(file)]++
	}
	for _, folder := range slices.Sorted(maps.Keys(perFolder)) {
		if n := perFolder[folder]; n > netlifyFolderFiles {
			log.Add(diag.Errorf(s.at(), "the folder %s has %d files, and Netlify takes %d in one folder", folder, n, netlifyFolderFiles).
				WithHint("Spread them over several folders."))
		}
	}
	own := s.ownHeaderRules(log)
	for _, fault := range collisions(own) {
		log.Add(fault.WithHint("Use paths that do not overlap, so that it is plain which value is sent."))
	}
	for _, r := range own {
		if len(r.unset) > 0 {
			log.Add(diag.Errorf(r.at, "this rule has the line \"! %s\", but Netlify cannot unset a header", r.unset[0]).
				WithHint("Remove the line, or give the header another value."))
		}
	}
	return map[string]string{headersFile: writeHeaderRules(mergeHeaderRules(s.ourHeaderRules(), own, false)), redirectsFile: netlifyRedirectRules(s, log)}
}

func netlifyRedirectRules(s *Site, log *diag.Log) string {
	const hidden = "/" + output.ManifestName + " /404.html 404!\n"
	own := s.ownRedirectRules(log)
	hasRoom := 2*len(s.Redirects)+len(own) < netlifyRedirects
	// A rule matches with and without the final slash. "!" puts it before any file there.
	var rules []redirectRule
	for _, r := range s.redirects() {
		// Netlify lacks these two, which differ from the older pair only for a POST.
		switch r.status {
		case http.StatusTemporaryRedirect:
			r.status = http.StatusFound
		case http.StatusPermanentRedirect:
			r.status = http.StatusMovedPermanently
		}
		paths := []string{rulePath(r.from[0])}
		if from, ok := s.standInPath(r); ok && hasRoom {
			paths = append(paths, from)
		}
		for _, from := range paths {
			rule := r.ruleFor(from)
			rule.line += "!"
			rules = append(rules, rule)
		}
	}
	// seen has the sources of the rules that take every request for theirs.
	seen := map[string]redirectRule{}
	for _, rule := range own {
		log.Add(checkNetlifyRedirect(rule))
		source := strings.TrimSuffix(rule.from, "/")
		if first, ok := seen[source]; ok && (first.isForced || !rule.isForced) && (first.to != rule.to || first.status != rule.status) {
			log.Add(diag.Warningf(rule.at, "Netlify never reaches this rule: line %d has the same path", first.at.Line).
				WithHint("Remove one of them. A final slash makes no difference there."))
		} else if !ok && !rule.isConditional {
			seen[source] = rule
		}
		rules = append(rules, rule)
	}
	for _, l := range s.netlifyLoops(rules) {
		log.Add(l.WithHint("Netlify matches a path with and without its final slash. Remove the rule, or narrow it."))
	}
	if len(rules) >= netlifyRedirects {
		log.Add(diag.Warningf(s.at(), "the site has %d redirects, and a deploy to Netlify may fail from %d", len(rules), netlifyRedirects).
			WithHint("Replace groups of them by rules with wildcards in public/_redirects."))
	}
	var last text
	if base := rulePath(s.base()); base != "" {
		// The rewrite takes every address under the base, so no rule for a 404 page can follow.
		last.line("%s%s/* /:splat 200", base+hidden, base)
	} else {
		for _, folder := range slices.Backward(s.notFoundFolders()) {
			last.line("/%s/* /%[1]s/404.html 404", rulePath(folder))
		}
	}
	return hidden + writeRedirectRules(rules) + last.String()
}

func checkNetlifyRedirect(rule redirectRule) error {
	_, path := splitPattern(rule.from)
	switch {
	case rule.to == "":
		return diag.Warningf(rule.at, "Netlify would ignore this redirect").WithHint("Start its destination with /, https:// or http://.")
	case rule.status == 0:
		return diag.Warningf(rule.at, "Netlify would ignore this redirect").WithHint("After the destination comes a status, such as 301 or 301!, and then any conditions.")
	case strings.HasPrefix(path, "/.netlify"):
		return diag.Warningf(rule.at, "Netlify would ignore this redirect").WithHint("It keeps the paths that start with /.netlify for itself.")
	case strings.ContainsAny(path, "?#"):
		return diag.Warningf(rule.at, "a redirect's path cannot have a query or a fragment").WithHint("Write each parameter as a word of its own: /store id=:id /items/:id 301")
	}
	return nil
}

// netlifyLoops follows the rules as Netlify documents them: a final slash is ignored, and
// a file comes before a rule that has no "!".
func (s *Site) netlifyLoops(rules []redirectRule) []loop {
	bare := func(path string) string { return cmp.Or(strings.TrimSuffix(path, "/"), "/") }
	var plain []redirectRule
	for _, rule := range rules {
		if !rule.isConditional && rule.from[0] == '/' && rule.to != "" {
			rule.from = bare(spell(rule.from))
			plain = append(plain, rule)
		}
	}
	table := newRuleTable(plain)
	return s.loops(table, func(path string) (string, *redirectRule) {
		name, inside := s.fileName(path)
		page, _ := s.pageAt(name)
		exists := inside && (page != "" || s.has(strings.TrimPrefix(name, "/")))
		// Where a wildcard without "!" loops only for missing pages, the site works.
		applies := func(rule *redirectRule) bool { return rule.isForced || !exists && !rule.isDynamic() }
		if to, rule := table.follow(bare(path), applies); rule != nil {
			return to, rule
		}
		return table.follow(bare(path)+"/", applies) // /a/* takes /a too
	})
}
