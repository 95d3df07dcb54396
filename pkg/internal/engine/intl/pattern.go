package intl

import (
	"strconv"
	"strings"
)

// token is literal text or, if it has a kind, a field. A pattern writes a field
// as {kind}, {kind|text} or {kind|text|table}.
type token struct {
	kind, text string
	table      int // which of the locale's lists of names has the field's values, or a fraction's digits; -1 for none
}

func parsePattern(pattern string) []token {
	var tokens []token
	for pattern != "" {
		literal, rest, found := strings.Cut(pattern, "{")
		if literal != "" {
			tokens = append(tokens, token{text: literal})
		}
		if !found {
			break
		}
		field := token{table: -1}
		var words string
		words, pattern, _ = strings.Cut(rest, "}")
		field.kind, words, _ = strings.Cut(words, "|")
		if field.text, words, found = strings.Cut(words, "|"); found {
			field.table, _ = strconv.Atoi(words)
		}
		tokens = append(tokens, field)
	}
	return tokens
}

// inDigits rewrites ASCII digits as those that start at zero.
func inDigits(text string, zero rune) string {
	if zero == '0' {
		return text
	}
	return strings.Map(func(r rune) rune { return r - '0' + zero }, text)
}
