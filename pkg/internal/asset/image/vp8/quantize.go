package vp8

// A score is what the encoder makes as small as it can: the squared error of the coefficients,
// times errorUnit, plus the price of their bits, times lambda.
type score int64

const (
	errorUnit       = 1 << 12
	worst     score = 1 << 60
)

// zigzag is the order in which a block's coefficients are written.
var zigzag = [16]uint8{0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15}

// levels are a block's quantised coefficients, in the order of writing.
type levels struct {
	values [16]int16
	end    int // past the last that is not 0. Values from here on mean nothing
}

func (l *levels) coded() uint8 { return uint8(min(l.end, 1)) }

// A quantizer has the steps for a block's first coefficient and for the rest.
type quantizer struct {
	step, inverse [2]int
}

func newQuantizer(dc, ac int32) quantizer {
	return quantizer{[2]int{int(dc), int(ac)}, [2]int{1 << 18 / int(dc), 1 << 18 / int(ac)}}
}

// restore returns the coefficients as a decoder has them.
func (q *quantizer) restore(l *levels, out *coefficients) {
	*out = coefficients{}
	for i, v := range l.values[:l.end] {
		out[zigzag[i]&15] = int32(v) * int32(q.step[min(i, 1)])
	}
}

// quantize chooses the levels with the best score, and returns that. Each coefficient may be
// rounded to the nearest level or to the one below, and the block may end early. A level's price
// depends on the level before it, so this is a search for the cheapest path through two nodes
// for each coefficient.
func (q *quantizer) quantize(c *coefficients, prices *planePrices, first int, context uint8, lambda score, out *levels) score {
	var energy, end int
	if first == 0 {
		if energy = int(c[0]) * int(c[0]); 3*energy > q.step[0]*q.step[0] {
			end = 1
		}
	}
	// Nothing after the last coefficient of some size is worth its bits.
	least := q.step[1] * q.step[1] / 3
	for i := 1; i < 16; i++ {
		v := int(c[zigzag[i]&15])
		if energy += v * v; v*v > least {
			end = i + 1
		}
	}
	start := &prices[first][context]
	best := lambda * score(start.end)
	out.end = 0
	if end == 0 {
		return score(energy)*errorUnit + best
	}

	// Scores count from that of a block of zeros. Node 0 is the nearest level, and 1 the lower.
	var nearest [16]int16
	var cameFrom [16][2]uint8
	var lastNode uint8
	score0, score1, from0, from1 := score(0), worst, start, start
	if context == 0 {
		score0 = lambda * score(start.more) // which only a block's start pays in this context
	}
	for i := first; i < end; i++ {
		size := int(c[zigzag[i&15]&15])
		size = max(size, -size)
		step := q.step[min(i, 1)]
		level := min((size*q.inverse[min(i, 1)]+1<<17)>>18, maxLevel)
		nearest[i&15] = int16(level)
		next := &prices[(i&15)+1]

		priced := min(level, maxPriced)
		upper, other := score0+lambda*score(from0.level[priced]), score1+lambda*score(from1.level[priced])
		var via uint8
		if other < upper {
			upper, via = other, 1
		}
		cameFrom[i&15][0] = via
		if level == 0 {
			score0, score1, from0 = upper, worst, &next[0]
			continue
		}
		priced = min(level-1, maxPriced)
		lower, other := score0+lambda*score(from0.level[priced]), score1+lambda*score(from1.level[priced])
		via = 0
		if other < lower {
			lower, via = other, 1
		}
		cameFrom[i&15][1] = via

		value := level * step
		score0, from0 = upper+score(value*(value-2*size))*errorUnit, &next[min(level, 2)]
		value -= step
		score1, from1 = lower+score(value*(value-2*size))*errorUnit, &next[min(level-1, 2)]
		if ended := score0 + lambda*score(from0.end); ended < best {
			best, out.end, lastNode = ended, i+1, 0
		}
		if ended := score1 + lambda*score(from1.end); level > 1 && ended < best {
			best, out.end, lastNode = ended, i+1, 1
		}
	}
	out.values[0] = 0
	for i, node := out.end-1, lastNode; i >= first; i-- {
		sign := int16(c[zigzag[i&15]&15] >> 31)
		out.values[i&15] = (nearest[i&15] - int16(node)) ^ sign - sign
		node = cameFrom[i&15][node&1]
	}
	return score(energy)*errorUnit + best
}
