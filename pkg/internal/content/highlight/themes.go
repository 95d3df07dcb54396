package highlight

import (
	"cmp"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/styles"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// theme stands in for one of Shiki's.
type theme struct {
	name, text, background string
	look                   func(chroma.TokenType) look
}

// roleOf returns what a token is, in Prism's words.
func roleOf(token chroma.TokenType) string {
	switch {
	case token == chroma.KeywordConstant:
		return "boolean"
	case token.InCategory(chroma.Keyword), token.InSubCategory(chroma.CommentPreproc):
		return "keyword"
	case token.InCategory(chroma.Comment):
		return "comment"
	case token.InCategory(chroma.Operator):
		return "operator"
	case token.InSubCategory(chroma.LiteralString):
		return "string"
	case token.InSubCategory(chroma.LiteralNumber):
		return "number"
	}
	switch token {
	case chroma.Punctuation:
		return "punctuation"
	case chroma.NameFunction, chroma.NameFunctionMagic, chroma.NameDecorator:
		return "function"
	case chroma.NameClass, chroma.NameException:
		return "class-name"
	case chroma.NameAttribute:
		return "attr-name"
	case chroma.NameTag:
		return "tag"
	case chroma.NameBuiltin, chroma.NameBuiltinPseudo, chroma.NameConstant, chroma.NameEntity, chroma.GenericHeading, chroma.GenericSubheading:
		return "constant"
	case chroma.GenericInserted:
		return "inserted"
	case chroma.GenericDeleted:
		return "deleted"
	}
	return ""
}

// byRole returns a theme from its colours: those of text, the background, keywords,
// constants, strings, comments, functions, tags and deleted lines.
func byRole(name, colours string) theme {
	c := strings.Fields(colours)
	roles := map[string]string{
		"keyword": c[2], "operator": c[2], "boolean": c[3], "number": c[3], "constant": c[3], "string": c[4], "comment": c[5],
		"function": c[6], "class-name": c[6], "attr-name": c[6], "tag": c[7], "inserted": c[7], "deleted": c[8],
	}
	return theme{name, c[0], c[1], func(token chroma.TokenType) look { return look{roles[roleOf(token)]} }}
}

// themeFor returns the theme with a name. For any other it returns GitHub's, and a warning.
func themeFor(given any) (theme, error) {
	name, _ := given.(string)
	switch name {
	case "github-dark":
		return byRole(name, "#e1e4e8 #24292e #F97583 #79B8FF #9ECBFF #6A737D #B392F0 #85E89D #FDAEB7"), nil
	case "github-light":
		return byRole(name, "#24292e #fff #D73A49 #005CC5 #032F62 #6A737D #6F42C1 #22863A #B31D28"), nil
	case "css-variables":
		names := "foreground background token-keyword token-constant token-string-expression token-comment token-function token-string-expression token-keyword"
		return byRole(name, "var(--astro-code-"+strings.ReplaceAll(names, " ", ") var(--astro-code-")+")"), nil
	}
	known := map[string]string{
		"github-dark-default": "github-dark", "github-light-default": "github", "one-dark-pro": "onedark", "tokyo-night": "tokyonight-night",
		"gruvbox-dark-medium": "gruvbox", "gruvbox-light-medium": "gruvbox-light", "dracula-soft": "dracula",
	}
	if style, ok := styles.Registry[cmp.Or(known[name], name)]; ok {
		s := newScheme(style)
		return theme{name, s.text.String(), s.background.String(), func(token chroma.TokenType) look {
			if token < chroma.Keyword || token.InCategory(chroma.Text) {
				return look{}
			}
			return s.look(token)
		}}, nil
	}
	if object, ok := given.(map[string]any); ok {
		name, _ = object["name"].(string)
	}
	nearest := "github-dark"
	if strings.Contains(name, "light") {
		nearest = "github-light"
	}
	t, _ := themeFor(nearest)
	t.name = cmp.Or(name, nearest)
	return t, diag.Warningf(diag.Position{}, "Kastro does not have the theme %q for code, and uses %s", name, nearest).
		WithHint("It has css-variables, and chroma's styles, such as %s.", strings.Join(diag.Nearest(name, styles.Names(), 3), ", "))
}
