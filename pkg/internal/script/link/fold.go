package link

import (
	"maps"
	"regexp"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// Folding shortens each path by what the analysis found cannot change. A property that only
// such paths reach becomes a variable, and its object need not ship.
//
//	() => send(post.id, ++post.stats.likes)      let likes = 0;
//	                                             () => send(7, ++likes)

// folded is how a path is written: a start, and the keys still to look up.
//
//	post.author.name   "Ada"     nothing on the way can change
//	state.count++      count++   only paths like this one reach the property
//	list.length        list.length
type folded struct {
	base     *value // the start is this value,
	variable *slot  // or this variable, or else `this` or `super`
	rest     int    // the first key that is left
}

// fold decides how each path is written, and so which properties ship. A property
// that must stay on its object stops other paths from treating it as a variable,
// hence the loop.
func (l *linker) fold() {
	for _, look := range l.lookups {
		l.keep(look.on, look.key)
	}
	for changed := true; changed; {
		changed = false
		for _, f := range l.frames {
			for _, p := range f.ordered {
				if p.at == nil {
					continue
				}
				p.folded = l.foldPath(p)
				for i := p.rest; i < len(p.keys); i++ {
					changed = l.keep(p.at[i], p.keys[i]) || changed
				}
			}
		}
	}
}

// keep notes that a key is looked up at run time, and reports whether that is news.
func (l *linker) keep(on *flow, key string) (news bool) {
	l.fixedKeys[key] = l.fixedKeys[key] || on.unknown
	// A group is gone through once for each key.
	on.some("keep "+key, func(o *object) bool {
		if o.isOpaque() || o.Kind != kindObject && o.Kind != kindFunction && o.Kind != kindClass {
			l.fixedKeys[key] = true
		}
		for ; o != nil && !o.isOpaque(); o = l.proto(o) {
			s := o.slots[key]
			if s == nil {
				break
			}
			if o.looked == nil {
				o.looked = map[string]bool{}
			}
			news, s.kept, o.looked[key] = news || !s.kept, true, true
			l.fixedKeys[key] = l.fixedKeys[key] || s.inherits && o.Proto == nil
			if !s.absent {
				break
			}
		}
		return false
	})
	return news
}

// receiver returns the one object that a function is ever called on, if there is
// one. Its `this` then folds like any other root.
func (l *linker) receiver(fn *object) *object {
	if fn.fn == nil || fn.escaped || fn.class != nil && fn.class.real {
		return nil
	}
	if o := fn.frame.registers[fn.fn.This].only(); o != nil && o.Kind != kindLiteral {
		return o
	}
	return nil
}

// needsThis reports whether a function still reads its `this` after folding.
func (l *linker) needsThis(fn *object) bool {
	switch fn.Kind {
	case kindBound, kindTwin:
		return false
	case kindFunction:
		usesThis := fn.code.Super || slices.ContainsFunc(fn.code.Uses, func(u *compile.Use) bool { return u.Root == compile.This })
		return usesThis && l.receiver(fn) == nil
	}
	return true
}

func (l *linker) foldPath(p *path) folded {
	var f folded
	switch {
	case p.root == nil && p.Root == compile.This && l.receiver(p.frame.owner) != nil:
		f.base = &value{Ref: l.receiver(p.frame.owner).ref}
	case p.root == nil:
		return f
	case p.root.written:
		return folded{variable: p.root}
	default:
		f.base = &p.root.Value
	}
	for ; f.rest < len(p.keys); f.rest++ {
		o := l.object(*f.base)
		if o == nil || o.isOpaque() || o.slots[p.keys[f.rest]] == nil {
			break
		}
		if callees := p.at[f.rest+1]; f.rest == len(p.keys)-1 && p.Mode == compile.Call && o.Kind != kindModule && o.Kind != kindPackage &&
			(callees.unknown || callees.some("needs this", l.needsThis)) {
			break
		}
		chain := l.chain(o, p.keys[f.rest])
		found := chain[len(chain)-1]
		if found.Get != nil || found.Set != nil || found.absent && p.at[f.rest+1].unknown && !found.written {
			break
		}
		changes := func(s *slot) bool { return s.written || s.holder != nil && s.holder.changed }
		if !slices.ContainsFunc(chain, changes) {
			f.base = &found.Value
			continue
		}
		if s := chain[0]; l.isVariable(s) && (found == s || found.absent && !slices.ContainsFunc(chain[1:], changes)) {
			return folded{variable: s, rest: f.rest + 1}
		}
		break
	}
	return f
}

// isVariable reports whether a slot that changes can be a plain variable.
func (l *linker) isVariable(s *slot) bool {
	return s.holder == nil || !s.kept && !s.holder.whole && !s.inherits && !s.holder.Frozen && !s.ReadOnly && s.holder.Lock == "" && s.holder.Kind != kindEnv
}

var identifier = regexp.MustCompile(`^[A-Za-z_$][\w$]*$`)

// generatedKeys matches the properties that emitted code, or the language itself,
// looks up on objects that the analysis knows nothing of.
var generatedKeys = regexp.MustCompile(`^(on[a-z]+|bind|call|push|map|forEach|then|default|assign|set|add|get|parse|text|` +
	`prototype|constructor|name|length|__proto__|getElementById|addEventListener|toString|valueOf|toJSON)$`)

// shortKeys returns short names for the properties that only shipped code can see.
func (l *linker) shortKeys() map[string]string {
	taken, free := maps.Clone(l.fixedKeys), map[string]bool{}
	for _, o := range l.all {
		for key := range o.slots {
			taken[key] = taken[key] || o.whole || o.escaped
			free[key] = free[key] || o.looked[key]
		}
		if o.Kind == kindClass && o.real {
			for _, m := range o.code.Members {
				taken[m.Key] = true
			}
		}
	}
	short := map[string]string{}
	letters := []rune("etnoirsalcdhupfmgbvywkxjqz")
	for _, key := range slices.Sorted(maps.Keys(free)) {
		if !free[key] || taken[key] || len(key) < 2 || !identifier.MatchString(key) || generatedKeys.MatchString(key) {
			continue
		}
		letters = slices.DeleteFunc(letters, func(r rune) bool { _, used := taken[string(r)]; return used })
		if len(letters) == 0 {
			break
		}
		short[key], letters = string(letters[0]), letters[1:]
	}
	return short
}
