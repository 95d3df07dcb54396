package svg

import "github.com/kastro-ssg/kastro/pkg/internal/css"

// minifyCSS drops comments and the white space that cannot matter.
func minifyCSS(text string) (string, bool) {
	tokens, ok := css.ParseLenient(text)
	return css.Join(compact(tokens)), ok
}

func compact(tokens []css.Token) (out []css.Token) {
	separates := func(t css.Token) bool {
		return t.Kind == css.LeftBrace || t.Kind == css.Semicolon || t.Kind == css.Comma
	}
	var gap css.Token
	for _, t := range tokens {
		switch t.Kind {
		case css.Whitespace:
			gap = css.Token{Kind: t.Kind, Raw: " "}
		case css.Comment:
			if gap.Raw == "" {
				gap = css.Token{Kind: t.Kind, Raw: "/**/"} // it keeps two tokens apart
			}
		default:
			if last := len(out) - 1; gap.Raw != "" && last >= 0 && !separates(t) && !separates(out[last]) && out[last].Kind != css.Colon {
				out = append(out, gap)
			}
			t.Inner = compact(t.Inner)
			out, gap = append(out, t), css.Token{}
		}
	}
	return out
}
