package astro

import (
	"context"
	"errors"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// ReadConfig reads Astro's config, and adds the keys of Kastro's.
func (f Flavor) ReadConfig(ctx context.Context, s *project.Source, own project.ConfigFile) (site.Config, error) {
	c, err := f.runConfig(ctx, s)
	if err == nil && own.Name != "" {
		err = c.Extend(own.Name, own.Text, own.Value, c.Refuse)
	}
	if err := s.Log.Check(ctx, err); err != nil {
		return *c.Config, err
	}
	_, envFaults := c.ReadEnv(s.Under(*c.Config, f).MetaEnv, func(field config.EnvField) bool { return field.Access == "public" || c.Project.CheckSecrets })
	err = errors.Join(envFaults, findFonts(s, c), checkFiles(s.Tree), s.Flags.Apply(c.SetFlag))
	return *c.Config, err
}

// runConfig returns Astro's defaults, with what its config says. It logs the faults of the keys.
func (f Flavor) runConfig(ctx context.Context, s *project.Source) (*config.Config, error) {
	file := config.Find(s.Tree)
	defaults, err := config.Parse(file, "", nil)
	if file == "" || err != nil {
		return defaults, err
	}
	exported, g, err := s.Under(*defaults.Config, f).RunConfig(ctx, file, projectModule, func(r *render.Renderer, request render.Request) (render.Result, error) {
		return r.Apply(ctx, request, r.Graph.Entry(projectModule), "describeConfig", nil)
	})
	if err != nil {
		return defaults, err
	}
	c, err := config.Parse(file, exported.Text, exported.Value)
	s.Log.Add(err) // it may be warnings alone
	c.Project.Graph = g
	return c, nil
}

// findFonts turns the sources of the config's fonts into files.
func findFonts(s *project.Source, c *config.Config) error {
	var errs []error
	for _, family := range c.Project.Fonts {
		for _, variant := range family.Options.Variants {
			for i, source := range variant.Src {
				file, ok := source.URL, s.Tree.Has(source.URL)
				if !ok {
					file, ok = s.Resolver.Resolve(source.URL, c.File())
				}
				variant.Src[i].URL = file
				if !ok {
					errs = append(errs, diag.Errorf(c.Position("fonts"), "cannot find the font %s", source.URL).
						WithHint("Give its path from the project's folder, or in a package that is installed."))
				}
			}
		}
	}
	return errors.Join(errs...)
}

// checkFiles names the files that Astro would act on by their names alone.
func checkFiles(tree *site.Tree) error {
	var errs []error
	find := func(names []string, endings ...string) (at diag.Position, text string, found bool) {
		for _, name := range names {
			for _, ending := range endings {
				if tree.Has(name + ending) {
					text, _ = tree.Text(name + ending) // it is only looked at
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
	return errors.Join(errs...)
}
