package render

import (
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/svg"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// sketch is what the component in a file has rendered.
type sketch struct {
	File, Markup string
	Inline       bool
	Sheets       []struct {
		Sheet  int
		Values []string
	}
}

// drawing is a picture that has a URL or markup, in place of a file to read.
type drawing struct {
	File   string        `json:"file"`
	Format string        `json:"format"`
	Width  float64       `json:"width"`
	Height float64       `json:"height"`
	URL    string        `json:"url,omitempty"`
	Markup *media.Inline `json:"markup,omitempty"`
}

// drawing returns the picture for the markup of a component that is imported as an image,
// or nil if that is no SVG. A file gets the component's sheets, since the page's do not
// reach into it.
func (t *Task) drawing(r sketch) (*drawing, error) {
	var uses []style.Use
	own := t.Graph.SheetsOf(r.File)
	for _, use := range r.Sheets {
		if sheet := t.Graph.Sheets[use.Sheet]; slices.Contains(own, sheet) && !r.Inline {
			uses = append(uses, style.Use{Sheet: sheet.Sheet, Values: use.Values})
			for _, file := range sheet.Files() {
				t.Depend(File.On(file))
			}
		}
	}
	var css []byte
	if len(uses) > 0 {
		var err error
		embedded := func(file string) (string, error) { return t.Media.DataURL(t.vm.Context(), media.Variant{File: file}) }
		if css, err = style.Bundle(uses, style.Loader{Asset: embedded, Base: t.Config.Base}); err != nil {
			return nil, err
		}
	}
	text, ok := svg.FromHTML(r.Markup, string(css))
	if !ok {
		return nil, nil
	}
	picture := &drawing{File: r.File, Format: "svg"}
	if r.Inline {
		attributes, inner := svg.Verbatim(r.Markup)
		picture.Markup = &media.Inline{Attributes: attributes, Inner: inner}
		return picture, nil
	}
	text, embedErr := t.embed(text, false)
	drawn, err := t.Media.Draw(r.File, text)
	t.Depend(drawingURL.On(r.File + "\x00" + text))
	picture.URL, picture.Width, picture.Height = drawn.URL, drawn.Width, drawn.Height
	return picture, errors.Join(embedErr, err)
}

func (t *Task) embed(text string, plain bool) (string, error) {
	text, files, err := t.Media.Embed(t.Context(), text, plain)
	for _, file := range files {
		t.Depend(File.On(file))
	}
	return text, err
}

// EmbedImages turns the address of each of the site's images in a text into a data: URL of a PNG or a JPEG.
func (t *Task) EmbedImages(text string) (string, error) { return t.embed(text, true) }
