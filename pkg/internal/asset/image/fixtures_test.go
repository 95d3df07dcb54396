package image

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/gen2brain/webp"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

const secret = "GPS 48.8584 N 2.2945 E"

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func paint(w, h int, at func(x, y int) color.Color) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, w, h))
	for y := range h {
		for x := range w {
			m.Set(x, y, at(x, y))
		}
	}
	return m
}

// photo has soft shapes and grain.
func photo(w, h int) *image.RGBA {
	random := rand.New(rand.NewPCG(1, 2))
	return paint(w, h, func(x, y int) color.Color {
		wave := func(a, b float64) uint8 {
			return uint8(120 + 90*math.Sin(float64(x)/a)*math.Cos(float64(y)/b) + 24*random.Float64())
		}
		return color.RGBA{wave(17, 31), wave(43, 13), wave(29, 53), 255}
	})
}

// quarters has another colour in each corner, and the last has the given alpha.
func quarters(w, h int, alpha uint8) *image.RGBA {
	colours := []color.NRGBA{{200, 70, 60, 255}, {80, 180, 90, 255}, {60, 80, 200, 255}, {220, 200, 90, alpha}}
	return paint(w, h, func(x, y int) color.Color { return colours[2*x/w+2*(2*y/h)] })
}

func asPNG(m image.Image, chunks ...[]byte) []byte {
	var b bytes.Buffer
	check(png.Encode(&b, m))
	return slices.Insert(b.Bytes(), 33, slices.Concat(chunks...)...)
}

func asJPEG(m image.Image, quality int, segments ...[]byte) []byte {
	var b bytes.Buffer
	check(jpeg.Encode(&b, m, &jpeg.Options{Quality: quality}))
	return slices.Insert(b.Bytes(), 2, slices.Concat(segments...)...)
}

func asWebP(m *image.RGBA, quality int) []byte {
	var b bytes.Buffer
	check(webp.Encode(&b, m, webp.Options{Quality: quality, Method: 4}))
	return b.Bytes()
}

func webpHeader(flags byte, w, h int) []byte {
	return riffChunk("VP8X", []byte{flags, 0, 0, 0, byte(w - 1), 0, 0, byte(h - 1), 0, 0})
}

func webpWithEXIF(m *image.RGBA, quality int, o orientation) []byte {
	return webpFile(webpHeader(webpEXIF, m.Rect.Dx(), m.Rect.Dy()), asWebP(m, quality)[12:], riffChunk("EXIF", cameraEXIF(o)))
}

// cameraEXIF is little-endian, and has a position.
func cameraEXIF(o orientation) []byte {
	return append([]byte{
		'I', 'I', 42, 0, 8, 0, 0, 0, 2, 0,
		0x12, 0x01, 3, 0, 1, 0, 0, 0, byte(o), 0, 0, 0,
		0x0e, 0x01, 2, 0, byte(len(secret)), 0, 0, 0, 38, 0, 0, 0,
		0, 0, 0, 0,
	}, secret...)
}

func exifSegment(o orientation) []byte {
	return jpegSegment(markerEXIF, []byte(exifPrefix), cameraEXIF(o))
}

