package svg

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// A selector with no name of the picture's own is scoped to it by an attribute on
// each element that it may match. One on the root alone would not do, since a
// copy that <use> makes has no such ancestor.
const (
	scopeName      = "svg"
	scopeAttribute = "data-svg"
	rootAttribute  = "data-svg-root"
)

// sheet rewrites the rules or declarations in some CSS, and notes what they define.
func (r *renamer) sheet(text string) string {
	tokens, _ := css.ParseLenient(strings.ReplaceAll(text, marker, `\e000 `)) // Parse checked the depth
	return css.Join(r.block(tokens, ""))
}

// block rewrites the statements in the body of an at-rule, or of none.
func (r *renamer) block(tokens []css.Token, atRule string) (out []css.Token) {
	for len(tokens) > 0 {
		if kind := tokens[0].Kind; kind == css.CDO || kind == css.CDC || kind == css.Whitespace {
			tokens = tokens[1:]
			continue
		}
		end := slices.IndexFunc(tokens, func(t css.Token) bool {
			return t.Kind == css.Semicolon || t.Kind == css.LeftBrace
		})
		if end < 0 {
			end = len(tokens) - 1
		}
		out = append(out, r.statement(tokens[:end+1], atRule)...)
		tokens = tokens[end+1:]
	}
	return out
}

func (r *renamer) statement(tokens []css.Token, atRule string) []css.Token {
	first, last := keyword(tokens[0]), &tokens[len(tokens)-1]
	head := tokens[:len(tokens)-1]
	switch {
	case first == "@import" || first == "@page" || first == "@view-transition":
		return nil // these would reach the whole page
	case last.Kind != css.LeftBrace:
		if colon := css.Index(tokens, css.Colon); colon > 0 {
			if atRule == "@font-face" && first == "font-family" {
				name, _ := family(tokens[colon+1:])
				r.families[name] = true
			}
			r.value(first, tokens[colon+1:])
		}
		return tokens
	case first == "@keyframes" && len(head) > 1:
		r.keyframes[head[len(head)-1].Value()] = true
		r.value("animation", head[1:])
	case first == "@scope":
		r.names(head)
	case tokens[0].Kind != css.AtKeyword && atRule != "@keyframes":
		head = r.selectors(head)
	}
	last.Inner = r.block(last.Inner, first)
	return append(slices.Clip(head), *last)
}

// keyword returns a property, or an at-rule with its @.
func keyword(t css.Token) string {
	if t.Kind == css.AtKeyword {
		return "@" + t.Keyword()
	}
	return t.Keyword()
}

// value renames, in place, what the value of a property refers to.
func (r *renamer) value(property string, tokens []css.Token) {
	custom := strings.HasPrefix(property, "--")
	for i := 0; i < len(tokens); i++ {
		t := &tokens[i]
		r.value(property, t.Inner)
		switch {
		case t.Kind == css.URL:
			if id, ok := r.target(t.Value()); ok {
				t.Raw = "url(#" + css.HexEscape(r.rename(id)) + ")"
			}
		case t.Kind != css.Ident && t.Kind != css.String:
		case r.keyframes[t.Value()] && (custom || property == "animation" || property == "animation-name"):
			t.Raw = css.HexEscape(r.rename(t.Value()))
		case custom || property == "font" || property == "font-family":
			if name, size := family(tokens[i:]); r.families[name] {
				clear(tokens[i : i+size])
				t.Raw = `"` + css.HexEscape(r.rename(name)) + `"`
			}
		}
	}
}

// family returns the font family that tokens start with, and how many spell it.
func family(tokens []css.Token) (name string, size int) {
	if len(tokens) > 0 && tokens[0].Kind == css.String {
		return strings.ToLower(tokens[0].Value()), 1
	}
	var words []string
	for i, t := range tokens {
		if t.Kind == css.Ident && len(words) < 16 {
			words, size = append(words, t.Value()), i+1
		} else if t.Kind != css.Whitespace {
			break
		}
	}
	return strings.ToLower(strings.Join(words, " ")), size
}

// selectors makes every compound in a list match within the picture alone.
func (r *renamer) selectors(tokens []css.Token) (out []css.Token) {
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t css.Token) bool {
			return t.Kind == css.Whitespace || t.Kind == css.Comma || t.IsCombinator()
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
			compound = r.addScope(compound)
		}
		out, tokens = append(out, compound...), tokens[end:]
	}
	return out
}

// addScope adds the scope to a compound, after its type and without adding specificity.
func (r *renamer) addScope(compound []css.Token) []css.Token {
	element, at := "*", 0
	for ; at < len(compound) && (compound[at].Kind == css.Ident || compound[at].IsDelim("*") || compound[at].IsDelim("|")); at++ {
		element = strings.ToLower(compound[at].Value())
	}
	r.scoped[element] = true
	scope := css.Token{Raw: ":where([" + scopeAttribute + "=" + css.HexEscape(r.rename(scopeName)) + "])"}
	return slices.Concat(compound[:at], []css.Token{scope}, compound[at:])
}

// names renames a selector's names in place, and reports whether one of them,
// outside any brackets, confines it to the picture.
func (r *renamer) names(tokens []css.Token) (confined bool) {
	for i := range tokens {
		t := &tokens[i]
		switch {
		case t.Kind == css.Hash && r.ids[t.Value()[1:]]:
			t.Raw, confined = "#"+css.HexEscape(r.rename(t.Value()[1:])), true
		case t.Kind == css.Ident && i > 0 && tokens[i-1].IsDelim("."):
			r.classes[t.Value()] = true
			t.Raw, confined = css.HexEscape(r.rename(t.Value())), true
		case t.Kind == css.Ident && i > 0 && tokens[i-1].Kind == css.Colon && keyword(*t) == "root":
			tokens[i-1].Raw, t.Raw = "", "["+rootAttribute+"="+css.HexEscape(r.rename(scopeName))+"]"
			r.rooted, confined = true, true
		case t.Kind == css.LeftBracket:
			r.attributeSelector(t)
		default:
			r.names(t.Inner)
		}
	}
	return confined
}

// attributeSelector makes a test of an attribute that we rewrite match the
// values that it matched before.
func (r *renamer) attributeSelector(t *css.Token) {
	parts := slices.DeleteFunc(slices.Clone(t.Inner), func(t css.Token) bool { return t.Kind == css.Whitespace })
	if len(parts) != 3 {
		return
	}
	name, want := parts[0].Value(), parts[2].Value()
	matches := map[string]func(have, want string) bool{
		"=":  func(have, want string) bool { return have == want },
		"~=": func(have, want string) bool { return slices.Contains(strings.Fields(have), want) },
		"|=": func(have, want string) bool { return strings.HasPrefix(have+"-", want+"-") },
		"^=": strings.HasPrefix, "$=": strings.HasSuffix, "*=": strings.Contains,
	}[parts[1].Raw]
	var tests []string
	changed := false
	r.root.walk(func(n *node) {
		if have := n.get(name); have != "" && want != "" && matches != nil && matches(have, want) {
			now := r.attribute(n, name, have)
			changed = changed || now != have
			tests = append(tests, "["+parts[0].Raw+"="+css.HexEscape(now)+"]")
		}
	})
	if changed {
		slices.Sort(tests)
		*t = css.Token{Raw: ":is(" + strings.Join(slices.Compact(tests), ",") + ")"}
	}
}
