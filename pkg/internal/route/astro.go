package route

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// FindInAstro is Find by Astro's rules. A README is a page like any other, a name has no
// language, and an endpoint can be an index too. The error may hold warnings alone.
func FindInAstro(files []string) ([]Route, error) {
	var routes []Route
	var errs []error
	for _, file := range files {
		name := norm.NFC.String(strings.TrimPrefix(file, Dir+"/"))
		ext := path.Ext(name)
		kind, ok := kindOf(ext)
		switch {
		case IsHidden(name) || strings.HasSuffix(name, ".d.ts"):
			continue
		case slices.Contains([]string{".jsx", ".tsx", ".vue", ".svelte"}, ext):
			errs = append(errs, diag.Warningf(diag.Position{File: file}, "a %s file is no page in an Astro project", ext).
				WithHint("Use it from an .astro page, and move it out of %s or start its name with _.", Dir))
			continue
		case !ok || ext == ".mjs":
			continue
		}
		if kind == Markdown {
			kind = Component // it is a module, with its layout in it
		}
		name = strings.TrimSuffix(name, ext)
		r := Route{File: file, Kind: kind, Index: path.Base(name) == "index"}
		if r.Index {
			name = CutIndex(name, false)
		}
		if err := r.setPattern(name); err != nil {
			errs = append(errs, err)
			continue
		}
		routes = append(routes, r)
	}
	return ranked(routes), errors.Join(errs...)
}

// IsStatusPage reports whether Astro takes a path for that of an error page.
func IsStatusPage(routePath string) bool { return routePath == "404" || routePath == "500" }

func isFlat(config site.Config, index bool) bool {
	return config.Project.Format == "file" || config.Project.Format == "preserve" && !index
}

// LocateInAstro returns where a page of an Astro project is, by build.format. index says
// that its file is named so.
func LocateInAstro(config site.Config, routePath string, index bool) Location {
	if routePath != "" && (isFlat(config, index) || IsStatusPage(routePath) && config.Project.Format == "directory") {
		return LocateFile(config, routePath+".html", "")
	}
	return inFolder(config, routePath)
}

// AstroURL returns the path that Astro.url has for one of a route's pages.
func AstroURL(config site.Config, r *Route, routePath string) string {
	full := config.Base + encodeURI(routePath)
	switch {
	case routePath == "" && isFlat(config, r.Index):
		return full + "index.html"
	case routePath == "" && config.TrailingSlash == "never":
		return config.BaseURL()
	case routePath == "":
		return full
	case r.Kind == Endpoint && (config.TrailingSlash != "always" || path.Ext(routePath) != ""):
		return full
	case r.Kind != Endpoint && isFlat(config, r.Index):
		return full + ".html"
	case config.TrailingSlash == "never":
		return full
	}
	return full + "/"
}

// AstroLink returns a path as Astro writes it for paginate and in redirects: with no
// base, and with a final slash only if the config insists.
func AstroLink(config site.Config, routePath string) string {
	link := "/" + strings.NewReplacer("#", "%23", "?", "%3F").Replace(routePath)
	if routePath != "" && config.TrailingSlash == "always" {
		return link + "/"
	}
	return link
}

// AstroListing returns a path in the form that Astro lists pages in, with no base and not encoded.
func AstroListing(config site.Config, routePath string) string {
	if routePath != "" && config.EndsInSlash() {
		return "/" + routePath + "/"
	}
	return "/" + routePath
}

// OriginPathname returns Astro.originPathname for one of a route's pages.
func OriginPathname(config site.Config, r *Route, routePath string) string {
	switch {
	case routePath == "" && isFlat(config, r.Index):
		routePath = "index.html"
	case r.Kind != Endpoint && isFlat(config, r.Index):
		routePath += ".html"
	}
	return AstroListing(config, routePath)
}

// EncodeURI encodes what a URL cannot hold, and leaves what is encoded already.
func EncodeURI(address string) string { return encode(address, "%#?") }

func encodeURI(routePath string) string { return encode(routePath, "") }

func encode(text, keep string) string {
	var out strings.Builder
	for _, c := range []byte(text) {
		if one := string([]byte{c}); strings.Contains(";,/:@&=+$!*'()"+keep, one) || url.PathEscape(one) == one {
			out.WriteByte(c)
		} else {
			_, _ = fmt.Fprintf(&out, "%%%02X", c)
		}
	}
	return out.String()
}
