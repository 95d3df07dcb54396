package graph

import "github.com/kastro-ssg/kastro/pkg/internal/format"

// Composed returns the sheets that a sheet composes classes from, directly or not.
// All are places in Sheets.
func (g *Graph) Composed(index int) (sheets []int) {
	if sheet := g.Sheets[index]; len(sheet.Composed()) > 0 {
		reach(g.byRef[format.Ref{File: sheet.File}], func(m *Module) { sheets = append(sheets, m.Index) })
	}
	return sheets
}
