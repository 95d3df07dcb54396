package site

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Alias replaces the start of an import's specifier.
type Alias struct {
	Find    string         // all of a specifier, or what comes before a slash
	Pattern *regexp.Regexp // in place of Find
	To      string         // a path from the site's root, which starts with /, or else a package
}

// Apply returns what a specifier stands for, if the alias is for it.
func (a Alias) Apply(specifier string) (string, bool) {
	if a.Pattern != nil {
		at := a.Pattern.FindStringSubmatchIndex(specifier)
		if at == nil {
			return "", false
		}
		return specifier[:at[0]] + string(a.Pattern.ExpandString(nil, a.To, specifier, at)) + specifier[at[1]:], true
	}
	rest, ok := strings.CutPrefix(specifier, strings.TrimSuffix(a.Find, "/"))
	return cmp.Or(strings.TrimSuffix(a.To, "/")+rest, "/"), ok && (rest == "" || rest[0] == '/')
}

const aliasExample = `{ "@": "./src" }`

// literalPattern matches a RegExp as it prints, and no path.
var (
	literalPattern = regexp.MustCompile(`^/(.*[\^$\\(\[*+?|].*)/([gimsuy]*)$`)
	groupNumber    = regexp.MustCompile(`\$(\d)`)
)

// PatternOf returns the pattern of a RegExp in a config, or nil for a text that is none.
func PatternOf(text string) (*regexp.Regexp, error) {
	m := literalPattern.FindStringSubmatch(text)
	if m == nil {
		return nil, nil
	}
	if strings.Contains(m[2], "i") {
		return regexp.Compile("(?i)" + m[1])
	}
	return regexp.Compile(m[1])
}

// SetAlias validates and stores `alias`: an object, or Vite's list of `find` and `replacement`.
func SetAlias(c *Config, raw json.RawMessage) *diag.Diagnostic {
	type item struct{ Find, Replacement string }
	var list []item
	var fields map[string]string
	if json.Unmarshal(raw, &fields) != nil && json.Unmarshal(raw, &list) != nil {
		return Invalid("must be an object of paths").WithHint("For example: %s", aliasExample)
	}
	// Of "@" and "@/ui", the longer has to be tried first.
	for _, find := range slices.Backward(slices.Sorted(maps.Keys(fields))) {
		list = append(list, item{find, fields[find]})
	}
	for _, given := range list {
		pattern, err := PatternOf(given.Find)
		switch {
		case err != nil:
			return Invalid("has the pattern %s, which Kastro cannot read", given.Find).WithHint("Do without lookarounds and back references.")
		case strings.Trim(given.Find, "/.") == "" || given.Replacement == "" && pattern == nil || pattern == nil && strings.Contains(given.Find, "*"):
			return Invalid("cannot send %q to %q", given.Find, given.Replacement).WithHint("An alias stands for the start of a path, and has no *. For example: %s", aliasExample)
		}
		alias := Alias{Find: given.Find, Pattern: pattern, To: fromRoot(given.Replacement)}
		if pattern != nil {
			alias.To = groupNumber.ReplaceAllString(alias.To, "$${$1}")
		}
		c.Alias = append(c.Alias, alias)
	}
	return nil
}

// fromRoot respells a path that starts at the site's folder, which its code knows as /site.
func fromRoot(to string) string {
	if u, err := url.Parse(to); err == nil && u.Scheme == "file" {
		to = u.Path
	}
	switch first, _, _ := strings.Cut(to, "/"); {
	case strings.HasPrefix(to+"/", "/site/"):
		return cmp.Or(to[len("/site"):], "/")
	case first == "." || first == ".." || first == "src":
		return "/" + path.Clean(to) + to[len(strings.TrimSuffix(to, "/")):]
	}
	return to
}
