package reference

import (
	"regexp"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
	"github.com/tdewolff/parse/v2/js"
)

var (
	cssEscape = regexp.MustCompile(`\\([^[:xdigit:]\n])`)
	cssUnsafe = strings.NewReplacer(`"`, "%22", "'", "%27", "(", "%28", ")", "%29", " ", "%20", `\`, "%5C", "<", "%3C", "\n", "")
)

// InCSS rewrites each url(), @import and image-set() of a stylesheet or of some declarations.
func InCSS(text string, rewrite Rewrite) string {
	if !strings.ContainsAny(text, "(@") {
		return text
	}
	e := editor{text: text}
	lexer := css.NewLexer(parse.NewInputString(text))
	var functions []string // that are open
	isImport := false
	for end := 0; ; {
		kind, data := lexer.Next()
		start, token := end, string(data)
		end += len(token)
		typed := ""
		switch kind {
		case css.ErrorToken:
			return e.result()
		case css.WhitespaceToken, css.CommentToken:
			continue
		case css.FunctionToken, css.LeftParenthesisToken:
			functions = append(functions, strings.ToLower(token))
		case css.RightParenthesisToken:
			functions = functions[:max(0, len(functions)-1)]
		case css.URLToken:
			_, typed, _ = strings.Cut(strings.TrimSuffix(token, ")"), "(")
		case css.StringToken:
			if isImport || len(functions) > 0 && strings.HasSuffix(functions[len(functions)-1], "image-set(") {
				typed = token
			}
		}
		if typed = strings.Trim(strings.TrimSpace(typed), `"'`); typed != "" {
			u := URL{Dest: cssEscape.ReplaceAllString(typed, "$1"), Image: true, Role: File, Offset: start}
			if isImport {
				u.Image, u.Role = false, Stylesheet
			}
			if now, at := rewrite(u), start+strings.LastIndex(token, typed); now != u.Dest {
				e.replace(at, at+len(typed), cssUnsafe.Replace(now))
			}
		}
		isImport = strings.EqualFold(token, "@import")
	}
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
