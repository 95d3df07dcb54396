package render

import (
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

// sizedURL is a variant of an image. Its URL has a token in it until the page is finished.
type sizedURL struct {
	URL    string  `json:"url"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

func (t *Task) variant(v media.Variant) (sizedURL, error) {
	width, height, err := t.Media.Size(v)
	return sizedURL{URL: t.Media.URL(v), Width: width, Height: height}, err
}

// inlineSVG returns nil for a file that no module imports.
func (t *Task) inlineSVG(file string) (*media.Inline, error) {
	if inline, ok := t.Graph.Inline[file]; ok {
		return &inline, nil
	}
	return nil, nil
}
