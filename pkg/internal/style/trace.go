package style

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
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
	var walk func(tokens []css.Token, around run, inStyleRule bool)
	walk = func(tokens []css.Token, around run, inStyleRule bool) {
		var open *run
		for _, s := range css.Statements(tokens) {
			first := s.Tokens[0]
			if s.Block != nil {
				prelude := strings.Join(strings.Fields(u.css[first.Start:s.Block.Start]), " ")
				inner := run{unit: u, within: append(slices.Clone(around.within), withoutPlaceholders(prelude)), rule: first.Start}
				if u.Origin != nil && u.Compiled == nil {
					inner.rule = s.Block.Start
				}
				walk(s.Block.Inner, inner, inStyleRule || first.Kind != css.AtKeyword && !inKeyframes(around.within))
				open = nil
			} else if d, ok := s.Declaration(); ok && inStyleRule && first.Keyword() != "composes" {
				if open == nil {
					open = new(around)
					open.start, runs = first.Start, append(runs, open)
				}
				open.declarations = append(open.declarations, declared{d.Property.Raw, d.Value[0].Start, d.Value[len(d.Value)-1].End, d.Important})
			}
		}
	}
	tokens, _, _ := css.Parse(u.css, css.Options{}) // parse reports the error
	walk(tokens, run{}, false)
	return runs
}

func inKeyframes(within []string) bool {
	return slices.ContainsFunc(within, func(prelude string) bool {
		name, _, _ := strings.Cut(strings.ToLower(prelude), " ")
		return strings.HasPrefix(name, "@") && strings.HasSuffix(name, "keyframes")
	})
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
	if _, _, err := css.Parse(value, css.Options{}); err != nil {
		return err
	}
	var previous css.Token
	for t := range css.Scan(value) {
		isComment := t.IsDelim("/") && previous.IsDelim("/")
		if t.Kind == css.Semicolon || t.Kind == css.LeftBrace || t.Kind == css.AtKeyword || t.IsDelim("!") || t.IsDelim(`\`) || isComment {
			return fmt.Errorf("a value cannot hold %s outside quotes", t.Raw)
		}
		if t.Kind != css.Whitespace && t.Kind != css.Comment {
			previous = t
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
