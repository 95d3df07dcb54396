package compile

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// This file has what the two forms do for kastro/state.

// makesSignal returns the call that e is, if that is of signal().
func (m *Module) makesSignal(e js.Expr, names ...string) (*js_ast.ECall, bool) {
	call, ok := e.Data.(*js_ast.ECall)
	if !ok {
		return nil, false
	}
	name, ok := m.builtinPath(call.Target, "kastro/state")
	return call, ok && (name == "signal" || slices.Contains(names, name))
}

// declaresSignal reports whether one of some statements is like `const count = signal(0)`. The
// statements of such a function are steps, so that one which keeps a signal in localStorage works.
func (m *Module) declaresSignal(list []js.Stmt) bool {
	return slices.ContainsFunc(list, func(stmt js.Stmt) bool {
		local, ok := stmt.Data.(*js_ast.SLocal)
		return ok && slices.ContainsFunc(local.Decls, func(decl js_ast.Decl) bool {
			_, ok := m.makesSignal(decl.ValueOrNil)
			return ok
		})
	})
}

// splitSignal makes a signal's first value a step of its own. If that needs the browser, the
// signal still exists at build time, and markup can be bound to it.
//
//	signal(load())        (() => { const s = signal(void 0, true); s.value = load(); return s })()
func (r *renderer) splitSignal(e js.Expr) (js.Expr, bool) {
	call, makes := r.makesSignal(e)
	if !makes || len(call.Args) != 1 || !r.isStep(js.Do(call.Args[0])) {
		return e, false
	}
	if _, spreads := call.Args[0].Data.(*js_ast.ESpread); spreads {
		return e, false
	}
	loc, ref := call.Args[0].Loc, r.file.NewClassName("$$g")
	made := js.Expr{Loc: loc, Data: &js_ast.EIdentifier{Ref: ref}}
	pending := js.Call(r.callee(call.Target), r.file.Raw(loc, "void 0"), r.file.Raw(loc, "true"))
	outer, written, privates := r.scope, r.written, r.privates
	r.scope = scope{markup: true}
	step := r.step(js.Do(js_ast.Assign(js.Expr{Loc: loc, Data: &js_ast.EDot{Target: made, Name: "value"}}, call.Args[0])))
	r.scope, r.written, r.privates = outer, written, privates
	return js.Call(js.Arrow(loc, js.Declare(loc, js_ast.LocalConst, ref, pending), step, js.Return(made))), true
}

// assignment rewrites an assignment. One to a `value` gets a gap before it, where the linker
// can put a function that updates the page:
//
//	count.value++        □(count.value++)
func (c *cutter) assignment(e js.Expr) js.Expr {
	out := c.WithinExpr(e)
	var target js.Expr
	isText := true
	switch n := out.Data.(type) {
	case *js_ast.EUnary:
		target = n.Value
	case *js_ast.EBinary:
		target = n.Left
		isText = n.Op != js_ast.BinOpAssign && !n.Op.IsShortCircuit() || c.isText(e.Data.(*js_ast.EBinary).Right)
	}
	mark, isMark := target.Data.(*js_ast.EIdentifier)
	if !isMark {
		return out
	}
	use := c.uses[mark.Ref]
	if use == nil || len(use.Path) == 0 || use.Path[len(use.Path)-1] != "value" {
		return out
	}
	use.Announced, use.WritesText = true, isText
	wrapper := js.Call(c.gap(e.Loc, Part{Assigns: use}), out)
	c.wrappers[wrapper.Data.(*js_ast.ECall)] = true
	return wrapper
}

var textMethods = strings.Fields("toFixed toString toUpperCase toLowerCase toLocaleString padStart padEnd trim")

// isText reports whether an expression is sure to give a string or a number.
func (m *Module) isText(e js.Expr) bool {
	switch n := e.Data.(type) {
	case *js_ast.EString, *js_ast.ENumber:
		return true
	case *js_ast.ETemplate:
		return n.TagOrNil.Data == nil
	case *js_ast.EIf:
		return m.isText(n.Yes) && m.isText(n.No)
	case *js_ast.EUnary:
		return n.Op == js_ast.UnOpNeg || n.Op == js_ast.UnOpPos
	case *js_ast.EBinary:
		return slices.Contains([]js_ast.OpCode{js_ast.BinOpAdd, js_ast.BinOpSub, js_ast.BinOpMul, js_ast.BinOpDiv, js_ast.BinOpRem, js_ast.BinOpPow}, n.Op)
	case *js_ast.ECall:
		if dot, ok := n.Target.Data.(*js_ast.EDot); ok && n.OptionalChain == js_ast.OptionalChainNone {
			return m.file.Global(dot.Target) == "Math" || slices.Contains(textMethods, dot.Name)
		}
		return m.file.Global(n.Target) == "String" || m.file.Global(n.Target) == "Number"
	}
	return false
}

// isPrimitive reports whether an expression is sure to give text, or else something falsy or true.
func (m *Module) isPrimitive(e js.Expr) bool {
	switch n := e.Data.(type) {
	case *js_ast.EBoolean, *js_ast.ENull, *js_ast.EUndefined:
		return true
	case *js_ast.EIf:
		return m.isPrimitive(n.Yes) && m.isPrimitive(n.No)
	case *js_ast.EBinary:
		if n.Op == js_ast.BinOpLogicalAnd {
			return m.isPrimitive(n.Right)
		}
	case *js_ast.EDot: // a name from a stylesheet
		ref, _ := m.file.Identifier(n.Target)
		if imported, ok := m.imported[ref]; ok && ref.SourceIndex == 0 {
			if _, isName := m.file.Identifier(n.Target); isName && strings.HasSuffix(m.Imports[imported.from].Specifier, ".css") {
				return true
			}
		}
	}
	return m.isText(e)
}
