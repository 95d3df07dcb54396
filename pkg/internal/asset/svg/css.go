package svg

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
)

// token is a CSS token, or an opening bracket with all that it encloses.
type token struct {
	kind   css.TokenType
	raw    string
	inside []token
	closer string // "" if the text ended first
}

func (t token) is(delimiter string) bool { return t.kind == css.DelimToken && t.raw == delimiter }

// tokenize reads CSS as leniently as a browser, and fails only if it is too deep.
func tokenize(text string) (tokens []token, ok bool) {
	lexer := css.NewLexer(parse.NewInputString(text))
	ok = true
	var read func(closer string, depth int) ([]token, string)
	read = func(closer string, depth int) (list []token, _ string) {
		for ok = ok && depth <= maxDepth; ok; {
			kind, raw := lexer.Next()
			t := token{kind: kind, raw: string(raw)}
			switch {
			case kind == css.ErrorToken:
				return list, ""
			case t.raw == closer:
				return list, closer
			case kind == css.FunctionToken || kind == css.LeftParenthesisToken:
				t.inside, t.closer = read(")", depth+1)
			case kind == css.LeftBracketToken:
				t.inside, t.closer = read("]", depth+1)
			case kind == css.LeftBraceToken:
				t.inside, t.closer = read("}", depth+1)
			case kind == css.CustomPropertyNameToken:
				t.kind = css.IdentToken
			}
			list = append(list, t)
		}
		return nil, ""
	}
	tokens, _ = read("", 0)
	return tokens, ok
}

func join(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		b.WriteString(t.raw + join(t.inside) + t.closer)
	}
	return b.String()
}

// minifyCSS drops comments and the white space that cannot matter.
func minifyCSS(text string) (string, bool) {
	tokens, ok := tokenize(text)
	return join(compact(tokens)), ok
}

func compact(tokens []token) (out []token) {
	separates := func(t token) bool {
		return t.kind == css.LeftBraceToken || t.kind == css.SemicolonToken || t.kind == css.CommaToken
	}
	var gap token
	for _, t := range tokens {
		switch t.kind {
		case css.WhitespaceToken:
			gap = token{kind: t.kind, raw: " "}
		case css.CommentToken:
			if gap.raw == "" {
				gap = token{kind: t.kind, raw: "/**/"} // it keeps two tokens apart
			}
		default:
			if last := len(out) - 1; gap.raw != "" && last >= 0 && !separates(t) && !separates(out[last]) && out[last].kind != css.ColonToken {
				out = append(out, gap)
			}
			t.inside = compact(t.inside)
			out, gap = append(out, t), token{}
		}
	}
	return out
}

var cssEscape = regexp.MustCompile(`(?s)\\(?:[0-9a-fA-F]{1,6}\s?|.)`)

// value returns what an identifier, a string or a url() stands for.
func (t token) value() string {
	text := t.raw
	if t.kind == css.URLToken {
		_, text, _ = strings.Cut(strings.TrimSuffix(text, ")"), "(")
		text = strings.Trim(text, spaces)
	}
	if len(text) >= 2 && (text[0] == '"' || text[0] == '\'') {
		text = text[1 : len(text)-1]
	}
	return cssEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if code, err := strconv.ParseInt(strings.TrimSpace(escape[1:]), 16, 32); err == nil {
			return string(rune(code))
		}
		return escape[1:]
	})
}

// identifier spells a name so that it is safe bare, in a string and in a url().
func identifier(name string) string {
	var b strings.Builder
	for i, r := range name {
		if r >= 0x80 || r == '_' || r|0x20 >= 'a' && r|0x20 <= 'z' || i > 0 && (r == '-' || r >= '0' && r <= '9') {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, `\%x `, r)
		}
	}
	return b.String()
}
