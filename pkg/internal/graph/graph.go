// Package graph says what a site's code is made from. Entry files go in; out come all the
// modules that they lead to, compiled, with their stylesheets and packages. Each kind of
// file is read by a plugin; see package format.
package graph

import (
	"maps"
	"regexp"
	"slices"
	"sort"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Graph is the modules of a site. It does not change once it is loaded.
type Graph struct {
	Modules   []*Module // by ID
	Browser   *Module   // kastro/dom's functions for the browser
	Highlight *Module   // the stylesheet for highlighted code, if any page may need it
	Sheets    []*Sheet
	Triggered []*Sheet // those that have a Trigger
	Packages  []*bundle.Package
	// PackageScript has all the packages, if there are any.
	PackageScript string
	// BrowserBuilds returns the same for their builds for browsers. It bundles them when it is first called.
	BrowserBuilds func() (string, error)

	// A graph has these if its loader has a Linking.
	Inline  map[string]media.Inline     // the markup of each image that can stand in a page, by file
	Bundles map[string]Bundle           // by the name of a component's script
	Runs    map[string]func() style.Run // the runs of declarations by their ids, if it is traced

	plugins []plugin
	byRef   map[format.Ref]*Module
	code    []*Module // in the order of their sites
	sheets  map[string]*Sheet
	targets map[*compile.Import]*Module
	sums    []func() cache.Key // by ID

	compiledApart sync.Map // the keys are the *style.Sheet that tools have made, and that Sheets lacks
}

// The kinds of module: those that plugins load, and three of the graph's own.
const (
	Code     = format.Code
	Package  = format.Package
	JSON     = format.JSON
	Data     = format.Data
	Text     = format.Text
	Markdown = format.Markdown
	Image    = format.Image
	Style    = format.Style

	Worker format.Kind = "worker"
	Script format.Kind = "script" // for the browser, from a component; its Text is the markup that loads it
	Native format.Kind = "native" // the runtime provides it
)

// Module is something that can be imported.
type Module struct {
	ID   int
	Kind format.Kind
	File string // a native module's name

	Code    *compile.Module
	Base    int       // the number of its first site
	Imports []*Module // for each of Code's, nil where nothing is to be loaded; or what a sheet composes from
	Text    string
	Index   int // in Sheets, Packages or the library

	Inputs []string // the other files that it is made from
	Script *bundle.Inline

	ref     format.Ref
	needs   []format.Ref
	lowered *syntax.Module          // the file that it is, or is a part of
	exports []string                // of a native module
	sheets  []*Sheet                // that are in it
	named   map[string]bundle.Named // by the paths of their file: URLs
	broken  bool
}

// Sheet is a stylesheet: a file, or a css template.
type Sheet struct {
	*style.Sheet
	Name    string // the same from build to build
	File    string
	Site    int    // of the template, or -1
	Trigger string // see format.Module

	reads compile.Reads // of the template
}

// Site maps a source location's id to its module, and to its number there.
func (g *Graph) Site(site int) (*compile.Module, int) {
	m := g.code[sort.Search(len(g.code), func(i int) bool { return g.code[i].Base > site })-1]
	return m.Code, site - m.Base
}

// Entry returns the module of a file that the graph was loaded from.
func (g *Graph) Entry(file string) *Module { return g.byRef[entryRef(file)] }

// Find returns a module, or nil if the graph lacks it.
func (g *Graph) Find(ref format.Ref) *Module { return g.byRef[ref] }

// Declarations returns the TypeScript declarations of a file, if its format has any and it
// can be read.
func (g *Graph) Declarations(file string) (string, bool) {
	for _, p := range g.plugins {
		if p.Declare != nil && p.Has(file) {
			text, err := p.Declare(file)
			return text, err == nil
		}
	}
	return "", false
}

// Sheet returns a sheet by its name, or nil.
func (g *Graph) Sheet(name string) *Sheet { return g.sheets[name] }

// Target returns the module that an import loads, or nil.
func (g *Graph) Target(imp *compile.Import) *Module { return g.targets[imp] }

// Shares reports whether any page can move a stylesheet to the site-wide file.
func (g *Graph) Shares() bool {
	return slices.ContainsFunc(g.code, func(m *Module) bool { return m.Code.Shares })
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

// ExportPosition returns where a module most likely defines an export.
func (m *Module) ExportPosition(name string) diag.Position {
	if match := regexp.MustCompile(`\b` + name + `\s*[=:(]`).FindStringIndex(m.Code.Text()); match != nil {
		return m.Code.At(match[0])
	}
	return diag.Position{File: m.File}
}
