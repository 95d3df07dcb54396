package build

import (
	"context"
	"errors"
	"fmt"
	"html"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// emit stages data under a hashed name, and returns its URL.
func (b *build) emit(name, source string, data []byte) (string, error) {
	added, err := b.addAsset(asset.Name(name, data), source, data)
	return route.FileURL(b.config, added.File), err
}

// placeMedia encodes the images and fonts of a rendered page, and puts in their URLs.
func (b *build) placeMedia(ctx context.Context, j *job) error {
	r := j.rendered
	var errs []error
	if !j.isEndpoint() {
		r.Markup = page.Images(r.Markup, func(img page.Image) string {
			attributes, err := b.completeImage(j, img)
			errs = append(errs, err)
			return attributes
		})
	}
	texts := []*string{&r.Markup}
	for _, use := range r.Sheets {
		for i := range use.Values {
			texts = append(texts, &use.Values[i])
		}
	}
	place := func(text string) string {
		resolved, err := b.media.Resolve(ctx, text)
		errs = append(errs, err)
		return media.Replace(text, resolved)
	}
	for _, text := range texts {
		*text = place(*text)
	}
	if r.Program != nil {
		r.Program.MapText(place)
	}
	for _, use := range r.Fonts {
		errs = append(errs, b.placeFont(j, use))
	}
	return errors.Join(errs...)
}

// completeImage returns the attributes that an <img> from Markdown lacks.
func (b *build) completeImage(j *job, img page.Image) (attributes string, err error) {
	v, isOurs := media.ParseToken(img.Src)
	if !img.HasAlt {
		name := img.Src
		if isOurs {
			name = path.Base(v.File)
		}
		b.log.Add(diag.Warningf(b.findInSources(j, name), "the image %s has no alt", name).WithHint(`Describe it, or write alt="" if it is only decoration.`), j.URL)
	}
	if !isOurs {
		return "", nil
	}
	width, height, err := b.media.Size(v)
	switch {
	case err != nil || width == 0 || height == 0 || img.HasWidth && img.HasHeight:
	case !img.HasWidth && !img.HasHeight:
		attributes = fmt.Sprintf(` width="%g" height="%g"`, math.Round(width), math.Round(height))
	case img.Width > 0:
		attributes = fmt.Sprintf(` height="%g"`, math.Round(img.Width*height/width))
	case img.Height > 0:
		attributes = fmt.Sprintf(` width="%g"`, math.Round(img.Height*width/height))
	}
	if !img.HasLoading {
		attributes += ` loading="lazy" decoding="async"`
	}
	return attributes, err
}

// rangeName matches what is meant as the name of a Unicode range, and not as characters.
var rangeName = regexp.MustCompile(`^([a-z]{4,}(-[a-z]+)*|[Uu]\+[\dA-Fa-f?-]+)$`)

// placeFont gives a page a font's rule and its preload link.
func (b *build) placeFont(j *job, use render.FontUse) error {
	subset := font.Subset{Text: use.Text}
	for _, given := range use.Subset {
		names := strings.FieldsFunc(given, func(r rune) bool { return r == ',' || r == ' ' })
		if len(given) < 26 && !slices.ContainsFunc(names, func(name string) bool { return !rangeName.MatchString(name) }) || len(names) > 1 && strings.Contains(given, ",") && rangeName.MatchString(names[0]) {
			subset.Ranges = append(subset.Ranges, names...)
		} else {
			subset.Text += given
		}
	}
	made, err := b.media.Font(use.File, subset)
	if err != nil {
		d := *diag.From(err)[0]
		if _, unreadable := b.media.Face(use.File); unreadable == nil && len(subset.Ranges) > 0 {
			d.Position, d.Hint = use.Position, d.Hint+" For these very characters, use text={…}."
		}
		return &d
	}
	if made.Whole != "" {
		b.log.Add(diag.Warningf(use.Position, "%s ships whole: %s", use.File, made.Whole).WithHint("Remove the subset, or use a font file that is cut down already."), j.URL)
	}
	rule := fmt.Sprintf(`@font-face{font-family:%s;src:url(%s) format("woff2")`, cssString(use.Family), cssString(made.URL))
	for _, d := range [][3]string{
		{"font-weight", use.Weight, "400"}, {"font-style", use.Style, "normal"}, {"font-stretch", use.Stretch, "normal"},
		{"font-display", use.Display, "auto"}, {"unicode-range", made.UnicodeRange, ""},
	} {
		if strings.ContainsAny(d[1], ";{}\"'\\") {
			return diag.Errorf(use.Position, "%q is no value for %s", d[1], d[0]).WithHint("Write it as in CSS.")
		} else if d[1] != "" && d[1] != d[2] {
			rule += ";" + d[0] + ":" + d[1]
		}
	}
	j.fontRules += rule + "}"
	if link := `<link rel="preload" as="font" type="font/woff2" crossorigin href="` + html.EscapeString(made.URL) + `">`; use.Preload && !strings.Contains(j.preloads, link) {
		j.preloads += link
	}
	return nil
}

func cssString(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `, "<", `\3c `).Replace(text) + `"`
}
