package intl

import (
	"cmp"
	"strings"
)

type numberTables struct {
	System           string
	Zero             rune
	NaN              string
	Decimal, Percent layout
	Compact          map[string][]magnitude // by compactDisplay, then by power of ten
	Currencies       map[string]currency    // by "USD symbol"; "" has those that are not listed
	Layouts          []layout
}

// signs has a pattern for each of these.
type signs [3]string

const (
	unsigned = iota
	minus
	plus
)

type layout struct {
	Finite, Infinite signs // a currency code is set apart only from digits
	Decimal, Group   string
	Sizes            [2]int // of the last group, and of the others
	MinGrouping      int    // the fewest digits that may come before the only separator
}

type magnitude struct {
	Shift int              // the power of ten that the word stands for
	Forms map[string]signs // by plural category, and for "1", which may be a word alone
}

type currency struct {
	Symbol  string
	Layouts [2]int // standard and accounting
}

type numberFormat struct {
	layout
	precision
	tables      *numberTables
	plural      pluralRule
	magnitudes  []magnitude       // nil unless the notation is compact
	unit        map[string]string // by plural category; nil unless that is the style
	scale       int
	symbol      string
	signDisplay string
}

func (l *Library) numberFormat(loc locale, o *options) formatFunc {
	tables := section[numberTables](l, loc, "numbers")
	f := &numberFormat{layout: tables.Decimal, tables: tables, plural: cardinal(loc)}
	o.only("numberingSystem", tables.System)
	o.resolve("numberingSystem", tables.System)
	style := o.report("style", "decimal", "percent", "currency", "unit")
	notation := o.choice("notation", "standard", "compact", "scientific", "engineering")
	code := o.text("currency")
	if o.has("currency") && !madeOf(code, lowercase+uppercase, 3, 3) {
		o.fail(rangeError("the option currency cannot be %q; it is a code of three letters, such as \"EUR\"", code))
	}

	least, most := 0, 3
	switch style {
	case "unit":
		f.unit = l.unitForms(loc, o)
	case "percent":
		f.layout, f.scale, most = tables.Percent, 2, 0
	case "currency":
		code = strings.ToUpper(code)
		f.useCurrency(o, code)
		least, most = 2, 2
		if digits, ok := l.index().CurrencyDigits[code]; ok {
			least, most = digits, digits
		}
	}
	if notation == "compact" && style != "decimal" {
		o.fail(lacks("the option notation: \"compact\" with style: %q", style))
	}
	o.only("notation", "standard", "compact")
	f.precision = o.precision(least, most, notation == "compact")
	f.useGrouping(o, notation)
	o.resolve("notation", notation)
	if display := o.choice("compactDisplay", "short", "long"); notation == "compact" {
		f.magnitudes = tables.Compact[display]
		o.resolve("compactDisplay", display)
	}
	f.signDisplay = o.report("signDisplay", "auto", "never", "always", "exceptZero", "negative")
	o.resolveRounding(f.precision)
	return f.format
}

func (l *Library) unitForms(loc locale, o *options) map[string]string {
	if !o.has("unit") {
		o.fail(typeError("style: \"unit\" needs the option unit, such as \"minute\""))
	}
	o.resolve("unit", o.text("unit"))
	display := o.report("unitDisplay", "short", "long", "narrow")
	forms, ok := (*section[map[string]map[string]string](l, loc, "units"))[display+" "+o.text("unit")]
	if !ok {
		o.refuse("unit")
	}
	return forms
}

func (f *numberFormat) useCurrency(o *options, code string) {
	if code == "" {
		o.fail(typeError("style: \"currency\" needs the option currency, such as \"EUR\""))
	}
	o.resolve("currency", code)
	display := o.report("currencyDisplay", "symbol", "narrowSymbol", "code", "name")
	if display == "name" {
		o.refuse("currencyDisplay")
	}
	c, ok := f.tables.Currencies[code+" "+display]
	if !ok {
		c = f.tables.Currencies[""]
	}
	f.symbol, f.layout = cmp.Or(c.Symbol, code), f.tables.Layouts[c.Layouts[0]]
	sign := "standard"
	if o.choice("currencySign", "standard", "accounting") == "accounting" && o.text("signDisplay") != "never" {
		sign, f.layout = "accounting", f.tables.Layouts[c.Layouts[1]]
	}
	o.resolve("currencySign", sign)
}

