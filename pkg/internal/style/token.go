package style

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
)

const (
	maxDepth = 500
	spaces   = " \t\n\r\f"
)

// token is a CSS token other than white space.
type token struct {
	kind  css.TokenType
	raw   string
	start int
	span  int // for an opening bracket, how many tokens later it closes
}

func (t token) end() int { return t.start + len(t.raw) }

func (t token) isDelim(s string) bool { return t.kind == css.DelimToken && t.raw == s }

// keyword returns an identifier, function or at-keyword in the form to compare:
// lower case, and without punctuation, escapes or a vendor's prefix.
func (t token) keyword() string {
	word := strings.ToLower(unescape(strings.TrimSuffix(strings.TrimPrefix(t.raw, "@"), "(")))
	for _, vendor := range []string{"-webkit-", "-moz-", "-ms-", "-o-"} {
		word = strings.TrimPrefix(word, vendor)
	}
	return word
}

// value returns what an identifier, a string or a url() stands for.
func (t token) value() string {
	text := t.raw
	if t.kind == css.URLToken {
		_, text, _ = strings.Cut(text, "(")
		text = strings.Trim(strings.TrimSuffix(text, ")"), spaces)
	}
	if len(text) >= 2 && (text[0] == '"' || text[0] == '\'') {
		text = text[1 : len(text)-1]
	}
	return unescape(text)
}

// inside returns the tokens between the bracket at i and its partner.
func inside(tokens []token, i int) []token { return tokens[i+1 : i+tokens[i].span] }

// CloserOf returns the bracket that closes a token, or "" if that opens nothing.
func CloserOf(kind css.TokenType) string {
	switch kind {
	case css.FunctionToken, css.LeftParenthesisToken:
		return ")"
	case css.LeftBracketToken:
		return "]"
	case css.LeftBraceToken:
		return "}"
	}
	return ""
}

// tokenize splits the CSS, sets its comments aside and pairs its brackets. It
// stops at the first fault, after which nothing can be told apart reliably.
func (p *parser) tokenize() ([]token, bool) {
	// The final line break makes a string that runs to the end a bad string.
	text := p.css + "\n"
	lexer := css.NewLexer(parse.NewInputString(text))
	var tokens []token
	var open []int
	for offset := 0; ; {
		kind, data := lexer.Next()
		t := token{kind: kind, raw: text[offset : offset+len(data)], start: offset}
		offset = t.end()
		switch kind {
		case css.ErrorToken:
			if len(open) > 0 {
				t = tokens[open[len(open)-1]]
				p.fail(t, "Add the missing "+CloserOf(t.kind)+".", "this %q is never closed", t.raw)
			}
			return tokens, len(open) == 0
		case css.WhitespaceToken, css.CDOToken, css.CDCToken:
			continue
		case css.CommentToken:
			if !strings.HasSuffix(t.raw, "*/") {
				p.fail(t, "End it with */.", "this comment is never closed")
				return nil, false
			}
			p.comments = append(p.comments, t)
			continue
		case css.BadStringToken:
			p.fail(t, "Close the quote on the same line.", "this string is never closed")
			return nil, false
		case css.URLToken, css.BadURLToken:
			if kind == css.BadURLToken || !strings.HasSuffix(t.raw, ")") {
				p.fail(t, `Write it as url("path").`, "this url() is malformed")
				return nil, false
			}
		case css.CustomPropertyNameToken:
			t.kind = css.IdentToken
		case css.UnicodeRangeToken:
			// The lexer takes the u+a of the selector .u+a for a range.
			t.kind, t.raw = css.IdentToken, t.raw[:1]
		case css.FunctionToken, css.LeftParenthesisToken, css.LeftBracketToken, css.LeftBraceToken:
			if open = append(open, len(tokens)); len(open) > maxDepth {
				p.fail(t, "Flatten the rules.", "brackets are nested more than %d levels deep", maxDepth)
				return nil, false
			}
		case css.RightParenthesisToken, css.RightBracketToken, css.RightBraceToken:
			if len(open) == 0 {
				p.fail(t, "Remove it, or add the bracket that it closes.", "unexpected %q", t.raw)
				return nil, false
			}
			i := open[len(open)-1]
			if want := CloserOf(tokens[i].kind); want != t.raw {
				p.fail(tokens[i], "Add the missing "+want+".", "this %q is never closed", tokens[i].raw)
				return nil, false
			}
			tokens[i].span, open = len(tokens)-i, open[:len(open)-1]
		}
		tokens = append(tokens, t)
	}
}

// unescape undoes CSS escapes: `sm\:a` is sm:a, and `\31 0` is 10.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	var b strings.Builder
	for {
		before, rest, _ := strings.Cut(text, `\`)
		b.WriteString(before)
		if rest == "" {
			return b.String()
		}
		head := rest[:min(6, len(rest))]
		digits := len(head) - len(strings.TrimLeft(head, "0123456789abcdefABCDEF"))
		if code, err := strconv.ParseInt(rest[:digits], 16, 32); err == nil {
			if code == 0 {
				code = utf8.RuneError
			}
			b.WriteRune(rune(code))
			if text = rest[digits:]; text != "" && strings.Contains(spaces, text[:1]) {
				text = text[1:]
			}
			continue
		}
		if !strings.Contains("\n\r\f", rest[:1]) {
			b.WriteByte(rest[0])
		}
		text = rest[1:]
	}
}

// quote returns text as a CSS string.
func quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		if r == '"' || r == '\\' || r < ' ' {
			fmt.Fprintf(&b, `\%x `, r)
		} else {
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}
