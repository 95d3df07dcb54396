package paperclip

import "slices"

// node is a piece of markup.
type node struct {
	kind nodeKind
	at   int
	text string // of a text node, with entities undone
	expr *expr  // of a binding

	tag        string
	attributes []*attribute
	children   []*node
	style      []*statement // of a style node, or of all those that an element had
	styleAt    int          // zero if it had none
	class      string       // the name that the element's style hangs on
	owner      *component   // nil in a preview
	frame      *annotation  // of a root
}

type nodeKind int

const (
	textNode nodeKind = iota
	elementNode
	bindingNode
	styleNode
)

// attribute is name="text {binding}", name={binding}, {name}, {...spread} or a bare name.
type attribute struct {
	name    string // className is class; a spread has none
	variant string // the big of class:big
	at      int
	parts   []part
	bare    bool
}

// part is some text, or a binding.
type part struct {
	at   int
	text string
	expr *expr
}

// expr is what stands in braces.
type expr struct {
	op       operator
	at       int
	path     []string // a prop, and the keys within it
	optional bool
	value    any // a string, a float64 or a bool
	operands []*expr
	node     *node
}

type operator string

const (
	propOp    operator = "prop"
	literalOp operator = "literal"
	markupOp  operator = "markup"
	notOp     operator = "not"
	andOp     operator = "and"
	orOp      operator = "or"
)

// static returns an attribute's text, if it has no binding.
func (a *attribute) static() (string, bool) {
	switch {
	case len(a.parts) == 0:
		return "", !a.bare
	case len(a.parts) == 1 && a.parts[0].expr == nil:
		return a.parts[0].text, true
	}
	return "", false
}

// sole returns the binding that is all of an attribute's value, or nil.
func (a *attribute) sole() *expr {
	if len(a.parts) == 1 {
		return a.parts[0].expr
	}
	return nil
}

// take removes an attribute from an element, and returns it or nil.
func (n *node) take(name string) *attribute {
	for i, a := range n.attributes {
		if a.name == name {
			n.attributes = slices.Delete(n.attributes, i, i+1)
			return a
		}
	}
	return nil
}

// walk visits a node and all within it, also those in bindings, in the order of the text.
func (n *node) walk(visit func(*node)) {
	visit(n)
	n.expr.walk(visit)
	for _, a := range n.attributes {
		for _, p := range a.parts {
			p.expr.walk(visit)
		}
	}
	for _, child := range n.children {
		child.walk(visit)
	}
}

func (e *expr) walk(visit func(*node)) {
	if e == nil {
		return
	}
	if e.node != nil {
		e.node.walk(visit)
	}
	for _, operand := range e.operands {
		operand.walk(visit)
	}
}
