package graph

import (
	"encoding/json"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

var (
	nodeModule = regexp.MustCompile(bundle.NodeModules)
	remoteURL  = regexp.MustCompile(`^(https?:)?//`)
	hookName   = regexp.MustCompile(`^use[A-Z]`)
)

// resolve returns the module that an import loads. It returns none for an import
// that the build has no use for.
func (g *loading) resolve(m *Module, imp *compile.Import) (*Module, error) {
	if imp.Glob != nil {
		return g.module(key{m.File, asGlob + strconv.Itoa(len(m.Imports))}, imp), nil
	}
	if imp.FileURL != nil {
		return g.module(key{m.File, asFileURL + strconv.Itoa(len(m.Imports))}, imp), nil
	}
	if imp.Script {
		return g.resolveScript(m, imp)
	}
	specifier := imp.Specifier
	unused := len(imp.Names) == 0 && len(imp.Unused) > 0
	if err := refuseHooks(imp); err != nil {
		return nil, err
	}
	if specifier == entrySpecifier && isContent(m.File) {
		return g.module(key{m.File, asEntry}, imp), nil
	}
	if strings.HasPrefix(specifier, syntax.PartPrefix) && m.lowered != nil {
		return g.part(m, imp), nil
	}
	if specifier == highlightSheet && g.Library != nil {
		return g.highlight(), nil
	}
	if zod, err := g.resolveZod(m, imp); zod != nil || err != nil {
		return zod, err
	}
	name := g.builtin(m.File)(specifier)
	if _, ok := engine.NodeModule(specifier); ok || modules.IsOwn(m.File) && name == "" || g.keys[m.ID].as == asDrawing && modules.IsOwn(specifier) {
		name = specifier
	}
	if specifier == "vite" && g.isAstroConfig() {
		name = modules.Vite
	}
	if name != "" {
		return g.module(key{name, asOwn}, imp), nil
	}
	if site.IsSettingsModule(specifier) {
		return g.module(key{specifier, asSettings}, imp), nil
	}

	target, as, _ := strings.Cut(specifier, "?")
	if isPaperclipPart(target, as) {
		return g.resolvePaperclip(m, imp, target, as)
	}
	target, isWorker := strings.CutPrefix(target, modules.Prefix)
	isSheet := strings.EqualFold(path.Ext(target), ".css")
	switch {
	case imp.Dynamic && (remoteURL.MatchString(specifier) || g.isPublic(target)):
		return nil, nil // the browser loads it
	case unused && !isSheet && (strings.Contains(path.Ext(m.File), "ts") || m.lowered != nil && !isLowered(target)):
		return nil, nil // it may name a type, so TypeScript drops it
	case as != asWritten && as != asRaw && as != asURL:
		return nil, diag.Errorf(imp.Position(), "?%s is not a way to import a file", as).WithHint("Use ?raw for its text, or ?url for its address.")
	case isWorker:
		as = prefixedAs(target)
	case as == asWritten && isSheet && !style.IsModule(target) && len(imp.Names)+len(imp.Unused) == 0 && !imp.Dynamic:
		as = asGlobal
	}
	if err := g.refuseInAstro(imp, target); err != nil {
		return nil, err
	}
	if file, ok := g.Resolver.Resolve(target, m.File); ok && !strings.HasSuffix(file, ".d.ts") && !isGuessedSheet(target, file) {
		if format, _ := collection.FormatOf(file); format == collection.Markdown && g.Library != nil {
			g.highlight()
		}
		if kind := media.KindOf(file); as == asWritten && g.Config.Astro && !isJSX(m.File) && (kind == media.Raster || kind == media.Vector) {
			as = asMetadata
		}
		return g.module(key{file, as}, imp), nil
	}
	if unused && (specifier == "react" || slices.ContainsFunc(imp.Unused, func(name string) bool { return inJSDoc(m.Code.Text(), name) })) {
		return nil, nil
	}
	return nil, diag.Errorf(imp.Position(), "cannot find %q", specifier).WithHint("%s", g.adviseOn(target, m.File))
}

// isGuessedSheet reports that esbuild added ".css" to the path of one of the site's files.
// Card.css would then stand in for a missing Card.jsx, and <Card> would render nothing.
func isGuessedSheet(target, file string) bool {
	return path.Ext(file) == ".css" && path.Ext(target) != ".css" && !strings.Contains(file, "node_modules/") &&
		(path.Base(file) == path.Base(target)+".css" || path.Base(file) == "index.css")
}

func (g *loading) isPublic(specifier string) bool {
	_, err := os.Stat(g.Tree.Abs("public" + specifier))
	return strings.HasPrefix(specifier, "/") && err == nil
}

func inJSDoc(text, name string) bool {
	return regexp.MustCompile(`@\w+\s*\{[^@]*?\b` + regexp.QuoteMeta(name) + `\b`).MatchString(text)
}

// refuseHooks stops at React's hooks, which need a framework in the browser.
func refuseHooks(imp *compile.Import) error {
	if !slices.Contains([]string{"react", "preact/hooks", "preact/compat"}, imp.Specifier) {
		return nil
	}
	for _, name := range slices.Concat(imp.Names, imp.Members) {
		if hookName.MatchString(name.Name) {
			return diag.Errorf(name.Position, "%s is a React hook, and Kastro ships no framework to run it", name.Name).WithHint(
				"Keep state in a `let`, and have the handler change the page: dom.text.update(Count, ++count). For an effect, use dom.run(() => …).")
		}
	}
	return nil
}

// adviseOn returns the hint for a specifier that leads nowhere.
func (g *loading) adviseOn(specifier, from string) string {
	switch {
	case remoteURL.MatchString(specifier):
		return "The build does not download code. Install the package, or load it in a handler with import()."
	case nodeModule.MatchString(specifier):
		return "Of Node's modules, the build has node:fs, node:path and node:url."
	case strings.HasPrefix(specifier, "kastro/") || strings.HasPrefix(specifier, "kastro:"):
		return "Kastro's modules are " + strings.Join(modules.Names(), ", ") + "."
	case strings.HasPrefix(specifier+"/", "astro/"):
		return modules.InPlaceOf(specifier)
	case g.isAstroConfig() && !strings.HasPrefix(specifier, ".") && !strings.HasPrefix(specifier, "/"):
		return "If it is a library, install it. " + noPlugins
	case !strings.HasPrefix(specifier, ".") && !strings.HasPrefix(specifier, "/"):
		return "If it is a package, install it into the site's node_modules. The path of a file starts with ./ or ../."
	}
	dir, base := path.Split(specifier)
	folder := path.Join(path.Dir(from), dir)
	if strings.HasPrefix(dir, "/") {
		folder = dir[1:]
	}
	entries, _ := os.ReadDir(g.Tree.Abs(folder)) // a missing folder has nothing to suggest
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name(), stem(entry.Name()))
	}
	if name, ok := diag.Suggest(base, names); ok && name != base {
		return `Did you mean "` + dir + name + `"?`
	}
	return "Check the path. It starts at this file's folder, or with / at the site's root."
}

