package astro

import (
	"regexp"
	"strings"
	"sync"
)

var reference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_$][\pL\pN_$]*(\.[\pL_$][\pL\pN_$]*)*$`) })

// attributes reads the rest of a start tag, and reports whether that ends with />.
func (p *parser) attributes(n *node) (selfClosing bool) {
	for {
		p.skipSpace()
		a := &attribute{at: p.at}
		switch {
		case p.done():
			p.stop(n.start, "End the tag with >, and check that its quotes and braces are closed.", "<%s lacks its >", n.raw)
			return true
		case p.take("/>"):
			return true
		case p.take(">"):
			return false
		case p.take("/"):
			continue
		case p.has("{"):
			if a.code = p.expression(); a.code == nil {
				continue
			}
			p.shorthand(a)
		default:
			if a.name = p.until(`=>/{}<"'` + "`"); a.name == "" {
				p.stop(p.at, `An attribute looks like name="text" or name={code}. The tag before may lack its >.`, "unexpected %c in the tag <%s>", p.peek(0), n.raw)
			}
			p.value(a)
		}
		n.attributes = append(n.attributes, a)
	}
}

// shorthand completes {name} or {...spread}.
func (p *parser) shorthand(a *attribute) {
	written := strings.TrimLeft(p.text(a.code.span), spaces)
	if strings.HasPrefix(written, "...") {
		a.code.start = a.code.end - len(written) + len("...")
	} else if a.name = strings.TrimRight(written, spaces); !reference().MatchString(a.name) {
		p.stop(a.at, "Write name={code}, {variable} or {...object}.", "this attribute has no name")
	}
}

func (p *parser) value(a *attribute) {
	if p.skipSpace(); !p.take("=") {
		a.bare = true
		return
	}
	p.skipSpace()
	switch start, c := p.at, p.peek(0); c {
	case '"', '\'':
		if p.at++; !p.skipTo(string(c)) {
			p.stop(start, "End the value with the same quote.", "this quote is never closed")
			return
		}
		a.literal = p.Text[start+1 : p.at]
		p.at++
	case '`':
		a.code = &code{}
		p.template(a.code)
		a.code.span = span{start, p.at}
	case '{':
		if a.code = p.expression(); a.code == nil {
			a.code = &code{span: span{start, start}}
		}
	default:
		if a.literal = p.until(">"); strings.HasSuffix(a.literal, "/") && p.has(">") {
			a.literal, p.at = a.literal[:len(a.literal)-1], p.at-1
		}
	}
}
