package paperclip

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// Mixins and lists of nested selectors can both double the output at each level, so
// expansion has a budget, in bytes or their worth.
const (
	baseBudget    = 4 << 20
	budgetPerByte = 64 // of the file itself, so that a large flat sheet always fits
	partCost      = 16
)

// expander writes the sheet of an edition.
type expander struct {
	*sheet
	faults
	out    strings.Builder
	open   *rule // its selectors are written, and it takes declarations
	budget int
	blame  place // the statement that the budget is being spent on

	checked  map[*definition]*mixinInfo
	borrowed []*definition // keyframes of other files
}

// rule is a style rule, with the selectors that it has when flat.
type rule struct {
	selectors []selector
	written   bool
}

// context says what surrounds a statement.
type context struct {
	rule     *rule
	at       place // of the innermost rule or at-rule
	top      bool  // directly in a <style> or its @export
	exported bool
	verbatim bool // in @keyframes, @font-face or the like, which hold no selectors
	included bool
	content  *content
	depth    int
}

func (ed *edition) expand(split map[string]bool) *sheet {
	e := &expander{budget: baseBudget + budgetPerByte*len(ed.text), blame: ed.place(0), checked: map[*definition]*mixinInfo{}}
	e.sheet = &sheet{
		doc: ed.document, split: split, markers: map[marker]bool{},
		exported: map[string]bool{}, private: map[string]bool{}, global: map[string]bool{},
	}
	for _, root := range ed.roots {
		if root.kind == styleNode {
			e.remoteImports(root.style)
		}
	}
	for _, root := range ed.roots {
		root.walk(e.styleOf)
	}
	for i := 0; i < len(e.borrowed); i++ { // the list may grow
		e.copyAt(e.borrowed[i].place, "")
		e.write("@keyframes ", css.Identifier(borrowedName(e.borrowed[i])), "{")
		e.block(e.borrowed[i].block, context{verbatim: true})
		e.write("}\n")
	}
	e.css, e.err = e.out.String(), e.joined()
	return e.sheet
}

// spend reports whether the budget allows for some work.
func (e *expander) spend(cost int) bool {
	if e.budget < 0 {
		return false
	}
	e.budget -= cost
	if e.budget < 0 {
		e.fail(e.blame, "Look for mixins that each include the next more than once, or for lists of selectors nested in one another.",
			"this expands to too much CSS")
	}
	return e.budget >= 0
}

func (e *expander) write(parts ...string) {
	for _, part := range parts {
		if e.spend(len(part)) {
			e.out.WriteString(part)
		}
	}
}

func (e *expander) copyAt(from place, text string) {
	e.copies = append(e.copies, copied{e.out.Len(), len(text), from})
	e.write(text)
}

func (e *expander) copyRange(d *document, start, end int) {
	e.copyAt(d.place(start), string(d.code[start:end]))
}

func (e *expander) copyHead(s *statement) {
	if len(s.head) > 0 {
		e.copyRange(s.doc, s.offset, s.head[len(s.head)-1].End)
	}
}

func (e *expander) closeRule() {
	if e.open != nil {
		e.open = nil
		e.write("}\n")
	}
}

func (e *expander) styleOf(n *node) {
	in := context{top: true}
	if n.styleAt != 0 {
		self := simple{kind: selfSelector, text: n.class, at: e.doc.place(n.styleAt)}
		in.rule, in.at = &rule{selectors: []selector{alone(slices.Repeat([]simple{self}, e.doc.weight(n))...)}}, self.at
	}
	e.block(n.style, in)
	e.endRule(in)
}

// weight returns how often the selector of an element's style repeats its class: once
// more for each component that it overrides.
func (d *document) weight(n *node) int {
	seen := map[*component]bool{}
	for {
		c := d.target(n, &faults{}).component // lowering reports the faults
		if c == nil || seen[c] || len(seen) == maxDepth {
			return 1 + len(seen)
		}
		d, n, seen[c] = c.doc, c.root, true
	}
}

// endRule writes a rule that had no declarations, for its names to exist.
func (e *expander) endRule(in context) {
	e.closeRule()
	if in.rule != nil && !in.rule.written {
		e.writeList(in.rule.selectors, in, false)
		e.write("{}\n")
	}
}

func (e *expander) block(list []*statement, in context) {
	in.depth++
	for _, s := range list {
		if !in.included {
			e.blame = s.place
		}
		if in.depth > maxDepth {
			e.fail(e.blame, "Flatten them.", "rules and mixins are nested more than %d levels deep", maxDepth)
			return
		}
		if !e.spend(partCost * (1 + len(s.head))) {
			return
		}
		e.statement(s, in)
	}
}

