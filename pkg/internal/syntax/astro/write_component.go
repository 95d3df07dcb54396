package astro

import (
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// component writes a use of a component. The JSX tag gives it a site, and so a name in
// diagnostics.
//
//	<Card a="b">c</Card>   $$a.component(<Card />, { "a": "b" }, { "default": () => … })
func (w *writer) component(n *node) {
	children := w.content(n)
	w.noteLiterals(n)
	w.Write("$$a.component(<")
	if w.Copy(n.start+1, n.raw); n.isCustom() {
		w.Write(" key") // or it would be compiled to text
	}
	w.Write(" />, {")
	var style *attribute
	if n.isCustom() && len(w.variables) > 0 {
		style = n.take("style")
	}
	for _, a := range n.attributes {
		if a.name == "" {
			w.Write("...")
		} else {
			w.Write("[", syntax.Quote(a.name), "]: ")
		}
		w.value(a)
		w.Write(", ")
	}
	if n.isCustom() && len(w.variables) > 0 {
		if w.Write("style: $$a.styles("); style != nil {
			w.value(style)
		} else {
			w.Write("undefined")
		}
		w.Write(", undefined, $$vars), ")
	}
	// A component that spreads its props passes the scope on to its own elements.
	if w.scoped > 0 {
		w.Write("[$$scope]: true")
	}
	w.Write("}, ")
	w.slots(n, children)
	w.Write(")")
}

// group is the children for one slot.
type group struct {
	name  *attribute
	nodes []*node
}

// slots writes a component's children, sorted by the slot that they name.
func (w *writer) slots(parent *node, children []*node) {
	groups := []*group{{name: &attribute{at: parent.start, literal: "default"}}}
	var open []*node // the expressions that name their slots only when they run
	for _, n := range children {
		var name *attribute
		// The browser sorts the children of a custom element.
		switch slotted := n.slotted(); {
		case parent.isCustom() || len(slotted) == 0:
			name = groups[0].name
		case n.kind != expression || len(slotted) == 1 && slotted[0].attribute("slot").isLiteral():
			name = slotted[0].slotName()
		default:
			open = append(open, n)
			continue
		}
		i := slices.IndexFunc(groups, func(g *group) bool { return name.isLiteral() && g.name.isLiteral() && g.name.literal == name.literal })
		if i < 0 {
			i, groups = len(groups), append(groups, &group{name: name})
		}
		groups[i].nodes = append(groups[i].nodes, n)
	}
	if !hasContent(groups[0].nodes) && !parent.isCustom() {
		groups = groups[1:]
	}
	w.Write("{ __proto__: null, ")
	for _, g := range groups {
		w.Write("[")
		w.value(g.name)
		w.Write("]: ")
		w.filler(g.nodes)
		w.Write(", ")
	}
	w.Write("}")
	for _, n := range open {
		w.Write(", ")
		w.code(n.code, w.slottedMarkup)
	}
}

// slottedMarkup writes the markup in an expression as values that know their slots.
func (w *writer) slottedMarkup(nodes []*node) {
	w.Write("[")
	for _, n := range nodes {
		if w.Write("$$a.slotted("); n.attribute("slot") != nil {
			w.value(n.slotName())
		} else {
			w.Write(`"default"`)
		}
		w.Write(", ")
		w.filler([]*node{n})
		w.Write("), ")
	}
	w.Write("]")
}

// slotted returns the node, or the outermost ones in its expression, if they name a slot.
func (n *node) slotted() (found []*node) {
	if n.attribute("slot") != nil {
		return []*node{n}
	}
	if n.kind == expression && n.code != nil {
		for _, m := range n.code.markup {
			for _, inner := range m.nodes {
				found = append(found, inner.slotted()...)
			}
		}
	}
	return found
}

// slotName returns a node's slot. A component keeps it as a prop.
func (n *node) slotName() *attribute {
	if slot := n.attribute("slot"); n.kind == component && !n.isCustom() && (slot.isLiteral() || len(slot.code.markup) == 0) {
		return slot
	}
	return n.take("slot")
}

// filler writes the function that makes a slot's content, when and if that is rendered.
func (w *writer) filler(nodes []*node) {
	if len(nodes) > 0 {
		w.Write(w.async(span{nodes[0].start, nodes[len(nodes)-1].end}))
	}
	w.Write("($$args) => ")
	w.markup(nodes, ", $$args")
}

// slot writes a <slot>, whose children are what it shows when it gets nothing.
func (w *writer) slot(n *node) {
	w.Write("$$a.slot(Astro, ")
	if name := n.attribute("name"); name != nil {
		w.value(name)
	} else {
		w.Write(`"default"`)
	}
	w.Write(", ")
	w.filler(n.children)
	w.Write(")")
}
