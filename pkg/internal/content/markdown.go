package content

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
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
	astro       *Astro                 // in place of those, in an Astro project
	highlighter *highlight.Highlighter // nil if code stays plain
	cache       *cache.Store
	styles      string
	// Looking for bare URLs stops the parser at every space, so a document that
	// cannot have one gets a parser that does not look.
	linking, plain parser.Parser
}

// NewMarkdown returns a Markdown, or an error if a theme is unknown.
func NewMarkdown(o Options) (*Markdown, error) {
	m := &Markdown{options: o}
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
	commonMark := Syntax{
		Blocks:  []util.PrioritizedValue{util.Prioritized(parser.NewCodeBlockParser(), 500), util.Prioritized(parser.NewHTMLBlockParser(), 900)},
		Inlines: []util.PrioritizedValue{util.Prioritized(parser.NewRawHTMLParser(), 400)},
	}
	m.linking, m.plain = m.newParser(commonMark, true), m.newParser(commonMark, false)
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

// Syntax is what a dialect has in place of raw HTML and indented code. The nodes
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
	isDialect bool
	err       error // a limit that the document is past; the tree is then empty
}

// Parse parses a document's body. If that is past a limit, the tree is empty and
// rendering it gives the error.
func (m *Markdown) Parse(d *Document) *Tree {
	if mayHaveBareLink(d.Body) {
		return m.parse(d, m.linking, nil)
	}
	return m.parse(d, m.plain, nil)
}

// ParseAs is Parse for a dialect. The offsets that its parsers see are in d.Body.
func (m *Markdown) ParseAs(d *Document, s Syntax) *Tree {
	return m.parse(d, m.newParser(s, mayHaveBareLink(d.Body)), s.Finish)
}

func (m *Markdown) parse(d *Document, p parser.Parser, finish func(ast.Node)) *Tree {
	t := &Tree{markdown: m, doc: d, source: []byte(d.Body), isDialect: finish != nil}
	limits := newLimits(d)
	pc := parser.NewContext()
	pc.Set(limitsKey, limits)
	t.root = p.Parse(text.NewReader(t.source), parser.WithContext(pc))
	headings := limits.survey(t.root)
	if t.err = limits.err; t.err != nil {
		t.root = ast.NewDocument()
		return t
	}
	if finish != nil {
		finish(t.root)
	}
	t.nameHeadings(headings)
	return t
}

func (m *Markdown) newParser(s Syntax, bareLinks bool) parser.Parser {
	setext, atx, quote := parser.NewSetextHeadingParser(), parser.NewATXHeadingParser(), parser.NewBlockquoteParser()
	if m.astro == nil {
		setext, atx, quote = headingParser{setext}, headingParser{atx}, alertParser{quote}
	}
	blocks := append([]util.PrioritizedValue{
		util.Prioritized(setext, 100),
		util.Prioritized(parser.NewThematicBreakParser(), 200),
		util.Prioritized(parser.NewListParser(), 300),
		util.Prioritized(parser.NewListItemParser(), 400),
		util.Prioritized(atx, 600),
		util.Prioritized(parser.NewFencedCodeBlockParser(), 700),
		util.Prioritized(quote, 800),
		util.Prioritized(parser.NewParagraphParser(), 1000),
	}, s.Blocks...)
	inlines := append([]util.PrioritizedValue{
		util.Prioritized(parser.NewCodeSpanParser(), 100),
		util.Prioritized(parser.NewLinkParser(), 200),
		util.Prioritized(parser.NewAutoLinkParser(), 300),
		util.Prioritized(parser.NewEmphasisParser(), 500),
	}, s.Inlines...)
	if m.astro == nil {
		blocks = append(blocks, util.Prioritized(admonitionParser{}, 850))
	}
	paragraphs := []util.PrioritizedValue{util.Prioritized(limitedDefinitions{parser.LinkReferenceParagraphTransformer}, 100)}
	gfm := m.astro == nil || m.astro.GFM
	if gfm {
		blocks = append(blocks, util.Prioritized(extension.NewFootnoteBlockParser(), 999))
		inlines = append(inlines,
			util.Prioritized(extension.NewTaskCheckBoxParser(), 0),
			util.Prioritized(extension.NewFootnoteParser(), 101),
			util.Prioritized(extension.NewStrikethroughParser(), 500))
		paragraphs = append(paragraphs, util.Prioritized(limitedTable{extension.NewTableParagraphTransformer()}, 200))
	}
	for i := range blocks {
		blocks[i].Value = limitedBlock{blocks[i].Value.(parser.BlockParser)}
	}
	for i := range inlines {
		inlines[i].Value = limitedInline{inlines[i].Value.(parser.InlineParser)}
	}
	if bareLinks && gfm {
		inlines = append(inlines, util.Prioritized(bareLinkParser{limitedInline{extension.NewLinkifyParser()}}, 999))
	}
	if m.options.Smartypants {
		inlines = append(inlines, util.Prioritized(newTypographer(), 9999))
	} else if m.astro != nil && m.astro.Smartypants {
		inlines = append(inlines, util.Prioritized(punctuation{}, 9999))
	}
	return parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(inlines...),
		parser.WithParagraphTransformers(paragraphs...),
		parser.WithASTTransformers(util.Prioritized(extension.NewFootnoteASTTransformer(), 999)),
	)
}

// mayHaveBareLink reports whether bareLinkParser could find anything in body.
func mayHaveBareLink(body string) bool {
	return strings.Contains(body, "@") ||
		strings.Count(body, "://") > strings.Count(body, "](https://")+strings.Count(body, "](http://") ||
		strings.Contains(body, "www.") && strings.Count(body, "www.") > strings.Count(body, "://www.")
}
