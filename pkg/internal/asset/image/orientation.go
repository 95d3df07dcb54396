package image

import (
	"bytes"
	"image"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
)

// orientation says how stored pixels must be turned, in EXIF's numbers, 1 to 8.
type orientation int

const (
	upright        orientation = 1
	exifPrefix                 = "Exif\x00\x00"
	orientationTag             = 0x0112
)

// readOrientation finds the orientation in EXIF data. Like a browser, it takes
// data that it cannot read to mean upright.
func readOrientation(exif []byte) orientation {
	exif = bytes.TrimPrefix(exif, []byte(exifPrefix))
	number := (*reader).big
	if bytes.HasPrefix(exif, []byte("II")) {
		number = (*reader).little
	}
	r := from(exif, number(from(exif, 4), 4))
	for range number(r, 2) {
		entry := r.take(12)
		if number(from(entry, 0), 2) == orientationTag {
			if o := number(from(entry, 8), 2); o >= 1 && o <= 8 {
				return orientation(o)
			}
		}
	}
	return upright
}

// exif returns EXIF data that holds the orientation and nothing else.
func (o orientation) exif() []byte {
	return []byte{
		'M', 'M', 0, 42, 0, 0, 0, 8, // big-endian, the directory follows
		0, 1, // one entry
		orientationTag >> 8, orientationTag & 0xff, 0, 3, 0, 0, 0, 1, 0, byte(o), 0, 0,
		0, 0, 0, 0, // no further directory
	}
}

// size turns a stored size into the upright one, or back.
func (o orientation) size(w, h int) (int, int) {
	if o >= 5 {
		return h, w
	}
	return w, h
}

// mirrors reports whether stored pixels are read from the right, and from the bottom.
func (o orientation) mirrors() (across, down bool) {
	return o == 2 || o == 3 || o == 7 || o == 8, o == 3 || o == 4 || o == 6 || o == 7
}

// stored turns a crop of the upright picture into one of the stored pixels.
func (o orientation) stored(c Crop) Crop {
	c.X, c.Y = o.size(c.X, c.Y)
	across, down := o.mirrors()
	if across {
		c.X = -c.X
	}
	if down {
		c.Y = -c.Y
	}
	return c
}

// apply returns a picture upright. One of luma and chroma must be 4:2:0.
func (o orientation) apply(m image.Image) image.Image {
	across, down := o.mirrors()
	turn := func(_ int, p plane.Plane) plane.Plane { return p.Turn(across, down, o >= 5) }
	if o == upright {
		return m
	}
	if planes, ok := m.(*image.YCbCr); ok {
		return mapPlanes(planes, planes.SubsampleRatio, turn)
	}
	return turn(0, plane.Of(m.(*image.RGBA))).RGBA()
}
