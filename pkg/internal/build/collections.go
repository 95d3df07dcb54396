package build

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// placed gives a position to the diagnostics that lack one.
func placed(err error, at diag.Position) error {
	var errs []error
	for _, d := range diag.From(err) {
		if d.Line == 0 && (d.File == "" || d.File == at.File) {
			d.Position = at
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}

// runLoaders fills the collections of an Astro project. Its content config is a graph of
// its own, since what it loads decides which MDX files the site's graph has.
func (b *build) runLoaders(ctx context.Context) (err error) {
	file, ok := b.schemaFile()
	if !ok {
		return nil
	}
	entries := []string{file, modules.Collections}
	if _, ok := graph.FindZod(b.resolver, file); ok {
		entries = append(entries, modules.Schemas)
	}
	if b.graph, err = b.load(ctx, entries); err != nil || b.log.Failed() {
		return err
	}
	if err := b.sumSources(ctx); err != nil {
		return err
	}
	b.renderer = b.newRenderer(b.graph)
	defer b.meanwhile.Go(b.renderer.Close) // zod takes a while to free
	if b.cold && b.Jobs > 1 {              // the loaders keep one core busy
		b.meanwhile.Go(func() { b.runtime.Prepare(ctx, modules.Collections, modules.Content, modules.Astro, "astro:assets") })
	}
	request, schemas := b.request(b.graph.Entry(file), b.languages()[0]), -1
	if m := b.graph.Entry(modules.Schemas); m != nil {
		schemas = m.ID
	}
	result, err := b.evaluate(ctx, "loaders", request, func() (render.Result, error) {
		return b.renderer.Apply(ctx, request, b.graph.Entry(modules.Collections), "load", schemas)
	})
	if b.states.Clear(); err == nil {
		err = b.declare(file, result.Value)
	}
	return errors.Join(append(result.Warnings, err)...)
}

// declare takes in what the loaders have stored, and returns what is wrong with it.
func (b *build) declare(config string, value json.RawMessage) error {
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
		b.library.Declare(name, loaded.Collections[name])
	}
	for _, issue := range loaded.Issues {
		message := issue.Message
		if len(issue.Field) > 0 {
			message = strings.Join(issue.Field, ".") + ": " + message
		}
		d := diag.Errorf(exportPosition(b.graph.Entry(config), issue.Collection), "in the entry %q, %s", issue.ID, message)
		if b.tree.Has(issue.File) {
			d = diag.Errorf(b.library.Locate(&collection.Entry{File: issue.File, Record: -1}, append(issue.Within, issue.Field...)), "%s", message)
		}
		if d.Hint = issue.Hint; d.Hint == "" {
			d = d.WithHint("Change it, or the schema of %q in %s.", issue.Collection, config)
		}
		if issue.Warning {
			d.Severity = diag.Warning
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}
