package astro

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// answerOnAssets answers the questions of Astro's loaders, images, fonts and code. What is
// wrong with a question goes back with the answer, so that it is reported where it was asked.
func answerOnAssets(c render.Call, request string) (any, error) {
	var question string
	var subject json.RawMessage
	if err := json.Unmarshal([]byte(request), &[]any{&question, &subject}); err != nil || c.Library == nil {
		return nil, cmp.Or(err, render.ErrNoContent)
	}
	value, err := answerOnAsset(c, question, subject)
	var reports []object
	var elsewhere []error
	for _, d := range diag.From(err) {
		if d.File != "" {
			elsewhere = append(elsewhere, d)
		} else {
			reports = append(reports, object{"message": d.Message, "hint": d.Hint, "warning": d.Severity == diag.Warning})
		}
	}
	return object{"value": value, "reports": reports}, errors.Join(elsewhere...)
}

func answerOnAsset(c render.Call, question string, subject json.RawMessage) (any, error) {
	var s struct {
		From, Name, Text, Lang string
		Options                json.RawMessage
		assets.Wanted
		Token string
	}
	if err := json.Unmarshal(subject, &s); err != nil {
		return nil, err
	}
	note := func(kind byte, subject string) { c.Facts = append(c.Facts, graph.NewFact(kind, subject)) }
	settings := config.Of(&c.Config).Project
	switch question {
	case "settings":
		fonts := []string{}
		for _, family := range settings.Fonts {
			fonts = append(fonts, family.CSSVariable)
		}
		return object{"image": settings.Images, "fonts": fonts}, nil
	case "glob":
		note(graph.Glob, string(subject))
		return glob(c.Library, string(subject))
	case "data":
		note(graph.File, config.InSite(s.Name))
		return readData(c.Library, config.InSite(s.Name))
	case "markdown":
		return renderMarkdown(c, config.InSite(cmp.Or(s.From, "src/content.config")), s.Text)
	case "picture":
		note(graph.Picture, s.From+"\x00"+s.Name)
		return findImage(c.Library, s.From, s.Name)
	case "svg":
		note(graph.File, s.Name)
		return c.Media.Verbatim(s.Name)
	case "show":
		if v, ok := media.ParseToken(s.Token); ok {
			s.File = v.File
		} else if s.Token != "" {
			return nil, diag.Errorf(diag.Position{}, "src is an object, but no imported image").WithHint("Import the file, or give its URL as a string.")
		}
		return assets.Show(c.Media, s.Wanted, settings.Images)
	case "font":
		note(graph.Family, s.Name)
		return assets.StageFamily(c.Media, settings.Fonts, s.Name)
	case "code":
		shiki, err := highlight.NewShiki(s.Options)
		if shiki == nil {
			return nil, err
		}
		return shiki.Block(c.Highlighter, s.Lang, s.Text), err
	}
	return nil, fmt.Errorf("the runtime asked for %q", question)
}

// renderMarkdown renders a text that a loader has, as if it stood in a file.
func renderMarkdown(c render.Call, file, text string) (object, error) {
	document, err := content.ParsePlain(file, text)
	if err != nil {
		return nil, err
	}
	body := c.Library.Parse(document)
	html, _, err := c.RenderBody(body)
	return object{"html": html, "headings": body.Outline().Headings, "frontmatter": document.Data}, err
}
