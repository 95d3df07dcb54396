package host

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Past these, a browser gives up or a host refuses the address.
const (
	maxHops    = 20
	maxAddress = 16 << 10
)

// A ruleTable finds the rule of _redirects that a path meets.
type ruleTable struct {
	rules   []redirectRule
	static  map[string]int // the index of the first with each source
	dynamic []dynamicRule
}

type dynamicRule struct {
	index   int
	prefix  string // up to the first wildcard
	pattern *regexp.Regexp
}

func newRuleTable(rules []redirectRule) *ruleTable {
	t := &ruleTable{rules: rules, static: map[string]int{}}
	for i, rule := range slices.Backward(rules) {
		if !rule.isDynamic() {
			t.static[rule.from] = i
			continue
		}
		plain, source := wildcard.Split(rule.from, -1), "^"
		for j, name := range wildcard.FindAllString(rule.from, -1) {
			group := "(?P<splat>.*)"
			if name != "*" {
				group = "(?P<" + name[1:] + ">[^/]+)"
			}
			source += regexp.QuoteMeta(plain[j]) + group
		}
		// A source has been spelt as a URL, and so is ASCII.
		t.dynamic = append(t.dynamic, dynamicRule{i, plain[0], regexp.MustCompile(source + regexp.QuoteMeta(plain[len(plain)-1]) + "$")})
	}
	slices.Reverse(t.dynamic)
	return t
}

// match returns the first rule for a path among those that apply, and its destination.
func (t *ruleTable) match(path string, applies func(*redirectRule) bool) (rule *redirectRule, to string) {
	first, ok := t.static[path]
	if !ok || !applies(&t.rules[first]) {
		first = len(t.rules)
	}
	for _, d := range t.dynamic {
		rule = &t.rules[d.index]
		if d.index > first || !strings.HasPrefix(path, d.prefix) || !applies(rule) {
			continue
		}
		if values := d.pattern.FindStringSubmatch(path); values != nil {
			to = rule.to
			for i, name := range d.pattern.SubexpNames()[1:] {
				to = strings.ReplaceAll(to, ":"+name, values[i+1])
			}
			if to[0] == '/' {
				to = slashes.ReplaceAllString(to, "/")
			}
			return rule, to
		}
	}
	if first == len(t.rules) {
		return nil, ""
	}
	return &t.rules[first], t.rules[first].to
}

var slashes = regexp.MustCompile(`//+`)

func anyRule(*redirectRule) bool { return true }

// follow returns the rule for a path, and the path on this site that it redirects to, or "".
func (t *ruleTable) follow(path string, applies func(*redirectRule) bool) (string, *redirectRule) {
	rule, to := t.match(path, applies)
	if rule == nil || rule.status < http.StatusMultipleChoices || rule.status >= http.StatusBadRequest {
		return "", rule
	}
	return localPath(to), rule
}

// localPath returns the path that a destination names on this site, or "".
func localPath(to string) string {
	if u, err := whatwg.ParseRef("https://site.invalid/", to); err == nil && u.Hostname() == "site.invalid" {
		return u.Pathname()
	}
	return ""
}

// A loop is a warning at a rule that redirects without end.
type loop struct {
	*diag.Diagnostic
	hidesPage bool // a visitor to one of the site's pages ends up in it
}

// loops visits each page, and a path for each rule, and returns a warning for each rule that
// sends a visitor round for ever. next gives the host's redirect for a path, or "", and
// the rule that the path meets, if any.
func (s *Site) loops(t *ruleTable, next func(path string) (string, *redirectRule)) (found []loop) {
	if len(t.rules) == 0 {
		return nil
	}
	// The pages come first, so that a loop is known to hide one. No visitor asks for a 404 page.
	paths := slices.DeleteFunc(s.pageAddresses(), func(path string) bool { return strings.HasSuffix(path, "/404.html") })
	pages := len(paths)
	for _, rule := range t.rules {
		paths = append(paths, wildcard.ReplaceAllString(rule.from, "x"))
	}
	reported := map[*redirectRule]bool{}
	for i, path := range paths {
		chain, met := []string{path}, []*redirectRule(nil)
		repeats := -1
		for path != "" && repeats < 0 && len(chain) <= maxHops && len(path) < maxAddress {
			var by *redirectRule
			path, by = next(path)
			repeats = slices.Index(chain, path)
			chain, met = append(chain, path), append(met, by)
		}
		if path == "" {
			continue
		}
		if repeats >= 0 { // the rules that only lead into the loop are not at fault
			chain, met = chain[repeats:], met[repeats:]
		}
		met = slices.DeleteFunc(met, func(rule *redirectRule) bool { return rule == nil })
		if len(met) == 0 || slices.ContainsFunc(met, func(rule *redirectRule) bool { return reported[rule] }) {
			continue
		}
		for _, rule := range met {
			reported[rule] = true
		}
		if len(chain) > 4 {
			chain = append(chain[:4], "…")
		}
		// The site's own file comes last, and is the likelier to be wrong.
		last := slices.MaxFunc(met, func(a, b *redirectRule) int { return a.at.Line - b.at.Line })
		warning := diag.Warningf(s.position(*last), "this rule redirects without end: %.200s", strings.Join(chain, " → "))
		found = append(found, loop{warning, i < pages})
	}
	return found
}

// pageAddresses returns the path of each page, as the site links to it.
func (s *Site) pageAddresses() (paths []string) {
	for _, file := range s.where(func(file string) bool { return strings.HasSuffix(file, ".html") }) {
		if folder, ok := strings.CutSuffix("/"+file, "/index.html"); ok {
			paths = append(paths, s.folderAddress(folder))
		} else {
			paths = append(paths, rulePath(s.base()+"/"+file))
		}
	}
	return paths
}

// folderAddress returns the path of the page in a folder, such as "" or "/about".
func (s *Site) folderAddress(folder string) string {
	if s.Config.TrailingSlash != "never" || s.base()+folder == "" {
		folder += "/"
	}
	return rulePath(s.base() + folder)
}

// fileName decodes a visitor's path and takes the base off: it is "" or starts with a slash.
func (s *Site) fileName(path string) (name string, inside bool) {
	if decoded, err := url.PathUnescape(path); err == nil {
		path = decoded
	}
	name, inside = strings.CutPrefix(path, s.base())
	return name, inside && (name == "" || name[0] == '/')
}
