package vp8

import "math"

// These trade time against bytes. Like those of the plan, they were chosen on photos and
// screenshots, by the bytes that give libwebp's SSIM, PSNR and Butteraugli.
const (
	fewCoefficients  = 6   // with no more, a macroblock is not tried in subblocks
	closeForWhole    = 115 // a second mode is tried if its estimate is within so many hundredths of the best
	closeForSubblock = 125
	estimateScale    = 110
	chromaLambda     = 35 // in hundredths of luma's: an error in smooth chroma spreads to the blocks after it
)

// A trial is one way to code the luma of a macroblock, or its chroma.
type trial struct {
	score       score
	modes       [16]uint8
	levels      [16]levels
	dc          levels     // of the luma's first coefficients, unless it is split
	pixels      [16]pixels // the prediction at first, and in the end what a decoder has
	above, left coded
}

func (e *encoder) encodeMacroblock(mb *macroblock) {
	var trials [5]trial
	luma, chroma := e.wholeLuma((*[2]trial)(trials[:])), e.chroma((*[2]trial)(trials[2:]))
	// Subblocks seldom pay for their modes where one prediction leaves little to code.
	if split := &trials[4]; luma.weight() > fewCoefficients && e.splitLuma(split, luma.score) {
		luma, mb.split = split, true
	} else {
		e.restoreWhole(luma)
	}
	var restored coefficients
	for i := range 8 {
		correct(&e.steps.chroma, &chroma.levels[i], &restored, &chroma.pixels[i])
	}
	mb.modes, mb.chroma = luma.modes, chroma.modes[0]
	mb.empty = luma.weight() == 0 && chroma.weight() == 0
	if !mb.empty {
		e.record(luma, chroma, mb.split)
	}
	e.advance(luma, chroma)
}

// weight is how many coefficients a trial writes.
func (t *trial) weight() int {
	n := t.dc.end
	for i := range t.levels {
		n += t.levels[i].end
	}
	return n
}

// correct adds a block's levels to its prediction.
func correct(q *quantizer, l *levels, scratch *coefficients, p *pixels) {
	if l.end == 1 {
		addDC(int32(l.values[0])*int32(q.step[0]), p)
	} else if l.end > 1 {
		q.restore(l, scratch)
		addInverseDCT(scratch, p)
	}
}

// estimateLambda returns what 256 bits are worth beside the sums that hadamard gives.
func (e *encoder) estimateLambda() int {
	return int(min(math.Sqrt(float64(e.lambda))*float64(e.modePrice), 1024)) * estimateScale
}

// tryBest codes the mode with the best estimate, and also the next if that is close.
func (e *encoder) tryBest(trials *[2]trial, estimates *[4]int, prices *[4]int, try func(*trial, uint8)) *trial {
	lambda := e.estimateLambda()
	first, second := math.MaxInt32, math.MaxInt32
	for mode, estimate := range estimates {
		ranked := (estimate+prices[mode]*lambda>>16)<<2 | mode
		first, second = min(first, ranked), min(second, max(first, ranked))
	}
	try(&trials[0], uint8(first&3))
	if *estimates != [4]int{} && trials[0].weight() > 0 && second*100 < first*closeForWhole {
		if try(&trials[1], uint8(second&3)); trials[1].score < trials[0].score {
			return &trials[1]
		}
	}
	return &trials[0]
}

