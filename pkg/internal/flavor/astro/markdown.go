package astro

import (
	"context"
	"encoding/json"
	"errors"
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/markdown"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/katex"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/unified"
	"github.com/kastro-ssg/kastro/pkg/internal/html/hast"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// Markdown returns the Markdown that Astro's config describes.
func (f Flavor) Markdown(ctx context.Context, p *project.Project) (project.Markdown, error) {
	c := config.Of(&p.Config)
	settings := c.Project.Markdown
	options := markdown.Options{GFM: settings.GFM, Smartypants: settings.Smartypants, Plain: settings.Plain, Image: assets.ImageAttributes(p.Media, c.Project.Images)}
	switch settings.Highlighter {
	case "prism":
		options.Highlight = p.Highlighter.Prism
	case "shiki":
		shiki, err := highlight.NewShiki(settings.Shiki)
		err = diag.Place(err, c.Position("markdown.shikiConfig"))
		if shiki == nil {
			return project.Markdown{}, err
		}
		p.Log.Add(err)
		options.Highlight = func(language, code string) highlight.Block { return shiki.Block(p.Highlighter, language, code) }
	}
	made := project.Markdown{Parser: markdown.New(options), Rules: rules{}}
	plugins := unified.Options{
		Config: c.Project.Graph, File: c.File(), Dialect: f, Module: markdownModule,
		Markdown: settings.HasPlugins, MDX: settings.HasPlugins || settings.MDXHasPlugins,
	}
	err := errors.Join(katex.Use(ctx, p, &made), unified.Use(ctx, p, &made, plugins))
	return made, err
}

type codeBlock struct {
	Language string `json:"language"`
	Code     string `json:"code"`
	AsTree   bool   `json:"asTree"`
}

// highlightBlock returns the hast for a block of code in a document that has plugins, or null if that stays plain.
func highlightBlock(t *render.Task, block codeBlock) (json.RawMessage, error) {
	markup, err := unified.Highlight(t, block.Language, block.Code)
	if markup == "" {
		return nil, err
	}
	if !block.AsTree {
		return json.Marshal(map[string]string{"type": "raw", "value": markup})
	}
	tree, err := hast.Parse(markup)
	if err != nil {
		return nil, err
	}
	return hast.Encode(tree.Root.FirstChild), nil
}

func slug(_ *render.Task, text string) (string, error) { return markdown.Slug(text), nil }

// rules implements collection.Rules. Front matter has the types of its format alone, and
// only images are looked for among the files.
type rules struct{}

func (rules) Parse(_ *collection.Library, file, text string) (*content.Document, error) {
	return content.ParsePlain(file, text)
}

func (rules) Lint(*collection.Library, *content.Document) error { return nil }

// ResolveLink returns the URL for an image in Markdown. One in public/ or at a URL keeps its own.
func (rules) ResolveLink(l *collection.Library, from string, link content.Link) (string, error) {
	if link.Dest == "" || link.Dest[0] == '/' || !l.MayBeFile(link.Dest) {
		return link.Dest, nil
	}
	name, err := url.PathUnescape(link.Dest)
	if err != nil {
		name = link.Dest
	}
	picture, err := findImage(l, from, name)
	if err != nil || picture.File != "" {
		return l.Media.URL(media.Variant{File: picture.File}), err
	}
	text, _ := l.Tree.Text(from) // without the text, the file alone is named
	return link.Dest, diag.Errorf(diag.At(from, text, min(link.Offset, len(text))), "cannot find the image %s", name).WithHint(collection.ImageHint)
}

func (rules) MDX() *mdx.Dialect {
	return markdown.MDX(func(src string) (string, bool) {
		v, ok := media.ParseToken(src)
		return "/" + v.File, ok
	})
}

// Prerender encodes a document's images.
func (rules) Prerender(ctx context.Context, l *collection.Library, d *content.Document) {
	if !strings.Contains(d.Body, "![") {
		return
	}
	if body, err := l.Parse(d); err == nil {
		html, _, _ := body.HTML()
		l.Media.EncodeAhead(ctx, html)
	}
}

// findImage returns the image that a document or a data file names:
// by a path from its folder, or as an import would. Its File is "" if there is none.
func findImage(l *collection.Library, from, name string) (media.Picture, error) {
	file, found := l.Spelled(path.Join(path.Dir(from), name))
	if !found {
		file, found = l.Resolve(name, from)
	}
	if kind := media.KindOf(file); !found || kind != media.Raster && kind != media.Vector {
		return media.Picture{}, nil
	}
	picture, err := l.Media.Picture(file)
	picture.Metadata = true
	return picture, err
}

// urlOf returns the `url` that Astro gives a document, or "".
func urlOf(l *collection.Library, e *collection.Entry) string {
	name, isPage := strings.CutPrefix(e.File, route.Dir+"/")
	address := strings.TrimSuffix(l.Config.Base+strings.TrimSuffix(name, path.Ext(name)), "/index")
	switch {
	case !isPage && e.Format != collection.MDX:
		return ""
	case !isPage:
		address = e.File
	}
	if l.Config.TrailingSlash == "always" {
		address += "/"
	}
	if l.Config.PageFormat == "file" && e.Format == collection.Markdown && address != "" {
		address += ".html"
	}
	return address
}
