package qjs

import (
	"hash/crc32"
	"iter"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// This file reads objects as QuickJS lays them out in memory. That runs no getter and
// no trap, allocates nothing, and sees what the language hides: a closure's variables,
// a proxy's target, a WeakMap's entries. All results are borrowed. TestJournal fails if
// a new version of the library moves any of it.

type property struct {
	key                   Key
	flags                 int32
	value, getter, setter Value
}

// The bits of an object's first byte of flags.
const (
	extensibleBit = 0x02
	fastArrayBit  = 0x10
)

func (v Value) address() uintptr { return uintptr(v.bits()) }

func objectOf(v Value) *lib.TJSObject { return at[lib.TJSObject](v.address()) }

func objectOr(address uintptr, tag int64) Value {
	if address == 0 {
		return immediate(tag, 0)
	}
	return immediate(lib.EJS_TAG_OBJECT, uint64(address))
}

func protoOf(object Value) Value {
	return objectOr(at[lib.TJSShape](objectOf(object).Fshape).Fproto, lib.EJS_TAG_NULL)
}

func isExtensible(object Value) bool { return objectOf(object).F__ccgo16&extensibleBit != 0 }

// headerOf returns the header before an object or a variable, which has its count of references.
func headerOf(address uintptr) *lib.TJSMallocBlockHeader {
	return at[lib.TJSMallocBlockHeader](address - unsafe.Sizeof(lib.TJSMallocBlockHeader{}))
}

func placeOfVariable(address uintptr) *Value { return at[Value](at[lib.TJSVarRef](address).Fpvalue) }

func valueOfVariable(address uintptr) Value { return *placeOfVariable(address) }

// flagsShift is where a property's flags start in the first word of its key.
const flagsShift = 26

// keysOf returns the keys in an object's shape, where they follow the hash table.
func keysOf(object Value) []lib.TJSShapeProperty {
	address := objectOf(object).Fshape
	shape := at[lib.TJSShape](address)
	return unsafe.Slice(at[lib.TJSShapeProperty](address+unsafe.Sizeof(*shape)+4*uintptr(shape.Fprop_hash_mask+1)), shape.Fprop_count)
}

// slotsOf returns the values that go with an object's keys.
func slotsOf(object Value, count int) []Value {
	return unsafe.Slice(at[Value](objectOf(object).Fprop), count)
}

// makeConfigurable lets a property be deleted that the language would keep for good.
// It is the one write in this file, and leaves a shape alone that other objects share.
func makeConfigurable(object Value, key Key) {
	if headerOf(objectOf(object).Fshape).Fref_count != 1 {
		return
	}
	keys := keysOf(object)
	for i := range keys {
		if keys[i].Fatom == key {
			keys[i].F__ccgo0 |= lib.MJS_PROP_CONFIGURABLE << flagsShift
		}
	}
}

// rawProperties yields an object's own properties, private ones too, but not the items of
// a dense array. One that is made on first use has the flag MJS_PROP_AUTOINIT and no value.
func rawProperties(object Value) iter.Seq[property] {
	return func(yield func(property) bool) {
		keys := keysOf(object)
		slots := slotsOf(object, len(keys))
		undefined := Undefined()
		for i, key := range keys {
			if key.Fatom == lib.MJS_ATOM_NULL { // deleted
				continue
			}
			flags := int32(key.F__ccgo0 >> flagsShift)
			p := property{key.Fatom, flags & lib.MJS_PROP_C_W_E, slots[i], undefined, undefined}
			switch flags & lib.MJS_PROP_TMASK {
			case lib.MJS_PROP_GETSET: // the slot is two pointers
				p.flags, p.value = p.flags&^lib.MJS_PROP_WRITABLE|lib.MJS_PROP_GETSET, undefined
				p.getter = objectOr(slots[i].address(), lib.EJS_TAG_UNDEFINED)
				p.setter = objectOr(uintptr(slots[i].raw.Ftag), lib.EJS_TAG_UNDEFINED)
			case lib.MJS_PROP_VARREF:
				p.value = valueOfVariable(slots[i].address())
			case lib.MJS_PROP_AUTOINIT:
				p.flags, p.value = lib.MJS_PROP_AUTOINIT, undefined
			}
			if !yield(p) {
				return
			}
		}
	}
}

// The members of the union in an object that are no plain pointer.
type (
	arrayFields struct {
		_, items uintptr
		count    uint32
	}
	functionFields struct{ bytecode, variables, home uintptr }
)

func fieldsOf[T any](object Value) *T {
	return at[T](object.address() + unsafe.Offsetof(lib.TJSObject{}.Fu))
}

// isDense reports whether an object is an array that keeps its items apart from its properties.
func isDense(object Value) bool {
	return objectOf(object).Fclass_id == lib.EJS_CLASS_ARRAY && objectOf(object).F__ccgo16&fastArrayBit != 0
}

func denseItems(object Value) []Value {
	array := fieldsOf[arrayFields](object)
	return unsafe.Slice(at[Value](array.items), array.count)
}

// appendItems appends what an object holds besides its properties. For an array those
// are its items, for a Map or a Set its keys and values in turn, and for a Date its time.
func appendItems(items []Value, object Value) []Value {
	o := objectOf(object)
	data := o.Fu.Fopaque
	position := func(n uintptr) Value { return immediate(lib.EJS_TAG_INT, uint64(n)) }
	switch class := o.Fclass_id; {
	case isDense(object):
		return append(items, denseItems(object)...)
	case class == lib.EJS_CLASS_DATE:
		return append(items, *fieldsOf[Value](object))
	case data == 0:
	case class >= lib.EJS_CLASS_MAP && class <= lib.EJS_CLASS_WEAKSET:
		return appendEntries(items, data)
	case class == lib.EJS_CLASS_PROXY:
		proxy := at[lib.TJSProxyData](data)
		return append(items, Value{proxy.Ftarget}, Value{proxy.Fhandler}, position(uintptr(proxy.Fis_revoked)))
	case class == lib.EJS_CLASS_BOUND_FUNCTION:
		bound := at[lib.TJSBoundFunction](data)
		items = append(items, Value{bound.Ffunc_obj}, Value{bound.Fthis_val})
		return append(items, unsafe.Slice(at[Value](data+unsafe.Sizeof(*bound)), bound.Fargc)...)
	case class == lib.EJS_CLASS_ARRAY_ITERATOR || class == lib.EJS_CLASS_STRING_ITERATOR:
		iterator := at[lib.TJSArrayIteratorData](data)
		return append(items, Value{iterator.Fobj}, position(uintptr(iterator.Fidx)))
	case class == lib.EJS_CLASS_MAP_ITERATOR || class == lib.EJS_CLASS_SET_ITERATOR:
		iterator := at[lib.TJSMapIteratorData](data)
		return append(items, Value{iterator.Fobj}, position(iterator.Fcur_record))
	case class == lib.EJS_CLASS_GENERATOR:
		return appendFrame(items, at[lib.TJSGeneratorData](data).Ffunc_state)
	case class >= lib.EJS_CLASS_UINT8C_ARRAY && class <= lib.EJS_CLASS_DATAVIEW:
		return append(items, objectOr(at[lib.TJSTypedArray](data).Fbuffer, lib.EJS_TAG_UNDEFINED))
	case class == lib.EJS_CLASS_ARRAY_BUFFER:
		buffer := at[lib.TJSArrayBuffer](data)
		return append(items, position(uintptr(crc32.ChecksumIEEE(unsafe.Slice(at[byte](buffer.Fdata), buffer.Fbyte_length)))))
	}
	return items
}

func appendEntries(items []Value, state uintptr) []Value {
	for link := range linked(state + unsafe.Offsetof(lib.TJSMapState{}.Frecords)) {
		entry := at[lib.TJSMapRecord](link - unsafe.Offsetof(lib.TJSMapRecord{}.Flink))
		key := Value{entry.Fkey}
		deleted := entry.F__ccgo4 != 0
		collected := key.raw.Ftag < 0 && headerOf(key.address()).Fref_count == 0 // a weak key
		if !deleted && !collected {
			items = append(items, key, Value{entry.Fvalue})
		}
	}
	return items
}

// appendFrame appends the place and the variables of a generator that waits.
func appendFrame(items []Value, address uintptr) []Value {
	state := at[lib.TJSAsyncFunctionState](address)
	if address == 0 || state.Fis_completed != 0 || state.Fframe.Fcur_sp == 0 {
		return items
	}
	frame := &state.Fframe
	items = append(items, immediate(lib.EJS_TAG_INT, uint64(frame.Fcur_pc)), Value{frame.Fcur_func}, Value{state.Fthis_val})
	return append(items, unsafe.Slice(at[Value](frame.Farg_buf), (frame.Fcur_sp-frame.Farg_buf)/unsafe.Sizeof(Value{}))...)
}

// bytecodeOf returns the code of a function, or nil if the value has none.
func bytecodeOf(v Value) *lib.TJSFunctionBytecode {
	if !v.IsObject() {
		return nil
	}
	switch objectOf(v).Fclass_id {
	case lib.EJS_CLASS_BYTECODE_FUNCTION, lib.EJS_CLASS_GENERATOR_FUNCTION, lib.EJS_CLASS_ASYNC_FUNCTION, lib.EJS_CLASS_ASYNC_GENERATOR_FUNCTION:
		return at[lib.TJSFunctionBytecode](fieldsOf[functionFields](v).bytecode)
	}
	return nil
}

// variablesOf yields the variables that a function closes over, but for the globals.
func variablesOf(fn Value) iter.Seq[uintptr] {
	return func(yield func(uintptr) bool) {
		code := bytecodeOf(fn)
		kinds := unsafe.Slice(at[lib.TJSClosureVar](code.Fclosure_var), code.Fclosure_var_count)
		for i, variable := range unsafe.Slice(at[uintptr](fieldsOf[functionFields](fn).variables), len(kinds)) {
			if isLocal := kinds[i].F__ccgo0&7 <= lib.EJS_CLOSURE_REF; isLocal && variable != 0 && !yield(variable) {
				return
			}
		}
	}
}

// isCopyable reports whether all that an object holds shows through reflection.
func isCopyable(object Value) bool {
	switch objectOf(object).Fclass_id {
	case lib.EJS_CLASS_OBJECT, lib.EJS_CLASS_ARRAY, lib.EJS_CLASS_ERROR, lib.EJS_CLASS_DATE, lib.EJS_CLASS_REGEXP,
		lib.EJS_CLASS_MAP, lib.EJS_CLASS_SET, lib.EJS_CLASS_BYTECODE_FUNCTION:
		return true
	}
	return false
}

// ScriptOf returns the name of the script that a function was written in, or "".
func (r *Runtime) ScriptOf(fn Value) string {
	code := bytecodeOf(fn)
	if code == nil {
		return ""
	}
	name := Value{lib.XJS_AtomToString(r.tls, r.ctx, code.Fdebug.Ffilename)}
	defer r.Free(name)
	return r.text(name)
}
