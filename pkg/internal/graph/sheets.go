package graph

import (
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// NameSheets mints the names of all the sheets, and removes the rules that need a
// name which no module of the graph can read.
func (g *Graph) NameSheets(table *names.Table) error {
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

// Composed returns the sheets that a sheet composes classes from, directly or not.
// All are places in Sheets.
func (g *Graph) Composed(index int) (sheets []int) {
	if sheet := g.Sheets[index]; len(sheet.Composed()) > 0 {
		reach(g.byKey[key{sheet.File, asWritten}], func(m *Module) { sheets = append(sheets, m.Index) })
	}
	return sheets
}
