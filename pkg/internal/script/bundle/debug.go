package bundle

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"net/url"
	"slices"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const mapComment = "//# sourceMappingURL="

func forDebugger(tree *site.Tree) api.BuildOptions {
	options := forBrowser(tree)
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = false, false, false
	options.Sourcemap = api.SourceMapInline
	return options
}

// DebugScript bundles a script that was made from marked modules. It is not minified,
// and ends with a source map that holds the site's own files.
func DebugScript(p Publisher, script link.Script, packages []*Package) (Files, error) {
	tree := p.Tree
	script.Main, script.Chunks = withMap(tree, script.Main), slices.Clone(script.Chunks)
	for i, chunk := range script.Chunks {
		script.Chunks[i] = withMap(tree, chunk)
	}
	files, err := bundleScript(p, script, packages, forDebugger(tree))
	if bytes.HasPrefix(files.Main, []byte(mapComment)) {
		files.Main = nil
	}
	return files, err
}

// withMap turns a script's marks into a source map, which esbuild composes with its own.
func withMap(tree *site.Tree, marked string) string {
	script, marks := compile.CutMarks(marked)
	sources, contents, indexes := []string{}, []string{}, map[string]int{}
	var mappings []byte
	var last compile.Mark
	for i, m := range marks {
		if _, ok := indexes[m.File]; !ok {
			text, _ := tree.Text(m.File) // if it has just gone, so has this script
			indexes[m.File] = len(sources)
			// Scripts lie one folder below the site's base.
			sources, contents = append(sources, "../"+(&url.URL{Path: m.File}).EscapedPath()), append(contents, text)
		}
		if m.Line > last.Line {
			mappings, last.Column = append(mappings, bytes.Repeat([]byte{';'}, m.Line-last.Line)...), 0
		} else if i > 0 {
			mappings = append(mappings, ',')
		}
		for _, delta := range [...]int{m.Column - last.Column, indexes[m.File] - indexes[last.File], m.SourceLine - last.SourceLine, m.SourceColumn - last.SourceColumn} {
			mappings = appendVLQ(mappings, delta)
		}
		last = m
	}
	data, _ := json.Marshal(map[string]any{"version": 3, "sources": sources, "sourcesContent": contents, "mappings": string(mappings)}) // strings and a number
	return script + "\n" + mapComment + "data:application/json;base64," + base64.StdEncoding.EncodeToString(data) + "\n"
}

// appendVLQ writes a number as source maps do: the sign in the lowest bit, five bits
// to a digit, and a sixth that says that more follow.
func appendVLQ(out []byte, n int) []byte {
	const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	bits := n << 1
	if n < 0 {
		bits = -n<<1 | 1
	}
	for ; bits >= 32; bits >>= 5 {
		out = append(out, digits[bits&31|32])
	}
	return append(out, digits[bits])
}
