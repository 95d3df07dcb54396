package compile

import (
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// A step is a statement, in a component's body or at the top of a module, that
// the runtime can defer to the browser if it turns out to need one.

// isStep reports whether a statement means the same when it runs later, alone.
func (r *renderer) isStep(stmt js.Stmt) bool {
	facts := r.file.Scan(stmt)
	return facts.Computes && r.standsAlone(facts)
}

func (r *renderer) standsAlone(facts js.Facts) bool {
	return !r.buildOnly && !facts.OwnJSX && !facts.Suspends && !facts.Leaves && len(facts.Vars) == 0 && !facts.Super
}

// assigns returns a declaration as the assignment that it makes.
func assigns(decl js_ast.Decl) js.Stmt {
	return js.Do(js_ast.Assign(js_ast.ConvertBindingToExpr(decl.Binding, nil), decl.ValueOrNil))
}

func (r *renderer) declaresInStep(local *js_ast.SLocal, decl js_ast.Decl) bool {
	if !r.steps || local.Kind.IsUsing() || decl.ValueOrNil.Data == nil {
		return false
	}
	class, isClass := decl.ValueOrNil.Data.(*js_ast.EClass)
	computes := isClass && r.runsCode(class.Class) || r.file.Scan(js.Do(decl.ValueOrNil)).Computes
	return computes && r.standsAlone(r.file.Scan(assigns(decl)))
}

// step wraps a statement:
//
//	const $$p = $$k.begin(site, reader);
//	if ($$p) try { $$k.end($$p, statement) } catch ($$e) { $$k.fail($$p, $$e) }
func (r *renderer) step(stmt js.Stmt) js.Stmt {
	return r.stepOf(&site{loc: stmt.Loc, step: &stmt}, stmt)
}

func (r *renderer) stepOf(s *site, stmt js.Stmt) js.Stmt {
	loc := s.loc
	args := r.addCode(s, r.file.Scan(stmt))
	// Without JSX, only its name suggests a component. If a step called it, that step decides.
	args = append(args, r.file.Raw(loc, strconv.FormatBool(!r.markup)))
	if r.async {
		args = append(args, r.file.Raw(loc, "$$x"))
	}
	outer := r.scope
	r.steps, r.inStep = false, true
	end := []js.Expr{r.file.Raw(loc, "$$p")}
	var body []js.Stmt
	if e, ok := stmt.Data.(*js_ast.SExpr); ok && !isAssignment(e.Value) {
		// The runtime sees the value, in case it is a promise that nobody awaits.
		value := e.Value
		if void, ok := value.Data.(*js_ast.EUnary); ok && void.Op == js_ast.UnOpVoid {
			value = void.Value
		}
		end = append(end, r.Expr(value))
	} else {
		body = r.stmt(stmt)
	}
	r.scope = outer

	try := &js_ast.STry{
		Block: js_ast.SBlock{Stmts: append(body, js.Do(r.runtime(loc, "end", end...)))},
		Catch: &js_ast.Catch{
			Loc: loc, BlockLoc: loc,
			BindingOrNil: js_ast.Binding{Loc: loc, Data: &js_ast.BIdentifier{Ref: r.file.NewRef("$$e")}},
			Block:        js_ast.SBlock{Stmts: []js.Stmt{r.file.RawStmt(loc, "$$k.fail($$p, $$e)")}},
		},
		BlockLoc: loc,
	}
	return js.Block(loc,
		js.Declare(loc, js_ast.LocalConst, r.file.NewRef("$$p"), r.runtime(loc, "begin", args...)),
		js.Stmt{Loc: loc, Data: &js_ast.SIf{Test: end[0], Yes: js.Stmt{Loc: loc, Data: try}}})
}

func isAssignment(e js.Expr) bool {
	binary, ok := e.Data.(*js_ast.EBinary)
	return ok && binary.Op.BinaryAssignTarget() != js_ast.AssignTargetNone
}

// keepContext returns the statement with which an async body remembers its place in
// the tree, since other components run while it waits.
func (r *renderer) keepContext(loc js.Loc) []js.Stmt {
	if !r.steps || !r.async {
		return nil
	}
	return []js.Stmt{r.file.RawStmt(loc, "const $$x = $$k.context()")}
}

func (r *renderer) stmts(list []js.Stmt) []js.Stmt {
	list = r.classesAsSteps(list)
	prologue := r.prologue(list)
	return append(prologue, r.each(list)...)
}

func (r *renderer) each(list []js.Stmt) []js.Stmt {
	var out []js.Stmt
	for _, stmt := range list {
		out = append(out, r.stmt(stmt)...)
	}
	return out
}

// prologue returns what must precede a list of statements: the cells of its
// variables, and the registration of its hoisted functions.
func (r *renderer) prologue(list []js.Stmt) []js.Stmt {
	out := r.cellsOf(list)
	for _, stmt := range list {
		if s, ok := stmt.Data.(*js_ast.SFunction); ok {
			ref := r.file.Follow(s.Fn.Name.Ref)
			name := r.file.Symbol(ref).OriginalName
			fn := js.Func{Fn: s.Fn}
			fn.Name = nil // it reaches itself through the variable, like any other capture
			out = append(out, js.Do(r.register(r.file.Raw(stmt.Loc, name), stmt.Loc, name, fn)))
			out = append(out, r.reserve(stmt.Loc, ref)...)
		}
	}
	return out
}

func (r *renderer) cellsOf(list []js.Stmt) []js.Stmt {
	var out []js.Stmt
	for _, stmt := range list {
		switch s := stmt.Data.(type) {
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				isVar := s.Kind == js_ast.LocalVar
				out = append(out, r.declareCells(stmt.Loc, keyword(s), r.file.Bound(decl.Binding), isVar || r.declaresInStep(s, decl))...)
			}
		case *js_ast.SFunction:
			out = append(out, r.declareCells(stmt.Loc, "let", []js.Ref{r.file.Follow(s.Fn.Name.Ref)}, false)...)
		case *js_ast.SClass:
			out = append(out, r.declareCells(stmt.Loc, "let", []js.Ref{r.file.Follow(s.Class.Name.Ref)}, false)...)
		}
	}
	return out
}

