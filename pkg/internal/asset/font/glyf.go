package font

import "slices"

func isComposite(glyph table) bool { return len(glyph) > 0 && glyph.i16(0) < 0 }

// readComposite returns the glyphs that one is built of, the records that place
// them, and whether instructions follow those.
func readComposite(glyph table) (parts []int, records table, hinted bool) {
	const wordArguments, scale, more, twoScales, matrix, instructions = 0x01, 0x08, 0x20, 0x40, 0x80, 0x100
	at := 10
	for flags := more; flags&more != 0; {
		flags = glyph.u16(at)
		parts, hinted = append(parts, glyph.u16(at+2)), hinted || flags&instructions != 0
		at += 6 + 2*(flags&wordArguments)
		switch {
		case flags&scale != 0:
			at += 2
		case flags&twoScales != 0:
			at += 4
		case flags&matrix != 0:
			at += 8
		}
	}
	return parts, glyph.part(10, at-10), hinted
}

// The flags of a point.
const (
	onCurve = 1 << iota
	shortX
	shortY
	repeat
	sameX // or, with shortX, positive
	sameY
	overlaps
)

// readPoints returns the flags of a simple glyph's points, and the step to each.
func readPoints(t table, count int) (flags []byte, steps [2][]int) {
	for len(flags) < count {
		flag, times := t[0], 1
		if t = t[1:]; flag&repeat != 0 {
			times, t = 1+int(t[0]), t[1:]
		}
		flags = append(flags, slices.Repeat([]byte{flag}, times)...)
	}
	flags = flags[:count]
	for axis := range steps {
		for _, flag := range flags {
			step := 0
			switch flag >> axis & (shortX | sameX) {
			case shortX | sameX:
				step, t = int(t[0]), t[1:]
			case shortX:
				step, t = -int(t[0]), t[1:]
			case 0:
				step, t = t.i16(0), t[2:]
			}
			steps[axis] = append(steps[axis], step)
		}
	}
	return flags, steps
}

// streams holds outlines as WOFF2 does, sorted by the kind of data.
type streams struct {
	contours, points, flags, steps, composites, boxes, instructions table
	hasBox, overlapping                                             table // a bit for each glyph
}

func transformGlyphs(glyphs []table) table {
	s := streams{hasBox: make(table, (len(glyphs)+31)/32*4), overlapping: make(table, (len(glyphs)+7)/8)}
	for i, glyph := range glyphs {
		s.add(i, glyph)
	}
	options := 1
	if !slices.ContainsFunc(s.overlapping, func(b byte) bool { return b != 0 }) {
		options, s.overlapping = 0, nil
	}
	var out table
	out.add16(0, options, len(glyphs), 1)
	all := []table{s.contours, s.points, s.flags, s.steps, s.composites, slices.Concat(s.hasBox, s.boxes), s.instructions}
	for _, stream := range all {
		out.add32(len(stream))
	}
	return slices.Concat(out, slices.Concat(all...), s.overlapping)
}

func (s *streams) add(i int, glyph table) {
	if len(glyph) == 0 || glyph.i16(0) == 0 {
		s.contours.add16(0)
		return
	}
	contours, bit := max(glyph.i16(0), -1), byte(0x80>>(i%8))
	s.contours.add16(contours)
	if contours < 0 {
		_, records, hinted := readComposite(glyph)
		s.composites = append(s.composites, records...)
		if hinted {
			s.addInstructions(glyph[10+len(records):])
		}
	} else {
		count := 0
		for c := range contours {
			end := glyph.u16(10+2*c) + 1
			if end < count {
				panic(errDamaged)
			}
			s.points.addShort(end - count)
			count = end
		}
		hints := glyph[10+2*contours:]
		flags, steps := readPoints(hints[2+hints.u16(0):], count)
		for p, flag := range flags {
			s.addPoint(steps[0][p], steps[1][p], flag&onCurve != 0)
		}
		s.addInstructions(hints)
		if flags[0]&overlaps != 0 {
			s.overlapping[i/8] |= bit
		}
		if spans(steps[0], glyph.i16(2), glyph.i16(6)) && spans(steps[1], glyph.i16(4), glyph.i16(8)) {
			return // the browser works the box out
		}
	}
	s.hasBox[i/8] |= bit
	s.boxes = append(s.boxes, glyph.part(2, 8)...)
}

// spans reports whether a walk from zero visits exactly the range low to high.
func spans(steps []int, low, high int) bool {
	at, least, most := 0, steps[0], steps[0]
	for _, step := range steps {
		at += step
		least, most = min(least, at), max(most, at)
	}
	return least == low && most == high
}

func (s *streams) addInstructions(t table) {
	s.steps.addShort(t.u16(0))
	s.instructions = append(s.instructions, t.part(2, t.u16(0))...)
}

// addPoint writes a step in the smallest of WOFF2's six forms. The flag holds
// the form, the signs and the high bits.
func (s *streams) addPoint(dx, dy int, on bool) {
	x, y := max(dx, -dx), max(dy, -dy)
	signX, signY := 1, 1
	if dx < 0 {
		signX = 0
	}
	if dy < 0 {
		signY = 0
	}
	flag := signX + 2*signY
	switch {
	case x == 0 && y < 1280:
		flag, s.steps = y>>8<<1+signY, append(s.steps, byte(y))
	case y == 0 && x < 1280:
		flag, s.steps = 10+x>>8<<1+signX, append(s.steps, byte(x))
	case x <= 64 && y <= 64:
		flag += 20 + (x-1)>>4<<4 + (y-1)>>4<<2
		s.steps = append(s.steps, byte((x-1)<<4|(y-1)&15))
	case x <= 768 && y <= 768:
		flag += 84 + 12*((x-1)>>8) + (y-1)>>8<<2
		s.steps = append(s.steps, byte(x-1), byte(y-1))
	case x < 4096 && y < 4096:
		flag += 120
		s.steps = append(s.steps, byte(x>>4), byte(x<<4|y>>8), byte(y))
	default:
		flag += 124
		s.steps.add16(x, y)
	}
	if !on {
		flag |= 0x80
	}
	s.flags = append(s.flags, byte(flag))
}

// addShort writes a count in WOFF2's form of one to three bytes.
func (t *table) addShort(n int) {
	switch {
	case n < 253:
		*t = append(*t, byte(n))
	case n < 506:
		*t = append(*t, 255, byte(n-253))
	default:
		*t = append(*t, 253, byte(n>>8), byte(n))
	}
}
