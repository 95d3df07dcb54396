package image

import (
	"bytes"
	"image/color"
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func wantFault(t *testing.T, err error, file, text string) {
	t.Helper()
	if err == nil {
		t.Fatalf("%s: no error, want %q", file, text)
	}
	if d := diag.From(err)[0]; d.File != file || d.Hint == "" || !strings.Contains(d.Message+" "+d.Hint, text) {
		t.Fatalf("got %v (%s), want %s: %q", err, d.Hint, file, text)
	}
}

func TestProbe(t *testing.T) {
	for file, data := range samples() {
		if got, want := must(Probe(file, data)), (Info{formatOf(file), 64, 32, false}); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
		for n := range len(data) {
			_, err := Probe(file, data[:n])
			wantFault(t, err, file, "")
		}
	}
}

func TestProbeFaults(t *testing.T) {
	huge := asPNG(photo(1, 1))
	copy(huge[16:], "\x00\x00\x27\x11\x00\x00\x27\x10")
	for _, c := range []struct{ file, data, want string }{
		{"a.png", "", "empty"},
		{"a.png", "<html>", "not a PNG"},
		{"a.png", "version https://git-lfs", "git lfs pull"},
		{"a.png", string(huge), "10001 by 10000 pixels"},
		{"a.jpg", string(asJPEG(photo(64, 64), 90)[:900]), "cut short"},
	} {
		_, err := Probe(c.file, []byte(c.data))
		wantFault(t, err, c.file, c.want)
	}
}

func TestVariantFaults(t *testing.T) {
	hdr := asPNG(photo(8, 8), pngChunk("cICP", []byte{9, 16, 0, 1}))
	for want, v := range map[string]Variant{
		"-1 by 0": {Width: -1}, "quality 101": {Quality: 101}, `"tiff"`: {Format: "tiff"}, "HDR": {Width: 4},
	} {
		_, err := NewEncoder("", 1).Encode(t.Context(), must(Open("a.png", hdr)), v)
		wantFault(t, err, "a.png", want)
	}
	if !bytes.Equal(encode(t, "a.png", hdr, Variant{}).Data, hdr) {
		t.Error("an HDR picture at its own size did not pass through")
	}
}

func TestDamagedPixels(t *testing.T) {
	for file, data := range samples() {
		start, ok := map[string]int{
			"a.png":  bytes.Index(data, []byte("IDAT")) + 20,
			"a.jpg":  bytes.Index(data, []byte{0xff, markerScan}) + 4,
			"a.webp": bytes.Index(data, []byte("VP8 ")) + 8,
			"a.avif": bytes.Index(data, []byte(secret)) + len(secret),
		}[file]
		if !ok {
			start = len(data) - len(secret) - 20
		}
		copy(data[start:], "\xfe\xfe\xfe\xfe\xfe\xfe")
		if _, err := Probe(file, data); err != nil {
			t.Fatalf("the damage should not show in the header: %v", err)
		}
		_, err := NewEncoder("", 1).Encode(t.Context(), must(Open(file, data)), Variant{})
		wantFault(t, err, file, "cannot read")
	}
}

func TestMutationsNeverPanic(t *testing.T) {
	for file, data := range samples() {
		random := rand.New(rand.NewPCG(3, 4))
		for i := range 2000 {
			bad := slices.Clone(data)
			for range 1 + random.IntN(3) {
				bad[random.IntN(min(len(bad), 400))] = byte(random.Uint32())
			}
			s, err := parse(file, bad)
			if err == nil && s.bare != nil && len(s.bare()) > len(bad) {
				t.Fatalf("%s grew by losing its metadata", file)
			}
			if err == nil && i%40 == 0 && s.pixels < 1e5 {
				_, err = NewEncoder("", 1).Encode(t.Context(), must(Open(file, bad)), Variant{Width: 8, Format: "png"})
			}
			if err != nil {
				wantFault(t, err, file, "")
			}
		}
	}
}

func TestSize(t *testing.T) {
	data := asPNG(photo(40, 30))
	for _, c := range [][4]int{
		{0, 0, 40, 30}, {20, 0, 20, 15}, {0, 10, 13, 10}, {99, 0, 40, 30}, {0, 99, 40, 30}, {1, 0, 1, 1},
		{10, 10, 10, 10}, {99, 99, 30, 30}, {80, 20, 40, 10}, {40, 29, 40, 29}, {math.MaxInt, 1, 40, 1},
	} {
		v := Variant{Width: c[0], Height: c[1], Format: "png"}
		w, h := must(Probe("a.png", data)).Size(v)
		got := must(Probe("a.png", encode(t, "a.png", data, v).Data))
		if w != c[2] || h != c[3] || got.Width != w || got.Height != h {
			t.Errorf("%v: Size gives %d by %d, and Encode %v", c, w, h, got)
		}
	}
}

func TestCropKeepsTheMiddle(t *testing.T) {
	m := paint(90, 30, func(x, _ int) color.Color { return color.Gray{uint8(x / 30 * 100)} })
	got := pixelsOf(encode(t, "a.png", asPNG(m), Variant{Width: 10, Height: 10}))
	if !bytes.Equal(got.Pix, bytes.Repeat([]byte{100, 100, 100, 255}, 100)) {
		t.Errorf("the crop starts with %v", got.Pix[:8])
	}
}

func TestResizeDoesNotAlias(t *testing.T) {
	stripes := paint(300, 300, func(x, y int) color.Color { return color.Gray{uint8((x + y) % 2 * 255)} })
	got := (&decoded{Image: stripes, shrink: 1}).rgba(stripes.Rect, 70, 70)
	for x := range 70 {
		if c := got.RGBAAt(x, 35); c.R < 125 || c.R > 130 || c.A != 255 {
			t.Fatalf("pixel %d is %v, want an even grey", x, c)
		}
	}
}

func TestNeverLargerAndNoMetadata(t *testing.T) {
	files := samples()
	m := photo(64, 32)
	files["turned.jpg"] = append(asJPEG(m, 20, exifSegment(6)), secret...)
	files["turned.webp"] = webpWithEXIF(m, 50, 6)
	for file, data := range files {
		for _, v := range []Variant{{}, {Format: "png"}, {Quality: 100}, {Format: "avif"}, {Width: 16}} {
			out := encode(t, file, data, v)
			if v.Width == 0 && len(out.Data) > len(data) {
				t.Errorf("%s %v: grew from %d to %d bytes", file, v, len(data), len(out.Data))
			}
			if !bytes.Contains(data, []byte(secret)) || bytes.Contains(out.Data, []byte(secret)) {
				t.Errorf("%s %v: the position was not removed", file, v)
			}
			w, h := must(Probe(file, data)).Size(v)
			if got := must(Probe("out."+out.Format, out.Data)); got.Width != w || got.Height != h {
				t.Errorf("%s %v: got %v, want %d by %d", file, v, got, w, h)
			}
		}
	}
	for _, file := range []string{"a.jpg", "a.webp", "a.avif"} {
		out := encode(t, file, files[file], Variant{Format: "png"})
		if out.Format != formatOf(file) || !bytes.Equal(pixelsOf(out).Pix, pixelsOf(Output{files[file], out.Format}).Pix) {
			t.Errorf("%s: removing metadata changed the pixels", file)
		}
	}
}

func TestScreenshotStaysExact(t *testing.T) {
	m := paint(300, 200, func(x, y int) color.Color {
		if y%14 < 9 && (x*7+y*y)%11 < 2 {
			return color.RGBA{uint8(y / 14 * 17), 0, 200, 255}
		}
		return color.White
	})
	out := encode(t, "a.png", asPNG(m), Variant{})
	if out.Format != "webp" || !bytes.Equal(pixelsOf(out).Pix, m.Pix) {
		t.Errorf("got a %s with other pixels", out.Format)
	}
	if out := encode(t, "a.png", asPNG(photo(200, 100)), Variant{}); string(out.Data[12:16]) != "VP8 " {
		t.Error("a photo was not compressed as one")
	}
}

func TestFormatGivesWay(t *testing.T) {
	if got := encode(t, "a.png", asPNG(quarters(32, 32, 0)), Variant{Width: 16, Format: "jpg"}); got.Format != "png" {
		t.Errorf("a transparent picture became %s", got.Format)
	}
	if got := encode(t, "a.png", asPNG(photo(17000, 2)), Variant{Width: 16384}); got.Format != "jpeg" {
		t.Errorf("a panorama became %s", got.Format)
	}
}

func TestSRGBProfileIsDropped(t *testing.T) {
	for gamma, want := range map[float64]bool{0: false, 2.2: false, 1: true, 1.8: true} {
		data := jpegWithProfile(asJPEG(photo(32, 32), 90), makeProfile(srgbGamut(), gamma))
		if got := bytes.Contains(encode(t, "a.jpg", data, Variant{Width: 16}).Data, []byte("ICCP")); got != want {
			t.Errorf("gamma %v: has a profile: %v", gamma, got)
		}
	}
}

// formatOf returns the format that a file's name promises.
func formatOf(file string) string { return strings.Replace(path.Ext(file)[1:], "jpg", "jpeg", 1) }
