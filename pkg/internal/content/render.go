package content

import (
	"errors"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
)

// Link is the destination of a link or an image, or any URL in raw HTML. Its offset is in Document.Text.
type Link = reference.URL

// Attr is an attribute of an element. Its value is not escaped.
type Attr struct{ Name, Value string }

// Writer receives a document as elements, so that HTML and JSX have one source.
// It must not keep the attributes that it is given.
type Writer interface {
	Open(tag string, attrs []Attr)
	Close(tag string)
	// Void writes an element that has no end tag.
	Void(tag string, attrs []Attr)
	// Filled writes an element whose content is finished HTML.
	Filled(tag string, attrs []Attr, html string)
	Text(text string)
	// Raw writes finished HTML.
	Raw(html string)
	// Foreign is given raw HTML, and the nodes that a Syntax made.
	Foreign(n ast.Node)
}

// Render writes the document to w. resolve, unless nil, may rewrite each
// destination. hasCode says whether the result needs Markdown.CSS.
func (t *Tree) Render(w Writer, resolve func(Link) string) (hasCode bool, err error) {
	r := Renderer{Tree: t, Out: w, resolve: resolve}
	if d := t.markdown.dialect; d != nil {
		d.Document(&r, t.root, t.hasSyntax)
	} else {
		r.Children(t.root)
	}
	return r.hasCode, errors.Join(append(r.errs, t.err)...)
}

// A Renderer writes one document. A Dialect does its part through the same methods.
type Renderer struct {
	*Tree
	Out     Writer
	resolve func(Link) string
	attrs   []Attr // of the next element
	hasCode bool
	errs    []error
	notes   map[int]string // see NoteName
}

// Set adds an attribute for the next element.
func (r *Renderer) Set(name, value string) { r.attrs = append(r.attrs, Attr{name, value}) }

// Take returns the attributes that have been set, and forgets them.
func (r *Renderer) Take() []Attr {
	attrs := r.attrs
	r.attrs = r.attrs[:0]
	return attrs
}

// Children writes a node's children.
func (r *Renderer) Children(n ast.Node) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		r.Node(child)
	}
}

// Node writes a node.
func (r *Renderer) Node(n ast.Node) {
	switch d := r.markdown.dialect; {
	case r.markdown.typeset != nil && r.math(n):
	case d != nil && d.Node(r, n):
	case n.Type() == ast.TypeInline:
		r.inline(n)
	default:
		r.block(n)
	}
}

// IsTask reports whether an item of a list starts with a checkbox.
func IsTask(item ast.Node) bool {
	first := item.FirstChild()
	return first != nil && first.HasChildren() && first.FirstChild().Kind() == east.KindTaskCheckBox
}

// Element writes an element around a node's children.
func (r *Renderer) Element(tag string, n ast.Node) {
	r.Out.Open(tag, r.Take())
	r.Children(n)
	r.Out.Close(tag)
}

// Leaf writes an element around a text.
func (r *Renderer) Leaf(tag, text string) {
	r.Out.Open(tag, r.Take())
	r.Out.Text(text)
	r.Out.Close(tag)
}

func (r *Renderer) block(node ast.Node) {
	switch n := node.(type) {
	case *ast.Paragraph:
		if kind := attribute(n, titleAttribute); kind != "" {
			r.Set("class", "markdown-alert-title")
			if !n.HasChildren() {
				r.Leaf("p", alertTitle(kind))
				return
			}
		}
		r.Element("p", n)
	case *ast.TextBlock:
		r.Children(n)
		if n.NextSibling() != nil && n.HasChildren() {
			r.Out.Text("\n")
		}
	case *ast.Heading:
		r.heading(n)
	case *ast.Blockquote:
		if kind := attribute(n, alertAttribute); kind != "" {
			r.Set("class", "markdown-alert markdown-alert-"+kind)
			r.Set("role", "note")
			r.Element("div", n)
		} else {
			r.Element("blockquote", n)
		}
	case *ast.List:
		if !n.IsOrdered() {
			r.Element("ul", n)
			return
		}
		if n.Start != 1 {
			r.Set("start", strconv.Itoa(n.Start))
		}
		r.Element("ol", n)
	case *ast.ListItem:
		if IsTask(n) {
			r.Set("class", "task-list-item")
		}
		r.Element("li", n)
	case *ast.ThematicBreak:
		r.Out.Void("hr", nil)
	case *ast.CodeBlock:
		r.code(n, "")
	case *ast.FencedCodeBlock:
		r.code(n, r.Language(n))
	case *east.Table:
		r.table(n)
	case *east.FootnoteList:
		r.Set("class", "footnotes")
		r.Set("role", "doc-endnotes")
		r.Out.Open("section", r.Take())
		r.Element("ol", n)
		r.Out.Close("section")
	case *east.Footnote:
		r.Set("id", "fn:"+strconv.Itoa(n.Index))
		r.Element("li", n)
	case *ast.LinkReferenceDefinition:
	default:
		r.Out.Foreign(n)
	}
}

