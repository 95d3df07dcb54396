package main

import (
	"image"
	"image/color"
	"image/draw"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// screenshot is a window with a side bar, prose and coloured code. Every other one also shows a photo.
func screenshot(seed uint32, width, height int) image.Image {
	m := image.NewRGBA(image.Rect(0, 0, width, height))
	fill := func(area image.Rectangle, c color.Color) image.Rectangle {
		draw.Draw(m, area, image.NewUniform(c), image.Point{}, draw.Src)
		return area
	}
	fill(m.Rect, color.White)
	for y := range height / 20 {
		fill(image.Rect(0, y, width, y+1), color.Gray{uint8(235 - 600*y/height)})
	}
	ink := []color.Color{color.RGBA{36, 41, 47, 255}}
	code := []color.Color{color.RGBA{255, 123, 114, 255}, color.RGBA{121, 192, 255, 255}, color.Gray{220}, color.RGBA{210, 168, 255, 255}}
	write(m, fill(image.Rect(0, height/20, width/5, height), color.RGBA{243, 245, 248, 255}), goregular.TTF, ink, seed)
	write(m, image.Rect(width/5, height/20, width, height/2), goregular.TTF, ink, seed+1000)
	write(m, fill(image.Rect(width/4, height/2, width*19/20, height*19/20), color.RGBA{13, 17, 23, 255}), gomono.TTF, code, seed+2000)
	if seed%2 == 1 {
		draw.Draw(m, image.Rect(width*2/3, height/10, width, height*2/5), landscape(seed, width/3, height/3), image.Point{}, draw.Src)
	}
	return m
}

// write fills an area with lines of words.
func write(m *image.RGBA, area image.Rectangle, file []byte, colours []color.Color, seed uint32) {
	words := strings.Fields("the a of to and in is page build image static site render const return await import export function props " +
		"layout content cache width height format quality server request 404 1200 => { } ( ) ; Settings Account Overview Deployments")
	size := max(m.Rect.Dx()/110, 4)
	typeface, _ := opentype.Parse(file) // both are Go's own fonts
	face, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(size), DPI: 72})
	pick := func(n, x, y int) int { return int((random(seed, x, y) + 1) / 2 * float64(n)) }
	for y := area.Min.Y + 2*size; y < area.Max.Y-size; y += size * 8 / 5 {
		pen := font.Drawer{Dst: m, Face: face, Dot: fixed.P(area.Min.X+2*size, y)}
		for i, end := 1, area.Max.X-7*size-pick(area.Dx()/2, 0, y); pen.Dot.X.Round() < end; i++ {
			pen.Src = image.NewUniform(colours[pick(len(colours), -i, y)])
			pen.DrawString(words[pick(len(words), i, y)] + " ")
		}
	}
}
