package style

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/css"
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
func (p *parser) selector(tokens []token, in place) (list []selector) {
	for len(tokens) > 0 {
		n := 0
		for n < len(tokens) && tokens[n].kind != css.CommaToken {
			n += tokens[n].span + 1
		}
		if n == 0 {
			list = append(list, selector{start: tokens[0].start, end: tokens[0].start, exotic: true})
		} else {
			list = append(list, p.complex(tokens[:n], in))
		}
		tokens = tokens[min(n+1, len(tokens)):]
	}
	return list
}

func (p *parser) complex(tokens []token, in place) selector {
	s := selector{start: tokens[0].start, end: tokens[len(tokens)-1].end()}
	need := func(t token) {
		if placeholder.FindString(t.raw) == t.raw { // a name of another sheet, which is short already
			p.record(editSubstitute, t)
			return
		}
		if p.name(editSelector, t, in); !in.global {
			s.names = append(s.names, t.value())
		}
	}
	within := func(i int, in place, required bool) {
		list := p.selector(inside(tokens, i), in)
		if s.exotic = s.exotic || slices.ContainsFunc(list, func(s selector) bool { return s.exotic }); required {
			s.choices = append(s.choices, list)
		}
		// :not(&) can match where the enclosing rule does not.
		if slices.ContainsFunc(inside(tokens, i), func(t token) bool { return t.isDelim("&") }) {
			p.pins++
		}
	}
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		t, next := tokens[i], token{}
		if i+1 < len(tokens) {
			next = tokens[i+1]
		}
		switch global, isMode := mode(tokens[i:]); {
		case t.kind == css.HashToken && !startsWithDigit.MatchString(t.raw):
			need(token{raw: t.raw[1:], start: t.start + 1})
		case t.isDelim(".") && next.kind == css.IdentToken && next.start == t.end():
			need(next)
		case t.kind == css.StringToken && hasPlaceholder(t.raw):
			p.record(editString, t)
		case isMode && next.kind == css.IdentToken:
			p.replace(t.start, next.end(), "")
			in.global = global
		case isMode && next.span < 2:
			p.fail(t, "Write :"+next.keyword()+"(.name).", ":%s() needs a selector", next.keyword())
		case isMode:
			p.unwrap(tokens[i:i+2+next.span], i > 0 && tokens[i-1].end() == t.start)
			inner := in
			inner.global = global
			i++
			within(i, inner, true)
		case t.kind == css.ColonToken:
			s.exotic = s.exotic || next.kind != css.ColonToken && !commonPseudo.MatchString(next.raw)
		case t.kind == css.FunctionToken && strings.HasPrefix(t.keyword(), "view-transition-"):
			// The .card in ::view-transition-group(.card) is not an element's class.
		case t.span > 0:
			within(i, in, t.raw == "is(" || t.raw == "where(" || t.raw == "has(")
		}
	}
	return s
}

// mode reports whether tokens start with :global or :local, and with which.
func mode(tokens []token) (global, ok bool) {
	if len(tokens) < 2 || tokens[0].kind != css.ColonToken {
		return false, false
	}
	word := tokens[1].keyword()
	return word == "global", word == "global" || word == "local"
}

// unwrap removes the ":global(" and ")" that tokens start and end with. Where the
// content would not stand in their place, as in .a:global(p), it becomes :is().
func (p *parser) unwrap(tokens []token, joined bool) {
	content, closer := inside(tokens, 1), tokens[len(tokens)-1]
	needsIs := joined && (content[0].kind == css.IdentToken || content[0].isDelim("*"))
	for i := 0; i < len(content); i += content[i].span + 1 {
		needsIs = needsIs || content[i].kind == css.CommaToken
	}
	if needsIs {
		p.replace(tokens[0].start, tokens[1].end(), ":is(")
		return
	}
	p.replace(tokens[0].start, content[0].start, "")
	p.replace(content[len(content)-1].end(), closer.end(), "")
}

// keyframes records the name in the prelude of @keyframes, and returns it if it is scoped.
func (p *parser) keyframes(prelude []token, in place) string {
	if global, ok := mode(prelude); ok && len(prelude) == 4 && prelude[1].span == 2 {
		p.unwrap(prelude, false)
		prelude, in.global = inside(prelude, 1), global
	}
	if len(prelude) != 1 || prelude[0].kind != css.IdentToken && prelude[0].kind != css.StringToken {
		return ""
	}
	if p.name(editKeyframes, prelude[0], in); in.global {
		return ""
	}
	return prelude[0].value()
}

func (p *parser) name(kind editKind, t token, in place) {
	if hasPlaceholder(t.raw) {
		p.fail(t, "Spell the name out: names are shortened before any code runs. In a selector, a substitution can be a whole name, as in .${Other.Name}.",
			"the name of a class, an id or keyframes cannot hold a ${} substitution")
		return
	}
	e := p.record(kind, t)
	e.global, e.preserve = in.global, in.preserve
}
