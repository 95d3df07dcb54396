package content

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
)

// Options says how Markdown becomes HTML.
type Options struct {
	Highlight             bool
	LightTheme, DarkTheme string // chroma's style names; "" is github and github-dark
	Smartypants           bool   // curly quotes, dashes and ellipses
	Anchors               bool   // a link beside each heading
}

// Markdown parses documents. It is safe for concurrent use.
type Markdown struct {
	options     Options
	dialect     *Dialect               // in place of those
	highlighter *highlight.Highlighter // nil if code stays plain
	typeset     Typesetter             // nil if TeX stays text
	cache       *cache.Store
	styles      string
	rules       rules
	// Looking for "www." stops the parser at every full stop, so a document that
	// has none gets a parser that does not look.
	withWWW, plain parser.Parser
}

// NewMarkdown returns a Markdown, or an error if a theme is unknown.
func NewMarkdown(o Options) (*Markdown, error) {
	m := &Markdown{options: o, rules: kastroRules(o)}
	if o.Highlight {
		var err error
		m.styles = o.LightTheme + " " + o.DarkTheme
		if m.highlighter, err = highlight.New(o.LightTheme, o.DarkTheme); err != nil {
			return nil, err
		}
	}
	m.makeParsers()
	return m, nil
}

func (m *Markdown) makeParsers() {
	commonMark := m.rules.commonMark()
	m.withWWW, m.plain = m.rules.newParser(commonMark, true), m.rules.newParser(commonMark, false)
}

// UseCache has highlighted code kept in a store. It must be called before any is.
func (m *Markdown) UseCache(store *cache.Store) { m.cache = store }

func (m *Markdown) highlight(language, code string) (string, bool) {
	if m.cache == nil || language == "" {
		return m.highlighter.HTML(language, code)
	}
	key := cache.KeyOf("highlight", m.styles, language, code)
	if html, ok := m.cache.Large(key); ok {
		return string(html), true
	}
	html, ok := m.highlighter.HTML(language, code)
	if ok {
		m.cache.Put(key, nil, []byte(html))
	}
	return html, ok
}

// CSS returns the stylesheet for highlighted code, or "" if code stays plain.
func (m *Markdown) CSS() string {
	if m.highlighter == nil {
		return ""
	}
	return m.highlighter.CSS()
}

// Syntax is what a format such as MDX has in place of raw HTML and indented code. The nodes
// that its parsers make are handed to Writer.Foreign.
type Syntax struct {
	Blocks, Inlines []util.PrioritizedValue
	// Finish, if set, may rearrange the tree before anything reads it.
	Finish func(root ast.Node)
}

// Tree is a parsed document. Nothing changes it, so it is safe for concurrent use.
type Tree struct {
	markdown  *Markdown
	doc       *Document
	source    []byte // doc.Body
	root      ast.Node
	headings  []Heading
	slugs     map[ast.Node]int // a heading's index in headings
	raw       []ast.Node       // of HTML, in order
	mends     mends
	hasSyntax bool
	err       error // a limit that the document is past; the tree is then empty
}

// Parse parses a document's body. If that is past a limit, the tree is empty and
// rendering it gives the error.
func (m *Markdown) Parse(d *Document) *Tree {
	if mayHaveWWW(d.Body) {
		return m.parse(d, m.withWWW, nil)
	}
	return m.parse(d, m.plain, nil)
}

// ParseAs is Parse for such a format. The offsets that its parsers see are in d.Body.
func (m *Markdown) ParseAs(d *Document, s Syntax) *Tree {
	return m.parse(d, m.rules.newParser(s, mayHaveWWW(d.Body)), s.Finish)
}

func (m *Markdown) parse(d *Document, p parser.Parser, finish func(ast.Node)) *Tree {
	t := &Tree{markdown: m, doc: d, source: []byte(d.Body), hasSyntax: finish != nil}
	limits := newLimits(d)
	pc := parser.NewContext()
	pc.Set(limitsKey, limits)
	t.root = p.Parse(text.NewReader(t.source), parser.WithContext(pc))
	headings, raw := limits.survey(t.root)
	if t.err = limits.err; t.err != nil {
		t.root = ast.NewDocument()
		return t
	}
	if finish != nil {
		finish(t.root)
	}
	t.raw = raw
	t.mends = t.findMends()
	t.nameHeadings(headings)
	return t
}

// mayHaveWWW reports whether a link in body could start with "www.".
func mayHaveWWW(body string) bool {
	return strings.Contains(body, "WWW.") || strings.Contains(body, "Www.") ||
		strings.Contains(body, "www.") && strings.Count(body, "www.") > strings.Count(body, "://www.")
}

// HasCSS reports whether highlighted code needs CSS, and does not have its colours in attributes.
func (m *Markdown) HasCSS() bool { return m.dialect == nil }
