package content

import (
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/reference"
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
	// Foreign is given raw HTML, and the nodes that a Syntax made.
	Foreign(n ast.Node)
}

// Render writes the document to w. resolve, unless nil, may rewrite each
// destination. hasCode says whether the result needs Markdown.CSS.
func (t *Tree) Render(w Writer, resolve func(Link) string) (hasCode bool, err error) {
	r := renderer{Tree: t, w: w, resolve: resolve}
	if t.markdown.astro == nil {
		r.children(t.root)
	} else if last := r.blocks(t.root); last != nil && !t.isDialect {
		r.endLine(last)
	}
	return r.hasCode, t.err
}

type renderer struct {
	*Tree
	w       Writer
	resolve func(Link) string
	attrs   []Attr // of the next element
	hasCode bool
	notes   map[int]string // see noteName
}

func (r *renderer) set(name, value string) { r.attrs = append(r.attrs, Attr{name, value}) }

func (r *renderer) take() []Attr {
	attrs := r.attrs
	r.attrs = r.attrs[:0]
	return attrs
}

func (r *renderer) children(n ast.Node) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		r.node(child)
	}
}

func (r *renderer) node(n ast.Node) {
	switch isAstro := r.markdown.astro != nil; {
	case isAstro && (r.astroInline(n) || r.astroBlock(n)):
	case n.Type() == ast.TypeInline:
		r.inline(n)
	default:
		r.block(n)
	}
}

func isTask(item ast.Node) bool {
	first := item.FirstChild()
	return first != nil && first.HasChildren() && first.FirstChild().Kind() == east.KindTaskCheckBox
}

func (r *renderer) element(tag string, n ast.Node) {
	r.w.Open(tag, r.take())
	r.children(n)
	r.w.Close(tag)
}

func (r *renderer) leaf(tag, text string) {
	r.w.Open(tag, r.take())
	r.w.Text(text)
	r.w.Close(tag)
}

func (r *renderer) block(node ast.Node) {
	switch n := node.(type) {
	case *ast.Paragraph:
		if kind := attribute(n, titleAttribute); kind != "" {
			if r.set("class", "markdown-alert-title"); !n.HasChildren() {
				r.leaf("p", strings.ToUpper(kind[:1])+kind[1:])
				return
			}
		}
		r.element("p", n)
	case *ast.TextBlock:
		if r.children(n); n.NextSibling() != nil && n.HasChildren() {
			r.w.Text("\n")
		}
	case *ast.Heading:
		r.heading(n)
	case *ast.Blockquote:
		if kind := attribute(n, alertAttribute); kind != "" {
			r.set("class", "markdown-alert markdown-alert-"+kind)
			r.set("role", "note")
			r.element("div", n)
		} else {
			r.element("blockquote", n)
		}
	case *ast.List:
		if !n.IsOrdered() {
			r.element("ul", n)
			return
		}
		if n.Start != 1 {
			r.set("start", strconv.Itoa(n.Start))
		}
		r.element("ol", n)
	case *ast.ListItem:
		if isTask(n) {
			r.set("class", "task-list-item")
		}
		r.element("li", n)
	case *ast.ThematicBreak:
		r.w.Void("hr", nil)
	case *ast.CodeBlock:
		r.code(n, "")
	case *ast.FencedCodeBlock:
		r.code(n, unescape(string(n.Language(r.source))))
	case *east.Table:
		r.table(n)
	case *east.FootnoteList:
		r.set("class", "footnotes")
		r.set("role", "doc-endnotes")
		r.w.Open("section", r.take())
		r.element("ol", n)
		r.w.Close("section")
	case *east.Footnote:
		r.set("id", "fn:"+strconv.Itoa(n.Index))
		r.element("li", n)
	case *ast.LinkReferenceDefinition:
	default:
		r.w.Foreign(n)
	}
}

func (r *renderer) heading(n *ast.Heading) {
	tag, slug := "h1h2h3h4h5h6"[2*n.Level-2:2*n.Level], r.headings[r.slugs[n]].Slug
	r.set("id", slug)
	r.w.Open(tag, r.take())
	r.children(n)
	if r.markdown.options.Anchors {
		// Hidden from screen readers, which would read it as part of every heading.
		r.set("class", "anchor")
		r.set("href", "#"+escapeURL(slug))
		r.set("aria-hidden", "true")
		r.set("tabindex", "-1")
		r.leaf("a", "#")
	}
	r.w.Close(tag)
}

func (r *renderer) code(n ast.Node, language string) {
	// Other tools put options here: js{1,3}, rust,ignore, js:app.js.
	if end := strings.IndexAny(language, "{,:\t"); end > 0 {
		language = language[:end]
	}
	code := string(n.Lines().Value(r.source))
	html, highlighted := "", false
	if r.markdown.highlighter != nil {
		r.hasCode = true
		r.set("class", highlight.Class)
		html, highlighted = r.markdown.highlight(language, code)
	}
	r.set("tabindex", "0")
	r.w.Open("pre", r.take())
	if language != "" {
		r.set("class", "language-"+language)
	}
	if highlighted {
		r.w.Filled("code", r.take(), html)
	} else {
		r.leaf("code", code)
	}
	r.w.Close("pre")
}

func (r *renderer) table(n *east.Table) {
	r.w.Open("table", nil)
	header := n.FirstChild()
	r.w.Open("thead", nil)
	r.row(header, "th")
	r.w.Close("thead")
	if header.NextSibling() != nil {
		r.w.Open("tbody", nil)
		for row := header.NextSibling(); row != nil; row = row.NextSibling() {
			r.row(row, "td")
		}
		r.w.Close("tbody")
	}
	r.w.Close("table")
}

func (r *renderer) row(row ast.Node, tag string) {
	r.w.Open("tr", nil)
	for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
		if align := cell.(*east.TableCell).Alignment; align != east.AlignNone {
			r.set("align", align.String())
		}
		if cell.HasChildren() {
			r.element(tag, cell)
		} else {
			r.element("td", cell) // an empty header heads nothing
		}
	}
	r.w.Close("tr")
}
