// Package typings connects a site to TypeScript. From a site's stylesheets and
// languages, Write makes the declarations in .kastro that editors and tsc read. Check
// runs the site's own tsc, and turns what it prints into diagnostics.
package typings

import (
	_ "embed" // for tsconfig
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// tsconfig must set nothing that esbuild acts on, such as "strict": the first build
// of a clone runs without it, and has to give the same bytes as the second.
//
//go:embed base.jsonc
var tsconfig string

const generated = "// Written by Kastro. Changes are lost at the next build.\n"

// ErrNotLoaded says that a build stopped before it knew enough to write types.
var ErrNotLoaded = errors.New("the site's config and pages could not be read")

// Write brings .kastro/types and .kastro/tsconfig.json up to date. The graph may be
// that of a build that failed, since that is when an editor's help is wanted most.
// schemas is the file that defines the collections, or "".
func Write(tree *site.Tree, g *graph.Graph, styles style.Loader, config *site.Config, schemas string) error {
	if g == nil {
		return ErrNotLoaded
	}
	files := map[string]string{"tsconfig.json": withAliases(tsconfig, config.Alias)}
	declarations, err := modules.Declarations()
	if err != nil {
		return err
	}
	index := generated
	for _, name := range slices.Sorted(maps.Keys(declarations)) {
		files["types/kastro/"+name] = declarations[name]
		index += fmt.Sprintf("/// <reference path=\"kastro/%s\" />\n", name)
	}
	members := fmt.Sprintf("    languages: [%s];\n", literals(config.AllLanguages(), ", "))
	if schemas != "" {
		members += fmt.Sprintf("    contentConfig: typeof import(%s);\n", literals([]string{"../../" + schemas}, ""))
	}
	files["types/site.d.ts"] = index + "\ndeclare namespace Kastro {\n  interface Site {\n" + members + "  }\n}\n"
	sources, _ := tree.List("src") // the build reports the faults that matter to it
	addComponents(files, g, sources)
	for file, keys := range sheetKeys(tree, g, styles, sources) {
		union := "never"
		if len(keys) > 0 {
			union = "\n  | " + literals(slices.Sorted(maps.Keys(keys)), "\n  | ") + "\n"
		}
		// The tsconfig's rootDirs lays this folder over the site.
		files["types/sheets/"+strings.TrimSuffix(file, path.Ext(file))+".d"+path.Ext(file)+".ts"] = generated + "declare const sheet: Kastro.Sheet<" + union + ">;\nexport default sheet;\n" + namedExports(file, keys)
	}
	// The theme is laid under the site in the same way. This is also where people read it.
	for _, file := range tree.ThemeSources() {
		if files["types/theme/"+file], err = tree.Text(file); err != nil {
			return err
		}
	}
	return store(tree, files)
}

// withAliases adds those for the site's own files to the `paths` of the tsconfig.
func withAliases(tsconfig string, aliases []site.Alias) string {
	const start = `"paths": { `
	var paths strings.Builder
	for _, a := range aliases {
		if find, to := strings.TrimSuffix(a.Find, "/"), strings.TrimSuffix(a.To, "/"); a.Pattern == nil && strings.HasPrefix(a.To, "/") {
			fmt.Fprintf(&paths, "%q: [%q], %q: [%q, %q], ", find, ".."+to, find+"/*", ".."+to+"/*", "./types/sheets"+to+"/*")
		}
	}
	return strings.Replace(tsconfig, start, start+paths.String(), 1)
}

// sheetKeys returns the keys of the site's own stylesheets, imported or not. A sheet
// that cannot be read is left out, and so has any key until it is mended.
func sheetKeys(tree *site.Tree, g *graph.Graph, styles style.Loader, files []string) map[string]map[string]string {
	all := map[string]map[string]string{}
	for _, sheet := range g.Sheets {
		if keys := sheet.Keys(); len(keys) > 0 && isOwnSheet(sheet.File) && !sheet.IsGenerated() {
			all[sheet.File] = keys
		}
	}
	for _, file := range files {
		if all[file] != nil || path.Ext(file) != ".css" || !isOwnSheet(file) {
			continue
		}
		text, err := tree.Text(file)
		if err != nil {
			continue
		}
		if sheet, err := style.Parse(style.Source{File: file, Text: text, Scope: file}, styles); err == nil {
			_ = style.Name([]*style.Sheet{sheet}, names.NewTable()) // what it composes has no bearing on its keys
			all[file] = sheet.Keys()
		}
	}
	return all
}

var identifier = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_$][\pL\d_$]*$`) })

// namedExports declares the keys that can be imported in braces.
func namedExports(file string, keys map[string]string) string {
	if !style.IsModule(file) {
		return ""
	}
	var list string
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if identifier().MatchString(key) && key != "default" {
			list += "  name as " + key + ",\n"
		}
	}
	return "declare const name: string;\nexport {\n" + list + "};\n"
}

func isOwnSheet(file string) bool {
	_, isSheet := style.LangOf(file)
	return isSheet && filepath.IsLocal(file) && !strings.Contains("/"+file, "/node_modules/")
}

// literals returns texts as TypeScript's string literals.
func literals(texts []string, separator string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		literal, _ := json.Marshal(text) // a string always can be
		quoted[i] = string(literal)
	}
	return strings.Join(quoted, separator)
}
