package workbench

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"

	"github.com/coder/websocket"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/dev"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// The types that go out as JSON have their twins in ui/src/app/api.ts.

// news is sent after each change. A site that has failed has no catalogue, and nor has
// one whose catalogue is as before. One that has not may still have errors, in its previews.
type news struct {
	Catalogue json.RawMessage   `json:"catalogue,omitempty"`
	Errors    []diag.Diagnostic `json:"errors,omitempty"`
}

type catalogue struct {
	Name      string        `json:"name"`
	Key       string        `json:"key"` // tells this site from others that are served on the port
	Query     string        `json:"query"`
	Languages []string      `json:"languages"`
	Subjects  []dev.Subject `json:"subjects"`
}

// follow tells the workbench what it can show, at once and after each change.
func (wb *Workbench) follow(w http.ResponseWriter, r *http.Request) {
	conn, err := websocket.Accept(w, r, nil) // which refuses a page of another origin
	if err != nil {
		return
	}
	defer func() { _ = conn.CloseNow() }()
	ctx := conn.CloseRead(wb.ctx)
	var sent cache.Key
	for v := wb.traced(ctx); v != nil; v = wb.traced(ctx) {
		var n news
		for _, d := range v.Diagnostics {
			if d.Severity == diag.Error {
				n.Errors = append(n.Errors, d)
			}
		}
		if !v.Failed {
			root := v.Tree().Root()
			c := catalogue{Name: filepath.Base(root), Key: fmt.Sprintf("%.8x", cache.KeyOf(root)), Query: BoardQuery}
			c.Subjects, c.Languages = v.Subjects()
			if encoded, _ := json.Marshal(c); cache.KeyOf(encoded) != sent { // its numbers came from JSON
				n.Catalogue, sent = encoded, cache.KeyOf(encoded)
			}
		}
		encoded, _ := json.Marshal(n) // likewise
		if conn.Write(ctx, websocket.MessageText, encoded) != nil {
			return
		}
		select {
		case <-v.Stale():
		case <-ctx.Done():
		}
	}
}

type cost struct {
	Script     int    `json:"script"`
	Brotli     int    `json:"brotli"`
	Data       int    `json:"data"`
	Estimate   bool   `json:"estimate"`
	Components []live `json:"components"`
	Fault      string `json:"fault,omitempty"` // why a build would not have the page
}

type live struct {
	Name  string `json:"name"`
	Place string `json:"place"`
	Alone int    `json:"alone"`
}

// cost weighs the script of the subject at ?url.
func (wb *Workbench) cost(r *http.Request) (any, error) {
	query := r.URL.Query()
	for v := wb.latest(r.Context()); v != nil; v = wb.latest(r.Context()) {
		c, err := v.Cost(query.Get("url"), query.Get("preview") == "true")
		if errors.Is(err, dev.ErrStale) {
			continue
		}
		weighed := cost{Script: c.Script, Brotli: c.Brotli, Data: c.Data, Estimate: c.Estimate, Components: []live{}}
		if err != nil {
			weighed.Fault = err.Error()
		}
		for _, component := range c.Components {
			weighed.Components = append(weighed.Components, live{component.Name, component.Position.String(), component.Alone})
		}
		return weighed, nil
	}
	return nil, errStopping
}
