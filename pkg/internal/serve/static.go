// Package serve gives a built site to browsers. An output folder comes in, and
// HTTP answers go out, as a good host would give them: negotiated encodings,
// cache headers, redirects, and the site's own 404 pages.
package serve

import (
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Static returns a handler for the site that was built into outDir. Base and
// trailingSlash are the config's. The handler notices later builds.
func Static(outDir, base, trailingSlash string) (http.Handler, error) {
	base, err := url.PathUnescape(base)
	if err != nil {
		return nil, diag.Errorf(diag.Position{}, "the base is not a URL path: %v", err)
	}
	s := &static{files: files{dir: outDir}, base: strings.TrimSuffix(path.Join("/", base), "/"), trailingSlash: trailingSlash}
	if _, err := s.files.current(); err != nil {
		return nil, err
	}
	return s, nil
}

type static struct {
	files         files
	base          string // decoded, with no slash at the end: "" or "/docs"
	trailingSlash string
}

func (s *static) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "405 method not allowed", http.StatusMethodNotAllowed)
		return
	}
	site, err := s.files.current()
	if err != nil {
		http.Error(w, "503 "+err.Error(), http.StatusServiceUnavailable)
		return
	}
	rest, inBase := strings.CutPrefix(r.URL.Path, s.base)
	name, hasSlash := strings.CutSuffix(strings.TrimPrefix(rest, "/"), "/")
	switch {
	case r.URL.Path == "/" && s.base != "":
		redirect(w, r, s.base, s.trailingSlash != "never")
		return
	case !inBase || rest != "" && rest[0] != '/' || rest == "//" || name != "" && !isPlain(name, r.URL):
		notFound(w, r, site, "")
		return
	}
	if !hasSlash && send(w, r, site, name, http.StatusOK) {
		return
	}
	index := path.Join(name, "index.html")
	hasSlash = strings.HasSuffix(r.URL.Path, "/")
	wantsSlash := s.trailingSlash != "never" || r.URL.Path == "/"
	if s.trailingSlash != "ignore" && hasSlash != wantsSlash && site.has(index) {
		redirect(w, r, path.Join("/", s.base, name), wantsSlash)
	} else if !send(w, r, site, index, http.StatusOK) {
		notFound(w, r, site, name)
	}
}

// isPlain reports whether a request names a file without "..", empty segments,
// or separators in disguise. It is never cleaned: one file has one URL.
func isPlain(name string, u *url.URL) bool {
	return name != "." && fs.ValidPath(name) && !strings.ContainsAny(name, "\\\x00") &&
		!strings.Contains(strings.ToLower(u.RawPath), "%2f")
}

// redirect is temporary, since a browser keeps a permanent one for the next
// site that is served on this port.
func redirect(w http.ResponseWriter, r *http.Request, to string, slash bool) {
	if slash && !strings.HasSuffix(to, "/") {
		to += "/"
	}
	w.Header().Set("Location", (&url.URL{Path: to, RawQuery: r.URL.RawQuery}).String())
	w.WriteHeader(http.StatusFound)
}

// notFound answers with the 404 page that is nearest to a name.
func notFound(w http.ResponseWriter, r *http.Request, site snapshot, name string) {
	// Down from the root, so that the work is bounded by the site and not the URL.
	page, dir := "404.html", ""
	for segment := range strings.SplitSeq(name, "/") {
		if dir = path.Join(dir, segment); segment == "" || !site.isFolder(dir) {
			break
		}
		if site.has(dir + "/404.html") {
			page = dir + "/404.html"
		}
	}
	if !send(w, r, site, page, http.StatusNotFound) {
		http.NotFound(w, r)
	}
}

// send answers with a file in its best encoding, and reports whether it exists.
func send(w http.ResponseWriter, r *http.Request, site snapshot, name string, status int) bool {
	if !site.has(name) {
		return false
	}
	listed, _ := site.manifest.Find(name)
	var f *os.File
	var info fs.FileInfo
	var chosen encoding
	for _, chosen = range negotiate(r.Header.Values("Accept-Encoding"), listed) {
		if f, info = site.open(name + chosen.suffix); f != nil {
			break
		}
	}
	if f == nil {
		return false
	}
	defer func() { _ = f.Close() }()

	h := w.Header()
	h.Set("Content-Type", asset.ContentType(name))
	h.Set("Vary", "Accept-Encoding")
	w = encodedWriter{w, chosen.name}
	if status != http.StatusOK {
		h.Set("Content-Length", strconv.FormatInt(info.Size(), 10))
		w.WriteHeader(status)
		if r.Method != http.MethodHead {
			_, _ = io.Copy(w, f) // fails when the browser has gone
		}
		return true
	}
	if strings.HasPrefix(name, asset.Dir) {
		h.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	// From the open file and not the manifest, so it holds during a build too. A
	// build keeps the time of a file that it does not change.
	h.Set("ETag", fmt.Sprintf(`"%x-%x%s"`, info.ModTime().UnixNano(), info.Size(), chosen.suffix))
	// No Last-Modified: its whole seconds cannot tell two quick builds apart.
	http.ServeContent(w, r, name, time.Time{}, f)
	return true
}
