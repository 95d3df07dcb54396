package style

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// Layers rank in the order in which they are first named. A remote import moves to the top
// of a bundle, and its layers would move with it:
//
//	@layer reset, vendor;                               (one sheet)
//	@import "https://example.com/v.css" layer(vendor);  (the next)
//
// So the bundle starts with a statement of the order that the sheets gave.

const remoteMark = "kastro-remote-sheet"

// layerOrder returns the layers that are named up to the last remote import, or nil if
// there is none of those. It has esbuild put the sheets together with a mark for each import.
func layerOrder(entry string, modules map[string]string) []string {
	has := func(word string) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(modules)), func(text string) bool { return strings.Contains(text, word) })
	}
	if !has("@layer") && !has("layer(") || !has("@import") {
		return nil
	}
	modules = maps.Clone(modules)
	modules[remoteMark] = remoteMark + "{top:0}"
	result := api.Build(api.BuildOptions{
		Stdin:   &api.StdinOptions{Contents: entry, Loader: api.LoaderCSS},
		Bundle:  true,
		Plugins: []api.Plugin{serve(modules, remoteMark)},
	})
	if len(result.Errors) > 0 {
		return nil // the bundle itself has them too
	}
	flat := result.OutputFiles[0].Contents
	return layersIn(flat[:max(0, bytes.LastIndex(flat, []byte(remoteMark+" {")))])
}

// layersIn returns the full name of each layer in some CSS, in order and once.
func layersIn(text []byte) (layers []string) {
	const anonymous = "?"
	prefixes := []string{""} // for each open block
	inRule, names := false, ""
	for t := range css.Scan(string(text)) {
		prefix := prefixes[len(prefixes)-1]
		switch t.Kind {
		case css.AtKeyword:
			inRule, names = t.Keyword() == "layer", ""
		case css.RightBrace:
			prefixes = prefixes[:max(1, len(prefixes)-1)]
		case css.LeftBrace, css.Semicolon:
			for name := range strings.SplitSeq(names, ",") {
				if name != "" && !strings.Contains(prefix, anonymous) && !slices.Contains(layers, prefix+name) {
					layers = append(layers, prefix+name)
				}
			}
			if inRule {
				prefix += cmp.Or(names, anonymous) + "."
			}
			if t.Kind == css.LeftBrace {
				prefixes = append(prefixes, prefix)
			}
			inRule, names = false, ""
		case css.Whitespace, css.Comment:
		default:
			if inRule {
				names += t.Raw
			}
		}
	}
	return layers
}

// withLayerOrder starts a bundle with that order, unless the bundle has it as it is.
func withLayerOrder(bundle []byte, order []string) []byte {
	statement := []byte("@layer " + strings.Join(order, ",") + ";")
	start := 0
	if bytes.HasPrefix(bundle, []byte("@charset")) {
		start = bytes.IndexByte(bundle, ';') + 1
	}
	if len(order) == 0 || bytes.HasPrefix(bundle[start:], statement) {
		return bundle
	}
	return slices.Concat(bundle[:start], statement, bundle[start:])
}