// asAVIF writes a file with EXIF, and with more properties if any are given.
func asAVIF(m *image.RGBA, quality int, more ...box) []byte {
	plain := must(picture{Image: m}.avif(quality))
	pixels, exif := readExtents(plain)[0].data, append(make([]byte, 4), cameraEXIF(upright)...)
	properties := slices.DeleteFunc(primaryProperties(plain), func(b box) bool { return b.kind == "colr" })
	var ipco []byte
	ipma := []byte{0, 0, 0, 0, 0, 0, 0, 1, 0, 1, byte(len(properties) + len(more))}
	for i, p := range append(properties, more...) {
		ipco = append(ipco, p.bytes()...)
		if ipma = append(ipma, byte(i+1)); p.kind != "ispe" && p.kind != "pixi" {
			ipma[len(ipma)-1] |= 0x80
		}
	}
	b := func(kind string, parts ...string) (s string) {
		for _, p := range parts {
			s += p
		}
		return string(box{kind, []byte(s)}.bytes())
	}
	u32 := func(n int) string { return string(be.AppendUint32(nil, uint32(n))) }
	head := func(start int) string {
		return b("ftyp", string(findBox(plain, "ftyp"))) + b("meta", u32(0),
			b("hdlr", string(findBox(plain, "meta", "hdlr"))),
			b("pitm", u32(0), "\x00\x01"),
			b("iloc", u32(0), "\x44\x00\x00\x02",
				"\x00\x01", u32(1), u32(start+len(exif)), u32(len(pixels)),
				"\x00\x02", u32(1), u32(start), u32(len(exif))),
			b("iinf", u32(0), "\x00\x02", b("infe", u32(2<<24), u32(1<<16), "av01\x00"), b("infe", u32(2<<24), u32(2<<16), "Exif\x00")),
			b("iref", u32(0), b("cdsc", "\x00\x02\x00\x01\x00\x01")),
			b("iprp", b("ipco", string(ipco)), b("ipma", string(ipma))))
	}
	return []byte(head(len(head(0))+8) + b("mdat", string(exif), string(pixels)))
}

func asGIF(frames int) []byte {
	var g gif.GIF
	for i := range frames {
		m := image.NewPaletted(image.Rect(0, 0, 64, 32), color.Palette{color.Black, color.White})
		draw.Draw(m, image.Rect(8*i, 0, 8*i+8, 32), image.White, image.Point{}, draw.Src)
		g.Image, g.Delay = append(g.Image, m), append(g.Delay, 10)
	}
	var b bytes.Buffer
	check(gif.EncodeAll(&b, &g))
	comment := append([]byte{gifExtension, gifComment, byte(len(secret))}, secret+"\x00"...)
	return slices.Insert(b.Bytes(), b.Len()-1, comment...)
}

func animatedWebP() []byte {
	frame := func(m *image.RGBA) []byte {
		return riffChunk("ANMF", append([]byte{0, 0, 0, 0, 0, 0, 63, 0, 0, 31, 0, 0, 100, 0, 0, 0}, asWebP(m, 80)[12:]...))
	}
	return webpFile(webpHeader(webpAnimated|webpXMP, 64, 32), riffChunk("ANIM", make([]byte, 6)),
		frame(photo(64, 32)), frame(quarters(64, 32, 255)), riffChunk("XMP ", []byte(secret)))
}

func animatedPNG() []byte {
	control := func(sequence byte) []byte {
		return pngChunk("fcTL", []byte{0, 0, 0, sequence, 0, 0, 0, 64, 0, 0, 0, 32, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 10, 0, 0})
	}
	first := asPNG(quarters(64, 32, 255), pngChunk("acTL", []byte{0, 0, 0, 2, 0, 0, 0, 0}), pngChunk("tEXt", []byte("a\x00"+secret)), control(0))
	second := from(asPNG(photo(64, 32)), 33)
	size := second.big(4)
	pixels := second.take(4 + size)[4:]
	return slices.Insert(first, len(first)-12, append(control(1), pngChunk("fdAT", append([]byte{0, 0, 0, 2}, pixels...))...)...)
}

// samples has a file of 64 by 32 pixels in each format, with metadata.
func samples() map[string][]byte {
	m := photo(64, 32)
	return map[string][]byte{
		"a.png":  asPNG(m, pngChunk("eXIf", cameraEXIF(upright))),
		"a.jpg":  asJPEG(m, 20, exifSegment(upright), jpegSegment(markerComment, []byte(secret))),
		"a.webp": webpWithEXIF(m, 20, upright),
		"a.avif": asAVIF(m, 20),
		"a.gif":  asGIF(1),
	}
}

func encode(t testing.TB, file string, data []byte, v Variant) Output {
	t.Helper()
	out, err := NewEncoder("", 1).Encode(t.Context(), must(Open(file, data)), v)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func pixelsOf(out Output) *image.RGBA {
	s := must(parse("out."+out.Format, out.Data))
	return plane.Of(must(s.decode(1)).rgba(s.visible, s.visible.Dx(), s.visible.Dy())).Copy().RGBA()
}
