// Package workbench is the part of the development server at /_kastro/: a canvas of
// artboards, with an inspector that writes CSS values back to their files. Views of a
// site come in; the workbench's page and the answers to its questions go out.
//
// The page is a Kastro site, in the folder ui. Its artboards are the traced view's
// pages, which package serve hands out.
package workbench

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/build"
	"github.com/kastro-ssg/kastro/pkg/internal/dev"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Path is where the workbench is. It lies outside the site's base, since a broken config has none.
const Path = "/_kastro/"

// BoardQuery marks the URL of a page as that of its artboard.
const BoardQuery = "kastro-artboard"

//go:embed ui/src
var ui embed.FS

// Workbench answers the requests under Path. It does no work before the first.
type Workbench struct {
	ctx     context.Context
	latest  func(context.Context) *dev.View
	files   func() (map[string][]byte, error)
	writing sync.Mutex
}

// New returns a workbench that lasts until ctx ends. latest returns the newest view of
// the site once it is loaded, or nil when its context or the server has ended.
func New(ctx context.Context, latest func(context.Context) *dev.View) *Workbench {
	return &Workbench{ctx: ctx, latest: latest, files: sync.OnceValues(func() (map[string][]byte, error) { return buildUI(ctx) })}
}

// ServeHTTP implements http.Handler.
func (wb *Workbench) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	name, method := strings.TrimPrefix(r.URL.Path, Path), http.MethodGet
	if name == "api/value" {
		method = http.MethodPost
	}
	if r.Method != method && (r.Method != http.MethodHead || method != http.MethodGet) {
		w.Header().Set("Allow", method)
		http.Error(w, "405 method not allowed", http.StatusMethodNotAllowed)
		return
	}
	switch name {
	case strings.TrimSuffix(Path, "/"):
		http.Redirect(w, r, Path, http.StatusFound)
	case "api/subjects":
		wb.follow(w, r)
	case "api/element":
		answer(w, r, wb.element)
	case "api/uses":
		answer(w, r, wb.uses)
	case "api/cost":
		answer(w, r, wb.cost)
	case "api/value":
		r.Body = http.MaxBytesReader(w, r.Body, maxChange)
		answer(w, r, wb.write)
	default:
		wb.sendFile(w, r, name)
	}
}

// A refusal is an error with its HTTP status.
type refusal struct {
	status int
	error
}

var errStopping = refusal{http.StatusServiceUnavailable, errors.New("the server is stopping")}

// answer sends what a function returns as JSON, or its error as { error }.
func answer(w http.ResponseWriter, r *http.Request, get func(*http.Request) (any, error)) {
	value, err := get(r)
	w.Header().Set("Content-Type", "application/json")
	if err != nil {
		status := http.StatusInternalServerError
		if refused, ok := errors.AsType[refusal](err); ok {
			status = refused.status
		}
		w.WriteHeader(status)
		value = map[string]string{"error": err.Error()}
	}
	_ = json.NewEncoder(w).Encode(value) // fails when the browser has gone
}

// traced returns the newest traced view, or nil if no one waits for it.
func (wb *Workbench) traced(ctx context.Context) *dev.View {
	for v := wb.latest(ctx); v != nil; v = wb.latest(ctx) {
		if traced, err := v.Traced(); err == nil {
			return traced
		}
	}
	return nil
}

func (wb *Workbench) sendFile(w http.ResponseWriter, r *http.Request, name string) {
	files, err := wb.files()
	if name == "" {
		name = "index.html"
	}
	switch data, ok := files[name]; {
	case err != nil:
		http.Error(w, "500 cannot build the workbench: "+err.Error(), http.StatusInternalServerError)
	case !ok:
		http.NotFound(w, r)
	default:
		// A page that framed the workbench could trick its user into an edit.
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'; script-src 'self'")
		w.Header().Set("Content-Type", asset.ContentType(name))
		_, _ = w.Write(data) // fails when the browser has gone
	}
}

// buildUI builds the workbench's own site in a temporary folder, and returns its output.
func buildUI(ctx context.Context) (map[string][]byte, error) {
	dir, err := os.MkdirTemp("", "kastro-workbench-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears what is left
	if err := os.CopyFS(dir, ui); err != nil {
		return nil, err
	}
	report, err := build.Run(ctx, build.Options{Options: project.Options{
		Dir: filepath.Join(dir, "ui"), Flags: site.Flags{Base: Path, Compress: "off"}, NoCache: true, Strict: true,
	}})
	if err != nil {
		return nil, err
	}
	if report.Failed {
		return nil, fmt.Errorf("%v", report.Diagnostics)
	}
	files, out := map[string][]byte{}, os.DirFS(report.Out)
	err = fs.WalkDir(out, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name[0] != '.' {
			files[name], err = fs.ReadFile(out, name)
		}
		return err
	})
	return files, err
}
