package font

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// table is a run of big-endian fields. Reading past its end panics, and guard
// makes an error of that: fonts are offsets to offsets, and a check at each step
// would bury the formats.
type table []byte

var errDamaged = errors.New("it is cut short or damaged")

func guard(read func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errDamaged
		}
	}()
	return read()
}

func (t table) u16(at int) int { return int(binary.BigEndian.Uint16(t[at:])) }
func (t table) i16(at int) int { return int(int16(t.u16(at))) }
func (t table) u32(at int) int { return int(binary.BigEndian.Uint32(t[at:])) }

// number reads a field of any size.
func (t table) number(at, size int) (n int) {
	for _, b := range t.part(at, size) {
		n = n<<8 | int(b)
	}
	return n
}

func (t table) part(at, size int) table { return t[:len(t):len(t)][at : at+size : at+size] }

// follow returns what the 16-bit offset in a field points to.
func (t table) follow(at int) table { return t[t.u16(at):] }

// list reads a count, and as many 16-bit fields after it.
func (t table) list(at int) []int {
	items := make([]int, t.u16(at))
	for i := range items {
		items[i] = t.u16(at + 2 + 2*i)
	}
	return items
}

func (t table) set16(at, n int) { binary.BigEndian.PutUint16(t[at:], uint16(n)) }
func (t table) set32(at, n int) { binary.BigEndian.PutUint32(t[at:], uint32(n)) }

func (t *table) add16(values ...int) {
	for _, n := range values {
		*t = binary.BigEndian.AppendUint16(*t, uint16(n))
	}
}

func (t *table) add32(values ...int) {
	for _, n := range values {
		*t = binary.BigEndian.AppendUint32(*t, uint32(n))
	}
}

// addSearchHints adds the three fields that precede a sorted list.
func (t *table) addSearchHints(count, size int) {
	log := bits.Len(uint(count)) - 1
	t.add16(size<<log, log, count*size-size<<log)
}

// split cuts data into one part for each glyph. Short offsets count pairs of bytes.
func split(data, offsets table, count int, long bool) []table {
	offset := func(i int) int {
		if long {
			return offsets.u32(4 * i)
		}
		return 2 * offsets.u16(2*i)
	}
	parts := make([]table, count)
	for i := range parts {
		parts[i] = data.part(offset(i), offset(i+1)-offset(i))
	}
	return parts
}

// budget bounds the steps spent on a font, whose offsets can share targets so
// that a small file describes endless work.
type budget int

func (b *budget) spend(steps int) {
	if *b += budget(steps); *b > 300_000_000 {
		panic(errDamaged)
	}
}
