package vp8l

import (
	"maps"
	"math/bits"
	"slices"
)

// subtract works on each channel alone, and wraps around.
func subtract(a, b uint32) uint32 {
	const high = 0x80808080
	return ((a | high) - b&^high) ^ (a^^b)&high
}

// paletteOf returns the colours in order, or nil if there are more than 256.
func paletteOf(pix []uint32) []uint32 {
	colours := map[uint32]bool{0: false}
	var recent [1 << cacheBits]uint32
	for _, v := range pix {
		// An empty slot looks like the colour 0, so that is never taken on trust.
		if slot := &recent[cacheSlot(v)]; *slot != v || v == 0 && !colours[0] {
			if *slot, colours[v] = v, true; len(colours) > 257 {
				return nil
			}
		}
	}
	if !colours[0] {
		delete(colours, 0)
	}
	if len(colours) > 256 {
		return nil
	}
	return slices.Sorted(maps.Keys(colours))
}

// indexed puts each pixel's place in a palette into its green. With 16 colours or fewer, several
// pixels share one.
func indexed(p Picture, palette []uint32) Picture {
	size := 1 << bits.Len(uint(bits.Len(uint(max(len(palette), 2)-1))-1)) // 1, 2, 4 or 8 bits
	shift := bits.Len(uint(8/size)) - 1
	out := Picture{Width: (p.Width-1)>>shift + 1, Height: p.Height}
	out.Pix = slices.Repeat([]uint32{0xff000000}, out.Width*out.Height)
	last, index := palette[0], 0
	for y := range p.Height {
		row := out.Pix[y*out.Width:]
		for x, v := range p.Pix[y*p.Width:][:p.Width] {
			if v != last {
				index, _ = slices.BinarySearch(palette, v)
				last = v
			}
			row[x>>shift] |= uint32(index) << (8 + x*size&7)
		}
	}
	return out
}

// A tile is a square of pixels that share a predictor.
const tileBits = 4

// The predictors that are tried, as the format numbers them.
const (
	fromLeft     = 1
	fromAbove    = 2
	fromMean     = 7
	fromNearer   = 11
	fromGradient = 12
)

func prediction(predictor, left, above, corner uint32) uint32 {
	switch {
	case predictor == fromLeft:
		return left
	case predictor == fromAbove:
		return above
	case predictor == fromMean:
		return left&above + (left^above)&0xfefefefe>>1
	case above == corner:
		return left
	case left == corner:
		return above
	}
	var gradient uint32
	nearer := 0
	for shift := 0; shift < 32; shift += 8 {
		l, a, c := int(left>>shift&0xff), int(above>>shift&0xff), int(corner>>shift&0xff)
		gradient |= uint32(min(max(l+a-c, 0), 255)) << shift
		nearer += max(a-c, c-a) - max(l-c, c-l)
	}
	if predictor == fromGradient {
		return gradient
	}
	if nearer < 0 {
		return left
	}
	return above
}

// missCosts are about the bits that it takes to write each difference.
var missCosts = func() (costs [256]uint8) {
	for v := 1; v < 256; v++ {
		costs[v] = uint8(1 + bits.Len(uint(min(v, 256-v)*min(v, 256-v))))
	}
	return costs
}()

// bestPredictor judges by every third row of a tile.
func bestPredictor(p Picture, tileX, tileY int) (best uint32) {
	least := 1 << 30
	for _, predictor := range [...]uint32{fromNearer, fromLeft, fromAbove, fromGradient, fromMean} {
		cost := 0
		for y := tileY<<tileBits + 1; y < min((tileY+1)<<tileBits, p.Height) && cost < least; y += 3 {
			row, above := p.Pix[y*p.Width:], p.Pix[(y-1)*p.Width:]
			for x := max(tileX<<tileBits, 1); x < min((tileX+1)<<tileBits, p.Width); x++ {
				d := subtract(row[x], prediction(predictor, row[x-1], above[x], above[x-1]))
				cost += int(missCosts[byte(d)] + missCosts[byte(d>>8)] + missCosts[byte(d>>16)] + missCosts[d>>24])
			}
		}
		if cost < least {
			least, best = cost, predictor
		}
	}
	return best
}

// subtractPredictions leaves each pixel's difference from its prediction, and returns the
// predictor of each tile.
func subtractPredictions(p Picture) Picture {
	tiles := Picture{Width: (p.Width-1)>>tileBits + 1, Height: (p.Height-1)>>tileBits + 1}
	tiles.Pix = make([]uint32, tiles.Width*tiles.Height)
	for i := range tiles.Pix {
		tiles.Pix[i] = bestPredictor(p, i%tiles.Width, i/tiles.Width) << 8
	}
	// Going backwards leaves the neighbours as they were.
	for y := p.Height - 1; y > 0; y-- {
		row, above, predictors := p.Pix[y*p.Width:], p.Pix[(y-1)*p.Width:], tiles.Pix[y>>tileBits*tiles.Width:]
		for x := p.Width - 1; x > 0; x-- {
			row[x] = subtract(row[x], prediction(predictors[x>>tileBits]>>8, row[x-1], above[x], above[x-1]))
		}
		row[0] = subtract(row[0], above[0])
	}
	for x := p.Width - 1; x > 0; x-- {
		p.Pix[x] = subtract(p.Pix[x], p.Pix[x-1])
	}
	p.Pix[0] = subtract(p.Pix[0], 0xff000000)
	return tiles
}
