package style

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// parser walks the rules of a unit and records its edits.
type parser struct {
	*unit
	comments    []css.Token // those not yet passed
	pastImports bool
	pins        int // how many things so far keep the rules around them from being pruned
	errs        []error
}

// place says what surrounds a rule.
type place struct {
	nested    bool // in any block
	styleRule bool
	keyframes bool
	preserve  bool
	global    bool     // names are not scoped
	classes   []string // of the rule, if it can compose others
	rule      *rule
}

// maxErrors keeps a file that is not CSS at all from flooding the report.
const maxErrors = 20

func (u *unit) parse() []error {
	p := parser{unit: u}
	tokens, comments, err := css.Parse(u.css, css.Options{})
	if err != nil {
		return []error{diag.Errorf(u.at(err.Offset), "%s", err.Message).WithHint("%s", err.Hint)}
	}
	p.comments = comments
	var root rule
	p.block(tokens, place{rule: &root})
	u.rules = root.children
	sortEdits(u.edits)
	return p.errs
}

func (p *parser) fail(at css.Token, hint, format string, args ...any) {
	if len(p.errs) < maxErrors {
		p.errs = append(p.errs, diag.Errorf(p.at(at.Start), format, args...).WithHint("%s", hint))
	}
}

// invalid reports a statement that browsers skip over.
func (p *parser) invalid(at css.Token, hint, message string) {
	if p.isAuthored(at.Start, at.End) {
		p.fail(at, hint, "%s", message)
	}
}

func (p *parser) replace(start, end int, text string) {
	p.edits = append(p.edits, edit{kind: editReplace, start: start, end: end, text: text})
}

func (p *parser) record(kind editKind, t css.Token) *edit {
	p.edits = append(p.edits, edit{kind: kind, start: t.Start, end: t.End, text: t.Value()})
	return &p.edits[len(p.edits)-1]
}

// block reads a list of rules and declarations, and reports whether any of them
// has an effect.
func (p *parser) block(tokens []css.Token, in place) (effective bool) {
	afterRule, wrapping, end := false, false, 0
	for _, s := range css.Statements(tokens) {
		first, last := s.Tokens[0], s.Tokens[len(s.Tokens)-1]
		isRule := s.Block != nil

		// Lowering moves declarations ahead of the nested rules that precede them,
		// and so would change which wins. It leaves a rule of their own in place.
		if isRule && wrapping {
			p.replace(end, end, "}")
			wrapping = false
		} else if !isRule && in.styleRule && afterRule && !wrapping && first.Kind != css.Semicolon {
			p.replace(first.Start, first.Start, "@media all{")
			wrapping = true
		}
		afterRule, end = afterRule || isRule, last.End

		if len(s.Tokens) > 1 && first.IsDelim("/") && s.Tokens[1].IsDelim("/") {
			p.invalid(first, "Write /* … */ instead.", "CSS has no // comments")
			effective, in.rule.declares = true, true
		} else if p.statement(s, in) {
			effective = true
		}
	}
	if wrapping {
		p.replace(end, end, "}")
	}
	return effective
}

func (p *parser) statement(s css.Statement, in place) (effective bool) {
	first, last := s.Tokens[0], s.Tokens[len(s.Tokens)-1]
	isRule := s.Block != nil
	preserve, key := p.directives(first)
	in.preserve = in.preserve || preserve

	if !isRule && first.Kind != css.AtKeyword {
		effective = p.loose(s.Head, last, in)
		in.rule.declares = in.rule.declares || effective
		return effective
	}

	r := &rule{start: first.Start, end: last.End}
	mark, inner := len(p.edits), in
	inner.nested, inner.classes, inner.rule = true, nil, r
	switch {
	case first.Kind == css.AtKeyword:
		p.atRule(s.Tokens, s.Head[1:], in, r)
		inner.keyframes = first.Keyword() == "keyframes"
	case in.keyframes:
		r.declares = true
	default:
		inner = p.styleRule(s.Head, *s.Block, in, inner)
	}
	if key != "" {
		p.export(first, key, p.edits[mark:])
	}
	if !isRule {
		in.rule.declares = true
		return true
	}
	p.pastImports = true
	pins := p.pins
	if !p.block(s.Block.Inner, inner) && first.Kind != css.AtKeyword && !in.keyframes && !hasPlaceholder(p.css[r.start:r.end]) {
		// A rule such as #Root {} is there for its key alone.
		p.replace(r.start, r.end, "")
		return false
	}
	r.pinned = r.pinned || p.pins > pins
	in.rule.children = append(in.rule.children, r)
	return true
}

// loose reads a statement that is no rule, and reports whether it has an effect.
func (p *parser) loose(head []css.Token, last css.Token, in place) bool {
	if len(head) > 0 && hasPlaceholder(head[0].Raw) {
		p.pins++ // it may stand for whole rules
	}
	switch {
	case in.nested && len(head) > 1 && head[0].Keyword() == "composes" && head[1].Kind == css.Colon:
		p.composes(head, in)
		p.replace(head[0].Start, last.End, "")
		return false
	case in.nested:
		p.declaration(head)
	case len(head) > 0 && !hasPlaceholder(head[0].Raw):
		p.invalid(head[0], "Declarations go inside a rule: selector { … }.", `expected a rule, but found no "{"`)
	case last.Kind == css.Semicolon:
		// Browsers would read it as the start of the next selector.
		p.replace(last.Start, last.End, "")
	}
	return len(head) > 0
}

