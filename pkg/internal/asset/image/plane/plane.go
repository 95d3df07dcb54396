// Package plane resizes and turns arrays of 8-bit samples: one channel of a picture, or all four.
package plane

import "image"

// Plane is rows of pixels.
type Plane struct {
	Pix           []byte
	Stride        int
	Width, Height int
	Channels      int // 1 or 4
}

// New returns a plane of zeros.
func New(width, height, channels int) Plane {
	return Plane{make([]byte, width*height*channels), width * channels, width, height, channels}
}

// Of returns a picture's pixels, which are not copied.
func Of(m *image.RGBA) Plane { return Plane{m.Pix, m.Stride, m.Rect.Dx(), m.Rect.Dy(), 4} }

// RGBA returns four channels as a picture. They are not copied.
func (p Plane) RGBA() *image.RGBA {
	return &image.RGBA{Pix: p.Pix, Stride: p.Stride, Rect: image.Rect(0, 0, p.Width, p.Height)}
}

// Row returns the samples of a row.
func (p Plane) Row(y int) []byte { return p.Pix[y*p.Stride:][:p.Width*p.Channels] }

// Part returns an area of the plane, which is not copied.
func (p Plane) Part(area image.Rectangle) Plane {
	p.Pix, p.Width, p.Height = p.Pix[area.Min.Y*p.Stride+area.Min.X*p.Channels:], area.Dx(), area.Dy()
	return p
}

// Copy returns the same pixels in memory of their own, with no gap between the rows.
func (p Plane) Copy() Plane {
	out := New(p.Width, p.Height, p.Channels)
	for y := range p.Height {
		copy(out.Row(y), p.Row(y))
	}
	return out
}

// LimitToAlpha mends colours that are multiplied by their alpha, where a filter has overshot at an
// edge. It writes to no other pixels, so those may be shared.
func (p Plane) LimitToAlpha() {
	for y := range p.Height {
		for c := p.Row(y); len(c) >= 4; c = c[4:] {
			if a := c[3]; a != 255 && max(c[0], c[1], c[2]) > a {
				c[0], c[1], c[2] = min(c[0], a), min(c[1], a), min(c[2], a)
			}
		}
	}
}

// Turn returns a copy that is mirrored as asked, and then perhaps has its rows as columns.
func (p Plane) Turn(across, down, transpose bool) Plane {
	start, right, below := 0, p.Channels, p.Stride
	if across {
		start, right = start+(p.Width-1)*right, -right
	}
	if down {
		start, below = start+(p.Height-1)*below, -below
	}
	if transpose {
		p.Width, p.Height, right, below = p.Height, p.Width, below, right
	}
	out := New(p.Width, p.Height, p.Channels)
	// Narrow strips keep what is read in the cache.
	for x := 0; x < out.Width; x += band {
		out.Part(image.Rect(x, 0, min(x+band, out.Width), out.Height)).gather(p.Pix, start+x*right, right, below)
	}
	return out
}

// gather fills the plane with pixels that lie some steps apart.
func (p Plane) gather(from []byte, start, right, below int) {
	for y := range p.Height {
		row, at := p.Row(y), start+y*below
		if p.Channels == 1 {
			for x := range row {
				row[x] = from[at]
				at += right
			}
			continue
		}
		for ; len(row) >= 4; row, at = row[4:], at+right {
			*(*[4]byte)(row) = [4]byte(from[at : at+4])
		}
	}
}
