package qjs

import (
	"cmp"
	"slices"
	"unsafe"

	lib "modernc.org/libquickjs"
)

// An image is a copy of the memory of some objects, laid out to be compared quickly. A large
// package has thousands, of which a page changes a few. An object whose memory is the same
// has not changed; of any other, that is for isIntact to say.
type image struct {
	entries []imageEntry // in the order of their addresses
	words   []uint64     // the slots of each in turn
	shapes  []imageShape
	scans   uint32
}

type imageEntry struct {
	address, shapeAddress, slots uintptr
	index, shape, wordCount      int32
	flags                        uint8
	hasItems                     bool
}

// imageShape is a shape's prototype and keys. Many objects share one, so a scan looks at it once.
type imageShape struct {
	proto  uintptr
	keys   string
	scan   uint32 // the last that looked
	isSame bool
}

func wordsAt(address uintptr, count int) []uint64 { return unsafe.Slice(at[uint64](address), count) }

// newImage copies the memory of objects that are as they were saved.
func newImage(objects []savedObject) *image {
	m := &image{}
	for i := range objects {
		m.entries = append(m.entries, imageEntry{address: objects[i].object.address(), index: int32(i)})
	}
	slices.SortFunc(m.entries, func(a, b imageEntry) int { return cmp.Compare(a.address, b.address) })
	shapes := map[uintptr]int32{}
	for i := range m.entries {
		e := &m.entries[i]
		object := objects[e.index].object
		o, keys := objectOf(object), keysOf(object)
		shape, known := shapes[o.Fshape]
		if !known {
			shape = int32(len(m.shapes))
			shapes[o.Fshape] = shape
			m.shapes = append(m.shapes, imageShape{proto: at[lib.TJSShape](o.Fshape).Fproto, keys: memoryOf(slices.Clone(keys))})
		}
		e.shapeAddress, e.slots, e.shape, e.wordCount = o.Fshape, o.Fprop, shape, int32(2*len(keys))
		e.flags, e.hasItems = o.F__ccgo16&stateBits, !hasOnlyProperties(object)
		m.words = append(m.words, wordsAt(o.Fprop, 2*len(keys))...)
	}
	return m
}

func hasOnlyProperties(object Value) bool {
	class := objectOf(object).Fclass_id
	return class == lib.EJS_CLASS_OBJECT || class == lib.EJS_CLASS_REGEXP || class == lib.EJS_CLASS_BOUND_FUNCTION || bytecodeOf(object) != nil
}

// appendSuspects appends the index of each object that may have changed, and of each that has items.
func (m *image) appendSuspects(suspects []int32) []int32 {
	m.scans++
	words := m.words
	for i := range m.entries {
		e := &m.entries[i]
		saved := words[:e.wordCount]
		words = words[e.wordCount:]
		o := at[lib.TJSObject](e.address)
		if e.hasItems || o.Fshape != e.shapeAddress || o.Fprop != e.slots || o.F__ccgo16&stateBits != e.flags || !m.isSameShape(e) {
			suspects = append(suspects, e.index)
			continue
		}
		var difference uint64
		for j, word := range wordsAt(e.slots, len(saved)) {
			difference |= word ^ saved[j]
		}
		if difference != 0 {
			suspects = append(suspects, e.index)
		}
	}
	slices.Sort(suspects)
	return suspects
}

func (m *image) isSameShape(e *imageEntry) bool {
	s := &m.shapes[e.shape]
	if s.scan != m.scans {
		s.scan, s.isSame = m.scans, at[lib.TJSShape](e.shapeAddress).Fproto == s.proto && memoryOf(keysOf(objectOr(e.address, 0))) == s.keys
	}
	return s.isSame
}
