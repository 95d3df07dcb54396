package qjs

import (
	"slices"

	lib "modernc.org/libquickjs"
)

// Journal notes how objects change, whoever changes them and through whatever alias.
// It keeps a copy of each object that it has been shown. Its user shows it the operands
// of a call before and after, and what differs is then that call's doing.
//
// Beyond the objects that it is shown, it looks only at those younger than itself, and
// into the closures of one script only.
type Journal struct {
	births
	script   Key
	builtIns Snapshot
	nodes    map[uintptr]*node
	walks    int

	// Reused by each comparison.
	properties []property
	items      []Value
}

// A node is the journal's copy of an object, or of a variable that closures share.
// It holds a reference to every value in it.
type node struct {
	value      Value // the object, or the first function found to close over the variable
	variable   uintptr
	properties []property
	items      []Value
	proto      Value
	extensible bool

	changes []change
	next    []*node // what it refers to; nil until that is needed
	seen    int     // the time of the last comparison
	walk    int     // the last one that came by
	mark    int
	deep    bool // it has the mark for being behind something
	reached bool
}

// A change has what it takes to undo a difference.
type change struct {
	owner, time int // owner is 0 if nobody is known to have made it
	properties  splice[property]
	added       []Key // the properties that took the place of those removed
	items       splice[Value]
	proto       Value
	extensible  bool
}

// A splice is the replacement of a stretch of a list.
type splice[T comparable] struct {
	at, count int // of the new stretch
	removed   []T
}

func spliceOf[T comparable](before, after []T) splice[T] {
	start := 0
	for start < len(before) && start < len(after) && before[start] == after[start] {
		start++
	}
	before, after = before[start:], after[start:]
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	return splice[T]{start, len(after), slices.Clone(before)}
}

func (s splice[T]) isEmpty() bool { return s.count == 0 && len(s.removed) == 0 }

// NewJournal starts a journal, which must be closed. A runtime can have one at a time.
func (r *Runtime) NewJournal(script string, builtIns Snapshot) *Journal {
	j := &Journal{script: r.NewKey(script), builtIns: builtIns, nodes: map[uintptr]*node{}}
	j.open(r)
	r.heap.journal = j
	return j
}

// Close frees the journal.
func (j *Journal) Close() {
	for _, n := range j.nodes {
		j.release(n.properties...)
		j.Free(n.items...)
		for _, c := range n.changes {
			j.release(c.properties.removed...)
			j.Free(c.items.removed...)
			j.Free(c.proto)
		}
		j.Free(n.value, n.proto)
	}
	j.close()
	j.heap.journal, j.nodes = nil, nil
}

// node returns the copy of an object, or of one of the variables of a function.
func (j *Journal) node(value Value, variable uintptr) *node {
	address := variable
	if variable == 0 {
		address = value.address()
	}
	n := j.nodes[address]
	if n == nil {
		n = &node{value: j.Dup(value), variable: variable, proto: Undefined()}
		j.nodes[address] = n
		j.compare(n, 0)
		n.changes = nil // it removed nothing
	}
	return n
}

// compare brings a node up to date, and reports whether its object had changed.
func (j *Journal) compare(n *node, owner int) bool {
	// An owner is the time at which it began, just after it was shown all that it could change.
	if n.seen < owner-1 {
		owner = 0
	}
	n.seen = int(j.now.time)
	j.properties, j.items = j.properties[:0], j.items[:0]
	proto, extensible := Undefined(), false
	if n.variable != 0 {
		j.items = append(j.items, valueOfVariable(n.variable))
	} else {
		for p := range rawProperties(n.value) {
			j.properties = append(j.properties, p)
		}
		j.items = appendItems(j.items, n.value)
		proto, extensible = protoOf(n.value), isExtensible(n.value)
	}
	c := change{owner, int(j.now.time), spliceOf(n.properties, j.properties), nil, spliceOf(n.items, j.items), n.proto, n.extensible}
	sameShell := proto == n.proto && extensible == n.extensible
	if c.properties.isEmpty() && c.items.isEmpty() && sameShell {
		return false
	}
	added := j.properties[c.properties.at:][:c.properties.count]
	for _, p := range added {
		c.added = append(c.added, j.retain(p).key)
	}
	for _, item := range j.items[c.items.at:][:c.items.count] {
		j.Dup(item)
	}
	if sameShell && c.items.isEmpty() && slices.EqualFunc(c.properties.removed, added, isFirstUse) {
		c.owner = 0
	}
	n.properties, n.items = append(n.properties[:0], j.properties...), append(n.items[:0], j.items...)
	n.proto, n.extensible = j.Dup(proto), extensible
	n.changes, n.next = append(n.changes, c), nil
	return c.owner != 0
}

