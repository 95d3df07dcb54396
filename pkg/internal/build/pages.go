package build

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/text/language"

	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// renderPages renders every page, and writes each at once if it can. A page must
// wait for the others if it is live, since its script is shared with those like it,
// or if the site has a site-wide stylesheet, which any page can add to.
func (b *build) renderPages(ctx context.Context) error {
	shares := b.graph.Shares()
	return each(ctx, b.Jobs, b.jobs, func(j *job) {
		request := b.request(j.Module, j.Lang)
		request.URL, request.Translations = cmp.Or(b.config.Site, "http://localhost")+j.URL, j.translations
		request.Explain = b.report.Explanation != nil && b.report.Explanation.Page == j.Page
		result, err := b.renderer.Page(ctx, request)
		b.print(result.Console)
		if b.log.Add(errors.Join(append(result.Warnings, err)...), j.URL); err != nil {
			return
		}
		j.rendered, j.Reads = &result, result.Reads
		if request.Explain {
			b.log.Add(b.explain(j), j.URL)
		}
		if result.Program == nil && !shares {
			b.log.Add(b.finishPage(j, nil), j.URL)
		}
	})
}

func (b *build) finishPages(ctx context.Context) error {
	waiting := slices.DeleteFunc(slices.Clone(b.jobs), func(j *job) bool { return j.rendered == nil })
	shared := sharedSheets(waiting)
	return each(ctx, b.Jobs, waiting, func(j *job) { b.log.Add(b.finishPage(j, shared), j.URL) })
}

// finishPage assembles, minifies and stages a page.
func (b *build) finishPage(j *job, shared *siteSheets) (err error) {
	rendered := j.rendered
	j.rendered = nil
	if j.Styles, err = b.styles(rendered.Sheets, shared); err != nil {
		return err
	}
	head := page.Head{Data: j.data}
	for _, sheet := range j.Styles {
		head.Links = append(head.Links, page.Link{Rel: "stylesheet", Href: route.FileURL(b.config, sheet.File)})
	}
	if len(j.Scripts) > 0 {
		head.Script = route.FileURL(b.config, j.Scripts[0].File)
	}
	if languages := b.config.Languages; len(languages) > 0 {
		head.Lang, head.Dir = j.Lang, direction(j.Lang)
		if len(languages) > 1 && !j.notFound {
			for _, lang := range languages {
				head.Links = append(head.Links, page.Link{Rel: "alternate", Hreflang: lang, Href: b.config.Site + j.translations[lang]})
			}
			head.Links = append(head.Links, page.Link{Rel: "alternate", Hreflang: "x-default", Href: b.config.Site + j.translations[languages[0]]})
		}
	}
	html, err := b.minifier.Minify(page.Assemble(rendered.Markup, head))
	if err != nil {
		return err
	}
	j.Sizes, err = b.stage.Add(j.File, output.Page, j.Module.File, html)
	return err
}

// direction returns "rtl" for a language that is written so, and otherwise "".
func direction(lang string) string {
	script, _ := language.Make(lang).Script()
	if slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"}, script.String()) {
		return "rtl"
	}
	return ""
}
