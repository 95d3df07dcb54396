package qjs

import (
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/libquickjs"
	"modernc.org/memory"
)

// reserve is how far a heap may outgrow its limit before it refuses to allocate.
// QuickJS needs memory to report a lack of it, and throws a catchable null when
// there is none. Within the reserve, code is stopped at its next poll instead.
const reserve = 16 << 20

// calm is how much a heap may grow between two collections of cycles, besides the half
// of its size that QuickJS allows. A small heap would be gone through every few pages.
const calm = 4 << 20

// heap is the allocator of one runtime. The library's default is shared by the
// whole process behind one lock, and does not say when it refuses.
type heap struct {
	pages       memory.Allocator
	used, limit int64
	tidy        int64 // the least that was used since Tidy last collected
	refused     bool
	journal     *Journal // which alone may collect cycles while it is open
}

// newHeap returns a C runtime that allocates from r.heap.
func (r *Runtime) newHeap(limit int64) uintptr {
	r.heap.limit = limit
	size := int(unsafe.Sizeof(lib.TJSMallocFunctions{}))
	functions := r.tls.Alloc(size)
	defer r.tls.Free(size)
	*at[lib.TJSMallocFunctions](functions) = lib.TJSMallocFunctions{
		Fjs_malloc:             r.pin(func(_ *libc.TLS, state uintptr, n lib.Tsize_t) uintptr { return r.resize(state, 0, max(n, 1)) }),
		Fjs_free:               r.pin(func(_ *libc.TLS, state, p uintptr) { r.resize(state, p, 0) }),
		Fjs_realloc:            r.pin(func(_ *libc.TLS, state, p uintptr, n lib.Tsize_t) uintptr { return r.resize(state, p, n) }),
		Fjs_malloc_usable_size: r.pin(func(_ *libc.TLS, p uintptr) lib.Tsize_t { return lib.Tsize_t(blockSize(p)) }),
	}
	return lib.XJS_NewRuntime2(r.tls, functions, 0)
}

func blockSize(p uintptr) int64 {
	if p == 0 {
		return 0
	}
	return int64(memory.UintptrUsableSize(p))
}

// resize is C's realloc, with accounting.
func (r *Runtime) resize(state, p uintptr, size lib.Tsize_t) uintptr {
	h := &r.heap
	before := blockSize(p)
	var moved uintptr
	if size == 0 {
		r.freeC(p)
	} else {
		if room := h.limit - h.used + before; size < 1<<62 && int64(size)-reserve <= room {
			moved, _ = h.pages.UintptrRealloc(p, int(size)) // a failure leaves moved at 0
		}
		if moved == 0 {
			h.refused = true
			r.PollSoon()
			return 0
		}
	}
	h.used += blockSize(moved) - before
	at[lib.TJSMallocState](state).Fmalloc_size = lib.Tsize_t(h.used + 2*calm) // paces the cycle collector
	if h.used > h.limit {
		r.PollSoon()
	}
	return moved
}

// OutOfMemory reports whether an allocation was refused, or the heap is over its
// limit with more than garbage.
func (r *Runtime) OutOfMemory() bool {
	h := &r.heap
	if h.refused || h.used <= h.limit {
		return h.refused
	}
	if h.journal != nil {
		h.journal.collect()
	} else {
		lib.XJS_RunGC(r.tls, r.rt)
	}
	// A collection that frees next to nothing would be repeated at every step.
	return h.used > h.limit-h.limit/16
}

// Tidy collects cycles if the heap has grown by a sixth. It is for the time between two
// tasks, when most is garbage: QuickJS alone would let a large heap grow by half.
func (r *Runtime) Tidy() {
	h := &r.heap
	if h.tidy = min(h.tidy, h.used); h.used > h.tidy+h.tidy/6+calm {
		lib.XJS_RunGC(r.tls, r.rt)
		h.tidy = h.used
	}
}

// Extend raises the limit a little above what is in use, so that a runtime that
// is out of memory can still be asked what it was doing.
func (r *Runtime) Extend() {
	r.heap.limit = max(r.heap.limit, r.heap.used+reserve)
	r.heap.refused = false
}
