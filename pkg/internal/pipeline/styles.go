package pipeline

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

const sharedSheet = "shared.css"

// SiteSheets is the sheets that any page marked as shared, in the order of the pages.
type SiteSheets struct {
	uses []render.SheetUse
	keys map[string]bool
}

func sheetKey(use render.SheetUse) string {
	if len(use.Values) == 0 {
		return use.Sheet + "\x00"
	}
	return fmt.Sprintf("%q%q", use.Sheet, use.Values)
}

// HasSheets reports whether a drafted page links any stylesheet.
func (pg *Page) HasSheets() bool { return len(pg.draft.Sheets) > 0 }

// A <style> with a type may be for a script to read, as Tailwind's own for browsers does.
var directiveInPage = regexp.MustCompile(`(?i)<style\b([^>]*)>(?:[^<]*?[\s;{}])?(@(?:apply|tailwind))\s+[^-\s]`)

// checkInlineStyles warns of Tailwind's directives in a <style> that stays in a page's markup, which no tool sees.
func checkInlineStyles(pg *Page, markup string) []error {
	if !strings.Contains(markup, "@apply") && !strings.Contains(markup, "@tailwind") {
		return nil
	}
	for _, match := range directiveInPage.FindAllStringSubmatch(markup, -1) {
		if !strings.Contains(match[1], "type=") {
			return []error{diag.Warningf(diag.Position{File: pg.Origin()}, "the page has %s in an inline <style>, where Tailwind does not run", match[2]).
				WithHint("Move the rules into a stylesheet or a css template. In an .astro file, remove is:inline.")}
		}
	}
	return nil
}

// SharedSheets returns the site-wide stylesheet that some drafted pages make.
func SharedSheets(pages []*Page) *SiteSheets {
	shared := &SiteSheets{keys: map[string]bool{}}
	for _, pg := range pages {
		for _, use := range pg.draft.Sheets {
			if use.Shared && !shared.keys[sheetKey(use)] {
				shared.keys[sheetKey(use)] = true
				shared.uses = append(shared.uses, use)
			}
		}
	}
	return shared
}

// styles returns a page's CSS files: the site-wide one, if it imports any of that, and one
// with the rest.
func (p *Pipeline) styles(ctx context.Context, uses []render.SheetUse, fontRules string, shared *SiteSheets) (files []graph.Asset, err error) {
	own := slices.DeleteFunc(slices.Clone(uses), func(use render.SheetUse) bool { return shared != nil && shared.keys[sheetKey(use)] })
	var siteWide, rest graph.Asset
	if len(own) < len(uses) {
		siteWide, err = p.stylesheet(ctx, sharedSheet, shared.uses, "")
	}
	if err == nil && (len(own) > 0 || fontRules != "") {
		rest, err = p.stylesheet(ctx, "style.css", own, fontRules)
	}
	for _, file := range []graph.Asset{siteWide, rest} {
		if file != (graph.Asset{}) {
			files = append(files, file)
		}
	}
	return files, err
}

// stylesheet bundles some sheets and more CSS, once for all pages. It is zero if they hold no rule.
func (p *Pipeline) stylesheet(ctx context.Context, name string, uses []render.SheetUse, more string) (graph.Asset, error) {
	key := name + more
	for _, use := range uses {
		key += sheetKey(use)
	}
	return p.Assets.Once(key, func() (graph.Asset, error) {
		list := make([]style.Use, len(uses))
		for i, use := range uses {
			list[i] = style.Use{Sheet: p.Graph.Sheet(use.Sheet).Sheet, Values: use.Values}
		}
		css, err := style.Bundle(list, p.StyleLoader(ctx))
		css = append(css, more...)
		if err != nil || len(css) == 0 {
			return graph.Asset{}, err
		}
		if name != sharedSheet && p.Config.InlinesStyle(css) {
			return graph.Asset{Inline: string(css)}, nil
		}
		return p.Assets.Add(asset.Name(name, css), "a page's styles", css)
	})
}
