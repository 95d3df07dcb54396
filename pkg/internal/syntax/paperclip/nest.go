package paperclip

import (
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// nest returns the selectors of a rule as they are outside of all others. It works on
// names, as CSS's own nesting cannot: in .tab, &--open is .tab--open.
func (e *expander) nest(list []selector, in context) (flat []selector) {
	for _, s := range list {
		if in.rule != nil && !refersToParent(s) {
			first := s[0].simples[0]
			parent := simple{kind: parentSelector, at: first.at}
			if first.text == withinPseudo && s[0].combinator == "" {
				s[0].simples = slices.Insert(s[0].simples, 0, parent)
			} else {
				s = append(alone(parent), s...)
			}
		}
		flat = append(flat, e.substitute(s, in)...)
	}
	return flat
}

func isParent(s simple) bool { return s.kind == parentSelector || s.kind == selfSelector }

func refersToParent(s selector) bool {
	return slices.ContainsFunc(s, func(c compound) bool {
		return slices.ContainsFunc(c.simples, func(s simple) bool { return isParent(s) || slices.ContainsFunc(s.args, refersToParent) })
	})
}

// substitute returns a selector once for each choice of parents for its compounds.
func (e *expander) substitute(s selector, in context) []selector {
	flat := []selector{nil}
	for _, c := range s {
		choices := e.choices(c, in)
		var longer []selector
		for _, before := range flat {
			for _, choice := range choices {
				if !e.spend(partCost * (len(before) + len(choice))) {
					return nil
				}
				longer = append(longer, slices.Concat(before, choice))
			}
		}
		flat = longer
	}
	return flat
}

// choices returns what a compound stands for, with each of the parents.
func (e *expander) choices(c compound, in context) (choices []selector) {
	c.simples = slices.Clone(c.simples)
	for i, s := range c.simples {
		c.simples[i].args = nil
		for _, arg := range s.args {
			c.simples[i].args = append(c.simples[i].args, e.substitute(arg, in)...)
		}
	}
	i := slices.IndexFunc(c.simples, isParent)
	if i < 0 {
		return []selector{{c}}
	}
	if first := c.simples[i]; first.kind == selfSelector && !in.rule.isSelf() {
		e.fail(first.at, "Use it at the top of a <style> that is inside an element. For the enclosing rule, write &.", ":self has no element to stand for here")
		return nil
	} else if in.rule == nil {
		e.fail(first.at, "Put the rule inside another, or name what it is for.", "& has no enclosing rule to stand for")
		return nil
	}
	for _, parent := range in.rule.selectors {
		choice := slices.Clone(parent)
		subject := &choice[len(choice)-1]
		inherited := subject.simples
		if !e.spend(partCost * (len(choice) + len(inherited)*len(c.simples))) {
			return nil
		}
		subject.simples = nil
		for _, s := range c.simples {
			if !isParent(s) {
				subject.simples = append(subject.simples, s)
				continue
			}
			subject.simples = append(subject.simples, inherited...)
			if s.text != "" {
				e.addSuffix(&subject.simples[len(subject.simples)-1], s)
			}
		}
		choice[0].combinator = c.combinator
		choices = append(choices, choice)
	}
	return choices
}

func (e *expander) addSuffix(to *simple, suffix simple) {
	e.spend(len(to.text))
	to.at = suffix.at
	switch {
	case to.kind == classSelector:
		to.text += suffix.text
	case to.kind == idSelector || to.kind == typeSelector && to.text != "*":
		to.text += css.Identifier("_" + suffix.text)[1:]
	default:
		e.fail(suffix.at, "Nest it in a rule that ends in a class. For a class of the element itself, write &.name.", "&%s has no name to add to", suffix.text)
	}
}

// isSelf reports whether all that a rule selects is the element that its style is in.
func (r *rule) isSelf() bool {
	return r != nil && !slices.ContainsFunc(r.selectors, func(s selector) bool {
		return !slices.ContainsFunc(s[len(s)-1].simples, func(s simple) bool { return s.kind == selfSelector })
	})
}
