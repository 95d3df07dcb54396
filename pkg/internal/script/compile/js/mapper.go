package js

import (
	"github.com/ije/esbuild-internal/js_ast"
)

// Mapper copies a tree. Each hook replaces one kind of node; a hook that wants to
// go deeper calls the matching Within method, which is also what a nil hook does.
type Mapper struct {
	OnExpr    func(Expr) Expr
	OnTarget  func(Expr) Expr // a name or member that is assigned to; defaults to OnExpr
	OnStmts   func([]Stmt) []Stmt
	OnBinding func(js_ast.Binding) js_ast.Binding
	OnFunc    func(Func) Func
	OnClass   func(js_ast.Class) js_ast.Class
}

func each[T any](items []T, f func(T) T) []T {
	if items == nil {
		return nil
	}
	out := make([]T, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// Expr maps an expression, which may be absent.
func (m *Mapper) Expr(e Expr) Expr {
	switch {
	case e.Data == nil:
		return e
	case m.OnExpr != nil:
		return m.OnExpr(e)
	}
	return m.WithinExpr(e)
}

// Exprs maps a list of expressions.
func (m *Mapper) Exprs(list []Expr) []Expr { return each(list, m.Expr) }

// Stmts maps a list of statements.
func (m *Mapper) Stmts(list []Stmt) []Stmt {
	if m.OnStmts != nil {
		return m.OnStmts(list)
	}
	return each(list, m.WithinStmt)
}

// Func maps a function.
func (m *Mapper) Func(fn Func) Func {
	if m.OnFunc != nil {
		return m.OnFunc(fn)
	}
	return m.WithinFunc(fn)
}

// Class maps a class.
func (m *Mapper) Class(c js_ast.Class) js_ast.Class {
	if m.OnClass != nil {
		return m.OnClass(c)
	}
	return m.WithinClass(c)
}

// Binding maps a declaration's pattern, which may be absent.
func (m *Mapper) Binding(b js_ast.Binding) js_ast.Binding {
	if m.OnBinding != nil && b.Data != nil {
		return m.OnBinding(b)
	}
	return m.WithinBinding(b)
}

// Target maps the left side of an assignment, which may be a pattern.
func (m *Mapper) Target(e Expr) Expr {
	switch n := e.Data.(type) {
	case *js_ast.EMissing:
	case *js_ast.EArray:
		c := *n
		c.Items = each(n.Items, m.Target)
		e.Data = &c
	case *js_ast.ESpread:
		e.Data = &js_ast.ESpread{Value: m.Target(n.Value)}
	case *js_ast.EBinary:
		e.Data = &js_ast.EBinary{Op: n.Op, Left: m.Target(n.Left), Right: m.Expr(n.Right)}
	case *js_ast.EObject:
		c := *n
		c.Properties = each(n.Properties, func(p js_ast.Property) js_ast.Property {
			p.Key, p.ValueOrNil, p.InitializerOrNil = m.Expr(p.Key), m.Target(p.ValueOrNil), m.Expr(p.InitializerOrNil)
			return p
		})
		e.Data = &c
	default:
		if m.OnTarget != nil {
			return m.OnTarget(e)
		}
		return m.Expr(e)
	}
	return e
}

// WithinExpr maps the children of an expression.
func (m *Mapper) WithinExpr(e Expr) Expr {
	switch n := e.Data.(type) {
	case *js_ast.EArray:
		c := *n
		c.Items = m.Exprs(n.Items)
		e.Data = &c
	case *js_ast.EObject:
		c := *n
		c.Properties = each(n.Properties, m.WithinProperty)
		e.Data = &c
	case *js_ast.EUnary:
		c := *n
		if n.Op.UnaryAssignTarget() != js_ast.AssignTargetNone {
			c.Value = m.Target(n.Value)
		} else {
			c.Value = m.Expr(n.Value)
		}
		e.Data = &c
	case *js_ast.EBinary:
		c := *n
		if n.Op.BinaryAssignTarget() != js_ast.AssignTargetNone {
			c.Left = m.Target(n.Left)
		} else {
			c.Left = m.Expr(n.Left)
		}
		c.Right = m.Expr(n.Right)
		e.Data = &c
	case *js_ast.ENew:
		c := *n
		c.Target, c.Args = m.Expr(n.Target), m.Exprs(n.Args)
		e.Data = &c
	case *js_ast.ECall:
		c := *n
		c.Target, c.Args = m.Expr(n.Target), m.Exprs(n.Args)
		e.Data = &c
	case *js_ast.EDot:
		c := *n
		c.Target = m.Expr(n.Target)
		e.Data = &c
	case *js_ast.EIndex:
		c := *n
		c.Target, c.Index = m.Expr(n.Target), m.Expr(n.Index)
		e.Data = &c
	case *js_ast.ETemplate:
		c := *n
		c.TagOrNil = m.Expr(n.TagOrNil)
		c.Parts = each(n.Parts, func(p js_ast.TemplatePart) js_ast.TemplatePart {
			p.Value = m.Expr(p.Value)
			return p
		})
		e.Data = &c
	case *js_ast.EArrow, *js_ast.EFunction:
		fn, _ := AsFunc(e)
		return m.Func(fn).Expr(e.Loc)
	case *js_ast.EClass:
		e.Data = &js_ast.EClass{Class: m.Class(n.Class)}
	case *js_ast.ESpread:
		e.Data = &js_ast.ESpread{Value: m.Expr(n.Value)}
	case *js_ast.EAnnotation:
		return m.Expr(n.Value)
	case *js_ast.EAwait:
		e.Data = &js_ast.EAwait{Value: m.Expr(n.Value)}
	case *js_ast.EYield:
		e.Data = &js_ast.EYield{ValueOrNil: m.Expr(n.ValueOrNil), IsStar: n.IsStar}
	case *js_ast.EIf:
		e.Data = &js_ast.EIf{Test: m.Expr(n.Test), Yes: m.Expr(n.Yes), No: m.Expr(n.No)}
	case *js_ast.EImportCall:
		c := *n
		c.Expr, c.OptionsOrNil = m.Expr(n.Expr), m.Expr(n.OptionsOrNil)
		e.Data = &c
	}
	return e
}

// WithinProperty maps the children of a member of an object literal or a class.
func (m *Mapper) WithinProperty(p js_ast.Property) js_ast.Property {
	if block := p.ClassStaticBlock; block != nil {
		p.ClassStaticBlock = &js_ast.ClassStaticBlock{Loc: block.Loc, Block: js_ast.SBlock{Stmts: m.Stmts(block.Block.Stmts)}}
		return p
	}
	if p.Flags.Has(js_ast.PropertyIsComputed) {
		p.Key = m.Expr(p.Key)
	}
	if fn, ok := AsFunc(p.ValueOrNil); ok && p.Kind.IsMethodDefinition() {
		p.ValueOrNil = m.Func(fn).Expr(p.ValueOrNil.Loc)
	} else {
		p.ValueOrNil = m.Expr(p.ValueOrNil)
	}
	p.InitializerOrNil = m.Expr(p.InitializerOrNil)
	return p
}

// WithinFunc maps the parameters and the body of a function.
func (m *Mapper) WithinFunc(fn Func) Func {
	fn.Args = m.Args(fn.Args)
	fn.Body.Block.Stmts = m.Stmts(fn.Body.Block.Stmts)
	return fn
}

// Args maps the parameters of a function.
func (m *Mapper) Args(args []js_ast.Arg) []js_ast.Arg {
	return each(args, func(a js_ast.Arg) js_ast.Arg {
		a.Binding, a.DefaultOrNil = m.Binding(a.Binding), m.Expr(a.DefaultOrNil)
		return a
	})
}

// WithinClass maps the parent and the members of a class.
func (m *Mapper) WithinClass(c js_ast.Class) js_ast.Class {
	c.ExtendsOrNil = m.Expr(c.ExtendsOrNil)
	c.Properties = each(c.Properties, m.WithinProperty)
	return c
}

// WithinBinding maps the keys, defaults and inner patterns of a pattern.
func (m *Mapper) WithinBinding(b js_ast.Binding) js_ast.Binding {
	switch n := b.Data.(type) {
	case *js_ast.BArray:
		c := *n
		c.Items = each(n.Items, func(item js_ast.ArrayBinding) js_ast.ArrayBinding {
			item.Binding, item.DefaultValueOrNil = m.Binding(item.Binding), m.Expr(item.DefaultValueOrNil)
			return item
		})
		b.Data = &c
	case *js_ast.BObject:
		c := *n
		c.Properties = each(n.Properties, func(p js_ast.PropertyBinding) js_ast.PropertyBinding {
			p.Key, p.Value, p.DefaultValueOrNil = m.Expr(p.Key), m.Binding(p.Value), m.Expr(p.DefaultValueOrNil)
			return p
		})
		b.Data = &c
	}
	return b
}
