package jpeg

import "math/bits"

// A progressive file gives a block's coefficients over several scans (annex G). To read a later
// scan takes only knowing which are 0 so far, so those that are too fine to show are never stored.

func (s *scan) progressiveDC(c *component, x, y int) bool {
	dc := &c.coefficients[(y*c.columns+x)*s.kept]
	if s.refines {
		*dc |= int16(top(peek(s.bits.data, s.bits.at), 1) << s.shift)
		s.bits.at++
		return true
	}
	ok := s.difference(c)
	*dc = int16(c.previous << s.shift)
	return ok
}

func (s *scan) startAC(c *component, x, y int) bool {
	if s.emptyBlocks > 0 {
		s.emptyBlocks--
		return true
	}
	i := y*c.columns + x
	kept, nonzero, data, at := c.coefficients[i*s.kept:][:s.kept], c.nonzero[i], s.bits.data, s.bits.at
	for k := s.first; k <= s.last; k++ {
		next := peek(data, at)
		length, symbol := c.ac.decode(next)
		run, size := symbol>>4, symbol&15
		next, at, k = next<<(length&63), at+length+size, k+run
		if size > 0 {
			if nonzero |= 1 << (k & 63); k < len(kept) {
				kept[k] = int16(signed(next, size) << (s.shift & 31))
			}
		} else if length == 0 {
			return false
		} else if run < 15 {
			s.emptyBlocks, at = 1<<run+int(top(next, run))-1, at+run
			break
		}
	}
	c.nonzero[i], s.bits.at = nonzero, at
	return true
}

func (s *scan) refineAC(c *component, x, y int) bool {
	i := y*c.columns + x
	ahead, nonzero := ^uint64(0)>>((63-s.last)&63)&(^uint64(0)<<(s.first&63)), c.nonzero[i]
	if s.emptyBlocks > 0 && nonzero&ahead == 0 {
		s.emptyBlocks--
		return true
	}
	kept, data, at, one := c.coefficients[i*s.kept:][:s.kept], s.bits.data, s.bits.at, int16(1)<<(s.shift&15)
	for s.emptyBlocks == 0 && ahead != 0 {
		next := peek(data, at)
		length, symbol := c.ac.decode(next)
		run, size := symbol>>4, symbol&15
		if length == 0 || size > 1 {
			return false
		}
		if next, at = next<<(length&63), at+length+size; size == 0 && run < 15 {
			s.emptyBlocks, at = 1<<run+int(top(next, run)), at+run
			break
		}
		// The run counts only zeros. Each other coefficient on the way has one more bit.
		zeros := ahead &^ nonzero
		for range run {
			zeros &= zeros - 1
		}
		target := zeros & -zeros
		at = refine(kept, nonzero&ahead&(target-1), one, data, at)
		ahead &^= target | (target - 1)
		if size == 1 {
			nonzero |= target
			if k := bits.TrailingZeros64(target); k < len(kept) {
				kept[k] = int16(signed(next, 1)) * one
			}
		}
	}
	if s.emptyBlocks > 0 {
		at = refine(kept, nonzero&ahead, one, data, at)
		s.emptyBlocks--
	}
	c.nonzero[i], s.bits.at = nonzero, at
	return true
}

// refine reads a bit for each of a set of coefficients, and returns the position after those.
func refine(kept []int16, set uint64, one int16, data []byte, at int) int {
	for ; ; set, at = set&(set-1), at+1 {
		k := bits.TrailingZeros64(set)
		if k >= len(kept) {
			return at + bits.OnesCount64(set)
		}
		bit, sign := int16(data[at>>3]>>(7-at&7)&1), kept[k]>>15
		kept[k] += (bit*one ^ sign) - sign
	}
}

func (d *decoder) transformAll(c *component) {
	var b block
	steps := &d.steps[c.steps]
	for y := range c.rows {
		for x := range c.columns {
			i, last := y*c.columns+x, 0
			kept := c.coefficients[i*d.kept:][:d.kept]
			for set := c.nonzero[i]&(1<<d.kept-1) | 1; set != 0; set &= set - 1 {
				last = bits.TrailingZeros64(set) & 63
				b[zigzag[last]&63] = int32(kept[last]) * steps[last]
			}
			d.transform(&b, last, c, x, y)
		}
	}
}
