package qjs

import (
	"strconv"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// This file has the two loops that most of a page's text goes through. The interpreter
// takes ten times as long over them.

// Escapes has the replacement of each ASCII character that has one.
type Escapes [128]string

var noEscapes Escapes

// withText calls a function with the characters of a string, which are Latin-1 or UTF-16.
func withText[T any](flat Value, narrow func([]byte) T, wide func([]uint16) T) T {
	data, isWide := charactersOf(flat.address())
	if isWide {
		return wide(unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/2))
	}
	return narrow(data)
}

func hasEscapes[Unit byte | uint16](text []Unit, escapes *Escapes) bool {
	for _, unit := range text {
		if unit < 128 && escapes[unit] != "" {
			return true
		}
	}
	return false
}

// appendUnits appends text as UTF-8. A surrogate becomes three bytes of its own, which QuickJS reads back as it was.
func appendUnits[Unit byte | uint16](out []byte, text []Unit, escapes *Escapes) []byte {
	for _, unit := range text {
		switch c := uint16(unit); {
		case c >= 0x800:
			out = append(out, 0xe0|byte(c>>12), 0x80|byte(c>>6)&0x3f, 0x80|byte(c)&0x3f)
		case c >= 0x80:
			out = append(out, 0xc0|byte(c>>6), 0x80|byte(c)&0x3f)
		case escapes[c] != "":
			out = append(out, escapes[c]...)
		default:
			out = append(out, byte(c))
		}
	}
	return out
}

func appendString(out []byte, text Value, escapes *Escapes) []byte {
	if text.raw.Ftag == lib.EJS_TAG_STRING_ROPE {
		rope := at[lib.TJSStringRope](text.address())
		return appendString(appendString(out, Value{rope.Fleft}, escapes), Value{rope.Fright}, escapes)
	}
	return withText(text,
		func(units []byte) []byte { return appendUnits(out, units, escapes) },
		func(units []uint16) []byte { return appendUnits(out, units, escapes) })
}

func (r *Runtime) stringOf(text []byte) Value { return r.NewString(memoryOf(text)) }

// NewEscaper returns a function that makes some replacements in a string.
func (r *Runtime) NewEscaper(escapes *Escapes) Value {
	return r.NewFunction("escape", func(args []Value) Value {
		if len(args) == 0 {
			return Undefined()
		}
		text := Value{lib.XJS_ToString(r.tls, r.ctx, args[0].raw)}
		if text.Failed() {
			return text
		}
		changes := withText(text,
			func(units []byte) bool { return hasEscapes(units, escapes) },
			func(units []uint16) bool { return hasEscapes(units, escapes) })
		if !changes {
			return text
		}
		defer r.Free(text)
		return r.stringOf(appendString(nil, text, escapes))
	})
}

// flattener joins a tree of values into text.
type flattener struct {
	*Runtime
	escapes         *Escapes
	template, array Value // the prototypes
	text            []byte
	steps           int
}

// maxNesting keeps a list that holds itself from filling Go's stack.
const maxNesting = 32

// maxText is how much text is gathered before it is handed over, and so counts towards the limit on memory.
const maxText = 1 << 20

// NewFlattener returns a function of a value, a number and a callback, that turns the value
// into text. Strings get the escapes; null, undefined and booleans are nothing; and a plain
// array is its items. An object with the prototype `template` has a number and a list as
// its two properties. In that list, text to be taken as it is and further values take turns,
// and the values are numbered on from that number.
//
// For any other value the callback gets the text so far, the value and its number, and
// returns whether to go on. The function returns the text after the last of those.
func (r *Runtime) NewFlattener(template Value, escapes *Escapes) Value {
	array := Value{lib.XJS_NewArray(r.tls, r.ctx)}
	defer r.Free(array)
	f := &flattener{Runtime: r, escapes: escapes, template: r.Dup(template), array: r.Dup(protoOf(array))}
	return r.NewFunction("flatten", func(args []Value) Value {
		f.text = f.text[:0] // an outer call has handed over what it had
		if len(args) < 3 {
			return Undefined()
		}
		if !f.add(args[0], int32(args[1].bits()), args[2], 0) && lib.XJS_HasException(r.tls, r.ctx) != 0 {
			return immediate(lib.EJS_TAG_EXCEPTION, 0)
		}
		text := r.stringOf(f.text)
		f.text = f.text[:0]
		return text
	})
}

