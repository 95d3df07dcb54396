package directive

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
)

// head is what follows the colons: name[label]{attributes}. Its offsets are in the text that it was read from.
type head struct {
	name       string
	label      int // after its "[", or 0 if it has none
	labelEnd   int // at its "]"
	attributes attributes
	end        int
}

// readHead reads a head from an offset on.
func (r Rule) readHead(text []byte, start int) (h head, ok bool) {
	h.end = start + nameLength(text[start:], "-_")
	h.name = string(text[start:h.end])
	if r == ASCIINames {
		if other := strings.IndexFunc(h.name, func(c rune) bool { return c >= utf8.RuneSelf }); other >= 0 {
			h.name, h.end = h.name[:other], start+other
		}
	}
	if h.name == "" || strings.Trim(h.name, "-_") != h.name || r == ASCIINames && util.IsNumeric(h.name[0]) {
		return h, false
	}
	if end := labelEnd(text, h.end); end > 0 {
		h.label, h.labelEnd, h.end = h.end+1, end, end+1
	}
	if found, length := readAttributes(text[h.end:]); length > 0 {
		h.attributes, h.end = found, h.end+length
	}
	return h, true
}

// nameLength returns how much of a text has no white space, and no punctuation but for some.
func nameLength(text []byte, allowed string) int {
	end := bytes.IndexFunc(text, func(c rune) bool {
		// micromark looks at UTF-16, in which half an emoji is no symbol.
		return unicode.IsSpace(c) || c <= 0xffff && (unicode.IsPunct(c) || unicode.IsSymbol(c)) && !strings.ContainsRune(allowed, c)
	})
	if end < 0 {
		return len(text)
	}
	return end
}

// labelEnd returns the place of the bracket that closes the one at start, or 0.
func labelEnd(text []byte, start int) int {
	const maxLength, maxDepth = 999, 32
	if start == len(text) || text[start] != '[' {
		return 0
	}
	for i, depth := start+1, 0; i < len(text) && i-start <= 4*maxLength && depth <= maxDepth; i++ {
		switch text[i] {
		case '\\':
			i++
		case '[':
			depth++
		case ']':
			if depth == 0 {
				return i
			}
			depth--
		}
	}
	return 0
}

// attributes keep their order in JSON.
type attributes [][2]string

func (all attributes) MarshalJSON() ([]byte, error) {
	out := []byte("{")
	for i, a := range all {
		name, _ := json.Marshal(a[0]) // strings always encode
		value, _ := json.Marshal(a[1])
		out = slices.Concat(out, []byte(","[:min(i, 1)]), name, []byte(":"), value)
	}
	return append(out, '}'), nil
}

func (all attributes) with(name, value string) attributes {
	value = html.UnescapeString(value)
	i := slices.IndexFunc(all, func(a [2]string) bool { return a[0] == name })
	switch {
	case i < 0:
		return append(all, [2]string{name, value})
	case name == "class" && all[i][1] != "":
		all[i][1] += " " + value
	default:
		all[i][1] = value
	}
	return all
}

// readAttributes reads {#id .class name=value}. The length is 0 if the text starts with no such thing.
func readAttributes(text []byte) (found attributes, length int) {
	const space = " \t\n"
	rest, ok := bytes.CutPrefix(text, []byte("{"))
	for ok {
		rest = bytes.TrimLeft(rest, space)
		var name, value string
		switch size := nameLength(rest, "-_.:"); {
		case len(rest) == 0:
			return nil, 0
		case rest[0] == '}':
			return found, len(text) - len(rest) + 1
		case rest[0] == '#' || rest[0] == '.':
			name = map[byte]string{'#': "id", '.': "class"}[rest[0]]
			value, rest, ok = bareValue(rest[1:], "#.}"+space)
		case size == 0 || rest[0] == ':':
			return nil, 0
		default:
			name, rest = string(rest[:size]), bytes.TrimLeft(rest[size:], space)
			if after, hasValue := bytes.CutPrefix(rest, []byte("=")); hasValue {
				value, rest, ok = readValue(bytes.TrimLeft(after, space))
			}
		}
		found = found.with(name, value)
	}
	return nil, 0
}

func readValue(text []byte) (value string, rest []byte, ok bool) {
	if len(text) == 0 || text[0] != '"' && text[0] != '\'' {
		return bareValue(text, "} \t\n")
	}
	quoted, rest, ok := bytes.Cut(text[1:], text[:1])
	return string(quoted), rest, ok && len(rest) > 0 && (rest[0] == '}' || util.IsSpace(rest[0]))
}

func bareValue(text []byte, ends string) (value string, rest []byte, ok bool) {
	end := bytes.IndexAny(text, ends)
	if end <= 0 || bytes.ContainsAny(text[:end], "\"'<=>`") {
		return "", nil, false
	}
	return string(text[:end]), text[end:], true
}
