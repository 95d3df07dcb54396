package host

import (
	"cmp"
	"iter"
	"regexp"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// lines yields the lines of a rule file that are neither blank nor comments, trimmed.
func (s Source) lines() iter.Seq2[diag.Position, string] {
	return func(yield func(diag.Position, string) bool) {
		for i, line := range strings.Split(s.Text, "\n") {
			trimmed := strings.TrimSpace(line)
			if trimmed != "" && trimmed[0] != '#' && !yield(diag.InLine(s.File, i+1, line, strings.Index(line, trimmed)), trimmed) {
				return
			}
		}
	}
}

// rulePath encodes a path as encodeURIComponent does, which is the form that Cloudflare
// matches, and so that no part of it is taken for a wildcard or a placeholder.
func rulePath(decoded string) string { return escape(decoded, "/-._~!'()") }

// spell returns a path as a URL parser leaves it, which is how a browser sends it and how
// Cloudflare reads a rule: /ç/../a b is /a%20b.
func spell(path string) string {
	if u, err := whatwg.Parse("rule://host" + path); err == nil {
		return u.Pathname()
	}
	return path
}

// splitPattern returns the scheme and host of a pattern, or "", and its path.
func splitPattern(pattern string) (origin, path string) {
	if pattern[0] == '/' {
		return "", pattern
	}
	scheme, rest, _ := strings.Cut(pattern, "://")
	host, path, _ := strings.Cut(rest, "/")
	return scheme + "://" + host, "/" + path
}

func isPattern(s string) bool {
	return strings.HasPrefix(s, "/") || strings.HasPrefix(s, "https://") || strings.HasPrefix(s, "http://")
}

var wildcard = regexp.MustCompile(`\*|:[A-Za-z]\w*`)

// A step of a pattern matches one byte, or any number of them.
type step struct {
	exact  byte // 0 for any byte but those in except
	except string
	many   bool
}

func (a step) meets(b step) bool {
	if a.exact == 0 {
		a, b = b, a
	}
	return a.exact == 0 || a.exact == b.exact || b.exact == 0 && strings.IndexByte(b.except, a.exact) < 0
}

// steps parses a pattern in which a placeholder ends at any of the bytes in stops.
func steps(pattern, stops string) (all []step) {
	wildcards := wildcard.FindAllString(pattern, -1)
	for i, plain := range wildcard.Split(pattern, -1) {
		for _, c := range []byte(plain) {
			all = append(all, step{exact: c})
		}
		if i < len(wildcards) && wildcards[i] == "*" {
			all = append(all, step{many: true})
		} else if i < len(wildcards) {
			all = append(all, step{except: stops}, step{except: stops, many: true})
		}
	}
	return all
}

// intersect reports whether some text matches both patterns.
func intersect(a, b []step) bool {
	tried := map[[2]int]bool{}
	var from func(i, j int) bool
	from = func(i, j int) bool {
		if tried[[2]int{i, j}] {
			return false
		}
		tried[[2]int{i, j}] = true
		switch {
		case i < len(a) && a[i].many && from(i+1, j), j < len(b) && b[j].many && from(i, j+1):
			return true
		case i == len(a) || j == len(b):
			return i == len(a) && j == len(b)
		case !a[i].meets(b[j]):
			return false
		}
		if !a[i].many {
			i++
		}
		if !b[j].many {
			j++
		}
		return from(i, j)
	}
	return from(0, 0)
}

// overlap reports whether one address can match two patterns of a rule file.
func overlap(a, b string) bool {
	split := func(pattern string) (host, path string) {
		origin, path := splitPattern(pattern)
		_, host, _ = strings.Cut(origin, "://")
		return cmp.Or(host, "*"), spell(path)
	}
	hostA, pathA := split(a)
	hostB, pathB := split(b)
	return intersect(steps(hostA, "."), steps(hostB, ".")) && intersect(steps(pathA, "/"), steps(pathB, "/"))
}
