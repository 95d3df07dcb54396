// Package markdown turns Markdown into the elements that Astro makes of it, down to the
// line ends between them.
package markdown

import (
	"html"
	"slices"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
)

// Options is what Astro's config says of Markdown.
type Options struct {
	GFM, Smartypants bool
	// Highlight, unless nil, colours a block.
	Highlight func(language, code string) highlight.Block
	Plain     []string // the languages that it is not given
	// Image returns the attributes for a resolved destination, src among them.
	Image func(src string) []content.Attr
}

// New returns a Markdown for an Astro project.
func New(o Options) *content.Markdown {
	d := content.Dialect{
		GFM: o.GFM, Image: o.Image, Slug: Slug, Highlighted: o.highlighted, MoreHeadings: moreHeadings,
		Document: func(r *content.Renderer, root ast.Node, isMDX bool) {
			w := writer{r, &o}
			if last := w.blocks(root); last != nil && !isMDX {
				w.endLine(last)
			}
		},
		Node: func(r *content.Renderer, n ast.Node) bool {
			w := writer{r, &o}
			return w.inline(n) || w.block(n)
		},
	}
	if o.Smartypants {
		d.Typographer = punctuation{}
	}
	return content.NewDialect(d)
}

func (o *Options) staysPlain(language string) bool {
	return o.Highlight == nil || language == "math" || slices.Contains(o.Plain, language)
}

func (o *Options) highlighted(language, code string) string {
	if o.staysPlain(language) {
		return ""
	}
	block, markup := o.Highlight(language, code), "<pre"
	for _, attribute := range block.Attributes {
		markup += " " + attribute[0] + `="` + html.EscapeString(attribute[1]) + `"`
	}
	markup += "><code"
	if block.CodeClass != "" {
		markup += ` class="` + html.EscapeString(block.CodeClass) + `"`
	}
	return markup + ">" + block.HTML + "</code></pre>"
}

type writer struct {
	*content.Renderer
	options *Options
}

// Slug keeps the space beside an image or an emoji at either end of a heading, as a dash.
func Slug(text string) string {
	padded := content.Slugify("_" + text + "_")
	return padded[1 : len(padded)-1]
}

func moreHeadings(root ast.Node) []content.Heading {
	if last := root.LastChild(); last != nil && last.Kind() == east.KindFootnoteList {
		return []content.Heading{footnotesHeading}
	}
	return nil
}
