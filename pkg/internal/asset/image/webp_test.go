package image

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gen2brain/webp"
	"github.com/klauspost/compress/zlib"
)

// byLibwebp returns each frame of a file as libwebp shows it.
func byLibwebp(data []byte) (frames []*image.RGBA, milliseconds []int) {
	all := must(webp.DecodeAll(bytes.NewReader(data)))
	for _, m := range all.Image {
		frames = append(frames, toRGBA(m))
	}
	return frames, all.Delay
}

func meanSquareError(a, b *image.RGBA) (mean float64) {
	for i := range a.Pix {
		mean += math.Pow(float64(a.Pix[i])-float64(b.Pix[i]), 2) / float64(len(a.Pix))
	}
	return mean
}

func TestLossyIsAsGoodAsLibwebp(t *testing.T) {
	m := photo(255, 191)
	for _, quality := range []int{50, 80, 90} {
		ours, theirs := encode(t, "a.png", asPNG(m), Variant{Quality: quality}).Data, asWebP(m, quality)
		a, _ := byLibwebp(ours)
		b, _ := byLibwebp(theirs)
		if got, want := meanSquareError(a[0], m), meanSquareError(b[0], m); len(ours) > len(theirs)*21/20 || got > want*1.1 {
			t.Errorf("quality %d: %d bytes with an error of %.1f, and libwebp has %d with %.1f", quality, len(ours), got, len(theirs), want)
		}
	}
}

func TestAlphaStaysExact(t *testing.T) {
	grain := photo(301, 420)
	m := paint(301, 420, func(x, y int) color.Color {
		c := grain.RGBAAt(x, y)
		return color.NRGBA{c.R, c.G, c.B, uint8(min(max(600-4*math.Hypot(float64(x-150), float64(y-210)), 0), 255))}
	})
	data := encode(t, "a.png", asPNG(m), Variant{Quality: 80}).Data
	got, _ := byLibwebp(data)
	for i := 3; i < len(m.Pix); i += 4 {
		if got[0].Pix[i] != m.Pix[i] {
			t.Fatalf("the alpha of pixel %d is %d, want %d", i/4, got[0].Pix[i], m.Pix[i])
		}
	}
	if e, own := meanSquareError(got[0], m), meanSquareError(got[0], pixelsOf(Output{data, "webp"})); e > 25 || own > 1 || !bytes.Contains(data, []byte("ALPH")) {
		t.Errorf("the error is %.1f, and our decoder's from libwebp's %.1f", e, own)
	}
}

// A JPEG shrinks as it is decoded, and its luma and chroma are scaled apart.
func TestJPEGAgreesWithPNG(t *testing.T) {
	m := paint(501, 333, func(x, y int) color.Color {
		return color.RGBA{uint8(128 + 100*math.Sin(float64(x)/60)), uint8(128 + 100*math.Cos(float64(y)/50)), uint8((x + y) / 4), 255}
	})
	for _, o := range []orientation{upright, 3, 6} {
		jpeg, png := asJPEG(m, 95, exifSegment(o)), asPNG(m, pngChunk("eXIf", cameraEXIF(o)))
		for _, v := range []Variant{{Width: 21}, {Width: 81}, {Width: 151}, {Width: 99, Height: 101, Crop: Crop{X: 1, Y: -1}}} {
			v.Format = "png"
			want := pixelsOf(encode(t, "a.png", png, v))
			for _, v.Format = range []string{"png", "webp"} {
				if v.Quality = 95; v.Width > 21 || v.Format == "png" {
					if e := meanSquareError(pixelsOf(encode(t, "a.jpg", jpeg, v)), want); e > 3 {
						t.Errorf("orientation %d, %v: the error is %.1f", o, v, e)
					}
				}
			}
		}
	}
}

func TestPNGFiltersAgreeWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for kind, channels := range map[byte]int{2: 3, 6: 4} {
		var rows bytes.Buffer
		z := zlib.NewWriter(&rows)
		for range 200 {
			row := []byte{byte(random.IntN(5))}
			for range 37 * channels {
				row = append(row, byte(random.IntN(3)/2*random.IntN(1<<random.IntN(9))))
			}
			must(z.Write(row))
		}
		check(z.Close())
		data := slices.Concat([]byte(pngMagic), pngChunk("IHDR", []byte{0, 0, 0, 37, 0, 0, 0, 200, 8, kind, 0, 0, 0}),
			pngChunk("IDAT", rows.Next(100)), pngChunk("IDAT", rows.Bytes()), pngChunk("IEND", nil))
		want := must(png.Decode(bytes.NewReader(data)))
		if straight, ok := want.(*image.NRGBA); ok {
			want = premultiply(straight)
		}
		if got := decodeTrueColour(data); got == nil || !bytes.Equal(got.Pix, want.(*image.RGBA).Pix) {
			t.Errorf("the colour type %d has other pixels", kind)
		}
	}
}

func TestStrictHoldsToTheFormat(t *testing.T) {
	data := asJPEG(photo(64, 32), 20)
	for strict, want := range map[bool]string{false: "jpeg", true: "png"} {
		if got := encode(t, "a.jpg", data, Variant{Format: "png", Strict: strict}).Format; got != want {
			t.Errorf("strict %v: got %s", strict, got)
		}
	}
}

func TestGIFBecomesWebP(t *testing.T) {
	red, blue := color.RGBA{255, 0, 0, 255}, color.RGBA{0, 0, 255, 255}
	frame := func(area image.Rectangle, c color.Color) *image.Paletted {
		m := image.NewPaletted(area, color.Palette{color.Transparent, red, blue})
		draw.Draw(m, area.Inset(1), image.NewUniform(c), image.Point{}, draw.Src)
		return m
	}
	whole, small, other := image.Rect(0, 0, 40, 30), image.Rect(5, 7, 16, 18), image.Rect(21, 3, 30, 12)
	var b bytes.Buffer
	check(gif.EncodeAll(&b, &gif.GIF{
		Image:     []*image.Paletted{frame(whole, red), frame(small, blue), frame(other, blue), frame(small, red), frame(small, red)},
		Disposal:  []byte{gif.DisposalNone, gif.DisposalPrevious, gif.DisposalBackground, gif.DisposalNone, gif.DisposalNone},
		Delay:     []int{20, 0, 30, 5, 5},
		LoopCount: 2,
	}))
	data := encode(t, "a.gif", b.Bytes(), Variant{Format: "webp"}).Data
	frames, milliseconds := byLibwebp(data)
	if plays := from(data, bytes.Index(data, []byte("ANIM"))+12).little(2); plays != 3 || !slices.Equal(milliseconds, []int{200, 100, 300, 100}) {
		t.Fatalf("it plays %d times, with frames of %v", plays, milliseconds)
	}
	for i, want := range [][3]color.RGBA{{{}, red, red}, {{}, blue, red}, {{}, red, blue}, {{}, red, {}}} {
		if got := [3]color.RGBA{frames[i].RGBAAt(0, 0), frames[i].RGBAAt(10, 12), frames[i].RGBAAt(25, 7)}; got != want {
			t.Errorf("frame %d has %v, want %v", i, got, want)
		}
	}
	if got := must(Probe("a.webp", encode(t, "a.gif", b.Bytes(), Variant{Format: "webp", Width: 20}).Data)); got != (Info{"webp", 20, 15, true}) {
		t.Errorf("a smaller one is %v", got)
	}
	if got := encode(t, "a.gif", b.Bytes(), Variant{Width: 20}).Format; got != "gif" {
		t.Errorf("with no format it is a %s", got)
	}
}
