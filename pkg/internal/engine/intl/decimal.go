package intl

import (
	"math"
	"strconv"
	"strings"
)

// decimal is the number 0.digits × 10^point. Intl rounds a float's shortest
// decimal form, where toFixed rounds the binary one.
type decimal struct {
	digits        string // with no zero at either end; empty for zero
	point         int
	negative      bool
	nan, infinite bool
}

// toDecimal takes a float64, or a decimal literal of JavaScript that is in a float's range.
func toDecimal(value any) decimal {
	text, ok := value.(string)
	if !ok {
		n, _ := value.(float64)
		if math.IsNaN(n) || math.IsInf(n, 0) {
			return decimal{nan: math.IsNaN(n), infinite: math.IsInf(n, 0), negative: n < 0}
		}
		text = strconv.FormatFloat(n, 'e', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(strings.TrimLeft(text, "+-")), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	shift, _ := strconv.Atoi(exponent)
	d := decimal{digits: strings.TrimRight(digits, "0"), negative: strings.HasPrefix(text, "-")}
	return d.shifted(len(digits) - len(fraction) + shift)
}

// shifted multiplies by a power of ten.
func (d decimal) shifted(power int) decimal {
	d.point += power
	if d.digits == "" {
		d.point = 1
	}
	return d
}

// rounded keeps so many places after the point, which may be fewer than none.
func (d decimal) rounded(places int, mode string) decimal {
	keep := d.point + places
	if keep >= len(d.digits) || d.digits == "" {
		return d
	}
	kept, dropped := "", "0"
	if keep >= 0 {
		kept, dropped = d.digits[:keep], d.digits[keep:]
	}
	var up bool
	switch strings.ToLower(strings.TrimPrefix(mode, "half")) {
	case "expand":
		up = true
	case "ceil":
		up = !d.negative
	case "floor":
		up = d.negative
	case "even":
		up = kept != "" && kept[len(kept)-1]%2 == 1
	}
	if strings.HasPrefix(mode, "half") && dropped != "5" {
		up = dropped > "5"
	}
	if !up {
		d.digits = strings.TrimRight(kept, "0")
	} else if kept = strings.TrimRight(kept, "9"); kept == "" {
		d.digits, d.point = "1", max(d.point, -places)+1
	} else {
		d.digits = kept[:len(kept)-1] + string(rune(kept[len(kept)-1]+1))
	}
	return d.shifted(0)
}

// precision is what the options on digits come to.
type precision struct {
	minInteger                     int
	minFraction, maxFraction       int
	minSignificant, maxSignificant int  // zero unless they count
	compact                        bool // whole numbers, but at least two digits
	mode                           string
	stripIfInteger                 bool
}

// precision reads the options on digits, given the defaults for the fraction.
func (o *options) precision(least, most int, compact bool) precision {
	p := precision{
		minInteger:     o.integer("minimumIntegerDigits", 1, 21, 1),
		mode:           o.choice("roundingMode", "halfExpand", "ceil", "floor", "expand", "trunc", "halfCeil", "halfFloor", "halfTrunc", "halfEven"),
		stripIfInteger: o.choice("trailingZeroDisplay", "auto", "stripIfInteger") != "auto",
	}
	o.only("roundingIncrement", 1.0)
	o.only("roundingPriority", "auto")
	switch {
	case o.has("minimumSignificantDigits") || o.has("maximumSignificantDigits"):
		p.minSignificant = o.integer("minimumSignificantDigits", 1, 21, 1)
		p.maxSignificant = o.integer("maximumSignificantDigits", p.minSignificant, 21, 21)
	case compact && !o.has("minimumFractionDigits") && !o.has("maximumFractionDigits"):
		p.compact, p.minSignificant, p.maxSignificant = true, 1, 2
	default:
		p.minFraction = o.integer("minimumFractionDigits", 0, 100, min(least, o.integer("maximumFractionDigits", 0, 100, least)))
		p.maxFraction = o.integer("maximumFractionDigits", p.minFraction, 100, max(most, p.minFraction))
	}

	o.resolve("minimumIntegerDigits", p.minInteger)
	if p.maxSignificant == 0 || p.compact {
		o.resolve("minimumFractionDigits", p.minFraction)
		o.resolve("maximumFractionDigits", p.maxFraction)
	}
	if p.maxSignificant > 0 {
		o.resolve("minimumSignificantDigits", p.minSignificant)
		o.resolve("maximumSignificantDigits", p.maxSignificant)
	}
	return p
}

// resolveRounding adds the options with which resolvedOptions ends.
func (o *options) resolveRounding(p precision) {
	priority := "auto"
	if p.compact && !p.stripIfInteger { // as V8 reports it
		priority = "morePrecision"
	}
	o.resolve("roundingIncrement", 1)
	o.resolve("roundingMode", p.mode)
	o.resolve("roundingPriority", priority)
	o.report("trailingZeroDisplay", "auto", "stripIfInteger")
}

func (p precision) round(d decimal) decimal {
	switch {
	case p.compact:
		return d.rounded(max(0, p.maxSignificant-d.point), p.mode)
	case p.maxSignificant > 0:
		return d.rounded(p.maxSignificant-d.point, p.mode)
	}
	return d.rounded(p.maxFraction, p.mode)
}

// split returns the digits before and after the point of a number that is already rounded.
func (p precision) split(d decimal) (whole, fraction string) {
	at := min(max(d.point, 0), len(d.digits))
	whole = d.digits[:at] + zeros(d.point-at)
	fraction = zeros(-d.point) + d.digits[at:]
	if fraction != "" || !p.stripIfInteger {
		least := p.minFraction
		if p.minSignificant > 0 {
			least = p.minSignificant - d.point
		}
		fraction += zeros(least - len(fraction))
	}
	return zeros(p.minInteger-len(whole)) + whole, fraction
}

func zeros(count int) string { return strings.Repeat("0", max(count, 0)) }
