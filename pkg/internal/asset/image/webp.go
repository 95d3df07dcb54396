package image

import (
	"image"
	"slices"
)

// The flags of the extended header.
const (
	webpAnimated = 0x02
	webpXMP      = 0x04
	webpEXIF     = 0x08
	webpAlpha    = 0x10
	webpProfile  = 0x20
)

func readWebP(s *source) error {
	file := from(s.data, 4)
	r := from(file.take(file.little(4)), 4)
	var kept [][]byte
	var frame image.Point
	for len(r.rest) > 0 {
		start := r.rest
		kind, body := nextChunk(r)
		chunk := r.since(start)
		switch kind {
		case "VP8X":
			if len(body) < 10 {
				return errHeader
			}
			size := from(body, 4)
			s.Width, s.Height = size.little(3)+1, size.little(3)+1
			s.Animated, s.alpha = body[0]&webpAnimated != 0, body[0]&webpAlpha != 0
			chunk = slices.Clone(chunk)
			chunk[8] &^= webpEXIF | webpXMP
		case "VP8 ", "VP8L":
			frame = frameSize(kind, body)
			s.alpha = s.alpha || kind == "VP8L" && from(body, 4).big(1)&0x10 != 0
		case "ICCP":
			s.profile = body
		case "ALPH", "ANIM", "ANMF":
		case "EXIF":
			s.orientation = readOrientation(body)
			continue
		default:
			continue
		}
		kept = append(kept, chunk)
	}
	switch {
	case r.short:
		return errTruncated
	case s.Animated:
		s.orientation = upright
	case s.Width != 0 && frame != image.Pt(s.Width, s.Height):
		return errHeader
	default:
		s.Width, s.Height = frame.X, frame.Y
	}
	if s.orientation == upright { // browsers do not turn a WebP
		s.bare = func() []byte { return webpFile(kept...) }
	}
	return nil
}

func nextChunk(r *reader) (kind string, body []byte) {
	kind = string(r.take(4))
	body = r.take(r.little(4))
	r.take(min(len(body)%2, len(r.rest)))
	return kind, body
}

// frameSize reads the size in a chunk of lossy or lossless pixels.
func frameSize(kind string, body []byte) image.Point {
	if kind == "VP8 " {
		size := from(body, 6)
		return image.Pt(size.little(2)&0x3fff, size.little(2)&0x3fff)
	}
	bits := from(body, 1).little(4)
	return image.Pt(bits&0x3fff+1, bits>>14&0x3fff+1)
}

func riffChunk(kind string, body []byte) []byte {
	return slices.Concat(le.AppendUint32([]byte(kind), uint32(len(body))), body, make([]byte, len(body)%2))
}

func webpFile(chunks ...[]byte) []byte {
	return riffChunk("RIFF", append([]byte("WEBP"), slices.Concat(chunks...)...))
}

// threeBytes writes numbers as the extended format has them.
func threeBytes(values ...int) (b []byte) {
	for _, v := range values {
		b = append(b, byte(v), byte(v>>8), byte(v>>16))
	}
	return b
}

func extendedHeader(flags byte, size image.Point) []byte {
	return riffChunk("VP8X", append([]byte{flags}, threeBytes(0, size.X-1, size.Y-1)...))
}

// webpStill returns the file of a picture's chunks.
func webpStill(chunks []byte, size image.Point, opaque bool, profile []byte) []byte {
	var flags byte
	if !opaque {
		flags = webpAlpha
	}
	switch {
	case profile != nil:
		return webpFile(extendedHeader(flags|webpProfile, size), riffChunk("ICCP", profile), chunks)
	case string(chunks[:4]) == "ALPH":
		return webpFile(extendedHeader(flags, size), chunks)
	}
	return webpFile(chunks)
}
