package names

import (
	"path"
	"strconv"
	"strings"
	"unicode"
)

// NewReadableTable returns a table whose names say where they come from: .primary in
// button.css is Button_primary. Adding a name changes no other, unless both are
// spelled alike.
func NewReadableTable() *Table {
	t := NewTable()
	t.readable = true
	return t
}

func (t *Table) spell(scope, name string) string {
	stem, _, _ := strings.Cut(strings.TrimLeft(path.Base(scope), "[._"), ".")
	// No hyphen, since that sets off the number of a copy of an inline SVG.
	spelled := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, strings.TrimRight(stem, "]")+"_"+name)
	if first := spelled[0] | 0x20; first >= 'a' && first <= 'z' {
		spelled = strings.ToUpper(spelled[:1]) + spelled[1:]
	} else {
		spelled = "K" + spelled
	}
	unique := spelled
	for n := 2; t.reserved[unique]; n++ {
		unique = spelled + "_" + strconv.Itoa(n)
	}
	t.reserved[unique] = true
	return unique
}
