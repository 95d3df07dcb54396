package vp8l

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/image/vp8l"
)

// scribble makes a picture of some colours out of single pixels, runs, and copies from near and far.
func scribble(random *rand.Rand, w, h, colours int) Picture {
	palette := make([]uint32, colours)
	for i := range palette[min(1, random.IntN(2)):] {
		palette[i] = random.Uint32()
	}
	var pix []uint32
	for len(pix) < w*h {
		distance := []int{0, 0, 0, 1, w, w*random.IntN(9) + random.IntN(19) - 9, random.IntN(len(pix) + 1)}[random.IntN(7)]
		if distance < 1 || distance > len(pix) {
			pix = append(pix, palette[random.IntN(1+random.IntN(colours))])
			continue
		}
		for range 1 + random.IntN([]int{9, 9, 9, 40}[random.IntN(4)]) {
			pix = append(pix, pix[len(pix)-distance])
		}
	}
	return Picture{pix[:w*h], w, h}
}

func roundTrip(t *testing.T, p Picture, predict bool) int {
	t.Helper()
	data := Encode(Picture{slices.Clone(p.Pix), p.Width, p.Height}, predict)
	m, err := vp8l.Decode(bytes.NewReader(data))
	if err != nil || m.Bounds() != image.Rect(0, 0, p.Width, p.Height) {
		t.Fatalf("%d by %d: %v", p.Width, p.Height, err)
	}
	for i, v := range p.Pix {
		if got, want := m.(*image.NRGBA).Pix[4*i:][:4], []byte{byte(v >> 16), byte(v >> 8), byte(v), byte(v >> 24)}; !bytes.Equal(got, want) {
			t.Fatalf("%d by %d, predicted %v: pixel %d is %v, want %v", p.Width, p.Height, predict, i, got, want)
		}
	}
	return len(data)
}

func TestRandomPicturesSurvive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, colours := range []int{1, 2, 3, 4, 5, 16, 17, 256, 257, 5000} {
		for _, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {5, 9}, {33, 33}, {301, 190}} {
			p := scribble(random, size.X, size.Y, colours)
			roundTrip(t, p, false)
			roundTrip(t, p, true)
		}
	}
}

func TestLongAndFarRepeats(t *testing.T) {
	// The same scribble is at the top and at the bottom, further apart than a repeat can reach.
	part := scribble(rand.New(rand.NewPCG(3, 4)), 1100, 4, 5000).Pix
	p := Picture{slices.Concat(part, part, make([]uint32, 1100*960), part), 1100, 972}
	if size := roundTrip(t, p, false); size > 12000 {
		t.Errorf("got %d bytes", size)
	}
}

func TestPredictionSuitsShading(t *testing.T) {
	p := Picture{make([]uint32, 128*128), 128, 128}
	for i := range uint32(len(p.Pix)) {
		p.Pix[i] = 0xff000000 | i%128<<17 | i/128<<9 | (i%128 + i/128)
	}
	if plain, predicted := roundTrip(t, p, false), roundTrip(t, p, true); 20*predicted > plain {
		t.Errorf("got %d bytes, and %d with prediction", plain, predicted)
	}
}

func TestCodesKeepToTheLimit(t *testing.T) {
	counts := []int{1, 1}
	for len(counts) < 40 {
		counts = append(counts, counts[len(counts)-1]+counts[len(counts)-2])
	}
	room := 1 << 15
	for _, c := range huffman(counts, 15) {
		if c.length == 0 || c.length > 15 {
			t.Fatalf("a code has %d bits", c.length)
		}
		room -= 1 << (15 - c.length)
	}
	if room != 0 {
		t.Errorf("the code is not complete: %d", room)
	}
}
