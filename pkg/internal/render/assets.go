package render

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// answerOnAssets answers the questions of Astro's loaders, images, fonts and code. What is
// wrong with a question goes back with the answer, so that it is reported where it was asked.
func (t *task) answerOnAssets(request string) (object, error) {
	var question string
	var subject json.RawMessage
	if err := json.Unmarshal([]byte(request), &[]any{&question, &subject}); err != nil || t.Library == nil {
		return nil, cmp.Or(err, errNoContent)
	}
	value, err := t.asset(question, subject)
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

func (t *task) asset(question string, subject json.RawMessage) (any, error) {
	var s struct {
		From, Name, Text, Lang string
		Options                json.RawMessage
		media.Wanted
		Token string
	}
	if err := json.Unmarshal(subject, &s); err != nil {
		return nil, err
	}
	note := func(kind byte, subject string) { t.Facts = append(t.Facts, graph.NewFact(kind, subject)) }
	switch question {
	case "settings":
		fonts := []string{}
		for _, family := range t.Config.Project.Fonts {
			fonts = append(fonts, family.CSSVariable)
		}
		return object{"image": t.Config.Project.Images, "fonts": fonts}, nil
	case "glob":
		note(graph.Glob, string(subject))
		return t.Library.Glob(string(subject))
	case "data":
		note(graph.File, site.InSite(s.Name))
		return t.Library.ReadData(site.InSite(s.Name))
	case "markdown":
		return t.markdown(site.InSite(cmp.Or(s.From, "src/content.config")), s.Text)
	case "picture":
		note(graph.Picture, s.From+"\x00"+s.Name)
		return t.Library.FindImage(s.From, s.Name)
	case "svg":
		note(graph.File, s.Name)
		return t.Media.Verbatim(s.Name)
	case "show":
		if v, ok := media.ParseToken(s.Token); ok {
			s.File = v.File
		} else if s.Token != "" {
			return nil, diag.Errorf(diag.Position{}, "src is an object, but no imported image").WithHint("Import the file, or give its URL as a string.")
		}
		return t.Media.Show(s.Wanted, t.Config.Project.Images)
	case "font":
		note(graph.Family, s.Name)
		return t.Media.Family(t.Config.Project.Fonts, s.Name)
	case "code":
		shiki, err := highlight.NewShiki(s.Options)
		if shiki == nil {
			return nil, err
		}
		return shiki.Block(t.Highlighter, s.Lang, s.Text), err
	}
	return nil, fmt.Errorf("the runtime asked for %q", question)
}

// markdown renders a text that a loader has, as if it stood in a file.
func (t *task) markdown(file, text string) (object, error) {
	document, err := content.ParsePlain(file, text)
	if err != nil {
		return nil, err
	}
	body := t.Library.Parse(document)
	html, _, err := t.renderBody(body)
	return object{"html": html, "headings": body.Outline().Headings, "frontmatter": document.Data}, err
}

// describeDocument returns the runtime's Document for a file, or nil if that has no body.
func (t *task) describeDocument(file string) object {
	e := t.Library.Find(file)
	if e == nil || e.Format == collection.Data {
		return nil
	}
	return object{"index": e.Index, "body": t.bodyOf(e), "url": t.Library.URLOf(e)}
}
