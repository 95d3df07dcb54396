package build

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A draft is a rendered page that still lacks its head. The cache keeps it as JSON,
// with the markup beside it.
type draft struct {
	receipt
	Markup  cache.Key         `json:"m"`
	Sheets  []render.SheetUse `json:"c,omitempty"`
	Fonts   []render.FontUse  `json:"t,omitempty"`
	Inlines []string          `json:"i,omitempty"`
	Program *client.Program   `json:"p,omitempty"`
	Links   *links.Page       `json:"l,omitempty"`
	Answer  render.Answer     `json:"a,omitzero"`
	NoIndex bool              `json:"n,omitempty"`
	Sources []string          `json:"r,omitempty"` // the files that it read or spliced in

	markup *string // unless the cache has it
}

// renderPages drafts every page, and writes each at once if it can. A page must wait
// for the others if it is live, since its script is shared with those like it, or if
// the site has a site-wide stylesheet, which any page can add to.
func (b *build) renderPages(ctx context.Context) error {
	shares := b.graph.Shares()
	return b.eachPage(ctx, "rendering", listsFirst(b.jobs), func(j *job) error {
		if err := b.draftPage(ctx, j); err != nil {
			return err
		}
		if j.draft.Program == nil && (!shares || j.isEndpoint()) {
			return b.finishPage(ctx, j, nil)
		}
		if j.stored {
			j.draft.markup = nil // so that a large site need not fit in memory
		}
		return nil
	})
}

// listsFirst orders jobs by how many pages their route has. One that stands alone may list
// all the others, and if it came last, the other cores would wait for it.
func listsFirst(jobs []*job) []*job {
	pages := map[*route.Route]int{}
	for _, j := range jobs {
		pages[j.route]++
	}
	return slices.SortedStableFunc(slices.Values(jobs), func(a, b *job) int { return pages[a.route] - pages[b.route] })
}

// draftPage gives a job its draft: the last one if that still holds, or else a new one.
func (b *build) draftPage(ctx context.Context, j *job) error {
	inputs, err := b.inputsOfPage(j)
	if err != nil {
		return err
	}
	var d draft
	small, ok := b.cache.Small(j.key("draft"))
	if ok && !b.isExplained(j) && json.Unmarshal(small, &d) == nil && b.holds(ctx, &d.receipt, inputs, j.Lang) && b.checker.Holds(d.Links) {
		j.draft, j.stored = &d, true
	} else if err := b.renderPage(ctx, j, inputs); err != nil {
		return err
	}
	b.log.Add(errors.Join(j.draft.warnings()...), j.URL)
	j.Reads, j.links, j.noIndex, j.answer = j.draft.Sources, j.draft.Links, j.draft.NoIndex, j.draft.Answer
	if j.links != nil {
		b.checker.Add(j.File, j.links)
	}
	return nil
}

func (b *build) inputsOfPage(j *job) (key cache.Key, err error) {
	given := []string{j.URL, j.Lang, j.Source, j.markup}
	for _, lang := range b.languages() {
		given = append(given, j.translations[lang])
	}
	if b.transforms.applyTo(j) {
		given = append(given, b.transforms.key, j.origin())
	}
	switch {
	case j.path != nil:
		given = append(given, j.path.Identity()...)
	case j.route != nil && j.route.Kind == route.HTML:
		j.markup, err = b.tree.Text(j.Source)
		given = append(given, j.markup)
	}
	return b.inputsOf(j.Module, given...), err
}

func (b *build) renderPage(ctx context.Context, j *job, inputs cache.Key) error {
	start, run := time.Now(), b.run
	if b.transforms.applyTo(j) {
		run = b.runAndTransform
	}
	result, err := run(ctx, j)
	b.print(result.Console)
	if err == nil {
		err = b.placeMedia(ctx, j, &result)
	}
	if err != nil {
		return errors.Join(append(result.Warnings, err)...)
	}
	d := &draft{Answer: result.Answer, Sheets: result.Sheets, Fonts: result.Fonts, Inlines: result.Inlines, Program: result.Program, Sources: j.Reads}
	if !j.isEndpoint() {
		d.Links, d.NoIndex = b.visitLinks(j, &result)
		d.Links.Probes, j.probes = append(d.Links.Probes, j.probes...), nil
	}
	if b.isExplained(j) {
		b.log.Add(b.explain(j, &result), j.URL)
	}
	if d.Program != nil {
		d.Program.Reasons, d.Program.Warnings = nil, nil // they hold on to the whole link
	}
	d.receipt, d.markup, j.draft = b.receiptFor(ctx, inputs, &result, j.Lang), &result.Markup, d
	if j.stored = false; b.cache != nil {
		markup := []byte(result.Markup)
		d.Markup = cache.KeyOf(markup)
		small, err := json.Marshal(d)
		j.stored = err == nil && b.cache.Put(j.key("draft"), small, markup)
	}
	j.Took = time.Since(start)
	return nil
}

// run runs the code that makes a page, if any does.
func (b *build) run(ctx context.Context, j *job) (result render.Result, err error) {
	if j.Module == nil {
		return render.Result{Markup: j.markup}, nil
	}
	request := b.request(j.Module, j.Lang)
	request.URL, request.Translations = b.origin()+b.ownURL(j), j.translations
	request.Path, request.Pattern, request.Explain = j.path, j.route.Pattern, b.isExplained(j)
	request.Transformed, request.Elements = b.transforms.applyTo(j), j.elements
	request.Preview = j.shows
	if j.route.Kind == route.Markdown {
		request.Entry = &j.entry.Index
	}
	if request.Route, request.RoutePath = j.route, j.routePath; j.isEndpoint() && b.config.Astro {
		request.Caller = &b.graph.Entry(modules.Astro).ID
	}
	if j.isEndpoint() {
		result, err = b.renderer.Endpoint(ctx, request)
	} else {
		result, err = b.renderer.Page(ctx, request)
	}
	j.Reads = slices.Concat(result.Spliced, result.Reads.Files)
	switch a := result.Answer; {
	case err != nil:
	case a.Location != "":
		result.Markup, result.Sheets, result.Fonts, result.Program = b.redirectPage(b.ownURL(j), a.Location, a.Status), nil, nil, nil
	case (a.Bare || a.Empty) && result.Program != nil:
		err = diag.Errorf(diag.Position{File: j.Source}, "this page is no whole document, so it cannot have the script that its handlers need").
			WithHint("Attach them from the page that fetches it.")
	case b.routed:
		b.settleRouter(&result)
	}
	return result, err
}

// markupOf returns a draft's markup. If the cache has lost it, the page is rendered again.
func (b *build) markupOf(ctx context.Context, j *job) (string, error) {
	if j.draft.markup != nil {
		return *j.draft.markup, nil
	}
	if markup, ok := b.cache.Large(j.key("draft")); ok {
		return string(markup), nil
	}
	before := j.draft.Markup
	if err := b.renderPage(ctx, j, j.draft.Inputs); err != nil {
		return "", err
	}
	if j.draft.Markup != before && j.draft.Program != nil {
		return "", diag.Errorf(diag.Position{File: j.Source}, "the cache lost this page while the build ran").WithHint("Build again.")
	}
	return *j.draft.markup, nil
}

// eachPage does some work for each job, logs its faults, and tells of the progress.
func (b *build) eachPage(ctx context.Context, stage string, jobs []*job, work func(*job) error) error {
	var done atomic.Int64
	return each(ctx, b.Jobs, jobs, func(j *job) {
		if b.log.Add(work(j), j.URL); b.Progress != nil {
			b.Progress(stage, int(done.Add(1)), len(jobs))
		}
	})
}
