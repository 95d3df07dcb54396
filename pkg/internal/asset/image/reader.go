package image

import "encoding/binary"

var (
	be = binary.BigEndian
	le = binary.LittleEndian
)

// reader takes fields off the front of some bytes. Past their end it gives
// zeros and sets short, so that a parser need check only once.
type reader struct {
	rest  []byte
	short bool
}

func (r *reader) take(n int) []byte {
	if n < 0 || n > len(r.rest) {
		r.rest, r.short = nil, true
		return nil
	}
	b := r.rest[:n:n]
	r.rest = r.rest[n:]
	return b
}

// big reads a big-endian number of n bytes.
func (r *reader) big(n int) (v int) {
	for _, b := range r.take(n) {
		v = v<<8 | int(b)
	}
	return v
}

// little reads a little-endian number of n bytes.
func (r *reader) little(n int) (v int) {
	for i, b := range r.take(n) {
		v |= int(b) << (8 * i)
	}
	return v
}

// since returns what has been read since r.rest was start.
func (r *reader) since(start []byte) []byte {
	return start[:len(start)-len(r.rest)]
}

// from returns a reader that starts at an offset in data.
func from(data []byte, offset int) *reader {
	r := &reader{rest: data}
	r.take(offset)
	return r
}
