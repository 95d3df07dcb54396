package css

import (
	"iter"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
)

const endOfText = css.ErrorToken

// Scan yields every token of a text, white space and comments included. It pairs no brackets.
func Scan(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		s := newScanner(text)
		for {
			t := s.next()
			if t.Kind == endOfText || !yield(t) {
				return
			}
		}
	}
}

type scanner struct {
	text         string
	input        *parse.Input
	lexer        *css.Lexer
	lineComments bool
}

func newScanner(text string) *scanner {
	input := parse.NewInputString(text)
	return &scanner{text: text, input: input, lexer: css.NewLexer(input)}
}

func (s *scanner) next() Token {
	t := Token{Start: s.input.Offset()}
	switch rest := s.text[t.Start:]; {
	case s.startsLineComment(t.Start):
		line, _, _ := strings.Cut(rest, "\n")
		t.Kind = Comment
		s.skip(len(line))
	case strings.HasPrefix(rest, "u+") || strings.HasPrefix(rest, "U+"):
		t.Kind = Ident // the lexer would take the selector u+a for a range of code points
		s.skip(1)
	default:
		t.Kind, _ = s.lexer.Next()
	}
	if t.Kind == css.CustomPropertyNameToken {
		t.Kind = Ident
	}
	t.End = min(s.input.Offset(), len(s.text))
	t.Raw = s.text[t.Start:t.End]
	return t
}

func (s *scanner) skip(n int) {
	s.input.Move(n)
	s.input.Skip()
}

// startsLineComment does not take the // in a value such as https://example.com for one.
func (s *scanner) startsLineComment(at int) bool {
	return s.lineComments && strings.HasPrefix(s.text[at:], "//") && (at == 0 || strings.Contains(Spaces+";{}", s.text[at-1:at]))
}
