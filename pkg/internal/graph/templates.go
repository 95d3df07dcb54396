package graph

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// inFile turns the source of a css template in a lowered module into that in the user's
// file, where the template starts at a position. Front ends copy code as it is.
func (g *loading) inFile(src style.Source, at diag.Position) style.Source {
	text, _ := g.Tree.Text(src.File) // it has just been read; if it has changed since, the check below fails
	lines := strings.SplitAfter(text, "\n")
	if at.Line < 1 || at.Line > len(lines) {
		return src
	}
	line := []rune(lines[at.Line-1])
	start := len(strings.Join(lines[:at.Line-1], "")) + len(string(line[:min(max(at.Column-1, 0), len(line))]))
	if template := src.Text[src.Start:src.End]; strings.HasPrefix(text[start:], template) {
		src.Text, src.Start, src.End = text, start, start+len(template)
	}
	return src
}
