package content

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// goldmark keeps where most nodes start, and not where any ends. For mdast, these wrappers
// note how far each parser has read.

type span struct{ start, end int }

type spans struct{ of map[ast.Node]span }

var spansKey = parser.NewContextKey()

func spansOf(pc parser.Context) *spans { return pc.Get(spansKey).(*spans) }

// noteSpans wraps some parsers.
func noteSpans(blocks, inlines []util.PrioritizedValue) {
	for i := range blocks {
		blocks[i].Value = spannedBlock{blocks[i].Value.(parser.BlockParser)}
	}
	for i := range inlines {
		inlines[i].Value = spannedInline{inlines[i].Value.(parser.InlineParser)}
	}
}

// lineEnd returns where a line ends, before its line break.
func lineEnd(source []byte, line text.Segment) int {
	if line.Stop > line.Start && source[line.Stop-1] == '\n' {
		return line.Stop - 1
	}
	return line.Stop
}

type spannedBlock struct{ parser.BlockParser }

func (p spannedBlock) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	_, at := reader.PeekLine()
	n, state := p.BlockParser.Open(parent, reader, pc)
	if n == nil {
		return nil, state
	}
	start, source := at.Start, reader.Source()
	if kind := n.Kind(); kind != ast.KindCodeBlock && kind != ast.KindHTMLBlock { // to which indentation belongs
		start = at.Stop - len(bytes.TrimLeft(source[at.Start:at.Stop], " \t"))
	}
	spansOf(pc).of[n] = span{start, lineEnd(source, at)}
	return n, state
}

func (p spannedBlock) Continue(n ast.Node, reader text.Reader, pc parser.Context) parser.State {
	line, at := reader.PeekLine()
	state := p.BlockParser.Continue(n, reader, pc)
	_, after := reader.Position()
	all, source := spansOf(pc), reader.Source()
	var isOwn bool
	switch n.Kind() {
	case ast.KindParagraph, ast.KindList, ast.KindListItem: // they end with their last lines or children
	case ast.KindFencedCodeBlock:
		isOwn = true
	case ast.KindBlockquote:
		isOwn = after.Start > at.Start && (!util.IsBlank(line) || attribute(n, alertAttribute) == "")
	default:
		isOwn = !util.IsBlank(line) && (state&parser.Continue != 0 || after.Start > at.Start)
	}
	end := lineEnd(source, at)
	if n.Kind() == ast.KindFencedCodeBlock && state&parser.Continue != 0 && at.Stop == len(source) && n.Parent().Kind() == ast.KindDocument {
		end = at.Stop // it is never closed
	}
	if isOwn {
		all.of[n] = span{all.of[n].start, end}
	}
	return state
}

type spannedInline struct{ parser.InlineParser }

func (p spannedInline) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	_, before := block.Position()
	n := p.InlineParser.Parse(parent, block, pc)
	if _, after := block.Position(); n != nil {
		spansOf(pc).of[n] = span{before.Start, after.Start}
	}
	return n
}

func (p spannedInline) CloseBlock(parent ast.Node, block text.Reader, pc parser.Context) {
	if closer, ok := p.InlineParser.(parser.CloseBlocker); ok {
		closer.CloseBlock(parent, block, pc)
	}
}

// strictTask takes a box for a task's only if some text follows it after white space, as GFM does.
type strictTask struct{ parser.InlineParser }

func (p strictTask) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, _ := block.PeekLine()
	if len(line) <= len("[x]") || !util.IsSpace(line[len("[x]")]) {
		return nil
	}
	return p.InlineParser.Parse(parent, block, pc)
}
