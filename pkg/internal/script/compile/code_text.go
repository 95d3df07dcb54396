package compile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// cutter writes the client form. It replaces each reach outside the code by a
// variable that prints as a mark, prints the code, and cuts the text at the marks.
type cutter struct {
	*Module
	js.Mapper
	site     *site
	code     *Code
	gaps     []Part
	uses     map[js.Ref]*Use
	declared map[js.Ref]bool
	depth    int // functions within the code
	lazy     int // those that may run later
	methods  int // those with a `this` of their own
	writes   int

	guardsProcess bool // the code has had `typeof process`

	tagCalls map[*js_ast.ECall]bool // see findTagCalls
	wrappers map[*js_ast.ECall]bool // see assignment
	rows     []js.Func              // see noteRow
}

func (m *Module) cutter(s *site, loc js.Loc, kind Kind, source js.Stmt) *cutter {
	facts := m.file.Scan(source)
	c := &cutter{
		Module:   m,
		site:     s,
		code:     &Code{Kind: kind, Name: s.name, Tidy: true, module: m, loc: loc},
		uses:     map[js.Ref]*Use{},
		declared: facts.Declared,
		tagCalls: m.findTagCalls(source, facts),
		wrappers: map[*js_ast.ECall]bool{},
	}
	c.Mapper = js.Mapper{OnExpr: c.expr, OnTarget: c.target, OnStmts: c.stmts, OnFunc: c.nested, OnClass: c.nestedClass}
	return c
}

func (c *cutter) finish() *Code {
	if c.code.Fault != nil {
		return &Code{Kind: c.code.Kind, Name: c.code.Name, Arrow: c.code.Arrow, Markup: c.code.Markup, Fault: c.code.Fault, module: c.Module, loc: c.code.loc}
	}
	c.code.Tidy = c.code.Tidy && c.writes <= 0
	for _, use := range c.code.Uses {
		for _, arg := range use.args {
			use.Args = append(use.Args, c.cutExpr(arg))
		}
		if len(use.args) == 1 {
			use.Choices = c.choices(use.args[0])
		}
	}
	return c.code
}

func (c *cutter) choices(arg js.Expr) map[string][]Part {
	object, ok := arg.Data.(*js_ast.EObject)
	if !ok {
		return nil
	}
	choices := map[string][]Part{}
	for _, p := range object.Properties {
		key, ok := js.Key(p.Key)
		if !ok || p.Kind != js_ast.PropertyField {
			return nil
		}
		choices[key] = c.cutExpr(p.ValueOrNil)
	}
	return choices
}

func (c *cutter) fault(loc js.Loc, message, hint string) {
	if c.code.Fault == nil {
		c.code.Fault = diag.Errorf(c.file.Position(loc), "%s", message).WithHint("%s", hint)
	}
}

// gap returns the mark of a gap. The printer escapes any NUL in a string, so
// none but these reach its output.
func (c *cutter) gap(loc js.Loc, part Part) js.Expr {
	c.gaps = append(c.gaps, part)
	return c.file.Raw(loc, fmt.Sprintf("\x00%d\x00", len(c.gaps)-1))
}

func (c *cutter) split(text string) []Part {
	var parts []Part
	for i, piece := range strings.Split(text, "\x00") {
		if n, err := strconv.Atoi(piece); i%2 == 1 && err == nil && n < len(c.gaps) {
			parts = append(parts, c.gaps[n])
		} else if piece != "" {
			parts = append(parts, Part{Text: piece})
		}
	}
	return parts
}

func (c *cutter) cut(stmts ...js.Stmt) []Part { return c.split(c.print(stmts)) }

// cutExpr returns an expression that binds tightly. It is `(0, e)` because the
// minifier keeps plain parentheses around a function, and drops these.
func (c *cutter) cutExpr(e js.Expr) []Part {
	text := c.print([]js.Stmt{js.Do(js.Call(c.file.Raw(e.Loc, ""), c.file.Raw(e.Loc, "0"), e))})
	return c.split(strings.TrimSuffix(text, ";\n"))
}

