package compile

import (
	"fmt"
	"html"
	"path"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// traceAttribute says where an element was written: "file:line:column Component".
const traceAttribute = "data-kastro"

func traceValue(at diag.Position, component string) string {
	return fmt.Sprintf("%s:%d:%d %s", at.File, at.Line, at.Column, component)
}

// TraceMarkup returns that attribute, after a space, for a front end that writes its own
// HTML and whose files are one component each.
func TraceMarkup(at diag.Position) string {
	return " " + traceAttribute + `="` + html.EscapeString(traceValue(at, componentOf(at.File))) + `"`
}

// componentOf names a component that has no name but its file's.
func componentOf(file string) string {
	return strings.TrimSuffix(path.Base(file), path.Ext(file))
}

// owner is a declaration at the top of a module, to which the JSX in it belongs.
type owner struct {
	start js.Loc
	name  string
}

func (m *Module) findOwners(body []js.Stmt) []owner {
	file := componentOf(m.file.Name)
	owners := []owner{{name: file}}
	add := func(start js.Loc, refs ...js.Ref) {
		name := file
		if len(refs) == 1 && !strings.HasPrefix(m.file.Symbol(refs[0]).OriginalName, "$") {
			name = m.file.Symbol(refs[0]).OriginalName
		}
		owners = append(owners, owner{start, name})
	}
	for _, stmt := range body {
		switch s := stmt.Data.(type) {
		case *js_ast.SFunction:
			add(stmt.Loc, s.Fn.Name.Ref)
		case *js_ast.SClass:
			add(stmt.Loc, s.Class.Name.Ref)
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				add(decl.Binding.Loc, m.file.Bound(decl.Binding)...)
			}
		default:
			add(stmt.Loc)
		}
	}
	return owners
}

// trace returns the value of an element's traceAttribute, if it gets one.
func (m *Module) trace(loc js.Loc, el js.Element) (js.Expr, bool) {
	if m.owners == nil {
		return js.Expr{}, false
	}
	if tag, _ := js.Text(el.Tag); slices.Contains([]string{"head", "title", "meta", "link", "base", "script", "style"}, tag) {
		return js.Expr{}, false
	}
	var in owner
	for _, o := range m.owners {
		if o.start.Start <= loc.Start && o.start.Start >= in.start.Start {
			in = o
		}
	}
	return js.String(loc, traceValue(m.file.Position(loc), in.name)), true
}
