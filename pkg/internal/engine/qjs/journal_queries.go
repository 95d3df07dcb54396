package qjs

import (
	"slices"

	lib "modernc.org/libquickjs"
)

func (j *Journal) known(object Value) *node {
	if !object.IsObject() {
		return nil
	}
	return j.nodes[object.address()]
}

// keys returns the properties that a change may have added, removed or altered.
func (c *change) keys() []Key {
	keys := slices.Clone(c.added)
	for _, p := range c.properties.removed {
		if !slices.Contains(c.added, p.key) {
			keys = append(keys, p.key)
		}
	}
	return keys
}

// Changes returns the owner and the time of each change to an object, in turn. With a
// key, they are those that bear on that property.
func (j *Journal) Changes(object, key Value) (changes []int) {
	n := j.known(object)
	if n == nil {
		return nil
	}
	atom := lib.XJS_ValueToAtom(j.tls, j.ctx, key.raw)
	defer lib.XJS_FreeAtom(j.tls, j.ctx, atom)
	for _, c := range n.changes {
		bears := key == Undefined() || c.properties.isEmpty() || slices.Contains(c.keys(), atom)
		if c.owner != 0 && bears {
			changes = append(changes, c.owner, c.time)
		}
	}
	return changes
}

// Past makes an empty object of the same class into a copy of an object as it was at
// some time. It returns the items that the object had then, which are borrowed; only
// those of an array are in the copy. Changes that have no owner are not undone.
func (j *Journal) Past(object Value, time int, shell Value) []Value {
	j.release(j.propertiesOf(object)...) // makes those that wait for their first use
	n := j.node(object, 0)
	j.compare(n, 0)
	list, items := properties(slices.Clone(n.properties)), slices.Clone(n.items)
	proto, extensible := n.proto, n.extensible
	for _, c := range slices.Backward(n.changes) {
		if c.time < time || c.owner == 0 {
			continue
		}
		removed := slices.DeleteFunc(slices.Clone(c.properties.removed), func(p property) bool { return p.flags == lib.MJS_PROP_AUTOINIT })
		list = slices.DeleteFunc(list, func(p property) bool {
			wasWaiting := properties(c.properties.removed).index(p.key) >= 0 && properties(removed).index(p.key) < 0
			return slices.Contains(c.added, p.key) && !wasWaiting
		})
		list = slices.Insert(list, min(c.properties.at, len(list)), removed...)
		start := min(c.items.at, len(items))
		items = slices.Replace(items, start, min(start+c.items.count, len(items)), c.items.removed...)
		proto, extensible = c.proto, c.extensible
	}
	if objectOf(object).Fclass_id == lib.EJS_CLASS_ARRAY {
		for i, item := range items {
			lib.XJS_DefinePropertyValueUint32(j.tls, j.ctx, shell.raw, uint32(i), j.Dup(item).raw, lib.MJS_PROP_C_W_E)
		}
	}
	for _, p := range list {
		j.define(shell, p)
	}
	lib.XJS_SetPrototype(j.tls, j.ctx, shell.raw, proto.raw)
	if !extensible {
		lib.XJS_PreventExtensions(j.tls, j.ctx, shell.raw)
	}
	j.Free(j.Catch())
	return items
}

// Reach notes all that a value leads to, or ever led to, as reached. It returns the owners
// of the changes to what it newly reached. An owner is negated where the object is an
// ordinary one that foreign code did not make.
func (j *Journal) Reach(root Value) (owners []int) {
	j.date()
	for stack := j.appendNode(nil, root); len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n.reached {
			continue
		}
		n.reached = true
		j.compare(n, 0)
		stack = append(stack, j.next(n)...)
		sign := 1
		if n.variable == 0 && isCopyable(n.value) && !j.dates[n.value.address()].foreign {
			sign = -1
		}
		for _, c := range n.changes {
			stack = j.appendNodes(stack, c.properties.removed, c.items.removed)
			if c.owner != 0 {
				owners = append(owners, sign*c.owner)
			}
		}
	}
	return owners
}

// IsReached reports whether Reach has come to an object.
func (j *Journal) IsReached(object Value) bool {
	n := j.known(object)
	return n != nil && n.reached
}

// BuiltInChange is a change to a property of a built-in object.
type BuiltInChange struct {
	Owner  int
	Object Value // borrowed
	Key    Value // a string or a symbol, which the caller frees
}

// BuiltInChanges returns the changes to the built-in objects.
func (j *Journal) BuiltInChanges() (changes []BuiltInChange) {
	for _, o := range j.builtIns {
		for _, c := range j.node(o.object, 0).changes {
			for _, key := range c.keys() {
				if c.owner != 0 {
					changes = append(changes, BuiltInChange{c.owner, o.object, Value{lib.XJS_AtomToValue(j.tls, j.ctx, key)}})
				}
			}
		}
	}
	return changes
}

// Mark gives an object a number, in place of any that it had. With deep, all that it leads to gets it.
func (j *Journal) Mark(owner int, object Value, mark int, deep bool) {
	if deep {
		j.walk(owner, []Value{object}, func(n *node) { n.mark, n.deep = mark, true })
	} else if object.IsObject() {
		j.node(object, 0).mark = mark
	}
}

// DeepMark returns an object's mark, if it has ever been given one with deep.
func (j *Journal) DeepMark(object Value) int {
	if n := j.known(object); n != nil && n.deep {
		return n.mark
	}
	return 0
}

// maxMarks bounds the answer of Marks, of which the first few tell enough.
const maxMarks = 32

// Marks returns the marks of all that a value leads to. What it finds changed on the way
// is put down to an owner.
func (j *Journal) Marks(owner int, root Value) (marks []int) {
	j.walk(owner, []Value{root}, func(n *node) {
		if n.mark != 0 && len(marks) < maxMarks && !slices.Contains(marks, n.mark) {
			marks = append(marks, n.mark)
		}
	})
	return marks
}

// Items returns the items of a dense array, which are borrowed.
func Items(array Value) []Value {
	if !array.IsObject() {
		return nil
	}
	return appendItems(nil, array)
}
