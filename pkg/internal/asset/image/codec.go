package image

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"

	"github.com/gen2brain/avif"
	"github.com/gen2brain/webp"
)

// codecVersion is part of every cache key. Raise the first number with any
// change in this package that alters a variant's bytes.
const codecVersion = "3 webp@v0.5.5 avif@v0.4.4"

const (
	webpQuality = 75
	webpMethod  = 4
	avifQuality = 55
	avifSpeed   = 8
	jpegQuality = 82
	// Text and hard edges show faults that a photo hides.
	graphicQuality     = 90
	avifGraphicQuality = 75
)

var errPixels = errors.New("its pixels are damaged")

// Prepare compiles the WebP codec, which takes a quarter of a second, once in a process.
func Prepare() { webp.Init() }

// decode returns the stored pixels, of the first frame if there are several.
func (s *source) decode() (m image.Image, err error) {
	defer func() {
		// The wrappers of the WebAssembly codecs trust what those return.
		if recover() != nil {
			m, err = nil, errPixels
		}
	}()
	r := bytes.NewReader(s.data)
	switch s.Format {
	case "png":
		return png.Decode(r)
	case "jpeg":
		return jpeg.Decode(r)
	case "gif":
		return gif.Decode(r)
	case "webp":
		if s.Animated {
			return webp.Decode(r)
		}
		// Decode would halve the colour's resolution, and give it in the wrong range.
		all, err := webp.DecodeAll(r)
		if err != nil || len(all.Image) != 1 {
			return nil, errPixels
		}
		return all.Image[0], nil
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

// picture is a variant's pixels, ready to be written.
type picture struct {
	*image.RGBA
	profile []byte
	graphic bool // a drawing or a screenshot, not a photo
}

// formatFor returns the wanted format, or another if that cannot hold p.
func (p picture) formatFor(wanted string) string {
	side := max(p.Rect.Dx(), p.Rect.Dy())
	switch {
	case wanted == "png" || wanted != "jpeg" && side < 1<<14:
		return wanted
	case side < 1<<16 && p.Opaque() && (wanted == "jpeg" || !p.graphic):
		return "jpeg"
	}
	return "png"
}

func (p picture) encode(format string, quality int) ([]byte, error) {
	switch format {
	case "webp":
		return p.webp(quality)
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

func (p picture) webp(quality int) ([]byte, error) {
	// The library takes any pixels to be free of their alpha.
	var m image.Image = p.RGBA
	if !p.Opaque() {
		straight := image.NewNRGBA(p.Rect)
		for i := 0; i < len(p.Pix); i += 4 {
			if a := int(p.Pix[i+3]); a > 0 {
				for c := range 3 {
					straight.Pix[i+c] = byte((int(p.Pix[i+c])*255 + a/2) / a)
				}
				straight.Pix[i+3] = byte(a)
			}
		}
		m = straight
	}
	var lossy, lossless bytes.Buffer
	var err error
	if quality < 100 {
		err = webp.Encode(&lossy, m, webp.Options{Quality: p.quality(quality, webpQuality, graphicQuality), Method: webpMethod})
	}
	if err == nil && (p.graphic || quality == 100) {
		err = webp.Encode(&lossless, m, webp.Options{Lossless: true, Method: webpMethod})
	}
	if err != nil {
		return nil, err
	}
	// Exact pixels are worth half as many bytes again, unless a quality was asked for.
	worth := lossy.Len()
	if quality == 0 {
		worth += worth / 2
	}
	data := lossy.Bytes()
	if quality == 100 || p.graphic && lossless.Len() <= worth {
		data = lossless.Bytes()
	}
	if p.profile != nil {
		data = webpWithProfile(data, p.profile, p.RGBA)
	}
	return data, nil
}

func (p picture) avif(quality int) ([]byte, error) {
	quality = p.quality(quality, avifQuality, avifGraphicQuality)
	o := avif.Options{Quality: quality, QualityAlpha: max(quality, graphicQuality), Speed: avifSpeed, ChromaSubsampling: image.YCbCrSubsampleRatio420}
	if p.graphic || quality >= graphicQuality {
		o.ChromaSubsampling = image.YCbCrSubsampleRatio444
	}
	var out bytes.Buffer
	if err := avif.Encode(&out, p.RGBA, o); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return avifWithProfile(out.Bytes(), p.profile)
}

func (p picture) jpeg(quality int) ([]byte, error) {
	var out bytes.Buffer
	o := &jpeg.Options{Quality: p.quality(quality, jpegQuality, graphicQuality)}
	if err := jpeg.Encode(&out, p.RGBA, o); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return jpegWithProfile(out.Bytes(), p.profile), nil
}

func (p picture) png() ([]byte, error) {
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	if err := encoder.Encode(&out, paletted(p.RGBA)); err != nil || p.profile == nil {
		return out.Bytes(), err
	}
	return pngWithProfile(out.Bytes(), p.profile), nil
}

// paletted returns m with a palette, if one can hold all of its colours.
func paletted(m *image.RGBA) image.Image {
	out := image.NewPaletted(m.Rect, nil)
	index := map[color.RGBA]byte{}
	for i := range out.Pix {
		c := color.RGBA{m.Pix[4*i], m.Pix[4*i+1], m.Pix[4*i+2], m.Pix[4*i+3]}
		n, ok := index[c]
		if !ok {
			if len(index) == 256 {
				return m
			}
			n = byte(len(index))
			index[c], out.Palette = n, append(out.Palette, c)
		}
		out.Pix[i] = n
	}
	return out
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
