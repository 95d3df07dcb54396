package kastro

import (
	"cmp"
	"errors"
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Address returns a page's own URL.
func (Flavor) Address(c *site.Config, o *plan.Output) (origin, path string) {
	return cmp.Or(c.Site, "http://localhost"), o.URL
}

// EndpointCaller returns nil.
func (Flavor) EndpointCaller(*graph.Graph) *graph.Module { return nil }

// LinkHint returns "".
func (Flavor) LinkHint(*site.Config, links.Fault) string { return "" }

// HeadLinks returns a page's canonical link, and those to its translations.
func (Flavor) HeadLinks(c *site.Config, o *plan.Output) (links []page.Link) {
	origin := c.Site
	if origin != "" {
		links = append(links, page.Link{Rel: "canonical", Href: origin + o.URL})
	}
	if len(o.Translations) < 2 {
		return links
	}
	for _, lang := range c.AllLanguages() {
		if url := o.Translations[lang]; url != "" {
			links = append(links, page.Link{Rel: "alternate", Hreflang: lang, Href: origin + url})
		}
	}
	if url := o.Translations[c.AllLanguages()[0]]; url != "" {
		links = append(links, page.Link{Rel: "alternate", Hreflang: "x-default", Href: origin + url})
	}
	return links
}

var baseElement = regexp.MustCompile(`(?i)<base\s[^>]*href`)

// CompleteMarkup resolves the files that an .html or MDX page names, and completes its
// images, footnotes and code.
func (Flavor) CompleteMarkup(p *pipeline.Pipeline, pg *pipeline.Page, r *render.Result) error {
	var errs []error
	isHTML := pg.Route != nil && pg.Route.Kind == route.HTML
	files := func(from string) reference.Rewrite {
		return p.Library.Resolver(from, &errs, func(link string) { r.Depend(render.FileLink.On(link)) })
	}
	switch {
	case isHTML && !baseElement.MatchString(r.Markup):
		r.Markup = reference.InHTML(r.Markup, files(pg.Source).ForBrowsers())
	case pg.Entry != nil && pg.Entry.Format == collection.MDX:
		// What its components and expressions made of their paths is known only now.
		r.Markup = reference.InHTML(r.Markup, files(pg.Entry.File).OnlyFiles())
	}
	r.Markup = page.Images(r.Markup, func(img page.Image) string {
		attributes, err := completeImage(p, pg, r, img)
		errs = append(errs, err)
		if isHTML {
			return "" // its author has written all that it should have
		}
		return attributes
	})
	if isHTML {
		return errors.Join(errs...)
	}
	r.Markup = page.DistinctNotes(r.Markup)
	if len(p.Config.Languages) > 0 && pipeline.Direction(pg.Lang) == "rtl" || strings.Contains(r.Markup, `dir="rtl"`) {
		r.Markup = page.LeftToRightCode(r.Markup)
	}
	return errors.Join(errs...)
}

// completeImage returns the attributes that an <img> from Markdown lacks.
func completeImage(p *pipeline.Pipeline, pg *pipeline.Page, r *render.Result, img page.Image) (attributes string, err error) {
	v, isOurs := media.ParseToken(img.Src)
	if !img.HasAlt {
		name := img.Src
		if isOurs {
			name = path.Base(v.File)
		}
		r.Warnings = append(r.Warnings, diag.Warningf(p.FindInSources(pg, name), "the image %s has no alt", name).
			WithHint(`Describe it, or write alt="" if it is only decoration.`))
	}
	if !isOurs {
		return "", nil
	}
	width, height, err := p.Media.Size(v)
	if err == nil && width > 0 && height > 0 {
		attributes = img.Dimensions(width, height)
	}
	if !img.HasLoading {
		attributes += ` loading="lazy" decoding="async"`
	}
	return attributes, err
}
