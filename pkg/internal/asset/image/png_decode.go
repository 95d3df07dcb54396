package image

import (
	"bytes"
	"hash/crc32"
	"image"
	"image/png"
	"io"

	"github.com/klauspost/compress/flate"
)

// decodePNG reads what screenshots are, 8 bits of RGB or RGBA that are not interlaced, in half of
// the time that Go's decoder takes. That gets all other files, and those with faults.
func decodePNG(data []byte) (image.Image, error) {
	if m := decodeTrueColour(data); m != nil {
		return m, nil
	}
	return png.Decode(bytes.NewReader(data))
}

func decodeTrueColour(data []byte) *image.RGBA {
	var header, packed []byte
	for r, kind := from(data, len(pngMagic)), ""; kind != "IEND"; {
		chunk := r.take(4 + r.big(4))
		if uint32(r.big(4)) != crc32.ChecksumIEEE(chunk) || r.short {
			return nil
		}
		switch kind = string(chunk[:4]); {
		case kind == "IHDR" && header == nil:
			header = chunk[4:]
		case kind == "IDAT":
			packed = append(packed, chunk[4:]...)
		case kind == "tRNS":
			return nil
		}
	}
	r := from(header, 0)
	w, h := r.big(4), r.big(4)
	channels := map[string]int{"\x08\x02\x00\x00\x00": 3, "\x08\x06\x00\x00\x00": 4}[string(r.rest)]
	if channels == 0 || len(packed) < 2 {
		return nil
	}

	m, rows := image.NewNRGBA(image.Rect(0, 0, w, h)), flate.NewReader(bytes.NewReader(packed[2:]))
	filtered, above := make([]byte, 1+w*channels+1), make([]byte, m.Stride)
	for y := range h {
		if _, err := io.ReadFull(rows, filtered[:1+w*channels]); err != nil || filtered[0] > filterPaeth {
			return nil
		}
		row := m.Pix[y*m.Stride:][:m.Stride]
		unfilter(row, above, filtered, channels)
		above = row
	}
	return premultiply(m)
}

// The filters say what a row's bytes are the difference from.
const (
	filterNone = iota
	filterLeft
	filterAbove
	filterMean
	filterPaeth
)

// unfilter restores a row, a pixel at a time. It reads a byte past the end of RGB.
func unfilter(row, above, filtered []byte, channels int) {
	filter, opaque := filtered[0], uint32(4-channels)*0xff000000
	left, corner := opaque, opaque
	for x, at := 0, 1; x+4 <= len(row); x, at = x+4, at+channels {
		up, guess := le.Uint32(above[x:x+4])|opaque, left
		switch filter {
		case filterPaeth:
			if left == corner {
				guess = up
			} else if up != corner {
				guess = paeth(left, up, corner, 0) | paeth(left, up, corner, 8) | paeth(left, up, corner, 16) | paeth(left, up, corner, 24)
			}
		case filterAbove:
			guess = up
		case filterMean:
			guess = left&up + (left^up)&0xfefefefe>>1
		case filterNone:
			guess = 0
		}
		// This adds each byte apart from the others.
		difference := le.Uint32(filtered[at : at+4])
		left, corner = (guess&0x7f7f7f7f+difference&0x7f7f7f7f)^(guess^difference)&0x80808080|opaque, up
		le.PutUint32(row[x:x+4], left)
	}
}

// paeth returns one channel of the neighbour that is nearest to left + above - corner.
func paeth(left, above, corner uint32, shift uint) uint32 {
	a, b, c := int32(left>>shift&0xff), int32(above>>shift&0xff), int32(corner>>shift&0xff)
	low, high, threshold := min(a, b), max(a, b), 3*c-a-b
	if high <= threshold {
		c = low
	}
	if threshold <= low {
		c = high
	}
	return uint32(c) << shift
}
