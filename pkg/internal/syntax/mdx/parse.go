package mdx

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// goldmark numbers the kinds of node.
var (
	kindFlow   = ast.NewNodeKind("MDXFlow")
	kindInline = ast.NewNodeKind("MDXInline")
	kindIndent = ast.NewNodeKind("MDXIndent")
)

// A tag is a leaf. What it wraps are the siblings up to its end tag, which is
// also the order in which JSX has them.

// flow is lines of nothing but tags and expressions, or else, with no
// pieces, a block of statements or the end of a line.
type flow struct {
	ast.BaseBlock
	pieces  []piece
	code    span // of the statements
	end     int
	outside bool // no element is open at its end
}

func (*flow) Kind() ast.NodeKind              { return kindFlow }
func (n *flow) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }
func (n *flow) LeavesOpen() bool              { return !n.outside }
func (n *flow) EndsExcerpt() bool             { return len(n.pieces) == 1 && n.pieces[0].more }

// inline is a tag or an expression in a line of text.
type inline struct {
	ast.BaseInline
	piece
}

func (*inline) Kind() ast.NodeKind              { return kindInline }
func (n *inline) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }
func (n *inline) EndsExcerpt() bool             { return n.more }

var fieldExpression = regexp.MustCompile(`^\{\s*frontmatter\.([\w.]+)\s*\}$`)

// Quoted returns the string that {frontmatter.title} stands for, so that a heading has its text.
func (n *inline) Quoted(d *content.Document) (text string) {
	match := fieldExpression.FindStringSubmatch(d.Body[n.start:n.end])
	if match == nil {
		return ""
	}
	value := d.Data
	for key := range strings.SplitSeq(match[1], ".") {
		var fields map[string]json.RawMessage
		_ = json.Unmarshal(value, &fields) // what is no object has no fields
		value = fields[key]
	}
	_ = json.Unmarshal(value, &text) // and what is no string has no text
	return text
}

// leaf is the part of a block parser that takes lines up to a flow's end.
type leaf struct{ *file }

func (leaf) Continue(n ast.Node, reader text.Reader, _ parser.Context) parser.State {
	if _, at := reader.PeekLine(); at.Start >= n.(*flow).end {
		return parser.Close
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

func (leaf) Close(ast.Node, text.Reader, parser.Context) {}

var statementStart = regexp.MustCompile(`^(?:import|export)[ \t{*"']`)

// esmParser reads imports and exports, which start a line outside any block.
type esmParser struct{ leaf }

func (esmParser) Trigger() []byte             { return []byte("ie") }
func (esmParser) CanInterruptParagraph() bool { return false }
func (esmParser) CanAcceptIndentedLine() bool { return false }

func (p esmParser) Open(parent ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, at := reader.PeekLine()
	if parent.Kind() != ast.KindDocument || !statementStart.Match(line) {
		return nil, parser.NoChildren
	}
	end, ok := p.statementsAt(at.Start)
	if !ok {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return &flow{code: span{at.Start, end}, end: end}, parser.NoChildren
}

type flowParser struct{ leaf }

func (flowParser) Trigger() []byte             { return []byte("<{") }
func (flowParser) CanInterruptParagraph() bool { return true }
func (flowParser) CanAcceptIndentedLine() bool { return true }

func (p flowParser) Open(parent ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	_, at := reader.PeekLine()
	p.unquote(parent, at.Start)
	n := &flow{end: at.Start}
	for {
		n.end = len(p.code) - len(bytes.TrimLeft(p.code[n.end:], " \t"))
		if n.end == len(p.code) || p.code[n.end] == '\n' {
			reader.AdvanceToEOL()
			return n, parser.NoChildren
		}
		next, ok := p.pieceAt(n.end)
		if !ok {
			return nil, parser.NoChildren
		}
		n.pieces, n.end = append(n.pieces, next), next.end
	}
}

type inlineParser struct{ *file }

func (inlineParser) Trigger() []byte { return []byte("<{") }

func (p inlineParser) Parse(parent ast.Node, block text.Reader, _ parser.Context) ast.Node {
	_, at := block.PeekLine()
	p.unquote(parent, at.Start)
	found, ok := p.pieceAt(at.Start)
	if !ok {
		return nil
	}
	if lines := parent.Lines(); found.end > lines.At(lines.Len()-1).Stop {
		p.fail(found.start, "this starts in a line of text, and runs past the end of its paragraph",
			"Put it on lines of its own, with no text before or after it.")
		return nil
	}
	for at.Stop < found.end {
		block.AdvanceLine()
		_, at = block.PeekLine()
	}
	block.Advance(found.end - at.Start)
	return &inline{piece: found}
}

// unquote blanks the > marks that start the next lines of the quote around n, so
// that code can run across them and keep its offsets.
func (f *file) unquote(n ast.Node, offset int) {
	depth := 0
	for ; n != nil; n = n.Parent() {
		if n.Kind() == ast.KindBlockquote {
			depth++
		}
	}
	if depth == 0 || f.unquoted.start <= offset && offset < f.unquoted.end && f.quoteDepth == depth {
		return
	}
	body, i := f.doc.Body, offset
	for marks := depth; marks == depth; {
		next := bytes.IndexByte(f.code[i:], '\n')
		if next < 0 {
			i = len(body)
			break
		}
		for i, marks = i+next+1, 0; i < len(body) && marks < depth && (body[i] == '>' || body[i] == ' ' || body[i] == '\t'); i++ {
			if body[i] == '>' {
				f.code[i] = ' '
				marks++
			}
		}
	}
	f.spend(i-offset, offset)
	f.unquoted, f.quoteDepth = span{offset, i}, depth
}

// indent holds lines that CommonMark would take for code. In MDX they are
// Markdown that is indented to show which element it is in.
type indent struct {
	ast.BaseBlock
	width int
}

func (*indent) Kind() ast.NodeKind              { return kindIndent }
func (n *indent) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

type indentParser struct{}

func (indentParser) Trigger() []byte                             { return nil }
func (indentParser) CanInterruptParagraph() bool                 { return true }
func (indentParser) CanAcceptIndentedLine() bool                 { return true }
func (indentParser) Close(ast.Node, text.Reader, parser.Context) {}

var interruption = regexp.MustCompile("^[ \t]*(?:```|~~~|#{1,6}[ \t]|[-+*][ \t]+\\S|1[.)][ \t]+\\S|>)")

func (indentParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	width, _ := util.IndentWidth(line, reader.LineOffset())
	if last := pc.LastOpenedBlock().Node; width < 4 || util.IsBlank(line) || last != nil && ast.IsParagraph(last) && !interruption.Match(line) {
		return nil, parser.NoChildren
	}
	reader.AdvanceAndSetPadding(util.IndentPosition(line, reader.LineOffset(), width))
	return &indent{width: width}, parser.HasChildren
}

func (indentParser) Continue(n ast.Node, reader text.Reader, pc parser.Context) parser.State {
	line, _ := reader.PeekLine()
	width, _ := util.IndentWidth(line, reader.LineOffset())
	own := n.(*indent).width
	// A line of fenced code or of an expression may stand further left than its start.
	switch last := pc.LastOpenedBlock().Node.(type) {
	case *ast.FencedCodeBlock:
		own = min(own, width)
	case *flow:
		if _, at := reader.Position(); at.Start < last.end {
			own = min(own, width)
		}
	}
	if util.IsBlank(line) {
		own = min(own, width)
	}
	if width < own {
		return parser.Close
	}
	reader.AdvanceAndSetPadding(util.IndentPosition(line, reader.LineOffset(), own))
	return parser.Continue | parser.HasChildren
}
