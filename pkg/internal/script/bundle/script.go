package bundle

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/library"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Files is a bundled script.
type Files struct {
	Main   []byte  // empty if the script does nothing
	Chunks []Chunk // they lie beside Main, under names that have their hashes
}

// Chunk is a file that a script imports.
type Chunk struct {
	Name  string
	Data  []byte
	Eager bool // it loads with the page
}

func forBrowser(tree *site.Tree) api.BuildOptions {
	return api.BuildOptions{
		AbsWorkingDir:     tree.Root(),
		Outdir:            "out",
		Bundle:            true,
		Metafile:          true,
		Format:            api.FormatESModule,
		Platform:          api.PlatformBrowser,
		Target:            api.ES2022,
		Charset:           api.CharsetUTF8,
		MinifyWhitespace:  true,
		MinifyIdentifiers: true,
		MinifySyntax:      true,
		Define:            production(),
	}
}

var librarySpecifier = link.PackageSpecifier(library.Index)

// Script bundles and minifies a page's script.
func Script(p Publisher, script link.Script, packages []*Package) (Files, error) {
	return bundleScript(p, script, packages, forBrowser(p.Tree))
}

func bundleScript(p Publisher, script link.Script, packages []*Package, options api.BuildOptions) (Files, error) {
	tree := p.Tree
	sources := map[string]string{}
	for i, chunk := range script.Chunks {
		sources[link.ChunkSpecifier(i)] = shorten(chunk, script.Short, options.Sourcemap)
	}
	if all := script.Main + strings.Join(script.Chunks, ""); strings.Contains(all, librarySpecifier) {
		var err error
		if sources[librarySpecifier], err = library.For(all, p.Base); err != nil {
			return Files{}, err
		}
	}
	bySpecifier := map[string]*Package{}
	for i, pkg := range packages {
		bySpecifier[link.PackageSpecifier(i)] = pkg
	}
	options.Stdin = &api.StdinOptions{Contents: shorten(script.Main, script.Short, options.Sourcemap)}
	options.Splitting, options.ChunkNames = true, "chunk.[hash]"
	var hasEffects atomic.Bool
	options.Plugins = []api.Plugin{{Name: "script", Setup: func(build api.PluginBuild) {
		virtual(build, "^kastro-chunk:|^"+librarySpecifier, "", func(specifier string) string { return sources[specifier] })
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			pkg := bySpecifier[args.Path]
			if pkg == nil {
				// What else the site's own code imports is a URL.
				return api.OnResolveResult{External: args.Namespace != "file" && args.PluginData == nil && args.ResolveDir == ""}, nil
			}
			found := build.Resolve(pkg.Specifier, api.ResolveOptions{
				ResolveDir: filepath.Dir(tree.Abs(pkg.Position.File)), Kind: api.ResolveJSImportStatement, PluginData: true,
			})
			if found.Path == "" {
				found.Path, found.SideEffects = tree.Abs(pkg.File), true
			}
			if found.SideEffects {
				hasEffects.Store(true)
			}
			return api.OnResolveResult{Path: found.Path, SideEffects: map[bool]api.SideEffects{false: api.SideEffectsFalse}[found.SideEffects]}, nil
		})
	}}}
	// A URL that cannot be published stays as it is, since the page may never use that part of the package.
	options.Plugins = append(options.Plugins, (&rewriter{Publisher: p, lenient: true}).plugin())
	options.Plugins = append(options.Plugins, p.Resolver.aliasPlugins(false)...)
	result := api.Build(options)
	if hasEffects.Load() && isOutOfOrder(result) {
		result = buildInOrder(options, sources)
	}
	hint := "The page's script needs this package, so it must run in a browser. If it cannot, call it in the component's body and use the result."
	if err := diagnostics(result.Errors, hint, func(*api.Location) diag.Position { return diag.Position{} }); err != nil {
		return Files{}, err
	}
	return files(result)
}

// shorten renames properties. It runs before bundling, since packages must keep theirs.
func shorten(source string, short map[string]string, sourcemap api.SourceMap) string {
	if len(short) == 0 {
		return source
	}
	cache := map[string]any{}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(short)) {
		cache[name], names = short[name], append(names, regexp.QuoteMeta(name))
	}
	result := api.Transform(source, api.TransformOptions{MangleProps: "^(" + strings.Join(names, "|") + ")$", MangleCache: cache, Sourcemap: sourcemap})
	if len(result.Errors) > 0 {
		return source // the bundler meets the same error, and reports it
	}
	return string(result.Code)
}

func files(result api.BuildResult) (Files, error) {
	var meta account
	if err := json.Unmarshal([]byte(result.Metafile), &meta); err != nil {
		return Files{}, fmt.Errorf("reading esbuild's account of the script: %w", err)
	}
	const main = "stdin.js"
	eager := meta.eager(main)
	var out Files
	for _, file := range result.OutputFiles {
		name, data := filepath.Base(file.Path), bytes.TrimSuffix(bytes.TrimSpace(file.Contents), []byte(";"))
		switch {
		case name == main:
			out.Main = data
		case path.Ext(name) != ".js":
			return Files{}, diag.Errorf(diag.Position{}, "a package in the page's script imports a stylesheet").
				WithHint("Import the package's JavaScript without its CSS, and import that from a component.")
		default:
			out.Chunks = append(out.Chunks, Chunk{Name: name, Data: data, Eager: eager[name]})
		}
	}
	return out, nil
}
