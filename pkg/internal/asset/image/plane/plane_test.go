package plane

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

func noise(random *rand.Rand, w, h, channels int) Plane {
	p := New(w, h, channels)
	for i := range p.Pix {
		p.Pix[i] = byte(random.IntN(2) * random.IntN(256))
	}
	return p
}

// File hashes must not depend on the processor.
func TestBlendIsTheSameEverywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		p := noise(random, 1+random.IntN(130), 1+random.IntN(40), 1)
		for _, taps := range (Span{0, float64(p.Height)}).filter(1+random.IntN(20), p.Height) {
			fast, portable, plain := make([]byte, p.Width), make([]byte, p.Width), make([]byte, p.Width)
			blend(fast, p.Pix[taps.first*p.Stride:], p.Stride, taps.weights)
			blendPortable(portable, p.Pix[taps.first*p.Stride:], p.Stride, taps.weights)
			for x := range plain {
				sum := 1 << (weightBits - 1)
				for j, weight := range taps.weights {
					sum += int(weight) * int(p.Row(taps.first + j)[x])
				}
				plain[x] = byte(min(max(sum>>weightBits, 0), 255))
			}
			if !bytes.Equal(fast, plain) || !bytes.Equal(portable, plain) {
				t.Fatalf("got\n%v and\n%v, want\n%v", fast, portable, plain)
			}
		}
	}
}

func TestResizeKeepsARampInPlace(t *testing.T) {
	p := New(120, 100, 1)
	for i := range p.Pix {
		p.Pix[i] = byte(i%120 + i/120)
	}
	across, down := Span{10.25, 110.5}, Span{20, 90}
	for _, size := range [][2]int{{33, 17}, {100, 70}, {250, 190}} {
		w, h := size[0], size[1]
		out := p.Resize(across, down, w, h)
		for y := h / 5; y < h-h/5; y++ {
			for x := w / 5; x < w-w/5; x++ {
				want := across.From + (float64(x)+0.5)*(across.To-across.From)/float64(w) + down.From + (float64(y)+0.5)*70/float64(h) - 1
				if got := float64(out.Row(y)[x]); math.Abs(got-want) > 1.1 {
					t.Fatalf("%v: %d,%d is %v, want %.1f", size, x, y, got, want)
				}
			}
		}
	}
}

func TestAnySizeKeepsAnEvenColour(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		p := New(1+random.IntN(40), 1+random.IntN(40), 4)
		copy(p.Pix, bytes.Repeat([]byte{1, 100, 200, 255}, p.Width*p.Height))
		// A span of chroma may reach past its plane.
		span := func(side int) Span {
			return Span{random.Float64() * (float64(side) - 0.2), float64(side) * (1 + random.Float64())}
		}
		out := p.Resize(span(p.Width), span(p.Height), 1+random.IntN(70), 1+random.IntN(70)).Copy()
		if !bytes.Equal(out.Pix, bytes.Repeat(p.Pix[:4], out.Width*out.Height)) {
			t.Fatalf("%d by %d to %d by %d gives %v", p.Width, p.Height, out.Width, out.Height, out.Pix)
		}
	}
}
