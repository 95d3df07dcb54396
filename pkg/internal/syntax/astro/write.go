package astro

import (
	"html"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// writer writes the module. Between the calls of its methods for nodes, it is inside a
// template literal that holds markup.
type writer struct {
	*file
	syntax.Writer
	scoped    int          // the last scoped sheet's place, from 1
	variables []*attribute // the define:vars of its styles
}

func (w *writer) copy(s span) { w.Copy(s.start, w.text(s)) }

var inTemplate = strings.NewReplacer(`\`, `\\`, "`", "\\`", "${", `\${`, "\r\n", `\n`, "\r", `\n`, "\n", `\n`)

func (w *writer) html(markup string) {
	// A $ at the end would join the { that may follow.
	if markup = inTemplate.Replace(markup); strings.HasSuffix(markup, "$") {
		markup = markup[:len(markup)-1] + `\x24`
	}
	w.Write(markup)
}

// child leaves the markup for a value that is to be rendered.
func (w *writer) child(write func()) {
	w.Write("`, ")
	write()
	w.Write(", `")
}

// markup writes nodes as an expression. more is its further arguments.
func (w *writer) markup(nodes []*node, more string) {
	w.Write("$$a.markup([`")
	w.nodes(nodes)
	w.Write("`]", more, ")")
}

// code writes an expression, with markup of its own for the markup in it.
func (w *writer) code(c *code, markup func([]*node)) {
	if c.start == c.end {
		w.Write("undefined")
		return
	}
	from := c.start
	w.Write("(")
	for _, m := range c.markup {
		w.copy(span{from, m.start})
		if from = m.end; markup != nil {
			markup(m.nodes)
		} else {
			w.markup(m.nodes, "")
		}
	}
	w.copy(span{from, c.end})
	w.Write("\n)")
}

// value writes an attribute's value as an expression.
func (w *writer) value(a *attribute) {
	switch w.Copy(a.at, ""); {
	case a.bare:
		w.Write("true")
	case a.isLiteral():
		w.Write(syntax.Quote(a.literal))
	default:
		w.code(a.code, nil)
	}
}

func (w *writer) nodes(nodes []*node) {
	for _, n := range nodes {
		switch w.Copy(n.start, ""); {
		case n.kind == removed, n.kind == expression && n.code == nil:
		case n.kind <= comment:
			w.html(n.raw)
		case n.kind == expression:
			if code := strings.TrimLeft(w.text(n.code.span), spaces); strings.HasPrefix(code, "...") {
				n.code.start = n.code.end - len(code) + len("...")
			}
			w.child(func() { w.code(n.code, nil) })
		case n.kind == rawHTML:
			w.child(func() {
				w.Write("$$a.raw(")
				w.value(n.attributes[0])
				w.Write(", ", syntax.Quote(n.raw), ")")
			})
		case n.kind == script:
			w.Write("${", n.raw, "}")
		case n.kind == fragment, n.raw == "Fragment":
			if children := w.content(n); n.kind == fragment || hasContent(children) {
				w.nodes(children)
			}
		case n.kind == component:
			w.child(func() { w.component(n) })
		case n.raw == "slot" && n.attribute("is:inline") == nil:
			w.child(func() { w.slot(n) })
		default:
			w.element(n)
		}
	}
}

// content returns an element's children, or what set:html or set:text puts in their place.
func (w *writer) content(n *node) []*node {
	markup, text := n.take("set:html"), n.take("set:text")
	switch {
	case markup != nil && markup.isLiteral():
		return []*node{{span: n.span, kind: verbatim, raw: markup.literal}}
	case markup != nil:
		return []*node{{span: span{markup.at, n.end}, kind: rawHTML, raw: n.raw, attributes: []*attribute{markup}}}
	case text != nil && text.isLiteral():
		return []*node{{span: n.span, kind: verbatim, raw: strings.ReplaceAll(text.literal, "<", "&lt;")}}
	case text != nil:
		return []*node{{span: span{text.at, n.end}, kind: expression, code: text.code}}
	}
	return n.children
}

func (w *writer) element(n *node) {
	children, variables := w.content(n), n.take("define:vars")
	for _, name := range []string{"is:inline", "is:raw", "is:global", "is:scoped"} {
		n.take(name)
	}
	w.html("<" + n.raw)
	w.attributes(n, !among(n.raw, "base font frame frameset head link meta noframes noscript script slot style title"))
	if w.html(">"); isVoid(n.raw) {
		return
	}
	// The variables are those of this script alone, as they are in a module.
	kind := n.attribute("type")
	wrapped := variables != nil && n.raw == "script" && (kind == nil || kind.literal != "module")
	if wrapped {
		w.html("(function(){")
	}
	if variables != nil && n.raw == "script" {
		w.Write("${$$a.constants(")
		w.value(variables)
		w.Write(")}")
	}
	if w.nodes(children); wrapped {
		if code := w.text(n.span); strings.Contains(code[strings.LastIndexByte(code, '\n')+1:], "//") {
			w.html("\n") // the script may end with a comment
		}
		w.html("})();")
	}
	if !n.unclosed {
		w.html("</" + n.raw + ">")
	}
}

func (w *writer) attributes(n *node, scoped bool) {
	// dynamic writes an attribute whose value a function of the runtime makes from several.
	dynamic := func(name, function string, values []*attribute, more string) {
		w.Write("${$$a.attribute(", syntax.Quote(name), ", ", function, "(")
		for _, a := range values {
			if a == nil {
				w.Write("undefined")
			} else if a.isLiteral() {
				w.value(&attribute{at: a.at, literal: html.UnescapeString(a.literal)})
			} else {
				w.value(a)
			}
			w.Write(", ")
		}
		w.Write(more, "))}")
	}
	w.noteLiterals(n)
	var classes, styles []*attribute
	if n.attribute("class:list") != nil {
		classes = []*attribute{n.take("class"), n.attribute("class:list")}
	}
	variables := map[bool]string{true: "$$vars"}[scoped && len(w.variables) > 0]
	if variables != "" || n.attribute("transition:name") != nil {
		styles = []*attribute{n.take("style"), n.take("transition:name")}
	}
	for _, a := range n.attributes {
		switch {
		case a.name == "class:list":
			dynamic("class", "$$a.classes", classes, "")
		case a.bare:
			w.html(" " + a.name)
		case a.isLiteral():
			w.html(" " + a.name + `="` + strings.ReplaceAll(a.literal, `"`, "&quot;") + `"`)
		default:
			if w.Copy(a.at, ""); a.name == "" {
				w.Write("${$$a.spread(")
			} else {
				w.Write("${$$a.attribute(", syntax.Quote(a.name), ", ")
			}
			w.value(a)
			w.Write(")}")
		}
	}
	if styles != nil {
		dynamic("style", "$$a.styles", styles, variables)
	}
	if scoped && w.Trace != nil {
		w.html(w.Trace(n.start))
	}
	if scoped && w.scoped > 0 {
		w.Write(" ${$$scope}")
	}
}

// noteLiterals notes the words that may be ids or classes, which the name table must avoid.
func (w *writer) noteLiterals(n *node) {
	for _, a := range n.attributes {
		if among(a.name, "id class class:list") {
			written := a.literal
			if a.code != nil {
				written = w.text(a.code.span)
			}
			words := strings.FieldsFunc(written, func(r rune) bool { return r < 0x80 && !isWordPart(byte(r)) && r != '-' })
			w.module.Literals = append(w.module.Literals, words...)
		}
	}
}
