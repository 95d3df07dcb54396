// Package jsx rewrites the JSX that a browser evaluates as calls of package library. Plain
// elements merge into a template, and all that can vary is an operation on a copy of it:
//
//	<li class="row" onClick={pick}>      clone('<li class=row><b></b></li>',
//	  <b>{name}</b> × {count}              [0, listenAll, "click", pick],
//	</li>                                  [1, append, name],
//	                                       [0, append, " × ", count])
//	<Row item={item} />                  component(Row, { item })
//
// The result may still have JSX in its operands, for the caller to rewrite in turn.
package jsx

import (
	"slices"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Host is the code that the JSX is in.
type Host interface {
	// Library returns the name of one of the library's functions.
	Library(loc js.Loc, name string) js.Expr
	// Call returns the call of a tag that is no plain element. Only the linker can tell what that is.
	Call(tag js.Expr, element js.Element, props js.Expr) js.Expr
	// Imports reports whether e names an export of one of Kastro's modules.
	Imports(e js.Expr, module, name string) bool
	// IsText reports whether a value is sure to be no object, nor a function that returns one.
	IsText(e js.Expr) bool
	// Refuse says why the code cannot run in a browser.
	Refuse(loc js.Loc, message, hint string)
}

type lowerer struct {
	Host
	file *js.File
}

// Lower rewrites one element.
func Lower(host Host, file *js.File, loc js.Loc, el js.Element) js.Expr {
	l := lowerer{host, file}
	if el.Tag.Data == nil {
		return l.call(loc, "fragment", el.Children...)
	}
	if _, isPlain := js.Text(el.Tag); isPlain {
		return l.template(loc, el)
	}
	if list, ok := l.list(loc, el); ok {
		return list
	}
	return l.Call(el.Tag, el, l.props(loc, el))
}

func (l lowerer) call(loc js.Loc, name string, args ...js.Expr) js.Expr {
	return js.Call(l.Library(loc, name), args...)
}

// props returns the props of a component.
func (l lowerer) props(loc js.Loc, el js.Element) js.Expr {
	var props []js_ast.Property
	for _, p := range el.Props {
		if name, _ := js.Text(p.Key); name == "instance" || name == "ref" {
			l.refuseProp(p.Key.Loc, name)
		}
		if p.Kind != js_ast.PropertySpread {
			p.ValueOrNil = l.lazy(p.ValueOrNil)
		}
		props = append(props, p)
	}
	children := make([]js.Expr, len(el.Children))
	for i, child := range el.Children {
		children[i] = l.lazy(child)
	}
	if len(children) == 1 && !isSpread(children[0]) {
		props = append(props, js.Field("children", children[0]))
	} else if len(children) > 0 {
		props = append(props, js.Field("children", js.Array(loc, children...)))
	}
	return js.Object(loc, props...)
}

func isSpread(e js.Expr) bool {
	_, ok := e.Data.(*js_ast.ESpread)
	return ok
}

// lazy puts off the JSX in a prop until the component places it, as the build does. So it is
// within the component's providers, and its effects end with the branch that shows it.
//
//	<Modal>{open && <Form />}</Modal>        children: open && (() => <Form />)
func (l lowerer) lazy(e js.Expr) js.Expr {
	if _, isJSX := l.file.Element(e); isJSX {
		if l.file.Scan(js.Do(e)).Suspends {
			return e
		}
		return js.Arrow(e.Loc, js.Return(e))
	}
	switch n := e.Data.(type) {
	case *js_ast.EIf:
		e.Data = &js_ast.EIf{Test: n.Test, Yes: l.lazy(n.Yes), No: l.lazy(n.No)}
	case *js_ast.EBinary:
		if n.Op.IsShortCircuit() && n.Op.BinaryAssignTarget() == js_ast.AssignTargetNone {
			return js.Binary(n.Op, n.Left, l.lazy(n.Right))
		}
	case *js_ast.ECall:
		dot, isMethod := n.Target.Data.(*js_ast.EDot)
		if !isMethod || dot.Name != "map" || len(n.Args) != 1 {
			break
		}
		if fn, ok := js.AsFunc(n.Args[0]); ok && len(fn.Body.Block.Stmts) > 0 {
			body := slices.Clone(fn.Body.Block.Stmts)
			if last, ok := body[len(body)-1].Data.(*js_ast.SReturn); ok && last.ValueOrNil.Data != nil {
				body[len(body)-1] = js.Return(l.lazy(last.ValueOrNil))
			}
			fn.Body.Block.Stmts = body
			call := *n
			call.Args = []js.Expr{fn.Expr(n.Args[0].Loc)}
			e.Data = &call
		}
	}
	return e
}

// list rewrites a For in its usual form, which needs less of the library than the component does.
func (l lowerer) list(loc js.Loc, el js.Element) (js.Expr, bool) {
	if !l.Imports(el.Tag, "kastro/state", "For") || len(el.Children) != 1 {
		return js.Expr{}, false
	}
	given := map[string]js.Expr{}
	for _, p := range el.Props {
		name, _ := js.Text(p.Key)
		if name != "each" && name != "key" {
			return js.Expr{}, false
		}
		given[name] = p.ValueOrNil
	}
	row, isLiteral := js.AsFunc(el.Children[0])
	switch {
	case given["each"].Data == nil:
		return js.Expr{}, false
	case given["key"].Data != nil:
		return l.call(loc, "keyedList", given["each"], el.Children[0], given["key"]), true
	case isLiteral && len(row.Args) < 2:
		return l.call(loc, "list", given["each"], el.Children[0]), true
	}
	return l.call(loc, "keyedList", given["each"], el.Children[0]), true
}

// refusals has the hint for each prop that an element cannot have.
var refusals = map[string]string{
	"ref":              "Make the element with dom.input() or the like, from kastro/dom, and use that as the tag.",
	"instance":         "Pass the component a signal or a callback instead.",
	"controlsDropdown": "Call dom.bindDropdown(Button, Menu), or keep whether it is open in a signal.",
	"classList":        "Give the object to `class`, as in class={{ done }}.",
	"innerHTML":        "Write set:html={…}, and only for markup that you trust.",
}

func (l lowerer) refuseProp(loc js.Loc, name string) {
	l.Refuse(loc, "`"+name+"` cannot be used in JSX that the browser evaluates", refusals[name])
}
