package js

import (
	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
)

// Facts describes a piece of code. "Own" leaves out the functions nested in it.
type Facts struct {
	Free     []Ref        // variables declared outside it, in order of first use
	Declared map[Ref]bool // variables and private names declared inside it
	Assigned map[Ref]bool
	Vars     []Ref // its own `var`s
	This     bool  // reads the `this` of the code around it
	Super    bool  // likewise `super` or `new.target`
	Meta     bool  // reads import.meta
	JSX      bool
	OwnJSX   bool
	Suspends bool // has an await or a yield of its own
	Leaves   bool // can leave by its own return, break or continue
	Computes bool // its own code does more than build literals and functions
}

type scanner struct {
	Mapper
	Facts
	file    *File
	used    []Ref
	seen    map[Ref]bool
	depth   int // nested functions
	methods int // those with a `this` of their own
	loops   int
	cases   int // enclosing switches
	labels  map[Ref]bool
}

// Scan returns the facts about some statements.
func (f *File) Scan(stmts ...Stmt) Facts {
	s := &scanner{file: f, seen: map[Ref]bool{}, labels: map[Ref]bool{}}
	s.Declared, s.Assigned = map[Ref]bool{}, map[Ref]bool{}
	s.Mapper = Mapper{OnExpr: s.expr, OnTarget: s.target, OnStmts: s.stmts, OnBinding: s.binding, OnFunc: s.function, OnClass: s.class}
	s.stmts(stmts)
	for _, ref := range s.used {
		if !s.Declared[ref] {
			s.Free = append(s.Free, ref)
		}
	}
	return s.Facts
}

func (s *scanner) expr(e Expr) Expr {
	own := s.depth == 0
	if ref, ok := s.file.Identifier(e); ok {
		s.Computes = s.Computes || own
		if !s.seen[ref] && s.file.Symbol(ref).Kind != ast.SymbolUnbound {
			s.seen[ref] = true
			s.used = append(s.used, ref)
		}
		return e
	}
	switch n := e.Data.(type) {
	case *js_ast.EThis:
		s.This = s.This || s.methods == 0
		s.Computes = s.Computes || own
	case *js_ast.ESuper, *js_ast.ENewTarget:
		s.Super = s.Super || s.methods == 0
	case *js_ast.EImportMeta:
		s.Meta = true
	case *js_ast.EAwait, *js_ast.EYield:
		s.Suspends = s.Suspends || own
	case *js_ast.EImportString:
		s.Computes = s.Computes || own
	case *js_ast.EFunction:
		s.declare(n.Fn.Name)
	case *js_ast.ECall:
		s.Computes = s.Computes || own
		if _, ok := s.file.Element(e); ok {
			s.JSX, s.OwnJSX = true, s.OwnJSX || own
		}
	}
	return s.WithinExpr(e)
}

func (s *scanner) declare(name *ast.LocRef) {
	if name != nil {
		s.Declared[s.file.Follow(name.Ref)] = true
	}
}

func (s *scanner) target(e Expr) Expr {
	if ref, ok := s.file.Identifier(e); ok {
		s.Assigned[ref] = true
	}
	return s.expr(e)
}

func (s *scanner) binding(b js_ast.Binding) js_ast.Binding {
	if id, ok := b.Data.(*js_ast.BIdentifier); ok {
		s.Declared[s.file.Follow(id.Ref)] = true
	}
	return s.WithinBinding(b)
}

func (s *scanner) function(fn Func) Func {
	s.depth++
	if !fn.Arrow {
		s.methods++
		defer func() { s.methods-- }()
		if fn.ArgumentsRef != ast.InvalidRef {
			s.Declared[s.file.Follow(fn.ArgumentsRef)] = true
		}
	}
	s.WithinFunc(fn)
	s.depth--
	return fn
}

func (s *scanner) class(c js_ast.Class) js_ast.Class {
	s.declare(c.Name)
	s.Expr(c.ExtendsOrNil)
	s.depth++
	s.methods++
	for _, p := range c.Properties {
		if private, ok := p.Key.Data.(*js_ast.EPrivateIdentifier); ok {
			s.Declared[private.Ref] = true
		}
		s.WithinProperty(p)
	}
	s.depth--
	s.methods--
	return c
}

func (s *scanner) stmts(list []Stmt) []Stmt {
	for _, stmt := range list {
		s.stmt(stmt)
	}
	return nil
}

func (s *scanner) stmt(stmt Stmt) {
	own := s.depth == 0
	jump := func(label *ast.LocRef, targets int) {
		s.Leaves = s.Leaves || own && (label == nil && targets == 0 || label != nil && !s.labels[label.Ref])
	}
	hoist := func(stmt Stmt) {
		if local, ok := stmt.Data.(*js_ast.SLocal); ok && own && local.Kind == js_ast.LocalVar {
			for _, decl := range local.Decls {
				s.Vars = append(s.Vars, s.file.Bound(decl.Binding)...)
			}
		}
	}
	loop := func(init Stmt) {
		hoist(init)
		s.loops++
	}
	loops, cases := s.loops, s.cases
	switch n := stmt.Data.(type) {
	case *js_ast.SFunction:
		s.declare(n.Fn.Name)
	case *js_ast.SLocal:
		hoist(stmt)
	case *js_ast.SReturn:
		s.Leaves = s.Leaves || own
	case *js_ast.SBreak:
		jump(n.Label, s.loops+s.cases)
	case *js_ast.SContinue:
		jump(n.Label, s.loops)
	case *js_ast.SLabel:
		s.labels[n.Name.Ref] = true
		s.stmt(n.Stmt)
		return
	case *js_ast.SFor:
		loop(n.InitOrNil)
	case *js_ast.SForIn:
		loop(n.Init)
	case *js_ast.SForOf:
		s.Suspends = s.Suspends || own && n.Await.Len > 0
		loop(n.Init)
	case *js_ast.SWhile, *js_ast.SDoWhile:
		loop(Stmt{})
	case *js_ast.SSwitch:
		s.cases++
	}
	s.WithinStmt(stmt)
	s.loops, s.cases = loops, cases
}
