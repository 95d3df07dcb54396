package compile

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/jsx"
)

// This file joins package jsx to the client form.

// Tag is a JSX tag that is no plain element. Its gap is for the function that renders it.
type Tag struct {
	Name       string
	Use        *Use // nil if the tag is not a path from outside the code
	IsFunction bool // it is sure to be a plain function
	// Literals are its props whose values are written out, and Computed names the others.
	Literals map[string]any
	Computed []string
	Source   *Use // its src, if that is a path from outside the code
	Position diag.Position
}

// jsxHost is the jsx.Host of a cutter.
type jsxHost struct{ *cutter }

func (c *cutter) lower(loc js.Loc, el js.Element) js.Expr {
	c.code.Markup, c.code.Tidy = true, false
	c.noteRow(el)
	return c.Expr(jsx.Lower(jsxHost{c}, c.file, loc, el))
}

func (c jsxHost) Library(loc js.Loc, name string) js.Expr { return c.gap(loc, Part{Library: name}) }

func (c jsxHost) Refuse(loc js.Loc, message, hint string) { c.fault(loc, message, hint) }

func (c jsxHost) Imports(e js.Expr, module, name string) bool {
	path, ok := c.builtinPath(e, module)
	return ok && path == name
}

func (c jsxHost) IsText(e js.Expr) bool {
	if fn, ok := js.AsFunc(e); ok {
		e, _ = soleReturn(fn.Body.Block.Stmts)
	}
	return c.isPrimitive(e)
}

func (c jsxHost) Call(tag js.Expr, el js.Element, props js.Expr) js.Expr {
	t := &Tag{Name: c.tagName(tag), Literals: map[string]any{}, Position: c.file.Position(tag.Loc)}
	ref, isName := c.file.Identifier(tag)
	t.IsFunction = isName && c.declared[ref] && c.file.Symbol(ref).Kind == ast.SymbolHoistedFunction || !isName && t.Name == "Provider"
	tag, t.Use = c.use(tag, Read)
	fields := props.Data.(*js_ast.EObject).Properties
	for i, p := range fields {
		name, _ := js.Text(p.Key)
		if value, ok := literal(p.ValueOrNil); ok && name != "" && name != "src" {
			t.Literals[name] = value
		} else {
			t.Computed = append(t.Computed, name)
		}
		if name == "src" {
			fields[i].ValueOrNil, t.Source = c.use(p.ValueOrNil, Read)
		}
	}
	c.code.Tags = append(c.code.Tags, t)
	return js.Call(c.gap(el.Tag.Loc, Part{Tag: t}), tag, props)
}

func (m *Module) tagName(e js.Expr) string {
	if ref, ok := m.file.Identifier(e); ok {
		return m.file.Symbol(ref).OriginalName
	}
	_, key, _, _ := js.Member(e)
	name, _ := js.Text(key)
	return name
}

func literal(e js.Expr) (value any, ok bool) {
	switch n := e.Data.(type) {
	case *js_ast.ENumber:
		return n.Value, true
	case *js_ast.EBoolean:
		return n.Value, true
	case *js_ast.EArray:
		items := make([]any, len(n.Items))
		for i, item := range n.Items {
			if items[i], ok = literal(item); !ok {
				return nil, false
			}
		}
		return items, true
	}
	return js.Text(e)
}

// lowerDOM rewrites the calls of kastro/dom that mean something else in code that makes its
// own elements: dom.span() makes one, and dom.run waits until they are on the page.
func (c *cutter) lowerDOM(loc js.Loc, call *js_ast.ECall) (js.Expr, bool) {
	name, ok := c.builtinPath(call.Target, "kastro/dom")
	if !ok {
		return js.Expr{}, false
	}
	isTag := name == strings.ToLower(name) && !slices.Contains([]string{"show", "hide", "run", "schedule", "i18n"}, name) && !strings.Contains(name, ".")
	switch {
	case isTag && (len(call.Args) == 0 || c.tagCalls[call]):
		return js.Call(c.gap(loc, Part{Library: "element"}), append([]js.Expr{js.String(loc, name)}, c.Exprs(call.Args)...)...), true
	case name == "run" && c.tagCalls != nil:
		return js.Call(c.gap(loc, Part{Library: "mounted"}), c.Exprs(call.Args)...), true
	}
	return js.Expr{}, false
}

// findTagCalls returns the calls in some code whose results it uses as tags, or nil if it has no JSX.
func (m *Module) findTagCalls(source js.Stmt, facts js.Facts) map[*js_ast.ECall]bool {
	if !facts.JSX {
		return nil
	}
	made, tags, found := map[js.Ref]*js_ast.ECall{}, []js.Ref{}, map[*js_ast.ECall]bool{}
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		el, _ := m.file.Element(e)
		if ref, ok := m.file.Identifier(el.Tag); ok {
			tags = append(tags, ref)
		}
		return walk.WithinExpr(e)
	}
	walk.OnStmts = func(list []js.Stmt) []js.Stmt {
		for _, stmt := range list {
			if local, ok := stmt.Data.(*js_ast.SLocal); ok {
				for _, decl := range local.Decls {
					if call, ok := decl.ValueOrNil.Data.(*js_ast.ECall); ok && len(m.file.Bound(decl.Binding)) == 1 {
						made[m.file.Bound(decl.Binding)[0]] = call
					}
				}
			}
			walk.WithinStmt(stmt)
		}
		return list
	}
	walk.Stmts([]js.Stmt{source})
	for _, ref := range tags {
		found[made[ref]] = true
	}
	return found
}
