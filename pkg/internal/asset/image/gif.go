package image

import (
	"bytes"
	"slices"
)

const (
	gifExtension = 0x21
	gifFrame     = 0x2c
	gifTrailer   = 0x3b

	gifControl     = 0xf9
	gifComment     = 0xfe
	gifApplication = 0xff
)

func readGIF(s *source) error {
	r := from(s.data, 6)
	s.Width, s.Height = r.little(2), r.little(2)
	flags := r.big(1)
	r.take(2)
	skipPalette(r, flags)
	kept := [][]byte{r.since(s.data)}
	for frames := 0; ; {
		start := r.rest
		switch r.big(1) {
		case gifFrame:
			r.take(8)
			skipPalette(r, r.big(1))
			r.take(1)
			skipBlocks(r)
			frames++
		case gifExtension:
			label := r.big(1)
			loops := bytes.HasPrefix(r.rest, []byte("\x0bNETSCAPE2.0")) || bytes.HasPrefix(r.rest, []byte("\x0bANIMEXTS1.0"))
			s.alpha = s.alpha || label == gifControl && from(r.rest, 1).big(1)&1 != 0
			skipBlocks(r)
			if label == gifComment || label == gifApplication && !loops {
				continue
			}
		case gifTrailer:
			s.Animated = frames > 1
			s.bare = func() []byte { return append(slices.Concat(kept...), gifTrailer) }
			return nil
		default:
			if r.short {
				return errTruncated
			}
			return errHeader
		}
		kept = append(kept, r.since(start))
	}
}

func skipPalette(r *reader, flags int) {
	if flags&0x80 != 0 {
		r.take(3 << (flags&7 + 1))
	}
}

func skipBlocks(r *reader) {
	for size := r.big(1); size > 0; size = r.big(1) {
		r.take(size)
	}
}
