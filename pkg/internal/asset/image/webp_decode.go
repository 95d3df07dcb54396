package image

import (
	"bytes"
	"image"

	"golang.org/x/image/webp"
)

// decodeWebP returns the pixels of a still picture, or of an animation's first frame.
func decodeWebP(data []byte) (image.Image, error) {
	m, err := webp.Decode(bytes.NewReader(firstFrame(from(data, 12))))
	switch m := m.(type) {
	case *image.NRGBA:
		return premultiply(m), nil
	case *image.YCbCr:
		return withRange(m, fullRange()), nil
	case *image.NYCbCrA:
		colours := decoded{Image: withRange(&m.YCbCr, fullRange()), shrink: 1}
		out := (*image.NRGBA)(colours.rgba(m.Rect, m.Rect.Dx(), m.Rect.Dy()))
		for i, alpha := range m.A {
			out.Pix[4*i+3] = alpha
		}
		return premultiply(out), nil
	}
	return m, err
}

// firstFrame returns a file with only the pixels among some chunks. Go's decoder knows no
// animations, and refuses flags that browsers ignore.
func firstFrame(r *reader) []byte {
	var alpha []byte
	for len(r.rest) > 0 {
		kind, body := nextChunk(r)
		switch kind {
		case "ANMF":
			r = from(body, 16)
		case "ALPH":
			alpha = riffChunk(kind, body)
		case "VP8 ", "VP8L":
			size := frameSize(kind, body)
			if size.X*size.Y > MaxPixels {
				return nil
			}
			if kind == "VP8 " && alpha != nil {
				return webpFile(extendedHeader(webpAlpha, size), alpha, riffChunk(kind, body))
			}
			return webpFile(riffChunk(kind, body))
		}
	}
	return nil
}
