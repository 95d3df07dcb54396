package vp8l

import "math/bits"

const (
	maxLength   = 4096
	maxDistance = 1<<20 - nearCodes
	hashed      = 4  // how many pixels a hash covers
	searchDepth = 24 // how many earlier places with the same hash are tried
)

// A repeat is a run of pixels that are the same as those some distance before them.
type repeat struct{ at, length, distance int32 }

// finder remembers where each run of a few pixels has been seen.
type finder struct {
	pix    []uint32
	latest []int32 // by hash, a position plus 1
	before []int32 // by position, the one before it with that hash
	shift  int
}

// hash returns that of the pixels at a position. It is not ok inside a run of one colour, since
// those would crowd out all else.
func (f *finder) hash(at int) (h uint64, ok bool) {
	if at+hashed > len(f.pix) {
		return 0, false
	}
	p := (*[hashed]uint32)(f.pix[at:])
	a, b := uint64(p[0])<<32|uint64(p[1]), uint64(p[2])<<32|uint64(p[3])
	return (a*0x9e3779b97f4a7c15 + b) * 0xc2b2ae3d27d4eb4f >> f.shift, a != b || p[0] != p[1]
}

func (f *finder) add(at int) {
	if h, ok := f.hash(at); ok {
		f.before[at&(len(f.before)-1)], f.latest[h] = f.latest[h], int32(at+1)
	}
}

func (f *finder) length(at, distance int) int {
	now := f.pix[at:min(at+maxLength, len(f.pix))]
	for i, v := range f.pix[at-distance:][:len(now)] {
		if now[i] != v {
			return i
		}
	}
	return len(now)
}

// longest returns the best repeat at a position, or one with no length.
func (f *finder) longest(at, width int) (best repeat) {
	length := 2
	// These two are the cheapest to write, so a repeat from elsewhere must be longer.
	for _, distance := range [...]int{1, width} {
		if distance <= at {
			if n := f.length(at, distance); n > length {
				best, length = repeat{int32(at), int32(n), int32(distance)}, n
			}
		}
	}
	h, ok := f.hash(at)
	length++
	for from, tries := int(f.latest[h])-1, 0; ok && from >= 0 && at-from <= maxDistance && tries < searchDepth && at+length < len(f.pix); tries++ {
		if f.pix[from+length] == f.pix[at+length] {
			if n := f.length(at, at-from); n > length {
				best, length = repeat{int32(at), int32(n), int32(at - from)}, n
			}
		}
		from = int(f.before[from&(len(f.before)-1)]) - 1
	}
	return best
}

// findRepeats returns repeats in order. The pixels between them are written one by one.
func findRepeats(p Picture) (found []repeat) {
	size := bits.Len(uint(len(p.Pix)))
	f := finder{p.Pix, make([]int32, 1<<min(size, 17)), make([]int32, 1<<min(size, 20)), 64 - min(size, 17)}
	for at := 0; at < len(p.Pix); {
		r := f.longest(at, p.Width)
		for end := at + max(int(r.length), 1); at < end; at++ {
			f.add(at)
		}
		if r.length > 0 {
			found = f.growBack(found, r)
		}
	}
	return found
}

// growBack adds a repeat, which takes over what it can of the pixels before it. A letter is found
// only at its first stroke, but the blank before that is mostly the same too.
func (f *finder) growBack(found []repeat, r repeat) []repeat {
	start := r.at
	for start > r.distance && r.at+r.length-start < maxLength && f.pix[start-1] == f.pix[start-1-r.distance] {
		start--
	}
	for len(found) > 0 && found[len(found)-1].at >= start {
		found = found[:len(found)-1]
	}
	if n := len(found); n > 0 {
		start = max(start, found[n-1].at+found[n-1].length)
	}
	return append(found, repeat{start, r.at + r.length - start, r.distance})
}
