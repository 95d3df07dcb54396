package paperclip

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// isQualified reports whether tokens start with namespace.name.
func isQualified(tokens []css.Token) bool {
	return len(tokens) > 2 && tokens[0].Kind == css.Ident && joined(tokens, 1).IsDelim(".") && joined(tokens, 2).Kind == css.Ident
}

// statement is a declaration, a rule or an at-rule.
type statement struct {
	place
	keyword  string // of an at-rule
	head     []css.Token
	hasBlock bool
	block    []*statement
}

// stylesheet reads the CSS in a range of the text.
func (p *parser) stylesheet(start, end int) []*statement {
	tokens, comments, err := css.Parse(p.text[start:end], css.Options{Offset: start, LineComments: !isCSS(p.file), RefuseBackslash: true})
	if err != nil {
		p.stop(err.Offset, err.Hint, "%s", err.Message)
	}
	if len(p.errs) > 0 {
		return nil
	}
	for _, c := range comments {
		if strings.HasPrefix(c.Raw, "//") {
			copy(p.code[c.Start:], strings.Repeat(" ", len(c.Raw)))
		}
	}
	return p.statements(tokens)
}

func (p *parser) statements(tokens []css.Token) (list []*statement) {
	for _, parsed := range css.Statements(tokens) {
		first := parsed.Tokens[0]
		s := &statement{place: p.place(first.Start), head: parsed.Head, hasBlock: parsed.Block != nil}
		if first.Kind == css.AtKeyword {
			s.keyword = first.Keyword()
		}
		if s.hasBlock {
			s.block = p.statements(parsed.Block.Inner)
		}
		if len(s.head) > 0 || s.hasBlock {
			list = append(list, s)
		}
	}
	return list
}
