package image

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
)

// No format that a variant has can carry a grey or a CMYK profile, so those pixels become sRGB.

// toSRGB returns decoded pixels in the colours that their grey or CMYK profile gives them.
// A profile that does not suit the pixels, or cannot be read, is ignored, as in a browser.
func (s *source) toSRGB(m image.Image) image.Image {
	if len(s.profile) > maxProfile {
		return m
	}
	space := string(from(s.profile, 16).take(4))
	if inked, ok := m.(*image.CMYK); ok && space == "CMYK" {
		if p := readPress(s.profile); p != nil {
			return p.print(inked)
		}
	}
	if tones := readCurve(from(profileTag(s.profile, "kTRC"), 0)); s.grey && space == "GRAY" && tones != nil {
		return retone(m, tones, isLab(s.profile))
	}
	return m
}

// isLab reports whether a profile leads to L*a*b*, and not to XYZ.
func isLab(profile []byte) bool { return string(from(profile, 20).take(4)) == "Lab " }

// srgbSignal maps light to sRGB.
func srgbSignal() curve {
	return sampled(func(light float64) float64 {
		if light <= 0.0031308 {
			return 12.92 * light
		}
		return 1.055*math.Pow(light, 1/2.4) - 0.055
	})
}

func toByte(v float64) byte { return byte(math.Round(v * 255)) }

// fromLab undoes L*a*b*'s compression of one of X, Y and Z.
func fromLab(v float64) float64 {
	if v > 6.0/29 {
		return v * v * v
	}
	return (v - 4.0/29) * 108 / 841
}

func retone(m image.Image, tones curve, lab bool) image.Image {
	signal := srgbSignal()
	greys := make([]byte, 1<<16)
	for i := range greys {
		light := tones.at(float64(i) / 0xffff)
		if lab {
			light = fromLab(mix(16, 116, light) / 116)
		}
		greys[i] = toByte(signal.at(light))
	}
	if grey, ok := m.(*image.Gray); ok {
		for i, v := range grey.Pix {
			grey.Pix[i] = greys[int(v)*0x101]
		}
		return grey
	}
	out := image.NewNRGBA(m.Bounds())
	for y := out.Rect.Min.Y; y < out.Rect.Max.Y; y++ {
		for x := out.Rect.Min.X; x < out.Rect.Max.X; x++ {
			c := color.NRGBA64Model.Convert(m.At(x, y)).(color.NRGBA64)
			out.SetNRGBA(x, y, color.NRGBA{greys[c.R], greys[c.R], greys[c.R], byte(c.A >> 8)})
		}
	}
	return out
}

// A press is a CMYK profile's way from inks to a colour: a curve for each ink, a grid of
// colours with an axis for each, and then perhaps curves, a matrix and curves again.
type press struct {
	inks   []curve
	sides  [4]int
	grid   []float64 // three numbers for each point, with the last ink's axis innermost
	before []curve
	matrix []float64 // three rows of three, and three offsets
	after  []curve
	lab    bool
	unit   float64 // what 1 stands for, as a multiple of the usual
}

// readPress reads the perceptual table, which browsers use. It returns nil if there is none.
func readPress(profile []byte) *press {
	tag := profileTag(profile, "A2B0")
	if tag == nil {
		tag = profileTag(profile, "A2B1")
	}
	p := &press{lab: isLab(profile), unit: 1}
	r := from(tag, 8)
	if r.big(1) != 4 || r.big(1) != 3 {
		return nil
	}
	switch string(tag[:4]) {
	case "mft1":
		p.readTables(tag, 1)
	case "mft2":
		p.readTables(tag, 2)
		if p.lab {
			p.unit = float64(0xffff) / 0xff00
		}
	case "mAB ":
		p.readStages(tag)
	}
	isShort := func(c curve) bool { return len(c) < 2 }
	if slices.Min(p.sides[:]) < 2 || len(p.grid) != p.gridSize() || len(p.inks) == 0 || len(p.after) == 0 ||
		slices.ContainsFunc(slices.Concat(p.inks, p.before, p.after), isShort) {
		return nil
	}
	return p
}

func (p *press) gridSize() int { return 3 * p.sides[0] * p.sides[1] * p.sides[2] * p.sides[3] }

