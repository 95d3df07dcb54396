package image

import (
	"bytes"
	"slices"
)

const (
	markerEOI     = 0xd9
	markerScan    = 0xda
	markerJFIF    = 0xe0
	markerEXIF    = 0xe1
	markerICC     = 0xe2
	markerAdobe   = 0xee // says how the channels are to be read
	markerComment = 0xfe

	iccPrefix = "ICC_PROFILE\x00"
)

// readJPEG stops at the end of the first picture. Phones put previews and video
// after it, each with a position of its own.
func readJPEG(s *source) error {
	r := from(s.data, 2)
	kept := [][]byte{s.data[:2]}
	var profile [256][]byte
	for {
		marker := nextMarker(r)
		if marker == markerEOI {
			break
		}
		body := r.take(r.big(2) - 2)
		if r.short {
			return errTruncated
		}
		switch {
		case marker == markerScan:
			start := r.rest
			skipScan(r)
			kept = append(kept, jpegSegment(marker, body), r.since(start))
		case marker == markerEXIF && bytes.HasPrefix(body, []byte(exifPrefix)) && s.orientation == upright:
			if s.orientation = readOrientation(body); s.orientation != upright {
				kept = append(kept, jpegSegment(marker, []byte(exifPrefix), s.orientation.exif()))
			}
		case marker == markerICC && bytes.HasPrefix(body, []byte(iccPrefix)) && len(body) > len(iccPrefix)+2:
			profile[body[len(iccPrefix)]] = body[len(iccPrefix)+2:]
			kept = append(kept, jpegSegment(marker, body))
		case marker == markerJFIF && bytes.HasPrefix(body, []byte("JFIF\x00")) && len(body) >= 14:
			kept = append(kept, jpegSegment(marker, body[:12], []byte{0, 0})) // no thumbnail
		case marker >= markerJFIF && marker <= markerComment && marker != markerAdobe:
		default:
			if isFrameHeader(marker) && s.Width == 0 {
				size := from(body, 1)
				s.Height, s.Width = size.big(2), size.big(2)
				s.grey = size.big(1) == 1
			}
			kept = append(kept, jpegSegment(marker, body))
		}
	}
	s.profile = slices.Concat(profile[:]...)
	s.bare = func() []byte { return append(slices.Concat(kept...), 0xff, markerEOI) }
	return nil
}

func isFrameHeader(marker byte) bool {
	return marker&0xf0 == 0xc0 && marker != 0xc4 && marker != 0xc8 && marker != 0xcc
}

// nextMarker passes over padding, as decoders do.
func nextMarker(r *reader) byte {
	skipScan(r)
	return byte(r.big(2))
}

// skipScan moves to the next marker that is not part of coded pixels.
func skipScan(r *reader) {
	for {
		r.take(bytes.IndexByte(r.rest, 0xff))
		if len(r.rest) < 2 {
			return
		}
		if next := r.rest[1]; next != 0 && next != 0xff && (next < 0xd0 || next > 0xd7) {
			return
		}
		r.take(1)
	}
}

func jpegSegment(marker byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(be.AppendUint16([]byte{0xff, marker}, uint16(len(body)+2)), body...)
}

// jpegWithProfile adds a profile to a file from our encoder.
func jpegWithProfile(data, profile []byte) []byte {
	parts := slices.Collect(slices.Chunk(profile, 65000))
	out := slices.Clone(data[:2])
	for i, part := range parts {
		out = append(out, jpegSegment(markerICC, []byte(iccPrefix), []byte{byte(i + 1), byte(len(parts))}, part)...)
	}
	return append(out, data[2:]...)
}
