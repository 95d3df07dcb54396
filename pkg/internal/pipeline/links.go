package pipeline

import (
	"context"
	"errors"
	"html"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// visitLinks puts a rendered page's links in place, and notes those that are in doubt.
func (p *Pipeline) visitLinks(pg *Page, r *render.Result) (found *links.Page, noIndex bool) {
	markup, found, survey := p.Links.Visit(pg.Location, r.Markup, func(href string) string {
		if !collection.IsEntryLink(href) {
			return href
		}
		resolved, fault := p.Library.Link(p.Addresses.URLs, href, pg.Lang)
		r.Depend(render.EntryLink.On(href))
		if fault != nil {
			fault.Position = p.FindInSources(pg, collection.AsTyped(href))
			r.Warnings = append(r.Warnings, fault)
		}
		return resolved
	})
	r.Markup, found.Routed = markup, r.Program != nil && r.Program.Mentions(".hash")
	return found, survey.NoIndex
}

// CheckLinks logs the broken links of all pages, which must have been drafted. isAsset
// reports whether the output has a hashed file.
func (p *Pipeline) CheckLinks(ctx context.Context, pages []*Page, isAsset func(file string) bool) error {
	return parallel.Each(ctx, p.Jobs, pages, func(pg *Page) {
		if pg.links == nil {
			return
		}
		for _, fault := range p.Links.Broken(pg.links, isAsset) {
			p.Log.Add(p.brokenLink(pg, fault), pg.URL)
		}
	})
}

// MissingFiles is CheckLinks for one page. Its links to missing anchors could be told only
// by making other pages.
func (p *Pipeline) MissingFiles(pg *Page, isAsset func(file string) bool) error {
	if pg.links == nil {
		return nil
	}
	var errs []error
	for _, link := range pg.links.Open {
		if !isAsset(link.File) && !p.Files[link.File] {
			errs = append(errs, p.brokenLink(pg, links.Fault{Link: link}))
		}
	}
	return errors.Join(errs...)
}

func (p *Pipeline) brokenLink(pg *Page, fault links.Fault) *diag.Diagnostic {
	decoded, _ := url.PathUnescape(fault.Written) // Markdown encodes what was typed
	at := p.FindInSources(pg, fault.Written, decoded, "#"+fault.Fragment)
	// Code may have the same text elsewhere too, such as in what it passes to localize.
	if written := p.FindInSources(pg, `href="`+fault.Written); !collection.IsDocument(at.File) && written.Line > 0 {
		at = written
		at.Column += len(`href="`)
	}
	if fault.Anchors != nil {
		d := diag.Warningf(at, "the link to %s is broken: %s has no #%s", fault.Written, fault.File, fault.Fragment)
		if len(fault.Anchors) == 0 {
			return d.WithHint("That page has no anchors. Give the element that id, or link the page itself.")
		}
		return d.WithHint("The nearest there are #%s.", strings.Join(diag.Nearest(fault.Fragment, fault.Anchors, 3), ", #"))
	}
	d := diag.Warningf(at, "the link to %s is broken: the site has nothing there", fault.Written)
	if hint := p.flavor.LinkHint(&p.Config, fault); hint != "" {
		return d.WithHint("%s", hint)
	}
	name, _, _ := strings.Cut(fault.Written, "#")
	file := path.Join(path.Dir(at.File), name)
	switch {
	case p.Translate(name, pg.Lang) != name && collection.IsDocument(at.File):
		return d.WithHint("That page has a path of its own in each language, or a slug. Link its file: /%s.", p.PageAt(name).Source)
	case p.Translate(name, pg.Lang) != name:
		return d.WithHint("That page has a path of its own in each language, or a slug. In code, write localize(%q), from kastro/i18n.", name)
	case collection.IsDocument(at.File) && !path.IsAbs(name) && path.Ext(name) != "" && strings.Contains("/"+file, "/."):
		return d.WithHint("Nothing is published from outside the site's folder, or under a name that starts with a dot. Move the file, or link it by a whole URL.")
	case collection.IsDocument(name):
		return d.WithHint("Check the path, which starts at this file's folder. Only a page or an entry can be linked by its file.")
	case collection.IsDocument(at.File):
		return d.WithHint(`Check the address. If something else serves it, write its whole URL, or <a href="…" rel="external">.`)
	}
	return d.WithHint(`Check the address. If something else serves it, mark the link with rel="external".`)
}

// FindInSources returns where a page's sources have one of some texts, looking at its
// Markdown first. What code has put together is in none, so then the page's file is named.
func (p *Pipeline) FindInSources(pg *Page, texts ...string) diag.Position {
	files := slices.Concat(pg.Reads, []string{pg.Source}, p.Graph.Files(pg.Module), p.Transformer.Files)
	for _, text := range texts {
		for _, file := range files {
			source, err := p.sourceText(file)
			if err != nil || len(text) < 2 {
				continue
			}
			for _, form := range []string{text, html.EscapeString(text)} {
				if at := indexOfLink(source, form); at >= 0 {
					return diag.At(file, source, at)
				}
			}
		}
	}
	return diag.Position{File: pg.Source}
}

// indexOfLink finds a text where no more of a URL follows it.
func indexOfLink(source, text string) int {
	for from := 0; ; {
		i := strings.Index(source[from:], text)
		if i < 0 {
			return -1
		}
		from += i + len(text)
		if from == len(source) || strings.ContainsRune("\"'`)> \n,#", rune(source[from])) {
			return from - len(text)
		}
	}
}

func (p *Pipeline) sourceText(file string) (string, error) {
	if m := p.Graph.Entry(file); m != nil && m.Code != nil && modules.IsOwn(file) {
		return m.Code.Text(), nil
	}
	return p.Tree.Text(file)
}
