package graph

import (
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// More ways to import a file.
const (
	asScript  = "script"   // the src of a <script>
	asAddress = "address " // followed by such a src that is no source file
	asFileURL = "new URL " // followed by a number, as asGlob is
)

// readFileURL makes the module for a new URL(path, import.meta.url). A worker is staged at
// once. Any other file is known by its file: URL, and is staged if that is in the output.
func (g *loading) readFileURL(m *Module, call *compile.FileURL) (err error) {
	m.Kind, m.Text = JSON, "null"
	if g.Media == nil { // the config has no part in the browser
		return nil
	}
	publisher := g.Publisher()
	m.named = map[string]bundle.Named{}
	m.Text, err = bundle.Addresses(call, publisher.Find(call, m.File), func(written string, n bundle.Named) (string, error) {
		if call.Worker {
			return publisher.Publish(n)
		}
		if decoded, err := url.PathUnescape(written); err == nil && call.IsFixed() {
			written = decoded
		}
		if !strings.HasPrefix(written, "/") {
			written = path.Join(engine.VirtualRoot, path.Dir(m.File), written)
		}
		m.named[written] = n
		if n.URL != "" {
			return n.URL, nil
		}
		return strings.ReplaceAll((&url.URL{Scheme: "file", Path: written}).String(), "&", "%26"), nil
	})
	return err
}

// Named returns the file that some module's code means by a file: URL with a path.
func (g *Graph) Named(path string) (bundle.Named, bool) {
	for _, m := range g.Modules {
		if named, ok := m.named[path]; ok {
			return named, true
		}
	}
	return bundle.Named{}, false
}

// resolveScript returns the module for the src of a <script> in JSX.
func (g *loading) resolveScript(m *Module, imp *compile.Import) (format.Ref, error) {
	file := path.Join(path.Dir(m.File), imp.Specifier)
	if strings.HasPrefix(imp.Specifier, "/") {
		file = path.Join(".", imp.Specifier)
	}
	switch ext := path.Ext(file); {
	case g.Media == nil || g.isPublic(imp.Specifier):
	case g.Tree.Has(file):
		return format.Ref{File: file, Variant: asScript}, nil
	case ext != ".js" && ext != ".mjs" && strings.HasPrefix(imp.Specifier, "."):
		return format.Ref{}, g.notFound(imp, imp.Specifier, imp.Specifier, m.File)
	}
	return format.Ref{File: m.File, Variant: asAddress + imp.Specifier}, nil
}

func (g *loading) readScript(m *Module) (err error) {
	m.Kind, m.Script = Script, &bundle.Inline{File: m.File, Name: m.File + "#src", IsFile: true}
	if g.Tree.InTheme(m.File) { // the bundler cannot see it
		m.Script.IsFile = false
		m.Script.Code, err = g.Tree.Text(m.File)
	}
	m.Script.Tagged = true
	return err
}
