package image

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/bits"
	"slices"
	"testing"
)

// profileOf writes a profile with one tag. spaces is that of its pixels, and the one that it leads to.
func profileOf(spaces, name string, tag []byte) []byte {
	header := makeProfile(srgbGamut(), 0)[:128]
	copy(header[12:], "prtr"+spaces)
	if spaces[:4] == "GRAY" {
		copy(header[12:], "mntr")
	}
	be.PutUint32(header, uint32(144+len(tag)))
	return slices.Concat(header, []byte{0, 0, 0, 1}, []byte(name), be.AppendUint32(be.AppendUint32(nil, 144), uint32(len(tag))), tag)
}

func numbers(size int, values ...float64) (data []byte) {
	for _, v := range values {
		data = append(data, be.AppendUint16(nil, uint16(math.Round(v*0xffff)))[:size]...)
	}
	return data
}

// pressGrid has three points for each ink, in L*a*b*.
func pressGrid(size int) (grid []byte) {
	for i := range 81 {
		c, m, y, k := float64(i/27)/2, float64(i/9%3)/2, float64(i/3%3)/2, float64(i%3)/2
		light := (1 - .35*c) * (1 - .45*m*m) * (1 - .1*y) * (1 - .8*k)
		grid = append(grid, numbers(size, .98*light, .5+(.2*m-.12*c)*(1-k), .5+(.25*y-.15*c)*(1-k))...)
	}
	return grid
}

func cmykProfiles() map[string][]byte {
	identity := appendFixed(nil, 1, 0, 0, 0, 1, 0, 0, 0, 1)
	ramp := make([]byte, 256)
	for i := range ramp {
		ramp[i] = byte(i)
	}
	gamma := appendFixed([]byte("para\x00\x00\x00\x00\x00\x00\x00\x00"), 0.8)
	table := slices.Concat([]byte("curv\x00\x00\x00\x00\x00\x00\x00\x03"), numbers(2, 0, .5, 1), []byte{0, 0})
	stages := [][]byte{
		bytes.Repeat(table, 3), appendFixed(nil, .9, 0, 0, 0, 1, 0, 0, 0, 1, .05, 0, 0), bytes.Repeat(table, 3),
		slices.Concat([]byte{3, 3, 3, 3}, make([]byte, 12), []byte{2, 0, 0, 0}, pressGrid(2), []byte{0, 0}), bytes.Repeat(gamma, 4),
	}
	staged := []byte("mAB \x00\x00\x00\x00\x04\x03\x00\x00")
	for i := range stages {
		staged = be.AppendUint32(staged, uint32(32+len(slices.Concat(stages[:i]...))))
	}
	return map[string][]byte{
		"8-bit": profileOf("CMYKLab ", "A2B0", slices.Concat([]byte("mft1\x00\x00\x00\x00\x04\x03\x03\x00"), identity, bytes.Repeat(ramp, 4), pressGrid(1), bytes.Repeat(ramp, 3))),
		"16-bit": profileOf("CMYKLab ", "A2B0", slices.Concat([]byte("mft2\x00\x00\x00\x00\x04\x03\x03\x00"), identity, []byte{0, 3, 0, 2},
			bytes.Repeat(numbers(2, 0, .65, 1), 4), pressGrid(2), bytes.Repeat(numbers(2, 0, 1), 3))),
		"staged": profileOf("CMYKLab ", "A2B0", slices.Concat(staged, slices.Concat(stages...))),
	}
}

