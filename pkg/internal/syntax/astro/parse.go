package astro

import (
	"slices"
	"strings"
)

const maxDepth = 500

type parser struct {
	*file
	at    int
	depth int
	open  []string // the tags around, within the innermost expression
	math  int      // how many of them make braces plain text
}

func (p *parser) done() bool { return p.at >= len(p.Text) }

func (p *parser) peek(ahead int) byte {
	if p.at+ahead >= len(p.Text) {
		return 0
	}
	return p.Text[p.at+ahead]
}

func (p *parser) has(prefix string) bool { return strings.HasPrefix(p.Text[p.at:], prefix) }

func (p *parser) take(prefix string) bool {
	found := p.has(prefix)
	if found {
		p.at += len(prefix)
	}
	return found
}

func (p *parser) skipSpace() {
	for isSpace(p.peek(0)) {
		p.at++
	}
}

// skipTo moves to the next place that has a text, or else to the end.
func (p *parser) skipTo(text string) bool {
	i := strings.Index(p.Text[p.at:], text)
	if p.at += i; i < 0 {
		p.at = len(p.Text)
	}
	return i >= 0
}

// until reads up to white space or one of some characters.
func (p *parser) until(stops string) string {
	start := p.at
	for !p.done() && !isSpace(p.peek(0)) && strings.IndexByte(stops, p.peek(0)) < 0 {
		p.at++
	}
	return p.Text[start:p.at]
}

// stop reports the first fault, and ends the parse.
func (p *parser) stop(offset int, hint, format string, args ...any) {
	if p.at = len(p.Text); len(p.errs) == 0 {
		p.fail(offset, hint, format, args...)
	}
}

// back returns to an offset, unless the parse has ended.
func (p *parser) back(offset int) {
	if len(p.errs) == 0 {
		p.at = offset
	}
}

func (p *parser) descend() bool {
	if p.depth >= maxDepth {
		p.stop(p.at, "Check that the tags are closed, or split this into components.", "the markup nests more than %d levels deep", maxDepth)
		return false
	}
	p.depth++
	return true
}

func (p *parser) startsMarkup() bool {
	return p.peek(0) == '<' && (isLetter(p.peek(1)) || strings.IndexByte(">_$", p.peek(1)) >= 0 || p.has("<!--"))
}

func (p *parser) startsEndTag() bool {
	return p.has("</") && (isWordPart(p.peek(2)) || p.peek(2) == '>')
}

func (p *parser) document() []*node {
	nodes := p.children("")
	if start := p.at; !p.done() {
		p.stray(start, p.endTag())
	}
	return nodes
}

func (p *parser) stray(at int, name string) {
	p.stop(at, "Remove it, or check the spelling and the letter case of the tag that it should close.", "</%s> closes nothing", name)
}

// siblings reads the markup in an expression, which needs no single root.
func (p *parser) siblings() (nodes []*node) {
	outer := p.open
	defer func() { p.open = outer }()
	for p.open = nil; ; {
		nodes = append(nodes, p.tag())
		end := p.at
		if p.skipSpace(); !p.startsMarkup() {
			p.back(end)
			return nodes
		}
		if p.at > end {
			nodes = append(nodes, &node{span: span{end, p.at}, raw: p.Text[end:p.at]})
		}
	}
}

// children reads up to an end tag, or a start tag that implies the parent's.
func (p *parser) children(parent string) (nodes []*node) {
	for !p.done() {
		start := p.at
		switch {
		case p.startsEndTag():
			if name := p.endTag(); !isVoid(name) {
				p.back(start)
				return nodes
			}
		case p.startsMarkup() && endIsOptional(parent) && len(p.open) > 1 && p.repeats(parent):
			return nodes
		case p.startsMarkup() || p.has("<!") || p.has("<?"):
			nodes = append(nodes, p.tag())
		case p.has("{") && p.math == 0:
			c := p.expression()
			nodes = append(nodes, &node{span: span{start, p.at}, kind: expression, code: c})
		default:
			for p.at++; !p.done() && (!p.has("{") || p.math > 0) && !p.startsTag(); {
				p.at++
			}
			nodes = append(nodes, &node{span: span{start, p.at}, raw: p.Text[start:p.at]})
		}
	}
	return nodes
}

