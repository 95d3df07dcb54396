package content

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
)

// A Dialect is the Markdown of another tool, whose sites must get what that gives. It is
// parsed by the letter of CommonMark or GFM, and written with nothing added. Of its
// destinations, only those of images are resolved.
type Dialect struct {
	GFM         bool
	Typographer parser.InlineParser // nil leaves punctuation as typed
	// Document writes the children of the root. isMDX says that a Syntax has parsed them.
	Document func(r *Renderer, root ast.Node, isMDX bool)
	// Node writes a node if the dialect has a way of its own with it, and reports whether it has.
	Node func(r *Renderer, n ast.Node) bool
	// Image returns the attributes for a resolved destination, src among them.
	Image func(src string) []Attr
	// Highlighted returns the HTML for a block of code, or "" if that stays plain.
	Highlighted func(language, code string) string
	// Slug returns the id for the text of a heading.
	Slug func(text string) string
	// MoreHeadings returns those that the dialect writes after a document's own.
	MoreHeadings func(root ast.Node) []Heading
}

// NewDialect returns the Markdown of a dialect.
func NewDialect(d Dialect) *Markdown {
	m := &Markdown{dialect: &d, rules: rules{gfm: d.GFM, flanking: commonMarkFlanking, links: strictLinks, typographer: d.Typographer}}
	if d.GFM {
		m.rules.flanking = gfmFlanking
	}
	m.makeParsers()
	return m
}

// Highlighted is the dialect's.
func (m *Markdown) Highlighted(language, code string) string {
	return m.dialect.Highlighted(language, code)
}

// Language returns the language of a block of code.
func (r *Renderer) Language(n *ast.FencedCodeBlock) string {
	return unescape(string(n.Language(r.source)))
}

// Code returns the text of a block of code.
func (r *Renderer) Code(n ast.Node) string { return string(n.Lines().Value(r.source)) }

// RawHTML returns the text of a node that is raw HTML, and "" for any other.
func (r *Renderer) RawHTML(n ast.Node) string {
	raw, _ := r.rawHTML(n)
	return raw
}
