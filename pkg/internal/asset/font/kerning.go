package font

import (
	"math/bits"
	"slices"
)

const (
	pairAdjustment = 2
	gposExtension  = 9
)

// kerning returns GPOS with zeros, which cost almost nothing once compressed,
// for the pairs that cannot occur. They are most of the table. Nothing moves,
// so all offsets hold.
func (c *closure) kerning(gpos table) table {
	out := slices.Clone(gpos)
	// Sets of pairs can be shared, so all uses are known before any is changed.
	type set struct {
		recordSize int
		used       bool
	}
	sets := map[int]set{} // by position
	for kind, sub := range c.subtables(gpos, gposExtension) {
		if kind != pairAdjustment {
			continue
		}
		start := len(gpos) - len(sub)
		valueSize := 2 * (bits.OnesCount(uint(sub.u16(4))) + bits.OnesCount(uint(sub.u16(6))))
		if sub.u16(0) == 2 {
			c.classPairs(sub, out[start:], valueSize)
			continue
		}
		for index, glyph := range c.covered(sub.follow(2)) {
			at := start + sub.u16(10+2*index)
			was, seen := sets[at]
			if seen && was.recordSize != 2+valueSize {
				return gpos
			}
			sets[at] = set{2 + valueSize, was.used || c.keep[glyph]}
		}
	}
	for at, s := range sets {
		records := gpos.part(at+2, gpos.u16(at)*s.recordSize)
		c.spend(len(records))
		var live table
		for record := range slices.Chunk(records, s.recordSize) {
			if s.used && c.keep[record.u16(0)] {
				live = append(live, record...)
			}
		}
		out.set16(at, len(live)/s.recordSize)
		clear(out.part(at+2, len(records))[copy(out[at+2:], live):])
	}
	return out
}

// classPairs clears the rows and columns of classes that have no kept glyph.
func (c *closure) classPairs(sub, out table, valueSize int) {
	rows, columns := c.classes(sub.follow(8)), c.classes(sub.follow(10))
	width := sub.u16(14)
	c.spend(sub.u16(12) * width)
	for cell := range sub.u16(12) * width {
		if !rows[cell/width] || !columns[cell%width] {
			clear(out.part(16+cell*valueSize, valueSize))
		}
	}
}

// classes returns the classes in a definition that have a kept glyph.
func (c *closure) classes(definition table) map[int]bool {
	used := map[int]bool{0: true} // it holds every glyph that is not listed
	mark := func(first, last, class int) {
		c.spend(last - first + 1)
		used[class] = used[class] || slices.Contains(c.keep[first:last+1], true)
	}
	switch definition.u16(0) {
	case 1:
		for i, class := range definition.list(4) {
			mark(definition.u16(2)+i, definition.u16(2)+i, class)
		}
	case 2:
		for i := range definition.u16(2) {
			mark(definition.u16(4+6*i), definition.u16(6+6*i), definition.u16(8+6*i))
		}
	}
	return used
}

// oldKerning cuts down the kern table, if that is the usual single list of pairs.
func (c *closure) oldKerning(kern table) table {
	if len(kern) < 18 || kern.u32(0) != 1 || kern[8] != 0 {
		return kern
	}
	var pairs table
	for pair := range slices.Chunk(kern.part(18, 6*kern.u16(10)), 6) {
		if c.keep[pair.u16(0)] && c.keep[pair.u16(2)] {
			pairs = append(pairs, pair...)
		}
	}
	if len(pairs) == 0 {
		return nil
	}
	var out table
	out.add16(0, 1, 0, 14+len(pairs), kern.u16(8), len(pairs)/6)
	out.addSearchHints(len(pairs)/6, 6)
	return append(out, pairs...)
}
