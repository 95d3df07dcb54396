package tailwind

import (
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/compiler"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Use is what a stylesheet and its imports have of Tailwind's.
type Use struct {
	Found bool
	// Demand is the first place that can mean nothing else, or nil.
	Demand func() diag.Position
	// names are the classes, ids and keyframes that the sheets spell out in their own rules.
	names func() map[string]bool
}

var (
	directives = []string{"tailwind", "apply", "theme", "utility", "variant", "custom-variant", "plugin", "config", "source", "reference", "screen", "variants", "responsive"}
	functions  = []string{"theme(", "--theme(", "--spacing(", "--alpha(", "screen(", "config("}
	// What these at-rules hold is for all the site's markup.
	declarations = []string{"apply", "theme", "utility", "custom-variant"}
)

// Survey looks for Tailwind's directives and functions.
func Survey(c *format.Context, sheet style.Source) Use {
	s := survey{Context: c, seen: map[string]bool{sheet.File: true}}
	s.read(sheet)
	s.names = sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, text := range s.texts {
			tokens, _, _ := css.Parse(text, css.Options{}) // Tailwind has said what is wrong with it
			addNames(names, tokens)
		}
		return names
	})
	return s.Use
}

type survey struct {
	*format.Context
	Use
	seen  map[string]bool
	texts []string
}

func (s *survey) read(sheet style.Source) {
	text := sheet.Code()
	s.texts = append(s.texts, text)
	mentions := func(prefix string) func(string) bool {
		return func(word string) bool { return strings.Contains(text, prefix+word) }
	}
	if !mentions("@")("import") && !slices.ContainsFunc(directives, mentions("@")) && !slices.ContainsFunc(functions, mentions("")) {
		return
	}
	demand := func(t css.Token) {
		if s.Found = true; s.Demand == nil && !strings.Contains("/"+sheet.File, "/node_modules/") {
			s.Demand = func() diag.Position { return sheet.Locate(t.Start).Position() }
		}
	}
	var previous css.Token
	for t := range css.Scan(text) {
		keyword := ""
		if previous.Kind == css.AtKeyword {
			keyword = previous.Keyword()
		}
		switch {
		case t.Kind == css.Whitespace || t.Kind == css.Comment:
			continue
		case t.Kind == css.Function:
			s.Found = s.Found || slices.Contains(functions, t.Raw)
		case keyword == "import" && (t.Kind == css.String || t.Kind == css.URL):
			if name := t.Value(); name == "tailwindcss" || strings.HasPrefix(name, "tailwindcss/") {
				demand(previous)
			} else {
				s.follow(name, sheet.File)
			}
		case keyword == "apply" && strings.HasPrefix(t.Raw, "--"): // a mixin of CSS itself
		case keyword == "apply" || keyword == "tailwind":
			demand(previous)
		case slices.Contains(directives, keyword):
			s.Found = true
		}
		previous = t
	}
}

func (s *survey) follow(specifier, from string) {
	if strings.Contains(specifier, ":") || strings.HasPrefix(specifier, "//") {
		return
	}
	if file, ok := compiler.Find(s.Context, "", specifier, from); ok && !s.seen[file] {
		s.seen[file] = true
		text, _ := s.Tree.Text(file) // whoever inlines it reports that
		s.read(style.Source{File: file, Text: text})
	}
}

func addNames(names map[string]bool, tokens []css.Token) {
	var inSelector func(tokens []css.Token)
	inSelector = func(tokens []css.Token) {
		for i, t := range tokens {
			if t.Kind == css.Hash || t.Kind == css.Ident && i > 0 && tokens[i-1].IsDelim(".") {
				names[t.Value()] = true
			}
			inSelector(t.Inner)
		}
	}
	for _, s := range css.Statements(tokens) {
		switch first := s.Tokens[0]; {
		case s.Block == nil, first.Kind == css.AtKeyword && slices.Contains(declarations, first.Keyword()):
		case first.Kind == css.AtKeyword && first.Keyword() == "keyframes" && len(s.Head) > 1:
			names[s.Head[1].Value()] = true
		default:
			inSelector(s.Head)
			addNames(names, s.Block.Inner)
		}
	}
}
