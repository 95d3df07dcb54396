package svg

import (
	"regexp"
	"slices"
	"strings"
)

// marker is the character that a caller may put in new names, to replace it for
// each copy. Where the picture itself has it, as icon fonts do, it is escaped.
const marker = "\ue000"

// Any other name draws nothing in a file, while in a page it might be taken for
// HTML and end the picture. Scripts are left out on purpose.
var svgElement = regexp.MustCompile(`^(a|animate(Motion|Transform)?|circle|clipPath|defs|desc|ellipse|fe[A-Z]\w+|filter|` +
	`foreignObject|g|image|line|(linear|radial)Gradient|marker|mask|mpath|path|pattern|polygon|polyline|rect|set|stop|` +
	`style|svg|switch|symbol|text|textPath|title|tspan|use|view)$`)

var (
	// These run code, act on the whole page, or change how the rest of it is read.
	pageElement = regexp.MustCompile(`[A-Z]|^(script|base|link|meta|title|frameset|plaintext|xmp|noscript|noembed|noframes)$`)
	voidElement = regexp.MustCompile(`^(area|br|col|embed|hr|img|input|source|track|wbr)$`)
	scriptURL   = regexp.MustCompile(`(?i)(^|;)\s*javascript:`)
)

// Inline returns the picture for use in a page: the attributes of its root, not
// escaped, and the markup inside. Each of Names is replaced by what rename
// returns, and its styles reach nothing else. Scripts and handlers are left out.
//
// Browsers cannot follow a timing to an id that has ".", "+" or "-" in it, so
// new names should not.
func (s *SVG) Inline(rename func(name string) string) (attributes [][2]string, inner string) {
	root := s.forPage(s.root)
	r := newRenamer(root, rename)
	for _, a := range root.attributes {
		attributes = append(attributes, [2]string{a[0], r.attribute(root, a[0], a[1])})
	}
	if r.needsScope(root) {
		attributes = append(attributes, [2]string{scopeAttribute, rename(scopeName)})
	}
	if r.rooted {
		attributes = append(attributes, [2]string{rootAttribute, rename(scopeName)})
	}
	var b strings.Builder
	for _, child := range root.children {
		r.writeHTML(&b, child)
	}
	return attributes, b.String()
}

// forPage returns a copy of n with only what belongs in a page.
func (s *SVG) forPage(n *node) *node {
	out := &node{space: n.space, name: n.name, text: n.text}
	if n.space == nsHTML && (n.name == "html" || n.name == "head" || n.name == "body") {
		out.name = "div" // or its attributes would land on the page's own
	}
	out.attributes = slices.DeleteFunc(slices.Clone(n.attributes), func(a [2]string) bool {
		name := strings.ToLower(a[0])
		isLink := slices.Contains([]string{"href", "xlink:href", "src", "action", "formaction", "to", "from", "values"}, name)
		return strings.HasPrefix(name, "on") || name == "srcdoc" || isLink && scriptURL.MatchString(a[1])
	})
	for _, child := range n.children {
		switch {
		case child.name == "" || fitsIn(n, child):
			out.children = append(out.children, s.forPage(child))
		case n.name == "title" || n.name == "desc":
			child.walk(func(d *node) { out.children = append(out.children, &node{text: d.text}) })
		case s.positional && n.space == nsSVG && n.name != "foreignObject":
			out.children = append(out.children, placeholder())
		}
	}
	return out
}

// fitsIn reports whether an HTML parser gives an element its namespace there.
func fitsIn(parent, n *node) bool {
	switch {
	case parent.name == "title" || parent.name == "desc" || parent.name == "textarea" || parent.name == "iframe":
		return false
	case parent.space == nsSVG && parent.name != "foreignObject":
		return n.space == nsSVG && svgElement.MatchString(n.name)
	case n.space == nsSVG:
		return n.name == "svg"
	case n.space == nsMathML && parent.space != nsMathML:
		return n.name == "math"
	}
	return !pageElement.MatchString(n.name)
}

func (r *renamer) needsScope(n *node) bool { return r.scoped["*"] || r.scoped[strings.ToLower(n.name)] }

func (r *renamer) writeHTML(b *strings.Builder, n *node) {
	if n.name == "" {
		escape(b, n.text, "&<\r"+marker)
		return
	}
	b.WriteString("<" + n.name)
	for _, a := range n.attributes {
		if value := r.attribute(n, a[0], a[1]); value != a[1] {
			writeAttribute(b, a[0], value, "")
		} else {
			writeAttribute(b, a[0], value, marker)
		}
	}
	if r.needsScope(n) {
		writeAttribute(b, scopeAttribute, r.rename(scopeName), "")
	}
	isHTML := n.space == nsHTML
	if isHTML && voidElement.MatchString(n.name) || !isHTML && len(n.children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteByte('>')
	switch {
	case n.name == "style" && isHTML: // raw text, with no references
		b.WriteString(strings.ReplaceAll(r.sheet(n.content()), "</", `<\/`))
	case n.name == "style":
		escape(b, r.sheet(n.content()), "&<")
	default:
		if isHTML && (n.name == "pre" || n.name == "textarea") {
			b.WriteByte('\n') // HTML drops the first
		}
		for _, child := range n.children {
			r.writeHTML(b, child)
		}
	}
	b.WriteString("</" + n.name + ">")
}
