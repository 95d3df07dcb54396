package wasm

import (
	"encoding/binary"
	"fmt"
)

// The sections of a module, by their ids.
const (
	customSection   = 0
	typeSection     = 1
	importSection   = 2
	functionSection = 3
	tableSection    = 4
	memorySection   = 5
	globalSection   = 6
	exportSection   = 7
	startSection    = 8
	elementSection  = 9
	codeSection     = 10
	dataSection     = 11
	countSection    = 12
	tagSection      = 13
)

var sectionOrder = []byte{
	typeSection, importSection, functionSection, tableSection, memorySection, tagSection, globalSection,
	exportSection, startSection, elementSection, countSection, codeSection, dataSection,
}

const header = "\x00asm\x01\x00\x00\x00"

// The types of values.
const (
	i32     = 0x7f
	i64     = 0x7e
	f32     = 0x7d
	f64     = 0x7c
	funcref = 0x70
)

// The instructions that this package writes, or looks for.
const (
	opLoop         = 0x03
	opIf           = 0x04
	opEnd          = 0x0b
	opCall         = 0x10
	opTailIndirect = 0x13 // the last of the four that call
	opLocalGet     = 0x20
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opTableGet     = 0x25
	opTableSet     = 0x26
	opMemoryGrow   = 0x40
	opConst        = 0x41
	opEqualsZero   = 0x45
	opSubtract     = 0x6b
	opMisc         = 0xfc
	opVector       = 0xfd

	miscTableGrow = 15
	miscTableSize = 16
	noResult      = 0x40
)

// malformed is what a reader panics with. Compile recovers it.
type malformed string

// reader takes values from the front of some bytes.
type reader []byte

func (r *reader) take(n uint32) reader {
	if uint64(n) > uint64(len(*r)) {
		panic(malformed("it ends too early"))
	}
	taken := (*r)[:n:n]
	*r = (*r)[n:]
	return taken
}

func (r *reader) byte() byte { return r.take(1)[0] }

// number reads an unsigned number, or skips a signed one.
func (r *reader) number() (n uint32) {
	for shift := 0; ; shift += 7 {
		b := r.byte()
		n |= uint32(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

func (r *reader) sized() reader { return r.take(r.number()) }

// since returns what has been read since the reader was at start.
func (r *reader) since(start reader) []byte { return start[:len(start)-len(*r)] }

func (r *reader) valueType() byte {
	t := r.byte()
	if t == 0x63 || t == 0x64 {
		panic(malformed("it has typed references, which the build lacks"))
	}
	return t
}

func (r *reader) limits() {
	flags := r.byte()
	if flags > 1 {
		panic(malformed("it has shared or 64-bit memory, which the build lacks"))
	}
	for range 1 + flags {
		r.number()
	}
}

// instruction reads one, and returns its first byte.
func (r *reader) instruction() byte {
	op := r.byte()
	numbers := 0
	switch {
	case op <= 0x01, op == 0x05, op == 0x0a, op == opEnd, op == 0x0f, op == 0x1a, op == 0x1b, op >= 0x45 && op <= 0xc4, op == 0xd1:
	case op <= opIf, op == 0x08, op == 0x0c, op == 0x0d, op == opCall, op == 0x12, op >= opLocalGet && op <= opTableSet, op >= 0x3f && op <= 0x42, op == 0xd0, op == 0xd2:
		numbers = 1
	case op == 0x11, op == opTailIndirect, op >= 0x28 && op <= 0x3e:
		numbers = 2
	case op == 0x0e: // br_table
		numbers = int(r.number()) + 1
	case op == 0x1c: // select, with types
		r.sized()
	case op == 0x1f: // try_table
		r.number()
		for range r.number() {
			if hasTag := r.byte() < 2; hasTag {
				r.number()
			}
			r.number()
		}
	case op == 0x43:
		r.take(4)
	case op == 0x44:
		r.take(8)
	case op == opMisc:
		switch code := r.number(); code {
		case 8, 10, 12, 14:
			numbers = 2
		case 9, 11, 13, miscTableGrow, miscTableSize, 17:
			numbers = 1
		}
	case op == opVector:
		switch code := r.number(); {
		case code <= 11, code == 92, code == 93: // loads and stores
			numbers = 2
		case code <= 13: // a constant, or a shuffle
			r.take(16)
		case code >= 21 && code <= 34: // a lane
			numbers = 1
		case code >= 84 && code <= 91: // both
			numbers = 3
		}
	default:
		panic(malformed(fmt.Sprintf("it has the instruction %#x; the build lacks threads, garbage collection and the older form of exceptions", op)))
	}
	for range numbers {
		r.number()
	}
	return op
}

// vector is the contents of a section: a count, and that many items.
type vector struct {
	count uint32
	items []byte
}

// add appends an item, and returns its index.
func (v *vector) add(parts ...[]byte) uint32 {
	for _, part := range parts {
		v.items = append(v.items, part...)
	}
	v.count++
	return v.count - 1
}

func (v *vector) encode() []byte { return append(number(v.count), v.items...) }

func number(n uint32) []byte { return binary.AppendUvarint(nil, uint64(n)) }

func sized[T ~string | ~[]byte](data T) []byte { return append(number(uint32(len(data))), data...) }

// with returns an instruction and its operand.
func with(op byte, operand uint32) []byte { return append([]byte{op}, number(operand)...) }
