package bundle

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
)

// The namespaces of the modules that stand in for what is not bundled.
const (
	nodeNamespace     = "node"     // one of Node's modules
	shadowedNamespace = "shadowed" // the same, where a browser would get an installed package of that name
	lateNamespace     = "late"     // what fails only if it is really loaded: a native addon, or a package that is missing
)

// importedBy joins a specifier and its importer, in the path of a stand-in that must know who uses it.
const importedBy = " in "

var shadowable = regexp.MustCompile(`^(buffer|console|diagnostics_channel|domain|events|inspector|punycode|querystring|repl|string_decoder|sys|timers)(/promises)?$`)

func isStandIn(input string) bool {
	namespace, _, _ := strings.Cut(input, ":")
	return namespace == nodeNamespace || namespace == shadowedNamespace || namespace == lateNamespace
}

// findOnDisk resolves an import as if the plugins were not there. isRetry says that this very call asks.
func findOnDisk(build api.PluginBuild, args api.OnResolveArgs) (found api.ResolveResult, isRetry bool) {
	if args.PluginData != nil {
		return found, true
	}
	return build.Resolve(args.Path, api.ResolveOptions{Kind: args.Kind, Importer: args.Importer, ResolveDir: args.ResolveDir, PluginData: true}), false
}

func standInFor(build api.PluginBuild, namespace string, args api.OnResolveArgs) api.OnResolveResult {
	importer, _ := filepath.Rel(build.InitialOptions.AbsWorkingDir, args.Importer)                                    // it only tells two stand-ins apart
	return api.OnResolveResult{Namespace: namespace, Path: args.Path + importedBy + filepath.ToSlash(importer) + "/"} // not to end in .mjs
}

// serveNodeModules answers the imports of Node's modules and of native addons. Packages
// often import what they never use, so what the engine lacks fails only when it is called.
func serveNodeModules(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: engine.NodeSpecifiers}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		namespace := nodeNamespace
		if shadowable.MatchString(args.Path) {
			found, isRetry := findOnDisk(build, args)
			if isInstalled := len(found.Errors) == 0; isRetry || isInstalled && !engine.HasNodeModule(args.Path) {
				return api.OnResolveResult{}, nil
			} else if isInstalled {
				namespace = shadowedNamespace
			}
		}
		if engine.HasNodeModule(args.Path) {
			return api.OnResolveResult{Namespace: namespace, Path: strings.TrimPrefix(args.Path, "node:")}, nil
		}
		return standInFor(build, namespace, args), nil
	})
	load := func(options api.OnLoadOptions, code string) {
		build.OnLoad(options, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			specifier, _, _ := strings.Cut(args.Path, importedBy)
			if args.Namespace == "file" {
				specifier = "./" + filepath.Base(args.Path)
			}
			quoted, _ := json.Marshal(specifier) // a string always encodes
			return api.OnLoadResult{Contents: new(fmt.Sprintf(code, quoted))}, nil
		})
	}
	const builtin, required = "module.exports = __engine.builtin(%s, " + userMark + ")", "module.exports = " + requireMark + "(%s)"
	load(api.OnLoadOptions{Filter: ".", Namespace: nodeNamespace}, builtin)
	load(api.OnLoadOptions{Filter: ".", Namespace: shadowedNamespace}, builtin)
	load(api.OnLoadOptions{Filter: ".", Namespace: lateNamespace}, required)
	load(api.OnLoadOptions{Filter: `\.node$`, Namespace: "file"}, required)
}

var couldNotResolve = regexp.MustCompile(`^Could not resolve "([^"]+)"$`)

// unresolved returns a pattern for the specifiers that installed packages name in vain, or "".
func unresolved(errors []api.Message) string {
	var specifiers []string
	for _, e := range errors {
		if match := couldNotResolve.FindStringSubmatch(e.Text); match != nil && e.Location != nil && packageFolder.MatchString(e.Location.File) {
			specifiers = append(specifiers, regexp.QuoteMeta(match[1]))
		}
	}
	if specifiers == nil {
		return ""
	}
	return "^(" + strings.Join(specifiers, "|") + ")$"
}

// deferMissing lets require() and import() of a missing module fail when they run, as they do in
// Node. Packages name optional dependencies in that way, in functions that most sites never call.
func deferMissing(filter string) api.Plugin {
	return api.Plugin{Name: "missing", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: filter}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if found, isRetry := findOnDisk(build, args); isRetry || len(found.Errors) == 0 || args.Kind == api.ResolveJSImportStatement {
				return api.OnResolveResult{}, nil
			}
			return standInFor(build, lateNamespace, args), nil
		})
	}}
}
