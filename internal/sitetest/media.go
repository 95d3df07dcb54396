package sitetest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/image/font/gofont/gobolditalic"
)

// Private is in the metadata of a picture that is "turned".
const Private = "GPS 41.0N 28.9E"

// WithMedia writes a site in which a picture or a font is given as "make" and a recipe:
// a size such as 40x30, and any of the words that Media knows.
func WithMedia(t testing.TB, files []txtar.File) string {
	files = slices.Clone(files)
	for i, file := range files {
		if recipe, ok := strings.CutPrefix(string(file.Data), "make"); ok {
			files[i].Data = Media(t, strings.ToLower(path.Ext(file.Name)), recipe)
		}
	}
	return Write(t, files)
}

// Media returns a picture or a font in the format of an extension.
func Media(t testing.TB, ext, recipe string) []byte {
	has := func(word string) bool { return strings.Contains(recipe, word) }
	width, height := 1, 1
	_, _ = fmt.Sscanf(recipe, " %dx%d", &width, &height) // a font has no size
	// Red on the left and blue on the right, with a photo's grain.
	m, grain := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 1))
	for y := range height {
		for x := range width {
			c := color.NRGBA{240, uint8(grain.IntN(16)), 0, 255}
			if x >= width/2 {
				c.R, c.B = 0, 240
			} else if has("transparent") {
				c.A = 0
			}
			m.SetNRGBA(x, y, c)
		}
	}
	var out bytes.Buffer
	var err error
	switch {
	case ext == ".ttf" || has("font"):
		out.Write(gobolditalic.TTF)
	case ext == ".png" || has("png"):
		err = png.Encode(&out, m)
	case ext == ".gif":
		frame := func(c color.Color) *image.Paletted { return image.NewPaletted(m.Rect, color.Palette{c, color.Black}) }
		err = gif.EncodeAll(&out, &gif.GIF{Image: []*image.Paletted{frame(color.White), frame(color.Gray{99})}, Delay: []int{9, 9}})
	default:
		err = jpeg.Encode(&out, m, &jpeg.Options{Quality: 95})
	}
	if err != nil {
		t.Fatal(err)
	}
	data := out.Bytes()
	switch {
	case has("truncated"):
		return data[:len(data)/2]
	case has("turned"):
		const exif = "Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00" + Private
		return slices.Concat(data[:2], []byte{0xff, 0xe1, 0, byte(len(exif) + 2)}, []byte(exif), data[2:])
	case has("huge"):
		binary.BigEndian.PutUint64(data[16:], 20_000<<32|20_000)
		binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	}
	return data
}
