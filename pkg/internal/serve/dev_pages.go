package serve

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/dev"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
)

func (v *version) has(name string) bool      { return v.Has(name) && !host.IsConfig(name) }
func (v *version) isFolder(name string) bool { return v.IsFolder(name) }

func (v *version) rules() rules {
	rules, _ := newRules(v.Config) // the config has encoded the base
	return rules
}

// A response is what a version has at a URL.
type response struct {
	answer
	dev.File
	version    *version
	base       string
	isArtboard bool
}

// respond returns the response of the newest version, or nil if no one waits for it.
func (d *Dev) respond(ctx context.Context, u *url.URL) *response {
	for v := d.latest(ctx); v != nil; v = d.latest(ctx) {
		if v = d.versionFor(v, u); v == nil {
			continue
		}
		rules := v.rules()
		r := &response{answer: rules.answer(v, u), version: v, base: rules.base, isArtboard: isArtboard(u)}
		if r.file != "" {
			file, err := v.File(r.file)
			if err != nil {
				continue
			}
			r.File = *file
			if file.Missing {
				r.answer, r.Data = answer{status: http.StatusNotFound}, nil
			}
			d.report(r.Diagnostics)
		} else if v.Failed {
			r.location, r.File = "", dev.File{Diagnostics: v.Diagnostics, Failed: true}
		}
		if r.Path != "" && isHTML(r.file) {
			r.readPublic()
		}
		if r.Failed {
			r.status = http.StatusInternalServerError
		}
		return r
	}
	return nil
}

func isHTML(name string) bool { return strings.HasPrefix(asset.ContentType(name), "text/html") }

// openPublic returns a regular file, or nil.
func openPublic(path string) (*os.File, os.FileInfo) {
	// Stat comes first, because opening a named pipe waits for a writer.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if f, err := os.Open(path); err == nil {
			return f, info
		}
	}
	return nil, nil
}

// readPublic reads a page that lies in public/, so that it can reload like any other.
func (r *response) readPublic() {
	f, _ := openPublic(r.Path)
	if f == nil {
		return
	}
	defer func() { _ = f.Close() }()
	if data, err := io.ReadAll(f); err == nil {
		r.Data, r.Path = data, ""
	}
}

// ServeHTTP implements http.Handler.
func (d *Dev) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if isWorkbench(r.URL) {
		d.workbench.ServeHTTP(w, r)
		return
	}
	if !admit(w, r) {
		return
	}
	switch r.URL.Path {
	case scriptPath:
		sendData(w, r, scriptPath, http.StatusOK, d.script)
		return
	case socketPath:
		d.follow(w, r)
		return
	}
	found := d.respond(r.Context(), r.URL)
	if found == nil {
		http.Error(w, "503 the server is stopping", http.StatusServiceUnavailable)
		return
	}
	d.addReceipt(w, r, found)
	switch {
	case found.location != "":
		found.redirect(w)
	case found.Failed || found.file == "":
		sendData(w, r, "index.html", found.status, d.withScript(ownPage(found, r.URL), found))
	case found.Path != "":
		sendPublic(w, r, found)
	case isHTML(found.file) && r.Header.Get("Sec-Fetch-Dest") != "empty": // what a script fetches is data
		sendData(w, r, found.file, found.status, d.withScript(found.Data, found))
	default:
		sendData(w, r, found.file, found.status, found.Data)
	}
}

func sendData(w http.ResponseWriter, r *http.Request, name string, status int, data []byte) {
	w.Header().Set("Content-Type", asset.ContentType(name))
	if status != http.StatusOK {
		w.WriteHeader(status)
		_, _ = w.Write(data) // fails when the browser has gone
		return
	}
	if strings.HasPrefix(name, asset.Dir) {
		w.Header().Set("Cache-Control", immutable)
	}
	w.Header().Set("ETag", fmt.Sprintf(`"%x"`, cache.KeyOf(data)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

func sendPublic(w http.ResponseWriter, r *http.Request, found *response) {
	f, info := openPublic(found.Path)
	if f == nil {
		http.NotFound(w, r)
		return
	}
	defer func() { _ = f.Close() }()
	w.Header().Set("Content-Type", asset.ContentType(found.file))
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x"`, info.ModTime().UnixNano(), info.Size()))
	http.ServeContent(w, r, found.file, time.Time{}, f)
}

// ownPage returns the page for errors, or for a site that has no 404 page.
func ownPage(r *response, u *url.URL) []byte {
	if r.Failed {
		return render("page", errorsOf(r.Diagnostics))
	}
	return render("missing", cmp.Or(u.Path, "/"))
}

func errorsOf(diagnostics []diag.Diagnostic) (errs []frame) {
	for _, d := range diagnostics {
		if d.Severity == diag.Error && len(errs) < maxShown {
			errs = append(errs, newFrame(d))
		}
	}
	return errs
}
