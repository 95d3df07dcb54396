package astro

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// context is what surrounds a node.
type context struct {
	inert        bool // in an element whose styles and scripts stay as they are
	inExpression bool
	keepsSpace   bool
	inHead       bool
}

// extract takes the styles and scripts out of some nodes, checks their directives, and
// tidies the white space in them.
func (w *writer) extract(nodes []*node, in context) []*node {
	for _, n := range nodes {
		w.extractCode(n.code, in)
		for _, a := range n.attributes {
			w.extractCode(a.code, in)
		}
		w.checkDirectives(n)
		switch inner := in; {
		case n.kind == element && n.raw == "style":
			w.extractStyle(n, in)
		case n.kind == element && n.raw == "script":
			w.extractScript(n, in)
		case len(n.children) > 0:
			inner.inert = in.inert || among(n.raw, "svg noscript template")
			inner.keepsSpace = in.keepsSpace || among(n.raw, "pre textarea listing xmp plaintext")
			inner.inHead = in.inHead || n.raw == "head"
			if n.children = w.extract(n.children, inner); n.kind != component {
				n.children = w.tidy(n.children, inner)
			} else {
				w.tidySlotted(n, inner)
			}
		}
	}
	return nodes
}

func (w *writer) extractCode(c *code, in context) {
	if in.inExpression = true; c != nil {
		for i := range c.markup {
			c.markup[i].nodes = w.tidy(w.extract(c.markup[i].nodes, in), in)
		}
	}
}

func (n *node) isInline() bool {
	return n.attribute("is:inline") != nil || n.attribute("set:html") != nil || n.attribute("set:text") != nil
}

func (w *writer) extractStyle(n *node, in context) {
	if variables := n.take("define:vars"); variables != nil {
		w.variables = append(w.variables, variables)
	}
	if in.inert || in.inExpression || n.isInline() {
		return
	}
	var lang string
	if named := n.attribute("lang"); named != nil {
		var known bool
		if lang, known = style.LangOf("." + named.literal); !known {
			w.fail(named.at, "Write css, postcss, scss, sass, less or stylus.", "Kastro does not support styles in %s", named.literal)
		}
	}
	if media := n.attribute("media"); media != nil {
		w.warn(media.at, "Put the rules into @media, or add is:inline.", "a bundled <style> applies to all media")
	}
	source := style.Source{File: w.Name, Text: w.Text, Start: n.end, End: n.end, Scope: w.Name, Lang: lang, Global: true, ByAttribute: n.attribute("is:global") == nil}
	if len(n.children) > 0 {
		source.Start, source.End = n.children[0].start, n.children[0].end
	}
	if w.module.Sheets = append(w.module.Sheets, source); source.ByAttribute {
		w.scoped = len(w.module.Sheets)
	}
	n.kind = removed
}

// extractScript takes a script that has no attribute but a fixed src, or type="module".
func (w *writer) extractScript(n *node, in context) {
	code := syntax.Script{Offset: n.start}
	if len(n.children) > 0 {
		code = syntax.Script{Code: n.children[0].raw, Offset: n.children[0].start}
	}
	if len(n.attributes) > 1 || in.inert {
		return
	}
	for _, a := range n.attributes {
		switch {
		case a.name == "src" && a.isLiteral():
			// The offset puts a fault in the path at the attribute's value.
			code = syntax.Script{Code: "import" + syntax.Quote(a.literal), Offset: a.at - len("import") + len("src=")}
		case a.name != "type" || a.literal != "module":
			return
		}
	}
	n.kind, n.raw = script, "$$script"+strconv.Itoa(len(w.module.Scripts))
	w.module.Scripts = append(w.module.Scripts, code)
}

// checkDirectives names those that Kastro cannot follow.
func (w *writer) checkDirectives(n *node) {
	n.attributes = slices.DeleteFunc(n.attributes, func(a *attribute) bool {
		switch space, _, isDirective := strings.Cut(a.name, ":"); {
		case !isDirective:
		case space == "client":
			w.fail(a.at, "Remove it to render the component at build time. For behaviour, add a <script>, or write the component in Kastro's JSX, whose handlers need no directive.",
				"Kastro does not support %s, since it ships no framework", a.name)
		case space == "server":
			w.fail(a.at, "Remove it to render the component at build time, or fetch the data from a <script>.", "Kastro does not support %s, since it makes static sites only", a.name)
		case a.name == "transition:name" && n.kind == element:
		case a.name == "transition:animate" && (a.literal == "fade" || a.literal == "initial"):
			return true // what the browser does by itself
		case a.name == "transition:name", a.name == "transition:animate":
			w.warn(a.at, "Put transition:name on an element, and style ::view-transition-old(name) and ::view-transition-new(name).", "this %s has no effect in Kastro", a.name)
			return true
		case space == "transition":
			w.warn(a.at, "Each page loads afresh. Keep state in sessionStorage.", "%s has no effect in Kastro", a.name)
			return true
		}
		return false
	})
	for _, name := range []string{"set:html", "set:text"} {
		if a := n.attribute(name); a != nil && slices.ContainsFunc(n.children, func(c *node) bool { return c.kind > verbatim || strings.Trim(c.raw, spaces) != "" }) {
			w.warn(a.at, "Remove the one or the other.", "%s takes the place of this element's children", name)
		}
	}
}
