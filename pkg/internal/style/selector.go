package style

import (
	"regexp"
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// A hash such as #123 is a token, but no id selector.
var startsWithDigit = regexp.MustCompile(`^#-?[0-9]`)

// selector records the classes and ids in a selector list, at any depth.
func (p *parser) selector(tokens []token, in place, global bool) {
	for i := 0; i < len(tokens); i++ {
		t, next := tokens[i], token{}
		if i+1 < len(tokens) {
			next = tokens[i+1]
		}
		switch {
		case t.kind == css.HashToken && !startsWithDigit.MatchString(t.raw):
			p.name(editSelector, token{raw: t.raw[1:], start: t.start + 1}, in, global)
		case t.isDelim(".") && next.kind == css.IdentToken && next.start == t.end():
			p.name(editSelector, next, in, global)
		case t.kind == css.StringToken && hasPlaceholder(t.raw):
			p.record(editString, t)
		case t.kind == css.FunctionToken && strings.HasPrefix(t.keyword(), "view-transition-"):
			// The .card in ::view-transition-group(.card) is not an element's class.
			i += t.span
		case t.kind == css.ColonToken && next.keyword() == "global":
			if next.span < 2 {
				p.fail(t, "Write :global(.name).", ":global needs a selector in parentheses")
				continue
			}
			joined := i > 0 && tokens[i-1].end() == t.start
			p.unwrap(tokens[i:i+2+next.span], joined)
			p.selector(inside(tokens, i+1), in, true)
			i += 1 + next.span
		}
	}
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

// keyframes records the name in the prelude of @keyframes.
func (p *parser) keyframes(prelude []token, in place) {
	global := len(prelude) == 4 && prelude[0].kind == css.ColonToken && prelude[1].span == 2 && prelude[1].keyword() == "global"
	if global {
		p.unwrap(prelude, false)
		prelude = inside(prelude, 1)
	}
	if len(prelude) == 1 && (prelude[0].kind == css.IdentToken || prelude[0].kind == css.StringToken) {
		p.name(editKeyframes, prelude[0], in, global)
	}
}

func (p *parser) name(kind editKind, t token, in place, global bool) {
	if hasPlaceholder(t.raw) {
		p.fail(t, "Spell the name out: names are shortened before any code runs.",
			"the name of a class, an id or keyframes cannot hold a ${} substitution")
		return
	}
	e := p.record(kind, t)
	e.global, e.preserve = global, in.preserve
}
