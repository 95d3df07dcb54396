package qjs

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// Value is a JavaScript value. Two values are == when they are the same object,
// or primitives with the same bits.
type Value struct{ raw lib.TJSValue }

func immediate(tag int64, bits uint64) (v Value) {
	v.raw.Ftag = tag
	*(*uint64)(unsafe.Pointer(&v)) = bits
	return v
}

func (v Value) bits() uint64 { return *(*uint64)(unsafe.Pointer(&v)) }

// Undefined returns undefined.
func Undefined() Value { return immediate(lib.EJS_TAG_UNDEFINED, 0) }

// Failed reports whether v stands for a thrown exception.
func (v Value) Failed() bool { return v.raw.Ftag == lib.EJS_TAG_EXCEPTION }

// IsObject reports whether v is an object or a function.
func (v Value) IsObject() bool { return v.raw.Ftag == lib.EJS_TAG_OBJECT }

// IsFunction reports whether v can be called.
func (r *Runtime) IsFunction(v Value) bool { return lib.XJS_IsFunction(r.tls, r.ctx, v.raw) != 0 }

// Dup returns another reference to v.
func (r *Runtime) Dup(v Value) Value { return Value{lib.XDupValue(r.tls, r.ctx, v.raw)} }

// Free gives up references.
func (r *Runtime) Free(values ...Value) {
	for _, v := range values {
		lib.XFreeValue(r.tls, r.ctx, v.raw)
	}
}

// NewString returns s as a string, with U+FFFD for what is not UTF-8.
func (r *Runtime) NewString(s string) Value {
	p := r.cString(s)
	defer r.freeC(p)
	return Value{lib.XJS_NewStringLen(r.tls, r.ctx, p, lib.Tsize_t(len(s)))}
}

func number(n float64) Value {
	if i := int32(n); float64(i) == n && (i != 0 || !math.Signbit(n)) {
		return immediate(lib.EJS_TAG_INT, uint64(uint32(i)))
	}
	return immediate(lib.EJS_TAG_FLOAT64, math.Float64bits(n))
}

// FromGo converts nil (to undefined), bool, int, int64, float64, string, []byte
// (to a Uint8Array), []string, []any, map[string]any and Value. Any other type fails.
func (r *Runtime) FromGo(x any) Value {
	switch x := x.(type) {
	case nil:
		return Undefined()
	case bool:
		if x {
			return immediate(lib.EJS_TAG_BOOL, 1)
		}
		return immediate(lib.EJS_TAG_BOOL, 0)
	case int:
		return number(float64(x))
	case int64:
		return number(float64(x))
	case float64:
		return number(x)
	case string:
		return r.NewString(x)
	case []byte:
		return r.newBytes(x)
	case []string:
		return newArray(r, x)
	case []any:
		return newArray(r, x)
	case map[string]any:
		object := Value{lib.XJS_NewObject(r.tls, r.ctx)}
		for _, name := range slices.Sorted(maps.Keys(x)) {
			object = r.With(object, name, x[name], true)
		}
		return object
	case Value:
		return r.Dup(x)
	}
	return r.Throw(r.NewError(fmt.Sprintf("a Go %T cannot be passed to JavaScript", x)))
}

func newArray[T any](r *Runtime, items []T) Value {
	array := Value{lib.XJS_NewArray(r.tls, r.ctx)}
	for i := 0; i < len(items) && !array.Failed(); i++ {
		item := r.FromGo(items[i])
		if item.Failed() {
			r.Free(array)
			return item
		}
		lib.XJS_DefinePropertyValueUint32(r.tls, r.ctx, array.raw, uint32(i), item.raw, lib.MJS_PROP_C_W_E)
	}
	return array
}

func (r *Runtime) newBytes(data []byte) Value {
	p := r.cString(unsafe.String(unsafe.SliceData(data), len(data)))
	defer r.freeC(p)
	buffer := Value{lib.XJS_NewArrayBufferCopy(r.tls, r.ctx, p, lib.Tsize_t(len(data)))}
	if buffer.Failed() {
		return buffer
	}
	defer r.Free(buffer)
	return r.withArgs([]Value{buffer, Undefined(), Undefined()}, func(argc int32, argv uintptr) lib.TJSValue {
		return lib.XJS_NewTypedArray(r.tls, r.ctx, argc, argv, lib.EJS_TYPED_ARRAY_UINT8)
	})
}

// ToGo converts undefined and null to nil, a boolean to bool, any number to
// float64, a string to string and a Uint8Array to []byte. Anything else comes
// back as the same, borrowed, Value.
func (r *Runtime) ToGo(v Value) any {
	switch v.raw.Ftag {
	case lib.EJS_TAG_UNDEFINED, lib.EJS_TAG_NULL:
		return nil
	case lib.EJS_TAG_BOOL:
		return int32(v.bits()) != 0
	case lib.EJS_TAG_INT:
		return float64(int32(v.bits()))
	case lib.EJS_TAG_FLOAT64:
		return math.Float64frombits(v.bits())
	case lib.EJS_TAG_STRING, lib.EJS_TAG_STRING_ROPE:
		return r.text(v)
	case lib.EJS_TAG_OBJECT:
		if lib.XJS_GetClassID(r.tls, v.raw) == lib.EJS_CLASS_UINT8_ARRAY {
			return r.bytes(v)
		}
	}
	return v
}

// text reads a string. It fails only as OutOfMemory reports.
func (r *Runtime) text(v Value) string {
	size := r.tls.Alloc(8)
	defer r.tls.Free(8)
	p := lib.XJS_ToCStringLen2(r.tls, r.ctx, size, v.raw, 0)
	if p == 0 {
		r.Free(r.Catch())
		return ""
	}
	defer lib.XJS_FreeCString(r.tls, r.ctx, p)
	return wellFormed(unsafe.Slice(at[byte](p), *at[int](size)))
}

// wellFormed copies text and puts U+FFFD for each lone surrogate, which QuickJS
// writes as ED A0..BF xx.
func wellFormed(text []byte) string {
	var out strings.Builder
	out.Grow(len(text))
	for {
		i := bytes.IndexByte(text, 0xED)
		if i < 0 || i+3 > len(text) {
			out.Write(text)
			return out.String()
		}
		if text[i+1] >= 0xA0 {
			out.Write(text[:i])
			out.WriteString("\uFFFD")
		} else {
			out.Write(text[:i+3])
		}
		text = text[i+3:]
	}
}

// bytes copies a Uint8Array. One whose buffer is detached is empty.
func (r *Runtime) bytes(v Value) []byte {
	out := r.tls.Alloc(24)
	defer r.tls.Free(24)
	buffer := Value{lib.XJS_GetTypedArrayBuffer(r.tls, r.ctx, v.raw, out, out+8, 0)}
	if buffer.Failed() {
		r.Free(r.Catch())
		return []byte{}
	}
	defer r.Free(buffer)
	p := lib.XJS_GetArrayBuffer(r.tls, r.ctx, out+16, buffer.raw)
	offset, length, size := *at[int](out), *at[int](out + 8), *at[int](out + 16)
	// The length is stale for a view that follows a resizable buffer.
	end := min(offset+length, size)
	return append([]byte{}, unsafe.Slice(at[byte](p), size)[min(offset, end):end]...)
}
