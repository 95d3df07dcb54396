package render

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// FontUse is a font that a page declares.
type FontUse struct {
	File                                    string
	Family, Weight, Style, Stretch, Display string
	Subset                                  []string
	Text                                    string
	Preload                                 bool
	Site                                    int
	Position                                diag.Position
}

func (t *task) variant(request string) (object, error) {
	var v media.Variant
	if err := json.Unmarshal([]byte(request), &v); err != nil {
		return nil, err
	}
	width, height, err := t.Media.Size(v)
	return object{"url": t.Media.URL(v), "width": width, "height": height}, err
}
