package qjs

import (
	"slices"

	lib "modernc.org/libquickjs"
)

// Keeper lets the result of running some code serve many tasks. It saves the objects that
// the code made in a checkpoint, and before each use undoes what was done to them since.
//
// It knows three kinds of object. Settled ones are the platform's: they outlive tasks,
// and are taken not to change. Members are in a checkpoint. All others are young.
// Variables that closures share count as objects.
type Keeper struct {
	*Runtime
	builtIns *Snapshot
	settled  map[uintptr]struct{}
	members  map[uintptr]int    // to the number of checkpoints that have each
	visible  map[uintptr]int    // the same for those that are no bookkeeping
	active   []*Checkpoint      // those that this task has made or restored
	weakMaps map[uintptr]uint64 // the tables of the settled WeakMaps and WeakSets, numbered from 1

	collections [4]struct{ make, add Value } // Map, Set, WeakMap and WeakSet, as the language has them
	evaluated   Key                          // the script of what eval makes

	// Reused from call to call.
	properties []property
	items      []Value
	suspects   []int32
	digest     digester
}

// NewKeeper returns a keeper. No code may have changed the built-in classes yet.
func (r *Runtime) NewKeeper(builtIns *Snapshot) *Keeper {
	k := &Keeper{Runtime: r, builtIns: builtIns, settled: map[uintptr]struct{}{}, members: map[uintptr]int{}, visible: map[uintptr]int{}, weakMaps: map[uintptr]uint64{}}
	k.evaluated = r.NewKey("<input>")
	for i, names := range [][2]string{{"Map", "set"}, {"Set", "add"}, {"WeakMap", "set"}, {"WeakSet", "add"}} {
		maker := r.Field(r.Global, names[0])
		prototype := r.Field(maker, "prototype")
		k.collections[i].make, k.collections[i].add = maker, r.Field(prototype, names[1])
		r.Free(prototype)
	}
	return k
}

func (k *Keeper) isYoung(address uintptr) bool {
	_, isSettled := k.settled[address]
	return !isSettled && k.members[address] == 0
}

// hold adds the young objects to a set, and returns a reference to each. While one is held,
// no other can get its address.
func (k *Keeper) hold(set map[uintptr]struct{}) (held []Value) {
	for object := range k.objects() {
		if !k.isYoung(object.address()) {
			continue
		}
		set[object.address()] = struct{}{}
		held = append(held, k.Dup(object))
		if bytecodeOf(object) == nil {
			continue
		}
		for variable := range variablesOf(object) {
			if k.members[variable] == 0 {
				set[variable] = struct{}{}
			}
		}
	}
	return held
}

// Settle declares that all young objects are the platform's. They are never freed.
func (k *Keeper) Settle() {
	lib.XJS_RunGC(k.tls, k.rt)
	for _, object := range k.hold(k.settled) {
		if o := objectOf(object); o.Fclass_id == lib.EJS_CLASS_WEAKMAP || o.Fclass_id == lib.EJS_CLASS_WEAKSET {
			k.weakMaps[o.Fu.Fopaque] = uint64(len(k.weakMaps) + 1)
		}
	}
}

// Mark is a moment in a task, after which the objects for a checkpoint are made.
type Mark struct {
	before  map[uintptr]struct{}
	held    []Value
	globals []global
}

// Mark returns the present moment, which must be released.
func (k *Keeper) Mark() *Mark {
	m := &Mark{before: map[uintptr]struct{}{}, globals: k.globals()}
	m.held = k.hold(m.before)
	return m
}

// Release frees a mark, if there is one.
func (k *Keeper) Release(m *Mark) {
	if m == nil {
		return
	}
	k.Free(m.held...)
	k.releaseGlobals(m.globals)
}

// EndTask says that no checkpoint is in use any more.
func (k *Keeper) EndTask() { k.active = k.active[:0] }

// global is a property of a built-in object that is not as the platform has it.
type global struct {
	object Value
	property
	deleted bool
}

// globals returns what the task has changed in the built-in objects. The caller releases it.
func (k *Keeper) globals() (list []global) {
	for _, o := range *k.builtIns {
		keys := o.differences()
		if keys == nil {
			continue
		}
		now := properties(slices.Collect(rawProperties(o.object)))
		for _, key := range keys {
			g := global{o.object, property{key, 0, Undefined(), Undefined(), Undefined()}, true}
			if i := now.index(key); i >= 0 {
				g.property, g.deleted = now[i], false
			}
			k.retain(g.property)
			list = append(list, g)
		}
	}
	return list
}

func (k *Keeper) releaseGlobals(list []global) {
	for _, g := range list {
		k.release(g.property)
	}
}
