package collection

import (
	"os"
	"reflect"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

type plainRules struct{ Rules }

func (plainRules) Parse(_ *Library, file, text string) (*content.Document, error) {
	return content.Parse(file, text, time.UTC)
}

func (plainRules) Lint(*Library, *content.Document) error { return nil }

func (plainRules) ResolveLink(l *Library, from string, link content.Link) (string, error) {
	return l.ResolveFile(from, link)
}

func TestWorkingAheadChangesNoBody(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	for text, kept := range map[string]bool{
		"# Title\n\n[out](/about/) <a href=\"https://example.com/a b\">x</a>\n\n## Code\n\n```go\nreturn\n```\n": true,
		"An unclosed <textarea>\n": true,
		"[itself](a.md)\n":         false,
		"<a href=\"a.md\">x</a>\n": false,
	} {
		tree, err := site.Open(t.TempDir())
		must(err)
		must(os.WriteFile(tree.Abs("a.md"), []byte(text), 0o666))
		markdown, err := content.NewMarkdown(content.Options{Highlight: true})
		must(err)
		options := Options{Tree: tree, Languages: []string{"en"}, Markdown: markdown, Rules: plainRules{}, Jobs: 1, Log: &diag.Log{}}
		l, err := Load(t.Context(), options, []Source{{File: "a.md", Name: "a.md"}})
		must(err)
		e := l.Find("a.md")
		read := func() (all []any, wasRendered bool) {
			body, err := l.Body(e)
			must(err)
			html, hasCode, err := body.HTML()
			_, wasRendered = body.Tree.(*rendered)
			return []any{html, hasCode, err, body.Resolved, body.Outline(), body.Sections(), body.Warning()}, wasRendered
		}
		want, _ := read()

		l.RenderAhead(e.parsed)
		defer l.ParseAhead(e)()
		if got, wasRendered := read(); !reflect.DeepEqual(got, want) || wasRendered != kept {
			t.Errorf("%q: got %v (kept: %v), want %v", text, got, wasRendered, want)
		}
		if got, wasRendered := read(); !reflect.DeepEqual(got, want) || wasRendered {
			t.Errorf("%q: a second reading got %v (kept: %v), want %v", text, got, wasRendered, want)
		}
	}
}
