// Package build is the driver that writes a site. Its folder goes in; a finished output
// folder, a report and diagnostics come out. Package dev is the other driver.
package build

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/registry"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/typings"
)

// Options says what to build. Only Dir is needed.
type Options struct {
	project.Options
	StandIns bool   // each redirect gets its page, even if the host has a rule for it
	Explain  string // the URL of a page
	// Progress is told of each page, from any goroutine.
	Progress func(stage string, done, total int)
	Registry *registry.Registry // nil for the default

	isolate bool // no page reuses the work of another, which is what tests compare with
}

// Report is what came of a build.
type Report struct {
	Root, Out    string
	Config       site.Config
	Pages        []*pipeline.Page  // without endpoints and redirects
	Explained    *pipeline.Page    // the one that Options.Explain names
	Moved        map[string]string // the destination of each stand-in that was left out, by its file
	Changes      output.Changes
	Stages       []StageTime
	Diagnostics  []diag.Diagnostic
	Failed       bool
	Types        error  // why .kastro/types is not up to date, which fails no build
	TypesSkipped string // why tsc cannot check such a site
}

// Run builds a site. Unless it succeeds, the previous output stays whole. The error is the
// context's; what is wrong with the site is in the report.
func Run(ctx context.Context, options Options) (*Report, error) {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	var log diag.Log
	report, watch := &Report{Types: typings.ErrNotLoaded}, newStopwatch()
	driver := project.Driver{Log: &log, Runtime: render.NewRuntime(!options.NoCache), WorkAhead: true, ShareWork: !options.isolate, Finished: watch.lap}
	source, kind, err := cmp.Or(options.Registry, registry.Default()).Open(ctx, options.Options, driver)
	if err == nil {
		report.TypesSkipped = kind.SkipsTypes()
		err = build(ctx, source, kind, options, report)
	}
	source.Close()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	log.Add(err)
	if source != nil {
		report.Root = source.Tree.Root()
	}
	report.Stages, report.Diagnostics = watch.stages, source.Diagnostics(&log)
	report.Failed = source == nil || source.Failed()
	return report, nil
}

// build takes a site through the stages, until one of them has errors.
func build(ctx context.Context, source *project.Source, kind flavor.Flavor, options Options, report *Report) error {
	configured, err := project.Configure(ctx, source, kind)
	report.Config = configured.Config
	if err != nil {
		return err
	}
	source.Finished("config")

	out, err := openFolder(ctx, configured)
	if err != nil {
		return err
	}
	report.Out = out.dir
	source.Finished("cache and output")

	loaded, err := project.Load(ctx, configured, kind, out)
	defer func() {
		if ctx.Err() == nil {
			report.Types = loaded.WriteTypes(ctx) // for a failed build too
		}
	}()
	if err != nil {
		return err
	}
	planned, err := plan.Make(ctx, loaded, kind)
	if err != nil {
		return err
	}
	w := &writer{Pipeline: pipeline.New(planned, kind), options: options, out: out, report: report}
	return w.write(ctx)
}

// OutDir returns the folder that a site's config has it built into, or "" if it has no
// config that can say. The error has what is wrong with the config.
func OutDir(ctx context.Context, options project.Options) (string, error) {
	known := registry.Default()
	tree, _ := site.Open(options.Dir) // whoever reads the output reports that
	if tree == nil || !slices.ContainsFunc(known.Flavors, func(f flavor.Flavor) bool { return f.MayNameOutDir(tree) }) {
		return "", nil
	}
	var log diag.Log
	options.Console, options.Jobs = nil, 1
	source, kind, err := known.Open(ctx, options, project.Driver{Log: &log, Runtime: render.NewRuntime(!options.NoCache)})
	var configured *project.Site
	if err == nil {
		configured, err = project.Configure(ctx, source, kind)
	}
	source.Close()
	if err == nil {
		return outDir(configured), nil
	}
	if !errors.Is(err, diag.ErrFailed) {
		return "", err
	}
	var errs []error
	for _, d := range log.All() {
		errs = append(errs, &d)
	}
	return "", errors.Join(errs...)
}
