package build

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// checkBudgets fails the pages that weigh more than the config allows.
func (w *writer) checkBudgets(ctx context.Context) error {
	if len(w.Config.Budgets) == 0 {
		return nil
	}
	compressor := asset.NewCompressor("fast")
	wire := func(files ...graph.Asset) (bytes int) {
		for _, file := range files {
			if w.Config.Compress == "off" && file.File != "" {
				// The host will compress it, so a budget must mean the same as ever.
				file, _ = w.Assets.Once("wire "+file.File, func() (graph.Asset, error) {
					br, gz := compressor.Compress(file.File, w.out.stage.Read(file.File))
					return graph.Asset{Sizes: output.Sizes{Raw: file.Sizes.Raw, Brotli: len(br), Gzip: len(gz)}}, nil
				})
			}
			bytes += file.Sizes.Wire()
		}
		return bytes
	}
	return parallel.Each(ctx, w.Jobs, w.all, func(p *pipeline.Page) {
		if !p.IsPage() {
			return
		}
		styles, scripts := p.Loads()
		for _, budget := range w.Config.BudgetsOf(p.File) {
			html, css, js := wire(graph.Asset{File: p.File, Sizes: p.Sizes}), wire(styles...), wire(scripts...)
			for _, c := range []struct {
				what  string
				limit *site.Size
				bytes int
			}{{"HTML", budget.HTML, html}, {"CSS", budget.CSS, css}, {"JS", budget.JS, js}, {"HTML, CSS and JS", budget.Total, html + css + js}} {
				if c.limit != nil && c.bytes > int(*c.limit) {
					w.Log.Add(diag.Errorf(w.Config.Position("budgets"), "the page has %d bytes of %s on the wire, and its budget is %d", c.bytes, c.what, *c.limit).
						WithHint("Raise the budget, or see what the page is made from with `kastro build --explain`."), p.URL)
				}
			}
		}
	})
}
