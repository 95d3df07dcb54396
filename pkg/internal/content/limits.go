package content

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

var limitsKey = parser.NewContextKey()

// limits keeps a parse short. goldmark takes quadratic time on some input, since
// any bracket or star may send it through the rest of its paragraph. Each such
// step is charged at its worst, against a budget that no prose comes near. The
// count does not depend on the machine, as a deadline would.
type limits struct {
	doc    *Document
	budget int64
	err    error
}

func newLimits(d *Document) *limits { return &limits{doc: d, budget: 1<<29 + 256*int64(len(d.Body))} }

func limitsOf(pc parser.Context) *limits { return pc.Get(limitsKey).(*limits) }

func (l *limits) at(offset int) diag.Position {
	return diag.At(l.doc.File, l.doc.Text, l.doc.BodyOffset+max(offset, 0))
}

// spend charges for work at an offset, and reports whether the parse may go on.
func (l *limits) spend(cost int64, offset int) bool {
	l.budget -= cost
	if l.budget < 0 && l.err == nil {
		l.err = diag.Errorf(l.at(offset), "there is too much markup here to parse in reasonable time").
			WithHint("Split the text with empty lines, or into several pages. If it is data or code, put it between ``` lines.")
	}
	return l.err == nil
}

// survey returns the headings and the raw HTML in order. It checks the depth, so that
// later walks can recurse, and the size that links to one long definition expand to.
func (l *limits) survey(root ast.Node) (headings []*ast.Heading, raw []ast.Node) {
	depth, offset := 0, 0
	for n := root; n != nil && l.err == nil; {
		offset = max(offset, n.Pos())
		switch n := n.(type) {
		case *ast.Heading:
			headings = append(headings, n)
		case *ast.RawHTML, *ast.HTMLBlock:
			raw = append(raw, n)
		case *ast.Link:
			l.spend(16*int64(len(n.Destination)+len(n.Title)), offset)
		case *ast.Image:
			l.spend(16*int64(len(n.Destination)+len(n.Title)), offset)
		}
		if child := n.FirstChild(); child != nil {
			n, depth = child, depth+1
			if depth > maxDepth+2 { // a paragraph and its text are no nesting
				l.err = tooDeep(l.at(offset))
			}
			continue
		}
		for n != nil && n.NextSibling() == nil {
			n, depth = n.Parent(), depth-1
		}
		if n != nil {
			n = n.NextSibling()
		}
	}
	return headings, raw
}

type limitedBlock struct{ parser.BlockParser }

func (p limitedBlock) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	l := limitsOf(pc)
	_, at := reader.Position()
	if l.err == nil && len(pc.OpenedBlocks()) > maxDepth+1 {
		l.err = tooDeep(l.at(at.Start))
	}
	if l.err != nil {
		return nil, parser.NoChildren
	}
	return p.BlockParser.Open(parent, reader, pc)
}

func (p limitedBlock) Continue(n ast.Node, reader text.Reader, pc parser.Context) parser.State {
	// Even an empty line visits every block that is open.
	if depth := len(pc.OpenedBlocks()); depth > 16 {
		if _, at := reader.Position(); !limitsOf(pc).spend(int64(depth), at.Start) {
			return parser.Close
		}
	}
	return p.BlockParser.Continue(n, reader, pc)
}

type limitedInline struct{ parser.InlineParser }

// limitInline keeps a parser's CloseBlock, and gives it none if it has none: goldmark calls each for every block.
func limitInline(p parser.InlineParser) parser.InlineParser {
	if closer, ok := p.(parser.CloseBlocker); ok {
		return struct {
			limitedInline
			parser.CloseBlocker
		}{limitedInline{p}, closer}
	}
	return limitedInline{p}
}

func (p limitedInline) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	l, lines := limitsOf(pc), parent.Lines()
	start := lines.At(0).Start
	if !l.spend(int64(lines.At(lines.Len()-1).Stop-start), start) {
		return nil
	}
	return p.InlineParser.Parse(parent, block, pc)
}

// limitedDefinitions charges for a run of link definitions: goldmark goes through
// all the lines for each.
type limitedDefinitions struct{ parser.ParagraphTransformer }

func (p limitedDefinitions) Transform(n *ast.Paragraph, reader text.Reader, pc parser.Context) {
	lines := n.Lines()
	if lines.Len() == 0 {
		return
	}
	first := lines.At(0)
	if !bytes.HasPrefix(bytes.TrimSpace(reader.Source()[first.Start:first.Stop]), []byte("[")) {
		return
	}
	if count := int64(lines.Len()); limitsOf(pc).spend(count*count, first.Start) {
		p.ParagraphTransformer.Transform(n, reader, pc)
	}
}

// limitedTable charges for the empty cells that short rows are filled up with.
type limitedTable struct{ parser.ParagraphTransformer }

func (p limitedTable) Transform(n *ast.Paragraph, reader text.Reader, pc parser.Context) {
	const cellCost = 1024
	lines := n.Lines()
	if lines.Len() < 2 {
		return
	}
	var columns, missing int64
	for i := range lines.Len() {
		at := lines.At(i)
		line := reader.Source()[at.Start:at.Stop]
		bars := int64(bytes.Count(line, []byte("|")))
		if bars > columns && len(bytes.Trim(line, "|-: \t\n")) == 0 {
			columns = bars
		}
		missing += max(0, columns-bars-2)
	}
	if limitsOf(pc).spend(missing*cellCost, lines.At(0).Start) {
		p.ParagraphTransformer.Transform(n, reader, pc)
	}
}
