package highlight

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// patience is how long one block may take. Lexers backtrack, and some text sends
// them through the rest of the block at every character. Real code needs a
// small part of this at the largest size.
const patience = 5 * time.Second

// maxStalls is how many rules in a row may match no text before that is a loop.
const maxStalls = 1000

// lexer runs chroma's rules for a language. chroma's own loop tries every rule of
// a state at every token; this one tries those that can start with the next
// character, and gives the same tokens.
type lexer struct {
	chroma.Lexer
	regex  *chroma.RegexLexer // nil if the lexer is more than rules, and has to run itself
	states map[string]func() *state
}

// state lists the rules worth trying for each ASCII character, and last for any other.
type state [utf8.RuneSelf + 1][]*rule

type rule struct {
	chroma.Rule
	pattern *pattern
}

func newLexer(base chroma.Lexer) *lexer {
	l := &lexer{Lexer: base}
	regex, ok := base.(*chroma.RegexLexer)
	// Raku's rules rewrite one another as they run.
	if !ok || base.Config().Name == "Raku" {
		return l
	}
	rules, err := expandRules(regex)
	if err != nil {
		return l
	}
	l.regex, l.states = regex, map[string]func() *state{}
	patterns := map[string]*pattern{}
	for name, list := range rules {
		own := make([]*rule, len(list))
		for i, r := range list {
			if patterns[r.Pattern] == nil {
				patterns[r.Pattern] = newPattern(r.Pattern, base.Config())
			}
			own[i] = &rule{r.Rule, patterns[r.Pattern]}
		}
		l.states[name] = sync.OnceValue(func() *state { return newState(own) })
	}
	return l
}

// expandRules returns a lexer's rules with their includes in place.
func expandRules(l *chroma.RegexLexer) (chroma.CompiledRules, error) {
	raw, err := l.Rules()
	rules := chroma.CompiledRules{}
	for name, list := range raw {
		rules[name] = nil
		for _, r := range list {
			rules[name] = append(rules[name], &chroma.CompiledRule{Rule: r})
		}
	}
	for changed := true; changed && err == nil; {
		changed = false
		for name := range rules {
			for i := 0; i < len(rules[name]) && err == nil; i++ {
				if m, ok := rules[name][i].Mutator.(chroma.LexerMutator); ok {
					changed, err = true, m.MutateLexer(rules, name, i)
				}
			}
		}
	}
	return rules, err
}

func newState(rules []*rule) *state {
	s := &state{utf8.RuneSelf: rules}
	for _, r := range rules {
		for c, can := range r.pattern.starts() {
			if can {
				s[c] = append(s[c], r)
			}
		}
	}
	return s
}

// run passes on the tokens of code, and reports whether it got to the end.
func (l *lexer) run(code string, emit func(chroma.Token)) (ok bool) {
	// chroma reports a fault in a lexer by panicking.
	defer func() { ok = recover() == nil && ok }()
	if !strings.HasSuffix(code, "\n") {
		return false
	}
	deadline := time.Now().Add(patience)
	drain := func(next chroma.Iterator) bool {
		for token := next(); token != chroma.EOF; token = next() {
			if emit(token); time.Until(deadline) < 0 {
				return false
			}
		}
		return true
	}
	if l.regex == nil {
		next, err := l.Tokenise(nil, code)
		return err == nil && drain(next)
	}
	s := &chroma.LexerState{
		Lexer: l.regex, Registry: lexers.GlobalLexerRegistry,
		Text: []rune(code), Stack: []string{"root"}, MutatorContext: map[any]any{},
	}
	var current *state
	match := &attempt{text: s.Text}
	for steps, stalls := 1, 0; code != "" && len(s.Stack) > 0; steps++ {
		if stalls++; stalls > maxStalls || steps%64 == 0 && time.Until(deadline) < 0 {
			return false
		}
		if top := s.Stack[len(s.Stack)-1]; top != s.State || current == nil {
			s.State, current = top, l.states[top]()
		}
		r, err := current.match(match, s.Pos)
		if err != nil {
			return false
		}
		length := 1
		if r != nil {
			length = match.spans[1] - s.Pos
		} else if code[0] == '\n' && s.State != "root" {
			s.Stack = append(s.Stack[:0], "root") // a string left open ends with its line
			continue
		}
		size := 0
		for _, c := range s.Text[s.Pos : s.Pos+length] {
			size, stalls = size+utf8.RuneLen(c), 0
		}
		text := code[:size]
		code, s.Pos = code[size:], s.Pos+length
		if r == nil {
			emit(chroma.Token{Type: chroma.Error, Value: text})
			continue
		}
		kind, simple := r.Type.(chroma.TokenType)
		s.Groups = append(s.Groups[:0], text)
		if r.Mutator != nil || !simple {
			for i := 1; i < len(match.opens); i++ {
				s.Groups = append(s.Groups, match.group(i))
			}
		}
		if r.Mutator != nil && r.Mutator.Mutate(s) != nil {
			return false
		}
		if simple {
			emit(chroma.Token{Type: kind, Value: text})
		} else if r.Type != nil && !drain(r.Type.Emit(s.Groups, s)) {
			return false
		}
	}
	emit(chroma.Token{Type: chroma.Error, Value: code})
	return true
}

// match returns the first rule that matches at a place, or nil.
func (s *state) match(a *attempt, at int) (*rule, error) {
	for _, r := range s[min(a.text[at], utf8.RuneSelf)] {
		if found, err := r.pattern.match(a, at); found || err != nil {
			return r, err
		}
	}
	return nil, nil
}
