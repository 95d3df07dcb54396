package qjs

import (
	"iter"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// This file goes on from layout.go, with the runtime's own tables and what never changes in
// an object. The test of reuse in package build fails if a new version of the library moves any of it.

// linked yields the elements of a list whose head is at an address.
func linked(head uintptr) iter.Seq[uintptr] {
	return func(yield func(uintptr) bool) {
		for link := at[lib.Tlist_head](head).Fnext; link != head && yield(link); {
			link = at[lib.Tlist_head](link).Fnext
		}
	}
}

// objects yields every object in the heap. Nothing may be allocated or freed meanwhile.
func (r *Runtime) objects() iter.Seq[Value] {
	const typeBits = 0x7f
	return func(yield func(Value) bool) {
		for address := range linked(r.rt + unsafe.Offsetof(lib.TJSRuntime{}.Fgc_obj_list)) {
			if headerOf(address).F__ccgo3&typeBits == lib.EJS_GC_OBJ_TYPE_JS_OBJECT && !yield(objectOr(address, 0)) {
				return
			}
		}
	}
}

// LastJob returns a number that changes when a microtask is queued.
func (r *Runtime) LastJob() int { return int(at[lib.TJSRuntime](r.rt).Fjob_list.Fprev) }

// HasJobs reports whether a microtask is waiting.
func (r *Runtime) HasJobs() bool { return lib.XJS_IsJobPending(r.tls, r.rt) != 0 }

// charactersOf returns the memory of a flat string: Latin-1, or if it is wide UTF-16.
func charactersOf(address uintptr) (data []byte, wide bool) {
	const wideBit = 1 << 31
	head := at[lib.TJSString](address).F__ccgo0
	size := int(head &^ wideBit)
	wide = head&wideBit != 0
	if wide {
		size *= 2
	}
	return unsafe.Slice(at[byte](address+unsafe.Sizeof(lib.TJSString{})), size), wide
}

// nameOf returns the address of a key's text, or 0 for an index, and whether the key is a string.
func (r *Runtime) nameOf(key Key) (address uintptr, isString bool) {
	const indexBit, typeShift = 1 << 31, 30
	if key&indexBit != 0 {
		return 0, false
	}
	address = *at[uintptr](at[lib.TJSRuntime](r.rt).Fatom_array + 8*uintptr(key))
	return address, at[lib.TJSString](address).F__ccgo4>>typeShift == lib.EJS_ATOM_TYPE_STRING
}

// appendFixed appends what an object holds that neither rawProperties nor appendItems finds,
// and that cannot change. It reports false if the object has state beyond those three.
func appendFixed(values []Value, object Value) ([]Value, bool) {
	o := objectOf(object)
	data := o.Fu.Fopaque
	switch class := o.Fclass_id; class {
	case lib.EJS_CLASS_OBJECT, lib.EJS_CLASS_ARRAY, lib.EJS_CLASS_ERROR, lib.EJS_CLASS_DATE, lib.EJS_CLASS_PROXY,
		lib.EJS_CLASS_C_FUNCTION, lib.EJS_CLASS_BOUND_FUNCTION, lib.EJS_CLASS_ARRAY_BUFFER,
		lib.EJS_CLASS_MAP, lib.EJS_CLASS_SET, lib.EJS_CLASS_WEAKMAP, lib.EJS_CLASS_WEAKSET,
		lib.EJS_CLASS_ARRAY_ITERATOR, lib.EJS_CLASS_STRING_ITERATOR, lib.EJS_CLASS_MAP_ITERATOR, lib.EJS_CLASS_SET_ITERATOR:
		return values, true
	case lib.EJS_CLASS_NUMBER, lib.EJS_CLASS_STRING, lib.EJS_CLASS_BOOLEAN, lib.EJS_CLASS_SYMBOL, lib.EJS_CLASS_BIG_INT:
		return append(values, *fieldsOf[Value](object)), true
	case lib.EJS_CLASS_REGEXP:
		re := fieldsOf[lib.TJSRegExp](object)
		return append(values, immediate(lib.EJS_TAG_STRING, uint64(re.Fpattern)), immediate(lib.EJS_TAG_STRING, uint64(re.Fbytecode))), re.Fbytecode != 0
	case lib.EJS_CLASS_PROMISE:
		promise := at[lib.TJSPromiseData](data)
		return append(values, Value{promise.Fpromise_result}), promise.Fpromise_state == lib.EJS_PROMISE_FULFILLED
	case lib.EJS_CLASS_GENERATOR:
		return values, data == 0 || at[lib.TJSGeneratorData](data).Ffunc_state == 0 // it has finished
	default:
		if bytecodeOf(object) != nil {
			return append(values, objectOr(fieldsOf[functionFields](object).home, lib.EJS_TAG_UNDEFINED)), true
		}
		return values, class >= lib.EJS_CLASS_UINT8C_ARRAY && class <= lib.EJS_CLASS_DATAVIEW
	}
}

// weakEntry is what a WeakMap or a WeakSet has for some object.
type weakEntry struct {
	id    uint64 // of the map, if that is settled
	value Value
}

// weakEntries appends the entries that have an object as their key.
func (k *Keeper) weakEntries(entries []weakEntry, object Value) []weakEntry {
	const multiplier, objectTag = 0x61C8864680B583EB, 0xffffffff
	wanted := len(entries) + int(objectOf(object).Fweakref_count)
	hash := (object.bits() ^ objectTag) * multiplier
	for header := range linked(k.rt + unsafe.Offsetof(lib.TJSRuntime{}.Fweakref_list)) {
		if len(entries) == wanted {
			break
		}
		if at[lib.TJSWeakRefHeader](header).Fweakref_type != lib.EJS_WEAKREF_TYPE_MAP {
			continue
		}
		address := header - unsafe.Offsetof(lib.TJSMapState{}.Fweakref_header)
		state := at[lib.TJSMapState](address)
		for link := *at[uintptr](state.Fhash_table + 8*uintptr(hash>>(64-state.Fhash_bits))); link != 0; {
			record := at[lib.TJSMapRecord](link)
			if record.F__ccgo4&1 == 0 && (Value{record.Fkey}) == object {
				entries = append(entries, weakEntry{k.weakMaps[address], Value{record.Fvalue}})
			}
			link = record.Fhash_next
		}
	}
	return entries
}
