// Package vp8 writes the key frames of RFC 6386, which are the pixels of a lossy WebP file.
//
// It spends its time differently from libwebp. A cheap estimate ranks the ways to predict a
// block, and only the best few are coded in full. What that saves goes into choosing each
// block's coefficients by their cost in bits. All arithmetic is in whole numbers, so every
// processor gives the same bytes.
package vp8

import (
	"context"
	"errors"
	"image"
)

// MaxSide is the largest width or height of a frame.
const MaxSide = 1<<14 - 1

// maxHeader is the most bytes that a frame has for its settings and its prediction modes.
const maxHeader = 1<<19 - 1

// Encode returns a picture as a frame. The picture is 4:2:0 in the video range, and starts at
// the origin. Quality is from 1 to 100, and looks about like that of libwebp.
func Encode(ctx context.Context, m *image.YCbCr, quality int) ([]byte, error) {
	// The modes of a huge, busy picture may not fit. They are then given a higher price.
	for _, modePrice := range []score{1, 4, 16, 1024} {
		e := newEncoder(m, quality, modePrice)
		if err := e.encode(ctx); err != nil {
			return nil, err
		}
		if frame, fits := e.frame(); fits {
			return frame, nil
		}
	}
	return nil, errors.New("it has too much detail for one WebP frame")
}

// A macroblock is what the header says of 16 by 16 pixels.
type macroblock struct {
	modes   [16]uint8 // of the subblocks; all the same unless it is split
	chroma  uint8
	segment uint8
	split   bool // each subblock of 4 by 4 has a prediction of its own
	empty   bool // it has no coefficients
}

// An edge is what a macroblock needs to know of its neighbour above or to the left.
type edge struct {
	pixels [3][16]uint8 // Y, Cb and Cr, as a decoder has them before its filter
	modes  [4]uint8
	coded  coded
}

// coded has a 1 for each block along an edge that has coefficients.
type coded struct {
	luma   [4]uint8
	chroma [4]uint8 // two of Cb, and two of Cr
	dc     uint8
	// tint is by how much each block of chroma has missed its first coefficient.
	tint [4]int16
}

type encoder struct {
	picture       *image.YCbCr
	columns, rows int
	modePrice     score
	plan          plan
	macroblocks   []macroblock
	tokens        tokens

	// The macroblock in hand.
	x, y   int
	source [24]pixels // 16 blocks of Y, 4 of Cb and 4 of Cr
	above  []edge
	left   edge
	corner [3]uint8
	steps  *segment
	lambda score // what a bit is worth, in the units of a score
}

func newEncoder(m *image.YCbCr, quality int, modePrice score) *encoder {
	e := &encoder{picture: m, columns: (m.Rect.Dx() + 15) / 16, rows: (m.Rect.Dy() + 15) / 16, modePrice: modePrice}
	e.macroblocks, e.above = make([]macroblock, e.columns*e.rows), make([]edge, e.columns)
	e.plan = makePlan(m, e.columns, e.rows, quality)
	return e
}

// outside returns the edge that a decoder assumes beyond the picture.
func outside(value uint8) (e edge) {
	for i := range 48 {
		e.pixels[i/16][i%16] = value
	}
	return e
}

func (e *encoder) encode(ctx context.Context) error {
	for x := range e.above {
		e.above[x] = outside(127)
	}
	// Prices follow the picture's own statistics: often at first, and then now and again.
	repriceAt := 0
	for e.y = 0; e.y < e.rows && ctx.Err() == nil; e.y++ {
		e.left, e.corner = outside(129), [3]uint8{129, 129, 129}
		if e.y == 0 {
			e.corner = [3]uint8{127, 127, 127}
		}
		for e.x = 0; e.x < e.columns; e.x++ {
			i := e.y*e.columns + e.x
			if i == repriceAt {
				e.tokens.reprice()
				repriceAt += min(32+i/4, 2048)
			}
			mb := &e.macroblocks[i]
			mb.segment, e.lambda = e.plan.at(i)
			e.steps = &e.plan.segments[mb.segment]
			e.load()
			e.encodeMacroblock(mb)
		}
		e.tokens.endRow()
	}
	return ctx.Err()
}

// load copies the macroblock's pixels into blocks.
func (e *encoder) load() {
	m := e.picture
	w, h := m.Rect.Dx(), m.Rect.Dy()
	loadBlocks(e.source[:16], 4, m.Y, m.YStride, 16*e.x, 16*e.y, w, h)
	loadBlocks(e.source[16:20], 2, m.Cb, m.CStride, 8*e.x, 8*e.y, (w+1)/2, (h+1)/2)
	loadBlocks(e.source[20:], 2, m.Cr, m.CStride, 8*e.x, 8*e.y, (w+1)/2, (h+1)/2)
}

// loadBlocks fills a square of blocks from a plane, whose last row and column go on for ever.
func loadBlocks(blocks []pixels, across int, plane []byte, stride, left, top, w, h int) {
	if left+4*across <= w && top+4*across <= h {
		for i := range blocks {
			b, at := &blocks[i], (top+i>>(across/2)*4)*stride+left+i&(across-1)*4
			*(*[4]byte)(b[:]), *(*[4]byte)(b[4:]) = [4]byte(plane[at:]), [4]byte(plane[at+stride:])
			*(*[4]byte)(b[8:]), *(*[4]byte)(b[12:]) = [4]byte(plane[at+2*stride:]), [4]byte(plane[at+3*stride:])
		}
		return
	}
	for i := range blocks {
		for j := range blocks[i] {
			blocks[i][j] = plane[min(top+i/across*4+j/4, h-1)*stride+min(left+i%across*4+j%4, w-1)]
		}
	}
}
