package page

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

const spaces = " \t\n\r\f"

// maxDepth bounds every search of the open elements. Browsers stop nesting there.
const maxDepth = 512

// scanner tokenizes markup as a browser does. That takes a list of the open
// elements, since <title> and <style> hold raw text in HTML but tags in SVG.
type scanner struct {
	tokens

	// The current token.
	kind   html.TokenType // never SelfClosingTagToken
	tag    element
	parent element // what was open before it
	opened bool    // it is a start tag whose element stays open

	open      []element // without html, head and body
	foreign   int       // how many of them are SVG or MathML
	templates int
	inBody    bool
	// repaired is set from the first tag at which a browser would close, move or
	// drop an element by itself. After that, open is an approximation.
	repaired bool
}

type element struct {
	name      string    // in lower case
	atom      atom.Atom // zero unless it is a known HTML element
	namespace atom.Atom // Svg, Math, or zero for HTML
}

func newScanner(markup string) *scanner {
	return &scanner{tokens: tokens{markup: markup}, open: make([]element, 0, 16)}
}

// next moves to the next token. At the end, start is where an unfinished tag
// begins, or else the length of the markup.
func (s *scanner) next() bool {
	s.parent, s.tag, s.opened = s.top(), element{}, false
	s.kind = s.advance(s.parent.namespace != 0)
	switch s.kind {
	case html.StartTagToken, html.SelfClosingTagToken:
		s.startTag(s.kind == html.SelfClosingTagToken)
		s.kind = html.StartTagToken
	case html.EndTagToken:
		s.endTag()
	case html.TextToken:
		s.inBody = s.inBody || len(s.open) == 0 && !isBlank(s.raw())
	}
	return s.kind != html.ErrorToken
}

func (s *scanner) top() element {
	if len(s.open) == 0 {
		return element{}
	}
	return s.open[len(s.open)-1]
}

func (s *scanner) isOpen(a atom.Atom) bool {
	return slices.ContainsFunc(s.open, func(e element) bool { return e.atom == a })
}

// count keeps the totals in step as an element opens (1) or closes (-1).
func (s *scanner) count(e element, change int) {
	if e.namespace != 0 {
		s.foreign += change
	} else if e.atom == atom.Template {
		s.templates += change
	}
}

func (s *scanner) pop() {
	s.count(s.top(), -1)
	s.open = s.open[:len(s.open)-1]
}

// readTag reads the name that text starts with.
func readTag(text string) element {
	end, upper := 0, false
	for ; text[end] != '>' && text[end] != '/' && !isSpace(text[end]); end++ {
		upper = upper || 'A' <= text[end] && text[end] <= 'Z'
	}
	name := text[:end]
	if upper {
		name = lowerASCII(name)
	}
	return element{name: name, atom: atom.Lookup([]byte(name))}
}

func (s *scanner) startTag(selfClosing bool) {
	s.tag = readTag(s.raw()[len("<"):])
	a := s.tag.atom
	if s.top().holdsForeign() && leavesForeign(a) {
		s.repaired = true
		for s.top().holdsForeign() {
			s.pop()
		}
	}
	s.inBody = s.inBody || len(s.open) == 0 && a != atom.Html && a != atom.Head && !belongsInHead(a)

	switch {
	case s.top().holdsForeign():
		s.tag.atom, s.tag.namespace, s.opened = 0, s.top().namespace, !selfClosing
		s.notRawText()
		// How these are parsed depends on their attributes and their parent.
		s.repaired = s.repaired || a == atom.Font || a == atom.AnnotationXml
	case isDocumentPart(a):
		s.repaired = s.repaired || len(s.open) > 0
	default:
		s.repaired = s.repaired || len(s.open) >= maxDepth || !s.fits(a)
		s.opened = !isVoid(a)
		if a == atom.Svg || a == atom.Math {
			s.tag.atom, s.tag.namespace, s.opened = 0, a, !selfClosing
		}
	}
	if s.opened {
		s.open = append(s.open, s.tag)
		s.count(s.tag, 1)
	}
}

func (s *scanner) endTag() {
	s.tag = readTag(s.raw()[len("</"):])
	if len(s.open) == 0 && isDocumentPart(s.tag.atom) {
		s.inBody = s.inBody || s.tag.atom != atom.Head
		return
	}
	s.repaired = s.repaired || s.top().name != s.tag.name
	for i := len(s.open) - 1; i >= max(0, len(s.open)-maxDepth); i-- {
		if s.open[i].name == s.tag.name {
			s.tag = s.open[i]
			for len(s.open) > i {
				s.pop()
			}
			return
		}
		if s.open[i].atom == atom.Template {
			return
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f' }

func isBlank(text string) bool { return strings.TrimLeft(text, spaces) == "" }

// lowerASCII folds case as HTML does, which leaves other letters alone.
func lowerASCII(text string) string {
	b := []byte(text)
	for i, c := range b {
		if 'A' <= c && c <= 'Z' {
			b[i] += 'a' - 'A'
		}
	}
	return string(b)
}
