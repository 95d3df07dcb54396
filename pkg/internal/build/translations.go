package build

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// pairTranslations finds the pages that are one page in several languages: those of
// one entry, or else those of one route with the same parameters.
func (b *build) pairTranslations() {
	sets := map[string]map[string]string{}
	for _, j := range b.jobs {
		if len(b.languages()) == 1 {
			j.translations = map[string]string{j.Lang: j.URL}
			continue
		}
		key := j.Source
		if j.entry != nil {
			key = j.entry.Key()
		} else if j.path != nil {
			params, _ := json.Marshal(j.path.Params) // a map of strings; its keys come out sorted
			key += string(params)
		}
		if sets[key] == nil || sets[key][j.Lang] != "" {
			sets[key] = map[string]string{}
		}
		j.translations = sets[key]
		j.translations[j.Lang] = cmp.Or(j.translations[j.Lang], j.URL)
	}
}

// indexPaths returns the pages by the paths that name them: that of the first language,
// and else the one that the file's name gives, which no language need have.
func (b *build) indexPaths() map[string]*job {
	byPath := map[string]*job{}
	for _, j := range b.jobs {
		if j.route != nil && j.Lang == b.languages()[0] {
			byPath[j.routePath] = j
		}
	}
	for _, j := range b.jobs {
		if j.route == nil {
			continue
		}
		named := j.route.Pattern.String()
		if j.path != nil {
			named, _ = j.route.Pattern.Fill(j.path.Params) // they have filled the translated pattern
		}
		byPath[named] = cmp.Or(byPath[named], j)
	}
	return byPath
}

// localize takes a language, a space and a link, and returns the link for that language.
// One that names no page is left as it is, for the link checks to judge.
func (b *build) localize(subject string) string {
	lang, link, _ := strings.Cut(subject, " ")
	if j := b.pageAt(link); j != nil {
		return cmp.Or(j.translations[lang], j.URL) + link[strings.IndexAny(link+"#", "?#"):]
	}
	return link
}

// pageAt returns the page that a link names, as indexPaths has it, or nil.
func (b *build) pageAt(link string) *job {
	typed, err := url.PathUnescape(link[:strings.IndexAny(link+"#", "?#")])
	if err != nil || b.byPath == nil || !strings.HasPrefix(typed, "/") || strings.HasPrefix(typed, "//") {
		return nil
	}
	typed = norm.NFC.String(typed)
	base, _ := url.PathUnescape(b.config.Base) // the config has encoded it
	return cmp.Or(b.byPath()[strings.Trim(strings.TrimPrefix(typed, base), "/")], b.byPath()[strings.Trim(typed, "/")])
}

// languages returns the site's languages. One that names none is taken for English.
func (b *build) languages() []string {
	if len(b.config.Languages) == 0 {
		return []string{"en"}
	}
	return b.config.Languages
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
