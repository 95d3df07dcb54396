package svg

import (
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// A selector with no name of the picture's own is tied to it by an attribute on
// each element that it may match. One on the root alone would not do, since a
// copy that <use> makes has no such ancestor.
const (
	scopeName      = "svg"
	scopeAttribute = "data-svg"
	rootAttribute  = "data-svg-root"
)

// sheet rewrites the rules or declarations in some CSS, and notes what they define.
func (r *renamer) sheet(text string) string {
	tokens, _ := tokenize(strings.ReplaceAll(text, marker, `\e000 `)) // Parse checked the depth
	return join(r.block(tokens, ""))
}

// block rewrites the statements in the body of an at-rule, or of none.
func (r *renamer) block(tokens []token, atRule string) (out []token) {
	for len(tokens) > 0 {
		if kind := tokens[0].kind; kind == css.CDOToken || kind == css.CDCToken || kind == css.WhitespaceToken {
			tokens = tokens[1:]
			continue
		}
		end := slices.IndexFunc(tokens, func(t token) bool {
			return t.kind == css.SemicolonToken || t.kind == css.LeftBraceToken
		})
		if end < 0 {
			end = len(tokens) - 1
		}
		out = append(out, r.statement(tokens[:end+1], atRule)...)
		tokens = tokens[end+1:]
	}
	return out
}

func (r *renamer) statement(tokens []token, atRule string) []token {
	first, last := keyword(tokens[0]), &tokens[len(tokens)-1]
	head := tokens[:len(tokens)-1]
	switch {
	case first == "@import" || first == "@page" || first == "@view-transition":
		return nil // these would reach the whole page
	case last.kind != css.LeftBraceToken:
		if colon := slices.IndexFunc(tokens, func(t token) bool { return t.kind == css.ColonToken }); colon > 0 {
			if atRule == "@font-face" && first == "font-family" {
				name, _ := family(tokens[colon+1:])
				r.families[name] = true
			}
			r.value(first, tokens[colon+1:])
		}
		return tokens
	case first == "@keyframes" && len(head) > 1:
		r.keyframes[head[len(head)-1].value()] = true
		r.value("animation", head[1:])
	case first == "@scope":
		r.names(head)
	case tokens[0].kind != css.AtKeywordToken && atRule != "@keyframes":
		head = r.selectors(head)
	}
	last.inside = r.block(last.inside, first)
	return append(slices.Clip(head), *last)
}

// keyword returns a property or an at-rule in lower case, less a vendor's prefix.
func keyword(t token) string {
	word := strings.ToLower(t.value())
	for _, vendor := range []string{"-webkit-", "-moz-", "-o-", "-ms-"} {
		word = strings.Replace(word, vendor, "", 1)
	}
	return word
}

// value renames, in place, what the value of a property refers to.
func (r *renamer) value(property string, tokens []token) {
	custom := strings.HasPrefix(property, "--")
	for i := 0; i < len(tokens); i++ {
		t := &tokens[i]
		r.value(property, t.inside)
		switch {
		case t.kind == css.URLToken:
			if id, ok := r.target(t.value()); ok {
				t.raw = "url(#" + identifier(r.rename(id)) + ")"
			}
		case t.kind != css.IdentToken && t.kind != css.StringToken:
		case r.keyframes[t.value()] && (custom || property == "animation" || property == "animation-name"):
			t.raw = identifier(r.rename(t.value()))
		case custom || property == "font" || property == "font-family":
			if name, size := family(tokens[i:]); r.families[name] {
				clear(tokens[i : i+size])
				t.raw = `"` + identifier(r.rename(name)) + `"`
			}
		}
	}
}

// family returns the font family that tokens start with, and how many spell it.
func family(tokens []token) (name string, size int) {
	if len(tokens) > 0 && tokens[0].kind == css.StringToken {
		return strings.ToLower(tokens[0].value()), 1
	}
	var words []string
	for i, t := range tokens {
		if t.kind == css.IdentToken && len(words) < 16 {
			words, size = append(words, t.value()), i+1
		} else if t.kind != css.WhitespaceToken {
			break
		}
	}
	return strings.ToLower(strings.Join(words, " ")), size
}

// selectors makes every compound in a list match within the picture alone.
func (r *renamer) selectors(tokens []token) (out []token) {
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t token) bool {
			return t.kind == css.WhitespaceToken || t.kind == css.CommaToken || t.is(">") || t.is("+") || t.is("~")
		})
		if end < 0 {
			end = len(tokens)
		}
		if end == 0 {
			out, tokens = append(out, tokens[0]), tokens[1:]
			continue
		}
		compound := tokens[:end]
		if !r.names(compound) {
			compound = r.tie(compound)
		}
		out, tokens = append(out, compound...), tokens[end:]
	}
	return out
}

// tie adds the scope to a compound, after its type and without adding specificity.
func (r *renamer) tie(compound []token) []token {
	element, at := "*", 0
	for ; at < len(compound) && (compound[at].kind == css.IdentToken || compound[at].is("*") || compound[at].is("|")); at++ {
		element = strings.ToLower(compound[at].value())
	}
	r.tied[element] = true
	scope := token{raw: ":where([" + scopeAttribute + "=" + identifier(r.rename(scopeName)) + "])"}
	return slices.Concat(compound[:at], []token{scope}, compound[at:])
}

// names renames a selector's names in place, and reports whether one of them,
// outside any brackets, confines it to the picture.
func (r *renamer) names(tokens []token) (confined bool) {
	for i := range tokens {
		t := &tokens[i]
		switch {
		case t.kind == css.HashToken && r.ids[t.value()[1:]]:
			t.raw, confined = "#"+identifier(r.rename(t.value()[1:])), true
		case t.kind == css.IdentToken && i > 0 && tokens[i-1].is("."):
			r.classes[t.value()] = true
			t.raw, confined = identifier(r.rename(t.value())), true
		case t.kind == css.IdentToken && i > 0 && tokens[i-1].kind == css.ColonToken && keyword(*t) == "root":
			tokens[i-1].raw, t.raw = "", "["+rootAttribute+"="+identifier(r.rename(scopeName))+"]"
			r.rooted, confined = true, true
		case t.kind == css.LeftBracketToken:
			r.attributeSelector(t)
		default:
			r.names(t.inside)
		}
	}
	return confined
}

// attributeSelector makes a test of an attribute that we rewrite match the
// values that it matched before.
func (r *renamer) attributeSelector(t *token) {
	parts := slices.DeleteFunc(slices.Clone(t.inside), func(t token) bool { return t.kind == css.WhitespaceToken })
	if len(parts) != 3 {
		return
	}
	name, want := parts[0].value(), parts[2].value()
	matches := map[string]func(have, want string) bool{
		"=":  func(have, want string) bool { return have == want },
		"~=": func(have, want string) bool { return slices.Contains(strings.Fields(have), want) },
		"|=": func(have, want string) bool { return strings.HasPrefix(have+"-", want+"-") },
		"^=": strings.HasPrefix, "$=": strings.HasSuffix, "*=": strings.Contains,
	}[parts[1].raw]
	var tests []string
	changed := false
	r.root.walk(func(n *node) {
		if have := n.get(name); have != "" && want != "" && matches != nil && matches(have, want) {
			now := r.attribute(n, name, have)
			changed = changed || now != have
			tests = append(tests, "["+parts[0].raw+"="+identifier(now)+"]")
		}
	})
	if changed {
		slices.Sort(tests)
		*t = token{raw: ":is(" + strings.Join(slices.Compact(tests), ",") + ")"}
	}
}
