package vp8l

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// bitWriter fills each byte from its lowest bit.
type bitWriter struct {
	out     []byte
	pending uint64
	count   int
}

func (w *bitWriter) put(value, size int) {
	w.pending |= uint64(value) << w.count
	if w.count += size; w.count >= 32 {
		w.out = binary.LittleEndian.AppendUint32(w.out, uint32(w.pending))
		w.pending, w.count = w.pending>>32, w.count-32
	}
}

func (w *bitWriter) flag(bit bool) {
	if bit {
		w.put(1, 1)
	} else {
		w.put(0, 1)
	}
}

func (w *bitWriter) append(other *bitWriter) {
	for _, b := range other.out {
		w.put(int(b), 8)
	}
	w.put(int(other.pending), other.count)
}

func (w *bitWriter) finish() []byte {
	return binary.LittleEndian.AppendUint32(w.out, uint32(w.pending))[:len(w.out)+(w.count+7)/8]
}

// A code is a symbol's bits, in the order of writing.
type code struct{ bits, length uint16 }

// huffman returns a canonical prefix code, none of whose codes is longer than limit.
func huffman(counts []int, limit uint16) []code {
	var used []int
	for s, n := range counts {
		if n > 0 {
			used = append(used, s)
		}
	}
	if len(used) == 1 { // a tree needs two leaves
		used = append(used, used[0]^1)
	}
	slices.SortStableFunc(used, func(a, b int) int { return counts[a] - counts[b] })
	codes := make([]code, len(counts))
	// Treating rare symbols as less rare makes the tree shallower.
	for floor := 1; ; floor *= 2 {
		weights := make([]int, len(used))
		for i, s := range used {
			weights[i] = max(counts[s], floor)
		}
		if depths := leafDepths(weights); slices.Max(depths) <= limit {
			for i, s := range used {
				codes[s].length = depths[i]
			}
			break
		}
	}
	next := uint16(0)
	for length := uint16(1); length <= limit; length, next = length+1, next<<1 {
		for s := range codes {
			if codes[s].length == length {
				codes[s].bits = bits.Reverse16(next) >> (16 - length)
				next++
			}
		}
	}
	return codes
}

// leafDepths builds Huffman's tree over weights that are in order. The nodes that it makes are in
// order too, so the lightest is always at the front of one of two queues.
func leafDepths(weights []int) []uint16 {
	leaves := len(weights)
	parents := make([]int, 2*leaves-1)
	for leaf, node := 0, leaves; len(weights) < len(parents); {
		sum := 0
		for range 2 {
			queue := &node
			if leaf < leaves && (node == len(weights) || weights[leaf] <= weights[node]) {
				queue = &leaf
			}
			sum, parents[*queue] = sum+weights[*queue], len(weights)
			*queue++
		}
		weights = append(weights, sum)
	}
	depths := make([]uint16, len(parents))
	for i := len(parents) - 2; i >= 0; i-- {
		depths[i] = depths[parents[i]] + 1
	}
	return depths[:leaves]
}

// writeCodes chooses the codes of an alphabet, and describes them.
func writeCodes(w *bitWriter, counts []int) []code {
	isUsed := func(n int) bool { return n > 0 }
	if first := max(slices.IndexFunc(counts, isUsed), 0); first < 256 && !slices.ContainsFunc(counts[first+1:], isUsed) {
		w.put(0b101, 3) // a simple code, of one symbol, which has 8 bits
		w.put(first, 8)
		return nil // and which takes no bits to write
	}
	codes := huffman(counts, 15)

	// The lengths have a code of their own, in which 16 repeats the last, and 17 and 18 are zeros.
	var lengths []symbol
	for i := 0; i < len(codes); {
		length, run := codes[i].length, 1
		for i+run < len(codes) && codes[i+run].length == length {
			run++
		}
		s := symbol{index: length}
		switch {
		case length == 0 && run >= 11:
			run = min(run, 138)
			s = symbol{18, 7, uint32(run - 11)}
		case length == 0 && run >= 3:
			s = symbol{17, 3, uint32(run - 3)}
		case run >= 3 && i > 0 && codes[i-1].length == length:
			run = min(run, 6)
			s = symbol{16, 2, uint32(run - 3)}
		default:
			run = 1
		}
		lengths, i = append(lengths, s), i+run
	}
	lengthCounts := make([]int, 19)
	for _, s := range lengths {
		lengthCounts[s.index]++
	}
	inner := huffman(lengthCounts, 7)
	w.flag(false) // not simple
	w.put(19-4, 4)
	for _, s := range [...]int{17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} {
		w.put(int(inner[s].length), 3)
	}
	w.flag(false) // every symbol has a length
	for _, s := range lengths {
		w.put(int(inner[s.index].bits), int(inner[s.index].length))
		w.put(int(s.extra), int(s.extraBits))
	}
	return codes
}
