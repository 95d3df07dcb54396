package vp8

// Both are a block of 4 by 4, row by row.
type (
	pixels       [16]uint8
	coefficients [16]int32
)

// forwardDCT transforms what a prediction has missed. The result is twice the orthonormal one.
func forwardDCT(source, predicted *pixels, out *coefficients) {
	const cos, sin = 5352, 2217 // of an eighth of pi, times the root of 2, in 12 bits
	var t coefficients
	for i := 0; i <= 12; i += 4 {
		d0, d1 := int32(source[i])-int32(predicted[i]), int32(source[i+1])-int32(predicted[i+1])
		d2, d3 := int32(source[i+2])-int32(predicted[i+2]), int32(source[i+3])-int32(predicted[i+3])
		a, b, c, d := d0+d3, d1+d2, d1-d2, d0-d3
		t[i], t[i+1], t[i+2], t[i+3] = (a+b)*8, (c*sin+d*cos+256)>>9, (a-b)*8, (d*sin-c*cos+256)>>9
	}
	for i := range 4 {
		a, b, c, d := t[i]+t[i+12], t[i+4]+t[i+8], t[i+4]-t[i+8], t[i]-t[i+12]
		out[i], out[i+4], out[i+8], out[i+12] = (a+b+7)>>4, (c*sin+d*cos+1<<15)>>16, (a-b+7)>>4, (d*sin-c*cos+1<<15)>>16
	}
}

// addInverseDCT corrects a prediction exactly as a decoder does (section 14.3).
func addInverseDCT(in *coefficients, p *pixels) {
	cos := func(v int32) int32 { return v + v*20091>>16 }
	sin := func(v int32) int32 { return v * 35468 >> 16 }
	var t coefficients
	for i := range 4 {
		a, b := in[i]+in[i+8], in[i]-in[i+8]
		c, d := sin(in[i+4])-cos(in[i+12]), cos(in[i+4])+sin(in[i+12])
		t[i], t[i+4], t[i+8], t[i+12] = a+d, b+c, b-c, a-d
	}
	for i := 0; i <= 12; i += 4 {
		a, b := t[i]+4+t[i+2], t[i]+4-t[i+2]
		c, d := sin(t[i+1])-cos(t[i+3]), cos(t[i+1])+sin(t[i+3])
		p[i], p[i+1] = clamp(int32(p[i])+(a+d)>>3), clamp(int32(p[i+1])+(b+c)>>3)
		p[i+2], p[i+3] = clamp(int32(p[i+2])+(b-c)>>3), clamp(int32(p[i+3])+(a-d)>>3)
	}
}

// addDC is addInverseDCT for a block that has only its first coefficient.
func addDC(dc int32, p *pixels) {
	if dc = (dc + 4) >> 3; dc != 0 {
		for i, v := range p {
			p[i] = clamp(int32(v) + dc)
		}
	}
}

func clamp(v int32) uint8 {
	if uint32(v) > 255 {
		return uint8(^v >> 31)
	}
	return uint8(v)
}

// walsh is the Walsh-Hadamard transform of a macroblock's first coefficients. It is its own
// inverse but for the scale: shift is 1 on the way in, and 3 on the way back.
func walsh(c *coefficients, shift uint) {
	for i := range 4 {
		a, b, d, e := c[i]+c[i+12], c[i+4]+c[i+8], c[i+4]-c[i+8], c[i]-c[i+12]
		c[i], c[i+4], c[i+8], c[i+12] = a+b, e+d, a-b, e-d
	}
	for i := 0; i <= 12; i += 4 {
		first := c[i] + 1<<(shift-1) - 1
		a, b, d, e := first+c[i+3], c[i+1]+c[i+2], c[i+1]-c[i+2], first-c[i+3]
		c[i], c[i+1], c[i+2], c[i+3] = (a+b)>>shift, (e+d)>>shift, (a-b)>>shift, (e-d)>>shift
	}
}

// lanes are four signed numbers of 16 bits, which one addition adds at once. A negative one
// borrows from the next, which cancels out as long as each fits.
type lanes uint64

const eachLane = 0x0001_0001_0001_0001

func pack(a, b, c, d uint8) lanes { return lanes(a) | lanes(b)<<16 | lanes(c)<<32 | lanes(d)<<48 }

func (l lanes) at(i int) int { return int(uint16(l >> (16 * i))) }

func (l lanes) abs() lanes {
	negative := l >> 15 & eachLane
	negative = negative<<16 - negative
	return (l + negative) ^ negative
}

// hadamard returns the sum of the magnitudes in the Hadamard transforms of four blocks, which
// is a good guess at what each would cost. It overwrites them.
func hadamard(d *[16]lanes) (sum lanes) {
	for i := 0; i <= 12; i += 4 {
		a, b, c, e := d[i]+d[i+1], d[i]-d[i+1], d[i+2]+d[i+3], d[i+2]-d[i+3]
		d[i], d[i+1], d[i+2], d[i+3] = a+c, b+e, a-c, b-e
	}
	for i := range 4 {
		a, b, c, e := d[i]+d[i+4], d[i]-d[i+4], d[i+8]+d[i+12], d[i+8]-d[i+12]
		sum += (a + c).abs() + (b + e).abs() + (a - c).abs() + (b - e).abs()
	}
	return sum
}