// use replaces e by a gap, if e is a path that starts outside the code.
func (c *cutter) use(e js.Expr, mode Mode) (js.Expr, *Use) {
	root, keys, ok := c.path(e)
	if !ok || slices.ContainsFunc(keys, c.isOwnPrivate) {
		return e, nil
	}
	use := &Use{Path: keys, Mode: mode, Eager: c.lazy == 0, Nested: c.depth > 0, module: c.Module, loc: e.Loc}
	find := func(want func(capture) bool) bool {
		use.Root = slices.IndexFunc(c.site.captures, want)
		return use.Root >= 0
	}
	switch root.Data.(type) {
	case *js_ast.EThis:
		use.Name, ok = "this", c.methods == 0
		if !find(func(k capture) bool { return k.kind == capturesThis }) {
			use.Root = This
		}
	case *js_ast.ESuper:
		use.Name, use.Root, ok = "super", Super, c.methods == 0 && len(keys) > 0 && c.site.class != nil
		c.code.Super = c.code.Super || ok
	case *js_ast.EImportMeta:
		use.Name, ok = "import.meta", find(func(k capture) bool { return k.kind == capturesMeta })
	default:
		ref, _ := c.file.Identifier(root)
		use.Name = c.file.Symbol(ref).OriginalName
		if imported, isImport := c.imported[ref]; isImport {
			ok = find(func(k capture) bool { return k.kind == capturesImport && k.from == imported.from })
			if use.Import = !imported.namespace; use.Import {
				use.Path = append([]string{imported.name}, keys...)
			}
		} else if ok = find(func(k capture) bool { return k.kind == capturesVariable && k.ref == ref }); ok {
			use.ref = ref
			use.RenderOnly, use.Const = c.site.captures[use.Root].renderOnly, c.file.Symbol(ref).Kind == ast.SymbolConst
			if c.site.captures[use.Root].untracked {
				c.fault(e.Loc, "a function in a default value cannot be shipped if it uses `"+use.Name+"`, which is declared beside it and changes",
					"Make the function in the body instead.")
			}
		}
	}
	if !ok {
		return e, nil
	}
	c.code.Uses = append(c.code.Uses, use)
	mark := c.gap(e.Loc, Part{Use: use})
	c.uses[mark.Data.(*js_ast.EIdentifier).Ref] = use
	return mark, use
}

// isOwnPrivate reports whether a key is a private name of a class inside the code.
// Those stay as they are; others become symbols, which work outside a class too.
func (c *cutter) isOwnPrivate(key string) bool {
	if IsPrivate(key) {
		for ref := range c.declared {
			if c.file.Symbol(ref).Kind.IsPrivate() && c.privateKey(ref) == key {
				return true
			}
		}
	}
	return false
}

func (c *cutter) expr(e js.Expr) js.Expr {
	if el, ok := c.file.Element(e); ok {
		return c.lower(e.Loc, el)
	}
	if value, ok := c.constant(e); ok {
		return js.Expr{Loc: e.Loc, Data: &js_ast.EBoolean{Value: value}}
	}
	if mark, use := c.use(e, Read); use != nil {
		return mark
	}
	c.note(e)
	c.code.Browser = c.code.Browser || c.browserName(e) != ""
	if c.asksForNode(e) {
		return e
	}
	if name := c.file.Global(e); name == "eval" || name == "process" || name == "require" || c.needsBuffer(name) {
		c.fault(e.Loc, "`"+name+"` cannot be used in code that runs in the browser",
			"Compute the value at build time, in the component's body. Public settings are in import.meta.env.PUBLIC_*.")
	}
	switch n := e.Data.(type) {
	case *js_ast.ECall:
		if lowered, ok := c.lowerDOM(e.Loc, n); ok {
			return lowered
		}
		return c.call(e, n)
	case *js_ast.EIf:
		if value, ok := c.constant(n.Test); ok {
			return c.Expr(map[bool]js.Expr{true: n.Yes, false: n.No}[value])
		}
	case *js_ast.EBinary:
		if value, ok := c.constant(n.Left); ok && (n.Op == js_ast.BinOpLogicalAnd || n.Op == js_ast.BinOpLogicalOr) {
			return c.Expr(map[bool]js.Expr{true: n.Right, false: n.Left}[value == (n.Op == js_ast.BinOpLogicalAnd)])
		}
		if n.Op.BinaryAssignTarget() != js_ast.AssignTargetNone {
			return c.assignment(e)
		}
	case *js_ast.EUnary:
		if n.Op.UnaryAssignTarget() != js_ast.AssignTargetNone {
			return c.assignment(e)
		}
		if n.Op == js_ast.UnOpDelete {
			c.writes++
			return js.Expr{Loc: e.Loc, Data: &js_ast.EUnary{Op: n.Op, Value: c.WithinExpr(n.Value), WasOriginallyDeleteOfIdentifierOrPropertyAccess: true}}
		}
	case *js_ast.EObject:
		c.noteSignalKeys(n)
	case *js_ast.ETemplate:
		if _, _, _, isMethod := js.Member(n.TagOrNil); isMethod {
			t := *n
			t.TagOrNil = js.Expr{}
			out := c.WithinExpr(js.Expr{Loc: e.Loc, Data: &t})
			out.Data.(*js_ast.ETemplate).TagOrNil = c.WithinExpr(n.TagOrNil)
			return out
		}
	case *js_ast.EPrivateIdentifier:
		if !c.declared[n.Ref] {
			return c.gap(e.Loc, Part{Private: c.privateKey(n.Ref)})
		}
	case *js_ast.EImportString:
		imp := c.Imports[c.records[n.ImportRecordIndex]]
		c.code.Imports = append(c.code.Imports, imp)
		return c.gap(e.Loc, Part{Import: imp})
	case *js_ast.ESuper, *js_ast.ENewTarget:
		c.code.Super = c.code.Super || c.methods == 0
		if c.methods == 0 && c.site.class == nil && c.code.Arrow {
			c.fault(e.Loc, "a function that uses the `super` or `new.target` of the code around it cannot be shipped",
				"Move this into a method of the class, and call that.")
		}
	}
	return c.WithinExpr(e)
}

