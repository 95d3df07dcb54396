package graph

import (
	"html"
	"slices"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
)

// Bundle is what a component's script adds to a page.
type Bundle struct {
	Styles, Scripts []Asset
	Code            [][]byte // of the script, and of the chunks that load with it
}

// bundleScripts bundles the <script> elements of components, and gives the module of each
// the markup that loads it.
func (g *loading) bundleScripts() error {
	owners := slices.DeleteFunc(slices.Clone(g.Modules), func(m *Module) bool { return m.Kind != Script })
	if len(owners) == 0 {
		return nil
	}
	var scripts []*bundle.Inline
	for _, m := range owners {
		scripts = append(scripts, m.Script)
	}
	plugins := []api.Plugin{g.sheetsInScripts()}
	for _, p := range g.plugins {
		if p.Browser != nil {
			plugins = append(plugins, *p.Browser)
		}
	}
	chunks, err := bundle.Inlines(g.publisher(), scripts, plugins)
	if err != nil {
		return err
	}
	files, code := map[string]Asset{}, map[string][]byte{}
	for _, chunk := range chunks {
		code[chunk.Name] = chunk.Data
		if files[chunk.Name], err = g.Linking.AddAsset(asset.Dir+chunk.Name, "a component's script", chunk.Data); err != nil {
			return err
		}
	}
	g.Bundles = map[string]Bundle{}
	for _, m := range owners {
		markup, b, err := g.placeScript(m.Script)
		if err != nil {
			return err
		}
		for _, name := range m.Script.Eager {
			b.Scripts = append(b.Scripts, files[name])
			b.Code = append(b.Code, code[name])
		}
		m.Text, m.Inputs = markup, m.Script.Inputs
		g.Bundles[m.Script.Name] = b
	}
	return nil
}

// placeScript adds a bundled script's own files to the output, and returns the markup that loads them.
func (g *loading) placeScript(s *bundle.Inline) (markup string, b Bundle, err error) {
	add := func(name string, data []byte, to *[]Asset) string {
		var added Asset
		if err == nil {
			added, err = g.Linking.AddAsset(asset.Name(name, data), s.File, data)
		}
		*to = append(*to, added)
		return html.EscapeString(route.FileURL(*g.Config, added.File))
	}
	b.Code = [][]byte{s.JS}
	if len(s.CSS) > 0 {
		markup = `<link rel="stylesheet" href="` + add("style.css", s.CSS, &b.Styles) + `">`
	}
	switch {
	case len(s.JS) == 0 && !s.Tagged:
	case s.Alone && !s.Tagged && g.Config.InlinesScript(s.JS):
		markup += `<script type="module">` + string(s.JS) + "</script>"
	default:
		markup += `<script type="module" src="` + add("script.js", s.JS, &b.Scripts) + `"></script>`
	}
	return markup, b, err
}
