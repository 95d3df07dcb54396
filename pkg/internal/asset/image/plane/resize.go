package plane

import (
	"encoding/binary"
	"image"
	"math"
)

// This is a Lanczos filter in whole numbers. The scalers of x/image/draw hold 32
// bytes for each pixel between their passes, and their floating-point sums round
// differently from one processor to another, which would change file hashes.

const (
	lobes      = 3
	weightBits = 14
	band       = 32 // how many rows are made at a time
)

// Span is a range along one side of a plane. It may start and end within a pixel, and beyond the side.
type Span struct{ From, To float64 }

// isCopy reports whether the span is just n of the pixels that a side has.
func (s Span) isCopy(n, side int) bool {
	return s.From >= 0 && s.From == math.Floor(s.From) && math.Abs(s.To-s.From-float64(n)) < 1e-6 && int(s.From)+n <= side
}

// taps are the weights of a run of source pixels in one pixel of the result.
type taps struct {
	first   int
	weights []int16
}

// filter returns the taps of each of n pixels. None lies outside the span or the side.
func (s Span) filter(n, side int) []taps {
	all := make([]taps, n)
	if s.isCopy(n, side) {
		whole := []int16{1 << weightBits}
		for i := range all {
			all[i] = taps{int(s.From) + i, whole}
		}
		return all
	}
	ratio := (s.To - s.From) / float64(n)
	spread, limit := max(ratio, 1), min(side, int(math.Ceil(s.To)))
	for i := range all {
		centre := min(max(s.From+float64((float64(i)+0.5)*ratio), 0), float64(limit))
		first, end := max(min(int(s.From), limit-1), 0, int(centre-lobes*spread+0.5)), min(limit, int(centre+lobes*spread+0.5))
		all[i] = weigh(first, end, func(j int) float64 { return lanczos((float64(j) + 0.5 - centre) / spread) })
	}
	return all
}

// weigh returns the taps of a run of pixels, in the proportions that a function gives.
func weigh(first, end int, weight func(pixel int) float64) taps {
	running := make([]float64, 1, 64)
	for j := range end - first {
		running = append(running, running[j]+weight(first+j))
	}
	// Rounding the running total makes the weights add up to exactly one.
	unit := (1 << weightBits) / running[end-first]
	weights := make([]int16, end-first)
	for j := range weights {
		weights[j] = int16(math.Round(running[j+1]*unit) - math.Round(running[j]*unit))
	}
	return taps{first, weights}
}

func lanczos(x float64) float64 {
	if x == 0 {
		return 1
	}
	x *= math.Pi
	return lobes * math.Sin(x) * math.Sin(x/lobes) / (x * x)
}

// Resize scales an area to w by h. If that only crops it, the result shares the plane's pixels.
func (p Plane) Resize(across, down Span, w, h int) Plane {
	if across.isCopy(w, p.Width) && down.isCopy(h, p.Height) {
		return p.Part(image.Rect(0, 0, w, h).Add(image.Pt(int(across.From), int(down.From))))
	}
	return p.convolve(across.filter(w, p.Width), down.filter(h, p.Height))
}

// Blur mixes each pixel with those up to a radius away, by a weight for each distance.
func (p Plane) Blur(radius int, weight func(distance float64) float64) Plane {
	filter := func(side int) []taps {
		all := make([]taps, side)
		for i := range all {
			all[i] = weigh(max(i-radius, 0), min(i+radius+1, side), func(j int) float64 { return weight(float64(j - i)) })
		}
		return all
	}
	return p.convolve(filter(p.Width), filter(p.Height))
}

// convolve makes a pixel for each pair of taps. Rows are much faster to blend than the pixels within
// a row. So a band of rows is blended, turned on its side, blended again, and turned back.
func (p Plane) convolve(columns, rows []taps) Plane {
	w, h := len(columns), len(rows)
	left, right := columns[0].first, columns[w-1].first+len(columns[w-1].weights)
	p = p.Part(image.Rect(left, 0, right, p.Height))
	out, n := New(w, h, p.Channels), p.Channels
	wide, turned, narrow := New(p.Width, band, n), New(band, p.Width, n), New(band, w, n)
	for y := 0; y < h; y += band {
		end := min(y+band, h)
		for i, t := range rows[y:end] {
			blend(wide.Row(i), p.Pix[t.first*p.Stride:], p.Stride, t.weights)
		}
		turned.gather(wide.Pix, 0, wide.Stride, n)
		for x, t := range columns {
			blend(narrow.Row(x), turned.Pix[(t.first-left)*turned.Stride:], turned.Stride, t.weights)
		}
		out.Part(image.Rect(0, y, w, end)).gather(narrow.Pix, 0, narrow.Stride, n)
	}
	return out
}

// blendPortable sets each sample of a row to the weighted sum of those in some rows.
func blendPortable(out, rows []byte, stride int, weights []int16) {
	// Each number holds two sums. The offset keeps the lower from borrowing.
	const mask, offset, half = 0xff_0000_00ff, 1 << 10, 1 << (weightBits - 1)
	const start = (offset<<weightBits + half) * (1<<32 + 1)
	clamp := func(sum uint64) byte { return byte(min(max(int32(uint32(sum)>>weightBits)-offset, 0), 255)) }
	x := 0
	for ; x+8 <= len(out); x += 8 {
		var a, b, c, d uint64 = start, start, start, start
		for j, weight := range weights {
			v, w := binary.LittleEndian.Uint64(rows[j*stride+x:]), uint64(weight)
			a, b, c, d = a+v&mask*w, b+v>>8&mask*w, c+v>>16&mask*w, d+v>>24&mask*w
		}
		*(*[8]byte)(out[x:]) = [8]byte{clamp(a), clamp(b), clamp(c), clamp(d), clamp(a >> 32), clamp(b >> 32), clamp(c >> 32), clamp(d >> 32)}
	}
	for ; x < len(out); x++ {
		var sum uint64 = start
		for j, weight := range weights {
			sum += uint64(rows[j*stride+x]) * uint64(weight)
		}
		out[x] = clamp(sum)
	}
}
