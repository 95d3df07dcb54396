package highlight

import (
	"unicode"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2/syntax"
)

// characters is a set of ASCII characters.
type characters [utf8.RuneSelf]bool

// firstCharacters returns the characters at which a pattern may match. It errs
// only by naming too many.
func firstCharacters(tree *syntax.RegexTree) (set characters) {
	if tree == nil || set.addFirst(tree.Root) {
		set.add(func(rune) bool { return true })
	}
	return set
}

func (set *characters) add(has func(rune) bool) {
	for c := range set {
		set[c] = set[c] || has(rune(c))
	}
}

// addFirst adds what n can start with, and reports whether it can match no text.
func (set *characters) addFirst(n *syntax.RegexNode) (empty bool) {
	is := func(want rune) func(rune) bool {
		return func(c rune) bool {
			return c == want || n.Options&syntax.IgnoreCase != 0 && unicode.ToLower(c) == unicode.ToLower(want)
		}
	}
	switch n.T {
	case syntax.NtOne, syntax.NtOneloop, syntax.NtOnelazy, syntax.NtOneloopatomic:
		set.add(is(n.Ch))
		return n.T != syntax.NtOne && n.M == 0
	case syntax.NtNotone, syntax.NtNotoneloop, syntax.NtNotonelazy, syntax.NtNotoneloopatomic:
		set.add(func(c rune) bool { return c != n.Ch })
		return n.T != syntax.NtNotone && n.M == 0
	case syntax.NtSet, syntax.NtSetloop, syntax.NtSetlazy, syntax.NtSetloopatomic:
		set.add(func(c rune) bool {
			return n.Set.CharIn(c) || n.Options&syntax.IgnoreCase != 0 && n.Set.CharIn(unicode.ToLower(c))
		})
		return n.T != syntax.NtSet && n.M == 0
	case syntax.NtMulti:
		set.add(is(n.Str[0]))
		return false
	case syntax.NtConcatenate, syntax.NtCapture, syntax.NtGroup, syntax.NtAtomic:
		for _, child := range n.Children {
			if !set.addFirst(child) {
				return false
			}
		}
		return true
	case syntax.NtAlternate:
		for _, child := range n.Children {
			empty = set.addFirst(child) || empty
		}
		return empty
	case syntax.NtLoop, syntax.NtLazyloop:
		return set.addFirst(n.Children[0]) || n.M == 0
	case syntax.NtBol, syntax.NtEol, syntax.NtBoundary, syntax.NtNonboundary, syntax.NtBeginning, syntax.NtStart,
		syntax.NtEndZ, syntax.NtEnd, syntax.NtEmpty, syntax.NtPosLook, syntax.NtNegLook, syntax.NtUpdateBumpalong:
		return true
	}
	set.add(func(rune) bool { return true })
	return true
}
