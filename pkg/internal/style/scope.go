package style

import (
	"cmp"
	"errors"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
)

// scope holds the names that some sheets share. A class, an id and keyframes of
// one spelling are one name.
type scope struct {
	sheets    []*Sheet
	short     map[string]string // by name; a preserved name maps to itself
	keyframes map[string]bool
	animated  map[string]bool // custom properties whose values reach an animation
	preserved map[string]bool
	keys      map[string]string // to names
	composes  map[string][]class
	clashes   map[*Sheet][]*diag.Diagnostic
}

// Name gives every scoped name in the sheets its short form. The result does not
// depend on their order. It mints, so all else must be reserved in t already. The
// error lists the composed classes that do not exist; the rest is named even so.
func Name(sheets []*Sheet, t *names.Table) error {
	sheets = slices.Clone(sheets)
	slices.SortStableFunc(sheets, func(a, b *Sheet) int {
		x, y := a.units[0], b.units[0]
		return cmp.Or(cmp.Compare(x.File, y.File), x.Start-y.Start)
	})
	scopes, byFile := map[string]*scope{}, map[string]*scope{}
	for _, s := range sheets {
		s.scope = &scope{}
		if s.global {
			continue
		}
		if scopes[s.scopeName] == nil {
			scopes[s.scopeName] = s.scope
		}
		s.scope = scopes[s.scopeName]
		s.scope.sheets, byFile[s.units[0].File] = append(s.scope.sheets, s), s.scope
	}
	for _, sc := range scopes {
		sc.collect()
	}
	var errs []error
	for _, s := range sheets {
		for _, e := range s.edits() {
			if e.isName() && !s.scope.renames(e) {
				t.Reserve(e.text)
			}
		}
		if !s.global {
			errs = append(errs, s.link(byFile, t)...)
		}
	}
	for _, s := range sheets {
		if s.byAttribute {
			s.attribute = attributeFor(t.Mint(s.scopeName, "scope"))
		}
	}
	for _, scopeName := range slices.Sorted(maps.Keys(scopes)) {
		sc := scopes[scopeName]
		for _, name := range sc.names() {
			if sc.short[name] == "" {
				sc.short[name] = t.Mint(scopeName, name)
			}
		}
	}
	return errors.Join(errs...)
}

// Keys returns the short names of the sheet's scope, each under its own spelling, in
// PascalCase and, for a module, in camelCase. A class comes with those that it
// composes. The result is empty for a global sheet, and before Name.
func (s *Sheet) Keys() map[string]string {
	keys := map[string]string{}
	if s.byAttribute {
		keys[AttributeKey] = s.attribute
	}
	if s.scope != nil {
		for key, name := range s.scope.keys {
			keys[key] = class{s.scope, name}.attribute()
		}
	}
	return keys
}

// Exports returns the keys that can be imported by name, which only a module has.
func (s *Sheet) Exports() []string {
	if !s.module {
		return nil
	}
	alone := scope{sheets: []*Sheet{s}}
	alone.collect()
	return slices.Sorted(maps.Keys(alone.keys))
}

func (sc *scope) has(name string) bool {
	if sc == nil {
		return false
	}
	_, ok := sc.short[name]
	return ok
}

func (sc *scope) names() []string {
	if sc == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(sc.short))
}

func (s *Sheet) edits() iter.Seq2[*unit, *edit] {
	return func(yield func(*unit, *edit) bool) {
		for _, u := range s.units {
			for i := range u.edits {
				if !yield(u, &u.edits[i]) {
					return
				}
			}
		}
	}
}

func (e *edit) defines() bool {
	return (e.kind == editSelector || e.kind == editKeyframes) && !e.global
}

func (e *edit) isName() bool {
	return e.kind == editSelector || e.kind == editKeyframes || e.kind == editAnimation || e.kind == editMention
}