func (p *parser) startsTag() bool {
	return p.peek(0) == '<' && (p.startsMarkup() || p.startsEndTag() || p.has("<!") || p.has("<?"))
}

// repeats reports whether the next tag has a name, as the second <li> of a list has.
func (p *parser) repeats(name string) bool {
	after := p.peek(1 + len(name))
	return name != "p" && p.has("<"+name) && (after == '>' || isSpace(after))
}

// expression reads {…}, and returns nil if that has no code.
func (p *parser) expression() *code {
	c := &code{span: span{start: p.at + 1}}
	if !p.braces(c) {
		return nil
	}
	c.end = p.at - 1
	return c
}

func (p *parser) endTag() string {
	start := p.at
	p.at += len("</")
	name := p.until("<>")
	if p.skipSpace(); !p.take(">") {
		p.stop(start, "An end tag has nothing but its name, as in </p>.", "this end tag lacks its >")
	}
	return name
}

// tag reads an element with all that is in it, a comment or a doctype.
func (p *parser) tag() *node {
	n := &node{span: span{start: p.at}}
	if p.has("<!") || p.has("<?") {
		p.declaration(n)
	} else if p.descend() {
		p.element(n)
		p.depth--
	}
	n.end = p.at
	return n
}

func (p *parser) declaration(n *node) {
	end := ">"
	if p.has("<!--") {
		end = "-->"
	} else if p.has("<![CDATA[") {
		end = "]]>"
	}
	if p.at += len("<!"); !p.skipTo(end) {
		p.stop(n.start, "End it with "+end+".", "this comment is never closed")
	}
	p.take(end)
	if n.kind, n.raw = comment, p.Text[n.start:p.at]; strings.HasPrefix(strings.ToLower(n.raw), "<!doctype") {
		n.kind = removed // each page gets one
	}
}

func (p *parser) element(n *node) {
	p.at++
	switch n.raw = p.until("/>{<"); {
	case n.raw == "":
		n.kind = fragment
	case strings.ContainsAny(n.raw, ".-") || n.raw[0] < 'a':
		n.kind = component
	default:
		n.kind = element
	}
	if n.kind == component && !n.isCustom() && !reference().MatchString(n.raw) {
		p.stop(n.start, "Name a variable, as in <Card>, or a property, as in <ui.Card>.", "<%s> is not the name of a component", n.raw)
	}
	if selfClosing := p.attributes(n); selfClosing || n.kind == element && isVoid(n.raw) {
		return
	}
	if n.take("is:raw") != nil || n.raw == "script" || n.raw == "style" {
		start := p.at
		for p.skipTo("</"+n.raw) && isWordPart(p.peek(len("</"+n.raw))) {
			p.at++
		}
		n.children = []*node{{span: span{start, p.at}, kind: verbatim, raw: p.Text[start:p.at]}}
	} else {
		math := map[bool]int{true: 1}[n.raw == "math"]
		p.open, p.math = append(p.open, n.raw), p.math+math
		n.children = p.children(n.raw)
		p.open, p.math = p.open[:len(p.open)-1], p.math-math
	}
	p.close(n)
}

// close reads an element's end tag, if it has one.
func (p *parser) close(n *node) {
	start, isEnd, name := p.at, p.startsEndTag(), ""
	if isEnd {
		name = p.endTag()
	}
	switch {
	case isEnd && name == n.raw || len(p.errs) > 0:
	case isEnd && !slices.Contains(p.open, name):
		p.stray(start, name)
	case n.kind == element && endIsOptional(n.raw):
		p.at, n.unclosed = start, true
	default:
		p.stop(n.start, "Add </"+n.raw+">, or write the tag as <"+n.raw+" />.", "<%s> is never closed", n.raw)
	}
}
