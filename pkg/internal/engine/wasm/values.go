package wasm

import (
	"math"
	"strconv"
)

// ToBits converts a value that JavaScript has made ready for a type: an i64 is its
// digits, and all else is a number.
func ToBits(valueType byte, value any) uint64 {
	n, _ := value.(float64)
	switch valueType {
	case i32:
		return uint64(uint32(int32(n)))
	case i64:
		digits, _ := value.(string)
		whole, _ := strconv.ParseInt(digits, 10, 64) // it has been cut to 64 bits
		return uint64(whole)
	case f32:
		return uint64(math.Float32bits(float32(n)))
	case f64:
		return math.Float64bits(n)
	}
	return uint64(n) // a reference is an address or an index, and has fewer than 53 bits
}

// FromBits is the inverse of ToBits.
func FromBits(valueType byte, bits uint64) any {
	switch valueType {
	case i32:
		return int(int32(bits))
	case i64:
		return strconv.FormatInt(int64(bits), 10)
	case f32:
		return float64(math.Float32frombits(uint32(bits)))
	case f64:
		return math.Float64frombits(bits)
	}
	return float64(bits)
}
