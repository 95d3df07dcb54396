package qjs

import (
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/libquickjs"
)

// TimeOf returns the time of a Date, and whether the value is one.
func TimeOf(date Value) (time float64, ok bool) {
	if !date.IsObject() || objectOf(date).Fclass_id != lib.EJS_CLASS_DATE {
		return 0, false
	}
	v := *fieldsOf[Value](date)
	if v.raw.Ftag == lib.EJS_TAG_INT {
		return float64(int32(v.bits())), true
	}
	return *fieldsOf[float64](date), true
}

// WatchMethods has each built-in method of an object call a function first, unless watcher
// returns nil for its name. The methods stay the same objects, and next to as quick.
func (r *Runtime) WatchMethods(object Value, watcher func(name string) func(this Value)) {
	type (
		plain   = func(*libc.TLS, uintptr, lib.TJSValue, int32, uintptr) lib.TJSValue
		magic   = func(*libc.TLS, uintptr, lib.TJSValue, int32, uintptr, int32) lib.TJSValue
		builtIn struct {
			_, code   uintptr
			_, format uint8
		}
	)
	methods := r.propertiesOf(object)
	defer r.release(methods...)
	for _, p := range methods {
		address, isString := r.nameOf(p.key)
		if !isString || !p.value.IsObject() || objectOf(p.value).Fclass_id != lib.EJS_CLASS_C_FUNCTION {
			continue
		}
		name, _ := charactersOf(address)
		before, fn := watcher(string(name)), fieldsOf[builtIn](p.value)
		switch {
		case before == nil:
		case fn.format == lib.EJS_CFUNC_generic:
			code := *(*plain)(unsafe.Pointer(&fn.code))
			fn.code = r.pin(func(tls *libc.TLS, ctx uintptr, this lib.TJSValue, argc int32, argv uintptr) lib.TJSValue {
				before(Value{this})
				return code(tls, ctx, this, argc, argv)
			})
		case fn.format == lib.EJS_CFUNC_generic_magic:
			code := *(*magic)(unsafe.Pointer(&fn.code))
			fn.code = r.pin(func(tls *libc.TLS, ctx uintptr, this lib.TJSValue, argc int32, argv uintptr, variant int32) lib.TJSValue {
				before(Value{this})
				return code(tls, ctx, this, argc, argv, variant)
			})
		}
	}
}