func (r *Renderer) heading(n *ast.Heading) {
	tag, slug := "h1h2h3h4h5h6"[2*n.Level-2:2*n.Level], r.headings[r.slugs[n]].Slug
	r.Set("id", slug)
	r.Out.Open(tag, r.Take())
	r.Children(n)
	if r.markdown.options.Anchors {
		r.attrs = append(r.attrs, anchorFor(slug)...)
		r.Leaf("a", "#")
	}
	r.Out.Close(tag)
}

// anchorFor returns the attributes of a heading's link to itself. That is hidden from screen
// readers, which would read it as part of every heading.
func anchorFor(slug string) []Attr {
	return []Attr{{"class", "anchor"}, {"href", "#" + escapeURL(slug)}, {"aria-hidden", "true"}, {"tabindex", "-1"}}
}

func alertTitle(kind string) string { return strings.ToUpper(kind[:1]) + kind[1:] }

// withoutOptions returns a language less what other tools put after it: js{1,3}, rust,ignore, js:app.js.
func withoutOptions(language string) string {
	if end := strings.IndexAny(language, "{,:\t"); end > 0 {
		return language[:end]
	}
	return language
}

func (r *Renderer) code(n ast.Node, language string) {
	language = withoutOptions(language)
	code := r.Code(n)
	html, highlighted := "", false
	if r.markdown.highlighter != nil {
		r.hasCode = true
		r.Set("class", highlight.Class)
		html, highlighted = r.markdown.highlight(language, code)
	}
	r.Set("tabindex", "0")
	r.Out.Open("pre", r.Take())
	if language != "" {
		r.Set("class", "language-"+language)
	}
	if highlighted {
		r.Out.Filled("code", r.Take(), html)
	} else {
		r.Leaf("code", code)
	}
	r.Out.Close("pre")
}

func (r *Renderer) table(n *east.Table) {
	r.Out.Open("table", nil)
	header := n.FirstChild()
	r.Out.Open("thead", nil)
	r.row(header, "th")
	r.Out.Close("thead")
	if header.NextSibling() != nil {
		r.Out.Open("tbody", nil)
		for row := header.NextSibling(); row != nil; row = row.NextSibling() {
			r.row(row, "td")
		}
		r.Out.Close("tbody")
	}
	r.Out.Close("table")
}

func (r *Renderer) row(row ast.Node, tag string) {
	r.Out.Open("tr", nil)
	for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
		if align := cell.(*east.TableCell).Alignment; align != east.AlignNone {
			r.Set("align", align.String())
		}
		if cell.HasChildren() {
			r.Element(tag, cell)
		} else {
			r.Element("td", cell) // an empty header heads nothing
		}
	}
	r.Out.Close("tr")
}

// NoteName returns a footnote's label as its ids have it.
func (r *Renderer) NoteName(index int) string {
	if list := r.root.LastChild(); r.notes == nil && list != nil {
		r.notes = map[int]string{}
		for n := list.FirstChild(); n != nil; n = n.NextSibling() {
			if note, ok := n.(*east.Footnote); ok {
				r.notes[note.Index] = escapeURL(foldLabel(note.Ref))
			}
		}
	}
	return r.notes[index]
}
