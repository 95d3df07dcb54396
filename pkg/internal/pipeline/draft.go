package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// A draft is a rendered page that still lacks its head. The cache keeps it,
// with the markup beside it.
type draft struct {
	project.Receipt
	Markup  cache.Key         `json:"m"`
	Sheets  []render.SheetUse `json:"c,omitempty"`
	Fonts   []render.FontUse  `json:"t,omitempty"`
	Inlines []string          `json:"i,omitempty"`
	Program *link.Program     `json:"p,omitempty"`
	Links   *links.Page       `json:"l,omitempty"`
	Answer  render.Answer     `json:"a,omitzero"`
	NoIndex bool              `json:"n,omitempty"`
	Sources []string          `json:"r,omitempty"` // the files that it read or spliced in

	markup *string // unless the cache has it
}

// Volatile says why a page is rendered in every build, if it is.
type Volatile struct {
	Reads string // such as "the time"
	At    diag.Position
}

func (v Volatile) String() string {
	if v.Reads == "" || v.At.File == "" {
		return v.Reads
	}
	return v.Reads + " at " + v.At.String()
}

func (pg *Page) draftKey() cache.Key { return cache.KeyOf("draft", pg.File) }

// Draft gives a page its draft: the last one if that still holds, or else a new one. It
// logs the page's warnings.
func (p *Pipeline) Draft(ctx context.Context, pg *Page) error {
	ran, err := p.startDraft(ctx, pg)
	if err != nil {
		return err
	}
	return p.endDraft(ctx, pg, ran)
}

// A rendering is what came of a page's code.
type rendering struct {
	render.Result
	inputs cache.Key
	err    error
	took   time.Duration
}

// startDraft runs a page's code. It returns nil if the cache has the draft.
func (p *Pipeline) startDraft(ctx context.Context, pg *Page) (*rendering, error) {
	inputs, err := p.inputsOf(pg)
	if err != nil || p.recall(ctx, pg, inputs) {
		return nil, err
	}
	return p.render(ctx, pg, inputs), nil
}

// endDraft does the rest, which is all in Go.
func (p *Pipeline) endDraft(ctx context.Context, pg *Page, ran *rendering) error {
	if ran != nil {
		if err := p.makeDraft(ctx, pg, ran); err != nil {
			return err
		}
	}
	d := pg.draft
	p.Log.Add(errors.Join(d.Errors()...), pg.URL)
	pg.Reads, pg.links, pg.NoIndex, pg.Answer = d.Sources, d.Links, d.NoIndex, d.Answer
	if pg.links != nil {
		p.Links.Add(pg.File, pg.links)
	}
	if !pg.Answer.Empty {
		for _, name := range d.Inlines {
			pg.bundles = append(pg.bundles, p.Graph.Bundles[name])
		}
	}
	return nil
}

// recall takes a page's draft from the cache, and reports whether it could.
func (p *Pipeline) recall(ctx context.Context, pg *Page, inputs cache.Key) bool {
	var d draft
	small, ok := p.Cache.Small(pg.draftKey())
	if !ok || pg.Explanation != nil || cache.Decode(small, &d) != nil || !p.Holds(ctx, &d.Receipt, inputs, pg.Lang) || !p.Links.Holds(d.Links) {
		return false
	}
	pg.draft, pg.stored = &d, true
	return true
}

func (p *Pipeline) inputsOf(pg *Page) (key cache.Key, err error) {
	given := []string{pg.URL, pg.Lang, pg.Source, pg.Markup}
	for _, lang := range p.Config.AllLanguages() {
		given = append(given, pg.Translations[lang])
	}
	if p.isTransformed(pg) {
		given = append(given, p.Transformer.Key, pg.Origin())
	}
	switch {
	case pg.Path != nil:
		given = append(given, pg.Path.Identity()...)
	case pg.Route != nil && pg.Route.Kind == route.HTML:
		pg.html, err = p.Tree.Text(pg.Source)
		given = append(given, pg.html)
	}
	return p.InputsOf(pg.Module, given...), err
}

func (p *Pipeline) render(ctx context.Context, pg *Page, inputs cache.Key) *rendering {
	start, run := time.Now(), p.run
	if p.isTransformed(pg) {
		run = p.runAndTransform
	}
	result, err := run(ctx, pg)
	p.Print(result.Console)
	return &rendering{result, inputs, err, time.Since(start)}
}

