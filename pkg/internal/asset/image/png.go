package image

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
	"io"
	"slices"
)

const pngMagic = "\x89PNG\r\n\x1a\n"

func readPNG(s *source) error {
	r := from(s.data, len(pngMagic))
	kept := [][]byte{[]byte(pngMagic)}
	chunks := map[string][]byte{}
	for kind := ""; kind != "IEND"; {
		start := r.rest
		size := r.big(4)
		kind = string(r.take(4))
		body := r.take(size)
		r.take(4)
		if r.short {
			return errTruncated
		}
		switch kind {
		case "eXIf":
			if s.orientation = readOrientation(body); s.orientation != upright {
				// Browsers heed it only ahead of the pixels.
				kept = slices.Insert(kept, min(2, len(kept)), pngChunk(kind, s.orientation.exif()))
			}
		case "IHDR", "PLTE", "tRNS", "IDAT", "IEND", "acTL", "fcTL", "fdAT",
			"iCCP", "sRGB", "gAMA", "cHRM", "cICP", "mDCV", "cLLI":
			if chunks[kind] == nil {
				chunks[kind] = body
			}
			kept = append(kept, r.since(start))
		}
	}
	header := from(chunks["IHDR"], 0)
	s.Width, s.Height = header.big(4), header.big(4)
	kind := header.big(2) // the colour type follows the depth
	s.grey, s.alpha = kind&2 == 0, kind&4 != 0 || chunks["tRNS"] != nil
	s.Animated = from(chunks["acTL"], 0).big(4) > 1
	s.bare = func() []byte { return slices.Concat(kept...) }
	readPNGColours(s, chunks)
	return nil
}

// readPNGColours heeds the chunks in the format's order of precedence.
func readPNGColours(s *source, chunks map[string][]byte) {
	switch {
	case len(chunks["cICP"]) == 4:
		s.setCodePoints(int(chunks["cICP"][0]), int(chunks["cICP"][1]))
	case chunks["iCCP"] != nil:
		// A profile that cannot be read is ignored, as in a browser.
		_, packed, _ := bytes.Cut(chunks["iCCP"], []byte{0, 0})
		if z, err := zlib.NewReader(bytes.NewReader(packed)); err == nil {
			if profile, err := io.ReadAll(io.LimitReader(z, maxProfile+1)); err == nil {
				s.profile = profile
			}
		}
	case chunks["sRGB"] == nil && from(chunks["gAMA"], 0).big(4) > 0:
		gamma := 1e5 / float64(from(chunks["gAMA"], 0).big(4))
		space := srgbGamut()
		if r := from(chunks["cHRM"], 0); len(r.rest) == 32 {
			for i := range space {
				space[i] = [2]float64{float64(r.big(4)) / 1e5, float64(r.big(4)) / 1e5}
			}
		}
		s.profile = makeProfile(space, gamma)
	}
}

func pngChunk(kind string, body []byte) []byte {
	chunk := slices.Concat(be.AppendUint32(nil, uint32(len(body))), []byte(kind), body)
	return be.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// pngWithProfile adds a profile to a file from our encoder.
func pngWithProfile(data, profile []byte) []byte {
	const headerEnd = len(pngMagic) + 25
	body := bytes.NewBufferString("icc\x00\x00")
	z := zlib.NewWriter(body)
	_, _ = z.Write(profile) // a buffer takes every write
	_ = z.Close()
	return slices.Concat(data[:headerEnd], pngChunk("iCCP", body.Bytes()), data[headerEnd:])
}
