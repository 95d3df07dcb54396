// Package route turns the names of the files in src/pages into routes, and is the
// one place that builds a URL.
package route

import (
	"errors"
	"net/url"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Dir is where a site keeps its pages.
const Dir = "src/pages"

// Route is a file that is a page.
type Route struct {
	File string
	Path string // "" for the index, "about", "docs/intro"
}

// Find returns the routes among the files under Dir. Other files, such as a page's
// stylesheet, and all that start with _ or a dot, are left to be imported.
func Find(files []string) ([]Route, error) {
	var routes []Route
	var errs []error
	for _, file := range files {
		name := strings.TrimPrefix(file, Dir+"/")
		ext := path.Ext(name)
		if strings.Contains("/"+name, "/_") || strings.HasPrefix(path.Base(name), ".") || strings.HasSuffix(name, ".d.ts") {
			continue
		}
		unsupported := func(what string) {
			errs = append(errs, diag.Errorf(diag.Position{File: file}, "this version of Kastro cannot build %s", what).
				WithHint("A page is a .jsx or .tsx file with a fixed name. If this file is no page, move it, or start its name with _."))
		}
		switch ext = strings.ToLower(ext); {
		case slices.Contains([]string{".md", ".mdx", ".astro", ".html"}, ext):
			unsupported(ext + " pages")
		case ext == ".js" || ext == ".ts":
			unsupported("endpoints")
		case ext != ".jsx" && ext != ".tsx":
		case strings.Contains(name, "["):
			unsupported("dynamic routes")
		default:
			name = norm.NFC.String(name[:len(name)-len(ext)])
			if path.Base(name) == "index" {
				name = strings.TrimSuffix(strings.TrimSuffix(name, "index"), "/")
			}
			routes = append(routes, Route{File: file, Path: name})
		}
	}
	return routes, errors.Join(errs...)
}

// Clean returns the Path for a path that a page gives itself, such as "/hakkinda".
func Clean(given string) (string, bool) {
	trimmed := norm.NFC.String(strings.Trim(given, "/"))
	if trimmed == "" {
		return "", true
	}
	return trimmed, !strings.ContainsAny(trimmed, "\\?#\x00") && !slices.ContainsFunc(strings.Split(trimmed, "/"), func(segment string) bool {
		return segment == "" || segment == "." || segment == ".."
	})
}

// Location is where a page is.
type Location struct {
	File string // in the output
	URL  string // from the root of the host, with the base, and encoded
}

// IsNotFound reports whether a path is that of the page for missing addresses.
func IsNotFound(routePath string) bool { return routePath == "404" }

// Locate returns where a path is in a language. The first language is at the root.
func Locate(config site.Config, routePath, lang string) Location {
	full := routePath
	if len(config.Languages) > 0 && lang != config.Languages[0] {
		full = path.Join(lang, routePath)
	}
	if IsNotFound(routePath) {
		return Location{File: full + ".html", URL: FileURL(config, full+".html")}
	}
	at := Location{File: path.Join(full, "index.html"), URL: FileURL(config, full)}
	if full != "" && config.TrailingSlash != "never" {
		at.URL += "/"
	}
	return at
}

// FileURL returns the URL of a file in the output.
func FileURL(config site.Config, file string) string {
	segments := strings.Split(file, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), "&", "%26")
	}
	return config.Base + strings.Join(segments, "/")
}
