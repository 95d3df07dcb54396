package collection

import (
	"context"
	"errors"
	"net/url"
	"path"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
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
	return content.Parse(e.File, text, l.Config.TimeZone)
}

// Body is an entry's Markdown, parsed.
type Body struct {
	*content.Tree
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
	d, err := l.Document(e)
	if err != nil {
		return nil, err
	}
	return &Body{Tree: l.Markdown.Parse(d), library: l, document: d}, nil
}

// HTML renders the body. Its links to other entries are still to go through Link.
func (b *Body) HTML() (html string, hasCode bool, err error) {
	var faults []error
	resolve := b.library.resolver(b.document.File, &faults)
	html, hasCode, err = b.Tree.HTML(func(link content.Link) string {
		if mayBeFile(link.Dest) {
			b.Resolved = append(b.Resolved, strconv.FormatBool(link.Image)+"\x00"+b.document.File+"\x00"+link.Dest)
		}
		return resolve(link)
	})
	return html, hasCode, errors.Join(append(faults, err)...)
}

// HighlightAhead colours the entries' code into the cache, until the context ends.
func (l *Library) HighlightAhead(ctx context.Context) {
	l.mu.RLock()
	entries := l.entries
	l.mu.RUnlock()
	for _, e := range entries {
		if ctx.Err() == nil && e.Format == Markdown && !e.Draft && e.parsed != nil && strings.Contains(e.parsed.Body, "```") {
			_, _, _ = l.Markdown.Parse(e.parsed).HTML(nil) // its page reports what is wrong
		}
	}
}

// Lower turns an MDX entry into a module.
func (l *Library) Lower(e *Entry) (*mdx.Module, *content.Document, error) {
	d, err := l.Document(e)
	if err != nil {
		return nil, nil, err
	}
	var faults []error
	module, err := mdx.Lower(d, l.Markdown, l.resolver(d.File, &faults))
	return module, d, errors.Join(append(faults, err)...)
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

// entryScheme starts a link to another document. Its URL depends on the language of
// the page, and is not yet known when MDX is compiled.
const entryScheme = "kastro-entry:"

// mayBeFile reports whether a link could name a source file.
func mayBeFile(dest string) bool {
	name := dest[:strings.IndexAny(dest+"#", "?#")]
	format, _ := FormatOf(name)
	return name != "" && !strings.Contains(name, ":") && (name[0] != '/' || format != Data && !strings.HasPrefix(name, "//"))
}

// ResolveAgain returns what one of a Body's Resolved links leads to now.
func (l *Library) ResolveAgain(resolved string) (string, error) {
	var faults []error
	fields := append(strings.SplitN(resolved, "\x00", 3), "", "")
	dest := l.resolver(fields[1], &faults)(content.Link{Dest: fields[2], Image: fields[0] == "true"})
	return dest, errors.Join(faults...)
}

// resolver returns the function that turns a document's links to files into URLs.
func (l *Library) resolver(from string, faults *[]error) func(content.Link) string {
	return func(link content.Link) string {
		end := strings.IndexAny(link.Dest+"#", "?#")
		name, suffix := link.Dest[:end], link.Dest[end:]
		if decoded, err := url.PathUnescape(name); err == nil {
			name = decoded
		}
		if !mayBeFile(link.Dest) {
			return link.Dest
		}
		file, rooted := path.Join(path.Dir(from), name), strings.HasPrefix(name, "/")
		if rooted {
			file = path.Clean(name[1:])
		}
		e := l.Find(file)
		if e == nil && !rooted {
			e = l.indexes[norm.NFC.String(file)]
		}
		if e != nil && e.Format != Data {
			return entryScheme + url.PathEscape(e.File) + suffix
		}
		// Whatever is outside the site, or hidden, is not published because a link names it.
		if format, isContent := FormatOf(file); rooted || isContent && format != Data || strings.Contains("/"+file, "/.") {
			return link.Dest
		}
		for _, candidate := range []string{file, norm.NFD.String(file), norm.NFC.String(file)} {
			if l.Tree.Has(candidate) || l.Tree.InTheme(candidate) {
				address, err := l.asset(candidate, link.Image)
				*faults = append(*faults, err)
				return address + suffix
			}
		}
		return link.Dest
	}
}

// asset returns the URL of a file that a document shows or links. An image that is
// linked keeps its format, but loses its metadata like any other.
func (l *Library) asset(file string, shown bool) (string, error) {
	if kind := media.KindOf(file); kind != media.Raster && kind != media.Vector {
		return l.Media.Copy(file)
	}
	picture, err := l.Media.Picture(file)
	v := media.Variant{File: file}
	if !shown && (picture.Format == "png" || picture.Format == "jpeg") {
		v.Format = picture.Format
	}
	return l.Media.URL(v), err
}

// IsEntryLink reports whether a link in a rendered body leads to an entry.
func IsEntryLink(href string) bool { return strings.HasPrefix(href, entryScheme) }

// AsTyped returns the end of a link in a rendered body as its source most likely has it.
func AsTyped(href string) string {
	rest, ok := strings.CutPrefix(href, entryScheme)
	if decoded, err := url.PathUnescape(rest); ok && err == nil {
		return decoded[strings.LastIndexByte(decoded, '/')+1:]
	}
	return href
}

// Link returns the URL in a language for a link in a rendered body. If it leads to an
// entry that has no page, the error says why.
func (l *Library) Link(href, lang string) (string, *diag.Diagnostic) {
	rest, ok := strings.CutPrefix(href, entryScheme)
	if !ok {
		return href, nil
	}
	end := strings.IndexAny(rest+"#", "?#")
	file, _ := url.PathUnescape(rest[:end]) // the resolver escaped it
	e := l.Find(file)
	if e == nil {
		return href, nil
	}
	// A link that names a translation leads to that language.
	if e.Lang != l.Languages[0] && e.Pages[e.Lang] != "" {
		lang = e.Lang
	}
	if address := e.In(lang).Pages[lang]; address != "" {
		return address + rest[end:], nil
	}
	fault := diag.Warningf(diag.Position{}, "this links to %s, which has no page", file).
		WithHint("Give its collection a route whose getStaticPaths passes each entry as a prop.")
	if e.Draft {
		fault = diag.Warningf(diag.Position{}, "this links to %s, which is a draft", file).WithHint("Publish it, or remove the link.")
	}
	return "#", fault
}
