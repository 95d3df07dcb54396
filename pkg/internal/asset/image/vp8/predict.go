package vp8

import "encoding/binary"

// The ways to predict a block from the pixels above it and to its left. A subblock has all
// ten, and a whole macroblock or its chroma the first four.
const (
	modeDC = iota
	modeTrueMotion
	modeVertical
	modeHorizontal
	modeDownRight
	modeVerticalRight
	modeDownLeft
	modeVerticalLeft
	modeHorizontalDown
	modeHorizontalUp
	modes
)

// A border is the pixels around a whole plane of a macroblock.
type border struct {
	above, left *[16]uint8
	corner, dc  uint8
	across      int  // how many blocks a side has
	isFlat      bool // so all the modes predict the same
}

func (e *encoder) border(plane int) border {
	b := border{above: &e.above[e.x].pixels[plane], left: &e.left.pixels[plane], corner: e.corner[plane], dc: 128, across: 2}
	if plane == 0 {
		b.across = 4
	}
	// The mean leaves out a side that is beyond the picture.
	above, left, least, most := 0, 0, int(b.corner), int(b.corner)
	for i := range 4 * b.across {
		p, q := int(b.above[i&15]), int(b.left[i&15])
		above, left, least, most = above+p, left+q, min(least, p, q), max(most, p, q)
	}
	b.isFlat = most == least
	hasAbove, hasLeft := min(e.y, 1), min(e.x, 1)
	if n := 4 * b.across * (hasAbove + hasLeft); n > 0 {
		b.dc = uint8((above*hasAbove + left*hasLeft + n/2) / n)
	}
	return b
}

// estimate adds a guess at each mode's cost to its total.
func (b *border) estimate(source []pixels, totals *[4]int) {
	if b.isFlat {
		return
	}
	var missed [16]lanes
	for by := range b.across {
		for bx := range b.across {
			block, above := &source[by*b.across+bx], (*[4]uint8)(b.above[4*bx:])
			for y, left := range (*[4]uint8)(b.left[4*by:]) {
				row, slope := pack(b.dc, 0, 0, left), int32(left)-int32(b.corner)
				for x, top := range above {
					missed[4*y+x] = lanes(block[4*y+x])*eachLane - row - pack(0, clamp(slope+int32(top)), top, 0)
				}
			}
			sums := hadamard(&missed)
			totals[0], totals[1], totals[2], totals[3] = totals[0]+sums.at(0), totals[1]+sums.at(1), totals[2]+sums.at(2), totals[3]+sums.at(3)
		}
	}
}

func (b *border) predict(mode uint8, out []pixels) {
	for by := range b.across {
		for bx := range b.across {
			block, above := &out[by*b.across+bx], (*[4]uint8)(b.above[4*bx:])
			for y, left := range (*[4]uint8)(b.left[4*by:]) {
				switch row := block[4*y : 4*y+4]; mode {
				case modeDC:
					binary.LittleEndian.PutUint32(row, uint32(b.dc)*0x01010101)
				case modeHorizontal:
					binary.LittleEndian.PutUint32(row, uint32(left)*0x01010101)
				case modeVertical:
					*(*[4]uint8)(row) = *above
				default:
					for x, top := range above {
						row[x] = clamp(int32(left) + int32(top) - int32(b.corner))
					}
				}
			}
		}
	}
}

// A pool holds each value that any of a subblock's predictions has. They come from the 13
// pixels around it, which run up the left side, through the corner, and along the top.
type pool [256]uint8

// Where each kind of value starts in a pool.
const (
	a3 = 0  // the mean of a pixel and its two neighbours
	a2 = 13 // the mean of a pixel and the next
	lo = 25 // the lowest pixel on the left
	dc = 26
	tm = 32
)

// layouts says where in a pool each pixel of each prediction is (section 12.3). The last two
// only fill the lanes.
var layouts = [modes + 2]pixels{
	modeDC:             {dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc, dc},
	modeTrueMotion:     {tm, tm + 1, tm + 2, tm + 3, tm + 4, tm + 5, tm + 6, tm + 7, tm + 8, tm + 9, tm + 10, tm + 11, tm + 12, tm + 13, tm + 14, tm + 15},
	modeVertical:       {5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8, 5, 6, 7, 8},
	modeHorizontal:     {3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0},
	modeDownRight:      {4, 5, 6, 7, 3, 4, 5, 6, 2, 3, 4, 5, 1, 2, 3, 4},
	modeVerticalRight:  {a2 + 4, a2 + 5, a2 + 6, a2 + 7, 4, 5, 6, 7, 3, a2 + 4, a2 + 5, a2 + 6, 2, 4, 5, 6},
	modeDownLeft:       {6, 7, 8, 9, 7, 8, 9, 10, 8, 9, 10, 11, 9, 10, 11, 12},
	modeVerticalLeft:   {a2 + 5, a2 + 6, a2 + 7, a2 + 8, 6, 7, 8, 9, a2 + 6, a2 + 7, a2 + 8, 10, 7, 8, 9, 11},
	modeHorizontalDown: {a2 + 3, 4, 5, 6, a2 + 2, 3, a2 + 3, 4, a2 + 1, 2, a2 + 2, 3, a2, 1, a2 + 1, 2},
	modeHorizontalUp:   {a2 + 2, 2, a2 + 1, 1, a2 + 1, 1, a2, 0, a2, 0, lo, lo, lo, lo, lo, lo},
}

func (p *pool) fill(around *[13]uint8) {
	before := uint32(around[0])
	for i := range 12 {
		here, next := uint32(around[i]), uint32(around[i+1])
		p[a3+i], p[a2+i] = uint8((before+2*here+next+2)>>2), uint8((here+next+1)>>1)
		before = here
	}
	p[a3+12], p[lo] = uint8((before+3*uint32(around[12])+2)>>2), around[0]
	sum := int32(4)
	for y := range 4 {
		sum += int32(around[y]) + int32(around[5+y])
		slope := int32(around[3-y]) - int32(around[4])
		p[tm+4*y], p[tm+4*y+1] = clamp(slope+int32(around[5])), clamp(slope+int32(around[6]))
		p[tm+4*y+2], p[tm+4*y+3] = clamp(slope+int32(around[7])), clamp(slope+int32(around[8]))
	}
	p[dc] = uint8(sum >> 3)
}

func (p *pool) predict(mode int, out *pixels) {
	for i, at := range &layouts[mode] {
		out[i] = p[at]
	}
}

// estimate guesses at the cost of each mode.
func (p *pool) estimate(source *pixels) (costs [3]lanes) {
	var missed [16]lanes
	for group := range costs {
		four := (*[4]pixels)(layouts[4*group:])
		for i, v := range source {
			missed[i] = lanes(v)*eachLane - pack(p[four[0][i]], p[four[1][i]], p[four[2][i]], p[four[3][i]])
		}
		costs[group] = hadamard(&missed)
	}
	return costs
}
