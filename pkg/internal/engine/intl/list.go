package intl

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"
)

// listWords are the texts before, between and after the items of a list.
type listWords struct {
	Two  [3]string
	Many [5]string // of four items
}

func (l *Library) listFormat(loc locale, o *options) formatFunc {
	kind := o.report("type", "conjunction", "disjunction", "unit")
	words := (*section[map[string]listWords](l, loc, "lists"))[kind+" "+o.report("style", "long", "short", "narrow")]
	return func(value any, _ string) ([]Part, error) {
		var items []string
		text, _ := value.(string)
		if err := json.Unmarshal([]byte(text), &items); err != nil {
			return nil, err
		}
		var parts []Part
		add := func(kind, text string) {
			if text != "" {
				parts = append(parts, Part{kind, text})
			}
		}
		for i, item := range items {
			switch {
			case i == 0:
			case len(items) == 2:
				add("literal", lastJoint(loc.language(), words.Two[1], item))
			case i == len(items)-1:
				add("literal", lastJoint(loc.language(), words.Many[3], item))
			default:
				add("literal", words.Many[min(i, 2)])
			}
			add("element", item)
		}
		return parts, nil
	}
}

// lastJoint fits "and" and "or" to the word that follows them.
func lastJoint(language, joint, next string) string {
	next = strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf {
			return unicode.ToLower(r)
		}
		return r
	}, next)
	starts := func(prefix string) bool { return strings.HasPrefix(next, prefix) }
	first, _ := utf8.DecodeRuneInString(next)
	switch {
	case language == "es" && joint == " y " && (starts("i") || starts("hi") && !starts("hia") && !starts("hie")):
		return " e "
	case language == "es" && joint == " o " && (starts("o") || starts("ho") || starts("8") || next == "11" || starts("11 ")):
		return " u "
	case language == "he" && strings.HasSuffix(joint, " ו") && next != "" && !unicode.Is(unicode.Hebrew, first):
		return joint + "-"
	}
	return joint
}
