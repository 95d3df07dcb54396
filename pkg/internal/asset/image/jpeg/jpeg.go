// Package jpeg decodes the common kinds of JPEG file, baseline and progressive, in grey or in
// YCbCr. It is several times as fast as Go's decoder, and faster again when the picture is wanted
// at a half, a quarter or an eighth of its size: then the finer frequencies are never transformed.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
)

// ErrUnusual says that a file is damaged or of a rare kind. Go's decoder can tell which.
var ErrUnusual = errors.New("not a common kind of JPEG")

// The markers, as ITU-T T.81 names them.
const (
	markerSOF0  = 0xc0
	markerSOF1  = 0xc1
	markerSOF2  = 0xc2
	markerDHT   = 0xc4
	markerEOI   = 0xd9
	markerSOS   = 0xda
	markerDQT   = 0xdb
	markerDRI   = 0xdd
	markerAPP0  = 0xe0
	markerAdobe = 0xee
)

type decoder struct {
	size          int // the side of a decoded block: 8, 4, 2 or 1
	kept          int // how many coefficients, in zigzag order, that takes
	width, height int
	columns, rows int // of minimum coded units
	progressive   bool
	restarts      int // units between restart markers
	components    []component
	steps         [4][64]int32
	tables        [2][4]*huffman // for the first coefficient, and for the rest
	bits          bitReader
}

type component struct {
	id, steps     byte
	h, v          int // blocks in a unit
	columns, rows int // blocks in all
	pix           []byte
	seen          bool

	// For a progressive file, each block's kept coefficients, and a bit for each of all 64 that is not 0.
	coefficients []int16
	nonzero      []uint64

	// For the scan in hand.
	dc, ac   *huffman
	previous int32
}

// Decode returns an *image.Gray or an *image.YCbCr, whose sides are the file's divided by shrink,
// and rounded up. Shrink is 1, 2, 4 or 8. The caller must have limited the file's size in pixels.
func Decode(data []byte, shrink int) (image.Image, error) {
	d := decoder{size: 8 / shrink, kept: map[int]int{1: 64, 2: 25, 4: 5, 8: 1}[shrink]}
	for data = bytes.TrimPrefix(data, []byte{0xff, 0xd8}); ; {
		for len(data) >= 2 && data[0] == 0xff && data[1] == 0xff {
			data = data[1:]
		}
		if len(data) >= 2 && data[0] == 0xff && data[1] == markerEOI {
			return d.finish()
		}
		if len(data) < 4 || data[0] != 0xff {
			return nil, ErrUnusual
		}
		marker, end := data[1], 2+int(binary.BigEndian.Uint16(data[2:]))
		if end < 4 || end > len(data) {
			return nil, ErrUnusual
		}
		body := data[4:end]
		if data = data[end:]; marker == markerSOS {
			data = d.bits.load(data)
		}
		if !d.readSegment(marker, body) {
			return nil, ErrUnusual
		}
	}
}

func (d *decoder) readSegment(marker byte, body []byte) bool {
	switch marker {
	case markerSOF0, markerSOF1, markerSOF2:
		d.progressive = marker == markerSOF2
		return d.components == nil && d.readFrame(body)
	case markerSOS:
		return d.readScan(body)
	case markerDHT:
		return d.readTables(body)
	case markerDQT:
		return d.readSteps(body)
	case markerDRI:
		if len(body) == 2 {
			d.restarts = int(binary.BigEndian.Uint16(body))
		}
		return len(body) == 2
	case markerAdobe: // its last byte is 0 if the channels are RGB
		return !bytes.HasPrefix(body, []byte("Adobe")) || len(body) < 12 || body[11] == 1
	}
	return marker >= markerAPP0
}

func (d *decoder) readFrame(body []byte) bool {
	if len(body) != 9 && len(body) != 15 || body[0] != 8 || len(body) != 6+3*int(body[5]) || body[6] == 'R' {
		return false
	}
	d.height, d.width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
	for i := 6; i < len(body); i += 3 {
		c := component{id: body[i], h: int(body[i+1] >> 4), v: int(body[i+1] & 15), steps: body[i+2]}
		if len(body) == 9 {
			c.h, c.v = 1, 1
		}
		if c.steps > 3 || c.h < 1 || c.v < 1 || c.h > 2 || c.v > 2 || i > 6 && c.h*c.v != 1 {
			return false
		}
		d.components = append(d.components, c)
	}
	luma := d.components[0]
	d.columns, d.rows = divideUp(d.width, 8*luma.h), divideUp(d.height, 8*luma.v)
	for i := range d.components {
		c := &d.components[i]
		c.columns, c.rows = d.columns*c.h, d.rows*c.v
		c.pix = make([]byte, c.columns*c.rows*d.size*d.size)
		if d.progressive {
			c.coefficients, c.nonzero = make([]int16, c.columns*c.rows*d.kept), make([]uint64, c.columns*c.rows)
		}
	}
	return d.width > 0 && d.height > 0
}

func (d *decoder) readSteps(body []byte) bool {
	for len(body) > 0 {
		width, table := int(body[0]>>4)+1, body[0]&15
		if width > 2 || table > 3 || len(body) < 1+64*width {
			return false
		}
		for k := range 64 {
			d.steps[table][k] = int32(body[1+k*width])
			if width == 2 {
				d.steps[table][k] = int32(binary.BigEndian.Uint16(body[1+2*k:]))
			}
		}
		body = body[1+64*width:]
	}
	return true
}

func divideUp(n, by int) int { return (n + by - 1) / by }

func (d *decoder) finish() (image.Image, error) {
	for i := range d.components {
		if !d.components[i].seen {
			return nil, ErrUnusual
		}
		if d.progressive {
			d.transformAll(&d.components[i])
		}
	}
	if d.components == nil {
		return nil, ErrUnusual
	}
	bounds, y := image.Rect(0, 0, divideUp(d.width*d.size, 8), divideUp(d.height*d.size, 8)), d.components[0]
	if len(d.components) == 1 {
		return &image.Gray{Pix: y.pix, Stride: y.columns * d.size, Rect: bounds}, nil
	}
	ratios := [2][2]image.YCbCrSubsampleRatio{
		{image.YCbCrSubsampleRatio444, image.YCbCrSubsampleRatio440},
		{image.YCbCrSubsampleRatio422, image.YCbCrSubsampleRatio420},
	}
	return &image.YCbCr{
		Y: y.pix, Cb: d.components[1].pix, Cr: d.components[2].pix,
		YStride: y.columns * d.size, CStride: d.columns * d.size, SubsampleRatio: ratios[y.h-1][y.v-1], Rect: bounds,
	}, nil
}
