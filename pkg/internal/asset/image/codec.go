package image

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"

	"github.com/gen2brain/avif"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/vp8"
)

// codecVersion is part of every cache key. Raise the first number with any
// change in these packages that alters a variant's bytes.
const codecVersion = "6 avif@v0.4.4"

const (
	webpQuality = 75
	avifQuality = 55
	avifSpeed   = 8
	jpegQuality = 82
	// Text and hard edges show faults that a photo hides.
	graphicQuality     = 90
	avifGraphicQuality = 75
)

// picture is a variant's pixels, ready to be written.
type picture struct {
	image.Image // an *image.RGBA, or an *image.YCbCr that is 4:2:0 in JPEG's range
	profile     []byte
	graphic     bool // a drawing or a screenshot, not a photo
}

func (p picture) rgba() *image.RGBA { return toRGBA(p.Image) }

func (p picture) isOpaque() bool {
	m, ok := p.Image.(*image.RGBA)
	return !ok || m.Opaque()
}

// formatFor returns the wanted format, or another if that cannot hold p.
func (p picture) formatFor(wanted string) string {
	side := max(p.Bounds().Dx(), p.Bounds().Dy())
	switch {
	case wanted == "png" || wanted != "jpeg" && side <= vp8.MaxSide:
		return wanted
	case side < 1<<16 && p.isOpaque() && (wanted == "jpeg" || !p.graphic):
		return "jpeg"
	}
	return "png"
}

func (p picture) encode(ctx context.Context, format string, quality int) ([]byte, error) {
	switch format {
	case "webp":
		return p.webp(ctx, quality)
	case "avif":
		return p.avif(quality)
	case "jpeg":
		return p.jpeg(quality)
	}
	return p.png()
}

func (p picture) quality(asked, photo, graphic int) int {
	if p.graphic {
		return cmp.Or(asked, graphic)
	}
	return cmp.Or(asked, photo)
}

func (p picture) avif(quality int) ([]byte, error) {
	quality = p.quality(quality, avifQuality, avifGraphicQuality)
	o := avif.Options{Quality: quality, QualityAlpha: max(quality, graphicQuality), Speed: avifSpeed, ChromaSubsampling: image.YCbCrSubsampleRatio420}
	if p.graphic || quality >= graphicQuality {
		o.ChromaSubsampling = image.YCbCrSubsampleRatio444
	}
	var out bytes.Buffer
	m := plane.Of(p.rgba()).Copy().RGBA() // the library allows no gap between rows
	if err := avif.Encode(&out, m, o); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return avifWithProfile(out.Bytes(), p.profile)
}

func (p picture) jpeg(quality int) ([]byte, error) {
	var out bytes.Buffer
	o := &jpeg.Options{Quality: p.quality(quality, jpegQuality, graphicQuality)}
	if err := jpeg.Encode(&out, p.Image, o); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return jpegWithProfile(out.Bytes(), p.profile), nil
}

func (p picture) png() ([]byte, error) {
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	if p.Bounds().Dx()*p.Bounds().Dy() > 1<<18 { // then the best takes many times as long, for a few bytes in a hundred
		encoder.CompressionLevel = png.DefaultCompression
	}
	if err := encoder.Encode(&out, paletted(p.rgba())); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return pngWithProfile(out.Bytes(), p.profile), nil
}

// paletted returns m with a palette, if one can hold all of its colours.
func paletted(m *image.RGBA) image.Image {
	out := image.NewPaletted(m.Rect, nil)
	index := map[color.RGBA]byte{}
	var last color.RGBA
	var n byte
	for y := range m.Rect.Dy() {
		for x := range m.Rect.Dx() {
			if c := m.RGBAAt(x, y); c != last || len(index) == 0 {
				var known bool
				if n, known = index[c]; !known {
					if len(index) == 256 {
						return m
					}
					n = byte(len(index))
					index[c], out.Palette = n, append(out.Palette, c)
				}
				last = c
			}
			out.Pix[y*out.Stride+x] = n
		}
	}
	return out
}
