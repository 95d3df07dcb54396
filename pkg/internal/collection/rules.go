package collection

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// Rules are what differs between flavors in the way that documents are read.
type Rules interface {
	// Parse splits a document into its front matter and its body.
	Parse(l *Library, file, text string) (*content.Document, error)
	// Lint returns a warning about the text of a Markdown document, or nil.
	Lint(l *Library, d *content.Document) error
	// ResolveLink returns the address for a link or an image in a file.
	ResolveLink(l *Library, from string, link content.Link) (string, error)
	// MDX returns the dialect that documents become modules in, or nil for Kastro's own.
	MDX() *mdx.Dialect
	// Prerender does the slow part of a Markdown body into the cache. Its page reports what is wrong.
	Prerender(ctx context.Context, l *Library, d *content.Document)
}
