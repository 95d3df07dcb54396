package resvg

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/wasm"
)

// The module was made by wasm-bindgen, to be called from JavaScript. It knows that language's
// values by their places in a table, and works on them through its imports. This file plays that
// part, with []byte for a Uint8Array and []any for an Array.

const (
	maxMemory = 1 << 30
	// The places before this stand for undefined, null, true and false.
	firstObject = 132
)

// guest is an instance of the module. After a call has failed, later ones do nothing and give 0.
type guest struct {
	*wasm.Instance
	ctx     context.Context
	objects []any
	err     error
}

// An iterator goes through an Array, and a step is what it gives each time.
type (
	iterator struct{ rest []any }
	step     struct{ value any }
)

func newGuest(ctx context.Context, module *wasm.Module) (g *guest, err error) {
	g = &guest{ctx: ctx}
	var used int64
	host := &wasm.Host{
		MustStop: func() bool { return ctx.Err() != nil },
		Reserve: func(bytes int64) bool {
			fits := used+bytes <= maxMemory
			if fits {
				used += bytes
			}
			return fits
		},
	}
	g.Instance, err = module.Instantiate(host, wasm.Imports{Call: func(place int, stack []uint64) bool {
		g.answer(module.Imports[place].Name, stack)
		return g.err == nil
	}})
	return g, err
}

func (g *guest) add(object any) uint64 {
	g.objects = append(g.objects, object)
	return uint64(firstObject + len(g.objects) - 1)
}

func (g *guest) object(place uint64) any {
	if i := int(uint32(place)) - firstObject; i >= 0 && i < len(g.objects) {
		return g.objects[i]
	}
	return nil
}

// bytes returns a part of the memory, which moves when that grows.
func (g *guest) bytes(at, size uint64) []byte {
	at, size = uint64(uint32(at)), uint64(uint32(size))
	if at+size > uint64(len(g.Memory())) {
		return nil
	}
	return g.Memory()[at : at+size]
}

func asNumber(truth bool) uint64 {
	if truth {
		return 1
	}
	return 0
}

// answer runs an import. Each takes its arguments from the stack, and leaves its result there.
func (g *guest) answer(name string, stack []uint64) {
	// Functions of JavaScript have a hash after their names, which tells those of one name apart.
	kind := strings.TrimPrefix(name, "__wbindgen_")
	if hashed, ok := strings.CutPrefix(name, "__wbg_"); ok {
		kind = hashed[:strings.LastIndex(hashed, "_")]
	}
	switch kind {
	case "memory", "buffer":
		stack[0] = g.add(nil) // there is only the one
	case "newwithbyteoffsetandlength":
		stack[0] = g.add(g.bytes(stack[1], stack[2]))
	case "new":
		if name == "__wbg_new_28c511d9baebfa89" { // an Error
			stack[0] = g.add(errors.New(string(g.bytes(stack[0], stack[1]))))
			break
		}
		// A Uint8Array is a copy of another, or a view of the whole memory.
		if data, ok := g.object(stack[0]).([]byte); ok {
			stack[0] = g.add(slices.Clone(data))
		} else {
			stack[0] = g.add(g.Memory())
		}
	case "instanceof_Uint8Array":
		_, ok := g.object(stack[0]).([]byte)
		stack[0] = asNumber(ok)
	case "length":
		data, _ := g.object(stack[0]).([]byte)
		stack[0] = uint64(len(data))
	case "set":
		to, _ := g.object(stack[0]).([]byte)
		from, _ := g.object(stack[1]).([]byte)
		copy(to[uint32(stack[2]):], from)
	case "values":
		items, _ := g.object(stack[0]).([]any)
		stack[0] = g.add(&iterator{items})
	case "next":
		var next step
		if it, ok := g.object(stack[0]).(*iterator); ok && len(it.rest) > 0 {
			next.value, it.rest = it.rest[0], it.rest[1:]
		}
		stack[0] = g.add(next)
	case "done":
		next, _ := g.object(stack[0]).(step)
		stack[0] = asNumber(next.value == nil)
	case "value":
		next, _ := g.object(stack[0]).(step)
		stack[0] = g.add(next.value)
	case "object_drop_ref": // the table lasts no longer than one document
	case "string_get": // no object is a string
		clear(g.bytes(stack[0], 8))
	case "throw":
		g.err = errors.New(string(g.bytes(stack[0], stack[1])))
	default:
		g.err = errors.New("resvg has called " + name)
	}
}

func (g *guest) call(name string, arguments ...uint64) uint64 {
	if g.err != nil {
		return 0
	}
	stack := append(arguments, 0)
	if err := g.Export(name).Call(stack); err != nil {
		if g.err == nil {
			g.err = cmp.Or(g.ctx.Err(), ErrCrashed)
		}
		return 0
	}
	return stack[0]
}

// pass copies some bytes into the memory, and returns their address.
func (g *guest) pass(data []byte) uint64 {
	at := g.call("__wbindgen_malloc", uint64(len(data)), 1)
	if g.err == nil {
		copy(g.bytes(at, uint64(len(data))), data)
	}
	return at
}

// results calls a function that leaves several numbers at the address in its first argument.
func (g *guest) results(name string, arguments ...uint64) (results [3]uint64) {
	at := g.call("__wbindgen_malloc", 16, 8)
	if g.call(name, append([]uint64{at}, arguments...)...); g.err == nil {
		for i := range results {
			results[i] = uint64(binary.LittleEndian.Uint32(g.bytes(at, 16)[4*i:]))
		}
	}
	return results
}

// fallible calls a function whose results are a value, an Error, and whether that is thrown.
func (g *guest) fallible(name string, arguments ...uint64) uint64 {
	results := g.results(name, arguments...)
	if results[2] != 0 {
		thrown, _ := g.object(results[1]).(error)
		g.err = cmp.Or(thrown, ErrCrashed)
	}
	return results[0]
}
