package image

import "math"

// A curve is one of a profile's functions from 0–1 to 0–1, as evenly spaced samples.
type curve []float64

const curveSamples = 4096

// mix returns the value a share of the way from a to b. The conversion keeps a processor from
// fusing the two operations, which would round differently and so change file hashes.
func mix(a, b, share float64) float64 { return a + float64((b-a)*share) }

func clamp(v float64) float64 {
	if v > 0 { // and so no NaN
		return min(v, 1)
	}
	return 0
}

// locate returns the sample before a value, of so many, and how far it is to the next.
func locate(v float64, samples int) (int, float64) {
	at := float64(clamp(v) * float64(samples-1))
	i := min(int(at), samples-2)
	return i, at - float64(i)
}

func (c curve) at(v float64) float64 {
	i, share := locate(v, len(c))
	return mix(c[i], c[i+1], share)
}

func sampled(f func(float64) float64) curve {
	c := make(curve, curveSamples)
	for i := range c {
		c[i] = math.Round(clamp(f(float64(i)/(curveSamples-1)))*(1<<24)) / (1 << 24)
	}
	return c
}

// readSamples reads n numbers of one or two bytes each.
func readSamples(r *reader, n, size int) []float64 {
	data := r.take(n * size)
	samples := make([]float64, len(data)/size)
	for i := range samples {
		samples[i] = float64(from(data, i*size).big(size)) / float64(int(1)<<(8*size)-1)
	}
	return samples
}

// readCurve reads a table, a gamma or a formula, and returns nil if there is none.
func readCurve(r *reader) (c curve) {
	kind := string(r.take(4))
	r.take(4)
	switch kind {
	case "curv":
		n := r.big(4)
		c = readSamples(r, n, 2)
		if n == 0 {
			c = curve{0, 1}
		} else if len(c) == 1 {
			gamma := c[0] * 0xffff / 256
			c = sampled(func(x float64) float64 { return math.Pow(x, gamma) })
		}
	case "para":
		c = readFormula(r)
	}
	if r.short {
		return nil
	}
	return c
}

// readFormula reads one of the five forms of (ax+b)^g + e from d on, and cx + f below.
func readFormula(r *reader) curve {
	form, counts := r.big(4)>>16, []int{1, 3, 4, 5, 7}
	if form >= len(counts) {
		return nil
	}
	p := [7]float64{1, 1}
	for i := range counts[form] {
		p[i] = readFixed(r)
	}
	g, a, b, c, d, e, f := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	if form == 1 || form == 2 {
		c, d, e, f = 0, -b/a, c, c
	}
	return sampled(func(x float64) float64 {
		if x < d {
			return c*x + f
		}
		return math.Pow(a*x+b, g) + e
	})
}
