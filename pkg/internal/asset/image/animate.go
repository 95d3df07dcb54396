package image

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/draw"
	"image/gif"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
)

// A webpFrame replaces a part of what an animation shows.
type webpFrame struct {
	area         image.Rectangle
	milliseconds int
	blends       bool // its transparent pixels leave what is there
	chunks       []byte
}

func (f webpFrame) bytes() []byte {
	var flags byte
	if !f.blends {
		flags = 0x02
	}
	header := threeBytes(f.area.Min.X/2, f.area.Min.Y/2, f.area.Dx()-1, f.area.Dy()-1, min(f.milliseconds, 1<<24-1))
	return riffChunk("ANMF", slices.Concat(header, []byte{flags}, f.chunks))
}

// animate converts an animated GIF to WebP.
func (s *source) animate(ctx context.Context, file string, v Variant) (Output, error) {
	g, err := gif.DecodeAll(bytes.NewReader(s.data))
	if err != nil {
		return Output{}, damaged(file, s.Format, err)
	}
	canvas := image.NewRGBA(s.visible)
	var frames []webpFrame
	var before *image.RGBA
	for i, m := range g.Image {
		var saved []byte
		if g.Disposal[i] == gif.DisposalPrevious {
			saved = slices.Clone(canvas.Pix)
		}
		draw.Draw(canvas, m.Rect, toRGBA(m), m.Rect.Min, draw.Over)
		now := plane.Of((&decoded{Image: canvas, shrink: 1}).rgba(s.area(v))).Copy().RGBA()
		if area := changed(before, now); !area.Empty() {
			frame, err := encodeFrame(ctx, before, now, area, v.Quality)
			if err != nil {
				return Output{}, err
			}
			frames, before = append(frames, frame), now
		}
		// Browsers show a frame with hardly any delay for a tenth of a second.
		if g.Delay[i] <= 1 {
			g.Delay[i] = 10
		}
		frames[len(frames)-1].milliseconds += 10 * g.Delay[i]
		if copy(canvas.Pix, saved); g.Disposal[i] == gif.DisposalBackground {
			draw.Draw(canvas, m.Rect, image.Transparent, image.Point{}, draw.Src)
		}
	}

	plays := 0 // for ever. A GIF counts the repeats, and has -1 for none
	if g.LoopCount != 0 {
		plays = min(max(g.LoopCount, 0)+1, 1<<16-1)
	}
	chunks := [][]byte{extendedHeader(webpAnimated|webpAlpha, image.Pt(v.Width, v.Height)), riffChunk("ANIM", le.AppendUint16(make([]byte, 4), uint16(plays)))}
	for _, frame := range frames {
		chunks = append(chunks, frame.bytes())
	}
	return Output{webpFile(chunks...), "webp"}, nil
}

// changed returns an area that holds every difference between two frames. Its corner is even.
func changed(before, now *image.RGBA) (area image.Rectangle) {
	if before == nil {
		return now.Rect
	}
	for y := range now.Rect.Dy() {
		a, b := plane.Of(before).Row(y), plane.Of(now).Row(y)
		if bytes.Equal(a, b) {
			continue
		}
		first, last := 0, len(a)-1
		for a[first] == b[first] {
			first++
		}
		for a[last] == b[last] {
			last--
		}
		area = area.Union(image.Rect(first/4&^1, y&^1, last/4+1, y+1))
	}
	return area
}

func encodeFrame(ctx context.Context, before, now *image.RGBA, area image.Rectangle, quality int) (webpFrame, error) {
	part := plane.Of(now).Part(area)
	// Without loss, it is far cheaper to leave out the pixels that stay the same.
	var changes *image.RGBA
	if before != nil && part.RGBA().Opaque() {
		masked, old := part.Copy(), plane.Of(before).Part(area)
		for y := range masked.Height {
			for p, q := masked.Row(y), old.Row(y); len(p) >= 4; p, q = p[4:], q[4:] {
				if le.Uint32(p) == le.Uint32(q) {
					le.PutUint32(p, 0)
				}
			}
		}
		changes = masked.RGBA()
	}
	chunks, exact, err := picture{Image: part.RGBA(), graphic: true}.webpChunks(ctx, cmp.Or(quality, webpQuality), changes)
	return webpFrame{area: area, blends: exact && changes != nil, chunks: chunks}, err
}