// isFirstUse reports whether a property is the same but for having been made, as a
// function's prototype is when it is first read.
func isFirstUse(before, after property) bool {
	return before == after || before.key == after.key && before.flags == lib.MJS_PROP_AUTOINIT
}

// appendNode appends the node of a value, if the journal looks at such a value.
func (j *Journal) appendNode(nodes []*node, v Value) []*node {
	if !v.IsObject() || j.dates[v.address()].time == 0 {
		return nodes
	}
	return append(nodes, j.node(v, 0))
}

func (j *Journal) appendNodes(nodes []*node, properties []property, items []Value) []*node {
	for _, p := range properties {
		nodes = j.appendNode(j.appendNode(j.appendNode(nodes, p.value), p.getter), p.setter)
	}
	for _, item := range items {
		// A list of listeners may be long, and is walked for each that is added.
		if !j.isBareFunction(item) {
			nodes = j.appendNode(nodes, item)
		}
	}
	return nodes
}

// isBareFunction reports whether a value is a function that the journal does not look
// into, and that has no properties but its name and length.
func (j *Journal) isBareFunction(v Value) bool {
	code := bytecodeOf(v)
	return code != nil && code.Fdebug.Ffilename != j.script && at[lib.TJSShape](objectOf(v).Fshape).Fprop_count <= 2
}

func (j *Journal) next(n *node) []*node {
	if n.next != nil {
		return n.next
	}
	next := j.appendNode(j.appendNodes([]*node{}, n.properties, n.items), n.proto)
	if code := bytecodeOf(n.value); n.variable == 0 && code != nil && code.Fdebug.Ffilename == j.script {
		for variable := range variablesOf(n.value) {
			next = append(next, j.node(n.value, variable))
		}
	}
	n.next = next
	return next
}

// walk brings all that some values lead to up to date, and reports whether any had changed.
func (j *Journal) walk(owner int, roots []Value, visit func(*node)) (changed bool) {
	j.date()
	j.walks++
	var stack []*node
	for _, root := range roots {
		stack = j.appendNode(stack, root)
	}
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n.walk == j.walks {
			continue
		}
		n.walk = j.walks
		if j.compare(n, owner) {
			// What it has let go of may have been changed first.
			last := n.changes[len(n.changes)-1]
			changed, stack = true, j.appendNodes(stack, last.properties.removed, last.items.removed)
		}
		visit(n)
		for _, next := range j.next(n) {
			if next.walk != j.walks {
				stack = append(stack, next)
			}
		}
	}
	return changed
}

// Sync puts down to an owner whatever has changed in one object since the journal last
// saw it, and reports whether anything has.
func (j *Journal) Sync(owner int, object Value) bool {
	return object.IsObject() && j.compare(j.node(object, 0), owner)
}

// Blame is Sync for a change that the owner is known to have made, however long ago the
// journal saw the object.
func (j *Journal) Blame(owner int, object Value) bool {
	if n := j.known(object); n != nil {
		n.seen = owner
	}
	return j.Sync(owner, object)
}

// SyncDeep is Sync for all that some values lead to, and for the built-in objects.
func (j *Journal) SyncDeep(owner int, roots []Value) bool {
	changed := j.walk(owner, roots, func(*node) {})
	for _, o := range j.builtIns {
		changed = j.Sync(owner, o.object) || changed
	}
	return changed
}

// IsFresh reports whether an object is no older than a time, and the journal has not seen it.
func (j *Journal) IsFresh(object Value, since int) bool {
	return j.Born(object) >= since && j.nodes[object.address()] == nil
}

// IsInScript reports whether a function of the journal's script is running.
func (j *Journal) IsInScript() bool {
	for frame := at[lib.TJSRuntime](j.rt).Fcurrent_stack_frame; frame != 0; frame = at[lib.TJSStackFrame](frame).Fprev_frame {
		if code := bytecodeOf(Value{at[lib.TJSStackFrame](frame).Fcur_func}); code != nil && code.Fdebug.Ffilename == j.script {
			return true
		}
	}
	return false
}
