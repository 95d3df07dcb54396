package jpeg

import "encoding/binary"

// A block is 8 by 8 coefficients, row by row.
type block [64]int32

// zigzag is where each coefficient of the file's order is in a block. It walks each diagonal in
// turn, up and then down. diagonals says which one that is.
var zigzag, diagonals = func() (places, diagonals [64]uint8) {
	k := 0
	for diagonal := range 15 {
		for i := max(diagonal-7, 0); i <= min(diagonal, 7); i++ {
			x, y := i, diagonal-i
			if diagonal%2 == 1 {
				x, y = y, x
			}
			places[k], diagonals[k] = uint8(8*y+x), uint8(diagonal)
			k++
		}
	}
	return places, diagonals
}()

// The cosines of sixteenths of pi, times the root of 2, in 12 bits.
const (
	one                    = 1 << 12
	c1, c2, c3, c5, c6, c7 = 5681, 5352, 4816, 3218, 2217, 1130

	// Between the two passes, numbers have 3 bits after the point.
	firstShift, secondShift = 9, 18
	firstBias, secondBias   = 1 << (firstShift - 1), 128<<secondShift + 1<<(secondShift-1)
)

func clamp(v int32) byte { return byte(min(max(v, 0), 255)) }

// transform turns a block into pixels, and clears it. All its coefficients after last are 0.
func (d *decoder) transform(b *block, last int, c *component, x, y int) {
	stride := c.columns * d.size
	out := c.pix[(y*stride+x)*d.size:]
	if last == 0 {
		fill(out, stride, d.size, clamp((b[0]+4)>>3+128))
		return
	}
	switch d.size {
	case 8:
		inverse8(b, min(int(diagonals[last&63])+1, 8), out, stride)
	case 4:
		inverse4(b, out, stride)
	default:
		const bias = 128<<3 + 4
		p, q, r, s := b[0]+bias+b[1], b[0]+bias-b[1], b[8]+b[9], b[8]-b[9]
		out[0], out[1], out[stride], out[stride+1] = clamp((p+r)>>3), clamp((q+s)>>3), clamp((p-r)>>3), clamp((q-s)>>3)
	}
	*b = block{}
}

func fill(out []byte, stride, size int, v byte) {
	for y := range size {
		if size == 8 {
			binary.LittleEndian.PutUint64(out[y*stride:], uint64(v)*0x0101010101010101)
			continue
		}
		for x := range size {
			out[y*stride+x] = v
		}
	}
}

// even4 is the inverse transform of four points, which is also the even half of that of eight.
func even4(a, b, c, d, bias int32) (_, _, _, _ int32) {
	sum, difference, outer, inner := (a+c)*one+bias, (a-c)*one+bias, b*c2+d*c6, b*c6-d*c2
	return sum + outer, difference + inner, difference - inner, sum - outer
}

func odd4(a, b, c, d int32) (_, _, _, _ int32) {
	return a*c1 + b*c3 + c*c5 + d*c7, a*c3 - b*c7 - c*c1 - d*c5, a*c5 - b*c1 + c*c7 + d*c3, a*c7 - b*c5 + c*c3 - d*c1
}

// inverse8 is for a block whose coefficients are all in its first few columns.
func inverse8(b *block, columns int, out []byte, stride int) {
	for x := range columns {
		c := (*[57]int32)(b[x&7:])
		e0, e1, e2, e3 := even4(c[0], c[16], c[32], c[48], firstBias)
		o0, o1, o2, o3 := odd4(c[8], c[24], c[40], c[56])
		c[0], c[56], c[8], c[48] = (e0+o0)>>firstShift, (e0-o0)>>firstShift, (e1+o1)>>firstShift, (e1-o1)>>firstShift
		c[16], c[40], c[24], c[32] = (e2+o2)>>firstShift, (e2-o2)>>firstShift, (e3+o3)>>firstShift, (e3-o3)>>firstShift
	}
	for y := range 8 {
		r, p := (*[8]int32)(b[8*y:]), (*[8]byte)(out[y*stride:])
		e0, e1, e2, e3 := even4(r[0], r[2], r[4], r[6], secondBias)
		o0, o1, o2, o3 := odd4(r[1], r[3], r[5], r[7])
		v0, v7, v1, v6 := (e0+o0)>>secondShift, (e0-o0)>>secondShift, (e1+o1)>>secondShift, (e1-o1)>>secondShift
		v2, v5, v3, v4 := (e2+o2)>>secondShift, (e2-o2)>>secondShift, (e3+o3)>>secondShift, (e3-o3)>>secondShift
		if uint32(v0|v1|v2|v3|v4|v5|v6|v7) > 255 {
			*p = [8]byte{clamp(v0), clamp(v1), clamp(v2), clamp(v3), clamp(v4), clamp(v5), clamp(v6), clamp(v7)}
		} else {
			p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7] = byte(v0), byte(v1), byte(v2), byte(v3), byte(v4), byte(v5), byte(v6), byte(v7)
		}
	}
}

func inverse4(b *block, out []byte, stride int) {
	for x := range 4 {
		v0, v1, v2, v3 := even4(b[x], b[x+8], b[x+16], b[x+24], firstBias)
		b[x], b[x+8], b[x+16], b[x+24] = v0>>firstShift, v1>>firstShift, v2>>firstShift, v3>>firstShift
	}
	for y := range 4 {
		r, p := (*[4]int32)(b[8*y:]), (*[4]byte)(out[y*stride:])
		v0, v1, v2, v3 := even4(r[0], r[1], r[2], r[3], secondBias)
		p[0], p[1], p[2], p[3] = clamp(v0>>secondShift), clamp(v1>>secondShift), clamp(v2>>secondShift), clamp(v3>>secondShift)
	}
}
