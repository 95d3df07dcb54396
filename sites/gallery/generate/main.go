// Command generate paints the gallery's pictures and writes its font. Run it from
// the site's folder: go run ./generate
package main

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"log"
	"math"
	"os"

	"golang.org/x/image/font/gofont/gosmallcaps"
)

const width, height = 960, 640

type rgb [3]float64

func hex(n int) rgb { return rgb{float64(n >> 16), float64(n >> 8 & 255), float64(n & 255)} }

func (c rgb) mix(other rgb, share float64) rgb {
	for i := range c {
		c[i] += (other[i] - c[i]) * max(0, min(1, share))
	}
	return c
}

// scene is a landscape. Places are fractions of the picture's height, from the top left.
type scene struct {
	name                    string
	zenith, haze, sun, land rgb
	sunX, sunY              float64
	peaks, rough            float64 // how high the ridges are, and how much detail they keep
	shore                   float64 // below it the picture is mirrored in water; 0 for none
	night                   bool
}

func main() {
	files := map[string][]byte{"src/fonts/go-smallcaps.ttf": gosmallcaps.TTF}
	for seed, s := range []scene{
		{"first-light", hex(0x3d4a8c), hex(0xffb88c), hex(0xfff3d0), hex(0x221a3d), 1.0, 0.30, 0.30, 0.50, 0, false},
		{"still-lake", hex(0x2f7fb5), hex(0xdcefee), hex(0xffffff), hex(0x0c3038), 0.35, 0.15, 0.28, 0.50, 0.66, false},
		{"dunes", hex(0xd9735a), hex(0xffdfa3), hex(0xfffbe8), hex(0x7a2e17), 0.45, 0.27, 0.20, 0.12, 0, false},
		{"moonrise", hex(0x050a24), hex(0x3f5f9a), hex(0xf0f4ff), hex(0x03050f), 1.1, 0.18, 0.26, 0.52, 0.72, true},
		{"cloud-forest", hex(0x8fb5a5), hex(0xf0f3d8), hex(0xfffff2), hex(0x0d2b1e), 1.2, 0.14, 0.24, 0.58, 0, false},
		{"afterglow", hex(0x2a1450), hex(0xff6f61), hex(0xffe0a0), hex(0x16081f), 0.7, 0.31, 0.20, 0.46, 0.62, false},
	} {
		var out bytes.Buffer
		if err := jpeg.Encode(&out, s.paint(float64(seed)*31), &jpeg.Options{Quality: 88}); err != nil {
			log.Fatal(err)
		}
		files["src/pictures/"+s.name+".jpg"] = out.Bytes()
	}
	for name, data := range files {
		if err := os.WriteFile(name, data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

func (s scene) paint(seed float64) image.Image {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	for row := range height {
		for column := range width {
			x, y := float64(column)/height, float64(row)/height
			var c rgb
			if depth := y - s.shore; s.shore > 0 && depth > 0 {
				ripple := (noise(x*5, 9/(depth+0.06)) - 0.5) * depth
				c = s.at(x+ripple*0.12, s.shore-depth*1.5+ripple*0.1, seed).mix(s.land, 0.15+depth)
			} else {
				c = s.at(x, y, seed)
			}
			m.SetRGBA(column, row, color.RGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
		}
	}
	return m
}

// at returns the colour of the sky and the ridges, which are painted from the farthest.
func (s scene) at(x, y, seed float64) rgb {
	fromSun := math.Hypot(x-s.sunX, y-s.sunY)
	c := s.zenith.mix(s.haze, y/0.48)
	if s.night && random(math.Floor(x*height), math.Floor(y*height)) > 0.998 {
		c = c.mix(s.sun, noise(x*90, y*90))
	}
	c = c.mix(s.sun, 0.55*math.Exp(-fromSun*7)).mix(s.sun, (0.042-fromSun)*height/2)
	c = c.mix(s.haze.mix(s.sun, 0.3), (fractal(x*1.6+seed, y*11, 0.55)-0.5)*1.6)

	const ridges = 6
	foot := 1.05
	if s.shore > 0 {
		foot = s.shore + 0.03
	}
	for i := range ridges {
		near := float64(i) / (ridges - 1)
		crest := 0.42 + (foot-0.52)*near*(0.4+0.6*near) + (0.5-fractal(x*(2.6-near)+seed, float64(i)*7, s.rough))*s.peaks*1.4
		if below := y - crest; below > 0 {
			rock := s.haze.mix(s.zenith, 0.45).mix(s.land, 0.1+0.9*near).mix(s.sun, 0.3*math.Exp(-fromSun*5))
			c = c.mix(rock.mix(s.haze, min(0.6, below*2.4)*(1-0.9*near)), below*height)
		}
	}
	return c
}

// fractal adds ever finer noise, each weaker than the last by a factor.
func fractal(x, y, factor float64) float64 {
	sum, total := 0.0, 0.0
	for weight, i := 1.0, 0; i < 7; weight, i = weight*factor, i+1 {
		sum, total = sum+weight*noise(x, y), total+weight
		x, y = x*2.1+17, y*2.1
	}
	return sum / total
}

// noise varies smoothly between 0 and 1.
func noise(x, y float64) float64 {
	left, top := math.Floor(x), math.Floor(y)
	between := func(a, b, t float64) float64 { return a + (b-a)*t*t*(3-2*t) }
	row := func(y float64) float64 { return between(random(left, y), random(left+1, y), x-left) }
	return between(row(top), row(top+1), y-top)
}

func random(x, y float64) float64 {
	n := uint32(int32(x))*0x9e3779b1 ^ uint32(int32(y))*0x85ebca6b
	n = (n ^ n>>15) * 0x2c1b3c6d
	n = (n ^ n>>13) * 0x297a2d39
	return float64(n^n>>16) / (1 << 32)
}
