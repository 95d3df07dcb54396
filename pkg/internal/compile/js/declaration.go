package js

import "github.com/ije/esbuild-internal/js_ast"

// Declaration is a statement that declares one name.
type Declaration struct {
	Ref        Ref
	Name       string
	NameAt     int  // the offset of the name in the text
	Value      Expr // absent in `let name`
	IsFunction bool // it is a function statement
}

// Declaration returns what a statement declares, if that is one function or one variable.
func (f *File) Declaration(stmt Stmt) (Declaration, bool) {
	named := func(ref Ref, loc Loc, value Expr) Declaration {
		return Declaration{Ref: f.Follow(ref), Name: f.Symbol(ref).OriginalName, NameAt: int(loc.Start), Value: value}
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SFunction:
		d := named(s.Fn.Name.Ref, s.Fn.Name.Loc, Func{Fn: s.Fn}.Expr(stmt.Loc))
		d.IsFunction = true
		return d, true
	case *js_ast.SLocal:
		if id, ok := s.Decls[0].Binding.Data.(*js_ast.BIdentifier); ok && len(s.Decls) == 1 {
			return named(id.Ref, s.Decls[0].Binding.Loc, s.Decls[0].ValueOrNil), true
		}
	}
	return Declaration{}, false
}
