// Package serve gives a site to browsers. Static takes an output folder, and answers
// as a good host would: negotiated encodings, cache headers, redirects, and the site's
// own 404 pages. Dev takes the sources, makes each page on request under the same
// rules, and keeps the open tabs up to date.
package serve

import (
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Static returns a handler for the site that was built into outDir with a config.
// The handler notices later builds.
func Static(outDir string, config site.Config) (http.Handler, error) {
	rules, err := newRules(config)
	if err != nil {
		return nil, err
	}
	s := &static{files: files{dir: outDir}, rules: rules}
	if _, err := s.files.current(); err != nil {
		return nil, err
	}
	return s, nil
}

type static struct {
	files files
	rules rules
}

func (s *static) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !admit(w, r) {
		return
	}
	site, err := s.files.current()
	if err != nil {
		http.Error(w, "503 "+err.Error(), http.StatusServiceUnavailable)
		return
	}
	if a := s.rules.answer(site, r.URL); a.location != "" {
		a.redirect(w)
	} else if a.file == "" || !send(w, r, site, a.file, a.status) {
		http.NotFound(w, r)
	}
}

// send answers with a file in its best encoding, and reports whether it exists.
func send(w http.ResponseWriter, r *http.Request, site snapshot, name string, status int) bool {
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
		h.Set("Cache-Control", immutable)
	}
	// From the open file and not the manifest, so it holds during a build too. A
	// build keeps the time of a file that it does not change.
	h.Set("ETag", fmt.Sprintf(`"%x-%x%s"`, info.ModTime().UnixNano(), info.Size(), chosen.suffix))
	// No Last-Modified: its whole seconds cannot tell two quick builds apart.
	http.ServeContent(w, r, name, time.Time{}, f)
	return true
}