// collect finds the scope's names and their keys. Names still to be minted map to "".
func (sc *scope) collect() {
	sc.short, sc.keyframes, sc.animated = map[string]string{}, map[string]bool{}, map[string]bool{}
	sc.preserved, sc.composes, sc.clashes = map[string]bool{}, map[string][]class{}, map[*Sheet][]*diag.Diagnostic{}
	reads := map[string][]string{} // by custom property; "" for animations themselves
	for _, s := range sc.sheets {
		for _, e := range s.edits() {
			if e.kind == editVariable {
				reads[e.property] = append(reads[e.property], e.text)
			}
			if !e.defines() {
				continue
			}
			if e.preserve {
				sc.short[e.text], sc.preserved[e.text] = e.text, true
			} else if sc.short[e.text] == "" {
				sc.short[e.text] = ""
			}
			if e.kind == editKeyframes {
				sc.keyframes[e.text] = true
			}
		}
	}
	for queue := reads[""]; len(queue) > 0; queue = queue[1:] {
		if property := queue[0]; !sc.animated[property] {
			sc.animated[property] = true
			queue = append(queue, reads[property]...)
		}
	}
	sc.assignKeys()
}

// renames reports whether the name at an edit is replaced by a minted one.
func (sc *scope) renames(e *edit) bool {
	if short, ok := sc.short[e.text]; !ok || short == e.text {
		return false
	}
	switch e.kind {
	case editAnimation:
		return sc.keyframes[e.text]
	case editMention:
		return sc.keyframes[e.text] && sc.animated[e.property]
	}
	return e.defines()
}

// assignKeys hands out keys by rank: a name's own spelling, then @export {Key},
// then PascalCase and camelCase for the names that have no @export.
func (sc *scope) assignKeys() {
	owners, exported := map[string]string{}, map[string]bool{}
	for name := range sc.short {
		owners[name] = name
	}
	sc.keys = maps.Clone(owners)
	if sc.sheets[0].IsGenerated() {
		return // generated code asks for names as they are spelled
	}
	sc.claim(owners, func(e *edit) string {
		exported[e.text] = exported[e.text] || e.key != ""
		return e.key
	})
	sc.claim(owners, func(e *edit) string {
		if exported[e.text] {
			return ""
		}
		return pascalCase(e.text)
	})
	if slices.ContainsFunc(sc.sheets, func(s *Sheet) bool { return s.module }) {
		sc.claim(owners, func(e *edit) string {
			key := pascalCase(e.text)
			first, size := utf8.DecodeRuneInString(key)
			if exported[e.text] || size == 0 {
				return ""
			}
			return string(unicode.ToLower(first)) + key[size:]
		})
	}
}

// claim hands out the keys of one rank. A key that two names claim at this rank
// goes to neither, so that using it is reported and never styles the wrong element.
func (sc *scope) claim(owners map[string]string, keyOf func(*edit) string) {
	thisRank, warned := map[string]bool{}, map[string]bool{}
	for _, s := range sc.sheets {
		for u, e := range s.edits() {
			if !e.defines() || e.foreign {
				continue
			}
			key := keyOf(e)
			switch owner, taken := owners[key]; {
			case key == "" || owner == e.text || warned[e.text]:
			case !taken:
				owners[key], thisRank[key], sc.keys[key] = e.text, true, e.text
			default:
				if thisRank[key] {
					delete(sc.keys, key)
				}
				warned[e.text] = true
				sc.clashes[s] = append(sc.clashes[s], diag.Warningf(u.at(e.start), "%q and %q both give the key %s", owner, e.text, key).
					WithHint("Rename one, or put /** @export {OtherKey} */ before its rule."))
			}
		}
	}
}

// pascalCase turns blue-button, blue_button and blueButton into BlueButton.
func pascalCase(name string) string {
	var b strings.Builder
	startsWord := true
	for _, r := range name {
		if !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			startsWord = true
			continue
		}
		if startsWord {
			r = unicode.ToUpper(r)
		}
		b.WriteRune(r)
		startsWord = false
	}
	return b.String()
}
