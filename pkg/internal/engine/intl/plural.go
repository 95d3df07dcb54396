package intl

import (
	"slices"
	"strconv"
	"strings"
)

// operands describe a number as it is shown: "1.0" may take another form than "1".
type operands struct {
	i     int64 // the digits before the point
	bare  bool  // there are none after it
	whole bool  // there are none after it but zeros
}

func operandsOf(whole, fraction string) operands {
	i, _ := strconv.ParseInt(whole[max(0, len(whole)-18):], 10, 64) // as ICU does
	return operands{i, fraction == "", strings.Trim(fraction, "0") == ""}
}

func (n operands) is(values ...int64) bool { return n.whole && slices.Contains(values, n.i) }

// endsIn reports whether a whole number's last digit is in a range, outside the teens.
func (n operands) endsIn(least, most int64) bool {
	return n.whole && between(n.i%10, least, most) && n.i%100/10 != 1
}

func between(n, least, most int64) bool { return least <= n && n <= most }

// pluralRule gives a number's category. The rules here follow CLDR 48; those of
// golang.org/x/text are from CLDR 32, and differ for Hebrew and the Romance languages.
type pluralRule func(n operands) string

// tests has, for each category, whether a number is in it.
type tests struct{ zero, one, two, few, many bool }

func (t tests) category() string {
	return categories()[slices.Index([]bool{t.zero, t.one, t.two, t.few, t.many, true}, true)]
}

func categories() [6]string { return [6]string{"zero", "one", "two", "few", "many", "other"} }

func cardinal(loc locale) pluralRule {
	language := loc.language()
	if loc.Tables == "pt-PT" {
		language = loc.Tables
	}
	return func(n operands) string {
		var t tests
		one := n.bare && n.i == 1
		millions := n.bare && n.i != 0 && n.i%1e6 == 0
		switch language {
		case "de", "en", "fi", "nl", "sv":
			t = tests{one: one}
		case "bg", "el", "hu", "nb", "tr":
			t = tests{one: n.is(1)}
		case "it", "pt-PT":
			t = tests{one: one, many: millions}
		case "es":
			t = tests{one: n.is(1), many: millions}
		case "fr", "pt":
			t = tests{one: n.i <= 1, many: millions}
		case "da":
			t = tests{one: n.is(1) || !n.whole && n.i <= 1}
		case "hi":
			t = tests{one: n.i == 0 || n.is(1)}
		case "he":
			t = tests{one: one || n.i == 0 && !n.bare, two: n.bare && n.i == 2}
		case "ro":
			t = tests{one: one, few: !n.bare || n.i == 0 || between(n.i%100, 1, 19)}
		case "cs", "sk":
			t = tests{one: one, few: n.bare && between(n.i, 2, 4), many: !n.bare}
		case "pl":
			t = tests{one: one, few: n.bare && n.endsIn(2, 4), many: n.bare}
		case "ru", "uk":
			t = tests{one: n.bare && n.endsIn(1, 1), few: n.bare && n.endsIn(2, 4), many: n.bare}
		case "ar":
			t = tests{n.is(0), n.is(1), n.is(2), n.whole && between(n.i%100, 3, 10), n.whole && n.i%100 >= 11}
		}
		return t.category()
	}
}

func ordinal(loc locale) pluralRule {
	return func(n operands) string {
		var t tests
		switch loc.language() {
		case "en":
			t = tests{one: n.endsIn(1, 1), two: n.endsIn(2, 2), few: n.endsIn(3, 3)}
		case "fr", "ro", "vi":
			t = tests{one: n.is(1)}
		case "hi":
			t = tests{one: n.is(1), two: n.is(2, 3), few: n.is(4), many: n.is(6)}
		case "hu":
			t = tests{one: n.is(1, 5)}
		case "it":
			t = tests{many: n.is(8, 11, 80, 800)}
		case "sv":
			t = tests{one: n.endsIn(1, 2)}
		case "uk":
			t = tests{few: n.endsIn(3, 3)}
		}
		return t.category()
	}
}

// used returns the categories that a rule can give.
func (rule pluralRule) used() []string {
	seen := map[string]bool{rule(operands{}): true, rule(operands{1e6, true, true}): true, "other": true}
	for i := range int64(12) {
		seen[rule(operands{i, true, true})] = true
	}
	all := categories()
	return slices.DeleteFunc(all[:], func(category string) bool { return !seen[category] })
}

func pluralRules(loc locale, o *options) formatFunc {
	rule := cardinal(loc)
	if o.report("type", "cardinal", "ordinal") == "ordinal" {
		rule = ordinal(loc)
	}
	o.only("notation", "standard")
	p := o.precision(0, 3, false)
	o.resolve("pluralCategories", rule.used())
	o.resolveRounding(p)
	return func(value any, _ string) ([]Part, error) {
		d := toDecimal(value)
		if d.nan || d.infinite {
			return []Part{{Value: "other"}}, nil
		}
		return []Part{{Value: rule(operandsOf(p.split(p.round(d))))}}, nil
	}
}
