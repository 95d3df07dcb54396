package vp8

import (
	"encoding/binary"
	"slices"
	"sync"
)

// put takes one bit of a mode's code: to write it, or to price it.
type put func(bit bool, prob uint8)

const probWhole = 145

func putWholeMode(put put, mode uint8) {
	put(true, probWhole)
	if mode == modeDC || mode == modeVertical {
		put(false, 156)
		put(mode == modeVertical, 163)
	} else {
		put(true, 156)
		put(mode == modeTrueMotion, 128)
	}
}

func putChromaMode(put put, mode uint8) {
	if put(mode != modeDC, 142); mode != modeDC {
		if put(mode != modeVertical, 114); mode != modeVertical {
			put(mode == modeTrueMotion, 183)
		}
	}
}

// subblockCodes are the paths through the tree of section 11.2, as decisions.
var subblockCodes = [modes][]decision{
	modeDC:             {0},
	modeTrueMotion:     {1, 2},
	modeVertical:       {1, 3, 4},
	modeHorizontal:     {1, 3, 5, 6, 8},
	modeDownRight:      {1, 3, 5, 6, 9, 10},
	modeVerticalRight:  {1, 3, 5, 6, 9, 11},
	modeDownLeft:       {1, 3, 5, 7, 12},
	modeVerticalLeft:   {1, 3, 5, 7, 13, 14},
	modeHorizontalDown: {1, 3, 5, 7, 13, 15, 16},
	modeHorizontalUp:   {1, 3, 5, 7, 13, 15, 17},
}

func subblockProbs(above, left uint8) []uint8 { return modeProbs[(int(above)*modes+int(left))*9:] }

type allModePrices struct {
	whole, chroma [4]int
	split         int
	subblock      [modes][modes][modes]int // by the mode above, and the mode to the left
}

var modePrices = sync.OnceValue(func() *allModePrices {
	p := &allModePrices{split: price(false, probWhole)}
	for mode := range uint8(4) {
		putWholeMode(func(bit bool, prob uint8) { p.whole[mode] += price(bit, prob) }, mode)
		putChromaMode(func(bit bool, prob uint8) { p.chroma[mode] += price(bit, prob) }, mode)
	}
	for i := range uint8(modes * modes) {
		for mode, code := range &subblockCodes {
			p.subblock[i/modes][i%modes][mode] = priceAll(code, subblockProbs(i/modes, i%modes))
		}
	}
	return p
})

// frame puts the encoded macroblocks together (section 9).
func (e *encoder) frame() (frame []byte, fits bool) {
	probs := e.tokens.probs()
	header := e.header(&probs)
	const shown = 1 << 4
	start := binary.LittleEndian.AppendUint32(nil, uint32(len(header))<<5|shown)[:3]
	start = append(start, 0x9d, 0x01, 0x2a)
	start = binary.LittleEndian.AppendUint16(start, uint16(e.picture.Rect.Dx()))
	start = binary.LittleEndian.AppendUint16(start, uint16(e.picture.Rect.Dy()))
	return slices.Concat(start, header, e.tokens.write(&probs)), len(header) <= maxHeader
}

func (e *encoder) header(probs *[tokenProbs + 256]uint8) []byte {
	var members [4]int
	empty := 0
	for i := range e.macroblocks {
		if members[e.macroblocks[i].segment]++; e.macroblocks[i].empty {
			empty++
		}
	}
	segmentProbs := []uint8{probOf(members[0]+members[1], members[2]+members[3]), probOf(members[0], members[1]), probOf(members[2], members[3])}
	emptyProb := probOf(len(e.macroblocks)-empty, empty)

	w := newBoolWriter()
	w.number(0, 2) // the colour space, and pixels need clamping
	segmented := w.flag(members[0] < len(e.macroblocks))
	if segmented {
		w.number(0b111, 3) // a map follows, and settings, which are absolute
		for _, s := range &e.plan.segments {
			w.signed(s.index, 7)
		}
		for _, s := range &e.plan.segments {
			w.signed(s.filter, 6)
		}
		for _, prob := range segmentProbs {
			w.flag(true)
			w.number(int(prob), 8)
		}
	}
	w.flag(false) // the normal filter
	w.number(max(e.plan.segments[0].filter, min(e.plan.segments[3].filter, 1)), 6)
	w.number(0, 3) // its sharpness
	w.flag(false)  // the same for every mode
	w.number(0, 2) // one partition of tokens
	w.number(e.plan.segments[0].index, 7)
	for _, offset := range []int{lumaDCOffset, secondDCOffset, secondACOffset, chromaDCOffset, 0} {
		w.signed(offset, 4)
	}
	w.flag(false) // no later frame needs these probabilities
	for i, standard := range &defaultProbs {
		if w.put(probs[i] != standard, keepProbs[i]); probs[i] != standard {
			w.number(int(probs[i]), 8)
		}
	}
	w.flag(true) // macroblocks say whether they are empty
	w.number(int(emptyProb), 8)

	above := make([][4]uint8, e.columns)
	for row := range slices.Chunk(e.macroblocks, e.columns) {
		var left [4]uint8
		for x := range row {
			mb := &row[x]
			if segmented {
				w.putAll([]decision{decide(0, mb.segment >= 2), decide(1+int(mb.segment/2), mb.segment%2 == 1)}, segmentProbs)
			}
			w.put(mb.empty, emptyProb)
			mb.writeModes(w, &above[x], &left)
		}
	}
	return w.finish()
}

func (mb *macroblock) writeModes(w *boolWriter, above, left *[4]uint8) {
	if mb.split {
		w.put(false, probWhole)
		for i, mode := range &mb.modes {
			w.putAll(subblockCodes[mode], subblockProbs(above[i%4], left[i/4]))
			above[i%4], left[i/4] = mode, mode
		}
	} else {
		putWholeMode(w.put, mb.modes[0])
		*above, *left = [4]uint8(mb.modes[:]), [4]uint8(mb.modes[:])
	}
	putChromaMode(w.put, mb.chroma)
}
