package font

import (
	"errors"
	"maps"
	"slices"
	"unicode"
)

// characterMap returns the glyph of each wanted character that the font has,
// and its table of variation sequences, if any.
func (f *font) characterMap(wanted characters, work *budget) (glyphs map[int]int, sequences table, err error) {
	cmap := f.tables["cmap"]
	var best table
	for i := range cmap.u16(2) {
		platform, encoding, sub := cmap.u16(4+8*i), cmap.u16(6+8*i), cmap[cmap.u32(8+8*i):]
		if platform != 0 && (platform != 3 || encoding != 1 && encoding != 10) {
			continue
		}
		if format := sub.u16(0); format == 14 {
			sequences = sub.part(0, sub.u32(2))
		} else if format == 12 || format == 4 && (best == nil || best.u16(0) == 4) {
			best = sub
		}
	}
	if best == nil {
		return nil, nil, errors.New("it does not map its glyphs to Unicode in a usual way")
	}
	glyphs = map[int]int{}
	count := f.glyphCount()
	add := func(c, glyph int) {
		if work.spend(10); glyph > 0 && glyph < count && wanted.has(rune(c)) {
			glyphs[c] = glyph
		}
	}
	if best.u16(0) == 12 {
		for i := range best.u32(12) {
			first, last, glyph := best.u32(16+12*i), best.u32(20+12*i), best.u32(24+12*i)
			for c := first; c <= min(last, unicode.MaxRune); c++ {
				add(c, glyph+c-first)
			}
		}
		return glyphs, sequences, nil
	}
	size := best.u16(6) // of each of four arrays
	for at := 0; at < size; at += 2 {
		last, first, delta, indirect := best.u16(14+at), best.u16(16+size+at), best.u16(16+2*size+at), 16+3*size+at
		for c := first; c <= min(last, 0xfffe); c++ {
			if best.u16(indirect) == 0 {
				add(c, (c+delta)&0xffff)
			} else if glyph := best.u16(indirect + best.u16(indirect) + 2*(c-first)); glyph != 0 {
				add(c, (glyph+delta)&0xffff)
			}
		}
	}
	return glyphs, sequences, nil
}

// variants adds the glyphs that a kept character has with a variation selector.
func (c *closure) variants(sequences table, kept map[int]int) {
	for i := range sequences.u32(6) {
		if offset := sequences.u32(17 + 11*i); offset != 0 {
			for list, j := sequences[offset:], 0; j < list.u32(0); j++ {
				if c.spend(1); kept[list.number(4+5*j, 3)] != 0 {
					c.add(list.u16(7 + 5*j))
				}
			}
		}
	}
}

func writeCharacterMap(glyphs map[int]int, sequences table) table {
	type run struct{ first, last, glyph int }
	var runs []run
	for _, c := range slices.Sorted(maps.Keys(glyphs)) {
		if i := len(runs) - 1; i >= 0 && c == runs[i].last+1 && glyphs[c] == glyphs[c-1]+1 {
			runs[i].last = c
		} else {
			runs = append(runs, run{c, c, glyphs[c]})
		}
	}
	var sub table
	encoding := 1
	if n := len(runs) + 1; runs[n-2].last < 0xffff && 16+8*n <= 0xffff {
		runs = append(runs, run{0xffff, 0xffff, 0})
		sub.add16(4, 16+8*n, 0, 2*n)
		sub.addSearchHints(n, 2)
		sub = append(sub, make(table, 2+8*n)...)
		for i, r := range runs {
			sub.set16(14+2*i, r.last)
			sub.set16(16+2*n+2*i, r.first)
			sub.set16(16+4*n+2*i, r.glyph-r.first)
		}
	} else {
		encoding = 10
		sub.add32(12<<16, 16+12*len(runs), 0, len(runs))
		for _, r := range runs {
			sub.add32(r.first, r.last, r.glyph)
		}
	}
	var header table
	if sequences == nil {
		header.add32(1, 3<<16|encoding, 12)
	} else {
		header.add32(2, 5, 20+len(sub), 3<<16|encoding, 20)
	}
	return slices.Concat(header, sub, sequences)
}
