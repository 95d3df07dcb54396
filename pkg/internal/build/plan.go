package build

import (
	"context"
	"encoding/json"
	"maps"
	"regexp"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// A job is one page in one language, on its way through the pipeline.
type job struct {
	*graph.Page
	translations map[string]string // its URL in each language
	notFound     bool
	rendered     *render.Result // from rendering until it is written
	data         string         // for its script
}

// languages returns the site's languages. One that names none is taken for English.
func (b *build) languages() []string {
	if len(b.config.Languages) == 0 {
		return []string{"en"}
	}
	return b.config.Languages
}

func (b *build) request(m *graph.Module, lang string) render.Request {
	return render.Request{Module: m.ID, Lang: lang, Languages: b.languages()}
}

// planPages makes a job of each route in each language.
func (b *build) planPages(ctx context.Context) error {
	b.renderer = b.newRenderer(b.graph)
	b.closers = append(b.closers, b.renderer.Close)
	for i, r := range b.routes {
		module := b.graph.Entries[i]
		paths, err := b.translatedPaths(ctx, module)
		b.log.Add(err)
		translations := map[string]string{}
		for _, lang := range b.languages() {
			path, translated := paths[lang]
			if !translated {
				path = r.Path
			}
			at := route.Locate(b.config, path, lang)
			translations[lang] = at.URL
			page := &graph.Page{URL: at.URL, File: at.File, Lang: lang, Module: module}
			b.jobs = append(b.jobs, &job{Page: page, translations: translations, notFound: route.IsNotFound(path)})
			b.report.Pages = append(b.report.Pages, page)
		}
	}
	return b.findExplained()
}

var routeExport = regexp.MustCompile(`\broute\s*[=:]`)

// translatedPaths reads a page's `export const route = { tr: "/hakkinda" }`.
func (b *build) translatedPaths(ctx context.Context, m *graph.Module) (map[string]string, error) {
	if !slices.Contains(m.Code.Exports, "route") {
		return nil, nil
	}
	result, err := b.renderer.Export(ctx, b.request(m, b.languages()[0]), "route")
	if err != nil {
		return nil, err
	}
	at := diag.Position{File: m.File}
	if match := routeExport.FindStringIndex(m.Code.Text()); match != nil {
		at = diag.At(m.File, m.Code.Text(), match[0])
	}
	const example = `Give a path for each language that has its own: export const route = { tr: "/hakkinda" };`
	var paths map[string]string
	if json.Unmarshal(result.Value, &paths) != nil {
		return nil, diag.Errorf(at, "`route` must map languages to paths").WithHint(example)
	}
	for _, lang := range slices.Sorted(maps.Keys(paths)) {
		clean, ok := route.Clean(paths[lang])
		if !ok {
			return nil, diag.Errorf(at, "%q is not a path within the site", paths[lang]).WithHint(example)
		}
		if paths[lang] = clean; !slices.Contains(b.languages(), lang) {
			b.log.Add(diag.Warningf(at, "the site is not built in %q", lang).WithHint("Add it to `languages` in the config, or remove it here."))
		}
	}
	return paths, nil
}