// add reports whether to go on.
func (f *flattener) add(v Value, place int32, callback Value, depth int) bool {
	switch v.raw.Ftag {
	case lib.EJS_TAG_STRING, lib.EJS_TAG_STRING_ROPE:
		f.text = appendString(f.text, v, f.escapes)
		return len(f.text) < maxText || f.handOver(Undefined(), place, callback)
	case lib.EJS_TAG_INT:
		f.text = strconv.AppendInt(f.text, int64(int32(v.bits())), 10)
		return true
	case lib.EJS_TAG_NULL, lib.EJS_TAG_UNDEFINED, lib.EJS_TAG_BOOL:
		return true
	case lib.EJS_TAG_OBJECT:
		if f.isDue() || depth >= maxNesting {
			break
		}
		if protoOf(v) == f.template {
			fields := slotsOf(v, 2)
			if len(keysOf(v)) == 2 && fields[0].raw.Ftag == lib.EJS_TAG_INT && f.isList(fields[1]) {
				return f.addItems(fields[1], int32(fields[0].bits()), true, callback, depth)
			}
		} else if f.isList(v) {
			return f.addItems(v, place, false, callback, depth)
		}
	}
	return f.handOver(v, place, callback)
}

// isDue counts a step, and reports whether the next one is for the interpreter, which then looks at the limits.
func (f *flattener) isDue() bool {
	f.steps++
	if f.steps%(1<<16) != 0 {
		return false
	}
	f.PollSoon()
	return true
}

func (f *flattener) isList(v Value) bool {
	return v.IsObject() && isDense(v) && protoOf(v) == f.array && len(keysOf(v)) == 1
}

// addItems looks at the list anew for each item, since the callback may change it.
func (f *flattener) addItems(list Value, place int32, isTemplate bool, callback Value, depth int) bool {
	defer f.Free(f.Dup(list))
	for i := 0; ; i++ {
		var item Value
		switch {
		case isDense(list) && i < len(denseItems(list)):
			item = f.Dup(denseItems(list)[i])
		case isDense(list) || i >= f.lengthOf(list):
			return true
		default:
			item = Value{lib.XJS_GetPropertyUint32(f.tls, f.ctx, list.raw, uint32(i))}
		}
		ok := !item.Failed()
		switch isText := item.raw.Ftag == lib.EJS_TAG_STRING || item.raw.Ftag == lib.EJS_TAG_STRING_ROPE; {
		case !ok:
		case !isTemplate:
			ok = f.add(item, place, callback, depth+1)
		case i%2 == 0 && isText:
			f.text = appendString(f.text, item, &noEscapes)
			ok = len(f.text) < maxText || f.handOver(Undefined(), place, callback)
		default:
			ok = f.add(item, place+int32(i+1)/2, callback, depth+1)
		}
		f.Free(item)
		if !ok {
			return false
		}
	}
}

func (f *flattener) lengthOf(list Value) int {
	length, _ := f.ToGo(slotsOf(list, 1)[0]).(float64)
	return int(length)
}

func (f *flattener) handOver(v Value, place int32, callback Value) bool {
	text := f.stringOf(f.text)
	f.text = f.text[:0]
	if text.Failed() {
		return false
	}
	result := f.Call(callback, Undefined(), text, v, number(float64(place)))
	f.Free(text, result)
	return result.raw.Ftag == lib.EJS_TAG_BOOL && uint32(result.bits()) != 0
}
