package build

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/text/language"

	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// renderPages renders every page, and writes each at once if it can. A page must
// wait for the others if it is live, since its script is shared with those like it,
// or if the site has a site-wide stylesheet, which any page can add to.
func (b *build) renderPages(ctx context.Context) error {
	shares := b.graph.Shares()
	return each(ctx, b.Jobs, b.jobs, func(j *job) {
		result, err := b.renderPage(ctx, j)
		b.print(result.Console)
		if b.log.Add(errors.Join(append(result.Warnings, err)...), j.URL); err != nil {
			return
		}
		j.rendered, j.Reads = &result, result.Reads
		if b.log.Add(b.placeMedia(ctx, j), j.URL); j.isEndpoint() {
			_, err := b.stage.Add(j.File, output.Page, j.Source, []byte(result.Markup))
			j.rendered = nil
			b.log.Add(err, j.URL)
			return
		}
		if b.visitLinks(j); b.isExplained(j) {
			b.log.Add(b.explain(j), j.URL)
		}
		if result.Program == nil && !shares {
			b.log.Add(b.finishPage(ctx, j, nil), j.URL)
		}
	})
}

func (b *build) renderPage(ctx context.Context, j *job) (result render.Result, err error) {
	if j.route == nil {
		return render.Result{Markup: j.markup}, nil
	}
	if j.route.Kind == route.HTML {
		result.Markup, err = b.tree.Text(j.Source)
		return result, err
	}
	request := b.request(j.Module, j.Lang)
	request.URL, request.Translations = cmp.Or(b.config.Site, "http://localhost")+j.URL, j.translations
	request.Path, request.Pattern, request.Explain = j.path, j.route.Pattern, b.isExplained(j)
	if j.route.Kind == route.Markdown {
		request.Entry = &j.entry.Index
	}
	if j.isEndpoint() {
		return b.renderer.Endpoint(ctx, request)
	}
	return b.renderer.Page(ctx, request)
}

func (b *build) finishPages(ctx context.Context) error {
	waiting := slices.DeleteFunc(slices.Clone(b.jobs), func(j *job) bool { return j.rendered == nil })
	shared := sharedSheets(waiting)
	return each(ctx, b.Jobs, waiting, func(j *job) { b.log.Add(b.finishPage(ctx, j, shared), j.URL) })
}

// finishPage assembles, minifies and stages a page.
func (b *build) finishPage(ctx context.Context, j *job, shared *siteSheets) (err error) {
	rendered := j.rendered
	j.rendered = nil
	if j.Styles, err = b.styles(ctx, rendered.Sheets, j.fontRules, shared); err != nil {
		return err
	}
	head := page.Head{Markup: j.preloads, Data: j.data}
	for _, sheet := range j.Styles {
		head.Links = append(head.Links, page.Link{Rel: "stylesheet", Href: route.FileURL(b.config, sheet.File)})
	}
	if len(j.Scripts) > 0 {
		head.Script = route.FileURL(b.config, j.Scripts[0].File)
	}
	if len(b.config.Languages) > 0 && j.Lang != "" {
		head.Lang, head.Dir = j.Lang, direction(j.Lang)
	}
	if !j.noIndex && !route.IsNotFound(j.routePath) {
		head.Links = append(head.Links, b.addresses(j)...)
	}
	html, err := b.minifier.Minify(page.Assemble(rendered.Markup, head))
	if err != nil {
		return err
	}
	j.Sizes, err = b.stage.Add(j.File, output.Page, j.origin(), html)
	return err
}

// origin names what a page comes from, for a message about two that clash.
func (j *job) origin() string {
	if j.entry != nil {
		return j.entry.File
	}
	return j.Source
}

// addresses returns a page's canonical link, and those to its translations.
func (b *build) addresses(j *job) (links []page.Link) {
	origin := b.config.Site
	if origin != "" {
		links = append(links, page.Link{Rel: "canonical", Href: origin + j.URL})
	}
	if len(j.translations) < 2 {
		return links
	}
	for _, lang := range b.languages() {
		if url := j.translations[lang]; url != "" {
			links = append(links, page.Link{Rel: "alternate", Hreflang: lang, Href: origin + url})
		}
	}
	if url := j.translations[b.languages()[0]]; url != "" {
		links = append(links, page.Link{Rel: "alternate", Hreflang: "x-default", Href: origin + url})
	}
	return links
}

// direction returns "rtl" for a language that is written so, and otherwise "".
func direction(lang string) string {
	script, _ := language.Make(lang).Script()
	if slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"}, script.String()) {
		return "rtl"
	}
	return ""
}
