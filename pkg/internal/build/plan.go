package build

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A job is one page in one language, on its way through the pipeline.
type job struct {
	*graph.Page
	route        *route.Route // nil for a redirect
	routePath    string
	path         *render.Path
	entry        *collection.Entry // that it is the page of
	translations map[string]string // its URL in each language that has it
	markup       string            // of a redirect or an .html page
	shows        any               // the preview that it is the artboard of
	original     *job              // the page of another locale that it stands in for

	draft   *draft // from rendering until it is written
	stored  bool   // the cache has that
	data    string // for its script
	links   *links.Page
	noIndex bool
	answer  render.Answer

	// Of a page that has transforms.
	elements map[string]page.Element // see render.Request
	probes   []byte                  // for the links that they were shown; see links.Page
}

func (j *job) isEndpoint() bool { return j.route != nil && j.route.Kind == route.Endpoint }

// languages returns the site's languages. One that names none is taken for English.
func (b *build) languages() []string {
	if len(b.config.Languages) == 0 {
		return []string{"en"}
	}
	return b.config.Languages
}

func (b *build) request(m *graph.Module, lang string) render.Request {
	return render.Request{Module: m.ID, Lang: lang, Languages: b.languages(), Astro: b.config.Astro}
}

// plan is the pages of one route in one language.
type plan struct {
	route *route.Route
	lang  string
	jobs  []*job
	early bool // its code read a page's URL, which was not yet known
}

// planPages makes a job of each page of each route in each language.
func (b *build) planPages(ctx context.Context) error {
	// One getStaticPaths often keeps all other cores waiting.
	if b.cold && b.cache != nil && b.Jobs > 1 && b.config.Markdown.Highlight && !b.config.Astro {
		idle, busy := context.WithCancel(ctx)
		defer busy()
		b.meanwhile.Go(func() { b.library.HighlightAhead(idle) })
	}
	var plans []*plan
	for i := range b.routes {
		for _, lang := range b.languages() {
			plans = append(plans, &plan{route: &b.routes[i], lang: lang})
		}
	}
	// The entries' URLs follow from the plans, so those that want them run a second time.
	for todo, round := plans, 0; round < 2 && len(todo) > 0; round++ {
		if err := each(ctx, b.Jobs, todo, func(p *plan) { b.log.Add(b.plan(ctx, p, round)) }); err != nil {
			return err
		}
		b.jobs = b.settle(plans)
		b.claimEntries()
		b.claimRoutes()
		b.pairTranslations()
		b.byPath = sync.OnceValue(b.indexPaths)
		todo = slices.DeleteFunc(slices.Clone(todo), func(p *plan) bool { return !p.early })
	}
	for _, j := range b.jobs {
		if !j.isEndpoint() {
			b.report.Pages = append(b.report.Pages, j.Page)
		}
	}
	if b.config.Astro {
		return errors.Join(b.planAstroRedirects(), b.findExplained())
	}
	return errors.Join(b.planRedirects(), b.findExplained())
}

func (b *build) plan(ctx context.Context, p *plan, round int) error {
	r := p.route
	p.jobs = nil
	add := func(routePath string, module *graph.Module) *job {
		at := route.Locate(b.config, routePath, p.lang)
		if r.Kind == route.Endpoint {
			at = route.LocateFile(b.config, routePath, p.lang)
		} else if b.config.Astro {
			at = route.LocateInAstro(b.config, routePath, r.Index)
		}
		page := &graph.Page{URL: at.URL, File: at.File, Lang: p.lang, Source: r.File, Module: module}
		p.jobs = append(p.jobs, &job{Page: page, route: r, routePath: routePath})
		return p.jobs[len(p.jobs)-1]
	}
	module := b.graph.Entry(r.File)
	switch r.Kind {
	case route.Markdown:
		e := b.library.Find(r.File)
		// The first language's file stands in for a missing translation.
		if e.Draft && !b.Drafts || e.In(p.lang) != e || e.Lang != p.lang && e.Lang != b.languages()[0] {
			return nil
		}
		routePath := r.Pattern.String()
		if e.Slug != "" {
			var ok bool
			if routePath, ok = route.Clean(e.Slug); !ok {
				return diag.Errorf(b.library.Locate(e, []string{"slug"}), "%q is not a path within the site", e.Slug).WithHint("Use a name such as my-page.")
			}
			if e.Slug[0] != '/' {
				routePath = path.Join(path.Dir(r.Pattern.String()), routePath)
			}
		}
		add(routePath, b.graph.Entry(b.layouts[[2]string{path.Dir(e.File), e.Layout}])).entry = e
	case route.HTML:
		add(r.Pattern.String(), nil)
	default:
		pattern, err := b.translatedPattern(ctx, r, module, p.lang)
		if err == nil && (b.config.Astro || path.Ext(r.File) == ".astro") {
			err = b.checkPrerender(ctx, module, p.lang)
		}
		if err != nil {
			return err
		}
		if len(pattern.Params()) == 0 {
			add(pattern.String(), module)
			return nil
		}
		request := b.request(module, p.lang)
		request.Pattern = pattern
		result, err := b.evaluate(ctx, fmt.Sprint("paths ", round), request, func() (render.Result, error) { return b.renderer.Paths(ctx, request) })
		var paths []*render.Path
		if err == nil {
			paths, err = render.ReadPaths(result.Value)
		}
		p.early = slices.ContainsFunc(result.Facts, func(fact graph.Fact) bool { return fact[0] == graph.EntryURL || fact[0] == graph.Localized })
		errs := append(result.Warnings, err)
		for _, given := range paths {
			routePath, err := pattern.Fill(given.Params)
			if err != nil {
				errs = append(errs, diag.Errorf(exportPosition(module, "getStaticPaths"), "%s", err).WithHint("Check the `params` that getStaticPaths returns."))
				continue
			}
			add(routePath, module).path = given
		}
		return errors.Join(errs...)
	}
	return nil
}

