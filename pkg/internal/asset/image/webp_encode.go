package image

import (
	"context"
	"image"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/vp8"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/vp8l"
)

func (p picture) webp(ctx context.Context, quality int) ([]byte, error) {
	chunks, _, err := p.webpChunks(ctx, quality, nil)
	if err != nil {
		return nil, err
	}
	return webpStill(chunks, p.Bounds().Size(), p.isOpaque(), p.profile), nil
}

// webpChunks encodes the pixels, and reports whether that lost nothing. If it is to lose nothing,
// it writes exact in their place, unless that is nil.
//
// A drawing may be smaller either way. To know which without encoding it twice, both ways are
// tried on a sample of its rows.
func (p picture) webpChunks(ctx context.Context, asked int, exact *image.RGBA) (chunks []byte, isExact bool, err error) {
	quality := p.quality(asked, webpQuality, graphicQuality)
	if !p.graphic && quality < 100 {
		chunks, err = lossy(ctx, p.Image, quality)
		return chunks, false, err
	}
	m := p.rgba()
	if exact == nil {
		exact = m
	}
	trial := tryLossless(exact, colours)
	if quality == 100 {
		return riffChunk("VP8L", trial.finish()), true, nil
	}
	sample := sampleOf(m)
	chunks, err = lossy(ctx, sample, quality)
	// Exact pixels are worth half as many bytes again, unless a quality was asked for.
	worth := len(chunks)
	if asked == 0 {
		worth += worth / 2
	}
	switch {
	case err != nil:
	case len(trial.data) <= worth:
		return riffChunk("VP8L", trial.finish()), true, nil
	case sample != m:
		chunks, err = lossy(ctx, m, quality)
	}
	return chunks, false, err
}

// lossy returns the chunks of an *image.RGBA, or of an *image.YCbCr that is 4:2:0.
func lossy(ctx context.Context, m image.Image, quality int) ([]byte, error) {
	var alpha []byte
	planes, ok := m.(*image.YCbCr)
	if ok {
		planes = withRange(planes, videoRange())
	} else {
		rgba := m.(*image.RGBA)
		if planes = toVideo(rgba); !rgba.Opaque() {
			flattenInvisible(planes, rgba)
			const compressed = 1
			alpha = riffChunk("ALPH", append([]byte{compressed}, tryLossless(rgba, alphas).finish()[vp8l.HeaderSize:]...))
		}
	}
	frame, err := vp8.Encode(ctx, planes, quality)
	return slices.Concat(alpha, riffChunk("VP8 ", frame)), err
}

// sampleOf returns strips from all over a picture, or the picture itself if it is small.
func sampleOf(m *image.RGBA) *image.RGBA {
	const strip, leastPixels = 32, 1 << 16
	whole := plane.Of(m)
	strips := max(whole.Height/strip/8, leastPixels/strip/whole.Width, 3)
	if 2*strips*strip > whole.Height {
		return m
	}
	sample := plane.New(whole.Width, strips*strip, 4)
	for y := range sample.Height {
		copy(sample.Row(y), whole.Row((whole.Height-strip)*(y/strip*2+1)/(2*strips)+y%strip))
	}
	return sample.RGBA()
}

// A losslessTrial is the better of the two ways to encode a picture's sample.
type losslessTrial struct {
	data   []byte
	finish func() []byte // encodes the whole picture in that way
}

func tryLossless(m *image.RGBA, read func(*image.RGBA) vp8l.Picture) losslessTrial {
	sample := sampleOf(m)
	data, predicted := vp8l.Encode(read(sample), false), vp8l.Encode(read(sample), true)
	predict := len(predicted) < len(data)
	if predict {
		data = predicted
	}
	return losslessTrial{data, func() []byte {
		if sample == m {
			return data
		}
		return vp8l.Encode(read(m), predict)
	}}
}

func colours(m *image.RGBA) vp8l.Picture {
	return packed(m, func(v uint32) uint32 {
		r, g, b, a := v&0xff, v>>8&0xff, v>>16&0xff, v>>24
		if a != 255 && a != 0 {
			r, g, b = (r*255+a/2)/a, (g*255+a/2)/a, (b*255+a/2)/a
		}
		return a<<24 | r<<16 | g<<8 | b
	})
}

// alphas returns the alpha channel as the format wants it: in green.
func alphas(m *image.RGBA) vp8l.Picture {
	return packed(m, func(v uint32) uint32 { return 0xff000000 | v>>24<<8 })
}

func packed(m *image.RGBA, convert func(uint32) uint32) vp8l.Picture {
	from := plane.Of(m)
	p := vp8l.Picture{Pix: make([]uint32, from.Width*from.Height), Width: from.Width, Height: from.Height}
	for y := range p.Height {
		in, out := from.Row(y), p.Pix[y*p.Width:][:p.Width]
		for x := range out {
			out[x] = convert(le.Uint32(in[4*x:]))
		}
	}
	return p
}
