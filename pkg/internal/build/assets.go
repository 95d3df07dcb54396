package build

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// once makes the asset for a key, however many pages ask for it.
func (b *build) once(key string, create func() (graph.Asset, error)) (graph.Asset, error) {
	get, ok := b.assets.Load(key)
	if !ok {
		get, _ = b.assets.LoadOrStore(key, sync.OnceValues(create))
	}
	return get.(func() (graph.Asset, error))()
}

func (b *build) addAsset(file, source string, data []byte) (graph.Asset, error) {
	b.hashed.Store(file, true)
	if b.preview != nil {
		b.preview.assets.add(file, data)
		return graph.Asset{File: file}, nil
	}
	sizes, err := b.stage.Add(file, output.Asset, source, data)
	return graph.Asset{File: file, Sizes: sizes}, err
}

var endsElement = regexp.MustCompile(`(?i)</script|</style|<!--`)

// fitsInPage reports whether CSS or JS goes into each page, and not into a file.
func (b *build) fitsInPage(code []byte) bool {
	return len(code) < int(b.config.Inline) && b.preview == nil && !endsElement.Match(code)
}

// styleFitsInPage adds what Astro's build.inlineStylesheets says.
func (b *build) styleFitsInPage(css []byte) bool {
	if choice := b.config.Project.InlineStyles; choice == "always" || choice == "never" {
		return choice == "always" && b.preview == nil && !endsElement.Match(css)
	}
	return b.fitsInPage(css)
}

const sharedSheet = "shared.css"

// siteSheets is the sheets that any page marked as shared, in the order of the pages.
type siteSheets struct {
	uses []render.SheetUse
	keys map[string]bool
}

func sheetKey(use render.SheetUse) string {
	if len(use.Values) == 0 {
		return use.Sheet + "\x00"
	}
	return fmt.Sprintf("%q%q", use.Sheet, use.Values)
}

func sharedSheets(jobs []*job) *siteSheets {
	shared := &siteSheets{keys: map[string]bool{}}
	for _, j := range jobs {
		for _, use := range j.draft.Sheets {
			if use.Shared && !shared.keys[sheetKey(use)] {
				shared.uses, shared.keys[sheetKey(use)] = append(shared.uses, use), true
			}
		}
	}
	return shared
}

// styles returns a page's CSS files: the site-wide one, if it imports any of that,
// and one with the rest.
func (b *build) styles(ctx context.Context, uses []render.SheetUse, fontRules string, shared *siteSheets) (files []graph.Asset, err error) {
	add := func(name string, uses []render.SheetUse, more string) {
		key, list := name+more, make([]style.Use, len(uses))
		for i, use := range uses {
			key, list[i] = key+sheetKey(use), style.Use{Sheet: b.graph.Sheet(use.Sheet).Sheet, Values: use.Values}
		}
		if len(uses) == 0 && more == "" || err != nil {
			return
		}
		var file graph.Asset
		file, err = b.once(key, func() (graph.Asset, error) {
			css, err := style.Bundle(list, b.styleLoader(ctx))
			if css = append(css, more...); err != nil || len(css) == 0 {
				return graph.Asset{}, err
			}
			if name != sharedSheet && b.styleFitsInPage(css) {
				return graph.Asset{Inline: string(css)}, nil
			}
			return b.addAsset(asset.Name(name, css), "a page's styles", css)
		})
		if file != (graph.Asset{}) {
			files = append(files, file)
		}
	}
	own := slices.DeleteFunc(slices.Clone(uses), func(use render.SheetUse) bool { return shared != nil && shared.keys[sheetKey(use)] })
	if len(own) < len(uses) {
		add(sharedSheet, shared.uses, "")
	}
	add("style.css", own, fontRules)
	return files, err
}
