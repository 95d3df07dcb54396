// Package syntax is what the front ends in its folders share. Each of them lowers a
// file of its own format to a JavaScript module, which is all that compile reads. A
// Writer takes the pieces of that module, and remembers where each came from.
package syntax

import (
	"encoding/json"
	"sort"
	"strings"
)

// Writer builds a lowered module. The zero value is ready for use.
type Writer struct {
	out strings.Builder
	Map Map
}

// Map leads from a lowered module back to its file.
type Map []Copied

// Copied is a stretch of the module that is a stretch of the file.
type Copied struct{ Module, File, Length int }

// Write adds code that the file does not have.
func (w *Writer) Write(parts ...string) {
	for _, part := range parts {
		w.out.WriteString(part)
	}
}

// Copy adds code that stands in the file at an offset. If the code is empty, what is
// written next maps to that offset.
func (w *Writer) Copy(offset int, code string) {
	w.Map = append(w.Map, Copied{w.out.Len(), offset, len(code)})
	w.out.WriteString(code)
}

// Append adds all that another writer has.
func (w *Writer) Append(other *Writer) {
	for _, c := range other.Map {
		c.Module += w.out.Len()
		w.Map = append(w.Map, c)
	}
	w.out.WriteString(other.String())
}

// String returns the module so far.
func (w *Writer) String() string { return w.out.String() }

// Offset turns a byte offset in the module into one in the file. It is exact inside
// what was copied, and elsewhere the end of the last copy before it.
func (m Map) Offset(inModule int) int {
	i := sort.Search(len(m), func(i int) bool { return m[i].Module > inModule })
	if i == 0 {
		return 0
	}
	c := m[i-1]
	return c.File + min(inModule-c.Module, c.Length)
}

// Quote returns text as a JavaScript string.
func Quote(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(strings.ReplaceAll(text, "\x00", "\ufffd")) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}
