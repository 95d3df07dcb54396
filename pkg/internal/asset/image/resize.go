package image

import (
	"image"
	"image/draw"
	"math"
)

// This is a Lanczos filter in whole numbers. The scalers of x/image/draw hold 32
// bytes for each pixel between their passes, and their floating-point sums round
// differently from one processor to another, which would change file hashes.

const (
	lobes      = 3
	weightBits = 20
)

// taps are the weights of a run of source pixels in one pixel of the result.
type taps struct {
	first   int
	weights []int32
}

func filter(from, to int) []taps {
	ratio := float64(from) / float64(to)
	all := make([]taps, to)
	for i := range all {
		centre := (float64(i) + 0.5) * ratio
		first, end := max(0, int(centre-lobes*ratio+0.5)), min(from, int(centre+lobes*ratio+0.5))
		running := make([]float64, end-first+1)
		for j := range end - first {
			running[j+1] = running[j] + lanczos((float64(first+j)+0.5-centre)/ratio)
		}
		// Rounding the running total makes the weights add up to exactly one.
		unit := (1 << weightBits) / running[end-first]
		weights := make([]int32, end-first)
		for j := range weights {
			weights[j] = int32(math.Round(running[j+1]*unit) - math.Round(running[j]*unit))
		}
		all[i] = taps{first, weights}
	}
	return all
}

func lanczos(x float64) float64 {
	if x == 0 {
		return 1
	}
	x *= math.Pi
	return lobes * math.Sin(x) * math.Sin(x/lobes) / (x * x)
}

// resize scales an area of src down to w by h. It works on colours that are
// multiplied by their alpha, so that invisible pixels tint nothing.
func resize(src image.Image, area image.Rectangle, w, h int) *image.RGBA {
	dst := image.NewRGBA(image.Rect(0, 0, w, h))
	if area.Size() == dst.Rect.Size() {
		draw.Draw(dst, dst.Rect, src, area.Min, draw.Src)
		return dst
	}
	across := filter(area.Dx(), w)
	line := image.NewRGBA(image.Rect(0, 0, area.Dx(), 1))
	narrow := make([]byte, dst.Stride*area.Dy())
	for y := range area.Dy() {
		draw.Draw(line, line.Rect, src, area.Min.Add(image.Pt(0, y)), draw.Src)
		resizeLine(narrow[y*dst.Stride:], line.Pix, across)
	}
	sums := make([]int32, dst.Stride)
	for y, t := range filter(area.Dy(), h) {
		clear(sums)
		for j, weight := range t.weights {
			for x, v := range narrow[(t.first+j)*dst.Stride:][:len(sums)] {
				sums[x] += weight * int32(v)
			}
		}
		for x := 0; x < len(sums); x += 4 {
			setPixel(dst.Pix[y*dst.Stride+x:], sums[x], sums[x+1], sums[x+2], sums[x+3])
		}
	}
	return dst
}

func resizeLine(dst, src []byte, across []taps) {
	for x, t := range across {
		var r, g, b, a int32
		run := src[4*t.first:]
		for j, weight := range t.weights {
			p := run[4*j : 4*j+4 : 4*j+4]
			r += weight * int32(p[0])
			g += weight * int32(p[1])
			b += weight * int32(p[2])
			a += weight * int32(p[3])
		}
		setPixel(dst[4*x:], r, g, b, a)
	}
}

// setPixel clips the overshoot that the filter has at edges.
func setPixel(p []byte, r, g, b, a int32) {
	round := func(sum, limit int32) int32 { return min(max((sum+1<<(weightBits-1))>>weightBits, 0), limit) }
	a = round(a, 255)
	p[0], p[1], p[2], p[3] = byte(round(r, a)), byte(round(g, a)), byte(round(b, a)), byte(a)
}
