package image

import (
	"context"
	"image"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// area returns the stored pixels that a variant shows, and its size before it is turned.
func (s *source) area(v Variant) (area image.Rectangle, w, h int) {
	w, h = s.orientation.size(v.Width, v.Height)
	return cover(s.visible, w, h, s.orientation.stored(v.Crop)), w, h
}

// shrink returns how much smaller than they are stored a variant needs the pixels.
func (s *source) shrink(v Variant) int {
	if s.Format != "jpeg" {
		return 1
	}
	return shrinkFor(s.area(v))
}

func (s *source) picture(d *decoded, v Variant) picture {
	p := picture{profile: s.neededProfile(), graphic: d.graphic}
	area, w, h := s.area(v)
	if _, ok := d.Image.(*image.YCbCr); ok && !d.graphic && (v.Format == "jpeg" || v.Format == "webp" && v.Quality < 100) {
		p.Image = d.ycbcr(area, w, h, image.YCbCrSubsampleRatio420, s.orientation)
	} else {
		p.Image = d.rgba(area, w, h)
	}
	p.Image = s.orientation.apply(p.Image) // last, when there are fewer pixels
	return p
}

// convert makes a variant, whose size and format are already settled.
func (s *source) convert(ctx context.Context, file string, d *decoded, v Variant) (out Output, err error) {
	at := diag.Position{File: file}
	resized := v.Width != s.Width || v.Height != s.Height
	switch {
	case s.Animated && v.Format == s.Format || s.exotic && !resized:
		return Output{s.bare(), s.Format}, nil
	case s.Animated:
		return s.animate(ctx, file, v)
	case s.exotic:
		return Output{}, diag.Errorf(at, "resizing this image would change its colours, which are HDR or in a rare colour space").
			WithHint("Use it at its own size, %d by %d, or export it in sRGB or Display P3.", s.Width, s.Height)
	}
	p := s.picture(d, v)
	out.Format = p.formatFor(v.Format)
	out.Data, err = p.encode(ctx, out.Format, v.Quality)
	if err == nil && !resized && (!v.Strict || out.Format == s.Format) {
		out, err = s.noLarger(ctx, p, out)
	}
	if ctx.Err() != nil {
		return Output{}, ctx.Err()
	}
	if err != nil {
		return Output{}, diag.Errorf(at, "cannot write this image as %s at %d by %d: %v", v.Format, v.Width, v.Height, err).
			WithHint("Ask for a smaller size or another format.")
	}
	return out, nil
}

// noLarger returns out, or something smaller if the source is.
func (s *source) noLarger(ctx context.Context, p picture, out Output) (_ Output, err error) {
	if s.bare != nil {
		if bare := s.bare(); len(bare) <= len(out.Data) {
			return Output{bare, s.Format}, nil
		}
		return out, nil
	}
	// The source cannot stand in, so quality has to give way.
	for quality := webpQuality; quality > 0 && err == nil && len(out.Data) > len(s.data); quality -= 15 {
		out.Format = s.Format
		out.Data, err = p.encode(ctx, s.Format, quality)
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
