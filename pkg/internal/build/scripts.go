package build

import (
	"bytes"
	"context"
	"html"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// bundleInlines bundles the <script> elements of components, and gives the module of
// each the markup that loads it.
func (b *build) bundleInlines(context.Context) error {
	modules := b.graph.Scripts()
	if len(modules) == 0 {
		return nil
	}
	scripts := make([]*bundle.Inline, len(modules))
	for i, m := range modules {
		scripts[i] = m.Script
	}
	chunks, err := bundle.Inlines(b.publisher(), &b.config, scripts)
	if err != nil {
		return err
	}
	shared, listens := map[string]graph.Asset{}, map[string]bool{}
	for _, chunk := range chunks {
		listens[chunk.Name] = bytes.Contains(chunk.Data, []byte(pageLoad))
		if shared[chunk.Name], err = b.addAsset(asset.Dir+chunk.Name, "a component's script", chunk.Data); err != nil {
			return err
		}
	}
	b.inlines = map[string]loaded{}
	for _, m := range modules {
		var files loaded
		if m.Text, files, err = b.placeInline(m.Script); err != nil {
			return err
		}
		files.listens = bytes.Contains(m.Script.JS, []byte(pageLoad))
		for _, name := range m.Script.Eager {
			files.scripts, files.listens = append(files.scripts, shared[name]), files.listens || listens[name]
		}
		m.Inputs, b.inlines[m.Script.Name] = m.Script.Inputs, files
	}
	return nil
}

// loaded is the files that a component's script adds to the weight of a page.
type loaded struct {
	styles, scripts []graph.Asset
	listens         bool // for pageLoad
}

func (b *build) placeInline(s *bundle.Inline) (markup string, files loaded, err error) {
	add := func(name string, data []byte, to *[]graph.Asset) string {
		var added graph.Asset
		if err == nil {
			added, err = b.addAsset(asset.Name(name, data), s.File, data)
		}
		*to = append(*to, added)
		return html.EscapeString(route.FileURL(b.config, added.File))
	}
	if len(s.CSS) > 0 {
		markup = `<link rel="stylesheet" href="` + add("style.css", s.CSS, &files.styles) + `">`
	}
	switch {
	case len(s.JS) == 0 && !s.Tagged:
	case s.Alone && !s.Tagged && b.fitsInPage(s.JS):
		markup += `<script type="module">` + string(s.JS) + "</script>"
	default:
		markup += `<script type="module" src="` + add("script.js", s.JS, &files.scripts) + `"></script>`
	}
	return markup, files, err
}

// weighInlines adds the files of a page's components to those that it is known to load.
func (b *build) weighInlines(j *job) {
	seen := map[string]bool{}
	for _, name := range j.draft.Inlines {
		j.Styles = append(j.Styles, b.inlines[name].styles...)
		for _, script := range b.inlines[name].scripts {
			if !seen[script.File] {
				j.Scripts, seen[script.File] = append(j.Scripts, script), true
			}
		}
	}
}