// cmykJPEG writes 128 by 64 pixels with other inks in each corner. Go's encoder has no CMYK, so
// these are flat blocks in the simplest codes: four bits for the size of a step, and one to end a block.
func cmykJPEG() []byte {
	// No black: Chromium mixes that into the other inks before it applies the profile.
	inks := [][4]int{{220, 20, 240, 0}, {10, 200, 160, 0}, {120, 90, 0, 0}, {60, 60, 60, 0}}
	var scan []byte
	pending := 1
	put := func(value, n int) {
		for i := n - 1; i >= 0; i-- {
			if pending = pending<<1 | value>>i&1; pending > 0xff {
				if scan = append(scan, byte(pending)); byte(pending) == 0xff {
					scan = append(scan, 0)
				}
				pending = 1
			}
		}
	}
	var last [4]int
	for block := range 16 * 8 {
		for i, ink := range inks[block%16/8+2*(block/64)] {
			step := 127 - ink - last[i]
			last[i] += step
			size := bits.Len(uint(max(step, -step)))
			put(size, 4)
			put(step+min(step, 0)>>63, size)
			put(0, 1)
		}
	}
	put(0x7f, 7)
	return slices.Concat([]byte{0xff, 0xd8},
		jpegSegment(markerAdobe, []byte("Adobe\x00\x64\x00\x00\x00\x00\x00")),
		jpegSegment(0xdb, []byte{0}, bytes.Repeat([]byte{8}, 64)),
		jpegSegment(0xc0, []byte{8, 0, 64, 0, 128, 4, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0, 4, 0x11, 0}),
		jpegSegment(0xc4, []byte{0, 0, 0, 0, 12}, make([]byte, 12), []byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}),
		jpegSegment(0xc4, []byte{0x10, 1}, make([]byte, 16)),
		jpegSegment(markerScan, []byte{4, 1, 0, 2, 0, 3, 0, 4, 0, 0, 63, 0}), scan, []byte{0xff, markerEOI})
}

func TestGreyAndCMYKLookLikeTheirSource(t *testing.T) {
	page := blankPage(t)
	colours := quarters(128, 64, 255)
	grey, deep := image.NewGray(colours.Rect), image.NewGray16(colours.Rect)
	draw.Draw(grey, grey.Rect, colours, image.Point{}, draw.Src)
	draw.Draw(deep, deep.Rect, colours, image.Point{}, draw.Src)
	gamma := profileOf("GRAYXYZ ", "kTRC", []byte("curv\x00\x00\x00\x00\x00\x00\x00\x01\x01\xcd\x00\x00"))
	table := profileOf("GRAYXYZ ", "kTRC", append([]byte("curv\x00\x00\x00\x00\x00\x00\x00\x04"), numbers(2, 0, .2, .55, 1)...))
	type sample struct {
		data, profile []byte
		applies       bool
	}
	samples := map[string]sample{
		"gamma.jpg": {asJPEG(grey, 95), gamma, true}, "table.jpg": {asJPEG(grey, 95), table, true},
		"gamma.png": {asPNG(grey), gamma, true}, "deep.png": {asPNG(deep), table, true},
		"unsuited.jpg": {asJPEG(colours, 95), gamma, false}, "cut.jpg": {cmykJPEG(), cmykProfiles()["16-bit"][:400], false},
	}
	for name, profile := range cmykProfiles() {
		samples[name+".jpg"] = sample{cmykJPEG(), profile, true}
	}
	for file, s := range samples {
		data := jpegWithProfile(s.data, s.profile)
		if formatOf(file) == "png" {
			data = pngWithProfile(s.data, s.profile)
		}
		want := shown(page, Output{data, formatOf(file)})
		if alike(want, shown(page, Output{s.data, formatOf(file)})) == s.applies {
			t.Errorf("%s: the browser does not show what this case is about: %v", file, want)
		}
		for _, v := range []Variant{{Width: 48}, {Width: 48, Format: "jpeg"}, {}} {
			if got := shown(page, encode(t, file, data, v)); !alike(got, want) {
				t.Errorf("%s %v:\n got %v\nwant %v", file, v, got, want)
			}
		}
	}
}

func TestBlackInkFollowsItsProfile(t *testing.T) {
	m := image.NewCMYK(image.Rect(0, 0, 1, 1))
	m.Set(0, 0, color.CMYK{K: 255})
	// The grid has an L* of 19.6 there, which is 47 in sRGB.
	if got := (&source{profile: cmykProfiles()["8-bit"]}).toSRGB(m).At(0, 0); got != (color.RGBA{47, 47, 47, 255}) {
		t.Errorf("got %v", got)
	}
}

func TestDamagedPrintProfilesAreIgnored(t *testing.T) {
	for _, profile := range cmykProfiles() {
		for i := 128; i < min(len(profile), 400); i++ {
			for _, value := range []byte{0, 1, 0xff} {
				s := source{profile: slices.Clone(profile)}
				s.profile[i] = value
				m := image.NewCMYK(image.Rect(0, 0, 2, 1))
				m.Set(1, 0, color.CMYK{255, 255, 255, 255})
				if got := s.toSRGB(m).Bounds(); got != m.Rect {
					t.Fatalf("with %d at %d, the picture is %v", value, i, got)
				}
			}
		}
	}
}
