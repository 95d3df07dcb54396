package style

import (
	"iter"
	"slices"
)

// rule is a rule with a block, as far as Prune needs it.
type rule struct {
	start, end int
	selectors  []selector
	keyframes  string // the scoped name that it defines
	children   []*rule
	declares   bool // it has an effect besides that of its children
	pinned     bool // something in it may have an effect even if its selectors match nothing
}

// Prune removes from named sheets the rules that need a scoped name which code cannot
// get at. reads returns the keys that code reads of a sheet, and whether those are all.
func Prune(sheets []*Sheet, reads func(*Sheet) (keys []string, fixed bool)) {
	live, whole := map[class]bool{}, map[*scope]bool{}
	for _, s := range sheets {
		keys, fixed := reads(s)
		// What is no key, such as valueOf, may lead to any.
		if !fixed || slices.ContainsFunc(keys, func(key string) bool { _, ok := s.scope.keys[key]; return !ok }) {
			whole[s.scope], keys = true, s.scope.names()
		}
		for _, key := range keys {
			for _, c := range (class{s.scope, s.scope.keys[key]}).expand(nil) {
				live[c] = true
			}
		}
	}
	done := map[*scope]bool{}
	for _, s := range sheets {
		if sc := s.scope; !s.global && !whole[sc] && !done[sc] {
			done[sc] = true
			sc.prune(func(name string) bool { return live[class{sc, name}] || sc.preserved[name] })
		}
	}
}

// prune cuts the style rules first, and then the keyframes that the rest do not name.
func (sc *scope) prune(live func(name string) bool) {
	animated := map[string]bool{}
	for _, s := range sc.sheets {
		for _, u := range s.units {
			u.cuts, _ = pruner{live, func(string) bool { return true }}.block(u.rules)
			for e := range u.applied() {
				if (e.kind == editAnimation || e.kind == editMention) && sc.renames(e) {
					animated[e.text] = true
				}
			}
		}
	}
	for _, s := range sc.sheets {
		for _, u := range s.units {
			u.cuts, _ = pruner{live, func(name string) bool { return live(name) || animated[name] }}.block(u.rules)
		}
	}
}

type pruner struct{ live, animated func(name string) bool }

// block returns what to cut from some rules, and whether any is left.
func (p pruner) block(rules []*rule) (cuts []edit, left bool) {
	for _, r := range rules {
		inner, innerLeft := p.block(r.children)
		switch {
		case r.keyframes != "" && !p.animated(r.keyframes),
			len(r.selectors) > 0 && !r.pinned && !slices.ContainsFunc(r.selectors, p.mayMatch),
			!r.declares && !innerLeft:
			cuts = append(cuts, edit{start: r.start, end: r.end})
		default:
			cuts, left = append(append(cuts, p.trim(r)...), inner...), true
		}
	}
	return cuts, left
}

func (p pruner) mayMatch(s selector) bool {
	return !slices.ContainsFunc(s.names, func(name string) bool { return !p.live(name) }) &&
		!slices.ContainsFunc(s.choices, func(list []selector) bool { return !slices.ContainsFunc(list, p.mayMatch) })
}

// trim returns what to cut from a rule's selector list. A nested rule takes the
// specificity of the list's highest member, so then the list must stay as it is.
func (p pruner) trim(r *rule) (cuts []edit) {
	if r.pinned || len(r.children) > 0 {
		return nil
	}
	kept := false
	for i, s := range r.selectors {
		switch {
		case s.exotic || p.mayMatch(s):
			kept = true
		case kept:
			cuts = append(cuts, edit{start: r.selectors[i-1].end, end: s.end})
		default:
			cuts = append(cuts, edit{start: s.start, end: r.selectors[i+1].start})
		}
	}
	return cuts
}

// applied returns the edits and the cuts that no other covers, in the order of the text.
func (u *unit) applied() iter.Seq[*edit] {
	all := slices.Concat(u.edits, u.cuts)
	sortEdits(all)
	return func(yield func(*edit) bool) {
		done := 0
		for i := range all {
			if e := &all[i]; e.start >= done {
				done = e.end
				if !yield(e) {
					return
				}
			}
		}
	}
}
