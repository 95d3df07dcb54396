package route

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Pattern is a path that may have parameters, such as "blog/[year]/[...slug]".
type Pattern struct {
	text  string
	parts []part
}

// part is fixed text, or a parameter.
type part struct {
	text        string
	param, rest bool
}

var parameter = regexp.MustCompile(`\[(\.\.\.)?([\p{L}_$][\p{L}\d_$-]*)\]`)

// Fixed returns the pattern that is just a path.
func Fixed(path string) Pattern { return Pattern{path, []part{{text: path}}} }

// ParsePattern reads a path with parameters.
func ParsePattern(text string) (Pattern, error) {
	p, done := Pattern{text: text}, 0
	if strings.ContainsAny(parameter.ReplaceAllString(text, ""), "[]") {
		return p, errors.New("a bracket in this route's name is not part of a parameter")
	}
	for _, match := range parameter.FindAllStringSubmatchIndex(text, -1) {
		name := text[match[4]:match[5]]
		if slices.Contains(p.Params(), name) {
			return p, fmt.Errorf("this route has the parameter %s twice", name)
		}
		p.parts = append(p.parts, part{text: text[done:match[0]]}, part{text: name, param: true, rest: match[2] >= 0})
		done = match[1]
	}
	p.parts = append(p.parts, part{text: text[done:]})
	return p, nil
}

// String returns the pattern as it was written.
func (p Pattern) String() string { return p.text }

// Params returns the names of the parameters.
func (p Pattern) Params() (names []string) {
	for _, part := range p.parts {
		if part.param {
			names = append(names, part.text)
		}
	}
	return names
}

// IsRest reports whether a parameter can hold any number of segments.
func (p Pattern) IsRest(name string) bool { return slices.Contains(p.parts, part{name, true, true}) }

// rank orders patterns by their claim on a path: fixed ones, then those with named
// parameters, then those with a rest. Among equals, more fixed text comes first.
func (p Pattern) rank() int {
	class, fixed := 0, 0
	for _, part := range p.parts {
		switch {
		case part.rest:
			class = 2
		case part.param:
			class = max(class, 1)
		default:
			fixed += len(part.text)
		}
	}
	if class == 0 {
		return 0
	}
	return class<<16 - fixed
}

// Outranks reports whether p takes a path that both patterns make.
func (p Pattern) Outranks(other Pattern) bool {
	return p.rank() < other.rank() || p.rank() > 0 && p.text != other.text
}

// Ties reports whether only the order of their files decides between two patterns.
func (p Pattern) Ties(other Pattern) bool { return p.rank() == other.rank() }

// Fill returns the path for some parameters. Only a rest may be missing.
func (p Pattern) Fill(params map[string]string) (string, error) {
	var path strings.Builder
	for _, part := range p.parts {
		value := part.text
		if part.param {
			value = strings.Trim(params[part.text], "/")
		}
		switch {
		case part.param && !part.rest && value == "":
			return "", fmt.Errorf("the parameter %s is missing or empty", part.text)
		case part.param && !isInside(value):
			return "", fmt.Errorf("the parameter %s is %q, which is no path within the site", part.text, value)
		case part.param && !part.rest && strings.Contains(value, "/"):
			return "", fmt.Errorf("the parameter %s is %q, but only [...%[1]s] may hold a slash", part.text, value)
		}
		path.WriteString(value)
	}
	return norm.NFC.String(strings.Trim(strings.ReplaceAll(path.String(), "//", "/"), "/")), nil
}

// Match returns the parameters with which the pattern gives a path.
func (p Pattern) Match() func(path string) (map[string]string, bool) {
	// Against "/a/b/", a rest that is a whole segment can go with the slash before it.
	var source strings.Builder
	source.WriteString("/")
	for _, part := range p.parts {
		switch {
		case part.rest:
			source.WriteString("(.*)")
		case part.param:
			source.WriteString("([^/]+?)")
		default:
			source.WriteString(regexp.QuoteMeta(part.text))
		}
	}
	whole := strings.ReplaceAll(source.String()+"/", "/(.*)/", "(?:/(.+))?/")
	expression, names := regexp.MustCompile("^"+whole+"$"), p.Params()
	return func(path string) (map[string]string, bool) {
		match, params := expression.FindStringSubmatch(strings.TrimSuffix("/"+path, "/")+"/"), map[string]string{}
		for i := 1; i < len(match); i++ {
			params[names[i-1]] = match[i]
		}
		return params, match != nil
	}
}

func isInside(path string) bool {
	return path == "" || !strings.Contains(path, `\`) && !strings.ContainsFunc(path, unicode.IsControl) &&
		!slices.ContainsFunc(strings.Split(path, "/"), func(segment string) bool { return segment == "" || segment == "." || segment == ".." })
}

// Clean returns the path that a page gives itself, such as "/hakkinda", without its slashes.
func Clean(given string) (string, bool) {
	trimmed := norm.NFC.String(strings.Trim(given, "/"))
	return trimmed, isInside(trimmed) && !strings.ContainsAny(trimmed, "?#")
}
