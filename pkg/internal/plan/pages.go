package plan

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// expansion is the outputs of one route in one language.
type expansion struct {
	route   *route.Route
	lang    string
	outputs []*Output
	early   bool // its code read a page's URL, which was not yet known
}

// planPages makes an output of each page of each route in each language.
func (p *Plan) planPages(ctx context.Context, flavor Flavor) error {
	var all []*expansion
	for i := range p.Routes {
		for _, lang := range p.Config.AllLanguages() {
			all = append(all, &expansion{route: &p.Routes[i], lang: lang})
		}
	}
	p.Addresses.URLs = collection.URLs{Entries: map[collection.EntryIn]string{}, Routes: map[collection.FileIn]string{}}
	// The entries' URLs follow from the outputs, so the routes that want them run a second time.
	for todo, round := all, 0; round < 2 && len(todo) > 0; round++ {
		if err := parallel.Each(ctx, p.Jobs, todo, func(x *expansion) { p.Log.Add(p.expand(ctx, flavor, x, round)) }); err != nil {
			return err
		}
		p.settle(flavor, all)
		p.claimEntries()
		p.claimRoutes()
		p.pairTranslations()
		p.publishPaths()
		todo = slices.DeleteFunc(slices.Clone(todo), func(x *expansion) bool { return !x.early })
	}
	return nil
}

func (p *Plan) expand(ctx context.Context, flavor Flavor, x *expansion, round int) error {
	r := x.route
	x.outputs = nil
	add := func(routePath string, o Output) {
		o.Lang, o.Source, o.Route, o.RoutePath = x.lang, r.File, r, routePath
		if r.Kind == route.Endpoint {
			o.Location = route.LocateFile(p.Config, routePath, x.lang)
		} else {
			o.Location = flavor.Locate(&p.Config, r, routePath, x.lang)
		}
		x.outputs = append(x.outputs, &o)
	}
	switch r.Kind {
	case route.HTML:
		add(r.Pattern.String(), Output{})
		return nil
	case route.Markdown:
		e := p.Library.Find(r.File)
		// The first language's file stands in for a missing translation.
		if e.Draft && !p.Drafts || e.In(x.lang) != e || e.Lang != x.lang && e.Lang != p.Config.AllLanguages()[0] {
			return nil
		}
		routePath, err := p.pathOfDocument(r, e)
		if err == nil {
			add(routePath, Output{Module: p.Layout(e), Entry: e})
		}
		return err
	}
	module := p.Graph.Entry(r.File)
	pattern, err := flavor.Pattern(ctx, p.Runner, r, module, x.lang)
	if err != nil {
		return err
	}
	if len(pattern.Params()) == 0 {
		add(pattern.String(), Output{Module: module})
		return nil
	}
	paths, err := p.staticPaths(ctx, x, module, pattern, round)
	errs := []error{err}
	for _, given := range paths {
		routePath, err := pattern.Fill(given.Params)
		if err != nil {
			errs = append(errs, diag.Errorf(module.ExportPosition("getStaticPaths"), "%s", err).WithHint("Check the `params` that getStaticPaths returns."))
			continue
		}
		add(routePath, Output{Module: module, Path: given})
	}
	return errors.Join(errs...)
}

// pathOfDocument applies the slug of a Markdown page.
func (p *Plan) pathOfDocument(r *route.Route, e *collection.Entry) (string, error) {
	if e.Slug == "" {
		return r.Pattern.String(), nil
	}
	routePath, ok := route.Clean(e.Slug)
	switch {
	case !ok:
		return "", diag.Errorf(p.Library.Locate(e, []string{"slug"}), "%q is not a path within the site", e.Slug).WithHint("Use a name such as my-page.")
	case e.Slug[0] == '/':
		return routePath, nil
	}
	return path.Join(path.Dir(r.Pattern.String()), routePath), nil
}

// staticPaths runs a route's getStaticPaths. The error may hold warnings alone.
func (p *Plan) staticPaths(ctx context.Context, x *expansion, m *graph.Module, pattern route.Pattern, round int) (paths []*render.Path, err error) {
	request := p.Request(m, x.lang)
	request.Pattern = pattern
	result, err := p.Evaluate(ctx, fmt.Sprint("paths ", round), request, func() (render.Result, error) { return p.Renderer.Paths(ctx, request) })
	if err == nil {
		paths, err = render.ReadPaths(result.Value)
	}
	x.early = slices.ContainsFunc(result.Dependencies, func(d bridge.Dependency) bool {
		return d.Kind == render.EntryURL.Name || d.Kind == render.Localized.Name
	})
	return paths, errors.Join(append(result.Warnings, err)...)
}

// settle gives each path to the route with the best claim.
func (p *Plan) settle(flavor Flavor, all []*expansion) {
	taken := map[string]*Output{}
	p.Outputs, p.Displaced = nil, nil
	for _, x := range all {
		for _, o := range x.outputs {
			folded := strings.ToLower(o.File)
			switch first := taken[folded]; {
			case first == nil:
				taken[folded] = o
				p.Outputs = append(p.Outputs, o)
			case first.File != o.File:
				p.Log.Add(diag.Errorf(diag.Position{File: o.Source}, "%s (from %s) and %s (from %s) differ only in letter case", first.URL, first.Source, o.URL, o.Source).
					WithHint("macOS and Windows take them for one file. Make the names differ, or put both in lower case."))
			default:
				p.Displaced = append(p.Displaced, o)
				p.Log.Add(flavor.Conflict(p.Project, first, o))
			}
		}
	}
}

// Duplicate returns the error for two outputs of one route that have the same path.
func Duplicate(p *project.Project, first, second *Output) *diag.Diagnostic {
	var sources string
	if len(first.Path.Entries) > 0 && len(second.Path.Entries) > 0 {
		sources = ", for " + p.Library.Entry(first.Path.Entries[0]).File + " and for " + p.Library.Entry(second.Path.Entries[0]).File
	}
	return diag.Errorf(second.Module.ExportPosition("getStaticPaths"), "getStaticPaths gives %s twice%s", second.URL, sources).
		WithHint("Make the `params` of each page differ.")
}

// RequireStatic refuses a route that asks to be rendered on request.
func RequireStatic(ctx context.Context, run project.Runner, m *graph.Module, lang string) error {
	if !slices.Contains(m.Code.Exports, "prerender") {
		return nil
	}
	value, err := run.Export(ctx, m, "prerender", lang)
	prerender := true
	if err != nil || json.Unmarshal(value, &prerender) != nil || prerender {
		return err
	}
	return diag.Errorf(m.ExportPosition("prerender"), "Kastro cannot render a route on request, since it makes static sites only").
		WithHint("Remove the export to render it at build time, and fetch what changes from a <script>.")
}
