package serve

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// WithRedirects answers for the redirects that a build left to its host's rules. moved has
// their destinations, by the file that would have stood in for each.
func WithRedirects(next http.Handler, config site.Config, moved map[string]string) http.Handler {
	base, _ := url.PathUnescape(config.Base) // the config has encoded it
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, inBase := strings.CutPrefix(strings.TrimSuffix(r.URL.Path, "/")+"/", base)
		bare := strings.TrimSuffix(name, "/")
		to := cmp.Or(moved[bare], moved[name+"index.html"])
		if to == "" && config.HasFlatPages() && !strings.HasSuffix(bare, ".html") {
			to = moved[bare+".html"]
		}
		if target, err := url.Parse(to); !inBase || to == "" || err != nil || target.Path == r.URL.Path && target.Host == "" {
			next.ServeHTTP(w, r)
		} else if admit(w, r) {
			target.RawQuery = cmp.Or(target.RawQuery, r.URL.RawQuery)
			answer{status: http.StatusFound, location: target.String()}.redirect(w)
		}
	})
}
