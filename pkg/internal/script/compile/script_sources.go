package compile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

var scriptFile = regexp.MustCompile(`\.(m?[jt]s|[jt]sx)$`)

// importScripts makes an import of the path in each <script src="./menu.ts">. If the
// path names no source file, the import gives it back as it is.
func (m *Module) importScripts(body []js.Stmt) []js.Stmt {
	if m.buildOnly || !strings.Contains(m.file.Text, "script") {
		return body
	}
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		e = walk.WithinExpr(e)
		el, _ := m.file.Element(e)
		if tag, _ := js.Text(el.Tag); tag != "script" {
			return e
		}
		source, isModule := -1, true
		for i, p := range el.Props {
			value, _ := js.Text(p.ValueOrNil)
			switch key, _ := js.Text(p.Key); strings.ToLower(key) {
			case "src":
				if scriptFile.MatchString(value) && !hasScheme.MatchString(value) {
					source = i
				}
			case "type":
				isModule = isModule && (value == "module" || value == "text/javascript")
			case "nomodule", "integrity", "is:inline":
				isModule = false
			}
		}
		if source < 0 || !isModule {
			return e
		}
		props, path := slices.Clone(el.Props), el.Props[source].ValueOrNil
		specifier, _ := js.Text(path)
		props[source].ValueOrNil = m.addImport(path.Loc, &Import{Specifier: specifier, Script: true}, "default")
		call := *e.Data.(*js_ast.ECall)
		call.Args = slices.Concat([]js.Expr{el.Tag, js.Object(e.Loc, props...)}, el.Children)
		return js.Expr{Loc: e.Loc, Data: &call}
	}
	return walk.Stmts(body)
}
