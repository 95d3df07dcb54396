package jpeg

import (
	"bytes"
	"encoding/binary"
)

// slack is more than the bytes that one block can take, so only whole blocks need to check for the end.
const slack = 512

// bitReader holds the coded data of a scan, with its markers and stuffing taken out.
type bitReader struct {
	data     []byte
	restarts []int // where each stretch after the first starts
	at, end  int   // in bits
}

// load takes in a scan, and returns the rest of the file.
func (r *bitReader) load(file []byte) []byte {
	if r.data == nil {
		r.data = make([]byte, 0, len(file)+slack)
	}
	r.data, r.restarts, r.at = r.data[:0], r.restarts[:0], 0
	for scanning := true; scanning; {
		i := bytes.IndexByte(file, 0xff)
		if i < 0 || i+1 == len(file) {
			break
		}
		r.data = append(r.data, file[:i]...)
		switch next := file[i+1]; {
		case next == 0:
			r.data, file = append(r.data, 0xff), file[i+2:]
		case next == 0xff:
			file = file[i+1:]
		case next&0xf8 == 0xd0:
			r.restarts, file = append(r.restarts, len(r.data)), file[i+2:]
		default:
			file, scanning = file[i:], false
		}
	}
	r.end = 8 * len(r.data)
	r.data = append(r.data, make([]byte, slack)...)
	return file
}

// restart moves on to the next stretch, which must start where this one has ended.
func (r *bitReader) restart() bool {
	if len(r.restarts) == 0 || r.restarts[0] != (r.at+7)/8 {
		return false
	}
	r.at, r.restarts = 8*r.restarts[0], r.restarts[1:]
	return true
}

// peek returns at least the next 57 bits, from the highest down.
func peek(data []byte, at int) uint64 { return binary.BigEndian.Uint64(data[at>>3:]) << (at & 7) }

// top returns the first n of some bits, where n may be 0.
func top(bits uint64, n int) int32 { return int32(bits >> 1 >> ((63 - n) & 63)) }

// signed returns the number that the first n of some bits stand for (section F.2.2.1).
func signed(bits uint64, n int) int32 {
	negative := int32(^bits >> 63)
	return top(bits, n) - (negative<<(n&31) - negative)
}

const quickBits = 10

// huffman finds a code by its first bits. An entry is a length above a symbol, or 0 for no code.
type huffman struct {
	quick   [1 << quickBits]uint16
	limits  [17]uint32 // by length, the first code of 16 bits that is longer
	offsets [17]int    // by length, from a code to its place in symbols
	symbols []byte
}

func (h *huffman) decode(bits uint64) (length, symbol int) {
	entry := h.quick[bits>>(64-quickBits)]
	if entry == 0 {
		entry = h.search(uint32(bits >> 48))
	}
	return int(entry >> 8), int(entry & 0xff)
}

func (h *huffman) search(bits uint32) uint16 {
	for length := quickBits + 1; length <= 16; length++ {
		if bits < h.limits[length] {
			return uint16(length<<8) | uint16(h.symbols[h.offsets[length]+int(bits>>(16-length))])
		}
	}
	return 0
}

func (d *decoder) readTables(body []byte) bool {
	for len(body) > 0 {
		if len(body) < 17 || body[0]>>4 > 1 || body[0]&15 > 3 {
			return false
		}
		h := &huffman{symbols: body[17:]}
		code, n := 0, 0
		for length := 1; length <= 16; length, code = length+1, code<<1 {
			count := int(body[length])
			if code+count > 1<<length || n+count > len(h.symbols) {
				return false
			}
			if length <= quickBits {
				spread := quickBits - length
				for i := range count << spread {
					h.quick[code<<spread+i] = uint16(length<<8) | uint16(h.symbols[n+i>>spread])
				}
			}
			h.offsets[length] = n - code
			code, n = code+count, n+count
			h.limits[length] = uint32(code << (16 - length))
		}
		d.tables[body[0]>>4][body[0]&15], body = h, body[17+n:]
	}
	return true
}
