package vp8

import (
	"encoding/binary"
	"image"
)

// Texture hides errors, and a smooth area shows them. So each macroblock gets a quantiser step
// that grows with its contrast. A frame has only four steps, but lambda can follow more closely.

const (
	masking       = 5  // a step grows as this root of the variance
	leastVariance = 29 // is added to each, as in SSIM: no area is so smooth that every error shows
	lambdaScale   = 80 // in hundredths of a step's square
	filterScale   = 55 // the strength of the decoder's smoothing, in hundredths of a step

	// How far the indexes of some steps are from that of luma's.
	lumaDCOffset, secondDCOffset, secondACOffset, chromaDCOffset = 2, 6, 4, -2
)

// A plan says how finely each macroblock is coded.
type plan struct {
	segments [4]segment
	wanted   []uint8 // for each macroblock, the logarithm of its ideal step, in 16ths
	nearest  [256]uint8
	lambdas  [256]score
}

// A segment has the settings that some macroblocks share.
type segment struct {
	index, filter    int
	luma, dc, chroma quantizer
}

func (p *plan) at(i int) (segment uint8, lambda score) {
	return p.nearest[p.wanted[i]], p.lambdas[p.wanted[i]]
}

// qualitySteps are the usual steps at the qualities 0, 5, 10 and so on, in tenths.
var qualitySteps = [21]int{2726, 1258, 960, 806, 672, 576, 528, 490, 451, 422, 403, 374, 355, 326, 307, 288, 221, 173, 125, 77, 40}

// logStep returns the logarithm of a step, in 16ths.
func logStep(index int) int { return (log2(uint64(acSteps[index])) + 8) / 16 }

func makePlan(m *image.YCbCr, columns, rows, quality int) (p plan) {
	below, above := qualitySteps[quality/5], qualitySteps[min(quality/5+1, 20)]
	usual := log2(uint64(below*(5-quality%5)+above*(quality%5))) - log2(50)

	contrasts := measureContrast(m, columns, rows)
	mean := 0
	for _, contrast := range contrasts {
		mean += int(contrast)
	}
	mean /= len(contrasts)
	var counts [256]int
	p.wanted = make([]uint8, len(contrasts))
	finest, coarsest := logStep(0), logStep(127)
	for i, contrast := range contrasts {
		p.wanted[i] = uint8(min(max((usual+(int(contrast)-mean)/masking+8)/16, finest), coarsest))
		counts[p.wanted[i]]++
	}

	var logs [4]int
	for i, centre := range cluster(&counts) {
		index := 0
		for index < 127 && logStep(index)+logStep(index+1) < 2*centre {
			index++
		}
		p.segments[i], logs[i] = newSegment(index), logStep(index)
	}
	for wanted := range p.nearest {
		n := nearest(&logs, wanted)
		step := int(acSteps[p.segments[n].index])
		// 1 + x/11 is near enough to 2 to the power of x/8.
		p.nearest[wanted], p.lambdas[wanted] = uint8(n), score(max(1, step*step*lambdaScale*(11+min(max(wanted-logs[n], -5), 11))/11/100))
	}
	return p
}

func nearest(centres *[4]int, value int) (n int) {
	for i, centre := range centres {
		if max(centre-value, value-centre) < max(centres[n]-value, value-centres[n]) {
			n = i
		}
	}
	return n
}

// cluster returns four values, in order, that are near to those that were counted.
func cluster(counts *[256]int) (centres [4]int) {
	least, most := 255, 0
	for value, n := range counts {
		if n > 0 {
			least, most = min(least, value), value
		}
	}
	for i := range centres {
		centres[i] = least + (most-least)*(2*i+1)/8
	}
	for range 8 {
		var sums, members [4]int
		for value, n := range counts {
			i := nearest(&centres, value)
			sums[i], members[i] = sums[i]+n*value, members[i]+n
		}
		for i, n := range members {
			if n > 0 {
				centres[i] = (sums[i] + n/2) / n
			}
		}
	}
	return centres
}

func newSegment(index int) segment {
	at := func(offset int) int { return min(max(index+offset, 0), 127) }
	return segment{
		index:  index,
		filter: min(int(acSteps[index])*filterScale/100, 63),
		luma:   newQuantizer(dcSteps[at(lumaDCOffset)], acSteps[index]),
		dc:     newQuantizer(2*dcSteps[at(secondDCOffset)], max(acSteps[at(secondACOffset)]*155/100, 8)),
		chroma: newQuantizer(min(dcSteps[at(chromaDCOffset)], 132), acSteps[index]),
	}
}

// measureContrast returns the logarithm of each macroblock's variance, in 256ths. That is the
// harmonic mean over its quarters, so the smoothest counts most: an edge hides nothing beside it.
func measureContrast(m *image.YCbCr, columns, rows int) []int16 {
	contrasts := make([]int16, columns*rows)
	w, h := m.Rect.Dx(), m.Rect.Dy()
	if w < 8 || h < 8 {
		return contrasts
	}
	for i := range contrasts {
		var inverse uint64
		for quarter := range 4 {
			x, y := min(i%columns*16+quarter%2*8, w-8), min(i/columns*16+quarter/2*8, h-8)
			inverse += 1 << 28 / uint64(variance(m.Y[y*m.YStride+x:], m.YStride)+leastVariance)
		}
		contrasts[i] = int16(30*256 - log2(inverse))
	}
	return contrasts
}

// variance is that of 8 by 8 pixels.
func variance(pix []byte, stride int) int {
	var sums, squares lanes
	for y := range 8 {
		row := binary.LittleEndian.Uint64(pix[y*stride:])
		for _, four := range [2]uint64{row & 0x00ff00ff00ff00ff, row >> 8 & 0x00ff00ff00ff00ff} {
			sums += lanes(four)
			a, b, c, d := four&0xff, four>>16&0xff, four>>32&0xff, four>>48
			squares += lanes(a*a + b*b + c*c + d*d)
		}
	}
	sum := int(sums * eachLane >> 48)
	return (int(squares) - sum*sum/64) / 64
}
