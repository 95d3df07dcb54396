package serve

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/workbench"
)

// An artboard has the URL of its page and a query, so that relative URLs in it hold.

func isArtboard(u *url.URL) bool { return u.Query().Has(workbench.BoardQuery) }

func isWorkbench(u *url.URL) bool {
	return strings.HasPrefix(u.Path+"/", workbench.Path) && u.Path != scriptPath && u.Path != socketPath && !isArtboard(u)
}

// versionFor returns the version that answers a URL, or nil if v has turned stale. That
// is the traced one for an artboard, and for a hashed file that only artboards have.
func (d *Dev) versionFor(v *version, u *url.URL) *version {
	if isArtboard(u) {
		d.hasArtboards.Store(true)
	} else if !d.hasArtboards.Load() || !strings.Contains(u.Path, "/"+asset.Dir) || v.rules().answer(v, u).status == http.StatusOK {
		return v
	}
	traced, err := v.Traced()
	if err != nil {
		return nil
	}
	d.report(traced.Diagnostics)
	return &version{traced, v.number}
}
