package style

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tdewolff/parse/v2/css"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// traceProperty names, in a traced bundle, the run that a rule's declarations came from.
// It survives renaming and the flattening of nested rules, which positions would not.
const traceProperty = "--kastro-rule"

// A Run is declarations that follow each other in a style rule, as they were written.
type Run struct {
	Within       []string // the selectors and at-rules around it, outermost first
	Place        Place    // of its rule
	Generated    bool     // a front end wrote the selectors
	Declarations []Declaration
}

// Declaration is a property with its value.
type Declaration struct {
	Property, Value string
	Important       bool
	Computed        bool  // the value has a substitution, which it shows as ${…}
	Place           Place // of the value
}

// run is a Run by its offsets in a unit's CSS.
type run struct {
	unit         *unit
	within       []string
	rule, start  int
	declarations []declared
}

type declared struct {
	property   string
	start, end int // of the value
	important  bool
}

// Trace makes Bundle write an id into each run of a named sheet. The ids start with a
// prefix, which must be an identifier. Each comes with a function that describes its run.
//
// An id is made from the run's selectors, and not from its place. So a page that still has
// the sheet from before an edit does not lead to another rule.
func (s *Sheet) Trace(prefix string) map[string]func() Run {
	runs := map[string]func() Run{}
	alike := map[uint32]int{}
	for _, u := range s.units {
		for _, r := range u.runs() {
			sum := crc32.ChecksumIEEE([]byte(u.File + "\x00" + strings.Join(r.within, "\x00")))
			id := fmt.Sprintf("%s-%x-%d", prefix, sum, alike[sum])
			alike[sum]++
			runs[id] = r.describe
			u.edits = append(u.edits, edit{kind: editReplace, start: r.start, end: r.start, text: traceProperty + ":" + id + ";"})
		}
		sortEdits(u.edits)
	}
	return runs
}

func (u *unit) runs() (runs []*run) {
	var walk func(tokens []token, around run, inStyleRule bool)
	walk = func(tokens []token, around run, inStyleRule bool) {
		var open *run
		for len(tokens) > 0 {
			statement := tokens[:statementLength(tokens)]
			tokens = tokens[len(statement):]
			first, last := statement[0], statement[len(statement)-1]
			if last.kind == css.RightBraceToken && !isCustomProperty(statement) {
				brace := 0
				for statement[brace].kind != css.LeftBraceToken {
					brace += statement[brace].span + 1
				}
				prelude := strings.Join(strings.Fields(u.css[first.start:statement[brace].start]), " ")
				inner := run{unit: u, within: append(slices.Clone(around.within), withoutPlaceholders(prelude)), rule: first.start}
				if u.Origin != nil {
					inner.rule = statement[brace].start
				}
				walk(inside(statement, brace), inner, inStyleRule || first.kind != css.AtKeywordToken && !inKeyframes(around.within))
				open = nil
			} else if d, ok := readDeclaration(statement); ok && inStyleRule {
				if open == nil {
					open = new(around)
					open.start, runs = first.start, append(runs, open)
				}
				open.declarations = append(open.declarations, d)
			}
		}
	}
	if tokens, ok := (&parser{unit: u}).tokenize(); ok {
		walk(tokens, run{}, false)
	}
	return runs
}

func inKeyframes(within []string) bool {
	return slices.ContainsFunc(within, func(prelude string) bool {
		name, _, _ := strings.Cut(strings.ToLower(prelude), " ")
		return strings.HasPrefix(name, "@") && strings.HasSuffix(name, "keyframes")
	})
}

func readDeclaration(tokens []token) (d declared, ok bool) {
	if tokens[len(tokens)-1].kind == css.SemicolonToken {
		tokens = tokens[:len(tokens)-1]
	}
	colon := indexOfColon(tokens)
	if colon < 1 || tokens[0].kind == css.AtKeywordToken || tokens[0].keyword() == "composes" {
		return d, false
	}
	value := tokens[colon+1:]
	if n := len(value); n > 1 && value[n-2].isDelim("!") && value[n-1].keyword() == "important" {
		value, d.important = value[:n-2], true
	}
	if len(value) == 0 {
		return d, false
	}
	d.property, d.start, d.end = tokens[colon-1].raw, value[0].start, value[len(value)-1].end()
	return d, true
}

func withoutPlaceholders(text string) string {
	return placeholder.ReplaceAllLiteralString(text, "${…}")
}

func (r *run) describe() Run {
	u := r.unit
	described := Run{Within: r.within, Place: u.Locate(r.rule), Generated: u.Origin != nil}
	for _, d := range r.declarations {
		value := u.css[d.start:d.end]
		described.Declarations = append(described.Declarations, Declaration{
			Property: withoutPlaceholders(d.property), Value: withoutPlaceholders(value), Important: d.important,
			Computed: hasPlaceholder(value), Place: u.Locate(d.start),
		})
	}
	return described
}

// CheckValue says why a text cannot take the place of a property's value. One that passes
// stays within its declaration, and if embedded, within its template or <style> too.
func CheckValue(property, value string, embedded bool) error {
	isControl := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' || r == '\ufeff' }
	switch {
	case strings.TrimSpace(value) == "":
		return errors.New("the value is empty")
	case !utf8.ValidString(value) || strings.ContainsFunc(value, isControl):
		return errors.New("a value cannot hold control characters")
	case strings.HasSuffix(value, `\`):
		return errors.New("a value cannot end in a backslash")
	case hasPlaceholder(value):
		return errors.New("a value cannot hold " + placeholderPrefix)
	}
	for _, ending := range []string{"`", "${", `\$`, "</style", "<!--"} {
		if embedded && strings.Contains(strings.ToLower(value), ending) {
			return fmt.Errorf("in this file, a value cannot hold %s", ending)
		}
	}
	alone := parser{unit: newUnit(Source{Text: value})}
	tokens, ok := alone.tokenize()
	if !ok {
		return errors.New(diag.From(alone.errs[0])[0].Message)
	}
	for i, t := range tokens {
		isComment := t.isDelim("/") && i > 0 && tokens[i-1].isDelim("/")
		if t.kind == css.SemicolonToken || t.kind == css.LeftBraceToken || t.kind == css.AtKeywordToken || t.isDelim("!") || t.isDelim(`\`) || isComment {
			return fmt.Errorf("a value cannot hold %s outside quotes", t.raw)
		}
	}
	// The last word is the parser's: in a rule, the value must read back as itself.
	u := newUnit(Source{Text: "a{" + property + ":" + value + ";top:0}"})
	if errs, runs := u.parse(), u.runs(); len(errs) == 0 && len(runs) == 1 && len(runs[0].declarations) == 2 {
		if d := runs[0].declarations[0]; u.css[d.start:d.end] == value {
			return nil
		}
	}
	return errors.New("this is not a single value")
}
