// Package route turns the names of the files in src/pages into routes, and is the
// one place that builds a URL.
package route

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Dir is where a site keeps its pages.
const Dir = "src/pages"

// Kind is what a route's file is.
type Kind int

// The kinds of route.
const (
	Component Kind = iota
	Markdown       // MDX too
	HTML
	Endpoint
)

// Route is a file that makes pages.
type Route struct {
	File    string
	Kind    Kind
	Pattern Pattern
	Lang    string // of a translation such as about.tr.md
	Index   bool   // its file is named index; set only where that decides its place
}

// Find returns the routes among the files under Dir, those that win a path first.
// Other files, such as a page's stylesheet, and all that start with _ or a dot, are
// left to be imported. components has the extensions of the formats that can be pages.
func Find(files, languages, components []string) ([]Route, error) {
	var routes []Route
	var errs []error
	for _, file := range files {
		name := norm.NFC.String(strings.TrimPrefix(file, Dir+"/"))
		ext := strings.ToLower(path.Ext(name))
		kind, ok := KindOf(ext, components)
		if !ok || IsHidden(name) || IsPreview(name) || strings.HasSuffix(name, ".d.ts") {
			continue
		}
		r := Route{File: file, Kind: kind}
		name = name[:len(name)-len(ext)]
		if kind == Markdown {
			name, r.Lang = CutLanguage(name, languages)
		}
		if kind != Endpoint {
			name = CutIndex(name, kind == Markdown)
		}
		if err := r.SetPattern(name); err != nil {
			errs = append(errs, err)
			continue
		}
		routes = append(routes, r)
	}
	return Ranked(routes), errors.Join(errs...)
}

// SetPattern sets the pattern from the name of the file, without its folder and extension.
func (r *Route) SetPattern(name string) (err error) {
	if r.Kind == Markdown || r.Kind == HTML {
		r.Pattern = Fixed(name)
	} else if r.Pattern, err = ParsePattern(name); err != nil {
		return diag.Errorf(diag.Position{File: r.File}, "%s", err).WithHint("Parameters look like [slug], [a]-[b] or [...rest].")
	}
	return nil
}

// Ranked sorts routes, those that win a path first.
func Ranked(routes []Route) []Route {
	slices.SortStableFunc(routes, func(a, b Route) int { return cmp.Compare(a.Pattern.rank(), b.Pattern.rank()) })
	return routes
}

// KindOf returns the kind of route that a file with an extension is, if it is one.
func KindOf(ext string, components []string) (Kind, bool) {
	if slices.Contains(components, ext) {
		return Component, true
	}
	switch ext {
	case ".md", ".markdown", ".mdx":
		return Markdown, true
	case ".html":
		return HTML, true
	}
	return Endpoint, ext == ".js" || ext == ".ts" || ext == ".mjs"
}

// IsHidden reports whether a name, or a folder on the way, starts with _ or a dot.
// Editors keep their settings and deleted notes in such folders. .well-known is public.
func IsHidden(name string) bool {
	name = "/" + strings.TrimPrefix(name, ".well-known/")
	return strings.Contains(name, "/_") || strings.Contains(name, "/.")
}

// IsPreview reports whether a file's exports are previews, which only the workbench shows.
func IsPreview(file string) bool {
	file = strings.ToLower(file)
	return strings.HasSuffix(file, ".preview.jsx") || strings.HasSuffix(file, ".preview.tsx")
}

// CutLanguage splits "post.tr" into "post" and "tr", if the site has that language.
func CutLanguage(name string, languages []string) (rest, lang string) {
	ext := path.Ext(name)
	for _, lang := range languages {
		if strings.EqualFold(ext, "."+lang) {
			return strings.TrimSuffix(name, ext), lang
		}
	}
	return name, ""
}

// CutIndex returns the folder of a name that stands for its folder.
func CutIndex(name string, readme bool) string {
	if dir, base := path.Split(name); strings.EqualFold(base, "index") || readme && strings.EqualFold(base, "readme") {
		return strings.TrimSuffix(dir, "/")
	}
	return name
}