// needsBuffer reports whether a global is Buffer, in a step that the browser would fail to start
// with. A module that asks for Buffer first, or sets it, has the browser in mind.
func (c *cutter) needsBuffer(global string) bool {
	return global == "Buffer" && c.site.step != nil && c.lazy == 0 && !strings.Contains(c.file.Text, "typeof Buffer") && !strings.Contains(c.file.Text, ".Buffer")
}

// asksForNode reports whether e is a part of the usual test for Node, which a browser can run too:
//
//	typeof process !== "undefined" && process.versions?.node
func (c *cutter) asksForNode(e js.Expr) bool {
	if unary, ok := e.Data.(*js_ast.EUnary); ok && unary.Op == js_ast.UnOpTypeof && c.file.Global(unary.Value) == "process" {
		c.guardsProcess = true
		return true
	}
	target, key, _, ok := js.Member(e)
	if !ok || !c.guardsProcess || c.file.Global(target) != "process" {
		return false
	}
	name, _ := js.Text(key)
	return slices.Contains([]string{"arch", "browser", "platform", "release", "version", "versions"}, name)
}

// constant folds dom.GEN, so that a branch for the build alone is never shipped.
func (c *cutter) constant(e js.Expr) (value, ok bool) {
	if not, isUnary := e.Data.(*js_ast.EUnary); isUnary && not.Op == js_ast.UnOpNot {
		value, ok = c.constant(not.Value)
		return !value, ok
	}
	path, ok := c.builtinPath(e, "kastro/dom")
	return false, ok && path == "GEN"
}

func (c *cutter) call(e js.Expr, call *js_ast.ECall) js.Expr {
	out := *call
	callee, use := c.use(call.Target, Call)
	if use != nil {
		out.Target = callee
	} else {
		out.Target = c.immediate(call.Target)
		if ref, ok := c.file.Identifier(js.Root(call.Target)); !ok || c.declared[ref] {
			c.code.Tidy = c.code.Tidy && c.lazy > 0
		}
	}
	out.Args = make([]js.Expr, len(call.Args))
	whole := use != nil && call.OptionalChain == js_ast.OptionalChainNone
	for i, arg := range call.Args {
		if _, spread := arg.Data.(*js_ast.ESpread); spread {
			whole = false
		}
		if iterates(call) {
			out.Args[i] = c.immediate(arg)
		} else {
			out.Args[i] = c.Expr(arg)
		}
	}
	if whole {
		use.Whole, use.args = true, out.Args
		return callee
	}
	return js.Expr{Loc: e.Loc, Data: &out}
}

// immediate maps an expression that, if it is a function, is called at once.
func (c *cutter) immediate(e js.Expr) js.Expr {
	if _, ok := js.AsFunc(e); ok {
		c.lazy--
		defer func() { c.lazy++ }()
	}
	return c.Expr(e)
}

func (c *cutter) target(e js.Expr) js.Expr {
	if ref, ok := c.file.Identifier(e); c.lazy == 0 && (!ok || !c.declared[ref]) {
		c.writes++
	}
	if mark, use := c.use(e, Write); use != nil {
		return mark
	}
	c.note(e)
	c.code.Browser = c.code.Browser || c.browserName(e) != ""
	return c.WithinExpr(e)
}

func (c *cutter) stmts(list []js.Stmt) []js.Stmt {
	var out []js.Stmt
	for _, stmt := range list {
		switch s := stmt.Data.(type) {
		case *js_ast.SIf:
			if value, ok := c.constant(s.Test); ok {
				if stmt = map[bool]js.Stmt{true: s.Yes, false: s.NoOrNil}[value]; stmt.Data != nil {
					out = append(out, c.stmts([]js.Stmt{stmt})...)
				}
				continue
			}
		case *js_ast.SReturn:
			c.code.Leaves = c.code.Leaves || c.depth == 0
			c.code.Returns = c.code.Returns || c.depth == 0 && s.ValueOrNil.Data != nil
		}
		c.noteStatement(stmt)
		out = append(out, c.WithinStmt(stmt))
	}
	return out
}

func (c *cutter) nested(fn js.Func) js.Func {
	depth, lazy, methods := c.depth, c.lazy, c.methods
	c.depth, c.lazy = depth+1, lazy+1
	if !fn.Arrow {
		c.methods++
	}
	fn = c.WithinFunc(fn)
	c.depth, c.lazy, c.methods = depth, lazy, methods
	return fn
}

func (c *cutter) nestedClass(class js_ast.Class) js_ast.Class {
	extends := c.Expr(class.ExtendsOrNil)
	class.ExtendsOrNil = js.Expr{}
	c.depth, c.lazy, c.methods = c.depth+1, c.lazy+1, c.methods+1
	class = c.WithinClass(class)
	c.depth, c.lazy, c.methods = c.depth-1, c.lazy-1, c.methods-1
	class.ExtendsOrNil = extends
	return class
}
