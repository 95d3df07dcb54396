// Package bundle is Kastro's use of esbuild's bundler. It resolves imports as a
// bundler would, joins the npm packages that the build runs into one script, and
// turns the source of a page's script into its final, minified files.
package bundle

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// buildTime returns the options under which packages are found and bundled for the
// build, which has most of Node but its network, and so is also like an edge worker.
func buildTime(tree *site.Tree) api.BuildOptions {
	return api.BuildOptions{
		AbsWorkingDir: tree.Root(),
		Bundle:        true,
		Metafile:      true,
		Format:        api.FormatESModule,
		Platform:      api.PlatformNeutral,
		MainFields:    []string{"module", "main"},
		Conditions:    []string{"worker", "node", "module"},
	}
}

// Resolver finds the files that imports name.
type Resolver struct {
	tree           *site.Tree
	build, browser platform
	aliases        []site.Alias
	tsconfig       func() tsconfig

	nodeImport, nodeRequire, style, sass, less, stylus platform // see resolve_tools.go
}

// A platform is one set of rules for resolving. It is started on first use.
type platform struct {
	options func(*site.Tree) api.BuildOptions
	kind    api.ResolveKind // an import statement if unset
	start   sync.Once
	context api.BuildContext
	resolve func(string, api.ResolveOptions) api.ResolveResult
}

// NewResolver returns a resolver, which must be closed.
func NewResolver(tree *site.Tree) *Resolver {
	r := &Resolver{
		tree: tree, build: platform{options: buildTime}, browser: platform{options: forBrowser},
		nodeImport: platform{options: forNode}, nodeRequire: platform{options: forNode, kind: api.ResolveJSRequireCall},
		style: forStyles("style"), sass: forStyles("sass"), less: forStyles("less"), stylus: forStyles("stylus"),
	}
	r.tsconfig = sync.OnceValue(r.readTSConfig)
	return r
}

// Close frees the resolver.
func (r *Resolver) Close() {
	for _, context := range []api.BuildContext{r.build.context, r.browser.context, r.nodeImport.context, r.nodeRequire.context, r.style.context, r.sass.context, r.less.context, r.stylus.context} {
		if context != nil {
			context.Dispose()
		}
	}
}

// Find returns the file with a name that may lack its extension. The site's own
// comes before its theme's.
func (r *Resolver) Find(name string) (string, bool) {
	for _, has := range []func(string) bool{r.tree.Has, r.tree.InTheme} {
		for _, ending := range []string{"", ".tsx", ".ts", ".jsx", ".js"} {
			if has(name + ending) {
				return name + ending, true
			}
		}
	}
	return "", false
}

// Resolve returns the file that a specifier in another file means. For a package that has
// nothing but a build for browsers, it is that.
func (r *Resolver) Resolve(specifier, from string) (string, bool) {
	if file, ok := r.resolveFor(&r.build, specifier, from); ok {
		return file, true
	}
	return r.resolveFor(&r.browser, specifier, from)
}

func (r *Resolver) resolveFor(p *platform, specifier, from string) (string, bool) {
	specifier, _ = r.byAlias(specifier)
	file, ok := r.lookUp(p, specifier, from)
	if ok || strings.Contains(from, "node_modules/") {
		return file, ok
	}
	for _, target := range r.byPaths(specifier) {
		if file, ok := r.lookUp(p, target, from); ok {
			return file, true
		}
	}
	return "", false
}

func (r *Resolver) lookUp(p *platform, specifier, from string) (string, bool) {
	dir := filepath.Dir(r.tree.Abs(from))
	if strings.HasPrefix(specifier, "/") {
		dir, specifier = r.tree.Root(), "."+specifier
	}
	// esbuild lists the folder anew for each call, so the common case is done here.
	if strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../") {
		if file, ok := r.Find(r.tree.Rel(filepath.Join(dir, filepath.FromSlash(specifier)))); ok {
			return file, true
		}
	} else if r.tree.InTheme(from) {
		dir = r.tree.Root()
	}
	p.start.Do(func() {
		options := p.options(r.tree)
		options.Plugins = []api.Plugin{{Name: "resolver", Setup: func(build api.PluginBuild) { p.resolve = build.Resolve }}}
		p.context, _ = api.Context(options) // the options are fixed, and valid
	})
	result := p.resolve(specifier, api.ResolveOptions{ResolveDir: dir, Kind: cmp.Or(p.kind, api.ResolveJSImportStatement)})
	if len(result.Errors) > 0 || result.External || result.Namespace != "file" {
		return "", false
	}
	return r.tree.Rel(result.Path), true
}

// Package is an npm package, or a CommonJS file, that the site imports.
type Package struct {
	File      string
	Specifier string        // as the first import of it has it,
	Position  diag.Position // and where that is
	Names     map[string]diag.Position
	Traits    Traits

	browserFile string
	nodeFile    string // if set, the build runs it in the place of File
}

// diagnostics converts esbuild's errors. blame places those that are in no file.
func diagnostics(messages []api.Message, hint string, blame func(*api.Location) diag.Position) error {
	var errs []error
	for _, message := range messages {
		at := message.Location
		d := diag.Errorf(blame(at), "%s", message.Text).WithHint("%s", hint)
		if at != nil && !strings.Contains(at.File, ":") && at.File != "<stdin>" {
			d.Position = diag.InLine(at.File, at.Line, at.LineText, at.Column)
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}

// virtual serves modules that exist only as text, under specifiers that match filter.
func virtual(build api.PluginBuild, filter, dir string, text func(specifier string) string) {
	build.OnResolve(api.OnResolveOptions{Filter: filter}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		return api.OnResolveResult{Path: args.Path, Namespace: "virtual"}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: filter, Namespace: "virtual"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		return api.OnLoadResult{Contents: new(text(args.Path)), ResolveDir: dir}, nil
	})
}

func production() map[string]string {
	return map[string]string{"process.env.NODE_ENV": `"production"`}
}
