package vp8

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/vp8"
)

// picture has shading, hard edges, flat areas and noise of some strength.
func picture(w, h, noise int) *image.YCbCr {
	random := rand.New(rand.NewPCG(uint64(w), uint64(h)))
	m := image.NewYCbCr(image.Rect(0, 0, w, h), image.YCbCrSubsampleRatio420)
	for plane, pix := range [][]byte{m.Y, m.Cb, m.Cr} {
		stride := []int{m.YStride, m.CStride, m.CStride}[plane]
		for i := range pix {
			x, y := i%stride, i/stride
			v := 128 + 100*math.Sin(float64(x+plane*9)/11)*math.Cos(float64(y)/7)
			switch (x + 2*y) / 40 % 4 {
			case 0:
				v = float64((x - y + 999) / 5 % 2 * 255)
			case 1:
				v = 200
			default:
				v += float64(random.IntN(2*noise+1) - noise)
			}
			pix[i] = clamp(int32(v))
		}
	}
	return m
}

func decode(t *testing.T, frame []byte) *image.YCbCr {
	t.Helper()
	d := vp8.NewDecoder()
	d.Init(bytes.NewReader(frame), len(frame))
	if _, err := d.DecodeFrameHeader(); err != nil {
		t.Fatal(err)
	}
	m, err := d.DecodeFrame()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Each block is predicted from those before it, so any disagreement with a decoder reaches the last row.
func TestADecoderRestoresWhatTheEncoderDid(t *testing.T) {
	for _, size := range []image.Point{{16, 16}, {16, 96}, {96, 16}, {160, 112}} {
		for _, quality := range []int{1, 50, 80, 100} {
			for _, noise := range []int{0, 12, 255} {
				e := newEncoder(picture(size.X, size.Y, noise), quality, 1)
				for i := range e.plan.segments {
					e.plan.segments[i].filter = 0
				}
				if err := e.encode(t.Context()); err != nil {
					t.Fatal(err)
				}
				frame, _ := e.frame()
				m := decode(t, frame)
				for x, edge := range e.above {
					luma, chroma := m.YOffset(16*x, size.Y-1), m.COffset(16*x, size.Y-1)
					if !bytes.Equal(edge.pixels[0][:], m.Y[luma:][:16]) || !bytes.Equal(edge.pixels[1][:8], m.Cb[chroma:][:8]) || !bytes.Equal(edge.pixels[2][:8], m.Cr[chroma:][:8]) {
						t.Fatalf("%v, quality %d, noise %d: macroblock %d of the last row differs", size, quality, noise, x)
					}
				}
			}
		}
	}
}

func TestQualityBuysLikeness(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {7, 33}, {131, 77}} {
		source, sizeBefore, errorBefore := picture(size.X, size.Y, 8), 0, math.Inf(1)
		for _, quality := range []int{10, 50, 80, 100} {
			frame, err := Encode(t.Context(), source, quality)
			if err != nil {
				t.Fatal(err)
			}
			m, sum := decode(t, frame), 0.0
			for i, v := range source.Y {
				sum += math.Pow(float64(v)-float64(m.Y[m.YOffset(i%size.X, i/size.X)]), 2) / float64(len(source.Y))
			}
			if m.Rect != source.Rect || size.X > 1 && (sum >= errorBefore || len(frame) <= sizeBefore) || quality == 100 && sum > 1.5 {
				t.Errorf("%v, quality %d: got %v in %d bytes, with a mean square error of %.1f", size, quality, m.Rect, len(frame), sum)
			}
			sizeBefore, errorBefore = len(frame), sum
		}
	}
}

// That is what makes the modes of a huge picture fit.
func TestDearModesAreAvoided(t *testing.T) {
	split := func(modePrice score) (n int) {
		e := newEncoder(picture(160, 160, 40), 80, modePrice)
		if err := e.encode(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, mb := range e.macroblocks {
			if mb.split {
				n++
			}
		}
		return n
	}
	if usual, dear := split(1), split(1024); usual < 50 || dear > 25 {
		t.Errorf("%d macroblocks are split, and %d with dear modes", usual, dear)
	}
}

func TestAFaintTintSurvives(t *testing.T) {
	m := image.NewYCbCr(image.Rect(0, 0, 128, 128), image.YCbCrSubsampleRatio420)
	for i := range m.Y {
		m.Y[i], m.Cb[i/4], m.Cr[i/4] = 200, 127, 129
	}
	frame, err := Encode(t.Context(), m, 70)
	if err != nil {
		t.Fatal(err)
	}
	if got := decode(t, frame); bytes.Count(got.Cb, []byte{128}) > len(got.Cb)/2 || bytes.Count(got.Cr, []byte{128}) > len(got.Cr)/2 {
		t.Error("most of the picture is grey")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Encode(ctx, picture(32, 32, 0), 80); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