func keyword(local *js_ast.SLocal) string {
	if local.Kind == js_ast.LocalVar {
		return "var"
	}
	return "let"
}

// newCells gives a cell to those of the variables that need one, and returns the
// names. A variable that never changes needs none: its value is all there is to it.
func (r *renderer) newCells(refs []js.Ref, all bool) []string {
	var names []string
	for _, ref := range refs {
		if (all || r.assigned[ref]) && !r.cells[ref] {
			r.cells[ref] = true
			names = append(names, r.cell(ref))
		}
	}
	return names
}

func (r *renderer) declareCells(loc js.Loc, keyword string, refs []js.Ref, all bool) []js.Stmt {
	names := r.newCells(refs, all)
	if len(names) == 0 {
		return nil
	}
	if r.journals { // the journal tells a variable's age by its cell's
		for i := range names {
			names[i] += " = $$k.cell()"
		}
	}
	return []js.Stmt{r.file.RawStmt(loc, keyword+" "+strings.Join(names, ", "))}
}

func (r *renderer) stmt(stmt js.Stmt) []js.Stmt {
	switch s := stmt.Data.(type) {
	case *js_ast.SLocal:
		return r.local(stmt.Loc, s)
	case *js_ast.SFunction:
		name := r.file.Symbol(s.Fn.Name.Ref).OriginalName
		stmt.Data = &js_ast.SFunction{Fn: r.function(js.Func{Fn: s.Fn}, scope{steps: isComponentName(name)}).Fn}
		return []js.Stmt{stmt}
	case *js_ast.SClass:
		stmt.Data = &js_ast.SClass{Class: r.class(s.Class, "")}
		return append([]js.Stmt{stmt}, r.reserve(stmt.Loc, r.file.Follow(s.Class.Name.Ref))...)
	case *js_ast.SReturn:
		value := r.Expr(s.ValueOrNil)
		if r.constructor && value.Data != nil {
			// `new` would hand back the markup and lose the instance.
			value = r.runtime(value.Loc, "constructed", js.Expr{Loc: value.Loc, Data: js_ast.EThisShared}, value)
		}
		return []js.Stmt{{Loc: stmt.Loc, Data: &js_ast.SReturn{ValueOrNil: value}}}
	case *js_ast.SThrow:
		return []js.Stmt{{Loc: stmt.Loc, Data: &js_ast.SThrow{Value: r.runtime(stmt.Loc, "thrown", r.Expr(s.Value))}}}
	case *js_ast.SSwitch:
		if !r.steps || !r.isStep(stmt) {
			var cells []js.Stmt
			for _, c := range s.Cases {
				cells = append(cells, r.cellsOf(c.Body)...)
			}
			return []js.Stmt{js.Block(stmt.Loc, append(cells, r.WithinStmt(stmt))...)}
		}
	}
	if r.steps && r.isStep(stmt) {
		return []js.Stmt{r.step(stmt)}
	}
	return []js.Stmt{r.compound(stmt)}
}