func (f *numberFormat) useGrouping(o *options, notation string) {
	var grouping any = "auto"
	if notation == "compact" {
		grouping = "min2"
	}
	switch o.values["useGrouping"] {
	case nil, "true", "false":
	case true:
		grouping = "always"
	case false:
		grouping = false
	default:
		grouping = o.choice("useGrouping", "auto", "always", "min2")
	}
	switch {
	case grouping == false:
		f.MinGrouping = 0
	case grouping == "always":
		f.MinGrouping = 1
	case grouping == "min2", notation == "compact":
		f.MinGrouping = 2
	}
	o.resolve("useGrouping", grouping)
}

func (f *numberFormat) format(value any, _ string) ([]Part, error) {
	d := toDecimal(value).shifted(f.scale)
	parts, err := f.number(d)
	if f.unit == nil {
		return parts, err
	}
	form := f.unit["other"]
	if !d.nan && !d.infinite {
		form = cmp.Or(f.unit[f.plural(operandsOf(f.split(f.round(d))))], form)
	}
	return f.fill(form, parts), err
}

func (f *numberFormat) number(d decimal) ([]Part, error) {
	if d.nan {
		return f.fill(f.Infinite[f.sign(d)], []Part{{"nan", f.tables.NaN}}), nil
	}
	if d.infinite {
		return f.fill(f.Infinite[f.sign(d)], []Part{{"infinity", "∞"}}), nil
	}
	if f.magnitudes != nil {
		if d.point > len(f.magnitudes) {
			return nil, lacks("the option notation: \"compact\" for numbers from 1e%d", len(f.magnitudes))
		}
		return f.compactParts(d), nil
	}
	d = f.round(d)
	return f.fill(f.Finite[f.sign(d)], f.digitParts(f.split(d))), nil
}

func (f *numberFormat) compactParts(d decimal) []Part {
	magnitudeOf := func(d decimal) magnitude { return f.magnitudes[min(max(d.point-1, 0), len(f.magnitudes)-1)] }
	shift := magnitudeOf(d).Shift
	// Rounding may carry into the next word, as from 999,999 to 1M.
	d = f.round(d.shifted(-shift)).shifted(shift)
	m := magnitudeOf(d)
	d = f.round(d.shifted(-m.Shift))
	whole, fraction := f.split(d)
	form, ok := m.Forms["1"]
	if !ok || d != (decimal{digits: "1", point: 1}) || strings.Contains(form[unsigned], "{number}") {
		if form, ok = m.Forms[f.plural(operandsOf(whole, fraction))]; !ok {
			form = cmp.Or(m.Forms["other"], m.Forms["one"]) // Lithuanian has no "other" from 1 to 9
		}
	}
	return f.fill(form[f.sign(d)], f.digitParts(whole, fraction))
}

func (f *numberFormat) sign(d decimal) int {
	zero := d.digits == "" && !d.infinite
	switch {
	case f.signDisplay == "never", zero && (f.signDisplay == "exceptZero" || f.signDisplay == "negative"):
		return unsigned
	case d.negative:
		return minus
	case f.signDisplay == "always", f.signDisplay == "exceptZero":
		return plus
	}
	return unsigned
}

func (f *numberFormat) digitParts(whole, fraction string) []Part {
	var parts []Part
	if last := f.Sizes[0]; f.MinGrouping > 0 && len(whole) >= last+f.MinGrouping {
		for len(whole) > last {
			size := (len(whole)-last-1)%f.Sizes[1] + 1
			parts = append(parts, Part{"integer", inDigits(whole[:size], f.tables.Zero)}, Part{"group", f.Group})
			whole = whole[size:]
		}
	}
	parts = append(parts, Part{"integer", inDigits(whole, f.tables.Zero)})
	if fraction != "" {
		parts = append(parts, Part{"decimal", f.Decimal}, Part{"fraction", inDigits(fraction, f.tables.Zero)})
	}
	return parts
}

func (f *numberFormat) fill(pattern string, number []Part) []Part {
	if pattern == "{number}" {
		return number
	}
	parts := make([]Part, 0, len(number)+3)
	for _, t := range parsePattern(pattern) {
		switch t.kind {
		case "number":
			parts = append(parts, number...)
		case "currency":
			parts = append(parts, Part{t.kind, f.symbol})
		default:
			parts = append(parts, Part{cmp.Or(t.kind, "literal"), t.text})
		}
	}
	return parts
}
