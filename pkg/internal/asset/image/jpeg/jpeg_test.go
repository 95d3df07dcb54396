package jpeg

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The files are one made-up picture of 75 by 53 pixels, as cjpeg writes it with the options in their names.
func eachFile(t *testing.T, test func(name string, data []byte)) {
	files, _ := filepath.Glob("testdata/*.jpg")
	if len(files) == 0 {
		t.Fatal("there are no files")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		test(filepath.Base(file), data)
	}
}

func sample(m image.Image, channel, x, y int) int {
	if grey, ok := m.(*image.Gray); ok {
		return int(grey.GrayAt(x, y).Y)
	}
	c := m.(*image.YCbCr).YCbCrAt(x, y)
	return int([]byte{c.Y, c.Cb, c.Cr}[channel])
}

func TestAgreesWithGo(t *testing.T) {
	eachFile(t, func(name string, data []byte) {
		got, err := Decode(data, 1)
		if strings.HasPrefix(name, "unusual") {
			if !errors.Is(err, ErrUnusual) {
				t.Errorf("%s: got %v", name, err)
			}
			return
		}
		want, _ := jpeg.Decode(bytes.NewReader(data))
		if err != nil || got.Bounds() != want.Bounds() {
			t.Fatalf("%s: %v", name, err)
		}
		for i := range 3 * 75 * 53 {
			if a, b := sample(got, i%3, i/3%75, i/3/75), sample(want, i%3, i/3%75, i/3/75); max(a-b, b-a) > 1 {
				t.Fatalf("%s: sample %d is %d, want %d", name, i, a, b)
			}
		}
	})
}

func TestShrinking(t *testing.T) {
	eachFile(t, func(name string, data []byte) {
		whole, err := Decode(data, 1)
		if err != nil {
			return
		}
		for _, by := range []int{2, 4, 8} {
			small, err := Decode(data, by)
			if err != nil || small.Bounds() != image.Rect(0, 0, divideUp(75, by), divideUp(53, by)) {
				t.Fatalf("%s by %d: %v", name, by, err)
			}
			w, h, missed := 75/by, 53/by, 0
			for i := range w * h {
				sum := -by * by * sample(small, 0, i%w, i/w)
				for j := range by * by {
					sum += sample(whole, 0, i%w*by+j%by, i/w*by+j/by)
				}
				missed += max(sum, -sum)
			}
			if mean := float64(missed) / float64(w*h*by*by); mean > 4 {
				t.Errorf("%s by %d: a pixel is %.1f from the mean of those that it stands for", name, by, mean)
			}
		}
	})
}

func TestDamageNeverPanics(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	eachFile(t, func(name string, data []byte) {
		size := bytes.Index(data, []byte{0, 53, 0, 75})
		for range 1500 {
			bad := slices.Clone(data)
			for range 1 + random.IntN(3) {
				bad[random.IntN(1+random.IntN(len(bad)))] = byte(random.Uint32())
			}
			bad[size], bad[size+2] = 0, 0 // the caller limits the size
			if m, err := Decode(bad, 1<<random.IntN(4)); (m == nil) == (err == nil) {
				t.Fatalf("%s: got %v and %v", name, m, err)
			}
		}
		if _, err := Decode(append(slices.Clone(data[:len(data)-20]), 0xff, markerEOI), 1); err == nil {
			t.Errorf("%s: missing pixels are no error", name)
		}
	})
}
