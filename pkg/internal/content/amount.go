package content

import (
	"strings"
	"unicode"
)

// namesAmount reports whether a key's last word, less a unit, is one for money or a
// measure: "price", "unitPrice", "Weight (kg)", "price_eur". Under such a key 7.50 is a
// number, where elsewhere it may be a version or a section, and stays as typed.
func namesAmount(key string) bool {
	key, _, _ = strings.Cut(key, "(")
	key, last := cutLastWord(key)
	switch last {
	case "usd", "eur", "gbp", "chf", "kg", "g", "lb", "cm", "mm", "m":
		_, last = cutLastWord(key)
	}
	switch strings.TrimSuffix(last, "s") {
	case "price", "cost", "amount", "total", "subtotal", "fee", "tax", "discount", "rate", "rating", "weight", "width", "height", "length":
		return true
	}
	return false
}

// cutLastWord splits a key in any style before its last word, which comes in lower case.
func cutLastWord(key string) (rest, word string) {
	key = strings.TrimRightFunc(key, func(r rune) bool { return !unicode.IsLetter(r) })
	start := len(key)
	for start > 0 && !isKeyGap(key[start-1]) {
		if start--; start > 0 && unicode.IsUpper(rune(key[start])) && unicode.IsLower(rune(key[start-1])) {
			break
		}
	}
	return key[:start], strings.ToLower(key[start:])
}

// isAmount reports whether text is a number that prints as typed but for zeros at its end.
func isAmount(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	if significant := strings.TrimRight(fraction, "0"); significant != "" {
		return printsAsTyped(whole + "." + significant)
	}
	return printsAsTyped(whole) && !strings.HasSuffix(text, ".")
}

// mayHoldAmount spares most keys the test of their names.
func (v *value) mayHoldAmount() bool {
	return v.kind == list || v.kind == object || strings.HasSuffix(v.text, "0")
}
