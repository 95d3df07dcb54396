package build

import (
	"context"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
)

// A writer sends all that a plan lists through the pipeline, into the output folder.
type writer struct {
	*pipeline.Pipeline
	options Options
	out     *folder
	report  *Report

	all     []*pipeline.Page // with endpoints and redirects
	waiting []*pipeline.Page // those that cannot be finished before all are drafted
}

func (w *writer) write(ctx context.Context) error {
	for _, step := range []struct {
		name string
		run  func(context.Context) error
	}{
		{"routes", w.choosePages},
		{"rendering", w.draft},
		{"scripts", w.bundle},
		{"writing", w.finish},
		{"public files", w.writePublic},
		{"sitemap", w.writeSiteFiles},
		{"links", w.checkLinks},
		{"budgets", w.checkBudgets},
		{"commit", w.commit},
	} {
		if err := w.Log.Check(ctx, step.run(ctx)); err != nil {
			return err
		}
		w.Finished(step.name)
	}
	return nil
}

// choosePages takes all outputs but the pages of the redirects that the host has rules for.
// Links to those stay valid, since the plan has them.
func (w *writer) choosePages(context.Context) error {
	w.report.Moved = map[string]string{}
	for _, r := range w.StandIns {
		if to, _, _ := w.Links.Resolve(r.To, w.Config.Base); !w.options.StandIns && host.ReplacesStandIn(w.Config, to) {
			w.report.Moved[r.File] = to
		}
	}
	for _, o := range w.Outputs {
		w.all = append(w.all, &pipeline.Page{Output: o})
	}
	err := w.findExplained()
	w.all = slices.DeleteFunc(w.all, func(pg *pipeline.Page) bool { return pg.Route == nil && w.report.Moved[pg.File] != "" })
	return err
}

// findExplained finds the page that is to be explained, by its URL with or without
// the base and the slashes around it.
func (w *writer) findExplained() error {
	if w.options.Explain == "" {
		return nil
	}
	want := strings.Trim(w.options.Explain, "/")
	urls := make([]string, len(w.all))
	for i, pg := range w.all {
		urls[i] = pg.URL
		if want == strings.Trim(pg.URL, "/") || want == strings.Trim(strings.TrimSuffix(pg.File, "index.html"), "/") {
			pg.Explanation = &pipeline.Explanation{}
			w.report.Explained = pg
			return nil
		}
	}
	return diag.Errorf(diag.Position{}, "there is no page at %s to explain", w.options.Explain).
		WithHint("The nearest are %s.", strings.Join(diag.Nearest(w.options.Explain, urls, 3), ", "))
}

func (w *writer) progress(stage string) pipeline.Progress {
	return func(done, total int) {
		if w.options.Progress != nil {
			w.options.Progress(stage, done, total)
		}
	}
}

func (w *writer) draft(ctx context.Context) (err error) {
	w.waiting, err = w.DraftAll(ctx, w.all, w.out, w.progress("rendering"))
	return err
}

func (w *writer) bundle(ctx context.Context) error { return w.Bundle(ctx, w.waiting) }

func (w *writer) finish(ctx context.Context) error {
	defer w.Go(w.Renderer.Close) // no more code runs, and the commit needs the memory
	return w.FinishAll(ctx, w.waiting, w.out, w.progress("writing"))
}

func (w *writer) checkLinks(ctx context.Context) error {
	return w.CheckLinks(ctx, w.all, w.out.isAsset)
}

func (w *writer) commit(context.Context) (err error) {
	if w.Failed() {
		return nil
	}
	w.report.Pages = slices.DeleteFunc(slices.Clone(w.all), func(pg *pipeline.Page) bool { return !pg.IsPage() || pg.Answer.Empty })
	w.Go(func() { w.out.cache.Close(true) }) // the commit keeps only one core busy
	w.report.Changes, err = w.out.stage.Commit()
	if w.CacheDir() != "" {
		w.Media.Trim()
	}
	return err
}
