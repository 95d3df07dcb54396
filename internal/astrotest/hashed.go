package astrotest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	// The formats that either tool may write.
	_ "image/gif"
	_ "image/jpeg"
	_ "image/png"

	_ "github.com/gen2brain/avif"
	"github.com/gen2brain/webp"
	"golang.org/x/image/draw"
	"golang.org/x/text/unicode/norm"
)

var (
	hashedURL  = regexp.MustCompile(`/(_astro|_k)/[^\s"'),<>&\\]+`)
	notInASlug = regexp.MustCompile(`[^a-z0-9]`)
)

// A reader reads one file of an output, and the hashed files that it names.
type reader struct {
	out      string
	pictures []picture // in the order in which they are named
	errs     []error
}

type picture struct {
	image.Image
	name string
}

func (r *reader) path(address string) string {
	name, err := url.PathUnescape(hashedURL.FindString(address))
	r.errs = append(r.errs, err)
	return filepath.Join(r.out, filepath.FromSlash(name))
}

func (r *reader) read(address string) []byte {
	data, err := os.ReadFile(r.path(address))
	r.errs = append(r.errs, err)
	return data
}

// rename puts in place of each hashed address what both tools must agree on:
//
//	/_astro/Photo.B4F2pfzs_Z1scLft.webp   /[photo 120x60 webp]
//	/_astro/mark.Dv4fOdQo.svg             /[mark svg]
//	/_astro/fonts/cadfd4de27c33c35.ttf    /[1f3a09c2 ttf]       by its content
func (r *reader) rename(text string) string {
	return hashedURL.ReplaceAllStringFunc(text, func(address string) string {
		data, ext := r.read(address), strings.TrimPrefix(path.Ext(address), ".")
		source, _, _ := strings.Cut(filepath.Base(r.path(address)), ".")
		source = notInASlug.ReplaceAllString(strings.ToLower(norm.NFD.String(source)), "")
		if ext == "svg" { // which Kastro minifies
			return fmt.Sprintf("/[%s svg]", source)
		}
		m, format, err := image.Decode(bytes.NewReader(data))
		if ext == "webp" { // by libwebp, which also knows animations
			m, err = webp.Decode(bytes.NewReader(data))
		}
		if err != nil {
			return fmt.Sprintf("/[%.4x %s]", sha256.Sum256(data), ext)
		}
		name := fmt.Sprintf("/[%s %dx%d %s]", source, m.Bounds().Dx(), m.Bounds().Dy(), format)
		r.pictures = append(r.pictures, picture{m, name})
		return name
	})
}

// distance returns the mean difference of a channel, out of 255, between thumbnails of two
// pictures. At that size their encoders count for little, and their subjects and crops for much.
func distance(a, b image.Image) float64 {
	thumbnail := func(m image.Image) []byte {
		small := image.NewRGBA(image.Rect(0, 0, 8, 8))
		draw.BiLinear.Scale(small, small.Rect, m, m.Bounds(), draw.Src, nil)
		return small.Pix
	}
	first, second := thumbnail(a), thumbnail(b)
	sum := 0.0
	for i := range first {
		sum += math.Abs(float64(first[i]) - float64(second[i]))
	}
	return sum / float64(len(first))
}
