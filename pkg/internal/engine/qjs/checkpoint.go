package qjs

import (
	"math/rand/v2"
	"slices"

	lib "modernc.org/libquickjs"
)

// Checkpoint is the state of some objects, and of the globals that their code has set.
type Checkpoint struct {
	id        uint64 // so that no two VMs have a digest in common
	objects   []savedObject
	variables []savedVariable
	globals   []global
	// The first of the objects and the variables are those that the roots lead to. The rest is bookkeeping.
	visibleObjects, visibleVariables int
	image                            *image
	replaces                         []*Checkpoint // those whose members it has too
}

// collector finds the members of a new checkpoint.
type collector struct {
	*Keeper
	*Checkpoint
	mark    *Mark
	seen    map[uintptr]bool
	queue   []Value
	refused bool
}

// Keep saves what some roots lead to, of all that is young and was made since a mark, if
// there is one. It also saves the members of some checkpoints again, and as bookkeeping
// the variables that some functions close over and the objects in those, whatever their age.
//
// It returns nil if it finds state that it could not put back, such as a pending promise.
func (k *Keeper) Keep(mark *Mark, roots []Value, on []*Checkpoint, functions []Value) *Checkpoint {
	c := collector{Keeper: k, Checkpoint: &Checkpoint{id: rand.Uint64(), replaces: slices.Clone(on)}, mark: mark, seen: map[uintptr]bool{}}
	for _, g := range k.globals() {
		isEarlier := mark != nil && slices.Contains(mark.globals, g) && !slices.ContainsFunc(on, func(o *Checkpoint) bool { return slices.Contains(o.globals, g) })
		if isEarlier {
			k.release(g.property)
			continue
		}
		c.Checkpoint.globals = append(c.Checkpoint.globals, g)
		c.reach(g.value, g.getter, g.setter)
	}
	for _, earlier := range on {
		for _, s := range earlier.objects {
			c.add(s.object)
		}
		for _, v := range earlier.variables {
			c.addVariable(v.address, v.holder)
		}
	}
	c.reach(roots...)
	c.drain()
	c.visibleObjects, c.visibleVariables = len(c.objects), len(c.variables)
	for address := range c.seen {
		k.visible[address]++
	}
	for _, fn := range functions {
		for variable := range variablesOf(fn) {
			c.addVariable(variable, fn)
			if value := valueOfVariable(variable); value.IsObject() {
				c.add(value)
			}
		}
	}
	c.drain()
	for address := range c.seen {
		k.members[address]++
	}
	if c.refused {
		k.Drop(c.Checkpoint)
		return nil
	}
	c.image = newImage(c.objects)
	k.activate(c.Checkpoint)
	return c.Checkpoint
}

func (c *collector) isNew(address uintptr) bool {
	if c.mark != nil {
		if _, isEarlier := c.mark.before[address]; isEarlier {
			return false
		}
	}
	return c.isYoung(address)
}

func (c *collector) reach(values ...Value) {
	for _, v := range values {
		if v.IsObject() && c.isNew(v.address()) {
			c.add(v)
		}
	}
}

func (c *collector) add(object Value) {
	if !c.seen[object.address()] {
		c.seen[object.address()] = true
		c.queue = append(c.queue, object)
	}
}

func (c *collector) addVariable(address uintptr, holder Value) {
	if c.seen[address] {
		return
	}
	c.seen[address] = true
	value := valueOfVariable(address)
	c.variables = append(c.variables, savedVariable{address, c.Dup(value), c.Dup(holder)})
	c.reach(value)
}

func (c *collector) drain() {
	for ; len(c.queue) > 0; c.queue = c.queue[1:] {
		object := c.queue[0]
		s := c.save(object)
		c.objects = append(c.objects, s)
		for _, p := range s.properties {
			c.reach(p.value, p.getter, p.setter)
		}
		fixed, known := appendFixed(nil, object)
		c.refused = c.refused || !known
		for _, entry := range c.weakEntries(nil, object) {
			fixed = append(fixed, entry.value)
		}
		c.reach(slices.Concat(s.items, fixed, []Value{s.proto})...)
		if bytecodeOf(object) == nil {
			continue
		}
		for variable := range variablesOf(object) {
			if c.isNew(variable) {
				c.addVariable(variable, object)
			}
		}
	}
}

func (k *Keeper) activate(c *Checkpoint) {
	k.active = slices.DeleteFunc(k.active, func(other *Checkpoint) bool { return other == c || slices.Contains(c.replaces, other) })
	k.active = append(k.active, c)
}

// Active returns the checkpoints that this task uses.
func (k *Keeper) Active() []*Checkpoint { return k.active }

// Restore undoes all changes to a checkpoint's members, and sets its globals. If it reports
// false, some could not be undone, and the members must not be used again.
func (k *Keeper) Restore(c *Checkpoint) bool {
	for _, i := range k.changed(c, len(c.objects)) {
		if !k.restore(&c.objects[i]) {
			k.Free(k.Catch())
			return false
		}
	}
	for i := range c.variables {
		v := &c.variables[i]
		if place := placeOfVariable(v.address); *place != v.value {
			before := *place
			*place = k.Dup(v.value)
			k.Free(before)
		}
	}
	for _, g := range c.globals {
		if g.deleted {
			lib.XJS_DeleteProperty(k.tls, k.ctx, g.object.raw, g.key, 0)
		} else {
			k.define(g.object, g.property)
		}
	}
	k.activate(c)
	return true
}

// changed returns the indexes of the objects that have changed, among a checkpoint's first few. The next call overwrites it.
func (k *Keeper) changed(c *Checkpoint, count int) []int32 {
	k.suspects = c.image.appendSuspects(k.suspects[:0])
	return slices.DeleteFunc(k.suspects, func(i int32) bool { return int(i) >= count || k.isIntact(&c.objects[i]) })
}

// IsIntact reports whether nothing that a checkpoint's roots lead to has changed.
func (k *Keeper) IsIntact(c *Checkpoint) bool {
	return len(k.changed(c, c.visibleObjects)) == 0 && !slices.ContainsFunc(c.variables[:c.visibleVariables], func(v savedVariable) bool { return valueOfVariable(v.address) != v.value })
}

// Size returns how many objects the task's checkpoints have. Each digest looks at them all.
func (k *Keeper) Size() (size int) {
	for _, c := range k.active {
		size += c.visibleObjects
	}
	return size
}

// Drop frees a checkpoint.
func (k *Keeper) Drop(c *Checkpoint) {
	leave := func(address uintptr, isVisible bool) {
		decrement(k.members, address)
		if isVisible {
			decrement(k.visible, address)
		}
	}
	for i := range c.objects {
		leave(c.objects[i].object.address(), i < c.visibleObjects)
		k.free(&c.objects[i])
	}
	for i, v := range c.variables {
		leave(v.address, i < c.visibleVariables)
		k.Free(v.value, v.holder)
	}
	k.releaseGlobals(c.globals)
	k.active = slices.DeleteFunc(k.active, func(other *Checkpoint) bool { return other == c })
	*c = Checkpoint{}
}

func decrement(counts map[uintptr]int, address uintptr) {
	counts[address]--
	if counts[address] == 0 {
		delete(counts, address)
	}
}
