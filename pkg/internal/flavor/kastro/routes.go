package kastro

import (
	"context"
	"encoding/json"
	"maps"
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Pattern applies a page's `export const route = { tr: "/hakkinda" }`.
func (Flavor) Pattern(ctx context.Context, run project.Runner, r *route.Route, m *graph.Module, lang string) (route.Pattern, error) {
	pattern, err := translatedPattern(ctx, run, r, m, lang)
	if err == nil && path.Ext(r.File) == ".astro" { // in JSX, `prerender` is an export like any other
		err = plan.RequireStatic(ctx, run, m, lang)
	}
	return pattern, err
}

func translatedPattern(ctx context.Context, run project.Runner, r *route.Route, m *graph.Module, lang string) (route.Pattern, error) {
	if !slices.Contains(m.Code.Exports, "route") {
		return r.Pattern, nil
	}
	value, err := run.Export(ctx, m, "route", lang)
	if err != nil {
		return r.Pattern, err
	}
	at := m.ExportPosition("route")
	const example = `Give a path for each language that has its own: export const route = { tr: "/hakkinda" };`
	var paths map[string]string
	if json.Unmarshal(value, &paths) != nil {
		return r.Pattern, diag.Errorf(at, "`route` must map languages to paths").WithHint(example)
	}
	for _, other := range slices.Sorted(maps.Keys(paths)) {
		if !slices.Contains(run.Config.AllLanguages(), other) {
			run.Log.Add(diag.Warningf(at, "the site is not built in %q", other).WithHint("Add it to `languages` in the config, or remove it here."))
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

// Locate puts each language but the first into a folder.
func (Flavor) Locate(c *site.Config, _ *route.Route, routePath, lang string) route.Location {
	return route.Locate(*c, routePath, lang)
}

// PageURL returns the address of a page.
func (Flavor) PageURL(c *site.Config, routePath, lang string) string {
	return route.Locate(*c, routePath, lang).URL
}

// Conflict lets a page take the path of a route that is less specific, and no other.
func (Flavor) Conflict(p *project.Project, first, second *plan.Output) error {
	at := diag.Position{File: second.Source}
	switch {
	case first.Route == second.Route && first.Lang != second.Lang && (first.Path == nil || second.Path == nil):
		return diag.Errorf(at, "this page is at %s both in %q and in %q", second.URL, first.Lang, second.Lang).
			WithHint("Give it another path in one of them. Each language but the first has its code before that.")
	case first.Route == second.Route:
		return plan.Duplicate(p, first, second)
	case !first.Route.Pattern.Outranks(second.Route.Pattern):
		return diag.Errorf(at, "%s and %s both make %s", first.Source, second.Source, second.File).WithHint("Rename or remove one.")
	case first.Route.Pattern.Ties(second.Route.Pattern):
		return diag.Warningf(at, "%s and %s both make %s, and the first takes it", first.Source, second.Source, second.URL).
			WithHint("Leave it out of one getStaticPaths, or move one route into a folder.")
	}
	return nil
}

// YieldToPublic drops nothing: a page and a public file with one name are an error.
func (Flavor) YieldToPublic(*plan.Plan) {}
