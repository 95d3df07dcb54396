package paperclip

import (
	"regexp"
	"slices"
)

// props is what a component's markup binds, in the order of the text.
type props struct {
	list   []*prop
	byName map[string]*prop
}

type prop struct {
	name     string
	required bool
	uses     []use
}

// use is one place where a prop's value goes.
type use struct {
	kind      useKind
	path      []string // the keys within the prop
	tag       string   // of the element, if that is fixed
	attribute string
	to        *component // for passedOn, which gets it as attribute
}

type useKind string

const (
	asChild     useKind = "child"
	asAttribute useKind = "attribute"
	asHandler   useKind = "handler"
	asClass     useKind = "class"
	asText      useKind = "text" // a part of an attribute
	asVariant   useKind = "variant"
	asCondition useKind = "condition"
	asTagName   useKind = "tagName"
	asSpread    useKind = "spread"
	asUnknown   useKind = "unknown" // passed to a component that is not Paperclip's
	passedOn    useKind = "passed"
)

var (
	handlerName = regexp.MustCompile(`^on[A-Z:]`)
	// A prop with such a name holds classes that its caller has resolved already.
	classProp = regexp.MustCompile(`(?i)class(es|names?)?$`)
)

func (c *component) props() *props {
	if c.bound == nil {
		c.bound = &props{byName: map[string]*prop{}}
		c.bound.inNode(c.doc, c.root, true)
	}
	return c.bound
}

func (ps *props) add(name string, u use, required bool) {
	p := ps.byName[name]
	if p == nil {
		p = &prop{name: name}
		ps.list, ps.byName[name] = append(ps.list, p), p
	}
	p.uses, p.required = append(p.uses, u), p.required || required
}

// inNode notes the bindings in some markup. always is false where that may not render.
func (ps *props) inNode(d *document, n *node, always bool) {
	ps.inExpr(d, n.expr, use{kind: asChild}, always)
	if n.kind != elementNode {
		return
	}
	t := d.target(n, &faults{}) // lowering reports the faults
	for _, a := range n.attributes {
		if a.variant != "" {
			ps.add(a.variant, use{kind: asVariant}, false)
		}
		if a.name != "class" {
			for _, p := range a.parts {
				ps.inExpr(d, p.expr, useOf(n, t, a), always)
			}
			continue
		}
		for _, w := range words(a.parts) {
			u := use{kind: asText}
			if len(w) == 1 {
				u.kind = asClass
			}
			for _, p := range w {
				ps.inExpr(d, p.expr, u, always && a.variant == "")
			}
		}
	}
	for _, child := range n.children {
		ps.inNode(d, child, always)
	}
}

func useOf(n *node, t target, a *attribute) use {
	u := use{kind: asAttribute, tag: n.tag, attribute: a.name}
	switch {
	case a.name == "":
		return use{kind: asSpread}
	case a.sole() == nil:
		return use{kind: asText}
	case t.component != nil:
		return use{kind: passedOn, attribute: a.name, to: t.component}
	case t.isInstance():
		return use{kind: asUnknown}
	case a.name == "tagName":
		return use{kind: asTagName}
	case handlerName.MatchString(a.name):
		u.kind = asHandler
	}
	if n.tagName() != nil {
		u.tag = ""
	}
	return u
}

// tagName returns the attribute that changes an element's tag, or nil.
func (n *node) tagName() *attribute {
	for _, a := range n.attributes {
		if a.name == "tagName" {
			return a
		}
	}
	return nil
}

// inExpr notes the props in an expression. What an operator tests or guards is optional.
func (ps *props) inExpr(d *document, e *expr, u use, always bool) {
	switch {
	case e == nil:
	case e.op == propOp:
		u.path = e.path[1:]
		ps.add(e.path[0], u, always && !e.optional)
	case e.op == markupOp:
		ps.inNode(d, e.node, always)
	default:
		for i, operand := range e.operands {
			if e.op == notOp || e.op == andOp && i < len(e.operands)-1 {
				ps.inExpr(d, operand, use{kind: asCondition}, false)
			} else {
				ps.inExpr(d, operand, u, false)
			}
		}
	}
}

// uses returns where a prop ends up, through the components that it is passed on to.
func (c *component) uses(name string) (all []use) {
	seen := map[*prop]bool{nil: true}
	var follow func(p *prop, path []string)
	follow = func(p *prop, path []string) {
		if seen[p] {
			return
		}
		seen[p] = true
		for _, u := range p.uses {
			u.path = slices.Concat(path, u.path)
			if u.kind == passedOn {
				follow(u.to.props().byName[u.attribute], u.path)
			} else {
				all = append(all, u)
			}
		}
	}
	follow(c.props().byName[name], nil)
	return all
}

// usesAs reports whether the whole of a prop ends up in a place that fits.
func (c *component) usesAs(name string, fits func(use) bool) bool {
	return c != nil && slices.ContainsFunc(c.uses(name), func(u use) bool { return len(u.path) == 0 && fits(u) })
}
