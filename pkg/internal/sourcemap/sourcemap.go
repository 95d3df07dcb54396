// Package sourcemap reads the source maps of other tools. Lines and columns count from 1.
package sourcemap

import (
	"encoding/json"
	"strings"
	"unicode/utf16"

	"github.com/ije/esbuild-internal/js_parser"
	"github.com/ije/esbuild-internal/logger"
	"github.com/ije/esbuild-internal/sourcemap"
)

// A Map leads from generated text to its sources. The zero Map leads nowhere.
type Map struct {
	parsed  *sourcemap.SourceMap
	sources []string // as they are spelled: esbuild would resolve them
}

// Parse returns the zero Map for JSON that is no source map.
func Parse(encoded []byte) Map {
	var fields struct{ Sources []string }
	if json.Unmarshal(encoded, &fields) != nil {
		return Map{}
	}
	return Map{js_parser.ParseSourceMap(logger.NewDeferLog(logger.DeferLogAll, nil), logger.Source{Contents: string(encoded)}), fields.Sources}
}

// Find returns the start of what a place was made from, or a line of 0. Where the map has
// nothing before the place in its line, what follows it counts.
func (m Map) Find(line, column int) (source string, sourceLine, sourceColumn int) {
	if m.parsed == nil {
		return "", 0, 0
	}
	found := m.parsed.Find(int32(line-1), int32(column-1))
	for i := 0; found == nil && i < len(m.parsed.Mappings); i++ {
		if mapping := &m.parsed.Mappings[i]; int(mapping.GeneratedLine) == line-1 {
			found = mapping
		}
	}
	if found == nil || int(found.SourceIndex) >= len(m.sources) {
		return "", 0, 0
	}
	return m.sources[found.SourceIndex], int(found.OriginalLine) + 1, int(found.OriginalColumn) + 1
}

// Position returns the line and the column of a byte offset. Columns count UTF-16 units.
func Position(text string, offset int) (line, column int) {
	before := text[:max(0, min(offset, len(text)))]
	for _, r := range before[strings.LastIndexByte(before, '\n')+1:] {
		column += utf16.RuneLen(r)
	}
	return strings.Count(before, "\n") + 1, column + 1
}

// Offset is the inverse of Position. It stays within the line, and the text.
func Offset(text string, line, column int) int {
	start := 0
	for ; line > 1; line-- {
		end := strings.IndexByte(text[start:], '\n')
		if end < 0 {
			break
		}
		start += end + 1
	}
	for i, r := range text[start:] {
		if column <= 1 || r == '\n' {
			return start + i
		}
		column -= utf16.RuneLen(r)
	}
	return len(text)
}