// settle gives each path to the route with the best claim.
func (b *build) settle(plans []*plan) (jobs []*job) {
	taken := map[string]*job{}
	b.displaced = nil
	for _, p := range plans {
		for _, j := range p.jobs {
			folded := strings.ToLower(j.File)
			switch first := taken[folded]; {
			case first == nil:
				taken[folded], jobs = j, append(jobs, j)
			case first.File != j.File:
				b.log.Add(diag.Errorf(diag.Position{File: j.Source}, "%s (from %s) and %s (from %s) differ only in letter case", first.URL, first.Source, j.URL, j.Source).
					WithHint("macOS and Windows take them for one file. Make the names differ, or put both in lower case."))
			case b.config.Astro:
				b.log.Add(b.conflict(first, j))
			case first.route == j.route:
				b.log.Add(diag.Errorf(exportPosition(j.Module, "getStaticPaths"), "getStaticPaths gives %s twice%s", j.URL, b.sourcesOf(first, j)).
					WithHint("Make the `params` of each page differ."))
			case !first.route.Pattern.Outranks(j.route.Pattern):
				b.log.Add(diag.Errorf(diag.Position{File: j.Source}, "%s and %s both make %s", first.Source, j.Source, j.File).WithHint("Rename or remove one."))
			case first.route.Pattern.Ties(j.route.Pattern):
				b.log.Add(diag.Warningf(diag.Position{File: j.Source}, "%s and %s both make %s, and the first takes it", first.Source, j.Source, j.URL).
					WithHint("Leave it out of one getStaticPaths, or move one route into a folder."))
			}
		}
	}
	return jobs
}

func (b *build) sourcesOf(one, other *job) string {
	if len(one.path.Entries) == 0 || len(other.path.Entries) == 0 {
		return ""
	}
	return ", for " + b.library.Entry(one.path.Entries[0]).File + " and for " + b.library.Entry(other.path.Entries[0]).File
}

// exportPosition returns where a module most likely defines an export.
func exportPosition(m *graph.Module, name string) diag.Position {
	if match := regexp.MustCompile(`\b` + name + `\s*[=:(]`).FindStringIndex(m.Code.Text()); match != nil {
		return m.Code.At(match[0])
	}
	return diag.Position{File: m.File}
}

// translatedPattern applies a page's `export const route = { tr: "/hakkinda" }`.
func (b *build) translatedPattern(ctx context.Context, r *route.Route, m *graph.Module, lang string) (route.Pattern, error) {
	if b.config.Astro || !slices.Contains(m.Code.Exports, "route") {
		return r.Pattern, nil
	}
	request := b.request(m, lang)
	result, err := b.evaluate(ctx, "route", request, func() (render.Result, error) { return b.renderer.Export(ctx, request, "route") })
	if err != nil {
		return r.Pattern, err
	}
	at := exportPosition(m, "route")
	const example = `Give a path for each language that has its own: export const route = { tr: "/hakkinda" };`
	var paths map[string]string
	if json.Unmarshal(result.Value, &paths) != nil {
		return r.Pattern, diag.Errorf(at, "`route` must map languages to paths").WithHint(example)
	}
	for _, other := range slices.Sorted(maps.Keys(paths)) {
		if !slices.Contains(b.languages(), other) {
			b.log.Add(diag.Warningf(at, "the site is not built in %q", other).WithHint("Add it to `languages` in the config, or remove it here."))
		}
	}
	given, ok := paths[lang]
	if !ok {
		return r.Pattern, nil
	}
	clean, ok := route.Clean(given)
	pattern, err := route.ParsePattern(clean)
	if !ok || err != nil {
		return pattern, diag.Errorf(at, "%q is not a path within the site", given).WithHint(example)
	}
	if !slices.Equal(slices.Sorted(slices.Values(pattern.Params())), slices.Sorted(slices.Values(r.Pattern.Params()))) {
		return pattern, diag.Errorf(at, "%q does not have the parameters of the file's name", given).WithHint("Keep each parameter of %s.", r.Pattern)
	}
	return pattern, nil
}
