package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// renderer writes the render form. The names that it adds start with $$: the
// runtime is $$k, the first site's number $$s, and import.meta $$m.
type renderer struct {
	*Module
	js.Mapper
	scope
	assigned   map[js.Ref]bool
	cells      map[js.Ref]bool // variables that have a cell, where it is in scope
	renderOnly map[js.Ref]bool
	reserved   map[js.Ref][][]string // paths from a variable that `instance` assigns to
	methods    map[js.Ref]js.Expr    // private methods, to the site of their class
	written    []js.Ref              // targets of the assignment being rewritten
	privates   []js.Expr             // and those that are private fields
	journals   bool                  // it writes the journaled form
	hoisted    []js.Stmt             // what is built once for all pages
	errs       []error
}

// scope is what the renderer knows of the code around the node that it is at.
type scope struct {
	steps       bool // statements here are steps
	inStep      bool // directly inside one
	markup      bool // the function has JSX, or makes a signal
	async       bool
	constructor bool     // of a component
	declaring   []js.Ref // the variables of the step, if it is a `let` or a `const`
}

func newRenderer(m *Module, body []js.Stmt) *renderer {
	r := &renderer{
		Module:     m,
		assigned:   m.file.Scan(body...).Assigned,
		cells:      map[js.Ref]bool{},
		renderOnly: map[js.Ref]bool{},
		methods:    map[js.Ref]js.Expr{},
	}
	m.reassigned = r.assigned
	m.rendered = map[js.Ref]js.Loc{}
	m.sites = []*site{{}} // so that every module has a first site
	r.reserved = r.instanceTargets(body)
	r.Mapper = js.Mapper{
		OnExpr:   r.expr,
		OnTarget: r.target,
		OnStmts:  r.stmts,
		OnFunc:   func(fn js.Func) js.Func { return r.function(fn, scope{}) },
	}
	return r
}

func (r *renderer) fail(loc js.Loc, message, hint string) {
	r.errs = append(r.errs, diag.Errorf(r.file.Position(loc), "%s", message).WithHint("%s", hint))
}

// runtime returns a call of one of the runtime's functions.
func (r *renderer) runtime(loc js.Loc, name string, args ...js.Expr) js.Expr {
	return js.Call(r.file.Raw(loc, "$$k."+name), args...)
}

// module wraps the body so that each page can run it afresh. It stops once, after
// it has published its exports, while the runtime runs its imports.
func (r *renderer) module(body []js.Stmt, exports []export) []js.Stmt {
	var start js.Loc
	facts := r.file.Scan(body...)
	suspends := facts.Suspends
	r.scope = scope{steps: true, markup: true, async: suspends}
	body = r.classesAsSteps(body)
	prologue := slices.Concat(r.keepContext(start), r.declareCells(start, "var", facts.Vars, true), r.prologue(body))
	rest := r.each(body)

	var variables, bind, stars []string
	for i, imp := range r.Imports {
		if !imp.Dynamic {
			variables = append(variables, importVariable(i))
			bind = append(bind, fmt.Sprintf("%s = $$n[%d];", importVariable(i), i))
		}
		if imp.Star {
			stars = append(stars, fmt.Sprint(i))
		}
	}
	var getters, sources []string
	var captures []capture
	for _, e := range exports {
		var value, source string
		switch {
		case e.from == nil:
			value, source = r.read(e.local), fmt.Sprint(len(captures))
			captures = append(captures, capture{ref: e.local})
		case e.from.namespace:
			value, source = importVariable(e.from.from), fmt.Sprintf("[%d]", e.from.from)
		default:
			value, source = e.from.text(), fmt.Sprintf("[%d, %s]", e.from.from, js.Quote(e.from.name))
		}
		getters = append(getters, fmt.Sprintf("get %s() { return %s }", js.Quote(e.name), value))
		sources = append(sources, js.Quote(e.name)+": "+source)
	}
	link := r.runtime(start, "link",
		r.file.Raw(start, "{ __proto__: null, "+strings.Join(getters, ", ")+" }"),
		r.hoist(r.file.Raw(start, "{ __proto__: null, "+strings.Join(sources, ", ")+" }")),
		r.reader(start, captures),
		r.hoist(r.file.Raw(start, "["+strings.Join(stars, ", ")+"]")),
		r.file.Raw(start, "($$n) => { "+strings.Join(bind, " ")+" }"))
	pause := js.Expr{Data: &js_ast.EYield{ValueOrNil: link}}
	if suspends {
		pause = js.Expr{Data: &js_ast.EAwait{Value: link}}
	}
	if len(variables) > 0 {
		prologue = append(prologue, r.file.RawStmt(start, "let "+strings.Join(variables, ", ")))
	}

	run := r.wrapper(append(append(prologue, js.Do(pause)), rest...), "$$m")
	run.IsAsync, run.IsGenerator = suspends, !suspends
	outer := slices.Concat([]js.Stmt{r.file.RawStmt(start, `"use strict"`)}, r.journalHead(start), r.hoisted)
	outer = append(outer, js.Return(run.Expr(start)))
	return []js.Stmt{js.Do(js.Call(r.file.Raw(start, "$$define"), r.wrapper(outer, "$$k", "$$s").Expr(start)))}
}

