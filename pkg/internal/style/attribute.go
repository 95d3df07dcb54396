package style

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// AttributeKey is the key under which a sheet with Source.ByAttribute gives its attribute.
const AttributeKey = "attribute"

// attributeFor spells a minted name as an attribute, in which letter case means nothing.
func attributeFor(short string) string {
	name := "data-k"
	for _, r := range short {
		if lower := strings.ToLower(string(r)); lower != string(r) {
			name += "-" + lower
		} else {
			name += lower
		}
	}
	return name
}

// confine has each compound of a selector list require the sheet's attribute.
//
//	.card > a:hover   .card[data-k-a] > a[data-k-a]:hover
func (p *parser) confine(list []css.Token, nested bool) {
	for len(list) > 0 {
		n := 0
		for n < len(list) && list[n].Kind != css.Comma {
			n++
		}
		p.confineComplex(list[:n], nested)
		list = list[min(n+1, len(list)):]
	}
}

func isNesting(t css.Token) bool { return t.IsDelim("&") }

// hasNesting reports whether there is a & at any depth.
func hasNesting(tokens []css.Token) bool {
	return slices.ContainsFunc(tokens, func(t css.Token) bool { return isNesting(t) || hasNesting(t.Inner) })
}

func (p *parser) confineComplex(tokens []css.Token, nested bool) {
	// As in Astro, what descends from a leading & is left open.
	open := nested && !hasNesting(tokens)
	for first, descends := true, true; len(tokens) > 0; {
		if tokens[0].IsCombinator() {
			tokens, descends = tokens[1:], false
			continue
		}
		n := 1
		for n < len(tokens) && !tokens[n].IsCombinator() && !tokens[n].Spaced {
			n++
		}
		if first && n == 1 && isNesting(tokens[0]) {
			open = true
		} else if !open || !descends {
			p.confineCompound(tokens[:n])
		}
		tokens, first, descends = tokens[n:], false, true
	}
}

func (p *parser) confineCompound(tokens []css.Token) {
	first := tokens[0]
	_, isMode := mode(tokens)
	isRoot := first.Kind == css.Ident && (first.Keyword() == "html" || first.Keyword() == "body") ||
		first.Kind == css.Colon && len(tokens) > 1 && tokens[1].Keyword() == "root"
	if isMode || isRoot || hasNesting(tokens) {
		return
	}
	// Before any pseudo-element, after which nothing may come.
	at := tokens[len(tokens)-1].End
	if colon := css.Index(tokens, css.Colon); colon >= 0 {
		at = tokens[colon].Start
	}
	p.edits = append(p.edits, edit{kind: editAttribute, start: at, end: at})
}
