// Package edit works on a picture's pixels, step by step: the operations of the npm package sharp
// that sites use for social cards, thumbnails and placeholders. Sizes and places are rounded as
// sharp rounds them.
package edit

import (
	"image"

	kastroimage "github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Picture is pixels that may not have been made yet. A JPEG is faster to decode small, and an SVG is
// sharper if it is drawn at the size in which it ends up.
type Picture struct {
	Width, Height int
	Alpha         bool // it has an alpha channel, even if that is all opaque
	// Load returns pixels at a size, in memory of their own. It is nil once they are loaded.
	Load   func(w, h int) (*image.RGBA, error)
	pixels plane.Plane
}

// A Step is one operation, so only one of its fields is set.
type Step struct {
	Turn      *Turn
	Extract   *Area
	Flatten   *Colour // what shows through
	Greyscale bool
	Resize    *Resize
	Extend    *Margins
	Blur      *float64 // the Gaussian's deviation, or 0 for the mean of 3 by 3 pixels
	Modulate  *Modulation
	Composite *Layer
	Alpha     *Opacity
	Negate    *Negation
}

// Apply does a step. open returns the picture that a layer names.
func (p *Picture) Apply(s Step, open func(input int) (*Picture, error)) error {
	if s.Resize != nil {
		return p.resize(*s.Resize)
	}
	if err := p.scale(p.Width, p.Height); err != nil {
		return err
	}
	switch {
	case s.Turn != nil:
		p.turn(*s.Turn)
	case s.Extract != nil:
		return p.extract(*s.Extract)
	case s.Flatten != nil:
		p.flatten(*s.Flatten)
	case s.Greyscale:
		p.greyscale()
	case s.Extend != nil:
		return p.extend(*s.Extend)
	case s.Blur != nil:
		p.blur(*s.Blur)
	case s.Modulate != nil:
		p.modulate(*s.Modulate)
	case s.Composite != nil:
		top, err := open(s.Composite.Input)
		if err != nil {
			return err
		}
		return p.composite(top, *s.Composite)
	case s.Alpha != nil:
		p.setAlpha(*s.Alpha)
	case s.Negate != nil:
		p.negate(*s.Negate)
	}
	return nil
}

// Pixels returns the picture as it is now.
func (p *Picture) Pixels() (*image.RGBA, error) {
	err := p.scale(p.Width, p.Height)
	return p.pixels.RGBA(), err
}

func (p *Picture) set(pixels plane.Plane) {
	p.pixels, p.Width, p.Height, p.Load = pixels, pixels.Width, pixels.Height, nil
}

// CheckSize refuses a picture with no pixels, or with too many.
func CheckSize(w, h int) error {
	if w < 1 || h < 1 || w > kastroimage.MaxPixels/h {
		return diag.Errorf(diag.Position{}, "a picture cannot be %d by %d pixels", w, h).WithHint("It needs at least one pixel, and the limit is 100 megapixels.")
	}
	return nil
}

// scale gives the picture a size, and loads it.
func (p *Picture) scale(w, h int) error {
	if err := CheckSize(w, h); err != nil {
		return err
	}
	if p.Load != nil {
		m, err := p.Load(w, h)
		if err != nil {
			return err
		}
		p.set(plane.Of(m))
	}
	if w != p.Width || h != p.Height {
		p.set(p.pixels.Resize(plane.Span{To: float64(p.Width)}, plane.Span{To: float64(p.Height)}, w, h))
		p.pixels.LimitToAlpha()
	}
	return nil
}

// each has a function change every pixel. Its colours are multiplied by its alpha.
func (p *Picture) each(change func(c *[4]byte)) {
	for y := range p.Height {
		for row := p.pixels.Row(y); len(row) >= 4; row = row[4:] {
			change((*[4]byte)(row))
		}
	}
}

// FromRaw returns a picture of bare samples: grey, grey and alpha, RGB or RGBA.
func FromRaw(data []byte, w, h, channels int, premultiplied bool) (*Picture, error) {
	if err := CheckSize(w, h); err != nil {
		return nil, err
	}
	if channels < 1 || channels > 4 || len(data) < w*h*channels {
		return nil, diag.Errorf(diag.Position{}, "%d bytes are not %d by %d pixels of %d channels", len(data), w, h, channels).
			WithHint("Give the width, the height and the channels that the data has: from 1 to 4, of a byte each.")
	}
	p := &Picture{Alpha: channels%2 == 0}
	p.set(plane.New(w, h, 4))
	p.each(func(c *[4]byte) {
		if *c = [4]byte{data[0], data[0], data[0], 255}; channels >= 3 {
			c[1], c[2] = data[1], data[2]
		}
		if p.Alpha {
			c[3] = data[channels-1]
		}
		if data = data[channels:]; !premultiplied {
			*c = multiplied(*c)
		}
	})
	p.pixels.LimitToAlpha()
	return p, nil
}

// Raw returns bare samples, of one channel if they are grey.
func (p *Picture) Raw(grey bool) (data []byte, err error) {
	if err := p.scale(p.Width, p.Height); err != nil {
		return nil, err
	}
	channels := p.Channels()
	if grey {
		channels = 1
	}
	data = make([]byte, 0, p.Width*p.Height*channels)
	p.each(func(c *[4]byte) {
		plain := straight(*c)
		data = append(data, plain[:channels]...)
	})
	return data, nil
}

// Channels is 3, or 4 with alpha.
func (p *Picture) Channels() int {
	if p.Alpha {
		return 4
	}
	return 3
}

// Filled returns a picture of one colour.
func Filled(w, h int, background Colour, alpha bool) (*Picture, error) {
	if err := CheckSize(w, h); err != nil {
		return nil, err
	}
	if !alpha {
		background[3] = 255
	}
	p, colour := &Picture{Alpha: alpha}, multiplied(background)
	p.set(plane.New(w, h, 4))
	p.each(func(c *[4]byte) { *c = colour })
	return p, nil
}
