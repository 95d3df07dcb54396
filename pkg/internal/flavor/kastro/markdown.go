package kastro

import (
	"context"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// Markdown returns the Markdown that the config describes.
func (Flavor) Markdown(p *project.Project) (*content.Markdown, collection.Rules, error) {
	markdown, err := content.NewMarkdown(content.Options(p.Config.Markdown))
	return markdown, rules{}, diag.Place(err, p.Config.Position("markdown"))
}

// rules implements collection.Rules. Front matter has dates, and a link may name any file.
type rules struct{}

func (rules) Parse(l *collection.Library, file, text string) (*content.Document, error) {
	return content.Parse(file, text, l.Config.TimeZone)
}

func (rules) Lint(l *collection.Library, d *content.Document) error {
	return l.Markdown.FindShortcode(d)
}

func (rules) ResolveLink(l *collection.Library, from string, link content.Link) (string, error) {
	return l.ResolveFile(from, link)
}

func (rules) LowerMDX(l *collection.Library, d *content.Document, resolve reference.Rewrite) (*mdx.Module, error) {
	return mdx.Lower(d, l.Markdown, resolve, nil)
}

// Prerender highlights a document's code.
func (rules) Prerender(_ context.Context, l *collection.Library, d *content.Document) {
	if l.Config.Markdown.Highlight && strings.Contains(d.Body, "```") {
		_, _, _ = l.Markdown.Parse(d).HTML(nil)
	}
}
