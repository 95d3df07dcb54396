package style

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// declaration records the URLs and the keyframe names in "property: value".
func (p *parser) declaration(tokens []css.Token) {
	if len(tokens) == 0 {
		return
	}
	p.literals(tokens, false)
	colon := css.Index(tokens, css.Colon)
	if colon < 1 {
		if !hasPlaceholder(tokens[0].Raw) {
			p.invalid(tokens[0], "Write it as property: value;", `expected a declaration, with a ":" after its property`)
		}
		return
	}
	property, value := tokens[colon-1], tokens[colon+1:]
	if strings.HasPrefix(property.Raw, "--") {
		p.animation(value, true, property.Value())
		return
	}
	// Old filters for Internet Explorer are the one value with a colon in it.
	if i := css.Index(value, css.Colon); i > 0 && value[i-1].Keyword() != "progid" {
		p.invalid(value[i-1], "End the declaration before this one with a semicolon.", `expected ";" before this property`)
	}
	if name := property.Keyword(); name == "animation" || name == "animation-name" {
		p.animation(value, name == "animation", "")
	}
}

// literals records URLs, and the strings that substitutions must be escaped for.
func (p *parser) literals(tokens []css.Token, inImageSet bool) {
	for _, t := range tokens {
		switch {
		case t.Kind == css.URL, t.Kind == css.String && inImageSet:
			p.record(editURL, t)
		case t.Kind == css.String && hasPlaceholder(t.Raw):
			p.record(editString, t)
		case len(t.Inner) > 0:
			p.literals(t.Inner, t.Keyword() == "image-set")
		}
	}
}

// animation records the words of a value that may name keyframes. In the
// shorthand a keyword is a name only once its own longhand has a value, so
// "reverse 1s" names nothing and "normal reverse 1s" does.
func (p *parser) animation(tokens []css.Token, shorthand bool, customProperty string) {
	taken := map[string]bool{}
	for i, t := range tokens {
		switch t.Kind {
		case css.Comma:
			clear(taken)
		case css.Number:
			taken["iteration-count"] = true
		case css.Function:
			switch t.Keyword() {
			case "var":
				if len(t.Inner) > 0 {
					p.record(editVariable, t.Inner[0]).property = customProperty
					p.animation(t.Inner[1:], shorthand, customProperty)
				}
			case "cubic-bezier", "steps", "linear":
				taken["timing-function"] = true
			}
		case css.Ident, css.String:
			if longhand := animationLonghand(t.Keyword()); shorthand && longhand != "" && !taken[longhand] {
				taken[longhand] = true
			} else if hasPlaceholder(t.Raw) || i > 0 && tokens[i-1].IsDelim("!") {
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
