// Package image measures, resizes and converts raster pictures. The bytes of a
// PNG, JPEG, WebP, AVIF or GIF file come in, and the bytes of a variant go out:
// upright, in the same colours, and without the camera's metadata.
package image

import (
	"bytes"
	"errors"
	"image"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/vp8"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// MaxPixels is the most that a picture may have.
const MaxPixels = 100_000_000

// Info is what a file's header says.
type Info struct {
	Format        string // png, jpeg, webp, avif or gif
	Width, Height int    // when upright
	Animated      bool
}

// Variant is one way to deliver a picture.
type Variant struct {
	// A side that is zero follows from the other, or is the source's. With
	// both, the picture is cropped to cover them.
	Width, Height int
	Crop          Crop
	Format        string // webp, avif, png or jpeg; "" is webp
	Quality       int    // 1 to 100; 0 is a good default for the format
	// Strict holds to the format even where the source's own file is smaller.
	Strict bool
}

// Crop says what is kept of a picture that has another shape. The zero value keeps the middle.
type Crop struct {
	X, Y int  // -1 keeps the left or the top, and 1 the right or the bottom
	None bool // keeps all, squeezed
}

// Probe reads a file's structure, and decodes no pixels.
func Probe(file string, data []byte) (Info, error) {
	s, err := parse(file, data)
	if err != nil {
		return Info{}, err
	}
	return s.Info, nil
}

// Size returns the size that Encode gives a variant. One that is larger than
// the source shrinks, in its own shape, until it fits. An animation that passes through keeps its size.
func (i Info) Size(v Variant) (width, height int) {
	w, h := max(v.Width, 0), max(v.Height, 0)
	switch {
	case i.passesThrough(v) || w == 0 && h == 0:
		return i.Width, i.Height
	case h == 0:
		w = min(w, i.Width)
		return w, scale(i.Height, w, i.Width)
	case w == 0:
		h = min(h, i.Height)
		return scale(i.Width, h, i.Height), h
	case w > i.Width || h > i.Height:
		return largest(w, h, i.Width, i.Height)
	}
	return w, h
}

// passesThrough reports whether a variant is an animation as it is. Only a GIF is converted, and
// only if WebP is asked for by name.
func (i Info) passesThrough(v Variant) bool {
	return i.Animated && (i.Format != "gif" || v.Format != "webp" || max(i.Width, i.Height) > vp8.MaxSide)
}

// largest returns the largest size of the shape w:h that fits in maxW by maxH.
func largest(w, h, maxW, maxH int) (int, int) {
	if float64(w)*float64(maxH) > float64(h)*float64(maxW) {
		return maxW, scale(maxW, h, w)
	}
	return scale(maxH, w, h), maxH
}

// scale returns n*num/den, rounded, and at least 1.
func scale(n, num, den int) int {
	return max(1, int(float64(n)*float64(num)/float64(den)+0.5))
}

// source is a file whose structure has been read.
type source struct {
	Info
	data        []byte
	pixels      int // how many are stored
	orientation orientation
	visible     image.Rectangle // the stored pixels that are shown, before turning
	profile     []byte          // ICC
	grey        bool            // it has one channel, besides any alpha
	alpha       bool            // its header says that it has transparency
	exotic      bool            // HDR, or other colours that no profile of ours describes
	// bare returns the file without its metadata, and never longer. It is nil
	// if browsers would not show the file upright.
	bare func() []byte
}

var (
	errTruncated = errors.New("it is cut short")
	errHeader    = errors.New("its header is not valid")
)

func parse(file string, data []byte) (*source, error) {
	at := diag.Position{File: file}
	format, read := sniff(data)
	if read == nil {
		return nil, diag.Errorf(at, "this is not a PNG, JPEG, WebP, AVIF or GIF image").
			WithHint("%s", unknownHint(data))
	}
	s := &source{Info: Info{Format: format}, data: data, orientation: upright}
	if err := read(s); err != nil {
		return nil, damaged(file, format, err)
	}
	if s.Width <= 0 || s.Height <= 0 {
		return nil, damaged(file, format, errHeader)
	}
	if s.Width > MaxPixels/s.Height {
		return nil, diag.Errorf(at, "this image is %d by %d pixels, and the limit is 100 megapixels", s.Width, s.Height).
			WithHint("Scale it down, or put it in public/ to ship it as it is.")
	}
	s.pixels = s.Width * s.Height
	if s.visible.Empty() {
		s.visible = image.Rect(0, 0, s.Width, s.Height)
	}
	s.Width, s.Height = s.orientation.size(s.visible.Dx(), s.visible.Dy())
	return s, nil
}

func sniff(data []byte) (format string, read func(*source) error) {
	has := func(at int, magic string) bool {
		return len(data) >= at && bytes.HasPrefix(data[at:], []byte(magic))
	}
	switch {
	case has(0, pngMagic):
		return "png", readPNG
	case has(0, "\xff\xd8\xff"):
		return "jpeg", readJPEG
	case has(0, "GIF87a") || has(0, "GIF89a"):
		return "gif", readGIF
	case has(0, "RIFF") && has(8, "WEBP"):
		return "webp", readWebP
	case hasBrand(data, "avif") || hasBrand(data, "avis"):
		return "avif", readAVIF
	}
	return "", nil
}

func unknownHint(data []byte) string {
	switch {
	case len(data) == 0:
		return "the file is empty"
	case bytes.HasPrefix(data, []byte("version https://git-lfs")):
		return "it is a Git LFS pointer: run `git lfs pull`"
	case hasBrand(data, "heic"):
		return "it is HEIC, which most browsers cannot show: export it as JPEG"
	}
	return "export it in one of those formats"
}

func damaged(file, format string, cause error) error {
	return diag.Errorf(diag.Position{File: file}, "cannot read this %s image: %v", strings.ToUpper(format), cause).
		WithHint("Copy or export it again.")
}
