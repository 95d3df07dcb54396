package graph

import (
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
	specifiers, err := g.matches(m.File, call)
	if err != nil {
		return err
	}
	quote := func(text string) []byte { quoted, _ := json.Marshal(text); return quoted } // a string always encodes
	var imports, fields strings.Builder
	for i, specifier := range specifiers {
		from, name := quote(specifier+call.Glob.Query), call.Glob.Import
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
		fmt.Fprintf(&fields, "%s: %s,\n", quote(specifier), value)
	}
	m.Kind = Code
	source := imports.String() + "export default {\n" + fields.String() + "};"
	m.Code, err = compile.Compile(format.Stem(m.File)+".js", source, func(string) string { return "" },
		compile.Options{Origin: func(int) diag.Position { return call.Position() }})
	return err
}

var special = regexp.MustCompile(`[*?[\]{}\\]`)

// matches returns the files that a call names, in the form that its patterns have.
func (g *loading) matches(from string, call *compile.Import) (specifiers []string, err error) {
	dir := path.Dir(from)
	inSite := func(pattern string) string {
		if strings.HasPrefix(pattern, "/") || strings.HasPrefix(pattern, "**") {
			return strings.TrimPrefix(pattern, "/")
		}
		return path.Join(special.ReplaceAllString(dir, `\$0`), pattern)
	}
	excluded := func(file string) bool {
		return file == from || strings.HasPrefix(path.Base(file), ".") || slices.ContainsFunc(call.Glob.Patterns, func(pattern string) bool {
			return pattern[0] == '!' && doublestar.MatchUnvalidated(inSite(pattern[1:]), file)
		})
	}
	for _, given := range call.Glob.Patterns {
		pattern := inSite(strings.TrimPrefix(given, "!"))
		if !doublestar.ValidatePattern(pattern) {
			return nil, diag.Errorf(call.Position(), "%q is not a valid pattern", given).WithHint("Close each [ and {.")
		}
		if given[0] == '!' {
			continue
		}
		base, _ := doublestar.SplitPattern(pattern)
		files, err := g.Tree.List(base, func(folder string) bool {
			return folder == "dist" || path.Base(folder) == "node_modules" || path.Base(folder)[0] == '.'
		})
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if !doublestar.MatchUnvalidated(pattern, file) || excluded(file) || route.IsPreview(file) && !strings.Contains(given, ".preview.") {
				continue
			}
			specifier := "/" + file
			if relative, err := filepath.Rel(g.Tree.Abs(dir), g.Tree.Abs(file)); err == nil && given[0] != '/' {
				if specifier = filepath.ToSlash(relative); !strings.HasPrefix(specifier, "../") {
					specifier = "./" + specifier
				}
			}
			specifiers = append(specifiers, specifier)
		}
	}
	slices.Sort(specifiers)
	return slices.Compact(specifiers), nil
}
