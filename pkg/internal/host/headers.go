package host

import (
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// A headerRule is a block of _headers.
type headerRule struct {
	at      diag.Position
	pattern string
	key     string // the same for each spelling of the pattern
	set     []setting
	unset   []string // "! Name" lines, which take back what earlier rules set
}

type setting struct {
	header
	at diag.Position
}

func newHeaderRule(pattern string, headers ...header) *headerRule {
	origin, path := splitPattern(pattern)
	r := &headerRule{pattern: pattern, key: origin + spell(path)}
	for _, h := range headers {
		r.set = append(r.set, setting{header: h})
	}
	return r
}

func (r *headerRule) sets(name string) bool {
	return slices.ContainsFunc(r.set, func(h setting) bool { return strings.EqualFold(h.name, name) })
}

func (r *headerRule) unsets(name string) bool {
	return slices.ContainsFunc(r.unset, func(unset string) bool { return strings.EqualFold(unset, name) })
}

// ourHeaderRules share no header. Pages need no rule: by default, both hosts that read
// _headers have browsers revalidate.
func (s *Site) ourHeaderRules() []*headerRule {
	return []*headerRule{
		newHeaderRule("/*", securityHeaders...),
		newHeaderRule(rulePath(s.base())+"/"+asset.Dir+"*", header{"Cache-Control", immutable}),
	}
}

// ownHeaderRules reads the site's _headers. Blocks with one pattern become one, because
// Cloudflare keeps only the last, however they are spelt.
func (s *Site) ownHeaderRules(log *diag.Log) (rules []*headerRule) {
	var current *headerRule
	var block int // the line of the current block's path
	// What a later block says of a header takes the place of what an earlier one said.
	forget := func(name string) {
		current.set = slices.DeleteFunc(current.set, func(h setting) bool { return h.at.Line < block && strings.EqualFold(h.name, name) })
	}
	byKey := map[string]*headerRule{}
	for at, line := range s.Own[headersFile].lines() {
		name, value, _ := strings.Cut(line, ":")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		unset, isUnset := strings.CutPrefix(line, "! ")
		switch {
		case isPattern(line):
			if strings.ContainsAny(line, "?#") {
				log.Add(diag.Warningf(at, "a rule for headers cannot match a query or a fragment").WithHint("Remove what follows the path, and put a comment on a line of its own."))
			}
			r := newHeaderRule(line)
			if byKey[r.key] == nil {
				r.at = at
				byKey[r.key], rules = r, append(rules, r)
			}
			current, block = byKey[r.key], at.Line
		case current == nil:
			log.Add(diag.Errorf(at, "a path must come before the headers that are for it").WithHint("Add a line such as /* above."))
		case isUnset && httpguts.ValidHeaderFieldName(strings.TrimSpace(unset)):
			forget(strings.TrimSpace(unset))
			current.unset = append(current.unset, strings.TrimSpace(unset))
		case !httpguts.ValidHeaderFieldName(name) || value == "" || !httpguts.ValidHeaderFieldValue(value):
			log.Add(diag.Errorf(at, "this line is neither a path nor a header").WithHint("Start a path with /, and write a header as Name: value."))
		default:
			if !slices.Contains(listHeaders, strings.ToLower(name)) {
				forget(name)
			}
			current.set = append(current.set, setting{header{name, value}, at})
		}
	}
	for _, r := range rules {
		if len(r.set)+len(r.unset) == 0 && !log.Failed() {
			log.Add(diag.Warningf(r.at, "this path has no headers").WithHint("Paths do not share the headers that follow them. Repeat those under each, or remove the line."))
		}
	}
	return rules
}

// listHeaders still mean what was meant when a host joins two values with a comma.
var listHeaders = []string{
	"access-control-allow-headers", "access-control-allow-methods", "access-control-expose-headers",
	"link", "permissions-policy", "server-timing", "vary", "x-robots-tag",
}

// collisions returns a warning for each header that an earlier rule sets for the same address.
func collisions(rules []*headerRule) (faults []*diag.Diagnostic) {
	for i, later := range rules {
		for _, h := range later.set {
			if later.unsets(h.name) || slices.Contains(listHeaders, strings.ToLower(h.name)) {
				continue
			}
			if j := slices.IndexFunc(rules[:i], func(r *headerRule) bool { return r.sets(h.name) && overlap(r.pattern, later.pattern) }); j >= 0 {
				faults = append(faults, diag.Warningf(h.at, "the rule for %s on line %d also sets %s, and one address can match both", rules[j].pattern, rules[j].at.Line, h.name))
			}
		}
	}
	return faults
}

// mergeHeaderRules puts our rules before the site's own, whose values win. Where the host can
// unset a header ours gives way for just those addresses, and elsewhere it is left out.
func mergeHeaderRules(ours, own []*headerRule, canUnset bool) []*headerRule {
	var merged []*headerRule
	for _, our := range ours {
		same := slices.IndexFunc(own, func(r *headerRule) bool { return r.key == our.key })
		our.set = slices.DeleteFunc(our.set, func(h setting) bool {
			if same >= 0 && (own[same].sets(h.name) || own[same].unsets(h.name)) {
				return true
			}
			rivals := slices.DeleteFunc(slices.Clone(own), func(r *headerRule) bool { return !r.sets(h.name) || !overlap(r.pattern, our.pattern) })
			for _, r := range rivals {
				if canUnset && !r.unsets(h.name) {
					r.unset = append(r.unset, h.name)
				}
			}
			return len(rivals) > 0 && !canUnset
		})
		merged = append(merged, our)
	}
	// A pattern can stand only once. Ours joins the site's rule, in the earlier place
	// unless that would change the order of the site's own.
	for _, r := range own {
		i := slices.IndexFunc(merged, func(other *headerRule) bool { return other.key == r.key })
		if i < 0 {
			merged = append(merged, r)
			continue
		}
		our := merged[i]
		merged = slices.Delete(merged, i, i+1)
		r.set = append(our.set, r.set...)
		if slices.ContainsFunc(merged, func(earlier *headerRule) bool { return dependsOnOrder(earlier, r) }) {
			merged = append(merged, r)
		} else {
			merged = slices.Insert(merged, i, r)
		}
	}
	return slices.DeleteFunc(merged, func(r *headerRule) bool { return len(r.set)+len(r.unset) == 0 })
}

// dependsOnOrder reports whether a rule takes back what an earlier one sets.
func dependsOnOrder(earlier, later *headerRule) bool {
	return slices.ContainsFunc(later.unset, earlier.sets) && overlap(earlier.pattern, later.pattern)
}

func writeHeaderRules(rules []*headerRule) string {
	var t text
	for _, r := range rules {
		t.line("%s", r.pattern)
		for _, name := range r.unset {
			t.line("  ! %s", name)
		}
		for _, h := range r.set {
			t.line("  %s: %s", h.name, h.value)
		}
	}
	return t.String()
}
