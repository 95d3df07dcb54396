package kastro

import (
	"context"
	"errors"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/katex"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/unified"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// Markdown returns the Markdown that the config describes.
func (Flavor) Markdown(ctx context.Context, p *project.Project) (project.Markdown, error) {
	m := &p.Config.Markdown
	parser, err := content.NewMarkdown(content.Options{Highlight: m.Highlight, LightTheme: m.LightTheme, DarkTheme: m.DarkTheme, Smartypants: m.Smartypants, Anchors: m.Anchors})
	if err != nil {
		return project.Markdown{}, diag.Place(err, p.Config.Position("markdown"))
	}
	markdown := project.Markdown{Parser: parser, Rules: rules{}}
	plugins := unified.Options{Dialect: project.PlainDialect{}, Module: unified.Module, Markdown: m.HasPlugins(), MDX: m.HasPlugins()}
	plugins.Config, plugins.File = p.OwnConfig()
	err = errors.Join(katex.Use(ctx, p, &markdown), unified.Use(ctx, p, &markdown, plugins))
	return markdown, err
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

func (rules) MDX() *mdx.Dialect { return nil }

// Prerender renders a document that has code to highlight.
func (rules) Prerender(_ context.Context, l *collection.Library, d *content.Document) {
	if l.Config.Markdown.Highlight && strings.Contains(d.Body, "```") {
		l.RenderAhead(d)
	}
}
