package render

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/svg"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// drawing returns the runtime's Picture for the markup of a component that is imported as
// an image, or nil if that is no SVG. A file gets the component's sheets, since the page's
// do not reach into it.
func (t *task) drawing(request string) (object, error) {
	var r struct {
		File, Markup string
		Inline       bool
		Sheets       []struct {
			Sheet  int
			Values []string
		}
	}
	if err := json.Unmarshal([]byte(request), &r); err != nil {
		return nil, err
	}
	var uses []style.Use
	own := t.Graph.SheetsOf(r.File)
	for _, use := range r.Sheets {
		if sheet := t.Graph.Sheets[use.Sheet]; slices.Contains(own, sheet) && !r.Inline {
			uses = append(uses, style.Use{Sheet: sheet.Sheet, Values: use.Values})
			for _, file := range sheet.Files() {
				t.Facts = append(t.Facts, graph.NewFact(graph.File, file))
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
	picture := object{"file": r.File, "format": "svg"}
	if r.Inline {
		attributes, inner := svg.Verbatim(r.Markup)
		picture["markup"] = media.Inline{Attributes: attributes, Inner: inner}
		return picture, nil
	}
	text, files, embedErr := t.Media.Embed(t.vm.Context(), text)
	for _, file := range files {
		t.Facts = append(t.Facts, graph.NewFact(graph.File, file))
	}
	drawn, err := t.Media.Draw(r.File, text)
	t.Facts = append(t.Facts, graph.NewFact(graph.Drawing, r.File+"\x00"+text))
	picture["url"], picture["width"], picture["height"] = drawn.URL, drawn.Width, drawn.Height
	return picture, errors.Join(embedErr, err)
}
