package qjs

import (
	"math"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// A birth is when an object was made. Time 0 is before the journal.
type birth struct {
	time    int32
	foreign bool // code that the journal's user cannot see was running
}

// births dates objects. QuickJS keeps them in a list in the order of their making, so
// all that follows a marker there is new. Its cycle collector would shuffle the list, and
// so runs only when the list has just been read.
type births struct {
	*Runtime
	dates     map[uintptr]birth // a later object at the same address replaces the entry
	now       birth
	marker    Value
	threshold lib.Tsize_t // the collector's own, to be put back
	collectAt int64
}

func (b *births) open(r *Runtime) {
	*b = births{Runtime: r, dates: map[uintptr]birth{}, now: birth{time: 1}, collectAt: 2*r.heap.used + 8*calm}
	b.threshold = at[lib.TJSRuntime](r.rt).Fmalloc_gc_threshold
	lib.XJS_SetGCThreshold(r.tls, r.rt, math.MaxInt64)
	b.marker = Value{lib.XJS_NewObject(r.tls, r.ctx)}
}

func (b *births) close() {
	b.Free(b.marker)
	lib.XJS_SetGCThreshold(b.tls, b.rt, b.threshold)
}

func (b *births) listEnd() uintptr { return b.rt + unsafe.Offsetof(lib.TJSRuntime{}.Fgc_obj_list) }

// date dates the objects that are new.
func (b *births) date() {
	if !b.marker.IsObject() { // OutOfMemory reports it
		return
	}
	for link := at[lib.Tlist_head](b.marker.address()).Fnext; link != b.listEnd(); link = at[lib.Tlist_head](link).Fnext {
		b.dates[link] = b.now
	}
	b.moveMarker()
}

func (b *births) moveMarker() {
	address := b.marker.address()
	marker, end := at[lib.Tlist_head](address), at[lib.Tlist_head](b.listEnd())
	at[lib.Tlist_head](marker.Fprev).Fnext = marker.Fnext
	at[lib.Tlist_head](marker.Fnext).Fprev = marker.Fprev
	marker.Fprev, marker.Fnext = end.Fprev, b.listEnd()
	at[lib.Tlist_head](end.Fprev).Fnext = address
	end.Fprev = address
}

func (b *births) collect() {
	if b.marker.IsObject() {
		b.date()
		lib.XJS_RunGC(b.tls, b.rt)
		b.moveMarker()
		b.collectAt = 2*b.heap.used + 8*calm
	}
}

// Tick sets the time, which must not go back. foreign says that what is made from now
// on belongs to code that the caller cannot see into.
func (b *births) Tick(time int, foreign bool) {
	if b.heap.used > b.collectAt {
		b.collect()
	}
	b.date()
	b.now = birth{int32(time), foreign}
}

// Born returns the time at which an object was made, or 0 if it is older than the journal.
func (b *births) Born(object Value) int {
	if !object.IsObject() {
		return 0
	}
	b.date()
	return int(b.dates[object.address()].time)
}
