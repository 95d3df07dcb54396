package js

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_printer"
)

// A Piece is a statement at the top of a module, or one declarator of a `var` there.
type Piece struct {
	Kind PieceKind
	// Shape is its text, with a slot for each top-level variable and with all other
	// variables numbered. Code that differs only in its names has one shape.
	Shape Shape
	Slots []Slot
	// IsInert says that evaluating it reads nothing and has no effect.
	IsInert bool
	// Parts is the same code with its large functions and literals in variables of
	// their own, if it has any: `a.b = () => {…}` as `var f = () => {…}` and `a.b = f`.
	Parts []Piece
}

// PieceKind tells how a piece can be written.
type PieceKind int

const (
	// Fixed must stay in its module, as an import or a top-level await must.
	Fixed PieceKind = iota
	// Effect is a statement that declares nothing.
	Effect
	// Declarator is what follows `var`. With a value, it is an assignment too.
	Declarator
	// Function is a function statement.
	Function
	// Licence is a comment that must be kept.
	Licence
)

// Slot is a piece's use of a top-level variable.
type Slot struct {
	Variable          int // a number that is unique in the module
	Declares, Assigns bool
}

// Shape is minified code with slots, each a NUL, its number and "_".
type Shape string

// Fill returns the code with an expression in each slot. A callee is followed by arguments.
func (s Shape) Fill(name func(slot int, isCallee bool) string) string {
	var out strings.Builder
	for rest := string(s); ; {
		before, after, found := strings.Cut(rest, "\x00")
		out.WriteString(before)
		if !found {
			return out.String()
		}
		var digits string
		digits, rest, _ = strings.Cut(after, "_")
		slot, _ := strconv.Atoi(digits) // as shapeNamer wrote it
		out.WriteString(name(slot, strings.HasPrefix(rest, "(") || strings.HasPrefix(rest, "?.(") || strings.HasPrefix(rest, "`")))
	}
}

// Size estimates the bytes of the code with its names minified.
func (s Shape) Size() int {
	return len(s) - 2*strings.Count(string(s), localPrefix) - strings.Count(string(s), "\x00")
}

// minLifted is the size from which a function or a literal is a part of its own.
const minLifted = 200

// Outline cuts a bundled module into pieces. It fails for one whose variables cannot
// be renamed.
func Outline(text string) (pieces []Piece, ok bool) {
	f, err := Parse("bundle.js", text, false, nil)
	if err != nil || f.scope.ContainsDirectEval || strings.Contains(text, "\x00") {
		return nil, false
	}
	o := outliner{f, map[Ref]bool{}}
	for _, member := range f.scope.Members {
		o.top[f.Follow(member.Ref)] = f.Symbol(member.Ref).Kind != ast.SymbolUnbound
	}
	for _, stmt := range f.Stmts {
		switch s := stmt.Data.(type) {
		case *js_ast.SComment:
			pieces = append(pieces, Piece{Kind: Licence, Shape: Shape(s.Text)})
		case *js_ast.SLocal:
			if s.IsExport {
				return nil, false // a bundle has its exports in one clause
			}
			for i := range s.Decls {
				pieces = append(pieces, o.withParts(Stmt{Data: &js_ast.SLocal{Kind: s.Kind, Decls: s.Decls[i : i+1]}}))
			}
		default:
			pieces = append(pieces, o.withParts(stmt))
		}
	}
	return pieces, true
}

type outliner struct {
	*File
	top map[Ref]bool
}

