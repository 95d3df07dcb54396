package build

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// OutDir returns the folder that an Astro project's config has it built into, or "" for
// any other site. The error has what is wrong with the config.
func OutDir(ctx context.Context, options Options) (string, error) {
	options.Console, options.Jobs = nil, 1
	b := &build{Options: options}
	defer b.close()
	if tree, _ := site.Open(options.Dir); tree == nil || site.FindAstroConfig(tree) == "" {
		return "", nil
	}
	if err := b.runStages(ctx, b.planning()[:2]); err != nil || !b.log.Failed() {
		return b.outDir(), err
	}
	var errs []error
	for _, d := range b.log.All() {
		errs = append(errs, &d)
	}
	return "", errors.Join(errs...)
}

func (b *build) outDir() string {
	switch dir := b.config.Project.OutDir; {
	case b.Out != "":
		return b.Out
	case dir == "":
		return b.tree.Abs("dist")
	case filepath.IsAbs(dir):
		return dir
	default:
		return b.tree.Abs(dir)
	}
}

// checkProject names the files that Astro would act on by their names alone, and the
// variables that do not fit their schema.
func (b *build) checkProject() error {
	_, err := b.config.ReadEnv(b.metaEnv(), func(f site.EnvField) bool { return f.Access == "public" || b.config.Project.CheckSecrets })
	errs := []error{err, b.findFonts()}
	find := func(names []string, endings ...string) (at diag.Position, text string, found bool) {
		for _, name := range names {
			for _, ending := range endings {
				if b.tree.Has(name + ending) {
					text, _ = b.tree.Text(name + ending) // it is only looked at
					return diag.Position{File: name + ending}, text, true
				}
			}
		}
		return at, "", false
	}
	code := []string{".js", ".mjs", ".ts", ".mts"}
	if at, _, found := find([]string{"src/middleware", "src/middleware/index"}, code...); found {
		errs = append(errs, diag.Errorf(at, "Kastro runs no middleware").
			WithHint("Import what the pages share from a module, or change them with `transforms` in kastro.config.ts."))
	}
	if at, text, _ := find([]string{"src/actions", "src/actions/index"}, code...); strings.Contains(text, "astro:actions") {
		errs = append(errs, diag.Errorf(at, "Kastro has no actions, since it makes static sites only").
			WithHint("Send the form to a service, with its action attribute or with fetch in a <script>."))
	}
	if at, text, _ := find([]string{"src/fetch"}, code...); strings.Contains(text, "export default") {
		errs = append(errs, diag.Warningf(at, "Kastro does not send requests through this file").WithHint("If it is an ordinary module, give it another name."))
	}
	if at, text, found := find([]string{"postcss.config", ".postcssrc"}, append(code, "", ".cjs", ".cts", ".json", ".yaml", ".yml")...); found {
		fault := diag.Errorf(at, "Kastro does not run PostCSS").WithHint("Run it beforehand with its config in another folder, and import the CSS that it writes.")
		// Without prefixes and minifying, a site still looks the same.
		if rest := strings.ReplaceAll(text, "postcss-load-config", ""); !strings.Contains(rest, "tailwind") && !strings.Contains(rest, "postcss-") &&
			(strings.Contains(rest, "autoprefixer") || strings.Contains(rest, "cssnano")) {
			fault.Severity = diag.Warning
		}
		errs = append(errs, fault)
	}
	return errors.Join(errs...)
}

// findFonts turns the sources of the config's fonts into files.
func (b *build) findFonts() error {
	var errs []error
	for _, family := range b.config.Project.Fonts {
		for _, variant := range family.Options.Variants {
			for i, source := range variant.Src {
				file, ok := source.URL, b.tree.Has(source.URL)
				if !ok {
					file, ok = b.resolver.Resolve(source.URL, site.FindAstroConfig(b.tree))
				}
				if variant.Src[i].URL = file; !ok {
					errs = append(errs, diag.Errorf(b.config.Position("fonts"), "cannot find the font %s", source.URL).
						WithHint("Give its path from the project's folder, or in a package that is installed."))
				}
			}
		}
	}
	return errors.Join(errs...)
}

// checkPrerender refuses a route that asks to be rendered on request.
func (b *build) checkPrerender(ctx context.Context, m *graph.Module, lang string) error {
	if !slices.Contains(m.Code.Exports, "prerender") {
		return nil
	}
	request := b.request(m, lang)
	result, err := b.evaluate(ctx, "prerender", request, func() (render.Result, error) { return b.renderer.Export(ctx, request, "prerender") })
	if prerender := true; err != nil || json.Unmarshal(result.Value, &prerender) != nil || prerender {
		return err
	}
	return diag.Errorf(exportPosition(m, "prerender"), "Kastro cannot render a route on request, since it makes static sites only").
		WithHint("Remove the export to render it at build time, and fetch what changes from a <script>.")
}

// conflict returns what prerenderConflictBehavior makes of two pages at one path.
func (b *build) conflict(first, j *job) error {
	b.displaced = append(b.displaced, j)
	fault := diag.Warningf(diag.Position{File: j.Source}, "%s and %s both make %s, and the first takes it", first.Source, j.Source, j.URL).
		WithHint("Leave it out of one.")
	if first.route == j.route {
		fault = diag.Warningf(exportPosition(j.Module, "getStaticPaths"), "getStaticPaths gives %s twice%s", j.URL, b.sourcesOf(first, j)).
			WithHint("Make the `params` of each page differ.")
	}
	switch b.config.Project.Conflicts {
	case "ignore":
		return nil
	case "error":
		fault.Severity = diag.Error
	}
	return fault
}

// yieldToPublic drops the pages whose place a public file has, as Astro does.
func (b *build) yieldToPublic() {
	b.dropJobs(func(j *job) bool {
		if b.files[j.File] {
			b.displaced = append(b.displaced, j)
			b.log.Add(diag.Warningf(diag.Position{File: j.Source}, "%s/%s takes the place of what this makes", publicDir, j.File).WithHint("Rename or remove one."))
		}
		return b.files[j.File]
	})
}

func (b *build) dropJobs(drop func(*job) bool) {
	dropped := map[*graph.Page]bool{}
	b.jobs = slices.DeleteFunc(b.jobs, func(j *job) bool {
		if drop(j) {
			dropped[j.Page] = true
		}
		return dropped[j.Page]
	})
	b.report.Pages = slices.DeleteFunc(b.report.Pages, func(p *graph.Page) bool { return dropped[p] })
}
