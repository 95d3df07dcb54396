// Package mdast is the syntax tree that remark's plugins expect. Nodes with offsets in
// bytes go in, and their JSON comes out, with positions as JavaScript counts them.
package mdast

import (
	"encoding/json"
	"sort"
	"strconv"
	"unicode/utf8"
)

// Node is a node of any type.
type Node struct {
	Type       string
	Start, End int // in the source. A node that ends at 0 has no position, unless it is the root
	Fields     []Field
	Children   []*Node // nil for a node that cannot have any
}

// Field is a property of a node. Its value is a string, a list of nodes, or else anything that has JSON.
type Field struct {
	Name  string
	Value any
}

// Parent returns a node that has children, even if there are none.
func Parent(kind string, children []*Node) *Node {
	if children == nil {
		children = []*Node{}
	}
	return &Node{Type: kind, Children: children}
}

// Literal returns a node that has a value.
func Literal(kind, value string) *Node { return &Node{Type: kind, Fields: []Field{{"value", value}}} }

// With adds a field, and returns n.
func (n *Node) With(name string, value any) *Node {
	n.Fields = append(n.Fields, Field{name, value})
	return n
}

// At sets the position, and returns n.
func (n *Node) At(start, end int) *Node {
	n.Start, n.End = start, end
	return n
}

// Value returns the field of that name, if it is a string.
func (n *Node) Value(name string) string {
	for _, f := range n.Fields {
		if f.Name == name {
			text, _ := f.Value.(string)
			return text
		}
	}
	return ""
}

// OrNull returns nil for an empty text, as mdast has it for a title or a language.
func OrNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// A Source is a node of a parser that knows what it is in mdast.
type Source interface {
	// Mdast returns the nodes that stand for it. One without a position gets that of the source.
	Mdast(children []*Node) []*Node
}

// Encode returns the JSON of a tree that was parsed from a text.
func Encode(root *Node, source string) json.RawMessage {
	e := encoder{lines: []int{0}, out: make([]byte, 0, 8*len(source))}
	isASCII := true
	for i := range len(source) {
		if source[i] == '\n' {
			e.lines = append(e.lines, i+1)
		}
		isASCII = isASCII && source[i] < utf8.RuneSelf
	}
	if !isASCII {
		e.units = make([]int32, len(source)+1)
		for i := range len(source) {
			e.units[i+1] = e.units[i] + int32(unitsOf(source[i]))
		}
	}
	e.node(root)
	return e.out
}

// unitsOf returns the UTF-16 code units of the character that starts with a byte.
func unitsOf(first byte) int {
	switch {
	case first >= 0xf0:
		return 2
	case utf8.RuneStart(first):
		return 1
	}
	return 0
}

// Offsets returns a function that turns an offset as JavaScript counts into one in bytes.
func Offsets(source string) func(int) int {
	var starts []int32 // of each unit
	return func(offset int) int {
		if starts == nil {
			starts = make([]int32, 0, len(source)+1)
			for i := range len(source) {
				for range unitsOf(source[i]) {
					starts = append(starts, int32(i))
				}
			}
			starts = append(starts, int32(len(source)))
		}
		return int(starts[max(0, min(offset, len(starts)-1))])
	}
}

type encoder struct {
	lines []int   // where each starts
	units []int32 // the UTF-16 offset of each byte; nil for ASCII
	out   []byte
}

func (e *encoder) node(n *Node) {
	e.out = append(e.out, `{"type":`...)
	e.text(n.Type)
	for _, f := range n.Fields {
		e.out = append(append(append(e.out, `,"`...), f.Name...), `":`...)
		switch value := f.Value.(type) {
		case string:
			e.text(value)
		case *Node:
			e.node(value)
		case []*Node:
			e.list(value)
		default:
			encoded, _ := json.Marshal(value) // the parsers give plain data
			e.out = append(e.out, encoded...)
		}
	}
	if n.Children != nil {
		e.out = append(e.out, `,"children":`...)
		e.list(n.Children)
	}
	if n.End > 0 || n.Type == "root" {
		e.point(`,"position":{"start":`, n.Start)
		e.point(`,"end":`, n.End)
		e.out = append(e.out, '}')
	}
	e.out = append(e.out, '}')
}

func (e *encoder) list(nodes []*Node) {
	e.out = append(e.out, '[')
	for i, n := range nodes {
		if i > 0 {
			e.out = append(e.out, ',')
		}
		e.node(n)
	}
	e.out = append(e.out, ']')
}

func (e *encoder) point(before string, offset int) {
	line := sort.SearchInts(e.lines, offset+1)
	lineStart := e.lines[max(line, 1)-1]
	if e.units != nil {
		lineStart, offset = int(e.units[lineStart]), int(e.units[max(0, min(offset, len(e.units)-1))])
	}
	e.out = strconv.AppendInt(append(append(e.out, before...), `{"line":`...), int64(line), 10)
	e.out = strconv.AppendInt(append(e.out, `,"column":`...), int64(offset-lineStart+1), 10)
	e.out = strconv.AppendInt(append(e.out, `,"offset":`...), int64(offset), 10)
	e.out = append(e.out, '}')
}

func (e *encoder) text(s string) {
	const hex = "0123456789abcdef"
	e.out = append(e.out, '"')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\':
			e.out = append(e.out, '\\', c)
		case c == '\n':
			e.out = append(e.out, `\n`...)
		case c == 0:
			e.out = append(e.out, "\ufffd"...)
		case c < ' ':
			e.out = append(e.out, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		default:
			e.out = append(e.out, c)
		}
	}
	e.out = append(e.out, '"')
}
