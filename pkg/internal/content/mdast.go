package content

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/kastro-ssg/kastro/pkg/internal/content/directive"
	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
	"github.com/kastro-ssg/kastro/pkg/internal/content/tex"
)

// Extensions are the syntax that a site's plugins ask for, and that has a parser here.
type Extensions struct {
	GFM        bool           `json:"gfm"`
	Math       tex.Rule       `json:"math"`
	Directives directive.Rule `json:"directives"`
	// Typographer curls quotes, if the site's Markdown does. Without it, remark-smartypants may.
	Typographer bool `json:"typographer"`
}

// Mdast parses a document's body into the tree that remark would make of it. syntax is nil
// for Markdown. Alerts are left as the quotes that they are typed as, for plugins to claim.
func (m *Markdown) Mdast(d *Document, e Extensions, syntax *Syntax) (*mdast.Node, error) {
	r := m.rules
	r.forMdast, r.directives, r.gfm = true, e.Directives, e.GFM
	if e.Math != "" {
		r.math = e.Math
	}
	if !e.Typographer {
		r.typographer = nil
	}
	if syntax == nil {
		syntax = new(r.commonMark())
	}
	c := converter{Tree: &Tree{markdown: m, doc: d, source: []byte(d.Body)}, spans: &spans{map[ast.Node]span{}}}
	limits, pc := newLimits(d), parser.NewContext()
	pc.Set(limitsKey, limits)
	pc.Set(spansKey, c.spans)
	c.root = r.newParser(*syntax, mayHaveWWW(d.Body)).Parse(text.NewReader(c.source), parser.WithContext(pc))
	_, c.raw = limits.survey(c.root)
	if limits.err != nil {
		return nil, limits.err
	}
	c.mends = c.findMends()
	return mdast.Parent("root", c.children(c.root)).At(0, len(d.Body)), nil
}

// A converter turns goldmark's nodes into mdast's.
type converter struct {
	*Tree
	*spans
}

func (c converter) children(parent ast.Node) (nodes []*mdast.Node) {
	if first := parent.FirstChild(); first != nil && first.Type() == ast.TypeInline {
		return c.inlines(parent)
	}
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		if source, ok := child.(mdast.Source); ok {
			nodes = append(nodes, c.foreign(child, source)...)
		} else if n := c.block(child); n != nil {
			nodes = append(nodes, c.place(n, child))
		}
	}
	return nodes
}

func (c converter) foreign(n ast.Node, source mdast.Source) []*mdast.Node {
	made := source.Mdast(c.children(n))
	for _, m := range made {
		c.place(m, n)
	}
	return made
}

// place gives a node that has no position that of its source, and of all that is in it.
func (c converter) place(n *mdast.Node, source ast.Node) *mdast.Node {
	if n.End == 0 {
		n.At(c.of[source].start, c.of[source].end)
		if len(n.Children) > 0 {
			n.End = max(n.End, n.Children[len(n.Children)-1].End)
		}
	}
	return n
}

// afterSpaces returns the offset after the white space that follows another in its line.
func (c converter) afterSpaces(offset int) int {
	return len(c.source) - len(bytes.TrimLeft(c.source[offset:], " \t"))
}

// aroundLines places a node around the lines of its source.
func (c converter) aroundLines(n *mdast.Node, source ast.Node) *mdast.Node {
	lines := source.Lines()
	if lines.Len() == 0 {
		return n
	}
	return n.At(c.afterSpaces(lines.At(0).Start), c.afterSpaces(lineEnd(c.source, lines.At(lines.Len()-1))))
}

// hastData returns the field by which a node chooses its element.
func hastData(tag string, properties map[string]any) map[string]any {
	data := map[string]any{"hProperties": properties}
	if tag != "" {
		data["hName"] = tag
	}
	return data
}

