package paperclip

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// selector is one member of a selector list.
type selector []compound

// compound is what one element must match, and how it stands to the one before.
type compound struct {
	combinator string // empty for a descendant
	simples    []simple
}

type simple struct {
	kind   simpleKind
	text   string // a name; the suffix of a &; a function up to its arguments; or as written
	at     place
	args   []selector
	global bool
}

type simpleKind int

const (
	typeSelector simpleKind = iota
	classSelector
	idSelector
	selfSelector   // the element that the style is in
	parentSelector // &
	pseudoElement
	otherSelector
)

const (
	selectorHint = "Check the selector. If a declaration comes before it, end that with a semicolon."
	selfPseudo   = ":self"
	withinPseudo = ":within("
)

// selectorParser reads the selectors of one rule.
type selectorParser struct {
	*faults
	at     place
	failed bool
}

func (p *selectorParser) refuse(offset int, hint, format string, args ...any) {
	if !p.failed {
		p.fail(p.at.doc.place(offset), hint, format, args...)
	}
	p.failed = true
}

func (p *selectorParser) list(tokens []css.Token, global bool) (list []selector) {
	for {
		n := css.Index(tokens, css.Comma)
		if n < 0 {
			return append(list, p.selector(tokens, global))
		}
		list, tokens = append(list, p.selector(tokens[:n], global)), tokens[n+1:]
	}
}

func (p *selectorParser) selector(tokens []css.Token, global bool) selector {
	s := selector{{}}
	for len(tokens) > 0 && !p.failed {
		t := tokens[0]
		if len(s[len(s)-1].simples) > 0 && (t.Spaced || t.IsCombinator()) {
			s = append(s, compound{})
		}
		last := &s[len(s)-1]
		if t.IsCombinator() && last.combinator == "" {
			last.combinator, tokens = t.Raw, tokens[1:]
			continue
		}
		var read selector
		read, tokens = p.simple(tokens, global)
		if !p.failed {
			// What :global() holds takes its place.
			if read[0].combinator != "" {
				if len(last.simples) > 0 || last.combinator != "" {
					p.refuse(t.Start, "Put the combinator before it.", "this cannot start with a combinator")
				}
				last.combinator = read[0].combinator
			}
			last.simples = append(last.simples, read[0].simples...)
			s = append(s, read[1:]...)
		}
	}
	if len(s[len(s)-1].simples) == 0 {
		p.refuse(p.at.offset, selectorHint, "this selector is incomplete")
	}
	return s
}

func alone(simples ...simple) selector { return selector{{simples: simples}} }

// joined returns the token at i, if no space comes before it.
func joined(tokens []css.Token, i int) css.Token {
	if i < len(tokens) && !tokens[i].Spaced {
		return tokens[i]
	}
	return css.Token{}
}

// simple reads one part of a compound, and returns the tokens after it.
func (p *selectorParser) simple(tokens []css.Token, global bool) (selector, []css.Token) {
	t, n := tokens[0], 1
	s := simple{at: p.at.doc.place(t.Start), global: global}
	switch {
	case t.Kind == css.Ident || t.IsDelim("*"):
		s.kind, s.text = typeSelector, t.Raw
	case t.IsDelim(".") && joined(tokens, 1).Kind == css.Ident:
		s.kind, s.text, n = classSelector, tokens[1].Value(), 2
	case t.Kind == css.Hash:
		s.kind, s.text = idSelector, t.Raw
	case t.Kind == css.LeftBracket:
		s.kind, s.text = otherSelector, string(p.at.doc.code[t.Start:t.End])
	case t.IsDelim("&"):
		s.kind = parentSelector
		for ; isSuffix(joined(tokens, n)); n++ {
			s.text += tokens[n].Value()
		}
	case t.Kind == css.Colon:
		s.kind = otherSelector
		if joined(tokens, 1).Kind == css.Colon {
			s.kind, n = pseudoElement, 2
		}
		if name := joined(tokens, n); name.Kind == css.Ident || name.Kind == css.Function {
			return p.pseudo(s, strings.Repeat(":", n), name), tokens[n+1:]
		}
		fallthrough
	default:
		p.refuse(t.Start, selectorHint, "unexpected %q in a selector", t.Raw)
	}
	return alone(s), tokens[n:]
}

func isSuffix(t css.Token) bool {
	isNumeric := t.Kind == css.Number || t.Kind == css.Dimension
	return t.Kind == css.Ident || t.IsDelim("-") || isNumeric && !strings.ContainsAny(t.Raw, "+.")
}

func (p *selectorParser) pseudo(s simple, colons string, t css.Token) selector {
	s.text = colons + strings.ToLower(t.Raw)
	switch s.text {
	case ":global", ":within":
		p.refuse(s.at.offset, "Write "+s.text+"(.name).", "%s needs a selector in brackets", s.text)
	case ":global(":
		return p.inline(s, p.list(t.Inner, true))
	case selfPseudo:
		s.kind, s.text = selfSelector, ""
	case selfPseudo + "(":
		condition := p.list(t.Inner, s.global)
		if len(condition) > 1 || len(condition[0]) > 1 {
			condition[0] = alone(simple{kind: otherSelector, text: ":is(", at: s.at, args: slices.Clone(condition)})
		}
		return alone(append([]simple{{kind: selfSelector, at: s.at}}, condition[0][0].simples...)...)
	case ":before", ":after", ":first-line", ":first-letter":
		s.kind = pseudoElement
	case ":is(", ":where(", ":not(", ":has(", ":host(", ":host-context(", "::slotted(", withinPseudo:
		if len(t.Inner) > 0 || s.text == withinPseudo {
			s.args = p.list(t.Inner, s.global)
			break
		}
		fallthrough
	default:
		s.text = colons + string(p.at.doc.code[t.Start:t.End])
		if of := slices.IndexFunc(t.Inner, func(t css.Token) bool { return t.Kind == css.Ident && t.Keyword() == "of" }); of > 0 && strings.HasPrefix(t.Keyword(), "nth-") {
			s.text, s.args = colons+string(p.at.doc.code[t.Start:t.Inner[of].End])+" ", p.list(t.Inner[of+1:], s.global)
		}
	}
	return alone(s)
}

func (p *selectorParser) inline(s simple, list []selector) selector {
	if len(list) == 1 {
		return list[0]
	}
	return alone(simple{kind: otherSelector, text: ":is(", at: s.at, args: list, global: true})
}
