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

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

var (
	nodeModule = regexp.MustCompile(engine.NodeSpecifiers)
	remoteURL  = regexp.MustCompile(`^(https?:)?//`)
	hookName   = regexp.MustCompile(`^use[A-Z]`)
)

// resolve returns the module that an import loads, or format.Nothing if the build has no use for it.
func (g *loading) resolve(m *Module, imp *compile.Import) (format.Ref, error) {
	switch {
	case imp.Glob != nil:
		return format.Ref{File: m.File, Variant: asGlob + strconv.Itoa(len(m.Imports))}, nil
	case imp.FileURL != nil:
		return format.Ref{File: m.File, Variant: asFileURL + strconv.Itoa(len(m.Imports))}, nil
	case imp.Script:
		return g.resolveScript(m, imp)
	case strings.HasPrefix(imp.Specifier, syntax.PartPrefix) && m.lowered != nil:
		return g.part(m, imp), nil
	}
	if err := refuseHooks(imp); err != nil {
		return format.Ref{}, err
	}
	i := g.describe(m, imp)
	for _, p := range g.plugins {
		if p.Resolve == nil {
			continue
		}
		if ref, err := p.Resolve(i); ref != (format.Ref{}) || err != nil {
			return ref, err
		}
	}
	name := g.builtin(m.File)(imp.Specifier)
	if g.isNodeModule(imp.Specifier, m.File) || modules.IsOwn(m.File) && name == "" {
		name = imp.Specifier
	}
	if name != "" {
		return format.Ref{File: name, Variant: format.Own}, nil
	}
	return g.resolveFile(m, i)
}

// isNodeModule reports whether an import leads to one of the engine's modules. A package or a
// file of the site may have the same plain name, as "events" often does, and a script can ship that.
func (g *loading) isNodeModule(specifier, from string) bool {
	if !engine.HasNodeModule(specifier) {
		return false
	}
	if name, _, _ := strings.Cut(specifier, "/"); strings.HasPrefix(name, "node:") || name == "fs" || name == "path" || name == "url" {
		return true
	}
	_, isTaken := g.Resolver.Resolve(specifier, from)
	return !isTaken
}

// describe returns an import as plugins see it.
func (g *loading) describe(m *Module, imp *compile.Import) format.Import {
	i := format.Import{Import: imp, From: format.Ref{File: m.File, Variant: m.ref.Variant}}
	i.Path, i.Query, _ = strings.Cut(imp.Specifier, "?")
	i.Path, i.Prefixed = strings.CutPrefix(i.Path, modules.Prefix)
	i.Find = func() (string, error) {
		if file, ok := g.Resolver.Resolve(i.Path, m.File); ok {
			return file, nil
		}
		return "", g.notFound(imp, i.Path, i.Path, m.File)
	}
	return i
}

// resolveFile looks for an import among the site's files and packages.
func (g *loading) resolveFile(m *Module, i format.Import) (format.Ref, error) {
	category := g.Plugins.For(i.Path).Category
	unused := len(i.Names) == 0 && len(i.Unused) > 0
	mayBeType := strings.Contains(path.Ext(m.File), "ts") || m.lowered != nil && category != format.Component
	switch {
	case i.Dynamic && (remoteURL.MatchString(i.Specifier) || g.isPublic(i.Path)):
		return format.Nothing, nil // the browser loads it
	case unused && mayBeType && category != format.Stylesheet:
		return format.Nothing, nil // TypeScript drops it
	case i.Query != "" && bundle.WayOf(i.Query) == "":
		return format.Ref{}, diag.Errorf(i.Position(), "?%s is not a way to import a file", i.Query).WithHint(bundle.QueryHint)
	}
	for _, p := range g.plugins {
		if p.Check == nil {
			continue
		}
		if err := p.Check(i); err != nil {
			return format.Ref{}, err
		}
	}
	if file, ok := g.Resolver.Resolve(i.Path, m.File); ok && !strings.HasSuffix(file, ".d.ts") && !isGuessedSheet(i.Path, file) {
		return format.Ref{File: file, Variant: g.variant(i, file, category)}, nil
	}
	if unused && (i.Specifier == "react" || slices.ContainsFunc(i.Unused, func(name string) bool { return inJSDoc(m.Code.Text(), name) })) {
		return format.Nothing, nil
	}
	return format.Ref{}, g.notFound(i.Import, i.Specifier, i.Path, m.File)
}

// variant returns the way in which an import loads the file that it has found.
func (g *loading) variant(i format.Import, file string, category format.Category) string {
	if i.Query != "" && !i.Prefixed {
		return bundle.WayOf(i.Query)
	}
	for _, p := range g.plugins {
		if p.Variant == nil {
			continue
		}
		if variant := p.Variant(i, file); variant != "" {
			return variant
		}
	}
	if i.Prefixed && category != format.Asset && category != format.Stylesheet {
		return asWorker
	}
	if g.Plugins.For(file).Setup == nil && bundle.IsAsset(file, g.Config.Assets) {
		return bundle.AsURL
	}
	return ""
}

// notFound returns the error for an import that leads nowhere, which it calls by name.
func (g *loading) notFound(imp *compile.Import, name, target, from string) error {
	return diag.Errorf(imp.Position(), "cannot find %q", name).WithHint("%s", g.adviseOn(target, from))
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
				"Use signal, computed and effect from kastro/state: const count = signal(0), then count.value++ in a handler, and {count} in the markup. Context is in kastro/context.")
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
		return "The build lacks this one of Node's modules: it cannot start programs or threads, or open connections other than by fetch."
	case strings.HasPrefix(specifier, "kastro/") || strings.HasPrefix(specifier, "kastro:"):
		return "Kastro's modules are " + strings.Join(modules.Names(), ", ") + "."
	}
	for _, p := range g.plugins {
		if p.Advise == nil {
			continue
		}
		if hint := p.Advise(specifier); hint != "" {
			return hint
		}
	}
	if to, ok := g.Resolver.Unalias(specifier); ok {
		return "By an alias, it stands for " + to[1:] + ". Check that path."
	}
	if !strings.HasPrefix(specifier, ".") && !strings.HasPrefix(specifier, "/") {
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
		names = append(names, entry.Name(), format.Stem(entry.Name()))
	}
	if name, ok := diag.Suggest(base, names); ok && name != base {
		return `Did you mean "` + dir + name + `"?`
	}
	return "Check the path. It starts at this file's folder, or with / at the site's root."
}

func (g *loading) nativeExports(name string) []string {
	if exports, ok := engine.NodeModule(name, g.Compiled); ok {
		return exports
	}
	own, _ := g.Catalog.Find(name)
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
