package style

import (
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/css"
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
func (p *parser) confine(list []token, nested bool) {
	for len(list) > 0 {
		n := 0
		for n < len(list) && list[n].kind != css.CommaToken {
			n += list[n].span + 1
		}
		p.confineComplex(list[:n], nested)
		list = list[min(n+1, len(list)):]
	}
}

func isNesting(t token) bool { return t.isDelim("&") }

func isCombinator(t token) bool { return t.isDelim(">") || t.isDelim("+") || t.isDelim("~") }

func (p *parser) confineComplex(tokens []token, nested bool) {
	// As in Astro, what descends from a leading & is left open.
	open := nested && !slices.ContainsFunc(tokens, isNesting)
	for first, descends := true, true; len(tokens) > 0; {
		if isCombinator(tokens[0]) {
			tokens, descends = tokens[1:], false
			continue
		}
		n := tokens[0].span + 1
		for n < len(tokens) && !isCombinator(tokens[n]) && !p.isSpaced(tokens[n-1], tokens[n]) {
			n += tokens[n].span + 1
		}
		if first && n == 1 && isNesting(tokens[0]) {
			open = true
		} else if !open || !descends {
			p.confineCompound(tokens[:n])
		}
		tokens, first, descends = tokens[n:], false, true
	}
}

// isSpaced reports whether white space, and not just a comment, parts two tokens.
func (p *parser) isSpaced(a, b token) bool {
	gap := p.css[a.end():b.start]
	return strings.Trim(gap, spaces) != gap
}

func (p *parser) confineCompound(tokens []token) {
	first := tokens[0]
	_, isMode := mode(tokens)
	isRoot := first.kind == css.IdentToken && (first.keyword() == "html" || first.keyword() == "body") ||
		first.kind == css.ColonToken && len(tokens) > 1 && tokens[1].keyword() == "root"
	if isMode || isRoot || slices.ContainsFunc(tokens, isNesting) {
		return
	}
	// Before any pseudo-element, after which nothing may come.
	at := tokens[len(tokens)-1].end()
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		if tokens[i].kind == css.ColonToken {
			at = tokens[i].start
			break
		}
	}
	p.edits = append(p.edits, edit{kind: editAttribute, start: at, end: at})
}
