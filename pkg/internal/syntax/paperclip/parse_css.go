package paperclip

import (
	"fmt"
	"strings"

	lexing "github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"

	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// token is a CSS token, or a pair of brackets with all that is between them.
type token struct {
	kind       css.TokenType
	raw        string // of brackets, the opening one
	start, end int
	spaced     bool // white space comes before it
	inner      []token
}

func (t token) isIdent() bool { return t.kind == css.IdentToken }

func (t token) is(delimiter string) bool { return t.kind == css.DelimToken && t.raw == delimiter }

func (t token) name() string { return style.Identifier(t.raw) }

// keyword returns an identifier, a function or an at-keyword in the form to compare.
func (t token) keyword() string {
	word := strings.ToLower(strings.TrimSuffix(strings.TrimPrefix(t.raw, "@"), "("))
	return strings.TrimPrefix(strings.TrimPrefix(word, "-webkit-"), "-moz-")
}

// isQualified reports whether tokens start with namespace.name.
func isQualified(tokens []token) bool {
	return len(tokens) > 2 && tokens[0].isIdent() && tokens[1].is(".") && tokens[2].isIdent() && !tokens[1].spaced && !tokens[2].spaced
}

// statement is a declaration, a rule or an at-rule.
type statement struct {
	place
	keyword  string // of an at-rule
	head     []token
	hasBlock bool
	block    []*statement
}

// stylesheet reads the CSS in a range of the text.
func (p *parser) stylesheet(start, end int) []*statement {
	// The final line break makes a string that runs to the end a bad string.
	input := lexing.NewInputString(p.text[start:end] + "\n")
	l := &cssLexer{parser: p, input: input, lexer: css.NewLexer(input), start: start, end: end}
	tokens, _ := l.tokens(nil, 0)
	if len(p.errs) > 0 {
		return nil
	}
	return p.statements(tokens)
}

func (p *parser) statements(tokens []token) (list []*statement) {
	for len(tokens) > 0 {
		isCustom := len(tokens) > 1 && strings.HasPrefix(tokens[0].raw, "--") && tokens[1].kind == css.ColonToken
		n := 0
		for n < len(tokens) && tokens[n].kind != css.SemicolonToken && (isCustom || tokens[n].kind != css.LeftBraceToken) {
			n++
		}
		s := &statement{place: p.place(tokens[0].start), head: tokens[:n]}
		if tokens[0].kind == css.AtKeywordToken {
			s.keyword = tokens[0].keyword()
		}
		if s.hasBlock = n < len(tokens) && tokens[n].kind == css.LeftBraceToken; s.hasBlock {
			s.block = p.statements(tokens[n].inner)
		}
		if n > 0 || s.hasBlock {
			list = append(list, s)
		}
		tokens = tokens[min(n+1, len(tokens)):]
	}
	return list
}

type cssLexer struct {
	*parser
	input      *lexing.Input
	lexer      *css.Lexer
	start, end int
}

func (l *cssLexer) next() token {
	t := token{start: l.start + l.input.Offset()}
	rest := l.text[min(t.start, l.end):l.end]
	own := 0
	switch {
	case strings.HasPrefix(rest, "//") && !isCSS(l.file) && (t.start == l.start || strings.Contains(spaces+";{}", l.text[t.start-1:t.start])):
		line, _, _ := strings.Cut(rest, "\n")
		t.kind, own = css.WhitespaceToken, len(line)
		copy(l.code[t.start:], strings.Repeat(" ", own))
	case strings.HasPrefix(rest, "u+") || strings.HasPrefix(rest, "U+"):
		t.kind, own = css.IdentToken, 1 // the lexer would take the selector u+a for a range
	default:
		if t.kind, _ = l.lexer.Next(); t.kind == css.CustomPropertyNameToken {
			t.kind = css.IdentToken
		}
	}
	l.input.Move(own)
	l.input.Skip()
	t.end = min(l.start+l.input.Offset(), l.end)
	t.raw = l.text[min(t.start, t.end):t.end]
	return t
}

// tokens reads up to the bracket that closes opener, and returns the offset after that.
func (l *cssLexer) tokens(opener *token, depth int) (list []token, end int) {
	if depth > maxDepth {
		l.stop(opener.start, "Flatten the rules.", "brackets are nested more than %d levels deep", maxDepth)
	}
	for spaced := false; len(l.errs) == 0; {
		t := l.next()
		switch t.kind {
		case css.WhitespaceToken, css.CDOToken, css.CDCToken:
			spaced = true
			continue
		case css.CommentToken:
			if len(t.raw) < 4 || !strings.HasSuffix(t.raw, "*/") {
				l.stop(t.start, "End it with */.", "this comment is never closed")
			}
			continue
		case css.BadStringToken, css.StringToken:
			if t.kind == css.BadStringToken || l.start+l.input.Offset() > l.end {
				l.stop(t.start, "Close the quote on the same line.", "this string is never closed")
			}
		case css.URLToken, css.BadURLToken:
			if t.kind == css.BadURLToken || l.start+l.input.Offset() > l.end {
				l.stop(t.start, `Write it as url("path").`, "this url() is malformed")
			}
		case css.ErrorToken, css.RightParenthesisToken, css.RightBracketToken, css.RightBraceToken:
			if opener != nil && t.raw != style.CloserOf(opener.kind) {
				l.stop(opener.start, "Add the missing "+style.CloserOf(opener.kind)+".", "this %q is never closed", opener.raw)
			} else if opener == nil && t.kind != css.ErrorToken {
				l.stop(t.start, "Remove it, or add the bracket that it closes.", "unexpected %q", t.raw)
			}
			return list, t.end
		case css.DelimToken:
			if t.raw == `\` {
				l.stop(t.start, "Remove it.", "this backslash escapes nothing")
			}
		}
		if style.CloserOf(t.kind) != "" {
			t.inner, t.end = l.tokens(&t, depth+1)
		}
		t.spaced, spaced = spaced, false
		list = append(list, t)
	}
	return nil, l.end
}

// identifier returns a name as CSS spells it.
func identifier(name string) string {
	var b strings.Builder
	for i, r := range name {
		isDigit := r >= '0' && r <= '9'
		switch {
		case r < ' ' || r == 0x7f || isDigit && (i == 0 || i == 1 && name[0] == '-'):
			fmt.Fprintf(&b, `\%x `, r)
		case r >= 0x80 || isDigit || r == '_' || r == '-' && name != "-" || r|0x20 >= 'a' && r|0x20 <= 'z':
			b.WriteRune(r)
		default:
			b.WriteString(`\` + string(r))
		}
	}
	return b.String()
}
