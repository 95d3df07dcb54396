package qjs

import lib "modernc.org/libquickjs"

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
