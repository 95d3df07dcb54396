package css

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// unescape undoes CSS escapes: `sm\:a` is sm:a, and `\31 0` is 10.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	var b strings.Builder
	for {
		before, rest, _ := strings.Cut(text, `\`)
		b.WriteString(before)
		if rest == "" {
			return b.String()
		}
		head := rest[:min(6, len(rest))]
		digits := len(head) - len(strings.TrimLeft(head, "0123456789abcdefABCDEF"))
		if code, err := strconv.ParseInt(rest[:digits], 16, 32); err == nil {
			if code == 0 {
				code = utf8.RuneError
			}
			b.WriteRune(rune(code))
			text = rest[digits:]
			if text != "" && strings.Contains(Spaces, text[:1]) {
				text = text[1:]
			}
			continue
		}
		if !strings.Contains("\n\r\f", rest[:1]) {
			b.WriteByte(rest[0])
		}
		text = rest[1:]
	}
}

// Quote returns text as a CSS string.
func Quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		if r == '"' || r == '\\' || r < ' ' {
			fmt.Fprintf(&b, `\%x `, r)
		} else {
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}

// Identifier escapes a name as CSS.escape does in a browser: "a b" is `a\ b`.
func Identifier(name string) string {
	var b strings.Builder
	for i, r := range name {
		isDigit := r >= '0' && r <= '9'
		switch {
		case r < ' ' || r == 0x7f || isDigit && (i == 0 || i == 1 && name[0] == '-'):
			fmt.Fprintf(&b, `\%x `, r)
		case r >= 0x80 || isDigit || r == '_' || r == '-' && name != "-" || r|0x20 >= 'a' && r|0x20 <= 'z':
			b.WriteRune(r)
		default:
			b.WriteString(`\` + string(r))
		}
	}
	return b.String()
}

// HexEscape escapes a name by code points, so that it is also safe in a url(): "a b" is `a\20 b`.
func HexEscape(name string) string {
	var b strings.Builder
	for i, r := range name {
		isLetter := r >= 0x80 || r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		leads := i == 0 || i == 1 && name[0] == '-'
		if isLetter || r == '-' && name != "-" || '0' <= r && r <= '9' && !leads {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, `\%x `, r)
		}
	}
	return b.String()
}
