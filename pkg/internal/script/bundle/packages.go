package bundle

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const stubPrefix = "kastro-stub:"

// Two fifths of zod are its messages in other languages, which only z.locales leads to. They
// are left out if no code can ask for them, since compiling zod is most of a small site's build.
var isZod = regexp.MustCompile(`(^|/)node_modules/(zod/|astro/dist/zod\.js$)`)

// Packages returns one script for all the packages, so that those that share code
// share its state too, and fills in their Traits. The script defines a function that
// returns a loader for each, and a package runs only when its loader is called. mentions
// reports whether the site's code has a word.
func Packages(resolver *Resolver, packages []*Package, mentions func(string) bool) (string, error) {
	for i, pkg := range packages {
		pkg.browserFile, _ = resolver.resolveFor(&resolver.browser, pkg.Specifier, pkg.Position.File)
		pkg.Traits = Traits{Index: i, Name: pkg.Specifier, HasBrowserBuild: hasBrowserBuild(resolver.tree, pkg)}
	}
	options := packageOptions(resolver.tree, packages, mentions)
	options.Plugins = append(resolver.aliasPlugins(false), options.Plugins...)
	result := buildPackages(options, packages...)
	if len(result.Errors) > 0 {
		for _, pkg := range packages {
			findWay(resolver, options, pkg)
		}
		result = buildPackages(options, packages...)
	}
	if markAwaiting(packages, result) {
		result = buildPackages(options, packages...)
	}
	err := diagnostics(result.Errors, "Check that the package is installed whole, and that it has what is imported from it.", func(at *api.Location) diag.Position {
		if at == nil || stubbed(packages, at.File) == nil {
			return packages[0].Position
		}
		pkg := stubbed(packages, at.File)
		if names := slices.Sorted(maps.Keys(pkg.Names)); at.Line <= len(names) {
			return pkg.Names[names[at.Line-1]]
		}
		return pkg.Position
	})
	if err != nil {
		return "", err
	}
	relate(resolver.tree, packages, result.Metafile)
	return packageScript(resolver.tree, result), nil
}

// findWay looks for a way to bundle a package, if the usual one fails.
func findWay(resolver *Resolver, options api.BuildOptions, pkg *Package) {
	builds := func() bool { return len(buildPackages(options, pkg).Errors) == 0 }
	if builds() {
		return
	}
	// Its CommonJS, which Node would take, may have a default export that its ES module lacks.
	if file, ok := resolver.ResolveForNode(pkg.Specifier, pkg.Position.File, false); ok && file != pkg.File {
		if pkg.nodeFile = file; builds() {
			return
		}
		pkg.nodeFile = ""
	}
	pkg.Traits.Awaits = true
	pkg.Traits.BrowserOnly = pkg.Traits.HasBrowserBuild && !builds()
}

// markAwaiting reports whether esbuild has let a package with a top-level await be required, which it mostly refuses.
func markAwaiting(packages []*Package, result api.BuildResult) (found bool) {
	if len(result.Errors) > 0 {
		return false
	}
	text := result.OutputFiles[0].Contents
	for _, pkg := range packages {
		if !pkg.Traits.Awaits && bytes.Contains(text, fmt.Appendf(nil, "\n  async \"%s%s%d\"", virtualPrefix, stubPrefix, pkg.Traits.Index)) {
			pkg.Traits.Awaits, found = true, true
		}
	}
	return found
}

// BrowserBuilds returns such a script for the packages that have a build for browsers. The
// runtime falls back on it where the other needs more of Node than the engine has.
func BrowserBuilds(tree *site.Tree, packages []*Package) (string, error) {
	var builds []*Package
	all := slices.Clone(packages)
	for i, pkg := range packages {
		if pkg.Traits.HasBrowserBuild {
			all[i] = &Package{File: pkg.browserFile, Names: pkg.Names, Traits: Traits{Index: i}}
			builds = append(builds, all[i])
		}
	}
	options := packageOptions(tree, all, func(string) bool { return true })
	options.Platform, options.MainFields, options.Conditions = api.PlatformBrowser, nil, nil
	result := buildPackages(options, builds...)
	if len(result.Errors) > 0 {
		return "", errors.New(result.Errors[0].Text)
	}
	return packageScript(tree, result), nil
}

func packageScript(tree *site.Tree, result api.BuildResult) string {
	code := withFileVariables(tree, withSets(withInterop(withProbes(strict(result)))), result.Metafile)
	return "$$define(function ($$need, $$peek) { const $$packages = [];\n" + code + trackMatches(code, result.Metafile) + "return $$packages });"
}

func buildPackages(options api.BuildOptions, packages ...*Package) api.BuildResult {
	var entry strings.Builder
	for _, pkg := range packages {
		load := "require"
		if pkg.Traits.Awaits {
			load = "import"
		}
		if !pkg.Traits.BrowserOnly {
			fmt.Fprintf(&entry, "$$packages[%d] = () => %s(\"%s%[1]d\");\n", pkg.Traits.Index, load, stubPrefix)
		}
	}
	options.Stdin = &api.StdinOptions{Contents: entry.String()}
	result := api.Build(options)
	if missing := unresolved(result.Errors); missing != "" {
		options.Plugins = append(slices.Clip(options.Plugins), deferMissing(missing))
		result = api.Build(options)
	}
	return result
}

// stubbed returns the package that a specifier is the stub of, or nil.
func stubbed(packages []*Package, specifier string) *Package {
	_, number, _ := strings.Cut(specifier, stubPrefix)
	if i, err := strconv.Atoi(number); err == nil {
		return packages[i]
	}
	return nil
}

func packageOptions(tree *site.Tree, packages []*Package, mentions func(string) bool) api.BuildOptions {
	options := buildTime(tree)
	options.Define = production()
	defineProbes(options.Define)
	defineFileVariables(options.Define)
	options.Supported = map[string]bool{"import-meta": false, "using": false, "decorators": false, "regexp-set-notation": false}
	options.Loader = map[string]api.Loader{".css": api.LoaderEmpty}
	options.Plugins = []api.Plugin{{Name: "packages", Setup: func(build api.PluginBuild) {
		virtual(build, "^"+stubPrefix, tree.Root(), func(specifier string) string { return stub(tree, stubbed(packages, specifier)) })
		serveNodeModules(build)
		if !slices.ContainsFunc(packages, func(p *Package) bool { return !isZod.MatchString(p.File) }) && !mentions("locales") {
			build.OnLoad(api.OnLoadOptions{Filter: `[/\\]zod[/\\]v4[/\\]locales[/\\]index\.js$`}, func(api.OnLoadArgs) (api.OnLoadResult, error) {
				return api.OnLoadResult{Contents: new("export {}")}, nil
			})
		}
	}}}
	return options
}

// stub imports from a package just the names that the site uses, one to a line.
func stub(tree *site.Tree, pkg *Package) string {
	file, _ := json.Marshal(tree.Abs(cmp.Or(pkg.nodeFile, pkg.File))) // a string always encodes
	var imports, getters strings.Builder
	for i, name := range slices.Sorted(maps.Keys(pkg.Names)) {
		if name == "*" {
			return fmt.Sprintf("export * as namespace from %s", file)
		}
		fmt.Fprintf(&imports, "import { %q as x%d } from %s;\n", name, i, file)
		fmt.Fprintf(&getters, "get %q() { return x%d },", name, i)
	}
	return fmt.Sprintf("%simport %s;\nexport const namespace = { %s };", imports.String(), file, getters.String())
}
