package serve

import (
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const immutable = "public, max-age=31536000, immutable"

// A listing says what an output holds. The names that it is asked about are valid in
// the sense of fs.ValidPath.
type listing interface {
	has(name string) bool
	isFolder(name string) bool
}

// rules lead from a URL to a file of the output, in both servers.
type rules struct {
	base          string // decoded, with no slash at the end: "" or "/docs"
	trailingSlash string
	flat          bool // /about may be about.html
}

func newRules(config site.Config) (rules, error) {
	base, err := url.PathUnescape(config.Base)
	if err != nil {
		return rules{}, diag.Errorf(diag.Position{}, "the base is not a URL path: %v", err)
	}
	return rules{strings.TrimSuffix(path.Join("/", base), "/"), config.TrailingSlash, config.HasFlatPages()}, nil
}

// An answer is a file or a redirect. A site with no 404 page can have neither.
type answer struct {
	status         int
	file, location string
}

// admit sets the headers of every response, and refuses a request that is not for reading.
func admit(w http.ResponseWriter, r *http.Request) bool {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "405 method not allowed", http.StatusMethodNotAllowed)
		return false
	}
	return true
}

func (s rules) answer(site listing, u *url.URL) answer {
	rest, inBase := strings.CutPrefix(u.Path, s.base)
	name, hasSlash := strings.CutSuffix(strings.TrimPrefix(rest, "/"), "/")
	switch {
	case u.Path == "/" && s.base != "":
		return moved(u, s.base, s.trailingSlash != "never")
	case !inBase || rest != "" && rest[0] != '/' || rest == "//" || name != "" && !isPlain(name, u):
		return notFound(site, "")
	case !hasSlash && site.has(name):
		return answer{status: http.StatusOK, file: name}
	}
	index := path.Join(name, "index.html")
	wantsSlash := s.trailingSlash != "never" || u.Path == "/"
	switch {
	case s.flat && name != "" && !site.has(index) && site.has(name+".html"):
		return answer{status: http.StatusOK, file: name + ".html"}
	case !site.has(index):
		return notFound(site, name)
	case s.trailingSlash != "ignore" && strings.HasSuffix(u.Path, "/") != wantsSlash:
		return moved(u, path.Join("/", s.base, name), wantsSlash)
	}
	return answer{status: http.StatusOK, file: index}
}

// isPlain reports whether a request names a file without "..", empty segments,
// or separators in disguise. It is never cleaned: one file has one URL.
func isPlain(name string, u *url.URL) bool {
	return name != "." && fs.ValidPath(name) && !strings.ContainsAny(name, "\\\x00") &&
		!strings.Contains(strings.ToLower(u.RawPath), "%2f")
}

// moved is temporary, since a browser keeps a permanent redirect for the next
// site that is served on this port.
func moved(from *url.URL, to string, slash bool) answer {
	if slash && !strings.HasSuffix(to, "/") {
		to += "/"
	}
	return answer{status: http.StatusFound, location: (&url.URL{Path: to, RawQuery: from.RawQuery}).String()}
}

func (a answer) redirect(w http.ResponseWriter) {
	w.Header().Set("Location", a.location)
	w.WriteHeader(a.status)
}

// notFound answers with the 404 page that is nearest to a name.
func notFound(site listing, name string) answer {
	a := answer{status: http.StatusNotFound}
	if site.has("404.html") {
		a.file = "404.html"
	}
	// Down from the root, so that the work is bounded by the site and not the URL.
	var dir string
	for segment := range strings.SplitSeq(name, "/") {
		if dir = path.Join(dir, segment); segment == "" || !site.isFolder(dir) {
			break
		}
		if site.has(dir + "/404.html") {
			a.file = dir + "/404.html"
		}
	}
	return a
}
