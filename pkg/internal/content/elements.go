package content

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
	"github.com/kastro-ssg/kastro/pkg/internal/html/hast"
)

// Element is a node of the tree that a site's plugins have made of a document.
type Element struct {
	Kind     ElementKind
	Tag      string
	Attrs    []Attr
	Text     string
	Children []*Element
	Offset   int // in the document's body: its own, or else that of the nearest node that has one
}

// ElementKind is the type of such a node. Its value starts the node in the text that the plugins' VM writes.
type ElementKind byte

// The kinds.
const (
	HTMLElement ElementKind = '<'
	TextNode    ElementKind = 't'
	RawHTML     ElementKind = 'r'
	// MarkdownImage is an <img> that was an image in mdast.
	MarkdownImage ElementKind = '!'
	// JSXElement has attributes whose values start with " for a string or { for code, or are empty. A spread has no name.
	JSXElement ElementKind = 'j'
	// Expression has its code as its Text, and as its Tag the text that it is known to give.
	Expression ElementKind = 'e'
	Statements ElementKind = 's'

	inlineMath  ElementKind = '$'
	displayMath ElementKind = '='
	coloured    ElementKind = 'c' // a <code>, whose Text is HTML for its child
)

// elementReader reads what runtime/write.ts in package unified writes: fields between NULs.
//
//	<p  12  className  lead  ␀  tHi  >        <p class="lead">Hi</p>, from offset 12
type elementReader struct {
	rest   string
	offset func(int) int
	last   int
}

func (r *elementReader) field() (field string) {
	field, r.rest, _ = strings.Cut(r.rest, "\x00")
	return field
}

func (r *elementReader) children() (all []*Element) {
	for field := r.field(); field != "" && field != ">"; field = r.field() {
		e := &Element{Kind: ElementKind(field[0]), Text: field[1:]}
		all = append(all, e)
		if e.Kind == TextNode {
			continue
		}
		if offset, err := strconv.Atoi(r.field()); err == nil {
			r.last = r.offset(offset)
		}
		e.Offset = r.last
		switch e.Kind {
		case Expression:
			e.Tag = r.field()
		case HTMLElement, MarkdownImage, JSXElement:
			e.Tag, e.Text = e.Text, ""
			r.attributes(e)
			e.Children = r.children()
		}
	}
	return all
}

func (r *elementReader) attributes(e *Element) {
	for name := r.field(); name != ""; name = r.field() {
		if e.Kind == JSXElement {
			e.Attrs = append(e.Attrs, Attr{strings.TrimPrefix(name, "..."), r.field()})
		} else if name = hast.AttributeOf(name); e.index(name) < 0 { // a browser keeps the first
			e.Attrs = append(e.Attrs, Attr{name, r.field()})
		} else {
			r.field()
		}
	}
}

func readElements(written, body string) *Element {
	r := elementReader{rest: written, offset: mdast.Offsets(body)}
	return &Element{Kind: HTMLElement, Children: r.children()}
}

func newElement(tag string, attrs []Attr, children ...*Element) *Element {
	return &Element{Kind: HTMLElement, Tag: tag, Attrs: attrs, Children: children}
}

func newText(text string) *Element { return &Element{Kind: TextNode, Text: text} }

func (e *Element) is(tag string) bool { return e.Kind == HTMLElement && e.Tag == tag }

func (e *Element) index(name string) int {
	return slices.IndexFunc(e.Attrs, func(a Attr) bool { return a.Name == name })
}

func (e *Element) get(name string) string {
	if i := e.index(name); i >= 0 {
		return e.Attrs[i].Value
	}
	return ""
}

func (e *Element) set(name, value string) {
	if i := e.index(name); i >= 0 {
		e.Attrs[i].Value = value
	} else {
		e.Attrs = append(e.Attrs, Attr{name, value})
	}
}

func (e *Element) hasClass(class string) bool {
	return e.Kind == HTMLElement && slices.Contains(strings.Fields(e.get("class")), class)
}

// depth returns the level of a heading, and 0 for any other node.
func (e *Element) depth() int {
	if e.Kind == HTMLElement && len(e.Tag) == 2 && e.Tag[0] == 'h' && '1' <= e.Tag[1] && e.Tag[1] <= '6' {
		return int(e.Tag[1] - '0')
	}
	return 0
}

// walk visits the nodes within e in the order of the document. visit says whether to go into one.
func (e *Element) walk(visit func(*Element) bool) {
	for _, child := range e.Children {
		if visit(child) {
			child.walk(visit)
		}
	}
}

// parseRaw makes elements of raw HTML, which JSX has no place for. A tag may be closed by a
// later sibling, so the siblings are parsed together, with a comment in place of each other node.
func (e *Element) parseRaw() error {
	for _, child := range e.Children {
		if err := child.parseRaw(); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(e.Children, func(child *Element) bool { return child.Kind == RawHTML }) {
		return nil
	}
	const mark = "kastro:node:"
	var markup strings.Builder
	for i, child := range e.Children {
		switch child.Kind {
		case RawHTML:
			markup.WriteString(child.Text)
		case TextNode:
			markup.WriteString(html.EscapeString(child.Text))
		default:
			markup.WriteString("<!--" + mark + strconv.Itoa(i) + "-->")
		}
	}
	var convert func(parent *html.Node) []*Element
	convert = func(parent *html.Node) (children []*Element) {
		for n := range parent.ChildNodes() {
			switch n.Type {
			case html.TextNode:
				children = append(children, newText(n.Data))
			case html.ElementNode:
				made := newElement(n.Data, nil, convert(n)...)
				made.Offset = e.Offset
				for _, a := range n.Attr {
					made.set(a.Key, a.Val)
				}
				children = append(children, made)
			default:
				number, isMark := strings.CutPrefix(n.Data, mark)
				if i, err := strconv.Atoi(number); isMark && err == nil && i >= 0 && i < len(e.Children) {
					children = append(children, e.Children[i])
				}
			}
		}
		return children
	}
	tree, err := hast.Parse(markup.String())
	if err == nil {
		e.Children = convert(tree.Root)
	}
	return err
}
