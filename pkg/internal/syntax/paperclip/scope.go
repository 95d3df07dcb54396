package paperclip

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// A class is scoped by being renamed. A compound that has none, such as h2, is tied to
// its document by a marker: a class in :where(), which leaves the specificity as it was
// written. Each tag has a marker of its own, so that only the elements that can match
// carry one, and a rule that none can match is pruned.
type marker struct {
	reach reach
	tag   string // or "*"
}

// reach says whose elements carry a marker, besides those of its own document.
type reach string

const (
	ownOnly   reach = "own"
	injecting reach = "exported" // those of documents that inject it
	referring reach = "within"   // also of those that use its classes: the h2 of .card h2
)

// name has two spaces in a row, which the class of an element's style never has.
func (m marker) name() string { return string(m.reach) + "  " + strings.Replace(m.tag, "*", "any ", 1) }

func (e *expander) writeList(list []selector, in context, marked bool) {
	for i, s := range list {
		if i > 0 {
			e.write(",")
		}
		e.writeSelector(s, in, marked)
	}
}

func (e *expander) writeSelector(s selector, in context, marked bool) {
	reach := ownOnly
	if in.exported {
		reach = injecting
		if slices.ContainsFunc(s, func(c compound) bool { return slices.ContainsFunc(c.simples, isScopedClass) }) {
			reach = referring
		}
	}
	for i, c := range s {
		if !e.spend(partCost * len(c.simples)) {
			return
		}
		if i > 0 || c.combinator != "" {
			e.write(cmp.Or(c.combinator, " "))
		}
		simples, end := arranged(c.simples)
		for _, s := range simples[:end] {
			e.writeSimple(s, in)
		}
		if marked && !e.isScoped(c) {
			m := marker{reach, "*"}
			if simples[0].kind == typeSelector {
				m.tag = strings.ToLower(simples[0].text)
			}
			e.markers[m] = true
			e.write(":where(.", css.Identifier(m.name()), ")")
		}
		for _, s := range simples[end:] {
			e.writeSimple(s, in)
		}
	}
}

// arranged puts a type first, and an ancestor's condition before a pseudo-element. end
// is where the parts that are about the element itself end.
func arranged(simples []simple) (ordered []simple, end int) {
	var types, own, after []simple
	for _, s := range simples {
		switch {
		case s.kind == typeSelector && len(types) == 0:
			types = append(types, s)
		case s.kind == pseudoElement || len(after) > 0 && s.kind == otherSelector && s.text != withinPseudo:
			after = append(after, s)
		case s.kind == typeSelector:
			own = append(own, simple{kind: otherSelector, text: ":is(" + s.text + ")", at: s.at})
		default:
			own = append(own, s)
		}
	}
	return slices.Concat(types, own, after), len(types) + len(own)
}

func isScopedClass(s simple) bool { return s.kind == classSelector && !s.global }

// isScoped reports whether a compound needs no marker.
func (e *expander) isScoped(c compound) bool {
	if c.simples[0].global || !e.spend(len(c.simples)) {
		return true
	}
	return slices.ContainsFunc(c.simples, func(s simple) bool {
		if (s.text == ":is(" || s.text == ":where(") && s.kind == otherSelector {
			return !slices.ContainsFunc(s.args, func(arg selector) bool { return !e.isScoped(arg[len(arg)-1]) })
		}
		return isScopedClass(s) || s.kind == selfSelector || s.text == ":root" || strings.HasPrefix(s.text, "::view-transition")
	})
}

func (e *expander) writeSimple(s simple, in context) {
	e.copyAt(s.at, "")
	switch {
	case s.kind == idSelector:
		e.write(":global(", s.text, ")") // labels, links and dom.byId know an id by its name
	case s.kind == selfSelector:
		e.write(".", css.Identifier(s.text))
	case s.kind == classSelector && s.global:
		e.global[s.text] = true
		e.write(":global(.", css.Identifier(s.text), ")")
	case s.kind == classSelector && in.exported:
		e.exported[s.text] = true
		e.write(".", css.Identifier(s.text))
	case s.kind == classSelector:
		e.private[s.text] = true
		e.write(".", css.Identifier(e.privateName(s.text)))
	case s.text == withinPseudo:
		e.write(":is(")
		for i, ancestor := range s.args {
			if i > 0 {
				e.write(",")
			}
			e.writeSelector(ancestor, in, false)
			e.write(" *")
		}
		e.write(")")
	case s.args != nil:
		e.write(s.text)
		e.writeList(s.args, in, false)
		e.write(")")
	default:
		e.write(s.text)
	}
}
