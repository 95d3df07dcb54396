package compile

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// The client form is cut up and joined anew before it is a script. Marks within the
// text let it carry its origins through that. They lie between two ESC characters,
// which the printer and JSON both escape in a string.
var (
	markPattern  = regexp.MustCompile("\x1b([^\x1b:]+):(\\d+):(\\d+)\x1b")
	leadingMarks = regexp.MustCompile("^(?:" + markPattern.String() + ")+\x00")
)

func (c *cutter) print(stmts []js.Stmt) string {
	if !c.Marked {
		return c.file.PrintApart(stmts)
	}
	text := c.file.PrintMarked(stmts, func(loc js.Loc) string {
		at := c.file.Position(loc)
		line := []rune(at.LineText)
		column := len(utf16.Encode(line[:max(0, min(at.Column-1, len(line)))]))
		return fmt.Sprintf("\x1b%s:%d:%d\x1b", url.QueryEscape(at.File), max(at.Line-1, 0), column)
	})
	// A step that declares a variable is known by the gap that it starts with.
	if step := c.site.step; step != nil {
		if _, declares := step.Data.(*js_ast.SLocal); declares {
			return leadingMarks.ReplaceAllLiteralString(text, "\x00")
		}
	}
	return text
}

// Mark says where a piece of a script came from. Lines and columns count from 0, and
// columns are UTF-16 units, as in a source map.
type Mark struct {
	Line, Column             int
	File                     string
	SourceLine, SourceColumn int
}

// CutMarks takes the marks out of a script that was made from Marked modules.
func CutMarks(script string) (plain string, marks []Mark) {
	var out strings.Builder
	var line, column, end int
	for _, match := range markPattern.FindAllStringSubmatchIndex(script, -1) {
		for _, r := range script[end:match[0]] {
			column += utf16.RuneLen(r)
			if r == '\n' || r == '\u2028' || r == '\u2029' {
				line, column = line+1, 0
			}
		}
		out.WriteString(script[end:match[0]])
		end = match[1]
		// print wrote these three, so they parse.
		m := Mark{Line: line, Column: column}
		m.File, _ = url.QueryUnescape(script[match[2]:match[3]])
		m.SourceLine, _ = strconv.Atoi(script[match[4]:match[5]])
		m.SourceColumn, _ = strconv.Atoi(script[match[6]:match[7]])
		marks = append(marks, m)
	}
	return out.String() + script[end:], marks
}
