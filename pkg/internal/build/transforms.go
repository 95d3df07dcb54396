package build

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/transform"
)

// transforms is those of the config, followed by those of the options.
type transforms struct {
	list []*transform.Transform
	key  string // stands for their code among a page's inputs

	// The config runs again for each page, in VMs of its own.
	graph    *graph.Graph
	config   *graph.Module
	renderer *render.Renderer
	files    []string // that it is made from
}

// applyTo reports whether a job has transforms to go through. A redirect is no page.
func (t *transforms) applyTo(j *job) bool {
	return len(t.list) > 0 && j.route != nil && !j.isEndpoint()
}

func (b *build) prepareTransforms(context.Context) error {
	t := &b.transforms
	var errs []error
	add := func(item transform.Transform, listed diag.Position) {
		for _, d := range diag.From(item.Prepare()) {
			errs = append(errs, diag.Errorf(listed, "%s failed: %s", item.Label, d.Message).WithHint("%s", d.Hint))
		}
		t.list = append(t.list, &item)
	}
	if len(b.config.Transforms) > 0 {
		listed := b.config.Position("transforms")
		for _, item := range b.config.Transforms {
			add(t.describe(item, listed), listed)
		}
		sum := graph.NewSums(t.graph, func(*graph.Module) string { return "" }).Of(t.config)
		t.key, t.renderer, t.files = string(sum[:]), b.newRenderer(t.graph), t.graph.Files(t.config)
		b.closers = append(b.closers, t.renderer.Close)
		for _, file := range t.files {
			b.preview.noteBody(file) // it may import the text of an entry
		}
	}
	for i, item := range b.Transforms {
		if item.Label = fmt.Sprintf("the Go program's Transforms[%d]", i); item.Func == nil {
			errs = append(errs, diag.Errorf(diag.Position{}, "%s has no Func", item.Label).WithHint("Give it one, or leave it out."))
		}
		add(item, diag.Position{})
		// There is no telling what a Go function depends on, so no other build may reuse its work.
		t.key = rand.Text()
	}
	return errors.Join(errs...)
}

func (t *transforms) describe(item site.Transform, listed diag.Position) transform.Transform {
	described := transform.Transform{Selector: item.Selector, Index: item.Index, Position: listed}
	if item.Function.Site >= 0 {
		if module, index := t.graph.Site(item.Function.Site); !modules.IsOwn(module.File()) {
			described.Position = module.Position(index)
		}
	}
	described.Label = fmt.Sprintf("transforms[%d] in %s", item.Index, t.config.File)
	// A function that has no name gets one from its key, or from the compiler.
	if name := item.Function.Name; name != "" && name != "transform" && name != "default" && !strings.Contains(name, "$$") {
		described.Label = fmt.Sprintf("%s (%s)", name, described.Label)
	} else if item.Selector != "" {
		described.Label = fmt.Sprintf("the transform for `%s` (%s)", item.Selector, described.Label)
	}
	return described
}

// runAndTransform is run for a page that has transforms. Its script is made before those,
// and takes short cuts by what the markup has. If they undo one, it is made once more.
func (b *build) runAndTransform(ctx context.Context, j *job) (result render.Result, err error) {
	for j.elements = nil; ; {
		if result, err = b.run(ctx, j); err == nil && result.Answer == (render.Answer{}) {
			err = b.transformPage(ctx, j, &result)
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
			j.elements = nil
			return result, nil
		case j.elements != nil:
			return result, diag.Errorf(diag.Position{File: j.Source}, "the elements that the page's script uses are different each time that it is transformed").
				WithHint("Make their ids, and whether they start with text, depend on neither the clock nor chance.")
		}
		j.elements = now
	}
}

func (b *build) transformPage(ctx context.Context, j *job, r *render.Result) error {
	markup, restore, err := b.showAddresses(ctx, j, r)
	if err != nil {
		return err
	}
	var head page.Head
	if len(b.config.Languages) > 0 {
		head.Lang, head.Dir = j.Lang, direction(j.Lang)
	}
	markup = string(page.Assemble(markup, head))
	run, err := transform.Start(b.transforms.list, transform.Page{URL: j.URL, Lang: j.Lang, Source: j.origin()}, markup, neededIDs(r))
	if err != nil {
		return err
	}
	if t := &b.transforms; t.renderer != nil {
		request := b.request(t.config, j.Lang)
		request.URL, request.Translations = cmp.Or(b.config.Site, "http://localhost")+j.URL, j.translations
		own, err := t.renderer.Transform(ctx, request, run)
		r.Console, r.Warnings, r.Facts = append(r.Console, own.Console...), append(r.Warnings, own.Warnings...), append(r.Facts, own.Facts...)
		r.Reads.Files, r.Reads.URLs = append(r.Reads.Files, own.Reads.Files...), append(r.Reads.URLs, own.Reads.URLs...)
		r.Reads.Clock, r.Reads.Random = r.Reads.Clock || own.Reads.Clock, r.Reads.Random || own.Reads.Random
		if j.Reads = append(j.Reads, own.Reads.Files...); err != nil {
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
func (b *build) showAddresses(ctx context.Context, j *job, r *render.Result) (markup string, restore func(string) string, err error) {
	names, err := b.media.Resolve(ctx, r.Markup)
	var tokens []string
	for _, token := range slices.Sorted(maps.Keys(names)) {
		tokens, r.Facts = append(tokens, names[token], token), append(r.Facts, graph.NewFact(graph.ImageURL, token))
	}
	written := map[string]string{}
	markup, found, _ := b.checker.Visit(route.Location{File: j.File, URL: j.URL}, media.Replace(r.Markup, names), func(href string) string {
		resolved := href
		if collection.IsEntryLink(href) {
			resolved, _ = b.library.Link(href, j.Lang) // visitLinks reports the fault, if the link stays
			r.Facts = append(r.Facts, graph.NewFact(graph.EntryLink, href))
		}
		if shown, _, _ := b.checker.Resolve(resolved, j.URL); shown != href {
			written[shown] = href
		}
		return resolved
	})
	j.probes = found.Probes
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
