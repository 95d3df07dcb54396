package graph

import (
	"errors"
	"fmt"
	"maps"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Linking is for the graph that makes a site's pages. Loading it ends with the work that
// needs all its modules at once: minting short names, and bundling components' scripts.
type Linking struct {
	Names *names.Table
	// AddAsset adds a hashed file to the output.
	AddAsset func(file, source string, data []byte) (Asset, error)
}

// Asset is a hashed file of the output, or text that goes into the page in its place.
type Asset struct {
	Inline string
	File   string
	Sizes  output.Sizes
}

// link stops at the first step that has errors, since the next would only repeat them.
func (g *loading) link() {
	for _, step := range []func() error{g.mintNames, g.bundleScripts, g.traceSheets} {
		if !g.Log.Failed() {
			g.Log.Add(step())
		}
	}
}

func (g *loading) mintNames() error {
	table := g.Linking.Names
	for _, m := range g.code {
		for _, word := range m.Code.Literals {
			table.Reserve(word)
		}
	}
	errs := []error{g.nameSheets(table)}
	for _, sheet := range g.Sheets {
		for _, warning := range sheet.Warnings() {
			errs = append(errs, warning)
		}
	}
	g.Inline = map[string]media.Inline{}
	for _, m := range g.Modules {
		for _, p := range g.plugins {
			if m.Kind == Image && p.Inline != nil && p.Has(m.File) {
				markup, err := p.Inline(m.File, table)
				g.Inline[m.File] = markup
				errs = append(errs, err)
			}
		}
	}
	return errors.Join(errs...)
}

// nameSheets mints the names of all the sheets, and removes the rules that need a
// name which no module of the graph can read.
func (g *Graph) nameSheets(table *names.Table) error {
	sheets, reads := make([]*style.Sheet, len(g.Sheets)), map[*style.Sheet]*compile.Reads{}
	for i, sheet := range g.Sheets {
		sheets[i], reads[sheet.Sheet] = sheet.Sheet, &compile.Reads{Fixed: true}
	}
	for _, m := range g.code {
		for i, imported := range m.Imports {
			if imported != nil && imported.Kind == Style && len(imported.sheets) > 0 {
				reads[imported.sheets[0].Sheet].Add(m.Code.Imports[i].Reads)
			}
		}
		for _, sheet := range m.sheets {
			reads[sheet.Sheet].Add(sheet.reads)
		}
	}
	err := style.Name(sheets, table)
	style.Prune(sheets, func(s *style.Sheet) ([]string, bool) { return reads[s].Keys, reads[s].Fixed })
	return err
}

// traceSheets gives each run of declarations an id, which a change of a value keeps.
func (g *loading) traceSheets() error {
	if !g.Traced {
		return nil
	}
	g.Runs = map[string]func() style.Run{}
	for _, sheet := range g.Sheets {
		key := cache.KeyOf(sheet.Name)
		maps.Copy(g.Runs, sheet.Trace(fmt.Sprintf("r%x", key[:6])))
	}
	return nil
}