func nativeExports(name string) []string {
	if exports, ok := engine.NodeModule(name); ok {
		return append(slices.Clone(exports), "default")
	}
	own, _ := modules.Find(name)
	return own.Exports
}

// checkNames makes sure that each name that a module imports is exported, and notes
// what is used of each package.
func (g *loading) checkNames(m *Module) {
	for i, imp := range m.Code.Imports {
		target := m.Imports[i]
		if target == nil || target.broken {
			continue
		}
		if target.Kind == Package {
			pkg := g.Packages[target.Index]
			for _, name := range imp.Names {
				pkg.Names[name.Name] = name.Position
			}
			if imp.Dynamic || imp.Star {
				pkg.Names["*"] = imp.Position()
			}
			continue
		}
		for _, name := range imp.Names {
			if name.Name == "*" || name.Name == "default" && (target.Kind == JSON || target.Kind == Data) {
				continue
			}
			if exports, known := exportsOf(target, map[*Module]bool{}); known && !slices.Contains(exports, name.Name) {
				g.Log.Add(missingExport(imp.Specifier, name, exports))
			}
		}
	}
}

func missingExport(specifier string, name compile.Name, exports []string) error {
	d := diag.Errorf(name.Position, "%q does not export %s", specifier, name.Name)
	if name.Name == "default" {
		d.Message = `"` + specifier + `" has no default export`
	}
	switch nearest, ok := diag.Suggest(name.Name, exports); {
	case ok:
		return d.WithHint("Did you mean %s?", nearest)
	case len(exports) == 0:
		return d.WithHint("It exports nothing. Put `export` before what it should share.")
	case slices.Equal(exports, []string{"default"}):
		return d.WithHint("It has only a default export, which is imported without braces.")
	}
	return d.WithHint("Its exports, which are imported in braces, include %s.", strings.Join(diag.Nearest(name.Name, exports, 5), ", "))
}

// exportsOf returns a module's exports, if they can be known without running it.
func exportsOf(m *Module, seen map[*Module]bool) (exports []string, known bool) {
	switch {
	case m == nil || m.broken || m.Kind == Package:
		return nil, false
	case seen[m]:
		return nil, true
	case m.Kind == Native || m.Kind == Markdown:
		return m.exports, true
	case m.Kind == JSON || m.Kind == Data:
		var object map[string]json.RawMessage
		_ = json.Unmarshal([]byte(m.Text), &object) // any other value has the default export alone
		return append(slices.Sorted(maps.Keys(object)), "default"), true
	case m.Kind == Style:
		return append(m.sheets[0].Exports(), "default"), true
	case m.Kind != Code:
		return []string{"default"}, true
	}
	seen[m], exports = true, slices.Clone(m.Code.Exports)
	for i, imp := range m.Code.Imports {
		if imp.Star {
			more, known := exportsOf(m.Imports[i], seen)
			if !known {
				return nil, false
			}
			exports = append(exports, slices.DeleteFunc(slices.Clone(more), func(name string) bool { return name == "default" })...)
		}
	}
	return exports, true
}
