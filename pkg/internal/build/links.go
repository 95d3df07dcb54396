package build

import (
	"context"
	"html"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// listFiles tells the link checker what the output will hold.
func (b *build) listFiles(ctx context.Context) (err error) {
	if b.public, err = b.tree.List(publicDir); err != nil {
		return err
	}
	b.files = map[string]bool{}
	for _, file := range b.public {
		b.files[publicName(file)] = true
	}
	if b.config.Astro {
		b.yieldToPublic()
	}
	for _, j := range b.jobs {
		b.files[j.File] = true
	}
	if !b.config.Astro {
		b.planSiteFiles()
	} else if b.config.Project.Sitemap {
		err = b.planSitemaps(ctx)
	}
	b.checker = links.NewChecker(b.config, b.files)
	return err
}

// visitLinks puts a rendered page's links in place, and notes those that are in doubt.
func (b *build) visitLinks(j *job, r *render.Result) (found *links.Page, noIndex bool) {
	markup, found, survey := b.checker.Visit(route.Location{File: j.File, URL: j.URL}, r.Markup, func(href string) string {
		if !collection.IsEntryLink(href) {
			return href
		}
		resolved, fault := b.library.Link(href, j.Lang)
		if r.Facts = append(r.Facts, graph.NewFact(graph.EntryLink, href)); fault != nil {
			fault.Position = b.findInSources(j, collection.AsTyped(href))
			r.Warnings = append(r.Warnings, fault)
		}
		return resolved
	})
	r.Markup, found.Routed = markup, r.Program != nil && r.Program.Mentions(".hash")
	return found, survey.NoIndex
}

func (b *build) checkLinks(ctx context.Context) error {
	isAsset := func(file string) bool { _, ok := b.hashed.Load(file); return ok }
	return each(ctx, b.Jobs, b.jobs, func(j *job) {
		if j.links == nil {
			return
		}
		for _, fault := range b.checker.Broken(j.links, isAsset) {
			b.log.Add(b.brokenLink(j, fault), j.URL)
		}
	})
}

func (b *build) brokenLink(j *job, fault links.Fault) *diag.Diagnostic {
	decoded, _ := url.PathUnescape(fault.Written) // Markdown encodes what was typed
	at := b.findInSources(j, fault.Written, decoded, "#"+fault.Fragment)
	// Code may have the same text elsewhere too, such as in what it passes to localize.
	if written := b.findInSources(j, `href="`+fault.Written); !isDocument(at.File) && written.Line > 0 {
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
	if b.config.Astro && fault.File == "" {
		return d.WithHint("It leads outside the base, %s, which is not added to links in an Astro project. Start it with that; code has it as import.meta.env.BASE_URL.", b.config.Base)
	}
	name, _, _ := strings.Cut(fault.Written, "#")
	file := path.Join(path.Dir(at.File), name)
	switch {
	case b.localize(j.Lang+" "+name) != name && isDocument(at.File):
		return d.WithHint("That page has a path of its own in each language, or a slug. Link its file: /%s.", b.pageAt(name).Source)
	case b.localize(j.Lang+" "+name) != name:
		return d.WithHint("That page has a path of its own in each language, or a slug. In code, write localize(%q), from kastro/i18n.", name)
	case isDocument(at.File) && !path.IsAbs(name) && path.Ext(name) != "" && strings.Contains("/"+file, "/."):
		return d.WithHint("Nothing is published from outside the site's folder, or under a name that starts with a dot. Move the file, or link it by a whole URL.")
	case isDocument(name):
		return d.WithHint("Check the path, which starts at this file's folder. Only a page or an entry can be linked by its file.")
	case isDocument(at.File):
		return d.WithHint(`Check the address. If something else serves it, write its whole URL, or <a href="…" rel="external">.`)
	}
	return d.WithHint(`Check the address. If something else serves it, mark the link with rel="external".`)
}

func isDocument(file string) bool {
	format, _ := collection.FormatOf(file)
	return format != collection.Data
}

// findInSources returns where a page's sources have one of some texts, looking at its
// Markdown first. What code has put together is in none, so then the page's file is named.
func (b *build) findInSources(j *job, texts ...string) diag.Position {
	files := slices.Concat(j.Reads, []string{j.Source}, b.graph.Files(j.Module), b.transforms.files)
	for _, text := range texts {
		for _, file := range files {
			source, err := b.sourceText(file)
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
	return diag.Position{File: j.Source}
}

// indexOfLink finds a text where no more of a URL follows it.
func indexOfLink(source, text string) int {
	for from := 0; ; {
		i := strings.Index(source[from:], text)
		if i < 0 {
			return -1
		}
		if from += i + len(text); from == len(source) || strings.ContainsRune("\"'`)> \n,#", rune(source[from])) {
			return from - len(text)
		}
	}
}

func (b *build) sourceText(file string) (string, error) {
	if m := b.graph.Entry(file); m != nil && m.Code != nil && modules.IsOwn(file) {
		return m.Code.Text(), nil
	}
	return b.tree.Text(file)
}