func (o outliner) piece(stmt Stmt) Piece {
	names := &shapeNamer{outliner: o, names: map[Ref]string{}}
	tree := js_ast.AST{Parts: []js_ast.Part{{Stmts: []Stmt{stmt}}}, ImportRecords: o.Imports}
	text := strings.TrimSpace(string(js_printer.Print(tree, o.symbols, names, js_printer.Options{MinifyWhitespace: true}).JS))
	p, facts := Piece{Shape: Shape(text)}, o.Scan(stmt)
	for _, ref := range names.slots {
		p.Slots = append(p.Slots, Slot{Variable: int(ref.InnerIndex), Declares: facts.Declared[ref], Assigns: facts.Assigned[ref]})
	}
	if facts.Suspends || facts.Meta {
		return p
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SImport, *js_ast.SExportClause, *js_ast.SExportFrom, *js_ast.SExportStar, *js_ast.SExportDefault:
	case *js_ast.SFunction:
		if !s.IsExport {
			p.Kind, p.IsInert = Function, true
		}
	case *js_ast.SLocal:
		if s.Kind == js_ast.LocalVar {
			_, isName := s.Decls[0].Binding.Data.(*js_ast.BIdentifier)
			p.Kind, p.IsInert = Declarator, isName && isInert(s.Decls[0].ValueOrNil)
			p.Shape = Shape(strings.TrimSuffix(strings.TrimPrefix(text, "var"), ";"))
		}
	default:
		if !slices.ContainsFunc(p.Slots, func(slot Slot) bool { return slot.Declares }) {
			p.Kind = Effect
		}
	}
	return p
}

// withParts returns a statement's piece. It lifts only what is evaluated once at most,
// so that no value takes the place of several.
func (o outliner) withParts(stmt Stmt) Piece {
	var parts []Piece
	m := Mapper{OnFunc: func(fn Func) Func { return fn }, OnClass: func(c js_ast.Class) js_ast.Class { return c }}
	m.OnExpr = func(e Expr) Expr {
		if !isInert(e) {
			return m.WithinExpr(e)
		}
		ref := o.NewImport("part")
		o.top[ref] = true
		part := o.piece(Declare(e.Loc, js_ast.LocalVar, ref, e))
		if part.Kind == Fixed || part.Shape.Size() < minLifted {
			return e
		}
		parts = append(parts, part)
		return Expr{Loc: e.Loc, Data: &js_ast.EIdentifier{Ref: ref}}
	}
	whole := o.piece(stmt)
	if whole.Shape.Size() < minLifted {
		return whole
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SExpr:
		stmt = Do(m.Expr(s.Value))
	case *js_ast.SLocal:
		decl := js_ast.Decl{Binding: s.Decls[0].Binding, ValueOrNil: m.WithinExpr(s.Decls[0].ValueOrNil)}
		stmt = Stmt{Data: &js_ast.SLocal{Kind: s.Kind, Decls: []js_ast.Decl{decl}}}
	}
	if len(parts) > 0 {
		whole.Parts = append(parts, o.piece(stmt))
	}
	return whole
}

func isInert(e Expr) bool {
	switch n := e.Data.(type) {
	case nil, *js_ast.EArrow, *js_ast.EFunction, *js_ast.ERegExp, *js_ast.EMissing:
		return true
	case *js_ast.EUnary:
		_, isNumber := n.Value.Data.(*js_ast.ENumber)
		return isNumber
	case *js_ast.ETemplate:
		return n.TagOrNil.Data == nil && len(n.Parts) == 0
	case *js_ast.EArray:
		return !slices.ContainsFunc(n.Items, func(item Expr) bool { return !isInert(item) })
	case *js_ast.EObject:
		return !slices.ContainsFunc(n.Properties, func(p js_ast.Property) bool {
			return p.Kind == js_ast.PropertySpread || p.Flags.Has(js_ast.PropertyIsComputed) || !isInert(p.ValueOrNil)
		})
	}
	return js_ast.IsPrimitiveLiteral(e.Data)
}

const localPrefix = "$$"

// shapeNamer names variables in the order in which the printer meets them.
type shapeNamer struct {
	outliner
	names map[Ref]string
	slots []Ref
}

func (n *shapeNamer) NameForSymbol(ref Ref) string {
	ref = n.Follow(ref)
	if name, ok := n.names[ref]; ok {
		return name
	}
	name := localPrefix + strconv.FormatInt(int64(len(n.names)), 36)
	switch symbol := n.Symbol(ref); {
	case symbol.Kind == ast.SymbolUnbound || symbol.Kind == ast.SymbolArguments:
		return symbol.OriginalName
	case symbol.Kind.IsPrivate():
		name = "#" + name
	case n.top[ref]:
		name = "\x00" + strconv.Itoa(len(n.slots)) + "_"
		n.slots = append(n.slots, ref)
	}
	n.names[ref] = name
	return name
}
