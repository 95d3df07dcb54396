package image

import (
	"image"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
)

// shrinkFor returns by how much a JPEG may shrink as it is decoded, if an area of it is wanted at
// w by h. That is a cruder filter than ours, and at an eighth a plain mean, so it leaves some room.
func shrinkFor(area image.Rectangle, w, h int) int {
	for _, step := range []struct{ shrink, halves int }{{8, 32}, {4, 10}, {2, 5}} {
		if 2*area.Dx() >= step.halves*w && 2*area.Dy() >= step.halves*h {
			return step.shrink
		}
	}
	return 1
}

// span returns the samples that stand for some stored pixels, when each stands for step of them.
func span(from, size, step int) plane.Span {
	return plane.Span{From: float64(from) / float64(step), To: float64(from+size) / float64(step)}
}

// overhang lengthens the span of n pixels by so many more: at its end, once it has been mirrored.
func overhang(s plane.Span, n, more int, mirrored bool) plane.Span {
	length := (s.To - s.From) * float64(more) / float64(n)
	if mirrored {
		return plane.Span{From: s.From - length, To: s.To}
	}
	return plane.Span{From: s.From, To: s.To + length}
}

// rgba scales an area of the stored pixels to w by h. It works on colours that are
// multiplied by their alpha, so that invisible pixels tint nothing.
func (d *decoded) rgba(area image.Rectangle, w, h int) *image.RGBA {
	m, ok := d.Image.(*image.RGBA)
	if !ok {
		return toRGBA(d.ycbcr(area, w, h, image.YCbCrSubsampleRatio444, upright))
	}
	out := plane.Of(m).Resize(span(area.Min.X, area.Dx(), d.shrink), span(area.Min.Y, area.Dy(), d.shrink), w, h)
	out.LimitToAlpha()
	return out.RGBA()
}

// ycbcr is like rgba, for pixels that are stored as luma and chroma. They are yet to be turned by o.
func (d *decoded) ycbcr(area image.Rectangle, w, h int, ratio image.YCbCrSubsampleRatio, o orientation) *image.YCbCr {
	m := d.Image.(*image.YCbCr)
	fromRight, fromBottom := o.mirrors()
	return mapPlanes(m, ratio, func(i int, p plane.Plane) plane.Plane {
		from, to := image.Pt(1, 1), image.Pt(1, 1)
		if i > 0 {
			from, to = chromaStep(m), chromaStep(&image.YCbCr{SubsampleRatio: ratio})
		}
		// With an odd side, the last sample of chroma reaches past the picture.
		columns, rows := (w+to.X-1)/to.X, (h+to.Y-1)/to.Y
		across := overhang(span(area.Min.X, area.Dx(), d.shrink*from.X), w, columns*to.X-w, fromRight)
		down := overhang(span(area.Min.Y, area.Dy(), d.shrink*from.Y), h, rows*to.Y-h, fromBottom)
		return p.Resize(across, down, columns, rows)
	})
}