// wholeLuma predicts all 16 by 16 pixels at once.
func (e *encoder) wholeLuma(trials *[2]trial) *trial {
	border := e.border(0)
	var estimates [4]int
	border.estimate(e.source[:16], &estimates)
	return e.tryBest(trials, &estimates, &modePrices().whole, func(t *trial, mode uint8) {
		t.above, t.left, t.score = e.above[e.x].coded, e.left.coded, e.lambda*e.modePrice*score(modePrices().whole[mode])
		border.predict(mode, t.pixels[:])
		var c, dcs coefficients
		for i := range 16 {
			forwardDCT(&e.source[i], &t.pixels[i], &c)
			above, left := &t.above.luma[i%4], &t.left.luma[i/4]
			t.score += e.steps.luma.quantize(&c, &e.tokens.prices[planeAC], 1, *above+*left, e.lambda, &t.levels[i])
			t.modes[i], dcs[i], *above, *left = mode, c[0], t.levels[i].coded(), t.levels[i].coded()
		}
		// The second transform doubles the coefficients again, so errors count a quarter.
		walsh(&dcs, 1)
		t.score += e.steps.dc.quantize(&dcs, &e.tokens.prices[planeDC], 0, t.above.dc+t.left.dc, 4*e.lambda, &t.dc) / 4
		t.above.dc, t.left.dc = t.dc.coded(), t.dc.coded()
	})
}

func (e *encoder) restoreWhole(t *trial) {
	var c, dcs coefficients
	e.steps.dc.restore(&t.dc, &dcs)
	walsh(&dcs, 3)
	for i, dc := range &dcs {
		if t.levels[i].end == 0 {
			addDC(dc, &t.pixels[i])
			continue
		}
		e.steps.luma.restore(&t.levels[i], &c)
		c[0] = dc
		addInverseDCT(&c, &t.pixels[i])
	}
}

func (e *encoder) chroma(trials *[2]trial) *trial {
	cb, cr := e.border(1), e.border(2)
	var estimates [4]int
	cb.estimate(e.source[16:20], &estimates)
	cr.estimate(e.source[20:], &estimates)
	lambda := e.lambda * chromaLambda / 100
	return e.tryBest(trials, &estimates, &modePrices().chroma, func(t *trial, mode uint8) {
		t.above, t.left, t.score = e.above[e.x].coded, e.left.coded, lambda*e.modePrice*score(modePrices().chroma[mode])
		t.modes[0] = mode
		cb.predict(mode, t.pixels[:4])
		cr.predict(mode, t.pixels[4:8])
		var c coefficients
		for i := range 8 {
			forwardDCT(&e.source[16+i], &t.pixels[i], &c)
			above, left := &t.above.chroma[i/4*2+i%2], &t.left.chroma[i/2]
			// A tint that is too faint for one step would be lost over a whole wall or sky. So each
			// block makes up for half of what its neighbours have missed.
			tintAbove, tintLeft := &t.above.tint[i/4*2+i%2], &t.left.tint[i/2]
			c[0] += int32(*tintAbove+*tintLeft) / 4
			t.score += e.steps.chroma.quantize(&c, &e.tokens.prices[planeChroma], 0, *above+*left, lambda, &t.levels[i])
			*above, *left = t.levels[i].coded(), t.levels[i].coded()
			*tintAbove = int16(c[0]) - int16(*above)*t.levels[i].values[0]*int16(e.steps.chroma.step[0])
			*tintLeft = *tintAbove
		}
	})
}

