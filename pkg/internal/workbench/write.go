package workbench

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

const (
	maxChange = 256 << 10 // a value may be a data: URL
	// watchPatience is how long a write waits for the watcher, which some file systems never tell.
	watchPatience = 2 * time.Second
)

// A change names a declaration of the site's CSS, and never a file or an offset, so
// that there is no way to ask for a write to anything else.
type change struct {
	Rule  string `json:"rule"`
	Index int    `json:"index"`
	Stamp string `json:"stamp"` // of the file, when the workbench read the value
	Value string `json:"value"`
	// Undoes is the declaration that an earlier change left. If the rule still has that, it
	// does not matter what else has happened to the file.
	Undoes *struct {
		Property string `json:"property"`
		Value    string `json:"value"`
	} `json:"undoes"`
}

// find returns the declaration of a run that a change is for.
func (c change) find(run style.Run) (style.Declaration, error) {
	isMeant := func(d style.Declaration) bool {
		return c.Undoes == nil || d.Property == c.Undoes.Property && d.Value == c.Undoes.Value
	}
	if c.Index >= 0 && c.Index < len(run.Declarations) && isMeant(run.Declarations[c.Index]) {
		return run.Declarations[c.Index], nil
	}
	if c.Undoes == nil {
		return style.Declaration{}, refusal{http.StatusConflict, site.ErrChanged}
	}
	if i := slices.IndexFunc(run.Declarations, isMeant); i >= 0 {
		return run.Declarations[i], nil
	}
	return style.Declaration{}, refusal{http.StatusGone, fmt.Errorf("the rule no longer has the %s that was saved", c.Undoes.Property)}
}

type written struct {
	Place  string `json:"place"`
	Before string `json:"before"` // the file's stamp
	Stamp  string `json:"stamp"`
}

// checkLocal refuses other machines, which --listen lets in, and a web page that has
// pointed a name of its own at this one.
func checkLocal(r *http.Request) error {
	peer, _, _ := net.SplitHostPort(r.RemoteAddr)
	if !net.ParseIP(peer).IsLoopback() || !IsLocalHost(r.Host) {
		return errors.New("values can be changed only at localhost, on the server's own machine")
	}
	return nil
}

// IsLocalHost reports whether a Host header is one that only this machine can have.
func IsLocalHost(header string) bool {
	host := strings.TrimSuffix(strings.ToLower((&url.URL{Host: header}).Hostname()), ".")
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || net.ParseIP(host).IsLoopback()
}

// checkOrigin refuses all but the workbench's own origin. A browser names it in each POST.
func checkOrigin(r *http.Request) error {
	origin, from := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	if origin != "http://"+r.Host || from != "" && from != "same-origin" {
		return errors.New("only the workbench may change values")
	}
	return checkLocal(r)
}

// write puts one value into its file, and returns once the server has noticed.
func (wb *Workbench) write(r *http.Request) (any, error) {
	if err := checkOrigin(r); err != nil {
		return nil, refusal{http.StatusForbidden, err}
	}
	var c change
	if err := json.NewDecoder(r.Body).Decode(&c); err != nil {
		return nil, refusal{http.StatusBadRequest, errors.New("the request is not a change, or is too long")}
	}
	wb.writing.Lock()
	defer wb.writing.Unlock()
	v := wb.traced(r.Context())
	if v == nil {
		return nil, errStopping
	}
	if v.Failed {
		return nil, refusal{http.StatusConflict, errors.New("the site has errors")}
	}
	run, _ := v.Run(c.Rule) // one that has gone has no declarations
	d, err := c.find(run)
	if err != nil {
		return nil, err
	}
	at, err := (&sources{Tree: v.Tree()}).locate(d)
	switch {
	case errors.Is(err, site.ErrChanged), err == nil && at.stamp != c.Stamp && c.Undoes == nil:
		return nil, refusal{http.StatusConflict, site.ErrChanged}
	case err != nil:
		return nil, refusal{http.StatusForbidden, err}
	}
	if err := style.CheckValue(d.Property, c.Value, !strings.EqualFold(path.Ext(at.file), ".css")); err != nil {
		return nil, refusal{http.StatusUnprocessableEntity, err}
	}
	done := written{fmt.Sprint(at.file, ":", d.Place.Position().Line), at.stamp, stampOf(at.file, at.text[:at.start]+c.Value+at.text[at.end:])}
	if c.Value == d.Value {
		return done, nil
	}
	if err := v.Tree().Replace(at.file, at.text, at.start, at.end, c.Value); errors.Is(err, site.ErrChanged) {
		return nil, refusal{http.StatusConflict, err}
	} else if err != nil {
		return nil, refusal{http.StatusUnprocessableEntity, err}
	}
	// The next change must find the view of what this one wrote.
	select {
	case <-v.Stale():
	case <-time.After(watchPatience):
	}
	return done, nil
}
