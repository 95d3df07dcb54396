package astro

import (
	"context"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// FindContent lists the routes. A README is a page like any other, a name has no language,
// and an endpoint can be an index too. What is content, the loaders will say.
func (Flavor) FindContent(s *project.Site) (project.Content, error) {
	files, err := s.PageFiles()
	var routes []route.Route
	for _, file := range files {
		r, ok, err := routeOf(file, s.Formats.Pages())
		s.Log.Add(err)
		if ok {
			routes = append(routes, r)
		}
	}
	return project.Content{Routes: route.Ranked(routes)}, err
}

// routeOf returns the route of a file, if it is one. The error may be a warning.
func routeOf(file string, components []string) (r route.Route, ok bool, err error) {
	name := norm.NFC.String(strings.TrimPrefix(file, route.Dir+"/"))
	ext := path.Ext(name)
	kind, ok := route.KindOf(ext, components)
	switch {
	case route.IsHidden(name) || strings.HasSuffix(name, ".d.ts"):
		return r, false, nil
	case slices.Contains([]string{".jsx", ".tsx", ".vue", ".svelte"}, ext):
		return r, false, diag.Warningf(diag.Position{File: file}, "a %s file is no page in an Astro project", ext).
			WithHint("Use it from an .astro page, and move it out of %s or start its name with _.", route.Dir)
	case !ok || ext == ".mjs":
		return r, false, nil
	case kind == route.Markdown:
		kind = route.Component // it is a module, with its layout in it
	}
	name = strings.TrimSuffix(name, ext)
	r = route.Route{File: file, Kind: kind, Index: path.Base(name) == "index"}
	if r.Index {
		name = route.CutIndex(name, false)
	}
	err = r.SetPattern(name)
	return r, err == nil, err
}

// Pattern returns the one that the file's name gives.
func (Flavor) Pattern(ctx context.Context, run project.Runner, r *route.Route, m *graph.Module, lang string) (route.Pattern, error) {
	return r.Pattern, plan.RequireStatic(ctx, run, m, lang)
}

// Conflict returns what prerenderConflictBehavior makes of two pages at one path.
func (Flavor) Conflict(p *project.Project, first, second *plan.Output) error {
	fault := diag.Errorf(diag.Position{File: second.Source}, "%s and %s both make %s, and the first takes it", first.Source, second.Source, second.URL).
		WithHint("Leave it out of one.")
	if first.Route == second.Route {
		fault = plan.Duplicate(p, first, second)
	}
	switch config.Of(&p.Config).Project.Conflicts {
	case "ignore":
		return nil
	case "warn":
		fault.Severity = diag.Warning
	}
	return fault
}

// YieldToPublic drops the pages whose place a public file has, as Astro does.
func (Flavor) YieldToPublic(p *plan.Plan) {
	p.Outputs = slices.DeleteFunc(p.Outputs, func(o *plan.Output) bool {
		if p.Files[o.File] {
			p.Displaced = append(p.Displaced, o)
			p.Log.Add(diag.Warningf(diag.Position{File: o.Source}, "%s/%s takes the place of what this makes", site.PublicDir, o.File).WithHint("Rename or remove one."))
		}
		return p.Files[o.File]
	})
}