// hoist has a value built once for all pages, and returns its name.
func (r *renderer) hoist(e js.Expr) js.Expr {
	name := fmt.Sprintf("$$t%d", len(r.hoisted))
	r.hoisted = append(r.hoisted, js.Declare(e.Loc, js_ast.LocalConst, r.file.NewRef(name), e))
	return r.file.Raw(e.Loc, name)
}

func (r *renderer) wrapper(body []js.Stmt, params ...string) js.Func {
	var fn js.Func
	fn.Body.Block.Stmts = body
	for _, name := range params {
		fn.Args = append(fn.Args, js_ast.Arg{Binding: js_ast.Binding{Data: &js_ast.BIdentifier{Ref: r.file.NewRef(name)}}})
	}
	return fn
}

func (n importedName) text() string {
	if n.namespace {
		return importVariable(n.from)
	}
	return importVariable(n.from) + "[" + js.Quote(n.name) + "]"
}

// cell returns the name of a variable's cell, or "". The cell is undefined until
// the runtime has something to note about the variable, so a check costs little.
func (r *renderer) cell(ref js.Ref) string {
	if !r.cells[ref] {
		return ""
	}
	return r.file.Symbol(ref).OriginalName + "$$c"
}

// read returns the text that reads a variable.
func (r *renderer) read(ref js.Ref) string {
	if imported, ok := r.imported[ref]; ok {
		return "(0, " + imported.text() + ")"
	}
	name := r.file.Symbol(ref).OriginalName
	if cell := r.cell(ref); cell != "" {
		return "(" + cell + "?.read(), " + name + ")"
	}
	return name
}

func (r *renderer) expr(e js.Expr) js.Expr {
	if r.journals && r.browserName(e) == "" {
		if journaled, ok := r.journal(e); ok {
			return journaled
		}
	}
	return r.plain(e)
}

// plain rewrites an expression as both forms do.
func (r *renderer) plain(e js.Expr) js.Expr {
	if el, ok := r.file.Element(e); ok {
		return r.element(e.Loc, el)
	}
	if name := r.browserName(e); name != "" && !r.buildOnly {
		return r.browser(e.Loc, name)
	}
	if ref, ok := r.file.Identifier(e); ok {
		if name := r.file.Global(e); name == "globalThis" && !r.buildOnly {
			return r.runtime(e.Loc, "global")
		} else if name != "" {
			return e
		}
		return r.file.Raw(e.Loc, r.read(ref))
	}
	switch n := e.Data.(type) {
	case *js_ast.EArrow, *js_ast.EFunction, *js_ast.EClass:
		return r.named(e, "")
	case *js_ast.EObject:
		return r.object(e.Loc, n, r.Expr)
	case *js_ast.EImportMeta:
		return r.file.Raw(e.Loc, "$$m")
	case *js_ast.EImportString:
		return r.runtime(e.Loc, "load", r.file.Raw(e.Loc, fmt.Sprintf("$$m, %d", r.record(n.ImportRecordIndex))))
	case *js_ast.EImportCall:
		return r.runtime(e.Loc, "load")
	case *js_ast.ETemplate:
		if path, ok := r.builtinPath(n.TagOrNil, "kastro/css"); ok && (path == "" || path == "css") {
			return r.sheet(e.Loc, n)
		}
		if n.TagOrNil.Data != nil && r.journals {
			tag, untagged := r.callee(n.TagOrNil), *n
			untagged.TagOrNil = js.Expr{}
			e = r.WithinExpr(js.Expr{Loc: e.Loc, Data: &untagged})
			e.Data.(*js_ast.ETemplate).TagOrNil = tag
			return e
		}
	case *js_ast.EAwait:
		if r.journals {
			return js.Expr{Loc: e.Loc, Data: &js_ast.EAwait{Value: r.runtime(e.Loc, "awaited", r.Expr(n.Value))}}
		}
	case *js_ast.ECall:
		if split, ok := r.splitSignal(e); ok {
			return split
		}
		return r.call(e, n)
	case *js_ast.EIndex:
		if private, ok := n.Index.Data.(*js_ast.EPrivateIdentifier); ok {
			return r.private(e, n, private.Ref)
		}
	case *js_ast.EBinary:
		if n.Op.BinaryAssignTarget() != js_ast.AssignTargetNone {
			return r.assignment(e.Loc, func() js.Expr {
				target, value := r.Target(n.Left), r.named(n.Right, r.targetName(n.Left))
				if _, unpacks := n.Left.Data.(*js_ast.EArray); unpacks {
					value = r.iterable(value)
				}
				return js.Binary(n.Op, target, value)
			})
		}
	case *js_ast.EUnary:
		if n.Op.UnaryAssignTarget() != js_ast.AssignTargetNone {
			return r.assignment(e.Loc, func() js.Expr { return r.WithinExpr(e) })
		}
		if name := r.file.Global(n.Value); n.Op == js_ast.UnOpTypeof && name != "" && !r.buildOnly {
			return js.Binary(js_ast.BinOpComma, r.runtime(e.Loc, "probe", js.String(e.Loc, name)), r.WithinExpr(e))
		}
	}
	return r.WithinExpr(e)
}

