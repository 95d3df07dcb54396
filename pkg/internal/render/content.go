package render

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
)

// ErrNoContent is the answer to a config that asks for what follows from it.
var ErrNoContent = errors.New("the config cannot read the site's settings or its content")

// answerOnContent answers the runtime's questions about content and routes.
func (t *task) answerOnContent(question, text string, number int) (any, error) {
	if t.Library == nil {
		return nil, ErrNoContent
	}
	switch question {
	case "site":
		return t.describeSite(), nil
	case "collection", "wholeCollection":
		return t.describeCollection(text, question == "wholeCollection"), nil
	case "variant":
		return t.variant(text)
	case "drawing":
		return t.drawing(text)
	case "inlineSVG":
		if inline, ok := t.Graph.Inline[text]; ok {
			return inline, nil
		}
		return nil, nil
	case "splice":
		return t.splice(text)
	case "feed":
		return t.feed(text)
	case "sharedProp":
		return t.request.Path.all.Shared[number], nil
	case "pageParameter":
		if !slices.Contains(t.request.Pattern.Params(), "page") {
			return nil, nil
		}
		return t.request.Pattern.IsRest("page"), nil
	case "routePattern":
		return "/" + t.request.Pattern.String(), nil
	case "localize":
		t.Facts = append(t.Facts, graph.NewFact(graph.Localized, text))
		return t.request.Addresses.Localize(text), nil
	case "locate":
		var params map[string]string
		if err := json.Unmarshal([]byte(text), &params); err != nil {
			return nil, err
		}
		path, err := t.request.Pattern.Fill(params)
		return t.Flavor.PageURL(&t.Config, path, t.request.Lang), err
	}
	return t.answerOnEntry(question, t.Library.Entry(number))
}

func (t *task) answerOnEntry(question string, e *collection.Entry) (any, error) {
	switch question {
	case "entryURL":
		t.Facts = append(t.Facts, graph.EntryFact(graph.EntryURL, e.Index))
	case "sections", "outline", "body", "digest":
		t.Facts = append(t.Facts, graph.EntryFact(graph.EntryBody, e.Index))
	}
	switch question {
	case "entry":
		return t.describeEntry(e), nil
	case "entryURL":
		return t.request.Addresses.Of(e, t.request.Lang), nil
	case "digest":
		return hex.EncodeToString(e.Sum[:8]), nil
	case "sections":
		return t.Library.Sections(e)
	case "outline":
		// A page's own entry is about to be rendered, and its outline is seldom asked for again.
		if e.Format != collection.Markdown || !t.Flavor.OutlinesWithBody() && t.request.Addresses.Of(e, t.request.Lang) != t.request.Translations[t.request.Lang] {
			return e.Outline()
		}
		body, err := t.body(e)
		if err != nil {
			return nil, err
		}
		return body.Outline(), nil
	case "body":
		document, err := t.Library.Document(e)
		if err != nil {
			return nil, err
		}
		return document.Body, nil
	}
	return nil, fmt.Errorf("the runtime asked for %q", question)
}

func (t *task) describeSite() object {
	c := t.Config
	described := object{"title": c.Title, "params": c.Params, "base": c.Base, "languages": t.request.Languages, "trailingSlash": c.TrailingSlash}
	if c.Site != "" {
		described["site"] = c.Site
	}
	return described
}

// describeEntry returns the runtime's Row.
func (t *task) describeEntry(e *collection.Entry) []any {
	row := []any{e.Index, e.Collection, e.ID, e.Lang, e.File, t.bodyOf(e), e.Data}
	if e.Rest != nil {
		row = append(row, e.Rest)
	}
	return row
}

// bodyOf returns an entry's MDX module, or else its format.
func (t *task) bodyOf(e *collection.Entry) any {
	switch {
	case e.Format == collection.Data:
		return "data"
	case e.Format == collection.Markdown:
		return "markdown"
	case t.Graph.Entry(e.File) == nil:
		return -1
	}
	return t.Graph.Entry(e.File).ID
}

func (t *task) describeCollection(name string, whole bool) object {
	entries, exists := t.Library.All(name)
	if !whole {
		entries = t.Library.In(name, t.request.Lang)
	}
	rows := make([]any, len(entries))
	for i, e := range entries {
		rows[i] = t.describeEntry(e)
	}
	answer := object{"rows": rows}
	if nearest, ok := diag.Suggest(name, t.Library.Names()); ok && !exists {
		answer["hint"] = fmt.Sprintf("Did you mean %q?", nearest)
	} else if !exists {
		answer["hint"] = t.Flavor.CollectionHint(name)
	}
	return answer
}

func (t *task) body(e *collection.Entry) (body *collection.Body, err error) {
	if body = t.bodies[e]; body == nil {
		if body, err = t.Library.Body(e); err == nil {
			if t.bodies == nil || len(t.bodies) > 16 {
				t.bodies = map[*collection.Entry]*collection.Body{}
			}
			t.bodies[e] = body
		}
	}
	return body, err
}

// html renders an entry's Markdown.
func (t *task) html(e *collection.Entry) (html string, hasCode bool, err error) {
	body, err := t.body(e)
	if err != nil {
		return "", false, err
	}
	t.Spliced, t.Facts = append(t.Spliced, e.File), append(t.Facts, graph.EntryFact(graph.EntryBody, e.Index))
	return t.renderBody(body)
}

// renderBody renders some Markdown, and notes the files that its links were looked for among.
func (t *task) renderBody(body *collection.Body) (html string, hasCode bool, err error) {
	html, hasCode, err = body.HTML()
	if warning := body.Warning(); warning != nil {
		t.Warnings = append(t.Warnings, warning)
	}
	for _, link := range body.Resolved {
		t.Facts = append(t.Facts, graph.NewFact(graph.FileLink, link))
	}
	return html, hasCode, err
}

// bodyMark starts the comment that the runtime leaves in place of an entry's Markdown.
const bodyMark = "<!--kastro:body:"

// splice puts the entries' Markdown into some markup.
func (t *task) splice(markup string) (string, error) {
	before, rest, found := strings.Cut(markup, bodyMark)
	if !found {
		return markup, nil
	}
	var parts []string
	for ; found; before, rest, found = strings.Cut(rest, bodyMark) {
		parts = append(parts, before)
		number, after, _ := strings.Cut(rest, "-->")
		index, err := strconv.Atoi(number)
		e := t.Library.Entry(index)
		if err != nil || e == nil || e.Format != collection.Markdown {
			parts = append(parts, bodyMark) // raw HTML that merely looks like a mark
			continue
		}
		html, code, err := t.html(e)
		if err != nil {
			return "", err
		}
		parts = append(parts, html)
		rest, t.hasCode = after, t.hasCode || code
	}
	return strings.Join(append(parts, before), ""), nil
}
