package link

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Program is a page's script with its data set apart.
type Program struct {
	Reasons  []Reason
	Warnings []error

	header string
	parts  []part
	chunks []string
	short  map[string]string
}

// A part is a stretch of the top, with holes between its texts, or a loop.
type part struct {
	texts []string
	holes []json.RawMessage
	table *table
}

type table struct {
	texts []string
	rows  [][]json.RawMessage
}

func (p *Program) add(texts []string, holes []json.RawMessage) {
	p.parts = append(p.parts, part{texts: texts, holes: holes})
}

// IsEmpty reports whether the page needs no script after all.
func (p *Program) IsEmpty() bool { return len(p.parts) == 0 }

// Clone returns a copy for another page, without the reasons and the warnings. The copy of nil is nil.
func (p *Program) Clone() *Program {
	if p == nil {
		return nil
	}
	c := &Program{header: p.header, parts: slices.Clone(p.parts), chunks: slices.Clone(p.chunks), short: p.short}
	for i, part := range p.parts {
		c.parts[i].holes = slices.Clone(part.holes)
		if part.table != nil {
			c.parts[i].table = &table{texts: part.table.texts}
			for _, row := range part.table.rows {
				c.parts[i].table.rows = append(c.parts[i].table.rows, slices.Clone(row))
			}
		}
	}
	return c
}

// MapText passes the program's data through a function, which must keep JSON valid.
func (p *Program) MapText(f func(string) string) {
	each := func(holes []json.RawMessage) {
		for i, hole := range holes {
			holes[i] = json.RawMessage(f(string(hole)))
		}
	}
	for _, part := range p.parts {
		each(part.holes)
		if part.table != nil {
			for _, row := range part.table.rows {
				each(row)
			}
		}
	}
	for i, chunk := range p.chunks {
		p.chunks[i] = f(chunk)
	}
}

// Mentions reports whether the program's code has some text.
func (p *Program) Mentions(text string) bool { return strings.Contains(p.Shape(), text) }

// Shape returns a text that is the same for programs that can share a script.
func (p *Program) Shape() string {
	var shape strings.Builder
	fmt.Fprint(&shape, p.header, p.short, p.chunks)
	for _, part := range p.parts {
		texts := part.texts
		if part.table != nil {
			texts = part.table.texts
		}
		shape.WriteString(strings.Join(texts, "\x00") + "\x01")
	}
	return shape.String()
}

// Script is the source of a script, to be bundled.
type Script struct {
	Main   string
	Chunks []string
	// Short maps properties to the shorter names that they are to get, where the
	// text still has the long ones.
	Short map[string]string
}

// PackageSpecifier returns how a Script imports a package.
func PackageSpecifier(index int) string { return "kastro-package:" + strconv.Itoa(index) }

// ChunkSpecifier returns how a Script imports one of its Chunks.
func ChunkSpecifier(index int) string { return "kastro-chunk:" + strconv.Itoa(index) }

// Merge returns the one script for programs of one shape, and for each the JSON that
// its page must carry, if any. A value that is the same on all pages is written
// into the script.
//
//	/a/  send("like", 7)       script  send("like", $$d[0])
//	/b/  send("like", 8)       /a/ [7]   /b/ [8]
func Merge(programs []*Program) (Script, []string) {
	m := &merger{programs: programs, data: make([][]json.RawMessage, len(programs))}
	first := programs[0]
	var body strings.Builder
	for i, part := range first.parts {
		if part.table != nil {
			body.WriteString(m.loop(i))
			continue
		}
		body.WriteString(fill(part.texts, func(h int) string {
			return m.value(func(p *Program) json.RawMessage { return p.parts[i].holes[h] })
		}))
	}
	main, data := body.String(), make([]string, len(programs))
	if len(m.data[0]) > 0 {
		main = "let " + pageData + "=JSON.parse(" + getElement + `("Z").text);` + "\n" + main
		for i, values := range m.data {
			data[i] = string(array(values))
		}
	}
	script := Script{Main: first.header + withGetElement(main), Short: first.short}
	for _, chunk := range first.chunks {
		script.Chunks = append(script.Chunks, withGetElement(chunk))
	}
	return script, data
}

