package qjs

import (
	"slices"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// Key is an interned property name.
type Key = lib.TJSAtom

// NewKey interns a name for as long as the runtime lives.
func (r *Runtime) NewKey(name string) Key {
	p := r.cString(name)
	defer r.freeC(p)
	return lib.XJS_NewAtomLen(r.tls, r.ctx, p, lib.Tsize_t(len(name)))
}

// Get reads a property.
func (r *Runtime) Get(object Value, key Key) Value {
	return Value{lib.XGetProperty(r.tls, r.ctx, object.raw, key)}
}

// Field reads a property by its name.
func (r *Runtime) Field(object Value, name string) Value {
	key := r.NewKey(name)
	defer lib.XJS_FreeAtom(r.tls, r.ctx, key)
	return r.Get(object, key)
}

// With takes object, defines a property on it with the value FromGo(x), and
// returns it. A failure passes through, so that a chain needs one check.
func (r *Runtime) With(object Value, name string, x any, enumerable bool) Value {
	if object.Failed() {
		return object
	}
	flags := int32(lib.MJS_PROP_CONFIGURABLE | lib.MJS_PROP_WRITABLE | lib.MJS_PROP_THROW)
	if enumerable {
		flags |= lib.MJS_PROP_ENUMERABLE
	}
	key := r.NewKey(name)
	defer lib.XJS_FreeAtom(r.tls, r.ctx, key)
	v := r.FromGo(x)
	if v.Failed() || lib.XJS_DefinePropertyValue(r.tls, r.ctx, object.raw, key, v.raw, flags) < 0 {
		r.Free(object)
		return immediate(lib.EJS_TAG_EXCEPTION, 0)
	}
	return object
}

type property struct {
	key                   Key
	flags                 int32
	value, getter, setter Value
}

// Snapshot is the properties that the global object had at some moment.
type Snapshot []property

func (s Snapshot) index(key Key) int {
	return slices.IndexFunc(s, func(p property) bool { return p.key == key })
}

// eachGlobal visits the global object's own properties, without running getters.
// They are borrowed from that object.
func (r *Runtime) eachGlobal(visit func(property)) {
	const size = 16 + int(unsafe.Sizeof(lib.TJSPropertyDescriptor{}))
	out := r.tls.Alloc(size)
	defer r.tls.Free(size)
	if lib.XJS_GetOwnPropertyNames(r.tls, r.ctx, out, out+8, r.Global.raw, lib.MJS_GPN_STRING_MASK|lib.MJS_GPN_SYMBOL_MASK) < 0 {
		r.Free(r.Catch()) // OutOfMemory reports it
		return
	}
	table, count := *at[uintptr](out), *at[uint32](out + 8)
	defer lib.XJS_FreePropertyEnum(r.tls, r.ctx, table, count)
	for _, entry := range unsafe.Slice(at[lib.TJSPropertyEnum](table), count) {
		if lib.XJS_GetOwnProperty(r.tls, r.ctx, out+16, r.Global.raw, entry.Fatom) <= 0 {
			r.Free(r.Catch())
			continue
		}
		d := at[lib.TJSPropertyDescriptor](out + 16)
		p := property{entry.Fatom, d.Fflags, Value{d.Fvalue}, Value{d.Fgetter}, Value{d.Fsetter}}
		visit(p)
		r.Free(p.value, p.getter, p.setter)
	}
}

func (r *Runtime) retain(p property) property {
	return property{lib.XJS_DupAtom(r.tls, r.ctx, p.key), p.flags, r.Dup(p.value), r.Dup(p.getter), r.Dup(p.setter)}
}

func (r *Runtime) release(properties ...property) {
	for _, p := range properties {
		lib.XJS_FreeAtom(r.tls, r.ctx, p.key)
		r.Free(p.value, p.getter, p.setter)
	}
}

// Snapshot records the globals as they are now.
func (r *Runtime) Snapshot() (s Snapshot) {
	r.eachGlobal(func(p property) { s = append(s, r.retain(p)) })
	return s
}

// diff returns the globals that are new or different since s, which the caller
// releases, and the keys of those that are gone.
func (r *Runtime) diff(s Snapshot) (changed []property, gone []Key) {
	next, seen := 0, make([]bool, len(s))
	r.eachGlobal(func(p property) {
		i := next // the order rarely changes
		if i >= len(s) || s[i].key != p.key {
			i = s.index(p.key)
		}
		if i >= 0 {
			seen[i], next = true, i+1
		}
		if i < 0 || s[i] != p {
			changed = append(changed, r.retain(p))
		}
	})
	for i, p := range s {
		if !seen[i] {
			gone = append(gone, p.key)
		}
	}
	return changed, gone
}

// Record runs change, and updates s with what that did to the globals. What
// other code has done to them since s was taken stays out of it.
func (r *Runtime) Record(s *Snapshot, change func()) {
	before := r.Snapshot()
	change()
	changed, gone := r.diff(before)
	for _, key := range gone {
		if i := s.index(key); i >= 0 {
			r.release((*s)[i])
			*s = slices.Delete(*s, i, i+1)
		}
	}
	for _, p := range changed {
		if i := s.index(p.key); i >= 0 {
			r.release((*s)[i])
			(*s)[i] = p
		} else {
			*s = append(*s, p)
		}
	}
	r.release(before...)
}

// Restore puts the globals back as they are in s. It reports false when some
// change cannot be undone, such as a property that is not configurable.
func (r *Runtime) Restore(s Snapshot) bool {
	ok := lib.XJS_IsExtensible(r.tls, r.ctx, r.Global.raw) > 0 &&
		lib.XJS_SetPrototype(r.tls, r.ctx, r.Global.raw, r.globalProto.raw) > 0
	if r.isAsIn(s) {
		r.Free(r.Catch())
		return ok
	}
	changed, keys := r.diff(s)
	for _, p := range changed {
		keys = append(keys, p.key)
	}
	for _, key := range keys {
		if i := s.index(key); i >= 0 {
			ok = r.define(s[i]) && ok
		} else {
			ok = lib.XJS_DeleteProperty(r.tls, r.ctx, r.Global.raw, key, 0) > 0 && ok
		}
	}
	r.release(changed...)
	r.Free(r.Catch())
	return ok
}

// isAsIn reports whether the globals are those of s. It reads the global object's
// tables, since asking for each property takes a twentieth of a small page's time.
func (r *Runtime) isAsIn(s Snapshot) bool {
	global := at[lib.TJSObject](uintptr(r.Global.bits()))
	shape := at[lib.TJSShape](global.Fshape)
	// The keys follow the shape's hash table.
	keys := global.Fshape + unsafe.Sizeof(*shape) + 4*uintptr(shape.Fprop_hash_mask+1)
	slots := unsafe.Slice(at[Value](global.Fprop), shape.Fprop_count)
	next, seen := 0, 0
	for i, key := range unsafe.Slice(at[lib.TJSShapeProperty](keys), shape.Fprop_count) {
		if key.Fatom == lib.MJS_ATOM_NULL { // deleted
			continue
		}
		if next >= len(s) || s[next].key != key.Fatom {
			next = s.index(key.Fatom)
		}
		if next < 0 || !s[next].isIn(slots[i], int32(key.F__ccgo0>>26)) {
			return false
		}
		next, seen = next+1, seen+1
	}
	return seen == len(s)
}

// isIn reports whether an object's slot holds the property. The slot of accessors is two pointers.
func (p *property) isIn(slot Value, flags int32) bool {
	if (p.flags^flags)&lib.MJS_PROP_C_W_E != 0 {
		return false
	}
	if p.flags&lib.MJS_PROP_GETSET != 0 {
		return flags&lib.MJS_PROP_TMASK == lib.MJS_PROP_GETSET && slot.bits() == p.getter.bits() && uint64(slot.raw.Ftag) == p.setter.bits()
	}
	switch flags & lib.MJS_PROP_TMASK {
	case lib.MJS_PROP_NORMAL:
		return slot == p.value
	case lib.MJS_PROP_VARREF:
		return *at[Value](at[lib.TJSVarRef](uintptr(slot.bits())).Fpvalue) == p.value
	}
	return false
}

func (r *Runtime) define(p property) bool {
	flags := p.flags&lib.MJS_PROP_C_W_E | lib.MJS_PROP_HAS_CONFIGURABLE | lib.MJS_PROP_HAS_ENUMERABLE
	if p.flags&lib.MJS_PROP_GETSET != 0 {
		flags |= lib.MJS_PROP_HAS_GET | lib.MJS_PROP_HAS_SET
	} else {
		flags |= lib.MJS_PROP_HAS_VALUE | lib.MJS_PROP_HAS_WRITABLE
	}
	return lib.XJS_DefineProperty(r.tls, r.ctx, r.Global.raw, p.key, p.value.raw, p.getter.raw, p.setter.raw, flags) > 0
}
