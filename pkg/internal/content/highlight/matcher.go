package highlight

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2/syntax"
)

// A matcher is a pattern as nested functions, each of which matches one node at a place and
// then calls the one for what follows. Tokens are a few characters long, and for those
// regexp2 spends more on setting up its machine than on running it. It remains in charge of
// the patterns that have a node which is not known here, and of matches that take long.
type matcher func(a *attempt, at int) bool

// An attempt is the state of one match.
type attempt struct {
	text  []rune
	start int
	end   int   // of the match, or of the last part that was matched alone
	spans []int // the start and the end of each group, or -1
	opens []int // where each group was last entered
	steps int   // that are left; once it is negative, the result means nothing
}

// maxSteps lets a pattern go twice through the largest block.
const maxSteps = 2 * maxSize

func (a *attempt) reset(at, groups int) {
	a.start, a.steps = at, maxSteps
	a.spans, a.opens = slices.Grow(a.spans[:0], 2*groups)[:2*groups], slices.Grow(a.opens[:0], groups)[:groups]
	for i := range a.spans {
		a.spans[i] = -1
	}
}

// group returns the text of a group.
func (a *attempt) group(number int) string {
	if a.spans[2*number] < 0 {
		return ""
	}
	return string(a.text[a.spans[2*number]:a.spans[2*number+1]])
}

func (a *attempt) spend(steps int) bool {
	a.steps -= steps
	return a.steps >= 0
}

func done(a *attempt, at int) bool {
	a.end = at
	return true
}

// newMatcher returns nil for a pattern that needs regexp2.
func newMatcher(tree *syntax.RegexTree) matcher {
	if tree == nil || tree.Capnumlist != nil { // the latter if its groups have numbers with gaps
		return nil
	}
	return compile(tree.Root, done)
}

// compile returns the matcher for a node and what follows it, or nil.
func compile(n *syntax.RegexNode, next matcher) matcher {
	if next == nil || n.Options&(syntax.RightToLeft|syntax.IgnoreCase) != 0 {
		return nil
	}
	switch n.T {
	case syntax.NtEmpty, syntax.NtUpdateBumpalong:
		return next
	case syntax.NtMulti:
		return func(a *attempt, at int) bool {
			end := at + len(n.Str)
			return end <= len(a.text) && slices.Equal(a.text[at:end], n.Str) && next(a, end)
		}
	case syntax.NtOne, syntax.NtNotone, syntax.NtSet:
		c := classOf(n)
		return func(a *attempt, at int) bool { return at < len(a.text) && c.has(a.text[at]) && next(a, at+1) }
	case syntax.NtOneloop, syntax.NtNotoneloop, syntax.NtSetloop:
		return greedyRun(n, false, next)
	case syntax.NtOneloopatomic, syntax.NtNotoneloopatomic, syntax.NtSetloopatomic:
		return greedyRun(n, true, next)
	case syntax.NtOnelazy, syntax.NtNotonelazy, syntax.NtSetlazy:
		return lazyRun(n, next)
	case syntax.NtConcatenate, syntax.NtGroup:
		for _, child := range slices.Backward(n.Children) {
			next = compile(child, next)
		}
		return next
	case syntax.NtAlternate:
		return alternatives(n, next)
	case syntax.NtCapture:
		return capture(n, next)
	case syntax.NtLoop, syntax.NtLazyloop:
		return loop(n, next)
	case syntax.NtAtomic, syntax.NtPosLook, syntax.NtNegLook:
		return alone(n, next)
	}
	holds := assertions[n.T]
	if holds == nil {
		return nil
	}
	return func(a *attempt, at int) bool { return holds(a, at) && next(a, at) }
}

var assertions = map[syntax.NodeType]func(a *attempt, at int) bool{
	syntax.NtStart:       func(a *attempt, at int) bool { return at == a.start },
	syntax.NtBeginning:   func(_ *attempt, at int) bool { return at == 0 },
	syntax.NtEnd:         func(a *attempt, at int) bool { return at == len(a.text) },
	syntax.NtEndZ:        func(a *attempt, at int) bool { return at == len(a.text) || at == len(a.text)-1 && a.text[at] == '\n' },
	syntax.NtBol:         func(a *attempt, at int) bool { return at == 0 || a.text[at-1] == '\n' },
	syntax.NtEol:         func(a *attempt, at int) bool { return at == len(a.text) || a.text[at] == '\n' },
	syntax.NtBoundary:    isBoundary,
	syntax.NtNonboundary: func(a *attempt, at int) bool { return !isBoundary(a, at) },
}

