package intl

import (
	"encoding/json"
	"maps"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// element is what a letter or an accent weighs at each level of a comparison.
type element struct {
	letter                  int32 // 0 for an accent; the negative code point for what the table lacks
	accent, variant, casing int32
}

// noAccent is the accent of what weighs only as a variant. A plain letter has 0.
const noAccent = -1000

// sortTable is a file that generate/collation.mjs writes: the differences from "sort-en".
type sortTable struct {
	Order       []any // a unit, or the start and length of a run of the root's order
	Units       map[string][]writtenElement
	Punctuation int32 // how many letters at the start are spaces and punctuation
	Numbers     int32 // how many sort before a number
}

type writtenElement struct {
	letter string
	element
}

func (w *writtenElement) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&w.letter, &w.accent, &w.variant, &w.casing})
}

// weights has the elements of each unit: a character, or several that sort as
// one. golang.org/x/text/collate has the order of Unicode 6.2, without emoji,
// and puts neither a language's own script nor capitals first.
type weights struct {
	units       map[string][]element
	starts      map[string]bool // the beginnings of longer units
	punctuation int32           // the last letter that is punctuation
	number      int32           // the letter of a run of digits
	zero        int32           // the letter of "0"
}

// letterAt leaves a gap before each letter, of which numbers take one.
func letterAt(index int32) int32 { return 2 * (index + 1) }

func (l *Library) weights(name string) *weights {
	return remember(l, "weights/"+name, func() *weights {
		root, own := table[sortTable](l, "sort-en"), table[sortTable](l, "sort-"+name)
		order := make([]any, 0, len(root.Order))
		for _, item := range own.Order {
			if run, ok := item.([]any); ok {
				start, length := int(run[0].(float64)), int(run[1].(float64))
				order = append(order, root.Order[start:start+length]...)
			} else {
				order = append(order, item)
			}
		}
		letters := make(map[string]int32, len(order))
		w := &weights{units: make(map[string][]element, len(order)+len(root.Units)), starts: map[string]bool{}}
		plain := make([]element, len(order))
		for i, unit := range order {
			plain[i].letter = letterAt(int32(i))
			letters[unit.(string)], w.units[unit.(string)] = plain[i].letter, plain[i:i+1]
		}
		w.punctuation, w.number, w.zero = letterAt(own.Punctuation-1), letterAt(own.Numbers)-1, letters["0"]

		written := maps.Clone(root.Units)
		maps.Copy(written, own.Units)
		for unit, list := range written {
			if list == nil {
				continue // the root's entry does not hold here
			}
			elements := make([]element, len(list))
			for i, e := range list {
				elements[i] = e.element
				elements[i].letter = letters[e.letter]
			}
			w.units[unit] = elements
		}
		for unit := range w.units {
			for i := range unit {
				if i > 0 {
					w.starts[unit[:i]] = true
				}
			}
		}
		return w
	})
}

// appendElements weighs text. With numeric, a run of digits weighs as its value.
func (w *weights) appendElements(out []element, text string, numeric bool) []element {
	text = norm.NFD.String(text)
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		unit, rest := text[:size], text[size:]
		elements, known := w.units[unit]
		switch {
		case !known:
			out = append(out, element{letter: -r})
		case numeric && unicode.IsDigit(r):
			out, rest = w.appendNumber(out, text)
		case w.starts[unit]:
			unit, rest = w.longestUnit(text, size)
			out = append(out, w.units[unit]...)
		default:
			out = append(out, elements...)
		}
		text = rest
	}
	return out
}

// longestUnit finds the unit that starts text, whose first character has so many bytes.
func (w *weights) longestUnit(text string, size int) (unit, rest string) {
	unit, rest = text[:size], text[size:]
	for end := size; end < len(text) && w.starts[text[:end]]; {
		_, size = utf8.DecodeRuneInString(text[end:])
		end += size
		if w.units[text[:end]] != nil {
			unit, rest = text[:end], text[end:]
		}
	}
	// An accent may join it from behind one of another kind: ậ is a, dot, circumflex, yet a form of â.
	var skipped uint8
	for at := 0; at < len(rest) && w.starts[unit]; {
		mark := norm.NFD.PropertiesString(rest[at:])
		if mark.CCC() == 0 {
			break
		}
		end := at + mark.Size()
		if longer := unit + rest[at:end]; mark.CCC() > skipped && w.units[longer] != nil {
			unit, rest = longer, rest[:at]+rest[end:]
		} else {
			skipped, at = mark.CCC(), end
		}
	}
	return unit, rest
}

// appendNumber weighs the digits that start text: first by their count, then each in turn.
func (w *weights) appendNumber(out []element, text string) (_ []element, rest string) {
	out = append(out, element{letter: w.number})
	start := len(out)
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		digit := w.units[text[:size]]
		if !unicode.IsDigit(r) || len(digit) == 0 {
			break
		}
		if len(out) > start || digit[0].letter != w.zero {
			out = append(out, element{letter: digit[0].letter})
		}
		text = text[size:]
	}
	return slices.Insert(out, start, element{letter: w.number + int32(len(out)-start)}), text
}
