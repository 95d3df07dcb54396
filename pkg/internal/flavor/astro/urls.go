package astro

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func isFlat(c *config.Config, index bool) bool {
	return c.PageFormat == "file" || c.PageFormat == "preserve" && !index
}

// locate returns where a page is, by build.format. index says that its file is named so.
func locate(c *site.Config, routePath string, index bool) route.Location {
	if index && c.PageFormat == "preserve" {
		return route.LocateFolder(*c, routePath, "")
	}
	return route.Locate(*c, routePath, "")
}

// Locate follows build.format.
func (Flavor) Locate(c *site.Config, r *route.Route, routePath, _ string) route.Location {
	return locate(c, routePath, r.Index)
}

// PageURL returns an address as paginate gives it.
func (Flavor) PageURL(c *site.Config, routePath, _ string) string {
	return c.Base + link(config.Of(c), routePath)[1:]
}

// Address returns Astro.url. A page that stands in for another locale's has the path of that.
func (Flavor) Address(settings *site.Config, o *plan.Output) (origin, path string) {
	c := config.Of(settings)
	o = cmp.Or(o.Original, o)
	return cmp.Or(c.Site, fmt.Sprint("http://localhost:", c.Project.Port)), ownPath(c, o.Route, o.RoutePath)
}

// ownPath returns the path that Astro.url has for one of a route's pages.
func ownPath(c *config.Config, r *route.Route, routePath string) string {
	full := c.Base + encodePath(routePath)
	switch {
	case routePath == "" && isFlat(c, r.Index):
		return full + "index.html"
	case routePath == "" && c.TrailingSlash == "never":
		return c.BaseURL()
	case routePath == "":
		return full
	case r.Kind == route.Endpoint && (c.TrailingSlash != "always" || path.Ext(routePath) != ""):
		return full
	case r.Kind != route.Endpoint && isFlat(c, r.Index):
		return full + ".html"
	case c.TrailingSlash == "never":
		return full
	}
	return full + "/"
}

// link returns a path as Astro writes it for paginate and in redirects: with no
// base, and with a final slash only if the config insists.
func link(c *config.Config, routePath string) string {
	written := "/" + strings.NewReplacer("#", "%23", "?", "%3F").Replace(routePath)
	if routePath != "" && c.TrailingSlash == "always" {
		return written + "/"
	}
	return written
}

// listing returns a path in the form that Astro lists pages in, with no base and not encoded.
func listing(c *config.Config, routePath string) string {
	if routePath != "" && c.EndsInSlash() {
		return "/" + routePath + "/"
	}
	return "/" + routePath
}

// originPathname returns Astro.originPathname for one of a route's pages.
func originPathname(c *config.Config, r *route.Route, routePath string) string {
	switch {
	case routePath == "" && isFlat(c, r.Index):
		routePath = "index.html"
	case r.Kind != route.Endpoint && isFlat(c, r.Index):
		routePath += ".html"
	}
	return listing(c, routePath)
}

// encodeURI encodes what a URL cannot hold, and leaves what is encoded already.
func encodeURI(address string) string { return encode(address, "%#?") }

func encodePath(routePath string) string { return encode(routePath, "") }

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
