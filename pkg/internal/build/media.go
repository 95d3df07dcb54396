package build

import (
	"context"
	"errors"
	"path"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// emit stages data under a hashed name, and returns its URL.
func (b *build) emit(name, source string, data []byte) (string, error) {
	if media.KindOf(name) == media.Vector {
		data = b.minifyFile(name, data)
	}
	added, err := b.addAsset(asset.Name(name, data), source, data)
	return route.FileURL(b.config, added.File), err
}

// placeMedia encodes the images of a rendered page, and puts in their URLs.
func (b *build) placeMedia(ctx context.Context, j *job, r *render.Result) error {
	var errs []error
	if !j.isEndpoint() && !b.config.Astro {
		errs = append(errs, b.completeMarkup(j, r))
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
		for token := range resolved {
			r.Facts = append(r.Facts, graph.NewFact(graph.ImageURL, token))
		}
		text, err = b.placeFiles(j, r, media.Replace(text, resolved))
		errs = append(errs, err)
		return text
	}
	for _, text := range texts {
		*text = place(*text)
	}
	if r.Program != nil {
		r.Program.MapText(place)
	}
	return errors.Join(errs...)
}

// completeImage returns the attributes that an <img> from Markdown lacks.
func (b *build) completeImage(j *job, r *render.Result, img page.Image) (attributes string, err error) {
	v, isOurs := media.ParseToken(img.Src)
	if !img.HasAlt {
		name := img.Src
		if isOurs {
			name = path.Base(v.File)
		}
		r.Warnings = append(r.Warnings, diag.Warningf(b.findInSources(j, name), "the image %s has no alt", name).
			WithHint(`Describe it, or write alt="" if it is only decoration.`))
	}
	if !isOurs {
		return "", nil
	}
	width, height, err := b.media.Size(v)
	if err == nil && width > 0 && height > 0 {
		attributes = img.Dimensions(width, height)
	}
	if !img.HasLoading {
		attributes += ` loading="lazy" decoding="async"`
	}
	return attributes, err
}
