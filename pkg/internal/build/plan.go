package build

import (
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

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
	defer b.stopAhead()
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
