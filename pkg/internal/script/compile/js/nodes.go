package js

import (
	"strconv"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"
)

// NewRef returns a new variable that prints as text.
func (f *File) NewRef(text string) Ref {
	made := &f.symbols.SymbolsForSource[1]
	*made = append(*made, ast.Symbol{OriginalName: text, Link: ast.InvalidRef, Kind: ast.SymbolUnbound})
	return Ref{SourceIndex: 1, InnerIndex: uint32(len(*made) - 1)}
}

// NewImport returns a new variable that counts as one that the source imports.
func (f *File) NewImport(name string) Ref {
	own := &f.symbols.SymbolsForSource[0]
	*own = append(*own, ast.Symbol{OriginalName: name, Link: ast.InvalidRef, Kind: ast.SymbolImport})
	return Ref{InnerIndex: uint32(len(*own) - 1)}
}

// NewClassName returns a new variable that counts as the name of a class in the source.
func (f *File) NewClassName(name string) Ref {
	ref := f.NewImport(name)
	f.Symbol(ref).Kind = ast.SymbolClass
	return ref
}

// Raw returns an expression that prints as text, which must bind as tightly as
// its place requires.
func (f *File) Raw(loc Loc, text string) Expr {
	return Expr{Loc: loc, Data: &js_ast.EIdentifier{Ref: f.NewRef(text)}}
}

// RawStmt returns a statement that prints as text and a semicolon.
func (f *File) RawStmt(loc Loc, text string) Stmt {
	return Do(f.Raw(loc, text))
}

// Do returns the statement that evaluates e.
func Do(e Expr) Stmt {
	return Stmt{Loc: e.Loc, Data: &js_ast.SExpr{Value: e}}
}

// Block returns the statements in braces.
func Block(loc Loc, stmts ...Stmt) Stmt {
	return Stmt{Loc: loc, Data: &js_ast.SBlock{Stmts: stmts}}
}

// Declare returns `let name = value`, or the like for another kind.
func Declare(loc Loc, kind js_ast.LocalKind, name Ref, value Expr) Stmt {
	binding := js_ast.Binding{Loc: loc, Data: &js_ast.BIdentifier{Ref: name}}
	return Stmt{Loc: loc, Data: &js_ast.SLocal{Kind: kind, Decls: []js_ast.Decl{{Binding: binding, ValueOrNil: value}}}}
}

// Call returns `target(args)`.
func Call(target Expr, args ...Expr) Expr {
	return Expr{Loc: target.Loc, Data: &js_ast.ECall{Target: target, Args: args}}
}

// Binary returns `left op right`.
func Binary(op js_ast.OpCode, left, right Expr) Expr {
	return Expr{Loc: left.Loc, Data: &js_ast.EBinary{Op: op, Left: left, Right: right}}
}

// Index returns `target[key]`.
func Index(target, key Expr) Expr {
	return Expr{Loc: target.Loc, Data: &js_ast.EIndex{Target: target, Index: key}}
}

// String returns a string literal.
func String(loc Loc, text string) Expr {
	return Expr{Loc: loc, Data: &js_ast.EString{Value: helpers.StringToUTF16(text)}}
}

// Quote returns text as a string literal in ASCII.
func Quote(text string) string {
	return string(helpers.QuoteForJSON(text, true))
}

// Array returns an array literal.
func Array(loc Loc, items ...Expr) Expr {
	return Expr{Loc: loc, Data: &js_ast.EArray{Items: items, IsSingleLine: true}}
}

// Object returns an object literal.
func Object(loc Loc, props ...js_ast.Property) Expr {
	return Expr{Loc: loc, Data: &js_ast.EObject{Properties: props, IsSingleLine: true}}
}

// Field returns the property `key: value`.
func Field(key string, value Expr) js_ast.Property {
	return js_ast.Property{Loc: value.Loc, Key: String(value.Loc, key), ValueOrNil: value}
}

// Arrow returns `() => { body }`.
func Arrow(loc Loc, body ...Stmt) Expr {
	return Expr{Loc: loc, Data: &js_ast.EArrow{Body: js_ast.FnBody{Loc: loc, Block: js_ast.SBlock{Stmts: body}}}}
}

// Return returns the statement `return e`.
func Return(e Expr) Stmt {
	return Stmt{Loc: e.Loc, Data: &js_ast.SReturn{ValueOrNil: e}}
}

// Text returns the value of a string literal.
func Text(e Expr) (string, bool) {
	switch e := e.Data.(type) {
	case *js_ast.EString:
		return helpers.UTF16ToString(e.Value), true
	case *js_ast.EInlinedEnum:
		return Text(e.Value)
	}
	return "", false
}

// Key returns the property that a literal names.
func Key(e Expr) (string, bool) {
	if n, ok := e.Data.(*js_ast.ENumber); ok && n.Value >= 0 && n.Value == float64(int32(n.Value)) {
		return strconv.Itoa(int(n.Value)), true
	}
	return Text(e)
}

// Member splits `target.key` or `target[key]` into its parts.
func Member(e Expr) (target, key Expr, chain js_ast.OptionalChain, ok bool) {
	switch m := e.Data.(type) {
	case *js_ast.EDot:
		return m.Target, String(m.NameLoc, m.Name), m.OptionalChain, true
	case *js_ast.EIndex:
		return m.Target, m.Index, m.OptionalChain, true
	}
	return Expr{}, Expr{}, 0, false
}

// Root returns what a chain of members and calls starts from: `a` in `a.b().c`.
func Root(e Expr) Expr {
	for {
		switch n := e.Data.(type) {
		case *js_ast.EDot:
			e = n.Target
		case *js_ast.EIndex:
			e = n.Target
		case *js_ast.ECall:
			e = n.Target
		case *js_ast.ENew:
			e = n.Target
		default:
			return e
		}
	}
}

// Func is a function of either syntax.
type Func struct {
	js_ast.Fn
	Arrow      bool
	PreferExpr bool // an arrow whose body is an expression
}

// AsFunc returns the function that e is.
func AsFunc(e Expr) (Func, bool) {
	switch n := e.Data.(type) {
	case *js_ast.EFunction:
		return Func{Fn: n.Fn}, true
	case *js_ast.EArrow:
		fn := js_ast.Fn{Args: n.Args, Body: n.Body, IsAsync: n.IsAsync, HasRestArg: n.HasRestArg, ArgumentsRef: ast.InvalidRef}
		return Func{Fn: fn, Arrow: true, PreferExpr: n.PreferExpr}, true
	}
	return Func{}, false
}

// Expr returns the function as an expression.
func (fn Func) Expr(loc Loc) Expr {
	if !fn.Arrow {
		return Expr{Loc: loc, Data: &js_ast.EFunction{Fn: fn.Fn}}
	}
	return Expr{Loc: loc, Data: &js_ast.EArrow{
		Args: fn.Args, Body: fn.Body, IsAsync: fn.IsAsync, HasRestArg: fn.HasRestArg, PreferExpr: fn.PreferExpr,
	}}
}

// Bound returns the variables that a binding pattern declares.
func (f *File) Bound(b js_ast.Binding) []Ref {
	var refs []Ref
	if b.Data != nil {
		js_ast.ForEachIdentifierBinding(b, func(_ Loc, id *js_ast.BIdentifier) { refs = append(refs, f.Follow(id.Ref)) })
	}
	return refs
}
