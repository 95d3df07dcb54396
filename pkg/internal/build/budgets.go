package build

import (
	"context"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// checkBudgets fails the pages that weigh more than the config allows.
func (b *build) checkBudgets(ctx context.Context) error {
	if len(b.config.Budgets) == 0 {
		return nil
	}
	compressor := asset.NewCompressor("fast")
	wire := func(files ...graph.Asset) (bytes int) {
		for _, file := range files {
			if b.config.Compress == "off" && file.File != "" {
				// The host will compress it, so a budget must mean the same as ever.
				file, _ = b.once("wire "+file.File, func() (graph.Asset, error) {
					br, gz := compressor.Compress(file.File, b.stage.Read(file.File))
					return graph.Asset{Sizes: output.Sizes{Raw: file.Sizes.Raw, Brotli: len(br), Gzip: len(gz)}}, nil
				})
			}
			bytes += file.Sizes.Wire()
		}
		return bytes
	}
	return each(ctx, b.Jobs, b.report.Pages, func(p *graph.Page) {
		for _, budget := range b.budgetsOf(p) {
			html, css, js := wire(graph.Asset{File: p.File, Sizes: p.Sizes}), wire(p.Styles...), wire(p.Scripts...)
			for _, c := range []struct {
				what  string
				limit *site.Size
				bytes int
			}{{"HTML", budget.HTML, html}, {"CSS", budget.CSS, css}, {"JS", budget.JS, js}, {"HTML, CSS and JS", budget.Total, html + css + js}} {
				if c.limit != nil && c.bytes > int(*c.limit) {
					b.log.Add(diag.Errorf(b.config.Position("budgets"), "the page has %d bytes of %s on the wire, and its budget is %d", c.bytes, c.what, *c.limit).
						WithHint("Raise the budget, or see what the page is made from with `kastro build --explain`."), p.URL)
				}
			}
		}
	})
}

func (b *build) budgetsOf(p *graph.Page) (budgets []site.Budget) {
	path := "/" + strings.TrimSuffix(strings.TrimSuffix(p.File, "index.html"), "/")
	for _, budget := range b.config.Budgets {
		if budget.Pages == "" || doublestar.MatchUnvalidated("/"+strings.Trim(budget.Pages, "/"), path) {
			budgets = append(budgets, budget)
		}
	}
	return budgets
}

// scriptBudget returns the least that a budget allows the JS of some pages, or else zero.
func (b *build) scriptBudget(jobs []*job) (least int) {
	for _, j := range jobs {
		for _, budget := range b.budgetsOf(j.Page) {
			if budget.JS != nil && (least == 0 || int(*budget.JS) < least) {
				least = int(*budget.JS)
			}
		}
	}
	return least
}
