package content

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// source is a file that data is read from.
type source struct{ file, text string }

type kind uint8

const (
	null    kind = iota
	bare         // a scalar whose type its format leaves open, as YAML does
	quoted       // a string, which a key such as `date` can still make a date
	fixed        // a string under any key
	literal      // a number or a boolean; json holds it
	moment       // a date that its format marks as one
	list
	object
)

// value is data as it was typed. Every format is read into it, so that one set of
// rules decides what is text, a number or a date.
type value struct {
	kind  kind
	order dayOrder
	text  string // a scalar as typed
	json  string
	key   string // its name, in an object
	items []*value
	place
}

// place is where a value, or the key that names it, stands. The YAML parser
// gives a line and a column, and the others an offset.
type place struct{ offset, line, column int }

// field returns the member of an object with that key, or nil.
func (v *value) field(key string) *value {
	if v.kind == object {
		for _, item := range v.items {
			if item.key == key {
				return item
			}
		}
	}
	return nil
}

// fieldInAnyCase is field for the keys that spreadsheets capitalise.
func (v *value) fieldInAnyCase(key string) *value {
	if exact := v.field(key); exact != nil {
		return exact
	}
	for _, item := range v.items {
		if strings.EqualFold(item.key, key) {
			return item
		}
	}
	return nil
}

// find returns the value at a path, or the nearest parent that exists.
func (v *value) find(path []string) *value {
	for _, step := range path {
		next := v.field(step)
		if i, err := strconv.Atoi(step); err == nil && v.kind == list && i >= 0 && i < len(v.items) {
			next = v.items[i]
		}
		if next == nil {
			break
		}
		v = next
	}
	return v
}

func (s source) at(offset int) diag.Position { return diag.At(s.file, s.text, offset) }

func (s source) position(v *value) diag.Position {
	if v.column == 0 {
		return s.at(v.offset)
	}
	at := s.at(s.lineStart(v.line))
	at.Column = v.column
	return at
}

// lineStart returns the offset of a line, counted from 1.
func (s source) lineStart(line int) int {
	offset := 0
	for text := range strings.Lines(s.text) {
		if line--; line <= 0 {
			break
		}
		offset += len(text)
	}
	return offset
}

// uniqueKeys reports the first key that an object has twice.
func (s source) uniqueKeys(v *value) error {
	seen := make(map[string]*value, len(v.items))
	for _, item := range v.items {
		if first := seen[item.key]; first != nil {
			return diag.Errorf(s.position(item), "the key %q is given twice", item.key).
				WithHint("It is also on line %d. Remove or rename one.", s.position(first).Line)
		}
		seen[item.key] = item
	}
	return nil
}

var misplacedSpace = regexp.MustCompile(`(?m)^(?:[ -]*|[ -]*[\pL\pN_.-]+(?::| ?=? ?))\x{a0}`)

// noBreakSpace looks in text that did not parse for a cause that nobody can see.
// Text copied from a web page has such spaces.
func (s source) noBreakSpace(start, end int) error {
	m := misplacedSpace.FindStringIndex(s.text[start:end])
	if m == nil {
		return nil
	}
	return diag.Errorf(s.at(start+m[1]-len("\u00a0")), "this is a no-break space, where a plain one is needed").WithHint("Type the space again.")
}

func tooDeep(at diag.Position) error {
	return diag.Errorf(at, "this is nested more than %d levels deep", maxDepth).WithHint("Make the structure flatter.")
}
