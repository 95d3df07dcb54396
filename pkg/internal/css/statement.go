package css

import "strings"

// isCustomProperty reports whether tokens from Parse start with "--name:".
func isCustomProperty(tokens []Token) bool {
	return len(tokens) > 1 && strings.HasPrefix(tokens[0].Raw, "--") && tokens[1].Kind == Colon
}

// Statement is a declaration, a rule or an at-rule.
type Statement struct {
	Tokens []Token // all of it; never empty
	Head   []Token // less the semicolon or the block that ends it
	Block  *Token  // nil if it has none
}

// Statements cuts a list from Parse after each semicolon and each {} block. A block in the
// value of a custom property ends nothing.
func Statements(tokens []Token) (list []Statement) {
	for len(tokens) > 0 {
		isCustom := isCustomProperty(tokens)
		n := 0
		for n < len(tokens) && tokens[n].Kind != Semicolon && (isCustom || tokens[n].Kind != LeftBrace) {
			n++
		}
		s := Statement{Tokens: tokens[:min(n+1, len(tokens))], Head: tokens[:n]}
		if n < len(tokens) && tokens[n].Kind == LeftBrace {
			s.Block = &tokens[n]
		}
		list, tokens = append(list, s), tokens[len(s.Tokens):]
	}
	return list
}

// Declaration is a property with its value.
type Declaration struct {
	Property  Token
	Value     []Token // less any !important; never empty
	Important bool
}

// Declaration reads the statement as "property: value", if it is that.
func (s Statement) Declaration() (d Declaration, ok bool) {
	colon := Index(s.Head, Colon)
	if s.Block != nil || colon < 1 || s.Head[0].Kind == AtKeyword {
		return d, false
	}
	d = Declaration{Property: s.Head[colon-1], Value: s.Head[colon+1:]}
	if n := len(d.Value); n > 1 && d.Value[n-2].IsDelim("!") && d.Value[n-1].Keyword() == "important" {
		d.Value, d.Important = d.Value[:n-2], true
	}
	return d, len(d.Value) > 0
}
