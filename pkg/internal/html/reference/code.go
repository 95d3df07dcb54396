package reference

import (
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

var cssUnsafe = strings.NewReplacer(`"`, "%22", "'", "%27", "(", "%28", ")", "%29", " ", "%20", `\`, "%5C", "<", "%3C", "\n", "")

// InCSS rewrites each url(), @import and image-set() of a stylesheet or of some declarations.
func InCSS(text string, rewrite Rewrite) string {
	e := editor{text: text}
	for address := range css.URLs(text) {
		u := URL{Dest: address.Value(), Image: true, Role: File, Offset: address.Start}
		if u.Dest == "" {
			continue
		}
		if address.Imported {
			u.Image, u.Role = false, Stylesheet
		}
		if now := rewrite(u); now != u.Dest {
			start, end := address.Range()
			e.replace(start, end, cssUnsafe.Replace(now))
		}
	}
	return e.result()
}

// InScript rewrites the relative paths that a script imports.
func InScript(text string, rewrite Rewrite) string {
	if !strings.Contains(text, "./") {
		return text
	}
	e := editor{text: text}
	lexer := js.NewLexer(parse.NewInputString(text))
	var last, beforeLast js.TokenType
	for end := 0; ; {
		kind, data := lexer.Next()
		endsValue := js.IsIdentifier(last) || js.IsNumeric(last) || last == js.CloseParenToken || last == js.CloseBracketToken || last == js.StringToken || last == js.IncrToken || last == js.DecrToken
		if (kind == js.DivToken || kind == js.DivEqToken) && !endsValue {
			kind, data = lexer.RegExp()
		}
		start := end
		end += len(data)
		switch kind {
		case js.ErrorToken:
			return e.result()
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentToken, js.CommentLineTerminatorToken:
			continue
		case js.StringToken:
			isImported := last == js.FromToken || last == js.ImportToken || last == js.OpenParenToken && beforeLast == js.ImportToken
			if dest := text[start+1 : end-1]; isImported && (strings.HasPrefix(dest, "./") || strings.HasPrefix(dest, "../")) {
				e.replace(start+1, end-1, rewrite(URL{Dest: dest, Role: Script, Offset: start}))
			}
		}
		last, beforeLast = kind, last
	}
}