func (c converter) block(node ast.Node) *mdast.Node {
	switch n := node.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		return c.paragraph(n)
	case *ast.Heading:
		heading := c.place(mdast.Parent("heading", c.children(n)).With("depth", n.Level), n)
		heading.Start = min(heading.Start, max(n.Pos(), 0)) // one with a line under it was opened there
		if id := attribute(n, idAttribute); id != "" {
			heading.With("data", hastData("", map[string]any{"id": id}))
		}
		return heading
	case *ast.Blockquote:
		quote := mdast.Parent("blockquote", c.children(n))
		if kind := attribute(n, alertAttribute); kind != "" {
			quote.With("data", hastData("div", map[string]any{"className": []string{"markdown-alert", "markdown-alert-" + kind}, "role": "note"}))
		}
		return quote
	case *ast.List:
		var start any
		if n.IsOrdered() {
			start = n.Start
		}
		items := c.children(n)
		return mdast.Parent("list", items).With("ordered", n.IsOrdered()).With("start", start).With("spread", c.isSpread(items))
	case *ast.ListItem:
		var checked any
		if IsTask(n) {
			checked = n.FirstChild().FirstChild().(*east.TaskCheckBox).IsChecked
		}
		blocks := c.children(n)
		return mdast.Parent("listItem", blocks).With("spread", c.isSpread(blocks)).With("checked", checked)
	case *ast.ThematicBreak:
		return &mdast.Node{Type: "thematicBreak"}
	case *ast.CodeBlock, *ast.FencedCodeBlock:
		return c.code(n)
	case *ast.HTMLBlock:
		raw, _ := c.rawHTML(n)
		return mdast.Literal("html", strings.TrimSuffix(c.mends.endTags(n, raw), "\n"))
	case *ast.LinkReferenceDefinition:
		definition := labelled(&mdast.Node{Type: "definition"}, n.Label)
		return c.aroundLines(withDestination(definition, n.Destination, n.Title), n)
	case *east.Footnote:
		return labelled(mdast.Parent("footnoteDefinition", c.children(n)), n.Ref)
	case *east.Table:
		return c.table(n)
	}
	return nil
}

func (c converter) paragraph(n ast.Node) *mdast.Node {
	p := c.aroundLines(mdast.Parent("paragraph", c.children(n)), n)
	if first := n.FirstChild(); first != nil && first.Kind() == east.KindTaskCheckBox && len(p.Children) > 0 && p.Children[0].Type == "text" {
		p.Start = p.Children[0].Start
	}
	if kind := attribute(n, titleAttribute); kind != "" {
		p.With("data", hastData("", map[string]any{"className": []string{"markdown-alert-title"}}))
		if len(p.Children) == 0 {
			p.Children = append(p.Children, mdast.Literal("text", alertTitle(kind)))
		}
	}
	return p
}

// isSpread reports whether an empty line stands between any two blocks.
func (c converter) isSpread(blocks []*mdast.Node) bool {
	for i := 1; i < len(blocks); i++ {
		if from, to := blocks[i-1].End, blocks[i].Start; from < to && bytes.Count(c.source[from:to], []byte("\n")) > 1 {
			return true
		}
	}
	return false
}

func (c converter) code(n ast.Node) *mdast.Node {
	var language, meta string
	if fenced, ok := n.(*ast.FencedCodeBlock); ok && fenced.Info != nil {
		info := c.doc.Body[fenced.Info.Segment.Start:c.afterSpaces(fenced.Info.Segment.Stop)]
		end := strings.IndexAny(info+" ", " \t")
		language, meta = unescape(info[:end]), unescape(strings.TrimLeft(info[end:], " \t"))
	}
	code := (&mdast.Node{Type: "code"}).With("lang", mdast.OrNull(language)).With("meta", mdast.OrNull(meta))
	return code.With("value", strings.TrimSuffix(string(n.Lines().Value(c.source)), "\n"))
}

func (c converter) table(n *east.Table) *mdast.Node {
	align := make([]any, len(n.Alignments))
	for i, a := range n.Alignments {
		if a != east.AlignNone {
			align[i] = a.String()
		}
	}
	table := mdast.Parent("table", nil).With("align", align)
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		table.Children = append(table.Children, c.row(row))
	}
	table.At(table.Children[0].Start, table.Children[len(table.Children)-1].End)
	if len(table.Children) == 1 { // it ends with the line of dashes
		table.End = c.endOfLine(min(table.End+1, len(c.source)))
	}
	return table
}

func (c converter) endOfLine(offset int) int {
	if i := bytes.IndexByte(c.source[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(c.source)
}

// row gives each cell the bar before it, and the last one the rest of the line.
func (c converter) row(n ast.Node) *mdast.Node {
	row := mdast.Parent("tableRow", nil).At(c.afterSpaces(n.Pos()), c.endOfLine(n.Pos()))
	start := row.Start
	for cell := n.FirstChild(); cell != nil && cell.Lines().Len() > 0; cell = cell.NextSibling() {
		end := c.afterSpaces(cell.Lines().At(0).Stop)
		if end >= row.End || c.afterSpaces(end+1) == row.End {
			end = row.End
		}
		row.Children = append(row.Children, mdast.Parent("tableCell", c.children(cell)).At(start, end))
		start = end
	}
	return row
}

// labelled adds the fields by which a reference and its definition find each other.
func labelled(n *mdast.Node, label []byte) *mdast.Node {
	words := bytes.FieldsFunc(label, func(r rune) bool { return slices.Contains([]rune(" \t\n"), r) })
	return n.With("identifier", foldLabel(bytes.Join(words, []byte(" ")))).With("label", unescape(string(label)))
}

func withDestination(n *mdast.Node, url, title []byte) *mdast.Node {
	return n.With("title", mdast.OrNull(unescape(string(title)))).With("url", unescape(string(url)))
}