func (e *expander) statement(s *statement, in context) {
	top := in.top
	in.top = false
	switch s.keyword {
	case "include":
		e.include(s, in)
	case "content":
		e.content(s, in)
	case "mixin":
		if !top {
			e.fail(s.place, "Move it to the top of a <style>, or of its @export.", "a mixin cannot be defined inside a rule")
		} else {
			e.check(s.doc.mixins[s.head[1].Value()], nil)
		}
	case "export":
		if !top || in.rule != nil || !s.hasBlock || len(s.head) > 1 {
			e.fail(s.place, "Write @export { … } at the top of a <style> that is in no element.", "@export cannot stand here")
			return
		}
		in.top, in.exported = true, true
		e.block(s.block, in)
	case "charset":
	case "import":
		if !top || in.rule != nil || !isRemoteImport(s) {
			e.fail(s.place, `For a file, write <import src="./file.css" inject-styles /> in the .pc file.`, "@import works for a URL only, and outside all rules")
		}
	default:
		e.plain(s, in)
	}
}

// plain writes a statement of CSS's own.
func (e *expander) plain(s *statement, in context) {
	switch {
	case s.keyword != "" && !s.hasBlock && in.rule == nil:
		e.copyHead(s)
		e.write(";\n")
	case !s.hasBlock:
		e.declaration(s, in)
	case s.keyword != "" || in.verbatim:
		in.at = s.place
		e.atRule(s, in)
	default:
		in.at = s.place
		p := selectorParser{faults: &e.faults, at: s.place}
		list := p.list(s.head, false)
		if p.failed {
			return
		}
		if in.rule == nil && slices.ContainsFunc(list, func(s selector) bool { return s[0].combinator != "" }) {
			e.fail(s.place, "Put the rule inside another, or name what comes before.", "this selector starts with a combinator")
		}
		in.rule = &rule{selectors: e.nest(list, in)}
		if len(in.rule.selectors) > 0 {
			e.block(s.block, in)
			e.endRule(in)
		}
	}
}

func (e *expander) declaration(s *statement, in context) {
	if in.rule == nil && !in.verbatim {
		e.fail(s.place, "Put it in a rule, or move the <style> into the element that it is for.", "this declaration is for no element")
		return
	}
	if e.open != in.rule {
		e.closeRule()
		e.writeList(in.rule.selectors, in, true)
		e.copyAt(in.at, "") // the selectors lead to their parts, of which the first may be a parent's
		e.write("{")
		e.open, in.rule.written = in.rule, true
	}
	done := s.offset
	if property := s.head[0].Keyword(); property == "animation" || property == "animation-name" || strings.HasPrefix(property, "--") {
		done = e.animation(s, s.head[1:], done)
	}
	e.copyRange(s.doc, done, s.head[len(s.head)-1].End)
	e.write(";\n") // esbuild's warnings are told apart by their lines
}

func (e *expander) atRule(s *statement, in context) {
	e.closeRule()
	switch s.keyword {
	case "media", "supports", "container", "layer", "starting-style", "document":
		e.copyHead(s)
	case "scope":
		e.scopePrelude(s, in)
	default:
		e.copyHead(s)
		in.rule, in.verbatim = nil, true
	}
	e.write("{")
	e.block(s.block, in)
	e.closeRule()
	e.write("}\n")
}

func (e *expander) scopePrelude(s *statement, in context) {
	if in.rule != nil {
		e.fail(s.place, "Move it to the top of a <style> that is in no element.", "@scope cannot be nested in a rule")
		return
	}
	for _, t := range s.head {
		if t.Kind != css.LeftParen {
			e.copyRange(s.doc, t.Start, t.End)
			e.write(" ")
			continue
		}
		p := selectorParser{faults: &e.faults, at: s.place}
		list := p.list(t.Inner, false)
		if !p.failed {
			e.write("(")
			e.writeList(e.nest(list, in), in, true)
			e.write(") ")
		}
	}
}

var remoteURL = regexp.MustCompile(`(?i)^(url\(\s*)?["']?(https?:)?//`)

func isRemoteImport(s *statement) bool {
	return s.keyword == "import" && len(s.head) > 1 && !s.hasBlock && remoteURL.MatchString(s.head[1].Raw)
}

// remoteImports writes the rules that CSS wants before all others.
func (e *expander) remoteImports(list []*statement) {
	for _, s := range list {
		if s.keyword == "export" {
			e.remoteImports(s.block)
		} else if isRemoteImport(s) {
			e.copyHead(s)
			e.write(";\n")
		}
	}
}
