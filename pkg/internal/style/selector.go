package style

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

var (
	// A hash such as #123 is a token, but no id selector.
	startsWithDigit = regexp.MustCompile(`^#-?[0-9]`)
	// Every browser that the output is for knows these.
	commonPseudo = regexp.MustCompile(`^(hover|active|focus(-visible|-within)?|visited|link|checked|disabled|empty|target|root|` +
		`before|after|marker|placeholder|backdrop|(first|last|only)-(child|of-type)|(nth-(child|of-type)|not|is|where)\()$`)
)

// selector is one member of a selector list, with what it needs in order to match.
type selector struct {
	start, end int
	names      []string     // all of these scoped names
	choices    [][]selector // and a member of each of these lists
	// A browser that does not know a part of it drops the whole list, and hacks rely on that.
	exotic bool
}

// selector records the classes and ids in a selector list, at any depth.
func (p *parser) selector(tokens []css.Token, in place) (list []selector) {
	for len(tokens) > 0 {
		n := 0
		for n < len(tokens) && tokens[n].Kind != css.Comma {
			n++
		}
		if n == 0 {
			list = append(list, selector{start: tokens[0].Start, end: tokens[0].Start, exotic: true})
		} else {
			list = append(list, p.complex(tokens[:n], in))
		}
		tokens = tokens[min(n+1, len(tokens)):]
	}
	return list
}

func (p *parser) complex(tokens []css.Token, in place) selector {
	s := selector{start: tokens[0].Start, end: tokens[len(tokens)-1].End}
	need := func(t css.Token) {
		if placeholder.FindString(t.Raw) == t.Raw { // a name of another sheet, which is short already
			p.record(editSubstitute, t)
			return
		}
		p.name(editSelector, t, in)
		if !in.global {
			s.names = append(s.names, t.Value())
		}
	}
	within := func(brackets css.Token, in place, required bool) {
		list := p.selector(brackets.Inner, in)
		s.exotic = s.exotic || slices.ContainsFunc(list, func(s selector) bool { return s.exotic })
		if required {
			s.choices = append(s.choices, list)
		}
		// :not(&) can match where the enclosing rule does not.
		if hasNesting(brackets.Inner) {
			p.pins++
		}
	}
	for i := 0; i < len(tokens); i++ {
		t, next := tokens[i], css.Token{}
		if i+1 < len(tokens) {
			next = tokens[i+1]
		}
		switch global, isMode := mode(tokens[i:]); {
		case t.Kind == css.Hash && !startsWithDigit.MatchString(t.Raw):
			need(css.Token{Raw: t.Raw[1:], Start: t.Start + 1, End: t.End})
		case t.IsDelim(".") && next.Kind == css.Ident && next.Start == t.End:
			need(next)
		case t.Kind == css.String && hasPlaceholder(t.Raw):
			p.record(editString, t)
		case isMode && next.Kind == css.Ident:
			p.replace(t.Start, next.End, "")
			in.global = global
		case isMode && len(next.Inner) == 0:
			p.fail(t, "Write :"+next.Keyword()+"(.name).", ":%s() needs a selector", next.Keyword())
		case isMode:
			p.unwrap(t, next, i > 0 && tokens[i-1].End == t.Start)
			inner := in
			inner.global = global
			i++
			within(next, inner, true)
		case t.Kind == css.Colon:
			s.exotic = s.exotic || next.Kind != css.Colon && !commonPseudo.MatchString(next.Raw)
		case t.Kind == css.Function && strings.HasPrefix(t.Keyword(), "view-transition-"):
			// The .card in ::view-transition-group(.card) is not an element's class.
		case t.Closed:
			within(t, in, t.Raw == "is(" || t.Raw == "where(" || t.Raw == "has(")
		}
	}
	return s
}

// mode reports whether tokens start with :global or :local, and with which.
func mode(tokens []css.Token) (global, ok bool) {
	if len(tokens) < 2 || tokens[0].Kind != css.Colon {
		return false, false
	}
	word := tokens[1].Keyword()
	return word == "global", word == "global" || word == "local"
}

// unwrap removes the ":global(" and ")" around a selector. Where the content would
// not stand in their place, as in .a:global(p), it becomes :is().
func (p *parser) unwrap(colon, function css.Token, joined bool) {
	content := function.Inner
	startsWithType := content[0].Kind == css.Ident || content[0].IsDelim("*")
	if joined && startsWithType || css.Index(content, css.Comma) >= 0 {
		p.replace(colon.Start, function.Start+len(function.Raw), ":is(")
		return
	}
	p.replace(colon.Start, content[0].Start, "")
	p.replace(content[len(content)-1].End, function.End, "")
}

// keyframes records the name in the prelude of @keyframes, and returns it if it is scoped.
func (p *parser) keyframes(prelude []css.Token, in place) string {
	if global, ok := mode(prelude); ok && len(prelude) == 2 && len(prelude[1].Inner) == 1 {
		p.unwrap(prelude[0], prelude[1], false)
		prelude, in.global = prelude[1].Inner, global
	}
	if len(prelude) != 1 || prelude[0].Kind != css.Ident && prelude[0].Kind != css.String {
		return ""
	}
	p.name(editKeyframes, prelude[0], in)
	if in.global {
		return ""
	}
	return prelude[0].Value()
}

func (p *parser) name(kind editKind, t css.Token, in place) {
	if hasPlaceholder(t.Raw) {
		p.fail(t, "Spell the name out: names are shortened before any code runs. In a selector, a substitution can be a whole name, as in .${Other.Name}.",
			"the name of a class, an id or keyframes cannot hold a ${} substitution")
		return
	}
	e := p.record(kind, t)
	e.global, e.preserve = in.global, in.preserve
	if c := p.Compiled; c != nil && c.Keeps != nil && c.Keeps(e.text) {
		e.preserve, e.foreign = true, true
	}
}
