package edit

import "math"

// Colour is red, green, blue and alpha. It is not multiplied by that.
type Colour [4]byte

func multiplied(c [4]byte) [4]byte {
	times := func(v byte) byte { return byte((int(v)*int(c[3]) + 127) / 255) }
	return [4]byte{times(c[0]), times(c[1]), times(c[2]), c[3]}
}

func straight(c [4]byte) [4]byte {
	a := int(c[3])
	if a == 0 || a == 255 {
		return c
	}
	over := func(v byte) byte { return byte((int(v)*255 + a/2) / a) }
	return [4]byte{over(c[0]), over(c[1]), over(c[2]), c[3]}
}

func (p *Picture) flatten(background Colour) {
	p.Alpha = false
	p.each(func(c *[4]byte) {
		background[3] = 255 - c[3]
		through := multiplied(background)
		*c = [4]byte{c[0] + through[0], c[1] + through[1], c[2] + through[2], 255}
	})
}

// Opacity takes the alpha channel away, or adds one of some value if there is none.
type Opacity struct {
	Remove bool
	Value  byte
}

func (p *Picture) setAlpha(o Opacity) {
	if p.Alpha != o.Remove {
		return
	}
	if p.Alpha = !o.Remove; o.Remove {
		o.Value = 255
	}
	p.each(func(c *[4]byte) {
		plain := straight(*c)
		plain[3] = o.Value
		*c = multiplied(plain)
	})
}

// Negation inverts the colours, and perhaps the alpha channel.
type Negation struct{ Alpha bool }

func (p *Picture) negate(n Negation) {
	p.each(func(c *[4]byte) {
		plain := straight(*c)
		if n.Alpha && p.Alpha {
			plain[3] = ^plain[3]
		}
		*c = multiplied([4]byte{^plain[0], ^plain[1], ^plain[2], plain[3]})
	})
}

// inLight has a function change the light of every pixel, from 0 to 1.
func (p *Picture) inLight(change func(r, g, b float64) [3]float64) {
	var lights [256]float64
	for i := range lights {
		if lights[i] = float64(i) / 255 / 12.92; i > 10 {
			lights[i] = math.Pow((float64(i)/255+0.055)/1.055, 2.4)
		}
	}
	var signals [1 << 13]byte
	for i, signal := 0, 0; i < len(signals); i++ {
		for signal < 255 && (lights[signal]+lights[signal+1])/2 < float64(i)/float64(len(signals)-1) {
			signal++
		}
		signals[i] = byte(signal)
	}
	p.each(func(c *[4]byte) {
		plain := straight(*c)
		for i, light := range change(lights[plain[0]], lights[plain[1]], lights[plain[2]]) {
			plain[i] = signals[int(math.Round(min(max(light, 0), 1)*float64(len(signals)-1)))]
		}
		*c = multiplied(plain)
	})
}

func luminance(r, g, b float64) float64 { return 0.2126*r + 0.7152*g + 0.0722*b }

func (p *Picture) greyscale() {
	p.inLight(func(r, g, b float64) [3]float64 {
		y := luminance(r, g, b)
		return [3]float64{y, y, y}
	})
}

// Modulation changes colours in L*C*h.
type Modulation struct {
	Brightness, Saturation float64 // factors
	Hue, Lightness         float64 // are added; Hue is in degrees
}

func (p *Picture) modulate(m Modulation) {
	const knee, whiteX, whiteZ = 6.0 / 29, 0.9505, 1.089
	squeeze := func(v float64) float64 {
		if v > knee*knee*knee {
			return math.Cbrt(v)
		}
		return v/(3*knee*knee) + 4.0/29
	}
	stretch := func(v float64) float64 {
		if v > knee {
			return v * v * v
		}
		return (v - 4.0/29) * 3 * knee * knee
	}
	sin, cos := math.Sincos(m.Hue * math.Pi / 180)
	p.inLight(func(r, g, b float64) [3]float64 {
		x, y, z := squeeze((0.4124*r+0.3576*g+0.1805*b)/whiteX), squeeze(luminance(r, g, b)), squeeze((0.0193*r+0.1192*g+0.9505*b)/whiteZ)
		redness, yellowness := 500*(x-y)*m.Saturation, 200*(y-z)*m.Saturation
		y = ((116*y-16)*m.Brightness + m.Lightness + 16) / 116
		x, y, z = whiteX*stretch(y+(redness*cos-yellowness*sin)/500), stretch(y), whiteZ*stretch(y-(redness*sin+yellowness*cos)/200)
		return [3]float64{3.2406*x - 1.5372*y - 0.4986*z, -0.9689*x + 1.8758*y + 0.0415*z, 0.0557*x - 0.204*y + 1.057*z}
	})
}
