package serve

import (
	"bytes"
	_ "embed" // for the tabs' script
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/coder/websocket"
	"github.com/evanw/esbuild/pkg/api"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/workbench"
)

// These lie outside the site's base, since a broken config has none.
const (
	scriptPath = "/_kastro/live.js"
	socketPath = "/_kastro/live"
)

//go:embed live.ts
var liveSource string

func liveScript() ([]byte, error) {
	result := api.Transform(liveSource, api.TransformOptions{Loader: api.LoaderTS, Format: api.FormatIIFE, Target: api.ES2022})
	if len(result.Errors) > 0 {
		return nil, fmt.Errorf("compiling the reload script: %s", result.Errors[0].Text)
	}
	return result.Code, nil
}

// state is live.ts's State: what a tab needs to tell whether it is up to date.
type state struct {
	Run      string   `json:"run"`
	Version  int      `json:"version"`
	Page     string   `json:"page"` // a hash of all but the URLs of the stylesheets
	Styles   []string `json:"styles,omitempty"`
	Errors   string   `json:"errors,omitempty"`   // as HTML
	Public   []string `json:"public,omitempty"`   // the paths of changed files and folders
	Outdated bool     `json:"outdated,omitempty"` // something else that it has fetched has changed
	Query    string   `json:"query,omitempty"`    // that is part of the page's address
}

func (d *Dev) stateOf(r *response) state {
	s := state{Run: d.run, Version: r.version.number, Page: "failed"}
	if r.isArtboard {
		s.Query = "?" + workbench.BoardQuery
	}
	if !r.Failed {
		page := r.Data
		for _, href := range r.Styles {
			page = bytes.ReplaceAll(page, []byte(href), nil)
		}
		s.Page, s.Styles = fmt.Sprintf("%d %x", r.status, cache.KeyOf(page, []byte(r.location))), r.Styles
	}
	return s
}

// withScript puts the reload script first in a document's head, where no policy of
// the page's own applies to it yet.
func (d *Dev) withScript(doc []byte, r *response) []byte {
	if bytes.HasPrefix(doc, []byte{0xff, 0xfe}) || bytes.HasPrefix(doc, []byte{0xfe, 0xff}) {
		return doc // UTF-16
	}
	encoded, _ := json.Marshal(d.stateOf(r)) // strings and a number
	at := startOfHead(doc)
	return slices.Concat(doc[:at], []byte(`<script src="`+scriptPath+`" data-state="`+html.EscapeString(string(encoded))+`"></script>`), doc[at:])
}

func startOfHead(doc []byte) int {
	rest := bytes.TrimPrefix(doc, []byte("\ufeff"))
	at := len(doc) - len(rest)
	for tokens := html.NewTokenizer(bytes.NewReader(rest)); ; {
		kind := tokens.Next()
		size, isBlank := len(tokens.Raw()), len(bytes.TrimSpace(tokens.Raw())) == 0
		name, _ := tokens.TagName()
		switch tag := atom.Lookup(name); {
		case kind == html.StartTagToken && tag == atom.Head:
			return at + size
		case kind == html.DoctypeToken, kind == html.CommentToken, kind == html.TextToken && isBlank, kind == html.StartTagToken && tag == atom.Html:
			at += size
		default:
			return at
		}
	}
}

// follow sends a tab the state of its page after each change. It is a WebSocket since
// browsers allow only six plain connections to a host, for all their tabs together.
func (d *Dev) follow(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	page, err := url.ParseRequestURI(query.Get("path"))
	seen, err2 := strconv.Atoi(query.Get("version"))
	if err != nil || err2 != nil {
		http.Error(w, "400 this address is for the reload script", http.StatusBadRequest)
		return
	}
	if query.Get("run") != d.run {
		seen = -1
	}
	conn, err := websocket.Accept(w, r, nil) // which refuses a page of another origin
	if err != nil {
		return
	}
	defer func() { _ = conn.CloseNow() }()
	ctx, fetched := readReceipts(d.ctx, conn)
	for v := d.latest(ctx); v != nil; v = d.latest(ctx) {
		outdated, errs := d.review(ctx, v, fetched)
		if v.number != seen || outdated || len(errs) > 0 {
			found := d.respond(ctx, page)
			if found == nil || conn.Write(ctx, websocket.MessageText, d.news(found, seen, outdated, errs)) != nil {
				return
			}
			seen = found.version.number
		}
		select {
		case <-v.Stale():
		case <-fetched.added:
		case <-ctx.Done():
		}
	}
}

// news returns the state for a tab that last saw an earlier version. outdated and errs are
// about what it has fetched.
func (d *Dev) news(r *response, seen int, outdated bool, errs []diag.Diagnostic) []byte {
	s := d.stateOf(r)
	s.Outdated = outdated
	if r.Failed {
		errs = r.Diagnostics
	}
	if len(errs) > 0 {
		s.Errors = string(render("errors", errorsOf(errs)))
	}
	d.mu.Lock()
	for name, changed := range d.public {
		if changed > seen && changed <= s.Version {
			s.Public = append(s.Public, r.base+"/"+name)
		}
	}
	d.mu.Unlock()
	encoded, _ := json.Marshal(s) // strings and a number
	return encoded
}
