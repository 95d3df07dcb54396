package svg

import (
	"fmt"
	"strings"
)

// File returns the picture as a minified file. Its ids stay, since a URL may name them.
func (s *SVG) File() []byte {
	var b strings.Builder
	b.WriteString(s.prolog)
	s.writeXML(&b, s.root, "")
	return []byte(b.String())
}

func (s *SVG) writeXML(b *strings.Builder, n *node, space string) {
	if n.name == "" {
		escape(b, n.text, "&<>\r")
		return
	}
	if n.name == "metadata" && !s.positional {
		return
	}
	b.WriteString("<" + n.name)
	if n.space != space {
		writeAttribute(b, "xmlns", n.space, "")
	}
	if n == s.root && s.xlink {
		writeAttribute(b, "xmlns:xlink", nsXLink, "")
	}
	for _, a := range n.attributes {
		writeAttribute(b, a[0], a[1], "")
	}
	if len(n.children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteByte('>')
	for _, child := range n.children {
		s.writeXML(b, child, n.space)
	}
	b.WriteString("</" + n.name + ">")
}

func writeAttribute(b *strings.Builder, name, value, alsoEscape string) {
	b.WriteString(" " + name + `="`)
	escape(b, value, `&<"`+alsoEscape)
	b.WriteByte('"')
}

// escape writes text with references for the special characters, in a form that
// XML and HTML share.
func escape(b *strings.Builder, text, special string) {
	for _, r := range text {
		if strings.ContainsRune(special, r) {
			fmt.Fprintf(b, "&#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
}
