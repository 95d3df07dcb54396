package media

import (
	"context"
	"encoding/base64"
	"errors"
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/svg"
)

// Drawing is an SVG file that a component made.
type Drawing struct {
	URL           string
	Width, Height float64
}

// Draw stages the SVG that the component in a file has rendered.
func (l *Library) Draw(file, text string) (Drawing, error) {
	return Once(l, "drawing "+file+"\x00"+text, func() (d Drawing, err error) {
		s, err := svg.Parse(file, text)
		if err != nil {
			return d, err
		}
		d.Width, d.Height = s.Size()
		d.URL, err = l.Emit(strings.TrimSuffix(path.Base(file), path.Ext(file)), file, s.File())
		return d, err
	})
}

// Embed puts the images that an SVG names into it, since a browser lets an SVG that is shown
// as an image load nothing. It also returns their files. With plain, they are PNG or JPEG, which
// any renderer reads.
func (l *Library) Embed(ctx context.Context, text string, plain bool) (embedded string, files []string, err error) {
	if !strings.Contains(text, tokenStart) {
		return text, nil, nil
	}
	embedded = regexp.MustCompile(regexp.QuoteMeta(l.Folder)+token.String()).ReplaceAllStringFunc(text, func(address string) string {
		v, ok := ParseToken(address)
		if !ok {
			return address
		}
		if plain && v.Format != Original {
			v.Format, v.Quality, v.Strict = "png", 0, true
			if p, _ := l.Picture(v.File); p.Format == "jpeg" { // encoding it reports a fault
				v.Format, v.Quality = "jpeg", 95
			}
		}
		url, failure := l.DataURL(ctx, v)
		files, err = append(files, v.File), errors.Join(err, failure)
		return url
	})
	return embedded, files, err
}

// DataURL returns a file as a data: URL. An image is optimised.
func (l *Library) DataURL(ctx context.Context, v Variant) (string, error) {
	name, data, err := l.optimise(ctx, v, l.opener(v.File))
	mediaType, _, _ := strings.Cut(asset.ContentType(name), ";")
	return "data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(data), err
}
