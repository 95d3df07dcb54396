package paperclip

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"
)

const spaces = " \t\n\r\f"

// parser reads markup. It stops at the first fault, after which nothing can be told
// apart reliably.
type parser struct {
	*document
	faults
	pos          int
	depth        int
	preformatted int
}

func (p *parser) stop(offset int, hint, format string, args ...any) {
	if len(p.errs) == 0 {
		p.fail(p.place(offset), hint, format, args...)
	}
	p.pos = len(p.text)
}

func (p *parser) more() bool { return p.pos < len(p.text) && len(p.errs) == 0 }

func (p *parser) sees(text string) bool { return strings.HasPrefix(p.text[p.pos:], text) }

func (p *parser) eat(text string) bool {
	found := p.sees(text)
	if found {
		p.pos += len(text)
	}
	return found
}

func (p *parser) match(pattern *regexp.Regexp) string {
	found := pattern.FindString(p.text[p.pos:])
	p.pos += len(found)
	return found
}

func (p *parser) skipSpace() { p.pos = len(p.text) - len(strings.TrimLeft(p.text[p.pos:], spaces)) }

// enter counts a level of nesting, which the caller must leave.
func (p *parser) enter() {
	p.depth++
	if p.depth > maxDepth {
		p.stop(p.pos, "Split it into components.", "the markup nests more than %d levels deep", maxDepth)
	}
}

func (p *parser) leave() { p.depth-- }

var (
	tagName   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_][\pL\d_-]*(\.[\pL\d_-]+)?`) })
	textEnd   = regexp.MustCompile(`\{|<[\pL_/!]`)
	lineBreak = regexp.MustCompile(`[ \t\r\f]*\n[ \t\n\r\f]*`)
)

func isVoid(tag string) bool {
	return slices.Contains([]string{"area", "base", "br", "col", "embed", "hr", "img", "import", "input", "link", "meta", "source", "track", "wbr"}, tag)
}

// nodes reads up to a closing tag, or to the end.
func (p *parser) nodes() (list []*node) {
	var frame *annotation
	for p.more() && !p.sees("</") {
		n := &node{at: p.pos}
		switch end := textEnd.FindStringIndex(p.text[p.pos:]); {
		case p.sees("<!"):
			if found := p.comment(); found != nil {
				frame = found
			}
			continue
		case p.sees("{"):
			n.kind, n.expr = bindingNode, p.binding()
		case end != nil && end[0] == 0:
			n = p.element()
		default:
			p.pos = len(p.text)
			if end != nil {
				p.pos = n.at + end[0]
			}
			n.text = p.text[n.at:p.pos]
		}
		if n.kind != textNode || strings.Trim(n.text, spaces) != "" {
			n.frame, frame = frame, nil
		}
		list = append(list, n)
	}
	return list
}

// comment skips a comment or a doctype, and returns the @frame in it, if it is at the top.
func (p *parser) comment() *annotation {
	start, closer := p.pos, ">"
	if p.eat("<!--") {
		closer = "-->"
	} else if !strings.EqualFold(p.text[start:min(start+9, len(p.text))], "<!doctype") {
		p.stop(start, "A comment starts with <!--. For the character, write &lt;.", "unexpected <!")
		return nil
	}
	length := strings.Index(p.text[p.pos:], closer)
	if length < 0 {
		p.stop(start, "End it with "+closer+".", "this comment is never closed")
		return nil
	}
	end := p.pos + length
	var frame *annotation
	if p.depth == 0 {
		frame = p.annotation(end)
	}
	p.pos = end + len(closer)
	return frame
}

func (p *parser) element() *node {
	p.enter()
	defer p.leave()
	n := &node{kind: elementNode, at: p.pos}
	p.eat("<")
	n.tag = p.match(tagName())
	if n.tag == "" {
		p.stop(n.at, "Write a tag such as <div>.", "expected the name of a tag")
	}
	p.attributes(n)
	switch {
	case p.eat("/>"):
	case !p.eat(">"):
		p.stop(n.at, "End the tag with >.", "<%s is never closed", n.tag)
	case isVoid(n.tag):
		end := p.pos
		p.skipSpace()
		if !p.eat("</" + n.tag + ">") {
			p.pos = end
		}
	default:
		p.content(n)
	}
	if n.tag == "style" {
		n.kind = styleNode
		if len(n.attributes) > 0 {
			p.stop(n.attributes[0].at, "Remove it. For a condition, use @media inside.", "<style> takes no attributes")
		}
	}
	return n
}

// content reads what is in an element, and its closing tag.
func (p *parser) content(n *node) {
	switch start := p.pos; n.tag {
	case "style", "script":
		length := strings.Index(p.text[start:], "</"+n.tag)
		if length < 0 {
			p.pos = len(p.text)
			break
		}
		p.pos += length
		if n.tag == "style" {
			n.style = p.stylesheet(start, p.pos)
		} else if length > 0 {
			n.children = []*node{{at: start, text: p.text[start:p.pos]}}
		}
	case "pre", "textarea":
		p.eat("\n") // as in HTML
		p.preformatted++
		p.adopt(n, p.nodes())
		p.preformatted--
	default:
		p.adopt(n, p.nodes())
	}
	closing := p.pos
	if !p.eat("</") {
		p.stop(n.at, "Add </"+n.tag+">, or end the tag with />.", "<%s> is never closed", n.tag)
	}
	found := p.match(tagName())
	p.skipSpace()
	if len(p.errs) == 0 && (found != n.tag || !p.eat(">")) {
		p.stop(closing, "Close each element before its parent.", "expected </%s>, for the tag on line %d", n.tag, p.place(n.at).Position().Line)
	}
}

// adopt gives an element its styles and its children. White space around a line break
// is one space, and none at either end of the element.
func (p *parser) adopt(n *node, list []*node) {
	var run strings.Builder
	start := 0
	flush := func(last bool) {
		text := run.String()
		run.Reset()
		if p.preformatted == 0 {
			text = lineBreak.ReplaceAllString(text, "\n")
			if len(n.children) == 0 {
				text = strings.TrimPrefix(text, "\n")
			}
			if last {
				text = strings.TrimSuffix(text, "\n")
			}
			text = strings.ReplaceAll(text, "\n", " ")
		}
		if text != "" {
			n.children = append(n.children, &node{at: start, text: html.UnescapeString(text)})
		}
	}
	for _, child := range list {
		switch child.kind {
		case styleNode:
			n.style, n.styleAt = append(n.style, child.style...), child.at
		case textNode:
			if run.Len() == 0 {
				start = child.at
			}
			run.WriteString(child.text)
		default:
			flush(false)
			n.children = append(n.children, child)
		}
	}
	flush(true)
}
