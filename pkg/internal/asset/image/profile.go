package image

import (
	"math"
	"slices"
)

// maxProfile is far more than an RGB profile needs, and more than the common ones for print.
const maxProfile = 4 << 20

// gamut holds the chromaticities of white, red, green and blue.
type gamut [4][2]float64

func srgbGamut() gamut { return gamut{{.3127, .329}, {.64, .33}, {.3, .6}, {.15, .06}} }

// setCodePoints takes colours that are named by the numbers of ITU-T H.273.
func (s *source) setCodePoints(primaries, transfer int) {
	space := srgbGamut()
	switch primaries {
	case 0, 1, 2: // sRGB, or not stated
	case 5:
		space[2] = [2]float64{.29, .6}
	case 6, 7:
		space = gamut{space[0], {.63, .34}, {.31, .595}, {.155, .07}}
	case 9: // BT.2020
		space = gamut{space[0], {.708, .292}, {.17, .797}, {.131, .046}}
	case 12: // Display P3
		space = gamut{space[0], {.68, .32}, {.265, .69}, {.15, .06}}
	default:
		s.exotic = true
	}
	gamma := 0.0
	switch transfer {
	case 0, 1, 2, 6, 13, 14, 15: // sRGB, and the video curves that browsers show like it
	case 4:
		gamma = 2.2
	case 5:
		gamma = 2.8
	case 8:
		gamma = 1
	default:
		s.exotic = true
	}
	s.profile = makeProfile(space, gamma)
}

// neededProfile returns the profile that a variant must carry. Browsers assume
// sRGB, which toSRGB makes of grey and CMYK.
func (s *source) neededProfile() []byte {
	if len(s.profile) > maxProfile || string(from(s.profile, 16).take(4)) != "RGB " || isSRGB(s.profile) {
		return nil
	}
	return s.profile
}

// isSRGB judges a profile by its numbers, since its name can be anything.
func isSRGB(profile []byte) bool {
	for i, want := range colorants(srgbGamut()) {
		channel := "rgb"[i : i+1]
		r := from(profileTag(profile, channel+"XYZ"), 8)
		for _, v := range want {
			if math.Abs(readFixed(r)-v) > 0.003 {
				return false
			}
		}
		if math.Abs(midtone(profileTag(profile, channel+"TRC"))-0.215) > 0.005 {
			return false
		}
	}
	return true
}

// midtone returns the light that a tone curve gives for half the signal.
func midtone(curve []byte) float64 {
	r := from(curve, 8)
	if string(from(curve, 0).take(4)) == "para" {
		kind, gamma := r.big(4)>>16, readFixed(r)
		if kind == 0 {
			return math.Pow(0.5, gamma)
		}
		return math.Pow(readFixed(r)/2+readFixed(r), gamma)
	}
	n := r.big(4)
	if n == 1 {
		return math.Pow(0.5, float64(r.big(2))/256)
	}
	return float64(from(r.rest, (n-1)/2*2).big(2)+from(r.rest, n/2*2).big(2)) / 2 / 0xffff
}

func profileTag(profile []byte, name string) []byte {
	r := from(profile, 128)
	for n := r.big(4); n > 0 && !r.short; n-- {
		if tag, offset, size := string(r.take(4)), r.big(4), r.big(4); tag == name {
			return from(profile, offset).take(size)
		}
	}
	return nil
}

func readFixed(r *reader) float64 { return float64(int32(r.big(4))) / 0x10000 }

func appendFixed(b []byte, values ...float64) []byte {
	for _, v := range values {
		b = be.AppendUint32(b, uint32(int32(math.Round(v*0x10000))))
	}
	return b
}

// makeProfile writes an ICC profile, the one description of colours that every
// format can carry. A gamma of 0 stands for the curve of sRGB.
func makeProfile(space gamut, gamma float64) []byte {
	curve := appendFixed([]byte("para\x00\x00\x00\x00\x00\x00\x00\x00"), gamma)
	if gamma == 0 {
		curve = appendFixed([]byte("para\x00\x00\x00\x00\x00\x03\x00\x00"), 2.4, 1/1.055, .055/1.055, 1/12.92, .04045)
	}
	xyz := func(v vector) []byte { return appendFixed([]byte("XYZ \x00\x00\x00\x00"), v[:]...) }
	const text = "mluc\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x0cenUS\x00\x00\x00\x08\x00\x00\x00\x1c\x00R\x00G\x00B\x00 "
	c := colorants(space)
	tags := []box{
		{"desc", []byte(text)}, {"cprt", []byte(text)}, {"wtpt", xyz(d50())},
		{"rXYZ", xyz(c[0])}, {"gXYZ", xyz(c[1])}, {"bXYZ", xyz(c[2])},
		{"rTRC", curve}, {"gTRC", curve}, {"bTRC", curve},
	}
	header := make([]byte, 128)
	copy(header[8:], "\x04\x30\x00\x00mntrRGB XYZ ")
	copy(header[36:], "acsp")
	copy(header[68:], xyz(d50())[8:])
	table := be.AppendUint32(nil, uint32(len(tags)))
	var bodies []byte
	for _, tag := range tags {
		table = be.AppendUint32(append(table, tag.kind...), uint32(132+12*len(tags)+len(bodies)))
		table = be.AppendUint32(table, uint32(len(tag.body)))
		bodies = append(bodies, tag.body...)
	}
	be.PutUint32(header, uint32(len(header)+len(table)+len(bodies)))
	return slices.Concat(header, table, bodies)
}

type (
	vector [3]float64
	matrix [3]vector // by columns
)

// d50 is the white to which a profile's numbers are adapted.
func d50() vector { return vector{.9642, 1, .8249} }

// colorants returns a gamut's red, green and blue in XYZ, adapted to D50 by
// Bradford's method.
func colorants(space gamut) (out matrix) {
	xyz := func(c [2]float64) vector { return vector{c[0] / c[1], 1, (1 - c[0] - c[1]) / c[1]} }
	bradford := matrix{{.8951, -.7502, .0389}, {.2664, 1.7135, -.0685}, {-.1614, .0367, 1.0296}}
	white, primaries := xyz(space[0]), matrix{xyz(space[1]), xyz(space[2]), xyz(space[3])}
	strength, before, after := primaries.solve(white), bradford.times(white), bradford.times(d50())
	for i, primary := range primaries {
		cones := bradford.times(primary)
		for j := range cones {
			cones[j] *= strength[i] * after[j] / before[j]
		}
		out[i] = bradford.solve(cones)
	}
	return out
}

func (m matrix) times(v vector) (out vector) {
	for i := range out {
		out[i] = m[0][i]*v[0] + m[1][i]*v[1] + m[2][i]*v[2]
	}
	return out
}

// solve returns the x for which m.times(x) is v, by Cramer's rule.
func (m matrix) solve(v vector) (x vector) {
	for i := range x {
		replaced := m
		replaced[i] = v
		x[i] = replaced.determinant() / m.determinant()
	}
	return x
}

func (m matrix) determinant() (d float64) {
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		d += m[0][i] * (m[1][j]*m[2][k] - m[1][k]*m[2][j])
	}
	return d
}
