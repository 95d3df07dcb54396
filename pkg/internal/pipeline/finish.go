package pipeline

import (
	"context"
	"slices"

	"golang.org/x/text/language"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/minify"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// Finish hands a drafted page to the sink, unless that has the very file already. A live
// page must have been bundled. shared is nil if the site has no site-wide stylesheet.
func (p *Pipeline) Finish(ctx context.Context, pg *Page, shared *SiteSheets, sink Sink) error {
	file, err := p.fileOf(ctx, pg, shared, sink)
	if file == nil {
		return err
	}
	sink.Write([]*File{file})
	return file.Err
}

// fileOf makes a page's file. It returns nil if the page has none, or the sink has kept it.
func (p *Pipeline) fileOf(ctx context.Context, pg *Page, shared *SiteSheets, sink Sink) (*File, error) {
	defer pg.release()
	if pg.Answer.Empty {
		return nil, nil
	}
	head, err := p.head(ctx, pg, shared)
	if err != nil {
		return nil, err
	}
	described, err := cache.Encode(&struct {
		page.Head
		Bare bool
	}{head, pg.Answer.Bare})
	if err != nil {
		return nil, err
	}
	inputs := cache.KeyOf(pg.draft.Markup[:], described, p.Settings[:])
	if kept, err := sink.Keep(pg, inputs); kept || err != nil {
		return nil, err
	}
	markup, err := p.markupOf(ctx, pg)
	if err != nil {
		return nil, err
	}
	if pg.IsEndpoint() || pg.Answer.Bare {
		return &File{Page: pg, Inputs: inputs, Data: p.MinifyFile(pg.File, []byte(markup))}, nil
	}
	doc, err := p.minify(page.Assemble(markup, head))
	if err != nil {
		return nil, err
	}
	doc, blocked := p.secure(pg, doc)
	if blocked {
		inputs = cache.Key{} // so that each build warns
	}
	return &File{Page: pg, Inputs: inputs, Data: doc}, nil
}

// release drops what only the making of a page needs, so that a large site stays small.
func (pg *Page) release() {
	pg.draft, pg.html = nil, ""
	if pg.links != nil {
		pg.links.Probes = nil
	}
}

// head returns what a page's head gets, and makes its stylesheets on the way.
func (p *Pipeline) head(ctx context.Context, pg *Page, shared *SiteSheets) (head page.Head, err error) {
	if pg.IsEndpoint() || pg.Answer.Bare {
		return head, nil
	}
	var fontRules string
	if fontRules, head.Markup, err = p.placeFonts(pg); err != nil {
		return head, err
	}
	if pg.Styles, err = p.styles(ctx, pg.draft.Sheets, fontRules, shared); err != nil {
		return head, err
	}
	for _, sheet := range pg.Styles {
		head.Style = sheet.Inline
		if sheet.File != "" {
			head.Links = append(head.Links, page.Link{Rel: "stylesheet", Href: route.FileURL(p.Config, sheet.File)})
		}
	}
	head.Data = pg.Data
	if len(pg.Scripts) > 0 {
		head.Code = pg.Scripts[0].Inline
		if head.Code == "" {
			head.Script = route.FileURL(p.Config, pg.Scripts[0].File)
		}
		// The browser would otherwise learn of a chunk only once it has the script.
		for _, chunk := range pg.Scripts[1:] {
			head.Links = append(head.Links, page.Link{Rel: "modulepreload", Href: route.FileURL(p.Config, chunk.File)})
		}
	}
	if len(p.Config.Languages) > 0 && pg.Lang != "" {
		head.Lang, head.Dir = pg.Lang, Direction(pg.Lang)
	}
	if !pg.NoIndex && !route.IsNotFound(pg.RoutePath) {
		head.Links = append(head.Links, p.flavor.HeadLinks(&p.Config, pg.Output)...)
	}
	return head, nil
}

// minify minifies a whole document as far as the config says.
func (p *Pipeline) minify(doc []byte) ([]byte, error) {
	switch p.Config.Minify {
	case "off":
		return doc, nil
	case "full":
		doc = minify.HTML(doc)
	}
	return p.minifier.Minify(doc)
}

// secure adds the config's Content-Security-Policy, and reports whether that blocks any of the page.
func (p *Pipeline) secure(pg *Page, doc []byte) ([]byte, bool) {
	if p.Config.CSP == nil {
		return doc, false
	}
	doc, blocked := page.Secure(doc, p.Config.CSP)
	for _, directive := range blocked {
		p.Log.Add(diag.Warningf(p.Config.Position("csp."+directive), "the page has something that %s in csp blocks", directive).
			WithHint("Remove that from the page, or 'none' or 'strict-dynamic' from the config."), pg.URL)
	}
	return doc, blocked != nil
}

// Direction returns "rtl" for a language that is written so, and otherwise "".
func Direction(lang string) string {
	script, _ := language.Make(lang).Script()
	if slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"}, script.String()) {
		return "rtl"
	}
	return ""
}
