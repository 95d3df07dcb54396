package content

import (
	"slices"
	"strings"
)

var blockElements = strings.Fields(`address article aside blockquote br dd details div dl dt figcaption figure footer
	h1 h2 h3 h4 h5 h6 header hr li nav ol p pre section summary table td th tr ul`)

func (e *Element) isBlock() bool {
	return e.Kind == displayMath || slices.Contains(blockElements, e.Tag)
}

// isUnread reports whether an element has nothing that is read as part of the text: the
// link beside a heading, the second copy of a formula, the number of a footnote.
func (e *Element) isUnread() bool {
	switch e.Tag {
	case "script", "style", "template", "noscript", "iframe", "svg", "annotation", "button":
		return true
	case "p": // a title that nobody has typed
		if len(e.Children) == 1 && e.hasClass("markdown-alert-title") && alertFor(strings.ToLower(e.Children[0].Text)) != "" {
			return true
		}
	case "a":
		if role := e.get("role"); role == "doc-noteref" || role == "doc-backlink" || e.index("data-footnote-ref") >= 0 || e.index("data-footnote-backref") >= 0 {
			return true
		}
	}
	return e.get("aria-hidden") == "true"
}

// elementFlattener is a flattener for elements.
type elementFlattener struct {
	flattener
	visit func(*Element) bool
}

func (f *elementFlattener) children(parent *Element) {
	for _, e := range parent.Children {
		if f.visit != nil && !f.visit(e) {
			continue
		}
		switch e.Kind {
		case TextNode, inlineMath, displayMath:
			f.add(e.Text)
		case RawHTML:
			f.html(e.Text)
		case Expression:
			f.add(e.Tag)
		default:
			// The "#" or "¶" that a plugin links a heading by.
			isAnchor := e.is("a") && parent.depth() > 0 && e.get("href") == "#"+parent.get("id") && Slugify(textIn(e)) == ""
			if !e.isUnread() && !isAnchor {
				f.children(e)
			}
		}
		if e.Kind != Expression && e.isBlock() {
			f.hidden = false
			f.add(" ")
		}
	}
}

// textIn returns the text inside an element, on one line.
func textIn(e *Element) string {
	var f elementFlattener
	f.children(e)
	return f.take()
}

// Outline is Tree.Outline.
func (p *Processed) Outline() Outline {
	o := Outline{Headings: p.headings}
	if o.Headings == nil {
		o.Headings = []Heading{}
	}
	var f elementFlattener
	start, more, hasText := 0, -1, false
	f.visit = func(e *Element) bool {
		switch {
		case e.depth() == 1 && !hasText && strings.TrimSpace(string(f.out)) == "":
			o.Title = textIn(e)
			f.add(o.Title + " ")
			start, hasText = len(f.out), true
			return false
		case e.depth() == 1:
			hasText = true
		case more < 0 && (e.Kind == RawHTML && moreComment.MatchString(e.Text) || e.Kind == Expression && moreExpression.MatchString(e.Text)):
			more = len(f.out)
		}
		return true
	}
	f.children(p.root)
	if o.measure(&f.flattener, start, more) {
		return o
	}
	p.root.walk(func(e *Element) bool {
		if o.Excerpt == "" && e.is("p") {
			o.Excerpt = shorten(textIn(e), excerptLength)
		}
		// Plugins put the text into sections, and components stand around it.
		return e.Kind == JSXElement || (e.is("section") || e.is("article")) && !e.hasClass("footnotes")
	})
	return o
}

// Sections is Tree.Sections.
func (p *Processed) Sections() []Section {
	sections, notes := make([]Section, 1), ""
	var f elementFlattener
	f.visit = func(e *Element) bool {
		switch {
		case e.depth() > 0:
			sections[len(sections)-1].Text = f.take()
			sections = append(sections, Section{Slug: e.get("id"), Heading: textIn(e)})
			return false
		case e.is("section") && e.hasClass("footnotes"):
			notes = textIn(e)
			return false
		}
		return true
	}
	f.children(p.root)
	sections[len(sections)-1].Text = f.take()
	return withNotes(sections, notes)
}
