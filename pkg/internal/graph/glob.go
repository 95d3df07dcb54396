package graph

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// readGlob writes and compiles the module for a call of import.meta.glob. It has the
// file name of its caller, so that paths start at the same folder.
func (g *loading) readGlob(m *Module, call *compile.Import) error {
	found, err := g.matches(m.File, call)
	if err != nil {
		return err
	}
	quote := func(text string) []byte { quoted, _ := json.Marshal(text); return quoted } // a string always encodes
	var imports, fields strings.Builder
	for i, match := range found {
		from, name := quote("/"+match.file+call.Glob.Query), call.Glob.Import
		value := fmt.Sprintf("m%d", i)
		switch {
		case call.Glob.Eager && name == "":
			fmt.Fprintf(&imports, "import * as %s from %s;\n", value, from)
		case call.Glob.Eager:
			fmt.Fprintf(&imports, "import { %s as %s } from %s;\n", quote(name), value, from)
		case name == "":
			value = fmt.Sprintf("() => import(%s)", from)
		default:
			value = fmt.Sprintf("() => import(%s).then((m) => m[%s])", from, quote(name))
		}
		fmt.Fprintf(&fields, "%s: %s,\n", quote(match.key), value)
	}
	m.Kind = Code
	source := imports.String() + "export default {\n" + fields.String() + "};"
	if call.Glob.IsImport {
		source = "const files = {\n" + fields.String() + "};\n" + importByPath
	}
	if call.Glob.IsImport && len(found) == 0 && !strings.HasPrefix(call.Glob.Patterns[0], ".") {
		source = "export default (path) => import(path);" // a browser may have an import map for it
	}
	m.Code, err = compile.Compile(format.Stem(m.File)+".js", source, func(string) string { return "" },
		compile.Options{Origin: func(int) diag.Position { return call.Position() }})
	return err
}

const importByPath = `export default async (path) => {
  if (Object.hasOwn(files, path)) return files[path]();
  throw new Error("cannot import " + path + ": there is no such file, or a variable in the path has a slash");
};`

var special = regexp.MustCompile(`[*?[\]{}\\]`)

// A match is a file, and its key in the result of a call.
type match struct{ key, file string }

// inSite returns a pattern as a path from the site's root. It is "" if it has no place to start.
func (g *loading) inSite(pattern, dir string) string {
	switch {
	case strings.HasPrefix(pattern, "/") || strings.HasPrefix(pattern, "**"):
		return strings.TrimPrefix(pattern, "/")
	case strings.HasPrefix(pattern, "."):
		return path.Join(special.ReplaceAllString(dir, `\$0`), pattern)
	}
	if to, ok := g.Resolver.Unalias(pattern); ok {
		return path.Clean(to[1:])
	}
	return ""
}

// matches returns the files that a call names, in the order of their keys.
func (g *loading) matches(from string, call *compile.Import) (found []match, err error) {
	glob, dir := call.Glob, path.Dir(from)
	if glob.Base != "" {
		dir = path.Join(".", g.inSite(glob.Base, dir))
	}
	excluded := func(file string) bool {
		return file == from || strings.HasPrefix(path.Base(file), ".") || slices.ContainsFunc(glob.Patterns, func(pattern string) bool {
			return pattern[0] == '!' && doublestar.MatchUnvalidated(cmp.Or(g.inSite(pattern[1:], dir), g.inSite("./"+pattern[1:], dir)), file)
		})
	}
	for _, given := range glob.Patterns {
		pattern := g.inSite(strings.TrimPrefix(given, "!"), dir)
		switch {
		case !doublestar.ValidatePattern(pattern):
			return nil, diag.Errorf(call.Position(), "%q is not a valid pattern", given).WithHint("Close each [ and {.")
		case given[0] == '!' || pattern == "" && glob.IsImport:
			continue
		case pattern == "":
			return nil, diag.Errorf(call.Position(), "the pattern %q does not say where it starts", given).WithHint("Start it with ./, ../, / or an alias for a folder.")
		}
		base, _ := doublestar.SplitPattern(pattern)
		files, err := g.Tree.List(base, func(folder string) bool {
			return folder == "dist" || path.Base(folder) == "node_modules" || path.Base(folder)[0] == '.'
		})
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if doublestar.MatchUnvalidated(pattern, file) && !excluded(file) && (!route.IsPreview(file) || strings.Contains(given, ".preview.")) {
				found = append(found, match{g.keyOf(file, given, dir, glob), file})
			}
		}
	}
	slices.SortFunc(found, func(a, b match) int { return cmp.Compare(a.key, b.key) })
	return slices.Compact(found), nil
}

// keyOf returns a file's path from a folder if the pattern starts there, and else from the
// root. For import(), it is the path as that call would spell it.
func (g *loading) keyOf(file, pattern, dir string, glob *compile.Glob) string {
	if glob.IsImport {
		typed, rest := doublestar.SplitPattern(pattern)
		names := strings.Split(file, "/")
		return typed + "/" + strings.Join(names[max(0, len(names)-1-strings.Count(rest, "/")):], "/") + glob.Query
	}
	relative, err := filepath.Rel(g.Tree.Abs(dir), g.Tree.Abs(file))
	if err != nil || pattern[0] != '.' && glob.Base == "" {
		return "/" + file
	}
	if relative = filepath.ToSlash(relative); strings.HasPrefix(relative, "../") {
		return relative
	}
	return "./" + relative
}
