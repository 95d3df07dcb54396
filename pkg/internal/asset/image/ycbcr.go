package image

import (
	"image"
	"image/draw"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
)

// JPEG and lossy WebP both hold luma and chroma, so a photo goes from one to the other without
// ever being RGB. JPEG's samples use all of 0 to 255, and WebP's the narrower range of video.

// chromaStep returns how many pixels one sample of chroma stands for.
func chromaStep(m *image.YCbCr) image.Point {
	return map[image.YCbCrSubsampleRatio]image.Point{
		image.YCbCrSubsampleRatio444: {1, 1}, image.YCbCrSubsampleRatio440: {1, 2},
		image.YCbCrSubsampleRatio422: {2, 1}, image.YCbCrSubsampleRatio420: {2, 2},
		image.YCbCrSubsampleRatio411: {4, 1}, image.YCbCrSubsampleRatio410: {4, 2},
	}[m.SubsampleRatio]
}

// planesOf returns Y, Cb and Cr, which are not copied.
func planesOf(m *image.YCbCr) [3]plane.Plane {
	size, step := m.Rect.Size(), chromaStep(m)
	w, h := (size.X+step.X-1)/step.X, (size.Y+step.Y-1)/step.Y
	return [3]plane.Plane{
		{Pix: m.Y, Stride: m.YStride, Width: size.X, Height: size.Y, Channels: 1},
		{Pix: m.Cb, Stride: m.CStride, Width: w, Height: h, Channels: 1},
		{Pix: m.Cr, Stride: m.CStride, Width: w, Height: h, Channels: 1},
	}
}

// mapPlanes makes a picture of what a function makes of each plane of another.
func mapPlanes(m *image.YCbCr, ratio image.YCbCrSubsampleRatio, change func(i int, p plane.Plane) plane.Plane) *image.YCbCr {
	p := planesOf(m)
	y, cb, cr := change(0, p[0]), change(1, p[1]), change(2, p[2])
	return &image.YCbCr{Y: y.Pix, Cb: cb.Pix, Cr: cr.Pix, YStride: y.Stride, CStride: cb.Stride, SubsampleRatio: ratio, Rect: image.Rect(0, 0, y.Width, y.Height)}
}

// A rangeMap converts luma, and chroma.
type rangeMap [2][256]byte

func videoRange() (m rangeMap) {
	for v := range 256 {
		m[0][v], m[1][v] = byte(16+(v*219+127)/255), byte((128*255+(v-128)*224+127)/255)
	}
	return m
}

func fullRange() (m rangeMap) {
	for v := range 256 {
		m[0][v], m[1][v] = byte(min(max(((v-16)*255+109)/219, 0), 255)), byte(min(max((128*224+(v-128)*255+112)/224, 0), 255))
	}
	return m
}

func withRange(m *image.YCbCr, ranges rangeMap) *image.YCbCr {
	return mapPlanes(m, m.SubsampleRatio, func(i int, p plane.Plane) plane.Plane {
		out, table := plane.New(p.Width, p.Height, 1), &ranges[min(i, 1)]
		for y := range p.Height {
			in := p.Row(y)
			for x, row := 0, out.Row(y)[:len(in)]; x < len(in); x++ {
				row[x] = table[in[x]]
			}
		}
		return out
	})
}

func toRGBA(m image.Image) *image.RGBA {
	out, ok := m.(*image.RGBA)
	if !ok {
		out = image.NewRGBA(m.Bounds())
		draw.Draw(out, out.Rect, m, out.Rect.Min, draw.Src)
	}
	return out
}

// toVideo converts to 4:2:0 in the range of video, by ITU-R BT.601.
func toVideo(m *image.RGBA) *image.YCbCr {
	in := plane.Of(m)
	out := image.NewYCbCr(image.Rect(0, 0, in.Width, in.Height), image.YCbCrSubsampleRatio420)
	to := planesOf(out)
	for y := range in.Height {
		pix, row := in.Row(y), to[0].Row(y)
		for x := range row {
			v := le.Uint32(pix[4*x:])
			luma := v&0xff*16829 + v>>8&0xff*33039 + v>>16&0xff*6416
			if a := v >> 24; a != 255 && a != 0 {
				luma = luma / a * 255
			}
			row[x] = byte((luma + 16<<16 + 1<<15) >> 16)
		}
	}
	for y := range to[1].Height {
		upper, lower, cb, cr := in.Row(2*y), in.Row(min(2*y+1, in.Height-1)), to[1].Row(y), to[2].Row(y)
		for x := range cb {
			// Red and blue are summed in one number, and green and alpha in another.
			left, right := 8*x, min(8*x+4, len(upper)-4)
			p, q, s, t := le.Uint32(upper[left:]), le.Uint32(upper[right:]), le.Uint32(lower[left:]), le.Uint32(lower[right:])
			const mask = 0x00ff00ff
			rb, ga := p&mask+q&mask+s&mask+t&mask, p>>8&mask+q>>8&mask+s>>8&mask+t>>8&mask
			r, g, b, a := int(rb&0xffff), int(ga&0xffff), int(rb>>16), int(ga>>16)
			if a != 4*255 && a != 0 {
				r, g, b = r*4*255/a, g*4*255/a, b*4*255/a
			}
			cb[x] = byte((-9714*r - 19070*g + 28784*b + 128<<18 + 1<<17) >> 18)
			cr[x] = byte((28784*r - 24103*g - 4681*b + 128<<18 + 1<<17) >> 18)
		}
	}
	return out
}

// flattenInvisible gives the samples that no one will see the values that are cheapest to write:
// in each block the mean of the others, or if there are none, that of the block before.
func flattenInvisible(planes *image.YCbCr, m *image.RGBA) {
	in := plane.Of(m)
	for i, p := range planesOf(planes) {
		step := 1 + min(i, 1)
		alpha := func(x, y int) byte { return in.Row(min(y, in.Height-1))[4*min(x, in.Width-1)+3] }
		isSeen := func(x, y int) bool {
			x, y, last := x*step, y*step, step-1
			return alpha(x, y) != 0 || alpha(x+last, y)|alpha(x, y+last)|alpha(x+last, y+last) != 0
		}
		side := 8 / step
		var unseen []*byte
		for top := 0; top < p.Height; top += side {
			mean := p.Row(max(top-1, 0))[0]
			for left := 0; left < p.Width; left += side {
				sum, count := 0, 0
				unseen = unseen[:0]
				for y := top; y < min(top+side, p.Height); y++ {
					for x := left; x < min(left+side, p.Width); x++ {
						if sample := &p.Pix[y*p.Stride+x]; isSeen(x, y) {
							sum, count = sum+int(*sample), count+1
						} else {
							unseen = append(unseen, sample)
						}
					}
				}
				if count > 0 {
					mean = byte(sum / count)
				}
				for _, sample := range unseen {
					*sample = mean
				}
			}
		}
	}
}
