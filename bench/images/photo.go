package main

import (
	"image"
	"image/color"
	"math"
)

// landscape has what makes a photo hard to compress: a smooth sky, a sharp
// ridge, texture at every scale below it, and grain.
func landscape(seed uint32, width, height int) image.Image {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for x := range width {
		u := float64(x) / float64(width)
		ridge := 0.25 + 0.2*fractal(seed, 3*u, 0, 8, 0.5)
		for y := range height {
			v := float64(y) / float64(width)
			var r, g, b float64
			if v < ridge {
				cloud := max(0, fractal(seed+100, 4*u, 9*v, 5, 0.5))
				r, g, b = 90+200*v+110*cloud, 140+140*v+80*cloud, 215+25*cloud
			} else {
				light, soil := 1+0.4*fractal(seed+200, 8*u, 14*v, 8, 0.8), noise(seed+300, 7*u, 12*v)
				r, g, b = light*(100+35*soil), light*(115-10*soil), light*60
			}
			grain := 4 * random(seed, x, y)
			level := func(c float64) uint8 { return uint8(min(max(c+grain, 0), 255)) }
			m.SetRGBA(x, y, color.RGBA{level(r), level(g), level(b), 255})
		}
	}
	return m
}

// fractal adds layers of noise, each twice as fine and fainter than the last.
func fractal(seed uint32, x, y float64, layers int, fade float64) (sum float64) {
	for strength := fade; layers > 0; layers-- {
		sum += strength * noise(seed+uint32(layers)<<16, x, y)
		x, y, strength = 2*x, 2*y, strength*fade
	}
	return sum
}

// noise passes smoothly through a random value at each whole point.
func noise(seed uint32, x, y float64) float64 {
	mix := func(a, b, t float64) float64 { return a + (b-a)*t*t*(3-2*t) }
	i, j, s, t := int(x), int(y), x-math.Floor(x), y-math.Floor(y)
	return mix(mix(random(seed, i, j), random(seed, i+1, j), s), mix(random(seed, i, j+1), random(seed, i+1, j+1), s), t)
}

// random returns a number from -1 to 1 that depends on its arguments alone.
func random(seed uint32, x, y int) float64 {
	h := seed*0x9e3779b1 ^ uint32(x)*0x85ebca6b ^ uint32(y)*0xc2b2ae35
	h = (h ^ h>>15) * 0x2c1b3c6d
	h = (h ^ h>>13) * 0x297a2d39
	return float64(h>>8)/(1<<23) - 1
}