// styleRule reads the selectors before a block, and returns the place inside that.
func (p *parser) styleRule(head []css.Token, block css.Token, in, inner place) place {
	// A :global or :local with nothing after it is about the nested rules.
	global, endsInMode := mode(head[max(0, len(head)-2):])
	endsInMode = endsInMode && head[len(head)-1].Kind == css.Ident
	if endsInMode {
		inner.global = global
	}
	switch {
	case endsInMode && len(head) == 2 && in.styleRule:
		p.replace(head[0].Start, head[1].End, "&")
	case endsInMode && len(head) == 2:
		p.replace(head[0].Start, block.Start+1, "")
		p.replace(block.End-1, block.End, "")
		inner.nested = in.nested
	default:
		r := inner.rule
		r.selectors, inner.styleRule = p.selector(head, in), true
		if p.ByAttribute && !in.global {
			p.confine(head, in.styleRule)
		}
		r.pinned = hasPlaceholder(p.css[r.start:block.Start])
		if !in.styleRule {
			inner.classes = soleClasses(head, r.selectors)
		}
		if written := p.css[r.start:block.Start]; p.module && icss.MatchString(written) {
			p.fail(head[0], "Share values as custom properties, and classes with composes.", "CSS modules' :export and :import are not supported")
		}
	}
	return inner
}

var icss = regexp.MustCompile(`^:(export\s*$|import\()`)

func (p *parser) atRule(tokens, prelude []css.Token, in place, r *rule) {
	first := tokens[0]
	// Any but a condition may do something of its own, as @layer sets an order.
	r.declares = !slices.Contains([]string{"media", "supports", "container", "starting-style"}, first.Keyword())
	if r.declares {
		p.pins++
	}
	switch first.Keyword() {
	case "charset":
		// The text is decoded already, and the output is ASCII.
		p.replace(first.Start, tokens[len(tokens)-1].End, "")
	case "import":
		switch {
		case in.nested || p.pastImports:
			p.invalid(first, "Move it to the top of the file.", "browsers ignore an @import that is inside or after another rule")
		case len(prelude) == 0 || prelude[0].Kind != css.String && prelude[0].Kind != css.URL:
			p.fail(first, `Write it as @import "./file.css";`, "this @import has no quoted path")
		default:
			p.record(editImport, prelude[0])
			p.condition(prelude[1:], in)
		}
	case "keyframes":
		r.keyframes = p.keyframes(prelude, in)
	case "scope":
		p.selector(prelude, in)
		if p.ByAttribute {
			for _, t := range prelude {
				p.confine(t.Inner, false)
			}
		}
	case "tailwind", "apply":
		if len(prelude) > 0 && strings.HasPrefix(prelude[0].Raw, "--") {
			break // a mixin of CSS itself
		}
		p.replace(first.Start, tokens[len(tokens)-1].End, "")
		if !isInstalled(p.File) {
			p.fail(first, "Check that this version of Tailwind has it, and that the stylesheet is imported by a module.", "Tailwind has not processed this %s", first.Raw)
		}
	case "value":
		if p.module {
			p.fail(first, "Use a custom property: --name: value.", "CSS modules' @value is not supported")
		}
	default:
		p.condition(prelude, in)
	}
}

// condition finds the selector() tests in an at-rule's prelude. Nothing else
// there is a selector: in "@layer a.b", b is no class.
func (p *parser) condition(tokens []css.Token, in place) {
	for _, t := range tokens {
		if t.Kind == css.Function && t.Keyword() == "selector" {
			p.selector(t.Inner, in)
		} else {
			p.condition(t.Inner, in)
		}
	}
}

var (
	preserveDirective = regexp.MustCompile(`@preserve\b`)
	exportDirective   = regexp.MustCompile(`@export\s*\{\s*([^\s{}]+)\s*\}`)
)

// directives reads the comments directly before a statement.
func (p *parser) directives(first css.Token) (preserve bool, key string) {
	n := 0
	for n < len(p.comments) && p.comments[n].Start < first.Start {
		n++
	}
	next := first.Start
	for _, c := range slices.Backward(p.comments[:n]) {
		if strings.TrimRight(p.css[c.End:next], css.Spaces) != "" {
			break
		}
		next = c.Start
		// Licences say @preserve too, and esbuild keeps every comment that does.
		if preserveDirective.MatchString(c.Raw) && !strings.HasPrefix(c.Raw, "/*!") && !strings.Contains(c.Raw, "@license") {
			preserve = true
			p.replace(c.Start, c.End, "")
		}
		if m := exportDirective.FindStringSubmatch(c.Raw); m != nil {
			key = m[1]
		}
	}
	p.comments = p.comments[n:]
	return preserve, key
}

// export gives a key to the one name among a prelude's edits.
func (p *parser) export(at css.Token, key string, edits []edit) {
	found := map[string]bool{}
	for i := range edits {
		if e := &edits[i]; e.defines() {
			e.key, found[e.text] = key, true
		}
	}
	if len(found) != 1 {
		p.fail(at, "Put the comment before a rule with one class or id. The rule may be empty.",
			"@export {%s} needs one name, but this rule has %d", key, len(found))
	}
}
