package content

import (
	"math"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
)

// Heading is one line of a table of contents.
type Heading struct {
	Depth int    `json:"depth"`
	Slug  string `json:"slug"`
	Text  string `json:"text"`
}

// Outline is what a list of documents shows of one. All of it is plain text.
type Outline struct {
	Headings    []Heading `json:"headings"`
	Title       string    `json:"title"`       // the text of a leading h1
	Excerpt     string    `json:"excerpt"`     // up to <!--more-->, else the start of the first paragraph
	Words       int       `json:"words"`       // a Chinese or Japanese character counts as one
	ReadingTime int       `json:"readingTime"` // in minutes; 0 only if there are no words
}

// Section is the plain text under a heading. The one above the first heading has
// no slug and no heading.
type Section struct {
	Slug    string `json:"slug"`
	Heading string `json:"heading"`
	Text    string `json:"text"`
}

// Divider is a node of a Syntax that may stand for <!--more-->.
type Divider interface{ EndsExcerpt() bool }

const (
	excerptLength       = 200
	wordsPerMinute      = 220
	charactersPerMinute = 500
)

// Outline returns the document's headings and figures. It highlights nothing.
func (t *Tree) Outline() Outline {
	o := Outline{Headings: t.headings}
	if o.Headings == nil {
		o.Headings = []Heading{}
	}
	title := t.title()
	if title != nil {
		o.Title = t.headings[t.slugs[title]].Text
	}
	f := flattener{tree: t, out: make([]byte, 0, len(t.source))}
	start, more := 0, -1
	f.visit = func(n ast.Node) bool {
		if title != nil && n.PreviousSibling() == title {
			start = len(f.out)
		}
		if more < 0 && t.endsExcerpt(n) {
			more = len(f.out)
		}
		return true
	}
	f.children(t.root)
	if o.measure(&f, start, more) {
		return o
	}
	for n := t.root.FirstChild(); n != nil && o.Excerpt == ""; n = n.NextSibling() {
		if n.Kind() == ast.KindParagraph {
			o.Excerpt = shorten(t.plainText(n), excerptLength)
		}
	}
	return o
}

// measure takes the figures from all of a document's text. If that has a mark for more
// after the title, it takes the excerpt too, and reports so.
func (o *Outline) measure(f *flattener, afterTitle, more int) bool {
	words, characters := countWords(f.out)
	o.Words = words + characters
	o.ReadingTime = int(math.Ceil(float64(words)/wordsPerMinute + float64(characters)/charactersPerMinute))
	if more >= afterTitle {
		f.out = f.out[afterTitle:more]
		o.Excerpt = f.take()
	}
	return more >= afterTitle
}

// title returns the h1 that no text comes before, or nil. A logo or a comment may.
func (t *Tree) title() ast.Node {
	f := flattener{tree: t}
	for n := t.root.FirstChild(); n != nil; n = n.NextSibling() {
		if h, ok := n.(*ast.Heading); ok && h.Level == 1 {
			return n
		}
		if f.node(n); f.take() != "" {
			break
		}
	}
	return nil
}

var (
	moreComment    = regexp.MustCompile(`(?i)^\s*<!--\s*more\s*-->`)
	moreExpression = regexp.MustCompile(`(?i)^\s*/\*\s*more\s*\*/\s*$`)
)

func (t *Tree) endsExcerpt(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Text:
	case *ast.RawHTML, *ast.HTMLBlock:
		raw, _ := t.rawHTML(n)
		return strings.Contains(raw, "<!--") && moreComment.MatchString(raw)
	case Divider:
		return n.EndsExcerpt()
	}
	return false
}

// Sections returns the text under each heading, for a search index. Footnotes
// belong to no heading, and go with the text above the first.
func (t *Tree) Sections() []Section {
	sections := make([]Section, 1, len(t.headings)+1)
	f := flattener{tree: t}
	notes := ""
	f.visit = func(n ast.Node) bool {
		switch n.(type) {
		case *ast.Heading:
			h := t.headings[t.slugs[n]]
			sections[len(sections)-1].Text = f.take()
			sections = append(sections, Section{Slug: h.Slug, Heading: h.Text})
			return false
		case *east.FootnoteList:
			notes = t.plainText(n)
			return false
		}
		return true
	}
	f.children(t.root)
	sections[len(sections)-1].Text = f.take()
	return withNotes(sections, notes)
}

// withNotes adds the text of the footnotes to the first section, or drops that if it has no text.
func withNotes(sections []Section, notes string) []Section {
	sections[0].Text = strings.TrimSpace(sections[0].Text + " " + notes)
	if sections[0].Text == "" {
		return sections[1:]
	}
	return sections
}