// compound rewrites a statement that may declare variables in its head.
func (r *renderer) compound(stmt js.Stmt) js.Stmt {
	// The cells of a head go into the body, so the head is rewritten before there are any.
	loop := func(init *js.Stmt, value *js.Expr, body *js.Stmt) {
		source := *init
		*init, *value = r.LoopTarget(source), r.Expr(*value)
		var cells []js.Stmt
		if local, ok := source.Data.(*js_ast.SLocal); ok {
			cells = r.declareCells(init.Loc, keyword(local), r.file.Bound(local.Decls[0].Binding), local.Kind == js_ast.LocalVar)
		}
		*body = js.Block(body.Loc, append(cells, r.stmts([]js.Stmt{*body})...)...)
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SLabel:
		stmt.Data = &js_ast.SLabel{Name: s.Name, Stmt: r.compound(s.Stmt)}
	case *js_ast.SFor:
		var cells []js_ast.Decl
		if local, ok := s.InitOrNil.Data.(*js_ast.SLocal); ok && local.Kind != js_ast.LocalConst {
			for _, decl := range local.Decls {
				for _, name := range r.newCells(r.file.Bound(decl.Binding), local.Kind == js_ast.LocalVar) {
					cells = append(cells, js_ast.Decl{Binding: js_ast.Binding{Loc: stmt.Loc, Data: &js_ast.BIdentifier{Ref: r.file.NewRef(name)}}})
				}
			}
		}
		stmt = r.WithinStmt(stmt)
		if loop := stmt.Data.(*js_ast.SFor); len(cells) > 0 {
			local := loop.InitOrNil.Data.(*js_ast.SLocal)
			if local.Kind == js_ast.LocalLet {
				// Each turn has a new variable, which must not inherit the last one's cell.
				for _, cell := range cells {
					reset := js_ast.Assign(js_ast.ConvertBindingToExpr(cell.Binding, nil), r.file.Raw(stmt.Loc, "void 0"))
					loop.UpdateOrNil = js_ast.JoinWithComma(reset, loop.UpdateOrNil)
				}
			}
			local.Decls = append(cells, local.Decls...)
		}
	case *js_ast.SForOf:
		c := *s
		loop(&c.Init, &c.Value, &c.Body)
		c.Value = r.iterable(c.Value)
		stmt.Data = &c
	case *js_ast.SForIn:
		c := *s
		loop(&c.Init, &c.Value, &c.Body)
		stmt.Data = &c
	case *js_ast.STry:
		c := *s
		c.Catch = nil
		stmt = r.WithinStmt(js.Stmt{Loc: stmt.Loc, Data: &c})
		if s.Catch != nil {
			catch := *s.Catch
			catch.BindingOrNil = r.Binding(catch.BindingOrNil)
			cells := r.declareCells(stmt.Loc, "let", r.file.Bound(s.Catch.BindingOrNil), false)
			catch.Block.Stmts = append(cells, r.stmts(catch.Block.Stmts)...)
			stmt.Data.(*js_ast.STry).Catch = &catch
		}
	default:
		stmt = r.WithinStmt(stmt)
	}
	return stmt
}

// local rewrites a declaration, one variable or pattern at a time.
func (r *renderer) local(loc js.Loc, local *js_ast.SLocal) []js.Stmt {
	var out []js.Stmt
	for _, decl := range local.Decls {
		refs := r.file.Bound(decl.Binding)
		if r.declaresInStep(local, decl) {
			for _, ref := range refs {
				out = append(out, r.file.RawStmt(loc, keyword(local)+" "+r.file.Symbol(ref).OriginalName))
			}
			if local.Kind != js_ast.LocalVar {
				r.declaring = refs
			}
			source := js.Stmt{Loc: loc, Data: &js_ast.SLocal{Kind: local.Kind, Decls: []js_ast.Decl{decl}}}
			out = append(out, r.stepOf(&site{loc: decl.Binding.Loc, step: &source}, assigns(decl)))
			r.declaring = nil
		} else {
			name := ""
			if _, ok := decl.Binding.Data.(*js_ast.BIdentifier); ok {
				name = r.file.Symbol(refs[0]).OriginalName
			}
			decl = js_ast.Decl{Binding: r.Binding(decl.Binding), ValueOrNil: r.named(decl.ValueOrNil, name)}
			if _, unpacks := decl.Binding.Data.(*js_ast.BArray); unpacks {
				decl.ValueOrNil = r.iterable(decl.ValueOrNil)
			}
			out = append(out, js.Stmt{Loc: loc, Data: &js_ast.SLocal{Kind: local.Kind, Decls: []js_ast.Decl{decl}}})
		}
		for _, ref := range refs {
			out = append(out, r.reserve(loc, ref)...)
		}
	}
	return out
}
