package graph

import (
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// Page is an HTML file of the output, with what it is made from and what it loads.
type Page struct {
	URL, File string
	Lang      string
	Source    string
	Module    *Module       // nil if no code makes it
	Reads     []string      // the files that it took Markdown from, or that its code read
	Took      time.Duration // to render; zero if it came from the cache
	Sizes     output.Sizes
	Styles    []Asset
	Scripts   []Asset // the first is the one that it names
}

// Asset is a hashed file of the output, or text that goes into the page in its place.
type Asset struct {
	Inline string
	File   string
	Sizes  output.Sizes
}

// Inputs returns the site's files that a page depends on.
func (g *Graph) Inputs(p *Page) []string {
	files := slices.DeleteFunc(slices.Concat([]string{p.Source}, g.Files(p.Module), p.Reads), modules.IsOwn)
	slices.Sort(files)
	return slices.Compact(files)
}
