package highlight

import (
	"cmp"
	"encoding/json"
	"errors"
	"html"
	"maps"
	"slices"
	"strings"

	"github.com/alecthomas/chroma/v2"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Block is coloured code as Astro's highlighters write it. The elements and their classes
// are theirs. The tokens are chroma's, so a word here and there has another colour.
type Block struct {
	Attributes [][2]string `json:"attributes"` // of the <pre>
	CodeClass  string      `json:"-"`
	HTML       string      `json:"html"`
}

// Shiki is a set of Shiki's options.
type Shiki struct {
	themes  []theme
	prefix  []string // of each one's properties; "" for the one that is shown
	class   string
	wrap    string
	aliases map[string]string
}

// NewShiki reads shikiConfig, or the props of <Code>. With a Shiki, the error holds warnings.
func NewShiki(options json.RawMessage) (*Shiki, error) {
	o := struct {
		Theme, DefaultColor any
		Themes              map[string]any
		Wrap                *bool
		LangAlias           map[string]string
		Langs, Transformers []any
	}{Theme: "github-dark", DefaultColor: "light", Wrap: new(false)}
	if options != nil && json.Unmarshal(options, &o) != nil {
		return nil, diag.Errorf(diag.Position{}, "an option for Shiki has the wrong type").WithHint(`For example: { theme: "dracula", wrap: true }`)
	}
	s := &Shiki{class: "astro-code", aliases: o.LangAlias}
	if o.Wrap != nil {
		s.wrap = "; overflow-x: auto;" + map[bool]string{true: " white-space: pre-wrap; word-wrap: break-word;"}[*o.Wrap]
	}
	var warnings []error
	if len(o.Transformers) > 0 || slices.ContainsFunc(o.Langs, func(lang any) bool { _, named := lang.(string); return !named }) {
		warnings = append(warnings, diag.Warningf(diag.Position{}, "Shiki's transformers and grammars have no effect in Kastro").
			WithHint("Code is coloured by chroma. To change its markup, use `transforms` in kastro.config.ts."))
	}
	add := func(given any, prefix string) {
		t, warning := themeFor(given)
		s.themes, s.prefix, s.class, warnings = append(s.themes, t), append(s.prefix, prefix), s.class+" "+t.name, append(warnings, warning)
	}
	if len(o.Themes) == 0 {
		add(o.Theme, "")
		return s, errors.Join(warnings...)
	}
	s.class += " astro-code-themes"
	if shown, ok := o.DefaultColor.(string); ok && o.Themes[shown] == nil {
		return nil, diag.Errorf(diag.Position{}, "defaultColor is %q, but there is no such key in themes", shown).WithHint("Name one of them, or set it to false.")
	} else if ok {
		add(o.Themes[shown], "")
		delete(o.Themes, shown)
	}
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(o.Themes))) { // light before dark
		add(o.Themes[key], "--shiki-"+key)
	}
	return s, errors.Join(warnings...)
}

// Block colours some code.
func (s *Shiki) Block(h *Highlighter, language, code string) Block {
	name := cmp.Or(s.aliases[language], language)
	if h.lexer(chromaName(name)) == nil && !slices.Contains([]string{"ansi", "txt"}, name) {
		language = "plaintext"
	}
	var backgrounds, texts []string
	for i, t := range s.themes {
		backgrounds = append(backgrounds, map[bool]string{true: "background-color", false: s.prefix[i] + "-bg"}[s.prefix[i] == ""]+":"+t.background)
		texts = append(texts, cmp.Or(s.prefix[i], "color")+":"+t.text)
	}
	if s.prefix[0] != "" {
		backgrounds, texts = texts, backgrounds
	}
	style := strings.Join(append(backgrounds, texts...), ";") + s.wrap
	lines := strings.Split(h.spans(chromaName(name), code, "style", s.style), "\n")
	for i, line := range lines {
		// A mark is not copied with its line.
		if at := strings.IndexByte(line, '>') + 1; name == "diff" && at < len(line) && (line[at] == '+' || line[at] == '-') {
			lines[i] = line[:at] + `<span style="user-select: none;">` + line[at:at+1] + "</span>" + line[at+1:]
		}
	}
	return Block{
		Attributes: [][2]string{{"class", s.class}, {"style", style}, {"tabindex", "0"}, {"data-language", language}},
		HTML:       `<span class="line">` + strings.Join(lines, "</span>\n"+`<span class="line">`) + "</span>",
	}
}

func (s *Shiki) style(token chroma.TokenType) string {
	var declarations []string
	for i, t := range s.themes {
		for j, value := range t.look(token) {
			name := properties[j]
			if s.prefix[i] != "" {
				name = strings.TrimSuffix(s.prefix[i]+"-"+name, "-color")
			}
			if value != "" && properties[j] != "background" {
				declarations = append(declarations, name+":"+value)
			}
		}
	}
	return strings.Join(declarations, ";")
}

// Prism returns code with Prism's classes.
func (h *Highlighter) Prism(language, code string) Block {
	language = cmp.Or(language, "plaintext")
	return Block{
		Attributes: [][2]string{{"class", "language-" + language}, {"data-language", language}},
		CodeClass:  "language-" + language,
		HTML: h.spans(chromaName(language), code, "class", func(token chroma.TokenType) string {
			if role := roleOf(token); role != "" {
				return "token " + role
			}
			return ""
		}),
	}
}

// spans returns code, less its last line end, with spans that cross no line end.
func (h *Highlighter) spans(language, code, attribute string, valueOf func(chroma.TokenType) string) string {
	code = strings.TrimSuffix(code, "\n") + "\n"
	var out strings.Builder
	open, values := "", map[chroma.TokenType]string{}
	turn := func(value string) {
		if open != "" && value != open {
			out.WriteString("</span>")
		}
		if value != "" && value != open {
			out.WriteString("<span " + attribute + `="` + html.EscapeString(value) + `">`)
		}
		open = value
	}
	rest := code
	if !h.tokens(language, code, func(token chroma.Token) {
		// Shiki's grammars colour a call, where many of chroma's see just a name.
		if rest = rest[len(token.Value):]; (token.Type == chroma.NameOther || token.Type == chroma.Name) && strings.HasPrefix(rest, "(") {
			token.Type = chroma.NameFunction
		}
		if _, ok := values[token.Type]; !ok {
			values[token.Type] = valueOf(token.Type)
		}
		for i, text := range strings.Split(token.Value, "\n") {
			if i > 0 {
				turn("")
				out.WriteByte('\n')
			}
			if strings.Trim(text, " \t") != "" {
				turn(values[token.Type])
			}
			out.WriteString(escaper.Replace(text))
		}
	}) {
		return escaper.Replace(code[:len(code)-1])
	}
	return strings.TrimSuffix(out.String(), "\n")
}

// chromaName returns chroma's name for a language of Shiki's, or that of one like it.
func chromaName(language string) string {
	return cmp.Or(map[string]string{
		"astro": "svelte", "mdx": "markdown", "jsonc": "json", "json5": "json", "shellscript": "bash", "shellsession": "console",
		"dotenv": "bash", "mjs": "js", "cjs": "js", "mts": "ts", "cts": "ts", "postcss": "css", "less": "scss",
	}[language], language)
}
