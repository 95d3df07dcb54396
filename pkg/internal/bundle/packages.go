package bundle

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// NodeModules matches the specifiers of Node's own modules.
const NodeModules = `^(node:.*|(assert|async_hooks|child_process|cluster|constants|crypto|dgram|dns|fs|http|http2|https|module|net|` +
	`os|path|perf_hooks|process|readline|stream|tls|tty|url|util|v8|vm|worker_threads|zlib)(/[a-z]+)?)$`

const stubPrefix = "kastro-stub:"

// Two fifths of zod are its messages in other languages, which only z.locales leads to. They
// are left out if no code can ask for them, since compiling zod is most of a small site's build.
var isZod = regexp.MustCompile(`(^|/)node_modules/(zod/|astro/dist/zod\.js$)`)

// Packages returns one script for all the packages, so that those that share code
// share its state too. The script defines a function that returns a loader for
// each, and a package runs only when its loader is called. mentions reports whether the
// site's code has a word.
func Packages(tree *site.Tree, packages []*Package, mentions func(string) bool) (string, error) {
	var entry strings.Builder
	for i := range packages {
		fmt.Fprintf(&entry, "$$packages.push(() => import(%q));\n", stubPrefix+strconv.Itoa(i))
	}
	stubOf := func(specifier string) *Package {
		_, number, _ := strings.Cut(specifier, stubPrefix)
		if i, err := strconv.Atoi(number); err == nil {
			return packages[i]
		}
		return nil
	}
	options := buildTime(tree)
	options.Stdin = &api.StdinOptions{Contents: entry.String()}
	options.Define = production()
	options.Define["import.meta.url"], options.Define["global"] = strconv.Quote("file://"+engine.VirtualRoot+"/node_modules/"), "globalThis"
	options.Supported = map[string]bool{"import-meta": false, "using": false, "decorators": false}
	options.Loader = map[string]api.Loader{".css": api.LoaderEmpty}
	options.Plugins = []api.Plugin{{Name: "packages", Setup: func(build api.PluginBuild) {
		virtual(build, "^"+stubPrefix, tree.Root(), func(specifier string) string { return stub(tree, stubOf(specifier)) })
		virtual(build, NodeModules, tree.Root(), nodeModule)
		if !slices.ContainsFunc(packages, func(p *Package) bool { return !isZod.MatchString(p.File) }) && !mentions("locales") {
			build.OnLoad(api.OnLoadOptions{Filter: `[/\\]zod[/\\]v4[/\\]locales[/\\]index\.js$`}, func(api.OnLoadArgs) (api.OnLoadResult, error) {
				return api.OnLoadResult{Contents: new("export {}")}, nil
			})
		}
	}}}
	result := api.Build(options)
	err := diagnostics(result.Errors, "Check that the package is installed whole, and that it has what is imported from it.", func(at *api.Location) diag.Position {
		if at == nil || stubOf(at.File) == nil {
			return packages[0].Position
		}
		pkg := stubOf(at.File)
		if names := slices.Sorted(maps.Keys(pkg.Names)); at.Line <= len(names) {
			return pkg.Names[names[at.Line-1]]
		}
		return pkg.Position
	})
	if err != nil {
		return "", err
	}
	return "$$define(function () { const $$packages = [];\n" + strict(result) + "return $$packages });", nil
}

// stub imports from a package just the names that the site uses, one to a line.
func stub(tree *site.Tree, pkg *Package) string {
	file, _ := json.Marshal(tree.Abs(pkg.File)) // a string always encodes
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

// nodeModule stands for one of Node's modules. Packages often import what they
// never use, so one that the engine lacks fails only when it is called.
func nodeModule(specifier string) string {
	if _, ok := engine.NodeModule(specifier); ok {
		return fmt.Sprintf("module.exports = __engine.node(%q)", specifier)
	}
	return fmt.Sprintf("module.exports = __kastro.missingModule(%q)", specifier)
}
