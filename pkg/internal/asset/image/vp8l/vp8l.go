// Package vp8l writes the pixels of a lossless WebP file (RFC 9649, section 3).
//
// It is made for screenshots, drawings and alpha channels, and for speed: it searches for
// repeats once, and has one set of prefix codes for a whole picture.
package vp8l

// Picture has one number for each pixel, row by row: alpha, red, green and blue, from the highest
// byte down. The colours are not multiplied by the alpha.
type Picture struct {
	Pix           []uint32
	Width, Height int
}

// HeaderSize is how many bytes of an encoded picture give its size. An alpha channel goes without them.
const HeaderSize = 5

// The transforms, as the format numbers them.
const (
	transformPredict       = 0
	transformSubtractGreen = 2
	transformPalette       = 3
)

// Encode writes a picture, and overwrites its pixels. With predict, each pixel is written as its
// difference from its neighbours. That suits shading, but hides the repeats in text.
func Encode(p Picture, predict bool) []byte {
	var w bitWriter
	w.put(0x2f, 8)
	w.put(p.Width-1, 14)
	w.put(p.Height-1, 14)
	common := uint32(0xff000000)
	for _, v := range p.Pix {
		common &= v
	}
	w.flag(common != 0xff000000)
	w.put(0, 3) // the version

	start := func(transform int) { w.put(transform<<1|1, 3) }
	if palette := paletteOf(p.Pix); palette != nil {
		start(transformPalette)
		w.put(len(palette)-1, 8)
		p = indexed(p, palette)
		for i := len(palette) - 1; i > 0; i-- {
			palette[i] = subtract(palette[i], palette[i-1])
		}
		writePixels(&w, Picture{palette, len(palette), 1}, false)
	} else {
		start(transformSubtractGreen)
		for i, v := range p.Pix {
			p.Pix[i] = subtract(v, v>>8&0xff*0x10001)
		}
	}
	if predict {
		start(transformPredict)
		w.put(tileBits-2, 3)
		writePixels(&w, subtractPredictions(p), false)
	}
	w.flag(false) // no more transforms
	writePixels(&w, p, true)
	return w.finish()
}
