package image

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/gif"
	gojpeg "image/jpeg"

	"github.com/gen2brain/avif"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/jpeg"
)

var errPixels = errors.New("its pixels are damaged")

// decoded is a file's pixels as they are stored, of the first frame if there are several.
// Variants share it, so it is never changed.
type decoded struct {
	image.Image      // an *image.RGBA, or an *image.YCbCr in JPEG's range. It starts at the origin
	shrink      int  // how many stored pixels one stands for, along each side
	graphic     bool // a drawing or a screenshot, not a photo
}

// decode reads the pixels. A JPEG may come out smaller, by a factor of shrink.
func (s *source) decode(shrink int) (d *decoded, err error) {
	defer func() {
		// The wrapper of the AVIF codec trusts what that returns.
		if recover() != nil {
			d, err = nil, errPixels
		}
	}()
	var m image.Image
	if s.Format == "jpeg" {
		m, err = jpeg.Decode(s.data, shrink)
	}
	if m == nil {
		shrink = 1
		if m, err = s.decodeWhole(); err != nil {
			return nil, err
		}
	}
	m = s.toSRGB(m)
	switch m.(type) {
	case *image.RGBA, *image.YCbCr:
	default:
		// A GIF's frame need not fill the picture.
		canvas := image.NewRGBA(m.Bounds().Union(image.Rectangle{Max: s.visible.Max.Div(shrink)}))
		draw.Draw(canvas, m.Bounds(), m, m.Bounds().Min, draw.Src)
		m = canvas
	}
	return &decoded{m, shrink, s.Format != "jpeg" && isGraphic(m)}, nil
}

func (s *source) decodeWhole() (image.Image, error) {
	r := bytes.NewReader(s.data)
	switch s.Format {
	case "png":
		return decodePNG(s.data)
	case "jpeg":
		return gojpeg.Decode(r)
	case "gif":
		return gif.Decode(r)
	case "webp":
		return decodeWebP(s.data)
	}
	if s.Animated {
		return avif.Decode(r)
	}
	// A frame that fails is reported as a success, but gets no duration.
	all, err := avif.DecodeAll(r)
	if err != nil || all.Delay[0] != 1 || !s.visible.In(all.Image[0].Bounds()) {
		return nil, errPixels
	}
	return all.Image[0], nil
}

// premultiply turns pixels that are free of their alpha into the same picture as an RGBA, in place.
func premultiply(m *image.NRGBA) *image.RGBA {
	for p := m.Pix; len(p) >= 4; p = p[4:] {
		if a := uint(p[3]); a != 255 {
			p[0], p[1], p[2] = byte((uint(p[0])*a+127)/255), byte((uint(p[1])*a+127)/255), byte((uint(p[2])*a+127)/255)
		}
	}
	return (*image.RGBA)(m)
}

// isGraphic reports whether most pixels repeat their neighbour, as they hardly
// ever do in a photo.
func isGraphic(m image.Image) bool {
	bounds := m.Bounds()
	line := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1))
	same, all := 0, 0
	for y := bounds.Min.Y; y < bounds.Max.Y; y += 1 + bounds.Dy()/128 {
		draw.Draw(line, line.Rect, m, image.Pt(bounds.Min.X, y), draw.Src)
		for i := 4; i < len(line.Pix); i += 4 {
			all++
			if le.Uint32(line.Pix[i:]) == le.Uint32(line.Pix[i-4:]) {
				same++
			}
		}
	}
	return 2*same >= all
}
