package compile

import (
	"slices"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// classesAsSteps turns the declaration of a class that runs code into a step, since its
// parent or its static fields may need a browser.
//
//	class Card extends LitElement {}   let Card = class Card extends LitElement {}
func (r *renderer) classesAsSteps(list []js.Stmt) []js.Stmt {
	if !r.steps || r.buildOnly {
		return list
	}
	copied := false
	for i, stmt := range list {
		s, ok := stmt.Data.(*js_ast.SClass)
		if !ok || !r.runsCode(s.Class) {
			continue
		}
		if !copied {
			list, copied = slices.Clone(list), true
		}
		outer := r.file.Follow(s.Class.Name.Ref)
		list[i] = js.Declare(stmt.Loc, js_ast.LocalLet, outer, js.Expr{Loc: stmt.Loc, Data: &js_ast.EClass{Class: r.withInnerName(s.Class, outer)}})
	}
	return list
}

func (r *renderer) runsCode(class js_ast.Class) bool {
	if class.ExtendsOrNil.Data != nil && r.file.Global(class.ExtendsOrNil) == "" {
		return true
	}
	return slices.ContainsFunc(class.Properties, func(p js_ast.Property) bool {
		isStaticField := p.Flags.Has(js_ast.PropertyIsStatic) && p.InitializerOrNil.Data != nil
		return p.ClassStaticBlock != nil || isStaticField && r.file.Scan(js.Do(p.InitializerOrNil)).Computes
	})
}

// withInnerName gives a class a name of its own, which its static fields can use before
// the variable outside is assigned.
func (r *renderer) withInnerName(class js_ast.Class, outer js.Ref) js_ast.Class {
	inner := r.file.NewClassName(r.file.Symbol(outer).OriginalName)
	var rename js.Mapper
	rename.OnExpr = func(e js.Expr) js.Expr {
		if ref, ok := r.file.Identifier(e); ok && ref == outer {
			return js.Expr{Loc: e.Loc, Data: &js_ast.EIdentifier{Ref: inner}}
		}
		return rename.WithinExpr(e)
	}
	class = rename.WithinClass(class)
	name := *class.Name
	name.Ref = inner
	class.Name = &name
	return class
}
