package style

import (
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// declaration records the URLs and the keyframe names in "property: value".
func (p *parser) declaration(tokens []token) {
	if len(tokens) == 0 {
		return
	}
	p.literals(tokens, false)
	colon := indexOfColon(tokens)
	if colon < 1 {
		if !hasPlaceholder(tokens[0].raw) {
			p.invalid(tokens[0], "Write it as property: value;", `expected a declaration, with a ":" after its property`)
		}
		return
	}
	property, value := tokens[colon-1], tokens[colon+1:]
	if strings.HasPrefix(property.raw, "--") {
		p.animation(value, true, property.value())
		return
	}
	// Old filters for Internet Explorer are the one value with a colon in it.
	if i := indexOfColon(value); i > 0 && value[i-1].keyword() != "progid" {
		p.invalid(value[i-1], "End the declaration before this one with a semicolon.", `expected ";" before this property`)
	}
	if name := property.keyword(); name == "animation" || name == "animation-name" {
		p.animation(value, name == "animation", "")
	}
}

func indexOfColon(tokens []token) int {
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		if tokens[i].kind == css.ColonToken {
			return i
		}
	}
	return -1
}

// literals records URLs, and the strings that substitutions must be escaped for.
func (p *parser) literals(tokens []token, inImageSet bool) {
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		switch t := tokens[i]; {
		case t.kind == css.URLToken, t.kind == css.StringToken && inImageSet:
			p.record(editURL, t)
		case t.kind == css.StringToken && hasPlaceholder(t.raw):
			p.record(editString, t)
		case t.span > 0:
			p.literals(inside(tokens, i), t.keyword() == "image-set")
		}
	}
}

// animation records the words of a value that may name keyframes. In the
// shorthand a keyword is a name only once its own longhand has a value, so
// "reverse 1s" names nothing and "normal reverse 1s" does.
func (p *parser) animation(tokens []token, shorthand bool, customProperty string) {
	taken := map[string]bool{}
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		switch t := tokens[i]; t.kind {
		case css.CommaToken:
			clear(taken)
		case css.NumberToken:
			taken["iteration-count"] = true
		case css.FunctionToken:
			switch args := inside(tokens, i); t.keyword() {
			case "var":
				if len(args) > 0 {
					p.record(editVariable, args[0]).property = customProperty
					p.animation(args[1:], shorthand, customProperty)
				}
			case "cubic-bezier", "steps", "linear":
				taken["timing-function"] = true
			}
		case css.IdentToken, css.StringToken:
			if longhand := animationLonghand(t.keyword()); shorthand && longhand != "" && !taken[longhand] {
				taken[longhand] = true
			} else if hasPlaceholder(t.raw) || i > 0 && tokens[i-1].isDelim("!") {
				continue
			} else if customProperty != "" {
				p.record(editMention, t).property = customProperty
			} else {
				p.record(editAnimation, t)
			}
		}
	}
}

func animationLonghand(keyword string) string {
	switch keyword {
	case "linear", "ease", "ease-in", "ease-out", "ease-in-out", "step-start", "step-end":
		return "timing-function"
	case "infinite":
		return "iteration-count"
	case "normal", "reverse", "alternate", "alternate-reverse":
		return "direction"
	case "none", "forwards", "backwards", "both":
		return "fill-mode"
	case "running", "paused":
		return "play-state"
	}
	return ""
}
