package astro

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// AddCollections runs the loaders. The content config is a graph of its own, since what it
// loads decides which MDX files the site's graph has.
func (Flavor) AddCollections(ctx context.Context, whole *project.Project) error {
	file, ok := whole.SchemaFile()
	if !ok {
		return nil
	}
	entries := []string{file, loadersModule}
	if _, ok := findZod(whole.Resolver, file); ok {
		entries = append(entries, schemasModule)
	}
	p, err := whole.LoadApart(ctx, entries)
	if err != nil {
		return err
	}
	defer p.Go(p.Renderer.Close) // zod takes a while to free
	if p.Cold && p.Jobs > 1 {    // the loaders keep one core busy
		p.Go(func() {
			p.Runtime.Prepare(ctx, p.Catalog, dialectModule, loadersModule, contentModule, componentsModule, assetsModule)
		})
	}
	schemas := -1
	if m := p.Graph.Entry(schemasModule); m != nil {
		schemas = m.ID
	}
	run := project.Runner{Project: p}
	request := run.Request(p.Graph.Entry(file), p.Config.AllLanguages()[0])
	result, err := run.Evaluate(ctx, "loaders", request, func() (render.Result, error) {
		return p.Renderer.Apply(ctx, request, p.Graph.Entry(loadersModule), "load", schemas)
	})
	if err == nil {
		err = declare(p, file, result.Value)
	}
	return errors.Join(append(result.Warnings, err)...)
}

// declare takes in what the loaders have stored, and returns what is wrong with it.
func declare(p *project.Project, config string, value json.RawMessage) error {
	var loaded struct {
		Collections map[string][]collection.Stored
		Issues      []struct {
			Collection, ID, File, Message, Hint string
			Field, Within                       []string
			Warning                             bool
		}
	}
	errs := []error{json.Unmarshal(value, &loaded)}
	for _, name := range slices.Sorted(maps.Keys(loaded.Collections)) {
		p.Library.Declare(name, loaded.Collections[name])
	}
	for _, issue := range loaded.Issues {
		message := issue.Message
		if len(issue.Field) > 0 {
			message = strings.Join(issue.Field, ".") + ": " + message
		}
		d := diag.Errorf(p.Graph.Entry(config).ExportPosition(issue.Collection), "in the entry %q, %s", issue.ID, message)
		if p.Tree.Has(issue.File) {
			d = diag.Errorf(p.Library.Locate(&collection.Entry{File: issue.File, Record: -1}, append(issue.Within, issue.Field...)), "%s", message)
		}
		d.Hint = issue.Hint
		if d.Hint == "" {
			d = d.WithHint("Change it, or the schema of %q in %s.", issue.Collection, config)
		}
		if issue.Warning {
			d.Severity = diag.Warning
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}

// CheckContent does nothing, since the loaders have run the schemas.
func (Flavor) CheckContent(context.Context, *project.Project) error { return nil }

// CollectionHint says how to define a collection.
func (Flavor) CollectionHint(string) string {
	return "Define it in src/content.config.ts, and export it in `collections`."
}

// OutlinesWithBody reports true, since render() gives both.
func (Flavor) OutlinesWithBody() bool { return true }
