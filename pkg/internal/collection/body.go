package collection

import (
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// Document returns an entry's file with its body. It must not be changed.
func (l *Library) Document(e *Entry) (*content.Document, error) {
	if e.parsed != nil {
		return e.parsed, nil
	}
	text, err := l.Tree.Text(e.File)
	if err != nil {
		return nil, err
	}
	return l.Rules.Parse(l, e.File, text)
}

// Tree is a document as it was parsed, or as the Processor has left it.
type Tree interface {
	HTML(resolve func(content.Link) string) (html string, hasCode bool, err error)
	Outline() content.Outline
	Sections() []content.Section
	Warning() error
}

// Body is an entry's Markdown, parsed.
type Body struct {
	Tree
	library  *Library
	document *content.Document
	// Resolved has the links that HTML looked for among the files, for ResolveAgain.
	Resolved []string
	outline  *content.Outline
}

// Outline is the tree's. A page asks for it once for each field that it reads.
func (b *Body) Outline() content.Outline {
	if b.outline == nil {
		b.outline = new(b.Tree.Outline())
	}
	return *b.outline
}

// Body parses a Markdown entry.
func (l *Library) Body(e *Entry) (*Body, error) {
	if body, ok := l.ahead.LoadAndDelete(e); ok {
		return body.(*Body), nil
	}
	d, err := l.Document(e)
	if err != nil {
		return nil, err
	}
	return l.Parse(d)
}

// Parse parses a document, which need not be an entry's.
func (l *Library) Parse(d *content.Document) (*Body, error) {
	if !l.IsProcessed(Markdown) {
		return &Body{Tree: l.Markdown.Parse(d), library: l, document: d}, nil
	}
	processed, err := l.finish(d, false)
	return &Body{Tree: processed, library: l, document: d}, err
}

// HTML renders the body. Its links to other entries are still to go through Link.
func (b *Body) HTML() (html string, hasCode bool, err error) {
	var faults []error
	html, hasCode, err = b.Tree.HTML(b.library.Resolver(b.document.File, &faults, func(link string) { b.Resolved = append(b.Resolved, link) }))
	return html, hasCode, errors.Join(append(faults, err)...)
}

// Lower turns an MDX entry into a module.
func (l *Library) Lower(e *Entry) (*mdx.Module, *content.Document, error) {
	d, err := l.Document(e)
	if err != nil {
		return nil, nil, err
	}
	var faults []error
	module, err := l.lower(d, l.resolver(d.File, &faults))
	return module, d, errors.Join(append(faults, err)...)
}

func (l *Library) lower(d *content.Document, resolve func(content.Link) string) (*mdx.Module, error) {
	if !l.IsProcessed(MDX) {
		return mdx.Lower(d, l.Markdown, resolve, l.Rules.MDX())
	}
	processed, err := l.finish(d, true)
	if err != nil {
		return nil, err
	}
	l.Log.Add(processed.Warning())
	return mdx.LowerProcessed(d, processed, resolve, l.Rules.MDX())
}

// Outline returns an entry's headings, excerpt and length. Lists ask for the same
// ones on page after page, so they are kept.
func (e *Entry) Outline() (content.Outline, error) { return e.outline() }

func (l *Library) readOutline(e *Entry) (content.Outline, error) {
	outline, _, err := l.analyse(e, false)
	return outline, err
}

// Sections returns an entry's plain text under each heading.
func (l *Library) Sections(e *Entry) ([]content.Section, error) {
	_, sections, err := l.analyse(e, true)
	return sections, err
}

func (l *Library) analyse(e *Entry, withSections bool) (outline content.Outline, sections []content.Section, err error) {
	switch e.Format {
	case MDX:
		module, _, err := l.Lower(e)
		if err != nil {
			return outline, nil, err
		}
		return module.Outline, module.Sections, nil
	case Markdown:
		body, err := l.Body(e)
		if err != nil {
			return outline, nil, err
		}
		if withSections {
			return outline, body.Sections(), nil
		}
		return body.Outline(), nil, nil
	}
	return outline, nil, nil
}
