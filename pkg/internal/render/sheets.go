package render

import (
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// sheetKeys is the names in a stylesheet, and the sheets that it composes from.
type sheetKeys struct {
	File     string            `json:"file"`
	Keys     map[string]string `json:"keys" ts:"nonnull"`
	Composed []int             `json:"composed"`
}

func (t *Task) sheet(index int) (sheetKeys, error) {
	sheet := t.Graph.Sheets[index]
	return sheetKeys{File: sheet.File, Keys: sheet.Keys(), Composed: t.Graph.Composed(index)}, nil
}

// sheetAt returns the index of the css template at a site.
func (t *Task) sheetAt(site int) (int, error) {
	return slices.IndexFunc(t.Graph.Sheets, func(s *graph.Sheet) bool { return s.Site == site }), nil
}

type missingName struct {
	Sheet int
	Name  string
}

// nearestNames returns the hint for a name that a sheet lacks.
func (t *Task) nearestNames(missing missingName) (string, error) {
	return link.NearestNames(missing.Name, slices.Collect(maps.Keys(t.Graph.Sheets[missing.Sheet].Keys()))), nil
}
