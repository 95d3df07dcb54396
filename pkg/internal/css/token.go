// Package css tokenizes CSS, for all the code that reads it. Scan gives the tokens one by
// one. Parse and ParseLenient nest them by their brackets, and URLs finds the addresses.
// What a rule or a declaration means is the caller's business.
package css

import (
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// Kind is the type of a token.
type Kind = css.TokenType

// The kinds that callers tell apart, named as in CSS Syntax Level 3.
const (
	Ident       = css.IdentToken // a custom property's name is one too
	Function    = css.FunctionToken
	AtKeyword   = css.AtKeywordToken
	Hash        = css.HashToken
	String      = css.StringToken
	URL         = css.URLToken // a whole url(), with or without quotes
	Number      = css.NumberToken
	Percentage  = css.PercentageToken
	Dimension   = css.DimensionToken
	Colon       = css.ColonToken
	Semicolon   = css.SemicolonToken
	Comma       = css.CommaToken
	LeftParen   = css.LeftParenthesisToken
	LeftBracket = css.LeftBracketToken
	LeftBrace   = css.LeftBraceToken
	RightBrace  = css.RightBraceToken
	Whitespace  = css.WhitespaceToken
	Comment     = css.CommentToken
	CDO         = css.CDOToken // <!--
	CDC         = css.CDCToken // -->
)

// Spaces has the characters that CSS counts as white space.
const Spaces = " \t\n\r\f"

// Token is a token, or in a parsed list an opening bracket with all that it encloses.
type Token struct {
	Kind       Kind
	Spaced     bool    // Parse dropped white space before it
	Closed     bool    // it opens a block or a function, whose closing bracket was found
	Raw        string  // as written; of a block or a function, the opening token alone
	Start, End int     // byte offsets. End is past the closing bracket
	Inner      []Token // between the brackets
}

// IsDelim reports whether the token is a delimiter such as "." or ">".
func (t Token) IsDelim(text string) bool { return t.Kind == css.DelimToken && t.Raw == text }

// IsCombinator reports whether the token is one of > + ~.
func (t Token) IsCombinator() bool { return t.IsDelim(">") || t.IsDelim("+") || t.IsDelim("~") }

// Closer returns the bracket that closes the token, or "" if it opens nothing.
func (t Token) Closer() string {
	switch t.Kind {
	case Function, LeftParen:
		return ")"
	case LeftBracket:
		return "]"
	case LeftBrace:
		return "}"
	}
	return ""
}

// Keyword returns an identifier, a function or an at-keyword in the form to compare:
// lower case, and without punctuation, escapes or a vendor's prefix.
func (t Token) Keyword() string {
	word := strings.ToLower(unescape(strings.TrimSuffix(strings.TrimPrefix(t.Raw, "@"), "(")))
	for _, vendor := range []string{"-webkit-", "-moz-", "-ms-", "-o-"} {
		word = strings.TrimPrefix(word, vendor)
	}
	return word
}

// Value returns what an identifier, a string or a url() stands for.
func (t Token) Value() string {
	start, end := t.content()
	return unescape(t.Raw[start:end])
}

// content returns the range of Raw that is within any url() and quotes.
func (t Token) content() (start, end int) {
	text := t.Raw
	if t.Kind == URL {
		_, text, _ = strings.Cut(text, "(")
		text = strings.TrimLeft(text, Spaces)
		start = len(t.Raw) - len(text)
		text = strings.TrimRight(strings.TrimSuffix(text, ")"), Spaces)
	}
	if strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") {
		text = strings.TrimSuffix(text[1:], text[:1])
		start++
	}
	return start, start + len(text)
}

// Index returns the position of the first token of a kind, or -1.
func Index(tokens []Token, kind Kind) int {
	for i := range tokens {
		if tokens[i].Kind == kind {
			return i
		}
	}
	return -1
}

// Join returns the text of some tokens.
func Join(tokens []Token) string {
	var b strings.Builder
	write(&b, tokens)
	return b.String()
}

func write(b *strings.Builder, tokens []Token) {
	for _, t := range tokens {
		b.WriteString(t.Raw)
		write(b, t.Inner)
		if t.Closed {
			b.WriteString(t.Closer())
		}
	}
}
