package serve

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/coder/websocket"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// A tab follows the endpoints and pages that it has fetched, as it does its own page. Each such
// response has a receipt in Server-Timing, the one header that a script can read of any resource.
// The tab hands those back, and after a change they are compared with what the site has then.

// maxReceipts bounds the work that one tab adds to each save.
const maxReceipts = 200

// A receipt says what a path gave in one version of the site.
type receipt struct {
	path, version, sum string
}

func (d *Dev) receiptOf(r *response, path string) receipt {
	return receipt{path, fmt.Sprint(d.run, r.version.number), fmt.Sprintf("%d-%.8x", r.status, cache.KeyOf(r.Data, []byte(r.Path)))}
}

// addReceipt leaves out what cannot change, what is watched as a public file, and documents,
// which have a script of their own.
func (d *Dev) addReceipt(w http.ResponseWriter, request *http.Request, r *response) {
	destination := request.Header.Get("Sec-Fetch-Dest")
	if r.Path != "" || r.location != "" || strings.Contains(request.URL.Path, "/"+asset.Dir) ||
		destination == "document" || destination == "iframe" || request.Header.Get("Sec-Purpose") != "" {
		return
	}
	given := d.receiptOf(r, request.URL.Path)
	w.Header().Set("Server-Timing", fmt.Sprintf(`kastro;desc="%s %s %s"`, url.QueryEscape(given.path), given.version, given.sum))
}

// receipts are those of one tab.
type receipts struct {
	mu     sync.Mutex
	byPath map[string]receipt
	added  chan struct{}
}

// readReceipts takes in a tab's messages. The context ends when the tab has gone.
func readReceipts(ctx context.Context, conn *websocket.Conn) (context.Context, *receipts) {
	ctx, cancel := context.WithCancel(ctx)
	all := &receipts{byPath: map[string]receipt{}, added: make(chan struct{}, 1)}
	go func() {
		defer cancel()
		for {
			_, message, err := conn.Read(ctx)
			if err != nil {
				return
			}
			all.add(string(message))
		}
	}()
	return ctx, all
}

func (all *receipts) add(text string) {
	fields := strings.Fields(text)
	if len(fields) != 3 {
		return
	}
	path, err := url.QueryUnescape(fields[0])
	all.mu.Lock()
	defer all.mu.Unlock()
	if _, known := all.byPath[path]; err != nil || !known && len(all.byPath) >= maxReceipts {
		return
	}
	all.byPath[path] = receipt{path, fields[1], fields[2]}
	select {
	case all.added <- struct{}{}:
	default:
	}
}

// review reports whether something that a tab has fetched is different now, and returns the
// errors of what can no longer be made.
func (d *Dev) review(ctx context.Context, v *version, all *receipts) (outdated bool, errs []diag.Diagnostic) {
	all.mu.Lock()
	held := maps.Clone(all.byPath)
	all.mu.Unlock()
	for _, had := range slices.SortedFunc(maps.Values(held), func(a, b receipt) int { return strings.Compare(a.path, b.path) }) {
		if had.version == fmt.Sprint(d.run, v.number) {
			continue
		}
		switch r := d.respond(ctx, &url.URL{Path: had.path}); {
		case r == nil:
		case r.Failed:
			errs = append(errs, r.Diagnostics...)
		case d.receiptOf(r, had.path).sum != had.sum:
			outdated = true
		}
	}
	return outdated, errs
}