// splitLuma predicts each subblock from those before it. It gives up, and returns false, once it
// is unlikely to beat a score.
func (e *encoder) splitLuma(t *trial, toBeat score) bool {
	// The macroblock as it is restored, with a row above, a column to the left, and four more
	// pixels to the upper right. Every subblock of the last column uses those four.
	var area [17][32]uint8
	area[0][0] = e.corner[0]
	copy(area[0][1:], e.above[e.x].pixels[0][:])
	last := area[0][16]
	beyond := [4]uint8{last, last, last, last}
	if e.x+1 < e.columns {
		beyond = [4]uint8(e.above[e.x+1].pixels[0][:])
	}
	for y, v := range &e.left.pixels[0] {
		area[y+1][0] = v
	}
	for y := 0; y < 16; y += 4 {
		*(*[4]uint8)(area[y][17:]) = beyond
	}

	prices, estimateLambda, modeLambda := modePrices(), e.estimateLambda(), e.lambda*e.modePrice
	aboveModes, leftModes := e.above[e.x].modes, e.left.modes
	t.above, t.left, t.score = e.above[e.x].coded, e.left.coded, modeLambda*score(prices.split)
	var values pool
	var around [13]uint8
	var predicted pixels
	var c coefficients
	var quantized levels
	for i := range 16 {
		x, y := i%4*4, i/4*4
		around[0], around[1], around[2], around[3] = area[y+4][x], area[y+3][x], area[y+2][x], area[y+1][x]
		*(*[9]uint8)(around[4:]) = [9]uint8(area[y][x:])
		values.fill(&around)
		estimates, price := values.estimate(&e.source[i]), &prices.subblock[aboveModes[i%4]][leftModes[i/4]]
		// Each is an estimate with its mode in the low bits.
		first, second := math.MaxInt32, math.MaxInt32
		for mode := range modes {
			ranked := (estimates[mode/4].at(mode%4)+price[mode]*estimateLambda>>16)<<4 | mode
			first, second = min(first, ranked), min(second, max(first, ranked))
		}

		above, left := &t.above.luma[i%4], &t.left.luma[i/4]
		best := worst
		for _, ranked := range [...]int{first, second} {
			if ranked*100 > first*closeForSubblock {
				break
			}
			mode := ranked & 15
			values.predict(mode, &predicted)
			forwardDCT(&e.source[i], &predicted, &c)
			tried := modeLambda*score(price[mode]) + e.steps.luma.quantize(&c, &e.tokens.prices[planeSubblock], 0, *above+*left, e.lambda, &quantized)
			if tried < best {
				best, t.modes[i], t.levels[i], t.pixels[i] = tried, uint8(mode), quantized, predicted
			}
		}
		if t.score += best; t.score >= toBeat {
			return false
		}
		correct(&e.steps.luma, &t.levels[i], &c, &t.pixels[i])
		for row := range 4 {
			*(*[4]uint8)(area[y+1+row][x+1:]) = [4]uint8(t.pixels[i][4*row:])
		}
		*above, *left = t.levels[i].coded(), t.levels[i].coded()
		aboveModes[i%4], leftModes[i/4] = t.modes[i], t.modes[i]
	}
	return true
}

// record notes the tokens of the macroblock.
func (e *encoder) record(luma, chroma *trial, split bool) {
	above, left := e.above[e.x].coded, e.left.coded
	block := func(plane, first int, l *levels, above, left *uint8) {
		e.tokens.record(plane, first, *above+*left, l)
		*above, *left = l.coded(), l.coded()
	}
	plane, first := planeSubblock, 0
	if !split {
		block(planeDC, 0, &luma.dc, &above.dc, &left.dc)
		plane, first = planeAC, 1
	}
	for i := range 16 {
		block(plane, first, &luma.levels[i], &above.luma[i%4], &left.luma[i/4])
	}
	for i := range 8 {
		block(planeChroma, 0, &chroma.levels[i], &above.chroma[i/4*2+i%2], &left.chroma[i/2])
	}
}

// advance makes the macroblock the neighbour of the one to its right and the one below.
func (e *encoder) advance(luma, chroma *trial) {
	above, left := &e.above[e.x], &e.left
	e.corner = [3]uint8{above.pixels[0][15], above.pixels[1][7], above.pixels[2][7]}
	keep := func(plane, across int, blocks []pixels) {
		for i := range across {
			*(*[4]uint8)(above.pixels[plane][4*i:]) = [4]uint8(blocks[across*(across-1)+i][12:])
			b := &blocks[across*i+across-1]
			*(*[4]uint8)(left.pixels[plane][4*i:]) = [4]uint8{b[3], b[7], b[11], b[15]}
		}
	}
	keep(0, 4, luma.pixels[:])
	keep(1, 2, chroma.pixels[:4])
	keep(2, 2, chroma.pixels[4:8])
	above.modes, left.modes = [4]uint8(luma.modes[12:]), [4]uint8{luma.modes[3], luma.modes[7], luma.modes[11], luma.modes[15]}
	above.coded, left.coded = luma.above, luma.left
	above.coded.chroma, left.coded.chroma = chroma.above.chroma, chroma.left.chroma
	above.coded.tint, left.coded.tint = chroma.above.tint, chroma.left.tint
}
