package qjs

import (
	"slices"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// Snapshot is the global object, the built-in classes and their prototypes as they
// were at some moment.
type Snapshot []*objectSnapshot

type objectSnapshot struct {
	object, proto Value
	properties    properties

	// The object's memory when it was last found to have just those properties.
	keys, slots string
}

// differences returns the keys of the properties that are not as in the snapshot.
func (o *objectSnapshot) differences() []Key {
	keys := keysOf(o.object)
	slots := slotsOf(o.object, len(keys))
	// The global object's slots only point to its values.
	if memoryOf(keys) == o.keys && memoryOf(slots) == o.slots && objectOf(o.object).Fclass_id != lib.EJS_CLASS_GLOBAL_OBJECT {
		return nil
	}
	changed := differences(o.object, o.properties)
	if changed == nil && (memoryOf(keys) != o.keys || memoryOf(slots) != o.slots) {
		o.keys, o.slots = memoryOf(slices.Clone(keys)), memoryOf(slices.Clone(slots))
	}
	return changed
}

type properties []property

func (list properties) index(key Key) int {
	return slices.IndexFunc(list, func(p property) bool { return p.key == key })
}

// Snapshot records the built-in objects as they are now.
func (r *Runtime) Snapshot() (s Snapshot) {
	add := func(object Value) properties {
		if !object.IsObject() || slices.ContainsFunc(s, func(o *objectSnapshot) bool { return o.object == object }) {
			return nil
		}
		s = append(s, r.snapshotOf(object))
		return s[len(s)-1].properties
	}
	prototype := r.NewKey("prototype")
	for _, global := range add(r.Global) {
		members := add(global.value)
		if i := members.index(prototype); i >= 0 {
			add(members[i].value)
		}
	}
	return s
}

func (r *Runtime) snapshotOf(object Value) *objectSnapshot {
	return &objectSnapshot{object: r.Dup(object), proto: r.Dup(protoOf(object)), properties: r.propertiesOf(object)}
}

// propertiesOf returns an object's own properties, without running getters. The
// caller releases them.
func (r *Runtime) propertiesOf(object Value) (list properties) {
	const size = 16 + int(unsafe.Sizeof(lib.TJSPropertyDescriptor{}))
	out := r.tls.Alloc(size)
	defer r.tls.Free(size)
	if lib.XJS_GetOwnPropertyNames(r.tls, r.ctx, out, out+8, object.raw, lib.MJS_GPN_STRING_MASK|lib.MJS_GPN_SYMBOL_MASK) < 0 {
		r.Free(r.Catch()) // OutOfMemory reports it
		return nil
	}
	table, count := *at[uintptr](out), *at[uint32](out + 8)
	defer lib.XJS_FreePropertyEnum(r.tls, r.ctx, table, count)
	for _, entry := range unsafe.Slice(at[lib.TJSPropertyEnum](table), count) {
		if lib.XJS_GetOwnProperty(r.tls, r.ctx, out+16, object.raw, entry.Fatom) <= 0 {
			r.Free(r.Catch())
			continue
		}
		d := at[lib.TJSPropertyDescriptor](out + 16)
		key := lib.XJS_DupAtom(r.tls, r.ctx, entry.Fatom)
		list = append(list, property{key, d.Fflags, Value{d.Fvalue}, Value{d.Fgetter}, Value{d.Fsetter}})
	}
	return list
}

func (r *Runtime) retain(p property) property {
	return property{lib.XJS_DupAtom(r.tls, r.ctx, p.key), p.flags, r.Dup(p.value), r.Dup(p.getter), r.Dup(p.setter)}
}

func (r *Runtime) release(list ...property) {
	for _, p := range list {
		lib.XJS_FreeAtom(r.tls, r.ctx, p.key)
		r.Free(p.value, p.getter, p.setter)
	}
}

// differences returns the keys of an object's properties that are new, different or
// gone. Those of new properties are borrowed from the object.
func differences(object Value, before properties) (keys []Key) {
	next, seen := 0, 0
	for now := range rawProperties(object) {
		if next >= len(before) || before[next].key != now.key { // the order rarely changes
			next = before.index(now.key)
		}
		if next < 0 || before[next] != now {
			keys = append(keys, now.key)
		}
		if next >= 0 {
			seen++
		}
		next++
	}
	if seen < len(before) {
		all := properties(slices.Collect(rawProperties(object)))
		for _, p := range before {
			if all.index(p.key) < 0 {
				keys = append(keys, p.key)
			}
		}
	}
	return keys
}

// CountChanges returns how many properties are not as in s.
func (r *Runtime) CountChanges(s Snapshot) (count int) {
	for _, o := range s {
		count += len(o.differences())
	}
	return count
}

// Record runs change, and updates s with what that did. What other code has done
// since s was taken stays out of it.
func (r *Runtime) Record(s Snapshot, change func()) {
	changedBefore := map[*objectSnapshot]properties{}
	for _, o := range s {
		if o.differences() != nil {
			changedBefore[o] = r.propertiesOf(o.object)
		}
	}
	change()
	for _, o := range s {
		before, isCopy := changedBefore[o]
		if !isCopy {
			before = o.properties
		}
		if keys := differences(o.object, before); keys != nil {
			r.update(o, keys)
		}
		if isCopy {
			r.release(before...)
		}
	}
}

func (r *Runtime) update(o *objectSnapshot, keys []Key) {
	now := r.propertiesOf(o.object)
	o.keys = ""
	for _, key := range keys {
		if i := o.properties.index(key); i >= 0 {
			r.release(o.properties[i])
			o.properties = slices.Delete(o.properties, i, i+1)
		}
		if i := now.index(key); i >= 0 {
			o.properties = append(o.properties, r.retain(now[i]))
		}
	}
	r.release(now...)
}

// Restore puts the objects back as they are in s. It reports false when some
// change cannot be undone, such as freezing an object.
func (r *Runtime) Restore(s Snapshot) bool {
	ok := true
	for _, o := range s {
		ok = ok && isExtensible(o.object)
		if protoOf(o.object) != o.proto {
			ok = lib.XJS_SetPrototype(r.tls, r.ctx, o.object.raw, o.proto.raw) > 0 && ok
		}
		for _, key := range o.differences() {
			if i := o.properties.index(key); i >= 0 {
				ok = r.define(o.object, o.properties[i]) && ok
			} else {
				makeConfigurable(o.object, key)
				ok = lib.XJS_DeleteProperty(r.tls, r.ctx, o.object.raw, key, 0) > 0 && ok
			}
		}
	}
	r.Free(r.Catch())
	return ok
}

func (r *Runtime) define(object Value, p property) bool {
	flags := p.flags&lib.MJS_PROP_C_W_E | lib.MJS_PROP_HAS_CONFIGURABLE | lib.MJS_PROP_HAS_ENUMERABLE
	if p.flags&lib.MJS_PROP_GETSET != 0 {
		flags |= lib.MJS_PROP_HAS_GET | lib.MJS_PROP_HAS_SET
	} else {
		flags |= lib.MJS_PROP_HAS_VALUE | lib.MJS_PROP_HAS_WRITABLE
	}
	return lib.XJS_DefineProperty(r.tls, r.ctx, object.raw, p.key, p.value.raw, p.getter.raw, p.setter.raw, flags) > 0
}
