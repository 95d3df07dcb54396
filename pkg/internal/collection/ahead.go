package collection

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// ParseAhead parses an entry for the next call of Body, unless that would run the site's
// plugins. It returns what drops the result, in case there is no such call.
func (l *Library) ParseAhead(e *Entry) (drop func()) {
	if e.Format == Markdown && !l.IsProcessed(Markdown) {
		if body, err := l.Body(e); err == nil {
			l.ahead.Store(e, body)
		}
	}
	return func() { l.ahead.Delete(e) }
}

// Prerender does the slow part of the entries' bodies into the cache, until the context ends.
func (l *Library) Prerender(ctx context.Context) {
	l.mu.RLock()
	entries := l.entries
	l.mu.RUnlock()
	for _, e := range entries {
		if ctx.Err() == nil && e.Format == Markdown && !e.Draft && e.parsed != nil {
			l.Rules.Prerender(ctx, l, e.parsed)
		}
	}
}

// RenderAhead renders an entry's document for the next call of Body, unless that would run the
// site's plugins. If a link may name a file, only the highlighted code is of use: that is
// cached, while the page must look for the file, and depend on it.
func (l *Library) RenderAhead(d *content.Document) {
	if l.IsProcessed(Markdown) {
		return
	}
	tree, namesFile := l.Markdown.Parse(d), false
	html, hasCode, err := tree.HTML(func(link content.Link) string {
		namesFile = namesFile || l.MayBeFile(link.Dest)
		return link.Dest
	})
	if err == nil && !namesFile {
		done := &rendered{l.Markdown, d, html, hasCode, tree.Outline(), tree.Warning()}
		l.ahead.Store(l.Find(d.File), &Body{Tree: done, library: l, document: d})
	}
}

// rendered stands for a tree, which would take six times the memory.
type rendered struct {
	markdown *content.Markdown
	document *content.Document
	html     string
	hasCode  bool
	outline  content.Outline
	warning  error
}

func (r *rendered) HTML(func(content.Link) string) (string, bool, error) {
	return r.html, r.hasCode, nil
}
func (r *rendered) Outline() content.Outline    { return r.outline }
func (r *rendered) Sections() []content.Section { return r.markdown.Parse(r.document).Sections() }
func (r *rendered) Warning() error              { return r.warning }
