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
		kind := string(r.take(4))
		body := r.take(r.little(4))
		r.take(min(len(body)%2, len(r.rest)))
		chunk := r.since(start)
		switch kind {
		case "VP8X":
			if len(body) < 10 {
				return errHeader
			}
			size := from(body, 4)
			s.Width, s.Height = size.little(3)+1, size.little(3)+1
			s.Animated = body[0]&webpAnimated != 0
			chunk = slices.Clone(chunk)
			chunk[8] &^= webpEXIF | webpXMP
		case "VP8 ":
			size := from(body, 6)
			frame = image.Pt(size.little(2)&0x3fff, size.little(2)&0x3fff)
		case "VP8L":
			bits := from(body, 1).little(4)
			frame = image.Pt(bits&0x3fff+1, bits>>14&0x3fff+1)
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

func riffChunk(kind string, body []byte) []byte {
	return slices.Concat(le.AppendUint32([]byte(kind), uint32(len(body))), body, make([]byte, len(body)%2))
}

func webpFile(chunks ...[]byte) []byte {
	return riffChunk("RIFF", append([]byte("WEBP"), slices.Concat(chunks...)...))
}

// webpWithProfile adds a profile to m's file from our encoder.
func webpWithProfile(data, profile []byte, m *image.RGBA) []byte {
	chunks := data[12:]
	if string(chunks[:4]) == "VP8X" {
		chunks = chunks[18:]
	}
	header := []byte{webpProfile, 0, 0, 0}
	if !m.Opaque() {
		header[0] |= webpAlpha
	}
	header = le.AppendUint32(header, uint32(m.Rect.Dx()-1))[:7]
	header = le.AppendUint32(header, uint32(m.Rect.Dy()-1))[:10]
	return webpFile(riffChunk("VP8X", header), riffChunk("ICCP", profile), chunks)
}
