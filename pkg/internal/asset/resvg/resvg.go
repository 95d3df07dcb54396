// Package resvg draws SVG with resvg, which it carries as WebAssembly. That is index_bg.wasm of the
// npm package @resvg/resvg-wasm 2.6.2, unchanged but for gzip, so its pixels are those of
// @resvg/resvg-js. A test in internal/cardtest holds the two files equal.
package resvg

import (
	"bytes"
	"compress/gzip"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/wasm"
)

//go:embed resvg.wasm.gz
var packed []byte

// Renderer compiles resvg when it is first needed. It is safe for concurrent use.
type Renderer struct {
	once   sync.Once
	module *wasm.Module
	err    error
}

// Source is an SVG file, and how to read it.
type Source struct {
	SVG     []byte
	Options []byte   // as JSON; see ResvgRenderOptions in that package
	Fonts   [][]byte // TrueType or OpenType. The first is the default
}

// Box is an area in the SVG's own units.
type Box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// Document is a parsed SVG, in an instance of resvg of its own. It must be closed.
type Document struct {
	*guest
	at uint64
}

// Parse reads an SVG. The first call asks machineCode for a folder in which to keep that, which may be "".
func (r *Renderer) Parse(ctx context.Context, s Source, machineCode func() string) (*Document, error) {
	r.once.Do(func() { r.module, r.err = compile(machineCode()) })
	if r.err != nil {
		return nil, r.err
	}
	g, err := newGuest(ctx, r.module)
	if err != nil {
		return nil, err
	}
	fonts := make([]any, len(s.Fonts))
	for i, font := range s.Fonts {
		fonts[i] = font
	}
	at := g.fallible("resvg_new", g.add(s.SVG), g.pass(s.Options), uint64(len(s.Options)), g.add(fonts))
	if g.err != nil {
		g.Close()
		return nil, g.err
	}
	return &Document{g, at}, nil
}

func compile(folder string) (*wasm.Module, error) {
	z, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	code, err := io.ReadAll(z)
	if err != nil {
		return nil, err
	}
	return wasm.NewCompiler(folder).Compile(code)
}

// Size returns the size that the SVG gives itself, in whole pixels.
func (d *Document) Size() (width, height float64) {
	side := func(name string) float64 { return float64(math.Float32frombits(uint32(d.call(name, d.at)))) }
	return side("resvg_width"), side("resvg_height")
}

var boxFields = []string{"x", "y", "width", "height"}

// Bounds returns the box around all that is drawn, or nil. The inner one has only what is visible.
func (d *Document) Bounds(inner bool) (*Box, error) {
	box := d.call(map[bool]string{false: "resvg_getBBox", true: "resvg_innerBBox"}[inner], d.at)
	if uint32(box) == 0 {
		return nil, d.err
	}
	var v [4]float64
	for i, field := range boxFields {
		v[i] = math.Float64frombits(d.call("__wbg_get_bbox_"+field, box))
	}
	return &Box{v[0], v[1], v[2], v[3]}, d.err
}

// Crop makes an area the whole of the picture.
func (d *Document) Crop(to Box) error {
	// resvg makes a box only as the answer to a question.
	box := d.call("resvg_getBBox", d.at)
	if uint32(box) == 0 {
		return d.err
	}
	for i, v := range []float64{to.X, to.Y, to.Width, to.Height} {
		d.call("__wbg_set_bbox_"+boxFields[i], box, math.Float64bits(v))
	}
	d.call("resvg_cropByBBox", d.at, box)
	return d.err
}

// Simplified returns the SVG with its styles resolved, and its text and shapes as paths.
func (d *Document) Simplified() (string, error) {
	results := d.results("resvg_toString", d.at)
	return string(d.bytes(results[0], results[1])), d.err
}

// Render draws the picture.
func (d *Document) Render() (*image.RGBA, error) {
	drawn := d.fallible("resvg_render", d.at)
	w, h := int(uint32(d.call("renderedimage_width", drawn))), int(uint32(d.call("renderedimage_height", drawn)))
	pix, _ := d.object(d.call("renderedimage_pixels", drawn)).([]byte)
	if d.err == nil && len(pix) != 4*w*h {
		return nil, fmt.Errorf("resvg gave %d bytes for %d by %d pixels", len(pix), w, h)
	}
	return &image.RGBA{Pix: slices.Clip(pix), Stride: 4 * w, Rect: image.Rect(0, 0, w, h)}, d.err
}

// ErrCrashed says that resvg met something that it did not expect, or ran out of memory.
var ErrCrashed = errors.New("the renderer gave up on it")
