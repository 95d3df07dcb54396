package intl

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// locale is what the index says of a supported tag.
type locale struct {
	Tables             string            // the tag whose tables it shares
	Collation          string            // the tag whose order it shares
	CaseFirst          string            // the default of that option
	IgnoresPunctuation bool              // likewise
	Resolved           map[string]string // the tag that each class reports
}

func (loc locale) language() string { return languageOf(loc.Tables) }

func languageOf(tag string) string {
	language, _, _ := strings.Cut(tag, "-")
	return language
}

// choose takes the first tag or none. To go on to the second, or from a region
// to its language, would give other text than Node and browsers give.
func (l *Library) choose(tags []string) (locale, error) {
	idx := l.index()
	if len(tags) == 0 {
		return idx.Tags["en-US"], nil
	}
	for _, tag := range tags[1:] {
		if _, err := parseTag(tag); err != nil {
			return locale{}, err
		}
	}
	tag, err := idx.canonical(tags[0])
	if err != nil {
		return locale{}, err
	}
	if loc, ok := idx.Tags[tag]; ok {
		return loc, nil
	}
	var relatives, languages []string
	for _, known := range slices.Sorted(maps.Keys(idx.Tags)) {
		if languageOf(known) == languageOf(tag) {
			relatives = append(relatives, known)
		}
		if languageOf(known) == known {
			languages = append(languages, known)
		}
	}
	if relatives == nil {
		relatives = languages
	}
	return locale{}, rangeError("%v; it has %s", lacks("the locale %q", tags[0]), strings.Join(relatives, ", "))
}

// Canonical returns a language tag in its standard form, and whether there are tables for it.
func (l *Library) Canonical(tag string) (canonical string, supported bool, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	canonical, err = l.index().canonical(tag)
	_, supported = l.index().Tags[canonical]
	return canonical, supported, err
}

// keywordOptions are the options that a tag's -u- extension can set, for each class that reads them.
var keywordOptions = map[string]map[string]string{
	"DateTimeFormat":     {"ca": "calendar", "hc": "hourCycle", "nu": "numberingSystem"},
	"NumberFormat":       {"nu": "numberingSystem"},
	"RelativeTimeFormat": {"nu": "numberingSystem"},
	"Collator":           {"co": "collation", "kf": "caseFirst", "kn": "numeric"},
}

var (
	unicodeExtension = regexp.MustCompile(`(?i)-u(-[a-z\d]{2,8})+$`)
	keyword          = regexp.MustCompile(`-(\w\w)\b((?:-\w{3,8})*)`)
)

// takeKeywords cuts the -u- extension from the first tag, and sets the options that it stands for
// unless they are given. It returns as much of it as the class goes by.
func (o *options) takeKeywords(class string, tags []string) string {
	if len(tags) == 0 {
		return ""
	}
	extension := unicodeExtension.FindString(tags[0])
	tags[0] = strings.TrimSuffix(tags[0], extension)
	var kept []string
	for _, match := range keyword.FindAllStringSubmatch(strings.ToLower(extension), -1) {
		name := keywordOptions[class][match[1]]
		var value any = strings.TrimPrefix(match[2], "-")
		if name == "numeric" {
			value = value != "false"
		}
		if name != "" && (!o.has(name) || o.values[name] == value) && (name != "hourCycle" || !o.has("hour12")) {
			o.values[name], kept = value, append(kept, strings.TrimSuffix(match[0], "-true"))
		}
	}
	if kept == nil {
		return ""
	}
	slices.Sort(kept)
	return "-u" + strings.Join(kept, "")
}

type languageTag struct {
	language, script, region string
	more                     bool // it goes on with variants or extensions
}

const (
	lowercase = "abcdefghijklmnopqrstuvwxyz"
	uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	numerals  = "0123456789"
)

func madeOf(text, alphabet string, least, most int) bool {
	return len(text) >= least && len(text) <= most && strings.Trim(text, alphabet) == ""
}

func parseTag(text string) (tag languageTag, err error) {
	rest := strings.Split(strings.ToLower(text), "-")
	take := func(alphabet string, least, most int) (subtag string) {
		if len(rest) > 0 && madeOf(rest[0], alphabet, least, most) {
			subtag, rest = rest[0], rest[1:]
		}
		return subtag
	}
	tag.language = take(lowercase, 2, 8)
	if script := take(lowercase, 4, 4); script != "" {
		tag.script = strings.ToUpper(script[:1]) + script[1:]
	}
	if tag.region = strings.ToUpper(take(lowercase, 2, 2)); tag.region == "" {
		tag.region = take(numerals, 3, 3)
	}
	tag.more = len(rest) > 0
	valid := tag.language != "" && len(tag.language) != 4 && madeOf(text, lowercase+uppercase+numerals+"-", 2, len(text))
	if !valid || slices.ContainsFunc(rest, func(s string) bool { return s == "" || len(s) > 8 }) {
		return tag, rangeError("%q is not a language tag, such as \"en\" or \"pt-BR\"", text)
	}
	return tag, nil
}

func (idx *index) canonical(text string) (string, error) {
	tag, err := parseTag(text)
	if err != nil {
		return "", err
	}
	if tag.more {
		return "", lacks("the locale %q, or any with variants or extensions,", text)
	}
	if modern, ok := idx.Aliases[tag.language]; ok {
		if tag.script == "" && tag.region == "" {
			return modern, nil
		}
		tag.language = modern
	}
	// What these become depends on the rest of the tag.
	if strings.Contains(tag.language, "-") || idx.Aliases["und-"+tag.region] != "" {
		return "", lacks("the outdated locale %q", text)
	}
	return joinSubtags(tag.language, tag.script, tag.region), nil
}