const pageData = "$$d"

type merger struct {
	programs []*Program
	data     [][]json.RawMessage
}

// value returns the expression for a value that each page has its own of.
func (m *merger) value(of func(*Program) json.RawMessage) string {
	values := make([]json.RawMessage, len(m.programs))
	for i, p := range m.programs {
		values[i] = of(p)
	}
	if !slices.ContainsFunc(values, func(v json.RawMessage) bool { return !bytes.Equal(v, values[0]) }) {
		return literal(values[0])
	}
	index := len(m.data[0])
	for known := range m.data[0] {
		if isPrimitive(values...) && m.all(func(i int) bool { return bytes.Equal(m.data[i][known], values[i]) }) {
			return fmt.Sprintf("%s[%d]", pageData, known)
		}
	}
	for i, v := range values {
		m.data[i] = append(m.data[i], v)
	}
	return fmt.Sprintf("%s[%d]", pageData, index)
}

func (m *merger) all(holds func(page int) bool) bool {
	for i := range m.programs {
		if !holds(i) {
			return false
		}
	}
	return true
}

// loop writes a table. A column that never changes goes into the loop's body, and
// one that repeats another is dropped.
func (m *merger) loop(part int) string {
	var rows [][]json.RawMessage
	for _, p := range m.programs {
		rows = append(rows, p.parts[part].table.rows...)
	}
	everyRow := func(holds func([]json.RawMessage) bool) bool {
		return !slices.ContainsFunc(rows, func(row []json.RawMessage) bool { return !holds(row) })
	}
	var kept []int
	var names []string
	body := fill(m.programs[0].parts[part].table.texts, func(c int) string {
		if everyRow(func(row []json.RawMessage) bool { return bytes.Equal(row[c], rows[0][c]) }) {
			return literal(rows[0][c])
		}
		for i, other := range kept {
			if everyRow(func(row []json.RawMessage) bool { return isPrimitive(row[c]) && bytes.Equal(row[c], row[other]) }) {
				return names[i]
			}
		}
		kept, names = append(kept, c), append(names, "$$c"+strconv.Itoa(len(kept)))
		return names[len(names)-1]
	})
	source := m.value(func(p *Program) json.RawMessage {
		var out []json.RawMessage
		for _, row := range p.parts[part].table.rows {
			values := make([]json.RawMessage, len(kept))
			for i, c := range kept {
				values[i] = row[c]
			}
			if len(kept) == 1 {
				out = append(out, values[0])
			} else {
				out = append(out, array(values))
			}
		}
		return array(out)
	})
	pattern := "[" + strings.Join(names, ",") + "]"
	if len(kept) == 1 {
		pattern = names[0]
	}
	return fmt.Sprintf("for(let %s of %s){%s}\n", pattern, source, body)
}

// isPrimitive reports whether values have no identity, so that equal ones can be shared.
func isPrimitive(values ...json.RawMessage) bool {
	return !slices.ContainsFunc(values, func(v json.RawMessage) bool { return v[0] == '[' || v[0] == '{' })
}

func array(values []json.RawMessage) json.RawMessage {
	out := []byte{'['}
	for i, v := range values {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, v...)
	}
	return append(out, ']')
}

func literal(v json.RawMessage) string { return "(" + string(v) + ")" }

func fill(texts []string, hole func(int) string) string {
	var out strings.Builder
	for i, text := range texts {
		if i > 0 {
			out.WriteString(hole(i - 1))
		}
		out.WriteString(text)
	}
	return out.String()
}

// withGetElement defines the function that finds elements, unless it is used once.
func withGetElement(source string) string {
	const call = getElement + "("
	switch strings.Count(source, call) {
	case 0:
		return source
	case 1:
		return strings.Replace(source, call, "document.getElementById(", 1)
	}
	return "let " + getElement + "=id=>document.getElementById(id);\n" + source
}
