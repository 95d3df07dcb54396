package render

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// withEntry makes a call whose argument is the index of an entry.
func withEntry[Out any](run func(*Task, *collection.Entry) (Out, error)) func(*Task, int) (Out, error) {
	return WithContent(func(t *Task, index int) (out Out, err error) {
		e := t.Library.Entry(index)
		if e == nil {
			return out, fmt.Errorf("there is no entry with the index %d", index)
		}
		return run(t, e)
	})
}

func (t *Task) entryRow(e *collection.Entry) (row, error) { return t.rowOf(e), nil }

func (t *Task) entryURL(e *collection.Entry) (string, error) {
	return t.Request.Addresses.Of(e, t.Request.Lang), nil
}

func (t *Task) entryDigest(e *collection.Entry) (string, error) {
	return hex.EncodeToString(e.Sum[:8]), nil
}

func (t *Task) entrySections(e *collection.Entry) ([]content.Section, error) {
	return t.Library.Sections(e)
}

func (t *Task) entryText(e *collection.Entry) (string, error) {
	document, err := t.Library.Document(e)
	if err != nil {
		return "", err
	}
	return document.Body, nil
}

// processedFields returns those of an entry's front matter that plugins have set, or null if it has no plugins.
func (t *Task) processedFields(e *collection.Entry) (json.RawMessage, error) {
	if !t.Library.IsProcessed(e.Format) {
		return nil, nil
	}
	t.Depend(entryBody.On(strconv.Itoa(e.Index)))
	processed, err := t.Library.Process(e)
	return processed.Fields, err
}

func (t *Task) entryOutline(e *collection.Entry) (content.Outline, error) {
	// A page's own entry is about to be rendered, and its outline is seldom asked for again.
	if e.Format != collection.Markdown || !t.Flavor.OutlinesWithBody() && t.Request.Addresses.Of(e, t.Request.Lang) != t.Request.Translations[t.Request.Lang] {
		return e.Outline()
	}
	body, err := t.body(e)
	if err != nil {
		return content.Outline{}, err
	}
	return body.Outline(), nil
}

// row is an entry as a list, which is quicker to parse than an object.
type row []any

func (row) TypeScript(func(any) string) string {
	return `[index: number, collection: string, id: string, lang: string, file: string, body: number | "data" | "markdown", data: unknown, rest?: unknown]`
}

func (t *Task) rowOf(e *collection.Entry) row {
	fields := row{e.Index, e.Collection, e.ID, e.Lang, e.File, t.BodyOf(e), e.Data}
	if e.Rest != nil {
		fields = append(fields, e.Rest)
	}
	return fields
}

// BodyOf returns an entry's MDX module, or else its format.
func (t *Task) BodyOf(e *collection.Entry) any {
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

type listing struct {
	Rows []row  `json:"rows" ts:"nonnull"`
	Hint string `json:"hint,omitempty"` // if there is no such collection
}

// collection returns the entries in the page's language. The runtime keeps them for other pages.
func (t *Task) collection(name string) (listing, error) {
	return t.list(name, t.Library.In(name, t.Request.Lang)), nil
}

func (t *Task) wholeCollection(name string) (listing, error) {
	entries, _ := t.Library.All(name)
	return t.list(name, entries), nil
}

func (t *Task) list(name string, entries []*collection.Entry) listing {
	answer := listing{Rows: make([]row, len(entries))}
	for i, e := range entries {
		answer.Rows[i] = t.rowOf(e)
	}
	if _, exists := t.Library.All(name); exists {
		return answer
	}
	answer.Hint = t.Flavor.CollectionHint(name)
	if nearest, ok := diag.Suggest(name, t.Library.Names()); ok {
		answer.Hint = fmt.Sprintf("Did you mean %q?", nearest)
	}
	return answer
}

func (t *Task) body(e *collection.Entry) (body *collection.Body, err error) {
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
func (t *Task) html(e *collection.Entry) (html string, hasCode bool, err error) {
	body, err := t.body(e)
	if err != nil {
		return "", false, err
	}
	t.Spliced = append(t.Spliced, e.File)
	t.Depend(entryBody.On(strconv.Itoa(e.Index)))
	return t.RenderBody(body)
}

// RenderBody renders some Markdown, and notes the files that its links were looked for among.
func (t *Task) RenderBody(body *collection.Body) (html string, hasCode bool, err error) {
	html, hasCode, err = body.HTML()
	if warning := body.Warning(); warning != nil {
		t.Warnings = append(t.Warnings, warning)
	}
	for _, link := range body.Resolved {
		t.Depend(FileLink.On(link))
	}
	return html, hasCode, err
}

// bodyMark starts the comment that the runtime leaves in place of an entry's Markdown.
const bodyMark = "<!--kastro:body:"

// splice puts the entries' Markdown into some markup.
func (t *Task) splice(markup string) (string, error) {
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
