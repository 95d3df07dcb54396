package style

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/css"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// parser walks the rules of a unit and records its edits.
type parser struct {
	*unit
	comments    []token // those not yet passed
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
	if tokens, ok := p.tokenize(); ok {
		var root rule
		p.block(tokens, place{rule: &root})
		u.rules = root.children
	}
	sortEdits(u.edits)
	return p.errs
}

func (p *parser) fail(at token, hint, format string, args ...any) {
	if len(p.errs) < maxErrors {
		p.errs = append(p.errs, diag.Errorf(p.at(at.start), format, args...).WithHint("%s", hint))
	}
}

// invalid reports a statement that browsers skip over.
func (p *parser) invalid(at token, hint, message string) {
	if !p.vendored() {
		p.fail(at, hint, "%s", message)
	}
}

func (p *parser) replace(start, end int, text string) {
	p.edits = append(p.edits, edit{kind: editReplace, start: start, end: end, text: text})
}

func (p *parser) record(kind editKind, t token) *edit {
	p.edits = append(p.edits, edit{kind: kind, start: t.start, end: t.end(), text: t.value()})
	return &p.edits[len(p.edits)-1]
}

// block reads a list of rules and declarations, and reports whether any of them
// has an effect.
func (p *parser) block(tokens []token, in place) (effective bool) {
	afterRule, wrapping, end := false, false, 0
	for len(tokens) > 0 {
		statement := tokens[:statementLength(tokens)]
		tokens = tokens[len(statement):]
		first, last := statement[0], statement[len(statement)-1]
		isRule := last.kind == css.RightBraceToken && !isCustomProperty(statement)

		// Lowering moves declarations ahead of the nested rules that precede them,
		// and so would change which wins. It leaves a rule of their own in place.
		if isRule && wrapping {
			p.replace(end, end, "}")
			wrapping = false
		} else if !isRule && in.styleRule && afterRule && !wrapping && first.kind != css.SemicolonToken {
			p.replace(first.start, first.start, "@media all{")
			wrapping = true
		}
		afterRule, end = afterRule || isRule, last.end()

		if len(statement) > 1 && first.isDelim("/") && statement[1].isDelim("/") {
			p.invalid(first, "Write /* … */ instead.", "CSS has no // comments")
			effective, in.rule.declares = true, true
		} else if p.statement(statement, isRule, in) {
			effective = true
		}
	}
	if wrapping {
		p.replace(end, end, "}")
	}
	return effective
}

// statementLength counts the tokens up to and with the next ; or {} block.
func statementLength(tokens []token) int {
	custom := isCustomProperty(tokens)
	for i := 0; i < len(tokens); i += tokens[i].span + 1 {
		if t := tokens[i]; t.kind == css.SemicolonToken || t.kind == css.LeftBraceToken && !custom {
			return i + t.span + 1
		}
	}
	return len(tokens)
}

func isCustomProperty(tokens []token) bool {
	return len(tokens) > 1 && strings.HasPrefix(tokens[0].raw, "--") && tokens[1].kind == css.ColonToken
}

