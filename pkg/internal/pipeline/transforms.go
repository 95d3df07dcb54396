package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/html/transform"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

func (p *Pipeline) isTransformed(pg *Page) bool { return len(p.Transformer.List) > 0 && pg.IsPage() }

// runAndTransform is run for a page that has transforms. Its script is made before those,
// and takes short cuts by what the markup has. If they undo one, it is made once more.
func (p *Pipeline) runAndTransform(ctx context.Context, pg *Page) (result render.Result, err error) {
	pg.elements = nil
	for {
		if result, err = p.run(ctx, pg); err == nil && result.Answer == (render.Answer{}) {
			err = p.transformPage(ctx, pg, &result)
		}
		if err != nil || len(result.Consulted) == 0 {
			return result, err
		}
		now := page.IDs(result.Markup)
		holds := true
		for id, assumed := range result.Consulted {
			holds = holds && (!assumed.StartsWithText || now[id].StartsWithText) && (assumed.Tag != "" || now[id].Tag == "") && (assumed.Hidden || !now[id].Hidden)
		}
		switch {
		case holds:
			pg.elements = nil
			return result, nil
		case pg.elements != nil:
			return result, diag.Errorf(diag.Position{File: pg.Source}, "the elements that the page's script uses are different each time that it is transformed").
				WithHint("Make their ids, and whether they start with text, depend on neither the clock nor chance.")
		}
		pg.elements = now
	}
}

func (p *Pipeline) transformPage(ctx context.Context, pg *Page, r *render.Result) error {
	markup, restore, err := p.showAddresses(ctx, pg, r)
	if err != nil {
		return err
	}
	var head page.Head
	if len(p.Config.Languages) > 0 {
		head.Lang, head.Dir = pg.Lang, Direction(pg.Lang)
	}
	markup = string(page.Assemble(markup, head))
	run, err := transform.Start(p.Transformer.List, transform.Page{URL: pg.URL, Lang: pg.Lang, Source: pg.Origin()}, markup, neededIDs(r))
	if err != nil {
		return err
	}
	if t := &p.Transformer; t.Renderer != nil {
		request := p.Request(t.Config, pg.Lang)
		request.URL, request.Translations = cmp.Or(p.Config.Site, "http://localhost")+pg.URL, pg.Translations
		own, err := t.Renderer.Transform(ctx, request, run)
		addEffects(r, &own)
		pg.Reads = append(pg.Reads, own.Reads.Files...)
		if err != nil {
			return err
		}
	}
	if err = run.Finish(ctx); err == nil && run.Markup != markup {
		r.Markup = restore(run.Markup)
	}
	return err
}

// neededIDs returns the ids that a page's script relies on, and why it does.
func neededIDs(r *render.Result) map[string]string {
	if r.Program == nil {
		return nil
	}
	needed := map[string]string{}
	for id := range r.Consulted {
		needed[id] = "the page's script uses"
	}
	for _, reason := range r.Program.Reasons {
		if reason.Element != "" {
			needed[reason.Element] = fmt.Sprintf("%s at %s", reason.What, reason.Position())
		}
	}
	return needed
}

// showAddresses returns a page's markup with the addresses that a visitor will get, in
// place of the stand-ins for images and entries and the links that lack the base. restore
// brings those back, so that the later stages treat all links and images alike.
func (p *Pipeline) showAddresses(ctx context.Context, pg *Page, r *render.Result) (markup string, restore func(string) string, err error) {
	names, err := p.Media.Resolve(ctx, r.Markup, pg.stepAside)
	var tokens []string
	for _, token := range slices.Sorted(maps.Keys(names)) {
		tokens = append(tokens, names[token], token)
		r.Depend(render.ImageURL.On(token))
	}
	written := map[string]string{}
	markup, found, _ := p.Links.Visit(pg.Location, media.Replace(r.Markup, names), func(href string) string {
		resolved := href
		if collection.IsEntryLink(href) {
			resolved, _ = p.Library.Link(p.Addresses.URLs, href, pg.Lang) // visitLinks reports the fault, if the link stays
			r.Depend(render.EntryLink.On(href))
		}
		if shown, _, _ := p.Links.Resolve(resolved, pg.URL); shown != href {
			written[shown] = href
		}
		return resolved
	})
	pg.probes = found.Probes
	return markup, func(markup string) string {
		if len(written) > 0 {
			markup, _ = page.Links(markup, func(link page.Reference) string {
				if href, ok := written[link.URL]; ok {
					return href
				}
				return link.URL
			})
		}
		return strings.NewReplacer(tokens...).Replace(markup)
	}, err
}

// addEffects adds what another run has logged and read to a page's result.
func addEffects(r, other *render.Result) {
	r.Console = append(r.Console, other.Console...)
	r.Warnings = append(r.Warnings, other.Warnings...)
	r.Dependencies = append(r.Dependencies, other.Dependencies...)
	r.Reads.Add(other.Reads)
}
