package kastro

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// FindContent lists the routes, and as content the Markdown pages and all in src/content.
func (Flavor) FindContent(s *project.Site) (found project.Content, err error) {
	var pages []string
	if found.Folder, pages, err = layTheme(s); err != nil {
		return found, err
	}
	found.Routes, err = route.Find(pages, s.Config.AllLanguages(), s.Formats.Pages())
	s.Log.Add(err)
	found.Routes = dropReplacedRoutes(s.Tree, found.Routes)
	findJSXEndpoints(s.Tree, found.Routes)
	entries, err := s.Tree.List(collection.Dir)
	found.Sources = slices.Concat(found.Folder, collection.Sources(entries, collection.Dir, ""))
	for _, r := range found.Routes {
		if r.Kind == route.Markdown {
			found.Sources = append(found.Sources, collection.Source{File: r.File, Name: r.File[len(route.Dir)+1:]})
		}
	}
	return found, err
}

// AddCollections does nothing, since the folders in src/content are the collections.
func (Flavor) AddCollections(context.Context, *project.Project) error { return nil }

// Entries returns the module that has the schemas, if there is one.
func (Flavor) Entries(s *project.Site) []string {
	if file, ok := s.SchemaFile(); ok {
		return []string{file}
	}
	return nil
}

// CheckContent runs the collections' schemas, once for the whole build, and then finds the
// images in the data that those have made.
func (Flavor) CheckContent(ctx context.Context, p *project.Project) error {
	file, ok := p.SchemaFile()
	if !ok {
		return p.Library.FindImages()
	}
	run := project.Runner{Project: p}
	request := run.Request(p.Graph.Entry(file), p.Config.AllLanguages()[0])
	result, err := run.Evaluate(ctx, "schemas", request, func() (render.Result, error) { return p.Renderer.Validate(ctx, request) })
	if err == nil {
		err = p.Renderer.ApplyVerdicts(file, result.Value)
	}
	return errors.Join(append(result.Warnings, err, p.Library.FindImages())...)
}

// CollectionHint says how to define a collection.
func (Flavor) CollectionHint(name string) string {
	return fmt.Sprintf("Put its entries in %s/%s.", collection.Dir, name)
}

// OutlinesWithBody reports false, since lists show excerpts.
func (Flavor) OutlinesWithBody() bool { return false }
