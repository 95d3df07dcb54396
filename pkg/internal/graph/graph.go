// Package graph says what everything is made from. Entry files go in; out come all
// the modules that they lead to, compiled, with their stylesheets and packages. As
// the build goes on, it also records each page with its inputs and its assets.
package graph

import (
	"maps"
	"slices"
	"sort"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// Graph is the modules of a site. It does not change once it is loaded.
type Graph struct {
	Modules    []*Module // by ID
	Browser    *Module   // kastro/dom's functions for the browser
	Highlight  *Module   // the stylesheet for highlighted code, if there is any Markdown
	Responsive *Module   // the stylesheet for Astro's responsive images, if the config asks for it
	Sheets     []*Sheet
	Packages   []*bundle.Package
	// PackageScript has all the packages, if there are any.
	PackageScript string
	// BrowserBuilds returns the same for their builds for browsers. It bundles them when it is first called.
	BrowserBuilds func() (string, error)
	Paperclip     *paperclip.Project // the .pc files that have been read

	byKey   map[key]*Module
	code    []*Module // in the order of their sites
	sheets  map[string]*Sheet
	targets map[*compile.Import]*Module
}

// Kind is what a module is made from.
type Kind string

// The kinds of module.
const (
	Code     Kind = "code"
	JSON     Kind = "json"
	Data     Kind = "data" // JSON with dates
	Markdown Kind = "markdown"
	Text     Kind = "text"
	Image    Kind = "image"
	Font     Kind = "font"
	Worker   Kind = "worker"
	Script   Kind = "script" // for the browser, from a component; its Text is the markup that loads it
	Style    Kind = "sheet"
	Package  Kind = "package"
	Native   Kind = "native" // the runtime provides it
)

// Module is something that can be imported.
type Module struct {
	ID   int
	Kind Kind
	File string // a native module's name

	Code    *compile.Module
	Base    int       // the number of its first site
	Imports []*Module // for each of Code's, nil where nothing is to be loaded; or what a sheet composes from
	Text    string
	Index   int // in Sheets, Packages or the library

	Inputs []string // the files of a worker or a script
	Script *bundle.Inline

	lowered *syntax.Module          // the file that it is, or is a part of
	exports []string                // of a native module
	sheets  []*Sheet                // that are in it
	named   map[string]bundle.Named // by the paths of their file: URLs
	broken  bool
}

// Sheet is a stylesheet: a file, or a css template.
type Sheet struct {
	*style.Sheet
	Name string // the same from build to build
	File string
	Site int // of the template, or -1

	reads compile.Reads // of the template
}

// Site returns the module that a site is in, and its number there.
func (g *Graph) Site(site int) (*compile.Module, int) {
	m := g.code[sort.Search(len(g.code), func(i int) bool { return g.code[i].Base > site })-1]
	return m.Code, site - m.Base
}

// Entry returns the module of a file that the graph was loaded from.
func (g *Graph) Entry(file string) *Module { return g.byKey[entryKey(file)] }

// Sheet returns a sheet by its name, or nil.
func (g *Graph) Sheet(name string) *Sheet { return g.sheets[name] }

// Target returns the module that an import loads, or nil.
func (g *Graph) Target(imp *compile.Import) *Module { return g.targets[imp] }

// Shares reports whether any page can move a stylesheet to the site-wide file.
func (g *Graph) Shares() bool {
	return slices.ContainsFunc(g.code, func(m *Module) bool { return m.Code.Shares })
}

// Literals returns the words that the site's code writes as ids and classes.
func (g *Graph) Literals() (words []string) {
	for _, m := range g.code {
		words = append(words, m.Code.Literals...)
	}
	return words
}

// IsBroken reports whether a module leads to one that could not be read.
func (g *Graph) IsBroken(entry *Module) (broken bool) {
	reach(entry, func(m *Module) { broken = broken || m.broken })
	return broken
}

// Files returns the files that a module is made from, directly or not.
func (g *Graph) Files(entry *Module) []string {
	files := map[string]bool{}
	reach(entry, func(m *Module) {
		own := append([]string{m.File}, m.Inputs...)
		for _, sheet := range m.sheets {
			own = append(own, sheet.Files()...)
		}
		for _, file := range own {
			if m.Kind != Native {
				files[file] = true
			}
		}
	})
	return slices.Sorted(maps.Keys(files))
}
