package intl

import (
	"cmp"
	"slices"
	"strings"
)

// likelyTables are what Intl.Locale knows of a tag beyond its own text.
type likelyTables struct {
	Tags        map[string]string // from a language, alone or with a script or a region, to all three
	Weeks       map[string][]int  // by region: the first day, and the weekend. "001" has the usual ones
	RightToLeft []string          // scripts
}

// Likely describes a canonical tag that has no variants or extensions.
type Likely struct {
	Whole       string // with its likely script and region, if the language is known
	Week        []int
	RightToLeft bool
}

// Likely returns what follows from a language, a script and a region. The last two may be "".
func (l *Library) Likely(language, script, region string) Likely {
	l.mu.Lock()
	t := table[likelyTables](l, "likely")
	l.mu.Unlock()
	if found := cmp.Or(t.Tags[language+"-"+script], t.Tags[language+"-"+region], t.Tags[language]); found != "" {
		parts := strings.Split(found, "-")
		if language == "und" {
			language = parts[0]
		}
		script, region = cmp.Or(script, parts[1]), cmp.Or(region, parts[2])
	}
	week, ok := t.Weeks[region]
	if !ok {
		week = t.Weeks["001"]
	}
	return Likely{joinSubtags(language, script, region), week, slices.Contains(t.RightToLeft, script)}
}

func joinSubtags(subtags ...string) string {
	return strings.Join(slices.DeleteFunc(subtags, func(s string) bool { return s == "" }), "-")
}
