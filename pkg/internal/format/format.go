// Package format is the seam between the module graph and the kinds of file that a site
// can import. Each folder here is a Plugin: a file goes in, and a Module comes out. The
// graph knows none of them by name; package registry lists them.
package format

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

// A Plugin teaches the graph one kind of file.
type Plugin struct {
	Extensions []string // of the files that it loads, in lower case and with the dot
	Variants   []string // the ways to import a file that it loads, whatever the extension
	Category   Category
	Pages      []string // the extensions of those that are pages when they lie in src/pages
	// Setup returns its hooks for one graph. They may share state, and Load runs concurrently.
	Setup func(*Context) Hooks
	// Frames, unless nil, lists the previews in a file. The variant Previews has them.
	Frames func(file, text string) ([]Frame, error)
}

// Category is what the rules for imports need to know of a format.
type Category int

// The categories.
const (
	Plain      Category = iota
	Component           // only its plugin can read it, so a package that imports it is not bundled
	Stylesheet          // importing it has an effect, even if no name is used
	Asset               // an image or a font, which the config cannot import
)

// Hooks are what a plugin does for one graph. Any may be nil. The plugins are asked in
// order, and the first answer counts.
type Hooks struct {
	// Entries returns the modules to load though nothing imports them.
	Entries func() []Ref
	// Resolve may claim an import before it is looked for among the files. It returns the
	// zero Ref to pass.
	Resolve func(Import) (Ref, error)
	// Check may refuse an import that is about to be looked for.
	Check func(Import) error
	// Variant may choose the way to import the file that was found, if the import names none.
	Variant func(i Import, file string) string
	// Advise may return the hint for a path that leads nowhere.
	Advise func(path string) string
	// Load reads a file with one of the Extensions or Variants. It returns nil to pass.
	Load func(File) (*Module, error)
	// TransformCSS may change a stylesheet of any format before it is read. All the plugins
	// are asked, and each gets what the one before has returned. It runs concurrently.
	TransformCSS func(style.Source) (style.Source, error)
	// Inline returns the markup of an Image, if it can stand in a page, with short names from the table.
	Inline func(file string, table *names.Table) (media.Inline, error)
	// Declare returns the TypeScript declarations of a file with one of the Extensions.
	Declare func(file string) (string, error)
	// Browser takes part in bundling the scripts that components have for the browser.
	Browser *api.Plugin
}

// Context is the site that a graph is loaded from.
type Context struct {
	Plugins  Plugins
	Catalog  modules.Catalog
	Tree     *site.Tree
	Resolver *bundle.Resolver
	Library  *collection.Library // nil for a config, which is read before it
	Media    *media.Library      // likewise
	Tools    *tool.Runner
	Ctx      context.Context // of the loading, for Tools
	Config   *site.Config
	Env      map[string]any // import.meta.env
	Previews bool           // they may be imported
	Traced   bool           // elements and CSS rules name their sources, for the workbench
}

// Ref identifies a module. One file can be several: a stylesheet is global or scoped by
// the way that it is imported.
type Ref struct{ File, Variant string }

// The variants that the graph knows.
const (
	Own      = "own"      // one of Kastro's modules
	Global   = "global"   // a stylesheet whose names stay as they are
	Previews = "previews" // the previews in a file
)

var (
	// Nothing is what an import resolves to if it is to load no module.
	Nothing = Ref{Variant: "nothing"}
	// HighlightSheet is the stylesheet of each page that has highlighted code.
	HighlightSheet = Ref{File: "kastro:highlight.css", Variant: "highlight"}
)

// Import is an import in a module.
type Import struct {
	*compile.Import
	From     Ref
	Path     string // the specifier without its query, and without "kastro:" before it
	Query    string
	Prefixed bool // it had that prefix
	// Find looks for Path among the files. The error is the usual one, with its hint.
	Find func() (file string, err error)
}

// File is what a plugin is asked to load.
type File struct {
	Ref
	ImportedAt func() diag.Position // its first import; unset for an entry of the graph
}

// Frame is a preview in a file.
type Frame struct {
	Title         string
	Width, Height float64 // zero if unset
	Markup        string  // to know it by when it has moved
}

// Plugins is a list of plugins, those that are asked first at its start.
type Plugins []Plugin

// Has reports whether a file has one of the plugin's extensions.
func (p *Plugin) Has(file string) bool {
	return slices.Contains(p.Extensions, strings.ToLower(path.Ext(file)))
}

// For returns the first plugin for a file's extension, or else the zero Plugin.
func (all Plugins) For(file string) Plugin {
	for _, p := range all {
		if p.Has(file) {
			return p
		}
	}
	return Plugin{}
}

// Pages returns the extensions of the components that can be pages.
func (all Plugins) Pages() (extensions []string) {
	for _, p := range all {
		extensions = append(extensions, p.Pages...)
	}
	return extensions
}

// Stem returns the name of a file without its extension.
func Stem(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

// Publisher returns what stages the files that code names by their URLs.
func (c *Context) Publisher() bundle.Publisher {
	return bundle.Publisher{Tree: c.Tree, Resolver: c.Resolver, Base: c.Config.Base, Env: c.Env, Assets: c.Config.Assets, Copy: c.Media.Copy, Emit: c.Media.Emit}
}
