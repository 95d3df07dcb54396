package css

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// MaxDepth bounds the nesting of brackets, so that callers may recurse.
const MaxDepth = 500

// SyntaxError is the first mistake in a text. Nothing after it can be read reliably.
type SyntaxError struct {
	Offset        int
	Message, Hint string
}

func (e *SyntaxError) Error() string { return e.Message }

// Options adapts Parse to CSS that is part of another language.
type Options struct {
	Offset       int  // of the text in its file. It is added to all offsets
	LineComments bool // a // starts a comment, as in Sass
	// RefuseBackslash makes an error of a backslash that escapes nothing. It is for callers
	// that copy tokens into other CSS, where the backslash would escape what follows.
	RefuseBackslash bool
}

// Parse reads CSS whose brackets, strings and comments must all be closed. It drops white
// space, and returns the comments apart.
//
//	a > b { top: calc(1px + 2em) }
//
// is the four tokens a, >, b and {. The last has three inside it, of which calc( has three.
func Parse(text string, options Options) (tokens, comments []Token, err *SyntaxError) {
	// A string, a url() or a comment that is not closed takes in this line break.
	p := parser{scanner: newScanner(text + "\n"), Options: options, end: options.Offset + len(text)}
	p.lineComments = options.LineComments
	tokens = p.list(&Token{}, 0)
	if p.err != nil {
		return nil, nil, p.err
	}
	return tokens, p.comments, nil
}

// ParseLenient reads CSS as a browser does: the end of the text closes all that is open,
// and a stray bracket is a token like any other. It keeps white space and comments, so Join
// gives the text back. It fails only if brackets are nested more than MaxDepth deep.
func ParseLenient(text string) (tokens []Token, ok bool) {
	p := parser{scanner: newScanner(text), lenient: true}
	tokens = p.list(&Token{}, 0)
	if p.err != nil {
		return nil, false
	}
	return tokens, true
}

type parser struct {
	*scanner
	Options
	lenient  bool
	end      int     // the offset at which the caller's text ends
	pending  []Token // of all the lists that are being read, outermost first
	comments []Token
	err      *SyntaxError
}

func (p *parser) fail(at Token, hint, format string, args ...any) {
	p.err = &SyntaxError{Offset: at.Start, Message: fmt.Sprintf(format, args...), Hint: hint}
}

// list reads the tokens up to the bracket that closes opener, and completes opener.
// At depth 0 that is the zero token, which the end of the text closes.
func (p *parser) list(opener *Token, depth int) []Token {
	if depth > MaxDepth {
		p.fail(*opener, "Flatten the rules.", "brackets are nested more than %d levels deep", MaxDepth)
	}
	first, closer, spaced := len(p.pending), opener.Closer(), false
	for p.err == nil {
		t := p.next()
		t.Start += p.Offset
		t.End += p.Offset
		if t.Kind == endOfText && (p.lenient || depth == 0) || t.Raw == closer {
			opener.End, opener.Closed = t.End, t.Kind != endOfText
			break
		}
		if !p.lenient {
			p.check(t, *opener)
			if p.err != nil {
				break
			}
			if t.Kind == Comment {
				p.comments = append(p.comments, t)
				continue
			}
			if t.Kind == Whitespace || t.Kind == CDO || t.Kind == CDC {
				spaced = true
				continue
			}
			if t.End > p.end { // an escape such as \31 has taken in the line break
				t.Raw, t.End = t.Raw[:p.end-t.Start], p.end
			}
		}
		if t.Closer() != "" {
			t.Inner = p.list(&t, depth+1)
		}
		t.Spaced, spaced = spaced, false
		p.pending = append(p.pending, t)
	}
	tokens := slices.Clone(p.pending[first:])
	p.pending = p.pending[:first]
	return tokens
}

// check refuses a token that a browser would recover from by skipping some of the CSS.
func (p *parser) check(t, opener Token) {
	unclosed := t.End > p.end
	switch t.Kind {
	case Comment:
		if unclosed && strings.HasPrefix(t.Raw, "/*") {
			p.fail(t, "End it with */.", "this comment is never closed")
		}
	case String, css.BadStringToken:
		if unclosed || t.Kind != String {
			p.fail(t, "Close the quote on the same line.", "this string is never closed")
		}
	case URL, css.BadURLToken:
		if unclosed || t.Kind != URL {
			p.fail(t, `Write it as url("path").`, "this url() is malformed")
		}
	case endOfText, css.RightParenthesisToken, css.RightBracketToken, RightBrace:
		if opener.Closer() == "" {
			p.fail(t, "Remove it, or add the bracket that it closes.", "unexpected %q", t.Raw)
		} else {
			p.fail(opener, "Add the missing "+opener.Closer()+".", "this %q is never closed", opener.Raw)
		}
	case css.DelimToken:
		if p.RefuseBackslash && t.Raw == `\` {
			p.fail(t, "Remove it.", "this backslash escapes nothing")
		}
	}
}
