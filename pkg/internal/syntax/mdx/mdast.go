package mdx

import (
	"html"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
)

// Mdast parses a document into the tree that MDX gives to remark's plugins. Its code is
// text alone: no node has an estree.
func Mdast(d *content.Document, m *content.Markdown, e content.Extensions) (*mdast.Node, error) {
	f := newFile(d)
	root, err := m.Mdast(d, e, new(f.syntax()))
	if err != nil {
		return nil, err
	}
	if f.err == nil {
		f.nest(root, 0)
	}
	return root, f.err
}

// The parsers' nodes first become leaves of these types, which only have a position. nest replaces them.
const (
	flowPiece      = "flowPiece"
	textPiece      = "textPiece"
	statementsLeaf = "statements"
)

func (n *flow) Mdast([]*mdast.Node) (nodes []*mdast.Node) {
	for _, p := range n.pieces {
		nodes = append(nodes, (&mdast.Node{Type: flowPiece}).At(p.start, p.end))
	}
	if n.code != (span{}) {
		nodes = append(nodes, (&mdast.Node{Type: statementsLeaf}).At(n.code.start, n.code.end))
	}
	return nodes
}

func (n *inline) Mdast([]*mdast.Node) []*mdast.Node {
	return []*mdast.Node{(&mdast.Node{Type: textPiece}).At(n.start, n.end)}
}

func (*indent) Mdast(children []*mdast.Node) []*mdast.Node { return children }

// nest puts what stands between two tags into their element.
func (f *file) nest(parent *mdast.Node, depth int) {
	children, parents := parent.Children, []*mdast.Node{parent}
	var open []piece
	parent.Children = []*mdast.Node{}
	for _, n := range children {
		top := parents[len(parents)-1]
		switch {
		case f.err != nil:
			return
		case n.Type == statementsLeaf:
			code := strings.TrimRight(f.text(span{n.Start, n.End}), "\n")
			top.Children = append(top.Children, mdast.Literal("mdxjsEsm", code).At(n.Start, n.Start+len(code)))
		case n.Type != flowPiece && n.Type != textPiece:
			if n.Children != nil {
				f.nest(n, depth+len(open))
			}
			top.Children = append(top.Children, unravel(n)...)
		default:
			p := f.pieces[n.Start]
			open = f.pair(open, p, depth)
			if p.kind == endTag {
				top.End, parents = p.end, parents[:len(open)+1]
				continue
			}
			made := f.node(p, n.Type == flowPiece)
			top.Children = append(top.Children, made)
			if p.kind == startTag {
				parents = append(parents, made)
			}
		}
	}
	if len(open) > 0 {
		f.failUnclosed(open[len(open)-1], parent.Type == "paragraph" || parent.Type == "heading" || parent.Type == "tableCell")
	}
}

// unravel makes blocks of the elements and expressions in a paragraph that has nothing else.
func unravel(n *mdast.Node) (blocks []*mdast.Node) {
	if n.Type != "paragraph" {
		return []*mdast.Node{n}
	}
	for _, child := range n.Children {
		if strings.HasPrefix(child.Type, "mdx") {
			blocks = append(blocks, child)
		} else if child.Type != "text" || strings.TrimSpace(child.Value("value")) != "" {
			return []*mdast.Node{n}
		}
	}
	if len(blocks) == 0 {
		return []*mdast.Node{n}
	}
	for _, block := range blocks {
		block.Type = strings.Replace(block.Type, "Text", "Flow", 1)
	}
	return n.Children
}

func (f *file) text(s span) string { return string(f.code[s.start:s.end]) }

func (f *file) node(p piece, isFlow bool) *mdast.Node {
	place := "Text"
	if isFlow {
		place = "Flow"
	}
	if p.kind == expression {
		return mdast.Literal("mdx"+place+"Expression", f.text(span{p.start + 1, p.end - 1})).At(p.start, p.end)
	}
	attributes := []*mdast.Node{}
	for _, a := range f.attributesOf(p) {
		n := (&mdast.Node{Type: "mdxJsxAttribute"}).With("name", a.Name)
		switch {
		case a.Name == "":
			n = mdast.Literal("mdxJsxExpressionAttribute", a.Value[1:])
		case a.Value == "":
			n.With("value", nil)
		case a.Value[0] == '{':
			n.With("value", mdast.Literal("mdxJsxAttributeValueExpression", a.Value[1:]))
		default:
			n.With("value", a.Value[1:])
		}
		attributes = append(attributes, n)
	}
	n := mdast.Parent("mdxJsx"+place+"Element", nil).With("name", mdast.OrNull(p.name)).With("attributes", attributes).At(p.start, p.end)
	if p.kind == rawElement {
		n.Children = append(n.Children, mdast.Literal("text", f.text(p.content)).At(p.content.start, p.content.end))
	}
	return n
}

// attributesOf returns those of a tag, as a content.JSXElement has them.
func (f *file) attributesOf(p piece) (all []content.Attr) {
	for _, a := range p.attributes {
		value := f.text(a.value)
		switch {
		case value == "":
		case value[0] == '{':
			value = value[:len(value)-1]
		default:
			value = `"` + html.UnescapeString(value[1:len(value)-1])
		}
		all = append(all, content.Attr{Name: a.name, Value: value})
	}
	return all
}
