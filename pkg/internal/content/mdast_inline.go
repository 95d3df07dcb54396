package content

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
)

// A phrase collects the inline children of a node. goldmark's many pieces of text become one node.
type phrase struct {
	nodes      []*mdast.Node
	text       strings.Builder
	start, end int // of the text, or else end is that of the last node
}

func (p *phrase) write(text string, start, end int) {
	if text == "" {
		return
	}
	if p.text.Len() == 0 {
		p.start = start
	}
	p.text.WriteString(text)
	p.end = end
}

func (p *phrase) add(nodes ...*mdast.Node) {
	if p.text.Len() > 0 {
		p.nodes = append(p.nodes, mdast.Literal("text", p.text.String()).At(p.start, p.end))
		p.text.Reset()
	}
	for _, n := range nodes {
		p.nodes, p.end = append(p.nodes, n), n.End
	}
}

func (c converter) inlines(parent ast.Node) []*mdast.Node {
	var p phrase
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		switch n := child.(type) {
		case *ast.Text:
			c.addText(&p, n)
		case *ast.String:
			p.write(string(n.Value), c.of[n].start, c.of[n].end)
		case mdast.Source:
			p.add(c.foreign(child, n)...)
		default:
			if made := c.inline(n); made != nil {
				p.add(c.place(made, n))
			}
		}
	}
	p.add()
	return p.nodes
}

func (c converter) addText(p *phrase, n *ast.Text) {
	// What is left of a run that closed emphasis has the place of the run's start.
	start := max(n.Segment.Start, p.end)
	if n.Segment.IsEmpty() {
		start = max(p.end, c.beforeSpaces(n.Segment.Start))
	}
	end := start + n.Segment.Stop - n.Segment.Start
	p.write(c.text(n), start, end)
	if !n.SoftLineBreak() && !n.HardLineBreak() {
		return
	}
	lineEnd := c.endOfLine(min(end, len(c.source)))
	next := lineEnd + 1
	if n.HardLineBreak() {
		p.add((&mdast.Node{Type: "break"}).At(end, next))
	} else {
		p.write("\n", lineEnd, next)
	}
}

func (c converter) beforeSpaces(offset int) int {
	return len(bytes.TrimRight(c.source[:offset], " \t"))
}

func (c converter) inline(node ast.Node) *mdast.Node {
	switch n := node.(type) {
	case *ast.CodeSpan:
		return mdast.Literal("inlineCode", c.codeLines(n))
	case *ast.Emphasis:
		return c.delimited([...]string{1: "emphasis", 2: "strong"}[n.Level], n, n.Level)
	case *east.Strikethrough:
		return c.delimited("delete", n, len(c.source[n.Pos():])-len(bytes.TrimLeft(c.source[n.Pos():], "~")))
	case *ast.Link:
		return target(mdast.Parent("link", c.children(n)), n.Destination, n.Title, n.Reference).At(n.Pos(), c.of[n].end)
	case *ast.Image:
		image := (&mdast.Node{Type: "image"}).With("alt", textOf(c.children(n)))
		return target(image, n.Destination, n.Title, n.Reference).At(n.Pos(), c.of[n].end)
	case *ast.AutoLink:
		return c.autoLink(n)
	case *ast.RawHTML:
		raw, _ := c.rawHTML(n)
		return mdast.Literal("html", c.mends.endTags(n, raw))
	case *east.FootnoteLink:
		at := c.of[n]
		at.start += bytes.IndexByte(c.source[at.start:], '[') // it may have been read from a "!"
		return labelled(&mdast.Node{Type: "footnoteReference"}, noteLabel(c.source[at.start:])).At(at.start, at.end)
	}
	return nil
}

// delimited returns a node that has some marks on each side of its children.
func (c converter) delimited(kind string, n ast.Node, marks int) *mdast.Node {
	children := c.children(n)
	if len(children) == 0 {
		return mdast.Parent(kind, nil).At(n.Pos(), n.Pos()+2*marks)
	}
	return mdast.Parent(kind, children).At(children[0].Start-marks, children[len(children)-1].End+marks)
}

// target gives a link or an image its destination, or makes a reference of it.
func target(n *mdast.Node, url, title []byte, reference *ast.ReferenceLink) *mdast.Node {
	if reference == nil {
		return withDestination(n, url, title)
	}
	n.Type += "Reference"
	return labelled(n, reference.Value).With("referenceType", strings.ToLower(reference.Type.String()))
}

func (c converter) autoLink(n *ast.AutoLink) *mdast.Node {
	url, label := string(n.URL(c.source)), c.label(n)
	if n.AutoLinkType == ast.AutoLinkEmail {
		url = "mailto:" + label
	}
	start, brackets := n.Pos(), 0
	if c.source[start] == '<' {
		brackets = 1
	}
	text := mdast.Literal("text", label).At(start+brackets, start+brackets+len(n.Label(c.source)))
	return mdast.Parent("link", []*mdast.Node{text}).With("title", nil).With("url", url).At(start, text.End+brackets)
}

func textOf(nodes []*mdast.Node) (text string) {
	for _, n := range nodes {
		text += n.Value("value") + n.Value("alt") + textOf(n.Children)
	}
	return text
}