func (p *parser) statement(tokens []token, isRule bool, in place) (effective bool) {
	first, last := tokens[0], tokens[len(tokens)-1]
	preserve, key := p.directives(first)
	in.preserve = in.preserve || preserve

	head, body := tokens, []token(nil)
	if isRule {
		i := 0
		for tokens[i].kind != css.LeftBraceToken {
			i += tokens[i].span + 1
		}
		head, body = tokens[:i], inside(tokens, i)
	} else if last.kind == css.SemicolonToken {
		head = tokens[:len(tokens)-1]
	}
	if !isRule && first.kind != css.AtKeywordToken {
		effective = p.loose(head, last, in)
		in.rule.declares = in.rule.declares || effective
		return effective
	}

	r := &rule{start: first.start, end: last.end()}
	mark, inner := len(p.edits), in
	inner.nested, inner.classes, inner.rule = true, nil, r
	switch {
	case first.kind == css.AtKeywordToken:
		p.atRule(tokens, head[1:], in, r)
		inner.keyframes = first.keyword() == "keyframes"
	case in.keyframes:
		r.declares = true
	default:
		inner = p.styleRule(head, tokens[len(head):], in, inner)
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
	if !p.block(body, inner) && first.kind != css.AtKeywordToken && !in.keyframes && !hasPlaceholder(p.css[r.start:r.end]) {
		// A rule such as #Root {} is there for its key alone.
		p.replace(r.start, r.end, "")
		return false
	}
	r.pinned = r.pinned || p.pins > pins
	in.rule.children = append(in.rule.children, r)
	return true
}

// loose reads a statement that is no rule, and reports whether it has an effect.
func (p *parser) loose(head []token, last token, in place) bool {
	if len(head) > 0 && hasPlaceholder(head[0].raw) {
		p.pins++ // it may stand for whole rules
	}
	switch {
	case in.nested && len(head) > 1 && head[0].keyword() == "composes" && head[1].kind == css.ColonToken:
		p.composes(head, in)
		p.replace(head[0].start, last.end(), "")
		return false
	case in.nested:
		p.declaration(head)
	case len(head) > 0 && !hasPlaceholder(head[0].raw):
		p.invalid(head[0], "Declarations go inside a rule: selector { … }.", `expected a rule, but found no "{"`)
	case last.kind == css.SemicolonToken:
		// Browsers would read it as the start of the next selector.
		p.replace(last.start, last.end(), "")
	}
	return len(head) > 0
}

// styleRule reads the selectors before a block, and returns the place inside that.
func (p *parser) styleRule(head, block []token, in, inner place) place {
	// A :global or :local with nothing after it is about the nested rules.
	global, endsInMode := mode(head[max(0, len(head)-2):])
	if endsInMode {
		inner.global = global
	}
	switch closer := block[len(block)-1]; {
	case endsInMode && len(head) == 2 && in.styleRule:
		p.replace(head[0].start, head[1].end(), "&")
	case endsInMode && len(head) == 2:
		p.replace(head[0].start, block[0].end(), "")
		p.replace(closer.start, closer.end(), "")
		inner.nested = in.nested
	default:
		r := inner.rule
		r.selectors, inner.styleRule = p.selector(head, in), true
		if p.ByAttribute && !in.global {
			p.confine(head, in.styleRule)
		}
		r.pinned = hasPlaceholder(p.css[r.start:block[0].start])
		if !in.styleRule {
			inner.classes = soleClasses(head, r.selectors)
		}
		if written := p.css[r.start:block[0].start]; p.module && icss.MatchString(written) {
			p.fail(head[0], "Share values as custom properties, and classes with composes.", "CSS modules' :export and :import are not supported")
		}
	}
	return inner
}

var icss = regexp.MustCompile(`^:(export\s*$|import\()`)

func (p *parser) atRule(tokens, prelude []token, in place, r *rule) {
	first := tokens[0]
	// Any but a condition may do something of its own, as @layer sets an order.
	if r.declares = !slices.Contains([]string{"media", "supports", "container", "starting-style"}, first.keyword()); r.declares {
		p.pins++
	}
	switch first.keyword() {
	case "charset":
		// The text is decoded already, and the output is ASCII.
		p.replace(first.start, tokens[len(tokens)-1].end(), "")
	case "import":
		switch {
		case in.nested || p.pastImports:
			p.invalid(first, "Move it to the top of the file.", "browsers ignore an @import that is inside or after another rule")
		case len(prelude) == 0 || prelude[0].kind != css.StringToken && prelude[0].kind != css.URLToken:
			p.fail(first, `Write it as @import "./file.css";`, "this @import has no quoted path")
		default:
			p.record(editImport, prelude[0])
			p.condition(prelude[1:], in)
		}
	case "keyframes":
		r.keyframes = p.keyframes(prelude, in)
	case "scope":
		p.selector(prelude, in)
		for i := 0; i < len(prelude) && p.ByAttribute; i += prelude[i].span + 1 {
			if prelude[i].span > 0 {
				p.confine(inside(prelude, i), false)
			}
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
func (p *parser) condition(tokens []token, in place) {
	for i := 0; i < len(tokens); i++ {
		if t := tokens[i]; t.kind == css.FunctionToken && t.keyword() == "selector" {
			p.selector(inside(tokens, i), in)
			i += t.span
		}
	}
}

var (
	preserveDirective = regexp.MustCompile(`@preserve\b`)
	exportDirective   = regexp.MustCompile(`@export\s*\{\s*([^\s{}]+)\s*\}`)
)

// directives reads the comments directly before a statement.
func (p *parser) directives(first token) (preserve bool, key string) {
	n := 0
	for n < len(p.comments) && p.comments[n].start < first.start {
		n++
	}
	next := first.start
	for _, c := range slices.Backward(p.comments[:n]) {
		if strings.TrimRight(p.css[c.end():next], spaces) != "" {
			break
		}
		next = c.start
		// Licences say @preserve too, and esbuild keeps every comment that does.
		if preserveDirective.MatchString(c.raw) && !strings.HasPrefix(c.raw, "/*!") && !strings.Contains(c.raw, "@license") {
			preserve = true
			p.replace(c.start, c.end(), "")
		}
		if m := exportDirective.FindStringSubmatch(c.raw); m != nil {
			key = m[1]
		}
	}
	p.comments = p.comments[n:]
	return preserve, key
}

// export gives a key to the one name among a prelude's edits.
func (p *parser) export(at token, key string, edits []edit) {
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
