package jpeg

import "slices"

// A scan is one pass over some of the components.
type scan struct {
	*decoder
	members     []*component
	first, last int  // the coefficients that it has
	shift       int  // which of their bits is the lowest
	refines     bool // it has only that bit
	emptyBlocks int  // how many more blocks get no new coefficient
	block       block
}

func (d *decoder) readScan(header []byte) bool {
	if len(header) < 6 || len(header) != 4+2*int(header[0]) || int(header[0]) > len(d.components) {
		return false
	}
	tail := header[len(header)-3:]
	s := scan{decoder: d, first: int(tail[0]), last: int(tail[1]), shift: int(tail[2] & 15), refines: tail[2]>>4 != 0}
	if !d.progressive {
		s.first, s.last, s.shift, s.refines = 0, 63, 0, false
	} else if s.first > s.last || s.last > 63 || s.first == 0 && s.last != 0 || s.first > 0 && header[0] != 1 {
		return false
	}
	for member := range slices.Chunk(header[1:len(header)-3], 2) {
		i := slices.IndexFunc(d.components, func(c component) bool { return c.id == member[0] })
		if i < 0 || member[1]&0xcc != 0 || slices.Contains(s.members, &d.components[i]) {
			return false
		}
		c := &d.components[i]
		c.dc, c.ac, c.previous, c.seen = d.tables[0][member[1]>>4], d.tables[1][member[1]&3], 0, true
		if c.dc == nil && s.first == 0 && !s.refines || c.ac == nil && s.last > 0 {
			return false
		}
		s.members = append(s.members, c)
	}
	switch {
	case !d.progressive:
		return s.each((*scan).baseline)
	case s.first == 0:
		return s.each((*scan).progressiveDC)
	case d.kept == 1:
		return true
	case s.refines:
		return s.each((*scan).refineAC)
	}
	return s.each((*scan).startAC)
}

// each reads the blocks in the order of the file.
func (s *scan) each(read func(s *scan, c *component, x, y int) bool) bool {
	columns, rows, alone := s.columns, s.rows, len(s.members) == 1
	if alone { // then a unit is one block, and none lies outside the picture
		c, luma := s.members[0], &s.components[0]
		columns, rows = divideUp(s.width*c.h, 8*luma.h), divideUp(s.height*c.v, 8*luma.v)
	}
	sinceRestart := 0
	for y := range rows {
		for x := range columns {
			if sinceRestart == s.restarts && s.restarts > 0 {
				if !s.bits.restart() {
					return false
				}
				sinceRestart, s.emptyBlocks = 0, 0
				for _, c := range s.members {
					c.previous = 0
				}
			}
			sinceRestart++
			if alone {
				if !read(s, s.members[0], x, y) || s.bits.at > s.bits.end {
					return false
				}
				continue
			}
			for _, c := range s.members {
				for i := range c.h * c.v {
					if !read(s, c, x*c.h+i&(c.h-1), y*c.v+i>>(c.h-1)) || s.bits.at > s.bits.end {
						return false
					}
				}
			}
		}
	}
	return true
}

// difference reads how a block's first coefficient differs from that of the block before.
func (s *scan) difference(c *component) bool {
	bits := peek(s.bits.data, s.bits.at)
	length, size := c.dc.decode(bits)
	c.previous += signed(bits<<(length&63), size&15)
	s.bits.at += length + size
	return length > 0 && size < 16
}

func (s *scan) baseline(c *component, x, y int) bool {
	if !s.difference(c) {
		return false
	}
	b, steps, ac, data, at, kept := &s.block, &s.steps[c.steps&3], c.ac, s.bits.data, s.bits.at, s.kept
	b[0] = c.previous * steps[0]
	last := 0
	for k := 1; k < 64; k++ {
		bits := peek(data, at)
		length, symbol := ac.decode(bits)
		size := symbol & 15
		at, k = at+length+size, k+symbol>>4
		if size == 0 {
			if length == 0 {
				return false
			}
			if symbol != 0xf0 { // which is 16 zeros
				break
			}
		} else if k < kept {
			b[zigzag[k&63]&63], last = signed(bits<<(length&63), size)*steps[k&63], k
		}
	}
	s.bits.at = at
	s.transform(b, last, c, x, y)
	return true
}