func isBoundary(a *attempt, at int) bool {
	return (at > 0 && syntax.IsWordChar(a.text[at-1])) != (at < len(a.text) && syntax.IsWordChar(a.text[at]))
}

// A class is the characters that a node takes one at a time.
type class struct {
	ascii characters
	any   func(rune) bool
}

func classOf(n *syntax.RegexNode) *class {
	c := &class{any: func(r rune) bool { return r == n.Ch }}
	if n.IsSetFamily() {
		c.any = n.Set.CharIn
	} else if n.IsNotoneFamily() {
		c.any = func(r rune) bool { return r != n.Ch }
	}
	c.ascii.add(c.any)
	return c
}

func (c *class) has(r rune) bool {
	if r < utf8.RuneSelf {
		return c.ascii[r]
	}
	return c.any(r)
}

// greedyRun matches a*, [^a]+ and the like. An atomic one gives nothing back.
func greedyRun(n *syntax.RegexNode, atomic bool, next matcher) matcher {
	c := classOf(n)
	return func(a *attempt, at int) bool {
		end, limit := at, at+min(n.N, len(a.text)-at)
		for end < limit && c.has(a.text[end]) {
			end++
		}
		least := at + n.M
		if atomic {
			least = max(least, end)
		}
		for a.spend(end - at); end >= least && a.spend(1); end-- {
			if next(a, end) {
				return true
			}
		}
		return false
	}
}

func lazyRun(n *syntax.RegexNode, next matcher) matcher {
	c := classOf(n)
	return func(a *attempt, at int) bool {
		for end := at; a.spend(1); end++ {
			if end-at >= n.M && next(a, end) {
				return true
			}
			if end-at == n.N || end == len(a.text) || !c.has(a.text[end]) {
				break
			}
		}
		return false
	}
}

func alternatives(n *syntax.RegexNode, next matcher) matcher {
	branches := make([]matcher, len(n.Children))
	for i, child := range n.Children {
		if branches[i] = compile(child, next); branches[i] == nil {
			return nil
		}
	}
	return func(a *attempt, at int) bool {
		for _, branch := range branches {
			if a.spend(1) && branch(a, at) {
				return true
			}
		}
		return false
	}
}

func capture(n *syntax.RegexNode, next matcher) matcher {
	group := n.M
	inner := compile(n.Children[0], func(a *attempt, at int) bool {
		before := [2]int(a.spans[2*group:])
		a.spans[2*group], a.spans[2*group+1] = a.opens[group], at
		if next(a, at) {
			return true
		}
		copy(a.spans[2*group:], before[:])
		return false
	})
	if inner == nil || n.N != -1 { // a balancing group
		return nil
	}
	return func(a *attempt, at int) bool {
		before := a.opens[group]
		a.opens[group] = at
		matched := inner(a, at)
		a.opens[group] = before
		return matched
	}
}

// loop matches a group with ?, * or + after it. It leaves out one that could go round
// without moving, which engines end in different ways.
func loop(n *syntax.RegexNode, next matcher) matcher {
	var body matcher
	again := func(a *attempt, at int) bool { return a.spend(stackCost) && body(a, at) || next(a, at) }
	if n.T == syntax.NtLazyloop {
		again = func(a *attempt, at int) bool { return next(a, at) || a.spend(stackCost) && body(a, at) }
	}
	switch {
	case n.M > 1 || new(characters).addFirst(n.Children[0]):
	case n.N == 1:
		body = compile(n.Children[0], next)
	case n.N == math.MaxInt32:
		body = compile(n.Children[0], again)
	}
	if body == nil || n.M == 1 {
		return body
	}
	return again
}

// stackCost is what a round of a loop is charged, to keep the stack small.
const stackCost = 64

// alone matches a lookahead or an atomic group, which is never entered again.
func alone(n *syntax.RegexNode, next matcher) matcher {
	inner := compile(n.Children[0], done)
	if inner == nil || hasGroup(n) { // it could not be undone
		return nil
	}
	switch n.T {
	case syntax.NtAtomic:
		return func(a *attempt, at int) bool { return inner(a, at) && next(a, a.end) }
	case syntax.NtPosLook:
		return func(a *attempt, at int) bool { return inner(a, at) && next(a, at) }
	}
	return func(a *attempt, at int) bool { return !inner(a, at) && next(a, at) }
}

func hasGroup(n *syntax.RegexNode) bool {
	return n.T == syntax.NtCapture || slices.ContainsFunc(n.Children, hasGroup)
}
