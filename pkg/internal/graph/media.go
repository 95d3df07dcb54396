package graph

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// readMedia reads an image, a font or a worker, as far as the runtime needs it.
func (g *loading) readMedia(m *Module) (err error) {
	var description any
	switch {
	case g.keys[m.ID].as == asWorker:
		m.Kind = Worker
		m.Text, m.Inputs, err = g.Publisher().Worker(m.File)
		return err
	case media.KindOf(m.File) == media.Font:
		face, failure := g.Media.Face(m.File)
		m.Kind, err = Font, failure
		description = []any{m.File, map[string]string{"family": face.Family, "weight": face.Weight, "style": face.Style, "stretch": face.Stretch}}
	default:
		picture, failure := g.Media.Picture(m.File)
		picture.Astro = g.keys[m.ID].as == asMetadata
		m.Kind, description, err = Image, picture, failure
	}
	encoded, _ := json.Marshal(description) // strings and numbers
	m.Text = string(encoded)
	return err
}
