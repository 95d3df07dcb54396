package qjs

import (
	"slices"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// savedObject is the state of one object at a checkpoint. It holds a reference to every value in it.
type savedObject struct {
	object Value

	// The object's memory, which is quick to compare. It can differ where the state does not.
	flags       uint8
	proto       Value
	keys, slots string

	items      []Value
	properties []property
	bytes      string // of an ArrayBuffer
}

// savedVariable is the same for a variable that closures share.
type savedVariable struct {
	address uintptr
	value   Value
	holder  Value // a function that keeps the variable alive
}

// stateBits are the flags of an object that code can change.
const stateBits = extensibleBit | fastArrayBit

func memoryOf[T any](items []T) string {
	var item T
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*int(unsafe.Sizeof(item)))
}

func bytesOf(buffer Value) []byte {
	data := at[lib.TJSArrayBuffer](objectOf(buffer).Fu.Fopaque)
	return unsafe.Slice(at[byte](data.Fdata), data.Fbyte_length)
}

// save copies an object's state.
func (k *Keeper) save(object Value) savedObject {
	s := savedObject{object: k.Dup(object), proto: k.Dup(protoOf(object)), properties: k.rawPropertiesOf(object)}
	s.items = appendItems(nil, object)
	for _, item := range s.items {
		k.Dup(item)
	}
	if objectOf(object).Fclass_id == lib.EJS_CLASS_ARRAY_BUFFER {
		s.bytes = string(bytesOf(object))
	}
	s.noteMemory()
	return s
}

// rawPropertiesOf returns an object's properties, private ones too, after making those that
// QuickJS leaves until their first use. The caller releases them.
func (r *Runtime) rawPropertiesOf(object Value) []property {
	list := slices.Collect(rawProperties(object))
	for _, p := range list {
		if p.flags == lib.MJS_PROP_AUTOINIT {
			r.Free(r.Get(object, p.key))
		}
	}
	list = slices.AppendSeq(list[:0], rawProperties(object))
	for _, p := range list {
		r.retain(p)
	}
	return list
}

func (s *savedObject) noteMemory() {
	keys := keysOf(s.object)
	s.flags = objectOf(s.object).F__ccgo16 & stateBits
	s.keys, s.slots = memoryOf(slices.Clone(keys)), memoryOf(slices.Clone(slotsOf(s.object, len(keys))))
}

func (k *Keeper) free(s *savedObject) {
	k.release(s.properties...)
	k.Free(s.items...)
	k.Free(s.object, s.proto)
}

// isIntact reports whether an object is as it was saved.
func (k *Keeper) isIntact(s *savedObject) bool {
	o := objectOf(s.object)
	if o.F__ccgo16&stateBits != s.flags || protoOf(s.object) != s.proto {
		return false
	}
	keys := keysOf(s.object)
	if memoryOf(keys) != s.keys || memoryOf(slotsOf(s.object, len(keys))) != s.slots {
		k.properties = slices.AppendSeq(k.properties[:0], rawProperties(s.object))
		if !slices.Equal(k.properties, s.properties) {
			return false
		}
		s.noteMemory()
	}
	switch {
	case hasOnlyProperties(s.object):
		return true
	case isDense(s.object):
		return memoryOf(denseItems(s.object)) == memoryOf(s.items)
	case o.Fclass_id == lib.EJS_CLASS_ARRAY_BUFFER:
		return string(bytesOf(s.object)) == s.bytes
	}
	k.items = appendItems(k.items[:0], s.object)
	return memoryOf(k.items) == memoryOf(s.items)
}

// restore puts an object back, and reports whether it could. The language cannot undo
// everything, such as a freeze. So a new object is given the saved state, and the two
// trade their contents.
func (k *Keeper) restore(s *savedObject) bool {
	o := objectOf(s.object)
	twin, tradesItems := k.newWithItems(s)
	if !twin.IsObject() {
		return false
	}
	defer k.Free(twin)
	for _, p := range s.properties {
		if !k.define(twin, p) {
			return false
		}
	}
	t := objectOf(twin)
	o.Fshape, t.Fshape = t.Fshape, o.Fshape
	o.Fprop, t.Fprop = t.Fprop, o.Fprop
	if tradesItems {
		delete(k.weakMaps, o.Fu.Fopaque)
		o.Fu, t.Fu = t.Fu, o.Fu
		before := o.F__ccgo16
		o.F__ccgo16 = before&^fastArrayBit | t.F__ccgo16&fastArrayBit
		t.F__ccgo16 = t.F__ccgo16&^fastArrayBit | before&fastArrayBit
	}
	o.F__ccgo16 = o.F__ccgo16&^extensibleBit | s.flags&extensibleBit
	if o.Fclass_id == lib.EJS_CLASS_ARRAY_BUFFER && len(bytesOf(s.object)) == len(s.bytes) {
		copy(bytesOf(s.object), s.bytes)
	}
	s.noteMemory()
	return o.Fclass_id == lib.EJS_CLASS_OBJECT || k.isIntact(s)
}

// newWithItems returns an object with the saved prototype, and whether it has the saved items too.
func (k *Keeper) newWithItems(s *savedObject) (twin Value, hasItems bool) {
	class := objectOf(s.object).Fclass_id
	switch {
	case class == lib.EJS_CLASS_ARRAY:
		twin = newArray(k.Runtime, s.items)
	case class == lib.EJS_CLASS_DATE:
		time, _ := k.ToGo(s.items[0]).(float64)
		twin = Value{lib.XJS_NewDate(k.tls, k.ctx, time)}
		if twin.IsObject() {
			*fieldsOf[Value](twin) = s.items[0] // the same number may have other bits
		}
	case class >= lib.EJS_CLASS_MAP && class <= lib.EJS_CLASS_WEAKSET:
		kind := k.collections[class-lib.EJS_CLASS_MAP]
		twin = Value{lib.XJS_CallConstructor(k.tls, k.ctx, kind.make.raw, 0, 0)}
		for i := 0; i < len(s.items) && twin.IsObject(); i += 2 {
			k.Free(k.Call(kind.add, twin, s.items[i], s.items[i+1]))
		}
	default:
		return Value{lib.XJS_NewObjectProto(k.tls, k.ctx, s.proto.raw)}, false
	}
	if twin.IsObject() {
		lib.XJS_SetPrototype(k.tls, k.ctx, twin.raw, s.proto.raw)
	}
	return twin, true
}
