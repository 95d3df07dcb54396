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
	f     int64 // the digits after it
	two   bool  // there are two of those
}

func operandsOf(whole, fraction string) operands {
	i, _ := strconv.ParseInt(whole[max(0, len(whole)-18):], 10, 64) // as ICU does
	f, _ := strconv.ParseInt(fraction[:min(len(fraction), 18)], 10, 64)
	return operands{i, fraction == "", strings.Trim(fraction, "0") == "", f, len(fraction) == 2}
}

func (n operands) is(values ...int64) bool { return n.whole && slices.Contains(values, n.i) }

// endsIn reports whether a whole number's last digit is in a range, outside the teens.
func (n operands) endsIn(least, most int64) bool {
	return n.whole && between(n.i%10, least, most) && n.i%100/10 != 1
}

// lastIn is endsIn for the languages in which the digits after the point count as a number too.
func (n operands) lastIn(least, most int64) bool {
	return n.bare && n.endsIn(least, most) || operands{i: n.f, whole: true}.endsIn(least, most)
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
		case "de", "en", "et", "fi", "gl", "nl", "sv", "sw", "ur":
			t = tests{one: one}
		case "af", "az", "bg", "el", "eu", "hu", "ka", "kk", "nb", "nn", "ta", "tr":
			t = tests{one: n.is(1)}
		case "ca", "it", "pt-PT":
			t = tests{one: one, many: millions}
		case "es":
			t = tests{one: n.is(1), many: millions}
		case "fr", "pt":
			t = tests{one: n.i <= 1, many: millions}
		case "da":
			t = tests{one: n.is(1) || !n.whole && n.i <= 1}
		case "bn", "fa", "hi":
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
		case "hr", "sr":
			t = tests{one: n.lastIn(1, 1), few: n.lastIn(2, 4)}
		case "mk":
			t = tests{one: n.lastIn(1, 1)}
		case "is":
			trimmed := n.f
			for trimmed > 0 && trimmed%10 == 0 {
				trimmed /= 10
			}
			t = tests{one: n.endsIn(1, 1) || operands{i: trimmed, whole: true}.endsIn(1, 1)}
		case "sl":
			t = tests{one: n.bare && n.i%100 == 1, two: n.bare && n.i%100 == 2, few: !n.bare || between(n.i%100, 3, 4)}
		case "lt":
			t = tests{one: n.endsIn(1, 1), few: n.endsIn(2, 9), many: !n.whole}
		case "lv":
			t = tests{zero: n.whole && (n.i%10 == 0 || between(n.i%100, 11, 19)) || n.two && between(n.f, 11, 19), one: n.endsIn(1, 1) || n.f%10 == 1}
		case "fil":
			last := n.f % 10
			if n.bare {
				last = n.i % 10
			}
			t = tests{one: last != 4 && last != 6 && last != 9}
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
		case "fil", "fr", "ms", "ro", "vi":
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
		case "ca":
			t = tests{one: n.is(1, 3), two: n.is(2), few: n.is(4)}
		case "bn":
			t = tests{one: n.is(1, 5, 7, 8, 9, 10), two: n.is(2, 3), few: n.is(4), many: n.is(6)}
		case "mk":
			digits := operands{i: n.i, whole: true}
			t = tests{one: digits.endsIn(1, 1), two: digits.endsIn(2, 2), many: digits.endsIn(7, 8)}
		case "kk":
			t = tests{many: n.whole && (n.i%10 == 6 || n.i%10 == 9 || n.i%10 == 0 && n.i != 0)}
		case "ka":
			t = tests{one: n.i == 1, many: n.i == 0 || between(n.i%100, 2, 20) || n.i%20 == 0 && n.i%100 != 0}
		case "az":
			among := func(of int64, values ...int64) bool { return slices.Contains(values, n.i%of) }
			t = tests{one: among(10, 1, 2, 5, 7, 8) || among(100, 20, 50, 70, 80), few: among(10, 3, 4) || n.i%100 == 0 && n.i%1000 != 0, many: n.i == 0 || among(10, 6) || among(100, 40, 60, 90)}
		}
		return t.category()
	}
}

// used returns the categories that a rule can give.
func (rule pluralRule) used() []string {
	seen := map[string]bool{rule(operands{f: 5}): true, rule(operandsOf("1000000", "")): true, "other": true}
	for i := range int64(12) {
		seen[rule(operands{i: i, bare: true, whole: true})] = true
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
