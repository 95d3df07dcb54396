package js

import "github.com/ije/esbuild-internal/js_ast"

// body maps the one statement of an `if` or a loop, which may become several.
func (m *Mapper) body(s Stmt) Stmt {
	if s.Data == nil {
		return s
	}
	if block, ok := s.Data.(*js_ast.SBlock); ok {
		return Block(s.Loc, m.Stmts(block.Stmts)...)
	}
	return Block(s.Loc, m.Stmts([]Stmt{s})...)
}

// LoopTarget maps what stands before `in` or `of`.
func (m *Mapper) LoopTarget(s Stmt) Stmt {
	if e, ok := s.Data.(*js_ast.SExpr); ok {
		return Do(m.Target(e.Value))
	}
	return m.WithinStmt(s)
}

// WithinStmt maps the children of a statement.
func (m *Mapper) WithinStmt(s Stmt) Stmt {
	switch n := s.Data.(type) {
	case *js_ast.SBlock:
		return m.body(s)
	case *js_ast.SExpr:
		s.Data = &js_ast.SExpr{Value: m.Expr(n.Value)}
	case *js_ast.SReturn:
		s.Data = &js_ast.SReturn{ValueOrNil: m.Expr(n.ValueOrNil)}
	case *js_ast.SThrow:
		s.Data = &js_ast.SThrow{Value: m.Expr(n.Value)}
	case *js_ast.SLocal:
		s.Data = &js_ast.SLocal{Kind: n.Kind, Decls: each(n.Decls, func(d js_ast.Decl) js_ast.Decl {
			return js_ast.Decl{Binding: m.Binding(d.Binding), ValueOrNil: m.Expr(d.ValueOrNil)}
		})}
	case *js_ast.SFunction:
		s.Data = &js_ast.SFunction{Fn: m.Func(Func{Fn: n.Fn}).Fn}
	case *js_ast.SClass:
		s.Data = &js_ast.SClass{Class: m.Class(n.Class)}
	case *js_ast.SLabel:
		s.Data = &js_ast.SLabel{Name: n.Name, Stmt: m.WithinStmt(n.Stmt)}
	case *js_ast.SIf:
		s.Data = &js_ast.SIf{Test: m.Expr(n.Test), Yes: m.body(n.Yes), NoOrNil: m.body(n.NoOrNil)}
	case *js_ast.SFor:
		s.Data = &js_ast.SFor{
			InitOrNil: m.WithinStmt(n.InitOrNil), TestOrNil: m.Expr(n.TestOrNil), UpdateOrNil: m.Expr(n.UpdateOrNil), Body: m.body(n.Body),
		}
	case *js_ast.SForIn:
		s.Data = &js_ast.SForIn{Init: m.LoopTarget(n.Init), Value: m.Expr(n.Value), Body: m.body(n.Body)}
	case *js_ast.SForOf:
		s.Data = &js_ast.SForOf{Init: m.LoopTarget(n.Init), Value: m.Expr(n.Value), Body: m.body(n.Body), Await: n.Await}
	case *js_ast.SDoWhile:
		s.Data = &js_ast.SDoWhile{Body: m.body(n.Body), Test: m.Expr(n.Test)}
	case *js_ast.SWhile:
		s.Data = &js_ast.SWhile{Test: m.Expr(n.Test), Body: m.body(n.Body)}
	case *js_ast.STry:
		c := *n
		c.Block.Stmts = m.Stmts(n.Block.Stmts)
		if n.Catch != nil {
			c.Catch = new(*n.Catch)
			c.Catch.BindingOrNil, c.Catch.Block.Stmts = m.Binding(n.Catch.BindingOrNil), m.Stmts(n.Catch.Block.Stmts)
		}
		if n.Finally != nil {
			c.Finally = new(*n.Finally)
			c.Finally.Block.Stmts = m.Stmts(n.Finally.Block.Stmts)
		}
		s.Data = &c
	case *js_ast.SSwitch:
		c := *n
		c.Test = m.Expr(n.Test)
		c.Cases = each(n.Cases, func(k js_ast.Case) js_ast.Case {
			k.ValueOrNil, k.Body = m.Expr(k.ValueOrNil), m.Stmts(k.Body)
			return k
		})
		s.Data = &c
	}
	return s
}