// makeDraft places a rendered page's images and links, and stores it.
func (p *Pipeline) makeDraft(ctx context.Context, pg *Page, ran *rendering) error {
	start, result, inputs, err := time.Now(), ran.Result, ran.inputs, ran.err
	if err == nil {
		err = p.placeMedia(ctx, pg, &result)
	}
	if err != nil {
		return errors.Join(append(result.Warnings, err)...)
	}
	d := &draft{Answer: result.Answer, Sheets: result.Sheets, Fonts: result.Fonts, Inlines: result.Inlines, Program: result.Program, Sources: pg.Reads}
	if !pg.IsEndpoint() {
		result.Warnings = append(result.Warnings, checkInlineStyles(pg, result.Markup)...)
		d.Links, d.NoIndex = p.visitLinks(pg, &result)
		d.Links.Probes = append(d.Links.Probes, pg.probes...)
		pg.probes = nil
	}
	if pg.Explanation != nil {
		p.Log.Add(p.explain(pg, &result), pg.URL)
	}
	if d.Program != nil {
		d.Program.Reasons, d.Program.Warnings = nil, nil // they hold on to the whole link
	}
	d.Receipt = p.ReceiptFor(ctx, inputs, &result, pg.Lang)
	d.markup = &result.Markup
	pg.draft, pg.stored = d, false
	if p.Cache != nil {
		markup := []byte(result.Markup)
		d.Markup = cache.KeyOf(markup)
		small, err := cache.Encode(d)
		pg.stored = err == nil && p.Cache.Put(pg.draftKey(), small, markup)
	}
	pg.Took, pg.Effort = ran.took+time.Since(start), result.Effort
	pg.Volatile = Volatile{result.Reads.Volatile(), result.VolatileRead}
	return nil
}

// run runs the code that makes a page, if any does.
func (p *Pipeline) run(ctx context.Context, pg *Page) (result render.Result, err error) {
	if pg.Module == nil {
		return render.Result{Markup: cmp.Or(pg.Markup, pg.html)}, nil
	}
	origin, path := p.flavor.Address(&p.Config, pg.Output)
	request := p.Request(pg.Module, pg.Lang)
	request.URL, request.Translations = origin+path, pg.Translations
	request.Route, request.RoutePath, request.Pattern = pg.Route, pg.RoutePath, pg.Route.Pattern
	request.Path, request.Preview = pg.Path, pg.Preview
	request.Explain = pg.Explanation != nil
	request.Reuse = p.ShareWork && !request.Explain
	request.Transformed, request.Elements = p.isTransformed(pg), pg.elements
	if pg.Route.Kind == route.Markdown {
		request.Entry = &pg.Entry.Index
	}
	if pg.IsEndpoint() {
		if caller := p.flavor.EndpointCaller(p.Graph); caller != nil {
			request.Caller = &caller.ID
		}
		result, err = p.Renderer.Endpoint(ctx, request)
	} else {
		result, err = p.Renderer.Page(ctx, request)
	}
	pg.Reads = slices.Concat(result.Spliced, result.Reads.Files)
	if err != nil {
		return result, err
	}
	for _, afterRender := range p.AfterRender {
		afterRender(path, &result)
	}
	if (result.Answer.Bare || result.Answer.Empty) && result.Program != nil {
		err = diag.Errorf(diag.Position{File: pg.Source}, "this page is no whole document, so it cannot have the script that its handlers need").
			WithHint("Attach them from the page that fetches it.")
	}
	return result, err
}

// markupOf returns a draft's markup. If the cache has lost it, the page is rendered again.
func (p *Pipeline) markupOf(ctx context.Context, pg *Page) (string, error) {
	if pg.draft.markup != nil {
		return *pg.draft.markup, nil
	}
	if markup, ok := p.Cache.Large(pg.draftKey()); ok {
		return string(markup), nil
	}
	before := pg.draft.Markup
	if err := p.makeDraft(ctx, pg, p.render(ctx, pg, pg.draft.Inputs)); err != nil {
		return "", err
	}
	if pg.draft.Markup != before && pg.draft.Program != nil {
		return "", diag.Errorf(diag.Position{File: pg.Source}, "the cache lost this page while the build ran").WithHint("Build again.")
	}
	return *pg.draft.markup, nil
}
