package vp8

import (
	"encoding/binary"
	"math/bits"
)

// A probability is that of a 0, in 256ths.

// probOf returns the probability that suits some counts.
func probOf(zeros, ones int) uint8 {
	total := max(zeros+ones, 1)
	return uint8(min(max((256*zeros+total/2)/total, 1), 255))
}

// log2 returns the logarithm of a positive number, in 256ths.
func log2(n uint64) int {
	whole := bits.Len64(n) - 1
	// Squaring a number from 1 to 2 shifts the next bit of its logarithm out.
	x, log := n<<(63-whole)>>33, whole
	for range 8 {
		x = x * x >> 30
		bit := x >> 31
		x, log = x>>bit, 2*log+int(bit)
	}
	return log
}

var bitPrices = func() (prices [256]uint16) {
	for prob := range prices {
		prices[prob] = uint16(8*256 - log2(uint64(max(prob, 1))))
	}
	return prices
}()

// price returns what a bit costs to write, in 256ths of a bit.
func price(bit bool, prob uint8) int {
	if bit {
		prob = -prob
	}
	return int(bitPrices[prob])
}

func priceAll(decisions []decision, probs []uint8) (sum int) {
	for _, d := range decisions {
		sum += price(d&1 == 1, probs[d>>1])
	}
	return sum
}

// boolWriter is the arithmetic coder of section 7.
type boolWriter struct {
	out     []byte
	low     uint64 // 8 bits, the pending ones, and above those a carry
	span    uint64 // from 128 to 255
	pending int
}

func newBoolWriter() *boolWriter { return &boolWriter{span: 255} }

func (w *boolWriter) put(bit bool, prob uint8) {
	w.putAll([]decision{decide(0, bit)}, []uint8{prob})
}

func (w *boolWriter) putAll(decisions []decision, probs []uint8) {
	low, span, pending := w.low, w.span, w.pending
	for _, d := range decisions {
		// Bits are as good as random, so masks are faster than a branch.
		split, one := 1+(span-1)*uint64(probs[d>>1])>>8, -uint64(d&1)
		low, span = low+split&one, split+(span-2*split)&one
		shift := bits.LeadingZeros8(uint8(span))
		low, span, pending = low<<shift, span<<shift, pending+shift
		if pending >= 32 {
			pending -= 32
			w.emit(low >> (pending + 8))
			low &= 1<<(pending+8) - 1
		}
	}
	w.low, w.span, w.pending = low, span, pending
}

// emit writes 32 bits, and carries the 33rd into what is already written.
func (w *boolWriter) emit(word uint64) {
	for i, carry := len(w.out)-1, word>>32 != 0; carry; i-- {
		w.out[i]++
		carry = w.out[i] == 0
	}
	w.out = binary.BigEndian.AppendUint32(w.out, uint32(word))
}

func (w *boolWriter) flag(bit bool) bool {
	w.put(bit, 128)
	return bit
}

func (w *boolWriter) number(value, size int) {
	for i := size - 1; i >= 0; i-- {
		w.flag(value>>i&1 == 1)
	}
}

// signed writes a number that a header may leave out if it is 0.
func (w *boolWriter) signed(value, size int) {
	if w.flag(value != 0) {
		w.number(max(value, -value), size)
		w.flag(value < 0)
	}
}

// finish pads the bits, since a decoder reads ahead.
func (w *boolWriter) finish() []byte {
	size := len(w.out) + w.pending/8 + 3
	for len(w.out) < size {
		w.flag(false)
	}
	return w.out[:size]
}
