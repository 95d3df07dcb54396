package js

import "github.com/ije/esbuild-internal/js_ast"

// Declaration is a statement that declares one name.
type Declaration struct {
	NameAt     int  // the offset of the name in the text
	Value      Expr // absent in `let name`
	IsFunction bool // it is a function statement
}

// Declared returns what a statement declares, if that is one function or one variable.
func Declared(stmt Stmt) (Declaration, bool) {
	switch s := stmt.Data.(type) {
	case *js_ast.SFunction:
		return Declaration{NameAt: int(s.Fn.Name.Loc.Start), Value: Func{Fn: s.Fn}.Expr(stmt.Loc), IsFunction: true}, true
	case *js_ast.SLocal:
		if _, ok := s.Decls[0].Binding.Data.(*js_ast.BIdentifier); ok && len(s.Decls) == 1 {
			return Declaration{NameAt: int(s.Decls[0].Binding.Loc.Start), Value: s.Decls[0].ValueOrNil}, true
		}
	}
	return Declaration{}, false
}
