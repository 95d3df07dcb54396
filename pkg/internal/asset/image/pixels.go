package image

import (
	"context"
	"fmt"
	"image"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// This file is for code that works on pixels itself, and needs only the codecs.

// Header is what a file says of its pixels.
type Header struct {
	Info
	Stored      image.Point // the size before it is turned upright
	Orientation int         // in EXIF's numbers
	Alpha, Grey bool
	HasProfile  bool
}

// Header returns what the file says of its pixels.
func (f *File) Header() Header {
	s := f.source
	return Header{s.Info, s.visible.Size(), int(s.orientation), s.alpha, s.grey, s.profile != nil}
}

// Pixels returns the picture at any size, in sRGB. It is upright if that is asked for.
func (f *File) Pixels(w, h int, turn bool) (*image.RGBA, error) {
	s, o := f.source, upright
	if s.exotic {
		return nil, diag.Errorf(diag.Position{File: f.name}, "the colours of this image are HDR or in a rare colour space").
			WithHint("Export it in sRGB or Display P3.")
	}
	if turn {
		o = s.orientation
	}
	w, h = o.size(w, h)
	d, err := s.decode(shrinkFor(s.visible, w, h))
	if err != nil {
		return nil, damaged(f.name, s.Format, err)
	}
	m := o.apply(d.rgba(s.visible, w, h)).(*image.RGBA)
	narrowGamut(plane.Of(m), s.neededProfile())
	return m, nil
}

// narrowGamut converts to sRGB from a profile that has three primaries and their curves, as those
// of cameras and screens do. It ignores any other.
func narrowGamut(p plane.Plane, profile []byte) {
	var primaries matrix
	var tones [3]curve
	for i := range primaries {
		r := from(profileTag(profile, "rgb"[i:i+1]+"XYZ"), 8)
		primaries[i] = colorants(srgbGamut()).solve(vector{readFixed(r), readFixed(r), readFixed(r)})
		if tones[i] = readCurve(from(profileTag(profile, "rgb"[i:i+1]+"TRC"), 0)); tones[i] == nil || r.short {
			return
		}
	}
	signal := srgbSignal()
	for y := range p.Height {
		for c := p.Row(y); len(c) >= 4; c = c[4:] {
			if alpha := float64(c[3]); alpha > 0 {
				light := primaries.times(vector{tones[0].at(float64(c[0]) / alpha), tones[1].at(float64(c[1]) / alpha), tones[2].at(float64(c[2]) / alpha)})
				for i, v := range light {
					c[i] = toByte(signal.at(v) * alpha / 255)
				}
			}
		}
	}
}

// Write encodes pixels as png, jpeg, webp or avif. JPEG shows them on black.
func Write(ctx context.Context, m *image.RGBA, format string, quality int) ([]byte, error) {
	p := picture{Image: m, graphic: format != "jpeg" && isGraphic(m)}
	if side := max(m.Rect.Dx(), m.Rect.Dy()); format == "jpeg" && side >= 1<<16 || format != "jpeg" && p.formatFor(format) != format {
		return nil, fmt.Errorf("%s cannot hold a side of %d pixels", format, side)
	}
	return p.encode(ctx, format, quality)
}
