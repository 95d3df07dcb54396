package markdown

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// punctuation makes curly quotes, dashes and ellipses by Astro's rules. goldmark's
// typographer leaves a quote straight where it is in doubt, and Astro never does.
type punctuation struct{}

// quotes are those that are open in a block.
type quotes struct {
	double bool
	single *ast.String // an apostrophe, until something closes it
}

var quotesKey = parser.NewContextKey()

func (punctuation) Trigger() []byte { return []byte(`'"-.`) }

func (punctuation) CloseBlock(_ ast.Node, _ text.Reader, pc parser.Context) { pc.Set(quotesKey, nil) }

func (punctuation) Parse(_ ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, _ := block.PeekLine()
	run := 1
	for run < len(line) && line[run] == line[0] {
		run++
	}
	var made *ast.String
	switch {
	case line[0] == '.' && run >= 3:
		made, run = ast.NewString([]byte("…")), 3
	case line[0] == '-' && run >= 2:
		short := [...]int{0, 2, 1}[run%3]
		if run%2 == 0 && run%3 != 0 {
			short = run / 2
		}
		made = ast.NewString([]byte(strings.Repeat("—", (run-2*short)/3) + strings.Repeat("–", short)))
	case line[0] == '.' || line[0] == '-':
		return nil
	default:
		after := ' '
		if len(line) > 1 {
			after = util.ToRune(line, 1)
		}
		open := pc.ComputeIfAbsent(quotesKey, func() any { return &quotes{} }).(*quotes)
		made, run = open.curl(block.PrecendingCharacter(), line[0], after), 1
	}
	block.Advance(run)
	return made
}

func (q *quotes) curl(before rune, quote byte, after rune) *ast.String {
	isGap := func(r rune) bool { return util.IsSpaceRune(r) || util.IsPunctRune(r) }
	opens := !util.IsSpaceRune(after) && (!util.IsPunctRune(after) || isGap(before))
	closes := !util.IsSpaceRune(before) && (!util.IsPunctRune(before) || isGap(after))
	if quote == '"' {
		if closes && (q.double || !opens) {
			q.double = false
			return ast.NewString([]byte("”"))
		}
		q.double = q.double || opens
		return ast.NewString([]byte("“"))
	}
	made := ast.NewString([]byte("’"))
	if closes && isGap(after) && q.single != nil {
		q.single.Value, q.single = []byte("‘"), nil
	} else if opens && isGap(before) {
		q.single = made
	}
	return made
}
