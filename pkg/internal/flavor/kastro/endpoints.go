package kastro

import (
	"regexp"

	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var (
	namedAsAFile  = regexp.MustCompile(`[^/]\.\w+\.[jt]sx$`)
	exportsGET    = regexp.MustCompile(`\bexport\s+(const|function|async\s+function)\s+GET\b`)
	exportsAsPage = regexp.MustCompile(`\b(export|as)\s+default\b`)
)

// findJSXEndpoints makes an endpoint of each file such as card.png.jsx that has a GET and no component.
func findJSXEndpoints(tree *site.Tree, routes []route.Route) {
	for i, r := range routes {
		if r.Kind == route.Component && namedAsAFile.MatchString(r.File) {
			text, _ := tree.Text(r.File) // loading it reports a fault
			if exportsGET.MatchString(text) && !exportsAsPage.MatchString(text) {
				routes[i].Kind = route.Endpoint
			}
		}
	}
}
