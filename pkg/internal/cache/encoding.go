package cache

import (
	"encoding"
	"encoding/binary"
	"encoding/json"
	"errors"
	"reflect"
	"sync"
)

// Encode returns a value in a form for the cache. It keeps what encoding/json would, but
// is several times as quick to read: only this very program reads it, so it has no names.
// A struct is its fields in order, and a string or a slice is its length and its items.
func Encode[T any](value *T) ([]byte, error) {
	e := encoder{data: make([]byte, 0, 512)}
	codecOf(reflect.TypeFor[T]()).encode(&e, reflect.ValueOf(value).Elem())
	return e.data, e.err
}

// Decode reads what Encode has made of the same type, into a zero value.
func Decode[T any](data []byte, value *T) error {
	d := decoder{data: data, text: string(data)}
	codecOf(reflect.TypeFor[T]()).decode(&d, reflect.ValueOf(value).Elem())
	if d.at != len(data) {
		return errMalformed
	}
	return d.err
}

var errMalformed = errors.New("cache: a record is not of the type that it is read as")

type encoder struct {
	data []byte
	err  error
}

func (e *encoder) number(n uint64) { e.data = binary.AppendUvarint(e.data, n) }

type decoder struct {
	data []byte
	text string // the same, for all strings to share
	at   int
	err  error
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.data[d.at:])
	if size <= 0 {
		d.err = errMalformed
		return 0
	}
	d.at += size
	return n
}

// take returns the next n bytes.
func (d *decoder) take(n uint64) string {
	if n > uint64(len(d.text)-d.at) {
		d.err = errMalformed
		return ""
	}
	d.at += int(n)
	return d.text[d.at-int(n) : d.at]
}

// A codec writes and reads the addressable values of one type.
type codec struct {
	encode func(*encoder, reflect.Value)
	decode func(*decoder, reflect.Value)
}

var codecs sync.Map // of *codec, by reflect.Type

func codecOf(t reflect.Type) *codec {
	c, ok := codecs.Load(t)
	if !ok {
		c, _ = codecs.LoadOrStore(t, newCodec(t))
	}
	return c.(*codec)
}

// codecOfItems puts off the work, since a type may contain itself.
func codecOfItems(t reflect.Type) func() *codec {
	return sync.OnceValue(func() *codec { return codecOf(t.Elem()) })
}

func newCodec(t reflect.Type) *codec {
	kind, pointer, zero := t.Kind(), reflect.PointerTo(t), reflect.Zero(t)
	switch {
	case kind == reflect.Array && t.Elem().Kind() == reflect.Uint8:
		return &codec{
			func(e *encoder, v reflect.Value) { e.data = append(e.data, v.Bytes()...) },
			func(d *decoder, v reflect.Value) { copy(v.Bytes(), d.take(uint64(v.Len()))) },
		}
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return nilable(&codec{
			func(e *encoder, v reflect.Value) { e.number(uint64(v.Len())); e.data = append(e.data, v.Bytes()...) },
			func(d *decoder, v reflect.Value) { v.SetBytes([]byte(d.take(d.number()))) },
		})
	case pointer.Implements(reflect.TypeFor[json.Unmarshaler]()), pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
		return asJSON()
	case kind == reflect.String:
		return &codec{
			func(e *encoder, v reflect.Value) { e.number(uint64(v.Len())); e.data = append(e.data, v.String()...) },
			func(d *decoder, v reflect.Value) { v.SetString(d.take(d.number())) },
		}
	case kind == reflect.Bool:
		return &codec{
			func(e *encoder, v reflect.Value) { e.number(bit(v.Bool())) },
			func(d *decoder, v reflect.Value) { v.SetBool(d.number() == 1) },
		}
	case zero.CanInt():
		return &codec{
			func(e *encoder, v reflect.Value) { e.number(uint64(v.Int())) },
			func(d *decoder, v reflect.Value) { v.SetInt(int64(d.number())) },
		}
	case zero.CanUint():
		return &codec{
			func(e *encoder, v reflect.Value) { e.number(v.Uint()) },
			func(d *decoder, v reflect.Value) { v.SetUint(d.number()) },
		}
	case kind == reflect.Pointer:
		return nilable(pointerCodec(t))
	case kind == reflect.Slice:
		return nilable(sliceCodec(t))
	case kind == reflect.Struct:
		return structCodec(t)
	case kind == reflect.Map, kind == reflect.Interface:
		return nilable(asJSON())
	}
	return asJSON()
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// nilable puts a bit before a value, which says whether there is one.
func nilable(c *codec) *codec {
	return &codec{
		func(e *encoder, v reflect.Value) {
			e.number(bit(!v.IsNil()))
			if !v.IsNil() {
				c.encode(e, v)
			}
		},
		func(d *decoder, v reflect.Value) {
			if d.number() == 1 {
				c.decode(d, v)
			}
		},
	}
}

func pointerCodec(t reflect.Type) *codec {
	target := codecOfItems(t)
	return &codec{
		func(e *encoder, v reflect.Value) { target().encode(e, v.Elem()) },
		func(d *decoder, v reflect.Value) {
			v.Set(reflect.New(t.Elem()))
			target().decode(d, v.Elem())
		},
	}
}

func sliceCodec(t reflect.Type) *codec {
	item := codecOfItems(t)
	return &codec{
		func(e *encoder, v reflect.Value) {
			e.number(uint64(v.Len()))
			for i := range v.Len() {
				item().encode(e, v.Index(i))
			}
		},
		func(d *decoder, v reflect.Value) {
			length := d.number()
			if length > uint64(len(d.data)) {
				d.err = errMalformed
				return
			}
			v.Grow(max(int(length), 1)) // an empty slice is not nil
			v.SetLen(int(length))
			for i := range v.Len() {
				item().decode(d, v.Index(i))
			}
		},
	}
}

func structCodec(t reflect.Type) *codec {
	type field struct {
		index int
		*codec
	}
	var fields []field
	for i := range t.NumField() {
		f := t.Field(i)
		switch {
		case f.Anonymous && !f.IsExported():
			return asJSON() // which knows how to reach what that has
		case f.IsExported() && f.Tag.Get("json") != "-":
			fields = append(fields, field{i, codecOf(f.Type)})
		}
	}
	return &codec{
		func(e *encoder, v reflect.Value) {
			for _, f := range fields {
				f.encode(e, v.Field(f.index))
			}
		},
		func(d *decoder, v reflect.Value) {
			for _, f := range fields {
				f.decode(d, v.Field(f.index))
			}
		},
	}
}

// asJSON is for rare types, and for those that have a form of their own.
func asJSON() *codec {
	return &codec{
		func(e *encoder, v reflect.Value) {
			data, err := json.Marshal(v.Addr().Interface())
			e.number(uint64(len(data)))
			e.data, e.err = append(e.data, data...), errors.Join(e.err, err)
		},
		func(d *decoder, v reflect.Value) {
			err := json.Unmarshal([]byte(d.take(d.number())), v.Addr().Interface())
			d.err = errors.Join(d.err, err)
		},
	}
}
