package intl

import (
	"math"
	"strings"
)

type relativeUnit struct {
	Past, Future map[string]string // patterns by plural category
	Words        map[int]string    // such as "yesterday" for -1
}

func (l *Library) relativeTimeFormat(loc locale, o *options) formatFunc {
	units, numbers := *section[map[string]relativeUnit](l, loc, "relative"), section[numberTables](l, loc, "numbers")
	style := o.report("style", "long", "short", "narrow")
	worded := o.report("numeric", "always", "auto") == "auto"
	o.only("numberingSystem", numbers.System)
	o.resolve("numberingSystem", numbers.System)
	f := &numberFormat{layout: numbers.Decimal, tables: numbers, precision: precision{minInteger: 1, maxFraction: 3, mode: "halfEven"}}
	plural := cardinal(loc)

	return func(value any, name string) ([]Part, error) {
		n, _ := value.(float64)
		if math.IsNaN(n) || math.IsInf(n, 0) {
			return nil, rangeError("a relative time needs a finite number")
		}
		unit, ok := units[style+" "+strings.TrimSuffix(name, "s")]
		if !ok {
			return nil, rangeError("%q is not a unit of time; use year, quarter, month, week, day, hour, minute or second", name)
		}
		// ICU takes what is within half a percent of a whole number for that number.
		if near := math.Round(n*100) / 100; worded && math.Abs(near) <= 2 && near == math.Trunc(near) {
			if word, ok := unit.Words[int(near)]; ok {
				return []Part{{"literal", word}}, nil
			}
		}
		forms := unit.Future
		if math.Signbit(n) {
			forms = unit.Past
		}
		whole, fraction := f.split(f.round(toDecimal(n)))
		return f.fill(forms[plural(operandsOf(whole, fraction))], f.digitParts(whole, fraction)), nil
	}
}
