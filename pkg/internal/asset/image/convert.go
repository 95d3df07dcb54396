package image

import (
	"context"
	"image"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// convert makes a variant, whose size and format are already settled.
func (s *source) convert(ctx context.Context, file string, v Variant) (Output, error) {
	at := diag.Position{File: file}
	resized := v.Width != s.Width || v.Height != s.Height
	// Even a file that will pass through is decoded, to find damage.
	stored, err := s.decode()
	switch {
	case err != nil:
		return Output{}, damaged(file, s.Format, err)
	case ctx.Err() != nil:
		return Output{}, ctx.Err()
	case s.Animated || s.exotic && !resized:
		return Output{s.bare(), s.Format}, nil
	case s.exotic:
		return Output{}, diag.Errorf(at, "resizing this image would change its colours, which are HDR or in a rare colour space").
			WithHint("Use it at its own size, %d by %d, or export it in sRGB or Display P3.", s.Width, s.Height)
	}

	// Turning comes last, when there are fewer pixels.
	w, h := s.orientation.size(v.Width, v.Height)
	p := picture{
		RGBA:    s.orientation.apply(resize(s.toSRGB(stored), cover(s.visible, w, h, s.orientation.stored(v.Crop)), w, h)),
		profile: s.neededProfile(),
		graphic: s.Format != "jpeg" && isGraphic(stored),
	}
	out := Output{Format: p.formatFor(v.Format)}
	out.Data, err = p.encode(out.Format, v.Quality)
	if err == nil && !resized {
		out, err = s.noLarger(p, out)
	}
	if err != nil {
		return Output{}, diag.Errorf(at, "cannot write this image as %s at %d by %d: %v", v.Format, v.Width, v.Height, err).
			WithHint("Ask for a smaller size or another format.")
	}
	return out, nil
}

// noLarger returns out, or something smaller if the source is.
func (s *source) noLarger(p picture, out Output) (_ Output, err error) {
	if s.bare != nil {
		if bare := s.bare(); len(bare) <= len(out.Data) {
			return Output{bare, s.Format}, nil
		}
		return out, nil
	}
	// The source cannot stand in, so quality has to give way.
	for quality := webpQuality; quality > 0 && err == nil && len(out.Data) > len(s.data); quality -= 15 {
		out.Format = s.Format
		out.Data, err = p.encode(s.Format, quality)
	}
	return out, err
}

// cover returns a part of an area, in the shape w:h. It cuts nothing if
// the shapes differ only by rounding.
func cover(area image.Rectangle, w, h int, crop Crop) image.Rectangle {
	if crop.None || scale(area.Dy(), w, area.Dx()) == h || scale(area.Dx(), h, area.Dy()) == w {
		return area
	}
	w, h = largest(w, h, area.Dx(), area.Dy())
	corner := area.Min.Add(image.Pt((area.Dx()-w)*(1+crop.X), (area.Dy()-h)*(1+crop.Y)).Div(2))
	return image.Rectangle{corner, corner.Add(image.Pt(w, h))}
}
