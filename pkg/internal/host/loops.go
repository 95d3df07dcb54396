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

// A moveTable finds the rule of _redirects that a path meets.
type moveTable struct {
	moves   []move
	static  map[string]int // the index of the first with each source
	dynamic []dynamicMove
}

type dynamicMove struct {
	index   int
	prefix  string // up to the first wildcard
	pattern *regexp.Regexp
}

func newMoveTable(moves []move) *moveTable {
	t := &moveTable{moves: moves, static: map[string]int{}}
	for i, m := range slices.Backward(moves) {
		if !m.isDynamic() {
			t.static[m.from] = i
			continue
		}
		plain, source := wildcard.Split(m.from, -1), "^"
		for j, name := range wildcard.FindAllString(m.from, -1) {
			group := "(?P<splat>.*)"
			if name != "*" {
				group = "(?P<" + name[1:] + ">[^/]+)"
			}
			source += regexp.QuoteMeta(plain[j]) + group
		}
		// A source has been spelt as a URL, and so is ASCII.
		t.dynamic = append(t.dynamic, dynamicMove{i, plain[0], regexp.MustCompile(source + regexp.QuoteMeta(plain[len(plain)-1]) + "$")})
	}
	slices.Reverse(t.dynamic)
	return t
}

// match returns the first rule for a path among those that apply, and its destination.
func (t *moveTable) match(path string, applies func(*move) bool) (m *move, to string) {
	first, ok := t.static[path]
	if !ok || !applies(&t.moves[first]) {
		first = len(t.moves)
	}
	for _, d := range t.dynamic {
		if m = &t.moves[d.index]; d.index > first || !strings.HasPrefix(path, d.prefix) || !applies(m) {
			continue
		}
		if values := d.pattern.FindStringSubmatch(path); values != nil {
			to = m.to
			for i, name := range d.pattern.SubexpNames()[1:] {
				to = strings.ReplaceAll(to, ":"+name, values[i+1])
			}
			if to[0] == '/' {
				to = slashes.ReplaceAllString(to, "/")
			}
			return m, to
		}
	}
	if first == len(t.moves) {
		return nil, ""
	}
	return &t.moves[first], t.moves[first].to
}

var slashes = regexp.MustCompile(`//+`)

func anyMove(*move) bool { return true }

// follow returns the rule for a path, and the path on this site that it redirects to, or "".
func (t *moveTable) follow(path string, applies func(*move) bool) (string, *move) {
	m, to := t.match(path, applies)
	if m == nil || m.status < http.StatusMultipleChoices || m.status >= http.StatusBadRequest {
		return "", m
	}
	return localPath(to), m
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
func (s *Site) loops(t *moveTable, next func(path string) (string, *move)) (found []loop) {
	if len(t.moves) == 0 {
		return nil
	}
	// The pages come first, so that a loop is known to hide one. No visitor asks for a 404 page.
	paths := slices.DeleteFunc(s.pageAddresses(), func(path string) bool { return strings.HasSuffix(path, "/404.html") })
	pages := len(paths)
	for _, m := range t.moves {
		paths = append(paths, wildcard.ReplaceAllString(m.from, "x"))
	}
	reported := map[*move]bool{}
	for i, path := range paths {
		chain, rules := []string{path}, []*move(nil)
		repeats := -1
		for path != "" && repeats < 0 && len(chain) <= maxHops && len(path) < maxAddress {
			var by *move
			path, by = next(path)
			repeats = slices.Index(chain, path)
			chain, rules = append(chain, path), append(rules, by)
		}
		if path == "" {
			continue
		}
		if repeats >= 0 { // the rules that only lead into the loop are not at fault
			chain, rules = chain[repeats:], rules[repeats:]
		}
		rules = slices.DeleteFunc(rules, func(m *move) bool { return m == nil })
		if len(rules) == 0 || slices.ContainsFunc(rules, func(m *move) bool { return reported[m] }) {
			continue
		}
		for _, m := range rules {
			reported[m] = true
		}
		if len(chain) > 4 {
			chain = append(chain[:4], "…")
		}
		// The site's own file comes last, and is the likelier to be wrong.
		last := slices.MaxFunc(rules, func(a, b *move) int { return a.at.Line - b.at.Line })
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
