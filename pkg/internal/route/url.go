package route

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Location is where a page is.
type Location struct {
	File string // in the output
	URL  string // from the root of the host, with the base, and encoded
}

// IsNotFound reports whether a path is that of the page for missing addresses.
func IsNotFound(routePath string) bool { return routePath == "404" }

func inLanguage(config site.Config, routePath, lang string) string {
	if len(config.Languages) > 0 && lang != config.Languages[0] && lang != "" {
		return path.Join(lang, routePath)
	}
	return routePath
}

// Locate returns where a page's path is in a language. The first is at the root.
func Locate(config site.Config, routePath, lang string) Location {
	if IsNotFound(routePath) || slices.Contains(config.StatusPages, routePath) || routePath != "" && config.HasFlatPages() {
		return LocateFile(config, routePath+".html", lang)
	}
	return LocateFolder(config, routePath, lang)
}

// LocateFolder returns where a page is that is the index of its folder, whatever the config says.
func LocateFolder(config site.Config, routePath, lang string) Location {
	full := inLanguage(config, routePath, lang)
	at := Location{File: path.Join(full, "index.html"), URL: FileURL(config, full)}
	if full != "" && config.TrailingSlash != "never" {
		at.URL += "/"
	}
	return at
}

// LocateFile is Locate for a path that is a file's whole name, as an endpoint's is.
func LocateFile(config site.Config, routePath, lang string) Location {
	full := inLanguage(config, routePath, lang)
	return Location{File: full, URL: FileURL(config, full)}
}

// FileURL returns the URL of a file in the output.
func FileURL(config site.Config, file string) string {
	segments := strings.Split(file, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), "&", "%26")
	}
	return config.Base + strings.Join(segments, "/")
}
