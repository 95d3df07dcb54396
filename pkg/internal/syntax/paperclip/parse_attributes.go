package paperclip

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

var (
	attributeName = regexp.MustCompile(`^[^\s"'<>/={}\p{Cc}]+`)
	unquoted      = regexp.MustCompile(`^[^\s"'<>={}]+`)
	// In an attribute's text, the braces of \d{3} and of JSON start no binding.
	bindingStart = regexp.MustCompile(`^\{\s*[\pL_!(]`)
	entity       = regexp.MustCompile(`&#?\w+;`)
	propPath     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_][\pL\d_-]*(\.[\pL_][\pL\d_-]*)*`) })
	number       = regexp.MustCompile(`^-?\d{1,15}(\.\d+)?`)
	quoted       = regexp.MustCompile(`^("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*')`)
	escaped      = regexp.MustCompile(`\\(["'\\])`)
)

const bindingHint = "A binding holds a prop, as in {name} or {name?}, or joins props, literals and tags with !, && and ||. For a brace itself, write &#123;."

// canonical returns the one name of a prop that has two.
func canonical(name string) string {
	if name == "className" {
		return "class"
	}
	return name
}

func (p *parser) attributes(n *node) {
	seen := map[[2]string]bool{}
	for p.skipSpace(); p.more() && !p.sees(">") && !p.sees("/>"); p.skipSpace() {
		a := p.attribute()
		if name, variant, _ := strings.Cut(a.name, ":"); canonical(name) == "class" {
			if strings.HasSuffix(a.name, ":") {
				p.stop(a.at, `Write class:big="big".`, "this variant has no name")
			}
			a.name, a.variant = "class", variant
		}
		if a.bare && a.variant != "" {
			a.bare, a.parts = false, []part{{at: a.at, text: a.variant}}
		}
		key := [2]string{a.name, a.variant}
		if a.name != "" && seen[key] {
			p.stop(a.at, "Join the two, or remove one.", "<%s> has %s twice", n.tag, strings.TrimSuffix(a.name+":"+a.variant, ":"))
		}
		n.attributes, seen[key] = append(n.attributes, a), true
	}
}

func (p *parser) attribute() *attribute {
	a := &attribute{at: p.pos}
	if p.eat("{") {
		p.skipSpace()
		spread := p.eat("...")
		e := p.operand()
		p.skipSpace()
		if e.op != propOp || !spread && len(e.path) > 1 || !p.eat("}") {
			p.stop(a.at, "Write {name}, {name?} or {...name}, or name the attribute: name={…}.", "expected the name of one prop in these braces")
		} else if !spread {
			a.name = e.path[0]
		}
		a.parts = []part{{at: a.at, expr: e}}
		return a
	}
	a.name = p.match(attributeName)
	if a.name == "" {
		p.stop(a.at, `Write name="value", or end the tag with >.`, "expected an attribute")
	}
	p.skipSpace()
	a.bare = !p.eat("=")
	if a.bare {
		return a
	}
	p.skipSpace()
	switch start := p.pos; {
	case p.sees("{"):
		a.parts = []part{{at: start, expr: p.binding()}}
	case p.sees(`"`) || p.sees("'"):
		a.parts = p.parts()
	default:
		text := p.match(unquoted)
		if strings.HasSuffix(text, "/") && p.sees(">") {
			text, p.pos = text[:len(text)-1], p.pos-1
		}
		a.parts = []part{{at: start, text: decodeAttribute(text)}}
		if text == "" {
			p.stop(start, `Write name="value" or name={prop}.`, "expected a value after =")
		}
	}
	return a
}

// decodeAttribute undoes whole entities only, since ?a=1&copy=2 has none.
func decodeAttribute(text string) string {
	return entity.ReplaceAllStringFunc(text, func(written string) string {
		if decoded := html.UnescapeString(written); decoded == ";" || !strings.HasSuffix(decoded, ";") {
			return decoded
		}
		return written
	})
}

// parts reads a value in quotes.
func (p *parser) parts() (list []part) {
	opening, mark := p.pos, p.text[p.pos]
	p.pos++
	for start := p.pos; p.more(); {
		closes := p.text[p.pos] == mark
		if !closes && (!p.sees("{") || !bindingStart.MatchString(p.text[p.pos:])) {
			p.pos++
			continue
		}
		if p.pos > start {
			list = append(list, part{at: start, text: decodeAttribute(p.text[start:p.pos])})
		}
		start = p.pos
		if closes {
			p.pos++
			return list
		}
		list = append(list, part{at: start, expr: p.binding()})
		start = p.pos
	}
	p.stop(opening, "Add the closing quote.", "this value is never closed")
	return nil
}

func (p *parser) binding() *expr {
	p.eat("{")
	e := p.expression()
	if !p.eat("}") {
		p.stop(p.pos, bindingHint, "expected } to end the binding")
	}
	return e
}

func (p *parser) expression() *expr {
	return p.chain(orOp, "||", func() *expr { return p.chain(andOp, "&&", p.operand) })
}

func (p *parser) chain(op operator, sign string, operand func() *expr) *expr {
	operands := []*expr{operand()}
	for p.skipSpace(); p.eat(sign); p.skipSpace() {
		operands = append(operands, operand())
	}
	if len(operands) > maxDepth {
		p.stop(operands[0].at, "Work the value out in the code that uses the component.", "this binding has more than %d operands", maxDepth)
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return &expr{op: op, at: operands[0].at, operands: operands}
}

func (p *parser) operand() *expr {
	p.enter()
	defer p.leave()
	p.skipSpace()
	e := &expr{op: literalOp, at: p.pos}
	switch {
	case p.eat("!"):
		e.op, e.operands = notOp, []*expr{p.operand()}
	case p.eat("("):
		e = p.expression()
		if !p.eat(")") {
			p.stop(p.pos, bindingHint, "expected )")
		}
	case p.sees("<"):
		e.op, e.node = markupOp, p.element()
		if e.node.kind == styleNode {
			p.stop(e.at, "Put it in an element, or at the top of the file.", "a binding cannot hold a <style>")
		}
	default:
		p.atom(e)
	}
	return e
}

// atom reads a literal or a prop.
func (p *parser) atom(e *expr) {
	if text := p.match(quoted); text != "" {
		e.value = escaped.ReplaceAllString(text[1:len(text)-1], "$1")
	} else if text = p.match(number); text != "" {
		e.value, _ = strconv.ParseFloat(text, 64) // the pattern allows nothing else
	} else if text = p.match(propPath()); text == "true" || text == "false" {
		e.value = text == "true"
	} else if text != "" {
		e.op, e.path, e.optional = propOp, strings.Split(text, "."), p.eat("?")
		e.path[0] = canonical(e.path[0])
	} else {
		p.stop(p.pos, bindingHint, "expected a prop, a literal or a tag")
	}
	if len(e.path) > maxDepth {
		p.stop(e.at, "Pass the value itself as a prop.", "this path has more than %d keys", maxDepth)
	}
}
