package vp8l

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	cacheBits   = 10
	lengthCodes = 24
	nearCodes   = 120
)

// The alphabets. Green's also has the lengths of repeats, and the slots of the cache of colours.
const (
	green = iota
	red
	blue
	alpha
	distance
	alphabets
)

func cacheSlot(v uint32) uint32 { return v * 0x1e35a7bd >> (32 - cacheBits) }

// A symbol has its alphabet above its number, and may be followed by bits that have no code.
type symbol struct {
	index, extraBits uint16
	extra            uint32
}

const alphabetSize = 1 << 11

func literal(alphabet int, v uint32) symbol {
	return symbol{index: uint16(alphabet*alphabetSize) + uint16(v&0xff)}
}

// number splits a length or a distance into a symbol and further bits.
func number(first, v int) symbol {
	if v--; v < 4 {
		return symbol{index: uint16(first + v)}
	}
	extra := bits.Len(uint(v)) - 2
	return symbol{uint16(first + 2*extra + v>>extra), uint16(extra), uint32(v & (1<<extra - 1))}
}

// nearDistances returns the short codes that distances to nearby pixels have. The format lists
// those by how far they are, then from the top down, and then from left to right.
func nearDistances(width int) map[int32]int {
	var near [][2]int
	for up := range 8 {
		for left := -7; left <= 8; left++ {
			if up > 0 || left > 0 {
				near = append(near, [2]int{left, up})
			}
		}
	}
	slices.SortFunc(near, func(a, b [2]int) int {
		return cmp.Or(a[0]*a[0]+a[1]*a[1]-b[0]*b[0]-b[1]*b[1], b[1]-a[1], b[0]-a[0])
	})
	codes := map[int32]int{}
	for i, offset := range slices.Backward(near) {
		codes[int32(offset[0]+offset[1]*width)] = i + 1
	}
	return codes
}

// spell gives each symbol of a picture to emit.
func spell(p Picture, repeats []repeat, cached bool, emit func(symbol)) {
	var cache [1 << cacheBits]uint32
	near, at := nearDistances(p.Width), int32(0)
	literals := func(end int32) {
		for _, v := range p.Pix[at:end] {
			if slot := cacheSlot(v); cached && cache[slot] == v {
				emit(symbol{index: uint16(256 + lengthCodes + slot)})
			} else {
				cache[slot] = v
				emit(literal(green, v>>8))
				emit(literal(red, v>>16))
				emit(literal(blue, v))
				emit(literal(alpha, v>>24))
			}
		}
	}
	for _, r := range repeats {
		literals(r.at)
		emit(number(256, int(r.length)))
		emit(number(distance*alphabetSize, cmp.Or(near[r.distance], int(r.distance)+nearCodes)))
		if at = r.at + r.length; cached && r.distance > 1 {
			for _, v := range p.Pix[r.at:at] {
				cache[cacheSlot(v)] = v
			}
		}
	}
	literals(int32(len(p.Pix)))
}

// A coding is one way to write a picture's symbols.
type coding struct {
	cached bool
	tables bitWriter // that describe the codes
	codes  [alphabets * alphabetSize]code
	bits   int
}

func newCoding(p Picture, repeats []repeat, cached bool) *coding {
	c := &coding{cached: cached}
	counts := make([]int, len(c.codes))
	spell(p, repeats, cached, func(s symbol) { counts[s.index]++ })
	sizes := [alphabets]int{256 + lengthCodes, 256, 256, 256, 40}
	if cached {
		sizes[green] += 1 << cacheBits
	}
	for i, size := range sizes {
		copy(c.codes[i*alphabetSize:], writeCodes(&c.tables, counts[i*alphabetSize:][:size]))
	}
	c.bits = 8 * len(c.tables.out)
	for i, n := range counts {
		c.bits += n * int(c.codes[i].length)
	}
	return c
}

// writePixels writes the main picture, or one that a transform needs.
func writePixels(w *bitWriter, p Picture, isMain bool) {
	repeats := findRepeats(p)
	c := newCoding(p, repeats, false)
	if isMain {
		if other := newCoding(p, repeats, true); other.bits < c.bits {
			c = other
		}
	}
	if w.flag(c.cached); c.cached {
		w.put(cacheBits, 4)
	}
	if isMain {
		w.flag(false) // one set of codes
	}
	w.append(&c.tables)
	spell(p, repeats, c.cached, func(s symbol) {
		code := c.codes[s.index]
		w.put(int(code.bits), int(code.length))
		w.put(int(s.extra), int(s.extraBits))
	})
}
