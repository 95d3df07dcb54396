package graph

import (
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// Page is an HTML file of the output, with what it is made from and what it loads.
type Page struct {
	URL, File string
	Lang      string
	Source    string
	Module    *Module      // nil if no code makes it
	Reads     engine.Reads // what its code read while it ran, content included
	Sizes     output.Sizes
	Styles    []Asset
	Scripts   []Asset // the first is the one that it names
}

// Asset is a hashed file of the output.
type Asset struct {
	File  string
	Sizes output.Sizes
}

// Inputs returns the site's files that a page depends on.
func (g *Graph) Inputs(p *Page) []string {
	files := slices.DeleteFunc(slices.Concat([]string{p.Source}, g.Files(p.Module), p.Reads.Files), modules.IsOwn)
	slices.Sort(files)
	return slices.Compact(files)
}
