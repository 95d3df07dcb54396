package css

import (
	"iter"
	"strings"

	"github.com/tdewolff/parse/v2/css"
)

// Address is a url(), or a string that stands for one in an @import or an image-set().
type Address struct {
	Token
	AtRule   string // the keyword of the at-rule whose prelude it is in, or "font-face" in that rule's block
	Imported bool   // it names the sheet of an @import
}

// Range returns the offsets of the address as it was written, less its quotes.
func (a Address) Range() (start, end int) {
	start, end = a.content()
	return a.Start + start, a.Start + end
}

// URLs yields the addresses in a stylesheet or in some declarations, however malformed.
func URLs(text string) iter.Seq[Address] {
	return func(yield func(Address) bool) {
		if !strings.ContainsAny(text, "(@") {
			return
		}
		var functions []Token // that are open
		var previous Token
		atRule := ""
		for t := range Scan(text) {
			switch t.Kind {
			case Whitespace, Comment:
				continue
			case AtKeyword:
				atRule = t.Keyword()
			case Semicolon, LeftBrace, RightBrace:
				if atRule != "font-face" || t.Kind == RightBrace {
					atRule = ""
				}
			case Function, LeftParen:
				functions = append(functions, t)
			case css.RightParenthesisToken:
				functions = functions[:max(0, len(functions)-1)]
			case URL, String:
				a := Address{Token: t, AtRule: atRule, Imported: atRule == "import" && previous.Kind == AtKeyword}
				inImageSet := len(functions) > 0 && functions[len(functions)-1].Keyword() == "image-set"
				if (t.Kind == URL || a.Imported || inImageSet) && !yield(a) {
					return
				}
			}
			previous = t
		}
	}
}
