// Package directive parses the syntax of remark-directive, so that a site which has that
// plugin needs no parser in JavaScript.
//
//	:name[label]{attributes} in a line of text
//	::name[label]{attributes}
//	:::name[label]{attributes}
//	Any blocks
//	:::
package directive

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
)

// A Rule says what a name may hold, which differs between versions of the plugin.
type Rule string

// The rules. The zero Rule finds no directives.
const (
	AnyNames   Rule = "any"
	ASCIINames Rule = "ascii" // they also start with a letter
)

// Parsers returns the parsers for a rule.
func (r Rule) Parsers() (blocks, inlines []util.PrioritizedValue) {
	if r == "" {
		return nil, nil
	}
	return []util.PrioritizedValue{util.Prioritized(blockParser{r}, 840)}, []util.PrioritizedValue{util.Prioritized(textParser{r}, 120)}
}

var (
	kindText  = ast.NewNodeKind("TextDirective")
	kindBlock = ast.NewNodeKind("BlockDirective")
	kindLabel = ast.NewNodeKind("DirectiveLabel")
)

func (h *head) node(kind string, children []*mdast.Node) *mdast.Node {
	return mdast.Parent(kind, children).With("name", h.name).With("attributes", h.attributes)
}

type block struct {
	ast.BaseBlock
	head
	fence, indent int
}

func (*block) Kind() ast.NodeKind              { return kindBlock }
func (n *block) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (n *block) Mdast(children []*mdast.Node) []*mdast.Node {
	if n.fence == 2 {
		return []*mdast.Node{n.node("leafDirective", children)}
	}
	return []*mdast.Node{n.node("containerDirective", children)}
}

// label is the first child of a container that has one.
type label struct {
	ast.BaseBlock
	start, end int
}

func (*label) Kind() ast.NodeKind              { return kindLabel }
func (n *label) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (n *label) Mdast(children []*mdast.Node) []*mdast.Node {
	return []*mdast.Node{mdast.Parent("paragraph", children).With("data", map[string]bool{"directiveLabel": true}).At(n.start, n.end)}
}

type blockParser struct{ rule Rule }

func (blockParser) Trigger() []byte                             { return []byte(":") }
func (blockParser) CanInterruptParagraph() bool                 { return true }
func (blockParser) CanAcceptIndentedLine() bool                 { return false }
func (blockParser) Close(ast.Node, text.Reader, parser.Context) {}

func colons(text []byte) int { return len(text) - len(bytes.TrimLeft(text, ":")) }

func (p blockParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, at := reader.PeekLine()
	n := &block{indent: max(pc.BlockOffset(), 0)}
	n.fence = colons(line[n.indent:])
	var ok bool
	n.head, ok = p.rule.readHead(line, n.indent+n.fence)
	if !ok || n.fence < 2 || !util.IsBlank(line[n.end:]) {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	start := at.Start - at.Padding // the line begins with what is left of a tab
	var labelled ast.Node = n
	if n.fence > 2 && n.label > 0 {
		labelled = &label{start: start + n.label - 1, end: start + n.labelEnd + 1}
		n.AppendChild(n, labelled)
	}
	if n.label < n.labelEnd {
		labelled.Lines().Append(text.NewSegment(start+n.label, start+n.labelEnd))
	}
	if n.fence == 2 {
		return n, parser.NoChildren
	}
	return n, parser.HasChildren
}

func (blockParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	n := node.(*block)
	if n.fence == 2 {
		return parser.Close
	}
	line, _ := reader.PeekLine()
	width, _ := util.IndentWidth(line, reader.LineOffset())
	if fence := bytes.TrimSpace(line); width < 4 && len(fence) >= n.fence && colons(fence) == len(fence) {
		reader.AdvanceToEOL()
		return parser.Close
	}
	if strip := min(width, n.indent); strip > 0 {
		reader.AdvanceAndSetPadding(util.IndentPosition(line, reader.LineOffset(), strip))
	}
	return parser.Continue | parser.HasChildren
}

// inline is a directive in a line of text. Until the end of its label it has no children,
// and they are its next siblings.
type inline struct {
	ast.BaseInline
	head
	start, stop int      // in the source
	closesAt    int      // likewise, the "]" of its label
	bottom      ast.Node // the last delimiter before it
}

func (*inline) Kind() ast.NodeKind              { return kindText }
func (n *inline) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (n *inline) Mdast(children []*mdast.Node) []*mdast.Node {
	return []*mdast.Node{n.node("textDirective", children).At(n.start, n.stop)}
}

// openKey holds the directives whose labels are being read, the innermost last.
var openKey = parser.NewContextKey()

type textParser struct{ rule Rule }

func (textParser) Trigger() []byte { return []byte(":]") }

func (p textParser) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, at := block.PeekLine()
	open, _ := pc.Get(openKey).([]*inline)
	if line[0] == ']' {
		if len(open) == 0 || open[len(open)-1].closesAt != at.Start {
			return nil
		}
		pc.Set(openKey, open[:len(open)-1])
		return closeLabel(open[len(open)-1], parent, block, pc)
	}
	before := block.Source()[:at.Start]
	if nameLength(line[1:min(len(line), 1+4)], "") == 0 || bytes.HasSuffix(before, []byte(":")) && !bytes.HasSuffix(before, []byte(`\:`)) {
		return nil
	}
	rest := restOf(block)
	h, ok := p.rule.readHead(rest, 1)
	if after := 1 + len(h.name); !ok || after < len(rest) && rest[after] == ':' { // as in :smile:
		return nil
	}
	n := &inline{head: h, start: at.Start, stop: offsetAfter(block, h.end), bottom: pc.LastDelimiter()}
	if h.label == 0 {
		block.Advance(h.end)
		return n
	}
	n.closesAt = offsetAfter(block, h.labelEnd)
	block.Advance(h.label)
	pc.Set(openKey, append(open, n))
	return n
}

// closeLabel moves what has come since a directive into it, and takes that out for the parser to add again.
func closeLabel(n *inline, parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	if n.Parent() != parent { // a link has ended within the label
		return nil
	}
	parser.ProcessDelimiters(n.bottom, pc)
	for child := n.NextSibling(); child != nil; child = n.NextSibling() {
		parent.RemoveChild(parent, child)
		n.AppendChild(n, child)
	}
	parent.RemoveChild(parent, n)
	block.Advance(n.end - n.labelEnd)
	return n
}

// CloseBlock makes text again of a directive whose label never ended, since other markup ran past that.
func (textParser) CloseBlock(_ ast.Node, _ text.Reader, pc parser.Context) {
	open, _ := pc.Get(openKey).([]*inline)
	for _, n := range open {
		n.Parent().ReplaceChild(n.Parent(), n, ast.NewTextSegment(text.NewSegment(n.start, n.start+n.label)))
	}
	pc.Set(openKey, nil)
}

// restOf returns what is left of a block's lines.
func restOf(block text.Reader) (rest []byte) {
	number, at := block.Position()
	defer block.SetPosition(number, at)
	for line, _ := block.PeekLine(); line != nil; line, _ = block.PeekLine() {
		rest = append(rest, line...)
		block.AdvanceLine()
	}
	return rest
}

// offsetAfter returns the place in the source that lies some bytes ahead in a block.
func offsetAfter(block text.Reader, length int) int {
	number, at := block.Position()
	defer block.SetPosition(number, at)
	block.Advance(length)
	_, after := block.Position()
	return after.Start
}