// browser returns an expression that stops the statement, which needs a browser.
func (r *renderer) browser(loc js.Loc, name string) js.Expr {
	return r.runtime(loc, "browser", js.String(loc, name))
}

func (r *renderer) call(e js.Expr, call *js_ast.ECall) js.Expr {
	c := *call
	e.Data = &c
	_, isDOM := r.builtinPath(call.Target, "kastro/dom")
	switch name := r.file.Global(call.Target); {
	case (name == "setTimeout" || name == "setInterval") && r.inStep && !r.async:
		// Nothing here can wait for the timer, so it is meant for the visitor.
		c.Target = r.browser(e.Loc, name)
	case r.journals && visitsItems(call) && isPlainMember(call.Target):
		c.Target = r.lookUp("visitor", call.Target)
	default:
		c.Target = r.callee(call.Target)
	}
	if r.journals {
		c.OptionalChain = restart(c.OptionalChain)
	} else if dot, ok := call.Target.Data.(*js_ast.EDot); ok {
		ref, isName := r.file.Identifier(dot.Target)
		if imported, isImport := r.imported[ref]; isName && isImport && strings.HasPrefix(dot.Name, "use") {
			imp := r.Imports[imported.from]
			imp.Members = append(imp.Members, Name{dot.Name, r.file.Position(dot.NameLoc)})
		}
	}
	c.Args = make([]js.Expr, len(call.Args))
	firstSite := len(r.sites)
	for i, arg := range call.Args {
		if isDOM {
			r.noteLiterals(arg)
		}
		if fn, ok := js.AsFunc(arg); ok && iterates(call) && r.file.Scan(js.Do(arg)).JSX {
			c.Args[i] = r.function(fn, scope{}).Expr(arg.Loc) // it never ships by itself
		} else {
			c.Args[i] = r.Expr(arg)
		}
	}
	if dot, ok := c.Target.Data.(*js_ast.EDot); ok && r.searches(call, firstSite) {
		indexed := *dot
		indexed.Target = r.runtime(e.Loc, "searchable", dot.Target)
		c.Target.Data = &indexed
	}
	if dot, ok := call.Target.Data.(*js_ast.EDot); ok && r.file.Global(dot.Target) == "Object" && slices.Contains(objectLocks, dot.Name) {
		return r.runtime(e.Loc, "lock", e)
	}
	return e
}

func (r *renderer) target(e js.Expr) js.Expr {
	if name := r.browserName(e); name != "" && !r.buildOnly {
		return js.Index(r.browser(e.Loc, name), js.String(e.Loc, name))
	}
	if ref, ok := r.file.Identifier(e); ok {
		r.written = append(r.written, ref)
		return e
	}
	if r.journals {
		return r.journalTarget(e)
	}
	return r.WithinExpr(e)
}

// assignment puts a check of each variable's cell before an assignment.
func (r *renderer) assignment(loc js.Loc, rewrite func() js.Expr) js.Expr {
	written, privates := r.written, r.privates
	r.written, r.privates = nil, nil
	e := rewrite()
	if r.journals {
		e = r.journalAssignment(loc, e)
	}
	for _, ref := range r.written {
		if cell := r.cell(ref); cell != "" && r.journals && slices.Contains(r.declaring, ref) {
			e = js.Binary(js_ast.BinOpComma, r.file.Raw(loc, "("+cell+" ??= $$k.cell()).declare()"), e)
		} else if cell != "" {
			e = js.Binary(js_ast.BinOpComma, r.file.Raw(loc, cell+"?.write()"), e)
		}
	}
	r.written, r.privates = written, privates
	return e
}

// targetName returns the name that a function takes from what it is assigned to.
func (r *renderer) targetName(e js.Expr) string {
	if ref, ok := r.file.Identifier(e); ok {
		return r.file.Symbol(ref).OriginalName
	}
	if dot, ok := e.Data.(*js_ast.EDot); ok {
		return dot.Name
	}
	return ""
}

// sheet replaces a css“ template by a look-up, since Go reads the CSS.
func (r *renderer) sheet(loc js.Loc, t *js_ast.ETemplate) js.Expr {
	unescape := strings.NewReplacer("\\`", "`", "\\$", "$")
	s := Sheet{Start: templateStart(t), Parts: []string{unescape.Replace(t.HeadRaw)}}
	s.End = s.Start + len(t.HeadRaw)
	var values []js.Expr
	for _, part := range t.Parts {
		values = append(values, r.Expr(part.Value))
		s.Parts = append(s.Parts, unescape.Replace(part.TailRaw))
		s.End = int(part.TailLoc.Start) + 1 + len(part.TailRaw)
	}
	s.Site = len(r.sites)
	r.Sheets = append(r.Sheets, s)
	return r.runtime(loc, "css", r.addSite(&site{loc: loc}), js.Array(loc, values...))
}
