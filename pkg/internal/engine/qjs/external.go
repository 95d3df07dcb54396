package qjs

import (
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/libquickjs"
)

// externals are the Go bytes that ArrayBuffers stand on.
type externals struct {
	free uintptr // the C function that QuickJS calls
	last uintptr
	byID map[uintptr]external
}

type external struct {
	data    []byte // which this keeps from Go's collector
	release func()
}

// NewExternalBuffer returns an ArrayBuffer on data itself. release is called once, when the
// buffer is collected or detached, and must not run JavaScript. Close does not call it.
func (r *Runtime) NewExternalBuffer(data []byte, release func()) Value {
	e := &r.externals
	if e.byID == nil {
		e.byID = map[uintptr]external{}
		e.free = r.pin(func(_ *libc.TLS, _, id, _ uintptr) {
			if known, ok := e.byID[id]; ok {
				delete(e.byID, id)
				known.release()
			}
		})
	}
	if cap(data) == 0 {
		data = make([]byte, 0, 1) // a buffer without an address counts as detached
	}
	e.last++
	e.byID[e.last] = external{data, release}
	return Value{lib.XJS_NewArrayBuffer(r.tls, r.ctx, uintptr(unsafe.Pointer(unsafe.SliceData(data))), lib.Tsize_t(len(data)), e.free, e.last, 0)}
}

// Detach empties an ArrayBuffer, and all views of it.
func (r *Runtime) Detach(buffer Value) { lib.XJS_DetachArrayBuffer(r.tls, r.ctx, buffer.raw) }

// Reserve counts memory that is held outside the heap towards its limit or, with a negative
// size, stops counting it. A refusal is one that OutOfMemory reports.
func (r *Runtime) Reserve(size int64) bool {
	h := &r.heap
	if size > 0 && h.used+size > h.limit {
		h.used += size
		h.refused = r.OutOfMemory() // which first collects what may hold other such memory
		h.used -= size
	}
	if size > 0 && h.refused {
		r.PollSoon()
		return false
	}
	h.used += size
	return true
}