// readTables reads the older form, whose numbers have a size in bytes.
func (p *press) readTables(tag []byte, size int) {
	side, r := from(tag, 10).big(1), from(tag, 48)
	inputs, outputs := 256, 256
	if size == 2 {
		inputs, outputs = r.big(2), r.big(2)
	}
	for range 4 {
		p.inks = append(p.inks, readSamples(r, inputs, size))
	}
	p.sides = [4]int{side, side, side, side}
	p.grid = readSamples(r, p.gridSize(), size)
	for range 3 {
		p.after = append(p.after, readSamples(r, outputs, size))
	}
}

// readStages reads the form of version 4, in which each stage has an offset, or 0 if it is left out.
func (p *press) readStages(tag []byte) {
	offsets := from(tag, 12)
	after, matrix, before, grid, inks := offsets.big(4), offsets.big(4), offsets.big(4), offsets.big(4), offsets.big(4)
	curves := func(offset, n int) (list []curve) {
		for r := from(tag, offset); offset != 0 && len(list) < n; {
			list = append(list, readCurve(r))
			r.take(min(len(r.rest), (len(r.rest)-len(tag))&3)) // each starts at a multiple of four
		}
		return list
	}
	p.inks, p.before, p.after = curves(inks, 4), curves(before, 3), curves(after, 3)
	for r := from(tag, matrix); matrix != 0 && len(p.matrix) < 12; {
		p.matrix = append(p.matrix, readFixed(r))
	}
	r := from(tag, cmp.Or(grid, len(tag)))
	for i := range p.sides {
		p.sides[i] = r.big(1)
	}
	r.take(12)
	if size := r.big(4) >> 24; size == 1 || size == 2 {
		p.grid = readSamples(r, p.gridSize(), size)
	}
}

// print converts a picture in place.
func (p *press) print(m *image.CMYK) *image.RGBA {
	signal, primaries := srgbSignal(), colorants(srgbGamut())
	toRGB := matrix{primaries.solve(vector{1, 0, 0}), primaries.solve(vector{0, 1, 0}), primaries.solve(vector{0, 0, 1})}
	for y := range m.Rect.Dy() {
		for pixel := range slices.Chunk(m.Pix[y*m.Stride:][:4*m.Rect.Dx()], 4) {
			xyz := p.xyz(p.lookUp(pixel))
			for i := range 3 {
				pixel[i] = toByte(signal.at(dot(vector{toRGB[0][i], toRGB[1][i], toRGB[2][i]}, xyz)))
			}
			pixel[3] = 0xff
		}
	}
	return &image.RGBA{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}
}

func dot(a, b vector) float64 { return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2]) }

// lookUp blends the 16 points of the grid that lie around some inks, one axis at a time.
func (p *press) lookUp(inks []byte) vector {
	var places [16]int
	var shares [4]float64
	for axis, stride, n := 3, 3, 1; axis >= 0; axis, stride, n = axis-1, stride*p.sides[axis], 2*n {
		var first int
		first, shares[axis] = locate(p.inks[axis].at(float64(inks[axis])/255), p.sides[axis])
		for i := range n {
			places[i] += first * stride
			places[n+i] = places[i] + stride
		}
	}
	var corners [16]vector
	for i, place := range places {
		corners[i] = vector(p.grid[place:])
	}
	for axis, n := 0, 8; n > 0; axis, n = axis+1, n/2 {
		for i := range n {
			for c := range 3 {
				corners[i][c] = mix(corners[i][c], corners[n+i][c], shares[axis])
			}
		}
	}
	return corners[0]
}

// xyz takes a colour from the grid through the stages after it.
func (p *press) xyz(v vector) vector {
	for i, c := range p.before {
		v[i] = c.at(v[i])
	}
	if m := p.matrix; m != nil {
		v = vector{dot(vector(m), v) + m[9], dot(vector(m[3:]), v) + m[10], dot(vector(m[6:]), v) + m[11]}
	}
	for i, c := range p.after {
		v[i] = c.at(v[i]) * p.unit
	}
	if !p.lab {
		const scale = float64(0xffff) / 0x8000
		return vector{v[0] * scale, v[1] * scale, v[2] * scale}
	}
	y, white := mix(16, 116, v[0])/116, d50()
	return vector{white[0] * fromLab(y+mix(-128, 127, v[1])/500), fromLab(y), white[2] * fromLab(y-mix(-128, 127, v[2])/200)}
}
