package build

import (
	"errors"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

var baseElement = regexp.MustCompile(`(?i)<base\s[^>]*href`)

// completeMarkup does for a page of a Kastro site what needs the whole of its markup.
func (b *build) completeMarkup(j *job, r *render.Result) error {
	var errs []error
	isHTML := j.route != nil && j.route.Kind == route.HTML
	files := func(from string) reference.Rewrite {
		return b.library.Resolver(from, &errs, func(link string) { r.Facts = append(r.Facts, graph.NewFact(graph.FileLink, link)) })
	}
	switch {
	case isHTML && !baseElement.MatchString(r.Markup):
		r.Markup = reference.InHTML(r.Markup, files(j.Source).ForBrowsers())
	case j.entry != nil && j.entry.Format == collection.MDX:
		// What its components and expressions made of their paths is known only now.
		r.Markup = reference.InHTML(r.Markup, files(j.entry.File).OnlyFiles())
	}
	r.Markup = page.Images(r.Markup, func(img page.Image) string {
		attributes, err := b.completeImage(j, r, img)
		if errs = append(errs, err); isHTML {
			return "" // its author has written all that it should have
		}
		return attributes
	})
	if isHTML {
		return errors.Join(errs...)
	}
	r.Markup = page.DistinctNotes(r.Markup)
	if len(b.config.Languages) > 0 && direction(j.Lang) == "rtl" || strings.Contains(r.Markup, `dir="rtl"`) {
		r.Markup = page.LeftToRightCode(r.Markup)
	}
	return errors.Join(errs...)
}
