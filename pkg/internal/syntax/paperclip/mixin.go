package paperclip

import (
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// content is the block of an @include, with the one that a @content in it stands for.
type content struct {
	block []*statement
	outer *content
}

// mixinInfo is what a look at a mixin and all that it includes has found.
type mixinInfo struct {
	done, broken bool
	hasContent   bool
}

// reference is the name of a mixin or of keyframes, where it is used.
type reference struct {
	place
	namespace, name string
}

// readReference reads the name or namespace.name that tokens start with.
func readReference(d *document, tokens []css.Token) (ref reference, length int) {
	if isQualified(tokens) {
		return reference{d.place(tokens[0].Start), tokens[0].Value(), tokens[2].Value()}, 3
	}
	return reference{d.place(tokens[0].Start), "", tokens[0].Value()}, 1
}

// find returns what a reference names among each document's mixins or keyframes. It
// reports a qualified one that names nothing.
func (e *expander) find(ref reference, what string, of func(*document) map[string]*definition) *definition {
	if ref.namespace == "" {
		if own := of(ref.doc)[ref.name]; own != nil {
			return own
		}
		for _, imp := range slices.Backward(ref.doc.imports) {
			if !e.spend(1) || !imp.inject {
				continue
			}
			if other := ref.doc.open(imp, &e.faults); other != nil && of(other)[ref.name] != nil && of(other)[ref.name].exported {
				return of(other)[ref.name]
			}
		}
		return nil
	}
	_, other := ref.styles(ref.namespace, &e.faults)
	if other == nil {
		return nil
	}
	found := of(other)[ref.name]
	if found == nil && e.wants(ref.place) {
		e.unknown(ref.place, ref.name, sorted(of(other)), "Define it there, inside @export { … }.", "%s has no %s named %s", other.file, what, ref.name)
	} else if found != nil && !found.exported {
		e.fail(ref.place, "Move it into @export { … } there.", "%s does not export the %s %s", other.file, what, ref.name)
		return nil
	}
	return found
}

func mixinsOf(d *document) map[string]*definition { return d.mixins }

func keyframesOf(d *document) map[string]*definition { return d.keyframes }

// included visits the mixins that an @include names.
func (e *expander) included(s *statement, visit func(place, *definition)) {
	const hint = "Write @include name; or @include name { … }. A mixin takes no arguments."
	tokens := s.head[1:]
	if len(tokens) == 0 {
		e.fail(s.place, hint, "@include names no mixin")
	}
	if i := slices.IndexFunc(tokens, func(t css.Token) bool { return t.Kind != css.Ident && !t.IsDelim(".") && t.Kind != css.Comma }); i >= 0 {
		e.fail(s.doc.place(tokens[i].Start), hint, "unexpected %q in an @include", tokens[i].Raw)
		return
	}
	for len(tokens) > 0 {
		ref, length := readReference(s.doc, tokens)
		tokens = tokens[length:]
		if ref.name == "," {
			continue
		}
		if m := e.find(ref, "mixin", mixinsOf); m != nil {
			visit(ref.place, m)
		} else if ref.namespace == "" && e.wants(ref.place) {
			e.unknown(ref.place, ref.name, sorted(s.doc.mixins), "Define it with @mixin "+ref.name+" { … }. For one of an import, write namespace."+ref.name+".",
				"no mixin is named %s", ref.name)
		}
	}
}

// check looks at a mixin once, whether it is used or not. chain is those that lead to it.
func (e *expander) check(m *definition, chain []*definition) *mixinInfo {
	if e.checked[m] != nil {
		return e.checked[m]
	}
	info := &mixinInfo{}
	e.checked[m], chain = info, append(chain, m)
	var look func([]*statement)
	look = func(list []*statement) {
		for _, s := range list {
			info.hasContent = info.hasContent || s.keyword == "content"
			look(s.block)
			if s.keyword != "include" {
				continue
			}
			e.included(s, func(at place, next *definition) {
				if len(chain) > maxDepth {
					e.fail(at, "Flatten them.", "mixins include one another more than %d levels deep", maxDepth)
				} else if inner := e.check(next, chain); !inner.done {
					e.refuseCycle(at, chain[slices.Index(chain, next):])
				} else if !inner.broken {
					return
				}
				info.broken = true
			})
		}
	}
	look(m.block)
	info.done = true
	return info
}

func (e *expander) refuseCycle(at place, cycle []*definition) {
	var names []string
	for _, m := range append(slices.Clone(cycle), cycle[0]) {
		names = append(names, m.name)
		if m.doc != at.doc {
			names[len(names)-1] += " (" + path.Base(m.doc.file) + ")"
		}
	}
	e.fail(at, "Remove one of these includes, or move what the mixins share into another.", "the mixin %s includes itself: %s", cycle[0].name, strings.Join(names, " → "))
}

func (e *expander) include(s *statement, in context) {
	in.included, in.content = true, &content{s.block, in.content}
	e.included(s, func(at place, m *definition) {
		if info := e.check(m, nil); s.hasBlock && !info.hasContent {
			e.fail(at, "Add @content; to the mixin. If a rule of its own follows, end the @include with a semicolon.", "the mixin %s has no place for a block", m.name)
		} else if !info.broken {
			e.block(m.block, in)
		}
	})
}

func (e *expander) content(s *statement, in context) {
	given := in.content
	if given == nil || len(s.head) > 1 || s.hasBlock {
		e.fail(s.place, "Write @content; inside a @mixin.", "@content cannot stand here")
		return
	}
	in.content = given.outer
	e.block(given.block, in)
}

// borrowedName is what a sheet calls its copy of another file's keyframes.
func borrowedName(k *definition) string { return k.name + " from " + k.doc.file }

// animation copies a declaration from an offset up to the last name in it that is of
// another file's keyframes, and returns how far it got. The sheet takes a copy of those.
func (e *expander) animation(s *statement, tokens []css.Token, done int) int {
	isCustom := strings.HasPrefix(s.head[0].Raw, "--")
	for len(tokens) > 0 {
		t := tokens[0]
		ref, length := readReference(s.doc, tokens)
		end := tokens[length-1].End
		tokens = tokens[length:]
		if t.Kind == css.Function && t.Keyword() == "var" {
			done = e.animation(s, t.Inner, done)
		}
		// A custom property may hold any word, so there only namespace.name counts.
		if t.Kind != css.Ident || isCustom && s.doc.namespaces[ref.namespace] == nil {
			continue
		}
		k := e.find(ref, "keyframes", keyframesOf)
		if k == nil || k.doc == e.doc && ref.namespace == "" {
			continue
		}
		e.copyRange(s.doc, done, t.Start)
		e.write(css.Identifier(borrowedName(k)))
		done = end
		if !slices.Contains(e.borrowed, k) {
			e.borrowed = append(e.borrowed, k)
		}
	}
	return done
}
