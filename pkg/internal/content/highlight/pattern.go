package highlight

import (
	"sync"

	"github.com/alecthomas/chroma/v2"
	"github.com/dlclark/regexp2/v2"
	"github.com/dlclark/regexp2/v2/syntax"
)

// pattern is shared by the states that include its rule. Most are never compiled.
type pattern struct {
	tree    func() *syntax.RegexTree // nil if it has a fault
	starts  func() characters
	matcher func() matcher
	regexp  func() (*regexp2.Regexp, error)
}

func newPattern(source string, config *chroma.Config) *pattern {
	flags := "m"
	if config.NotMultiline {
		flags = "-m"
	}
	if config.CaseInsensitive {
		flags = "i" + flags
	}
	if config.DotAll {
		flags = "s" + flags
	}
	source = `\G(?` + flags + `)(?:` + source + `)`
	tree := sync.OnceValue(func() *syntax.RegexTree {
		tree, _ := syntax.Parse(source, syntax.ParseOptions{}) // regexp reports the fault
		return tree
	})
	return &pattern{
		tree:    tree,
		starts:  sync.OnceValue(func() characters { return firstCharacters(tree()) }),
		matcher: sync.OnceValue(func() matcher { return newMatcher(tree()) }),
		regexp: sync.OnceValues(func() (*regexp2.Regexp, error) {
			re, err := regexp2.Compile(source)
			if err == nil {
				re.MatchTimeout = patience
			}
			return re, err
		}),
	}
}

// match reports whether the pattern matches at a place, and then leaves its groups in a.
func (p *pattern) match(a *attempt, at int) (bool, error) {
	if matcher := p.matcher(); matcher != nil {
		a.reset(at, p.tree().Captop)
		if found := matcher(a, at); a.steps >= 0 {
			return found, nil
		}
	}
	return p.matchSlowly(a, at)
}

func (p *pattern) matchSlowly(a *attempt, at int) (bool, error) {
	re, err := p.regexp()
	if err != nil {
		return false, err
	}
	match, err := re.FindRunesMatchStartingAt(a.text, at)
	if match == nil || match.RuneIndex != at {
		return false, err
	}
	a.reset(at, match.GroupCount())
	for i := range match.GroupCount() {
		if group := match.GroupByNumber(i); group != nil && len(group.Captures) > 0 {
			a.spans[2*i], a.spans[2*i+1] = group.RuneIndex, group.RuneIndex+group.RuneLength
		}
	}
	return true, nil
}
