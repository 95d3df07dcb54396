package compile

import (
	"slices"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// tracer derives the Flow of code whose gaps are already marked.
type tracer struct {
	*cutter
	Flow
	locals map[js.Ref]int
	fn     Func
	walk   js.Mapper
}

func (c *cutter) flowOf(fn js.Func, body []js.Stmt) Flow {
	if c.code.Fault != nil {
		return Flow{}
	}
	t := &tracer{cutter: c, locals: map[js.Ref]int{}, Flow: Flow{Registers: 2}}
	// Whatever has no rule of its own loses track of its operands.
	t.walk = js.Mapper{
		OnExpr:    func(e js.Expr) js.Expr { t.escape(e); return e },
		OnStmts:   func(list []js.Stmt) []js.Stmt { t.statements(list); return nil },
		OnBinding: func(b js_ast.Binding) js_ast.Binding { t.bind(b, Outside); return b },
		OnFunc:    func(fn js.Func) js.Func { t.copy(Outside, t.closure(fn)); return fn },
	}
	fn.Body.Block.Stmts, fn.Arrow = body, false
	t.declare(fn)
	t.dropUnread()
	return t.Flow
}

// dropUnread sends the results that nothing reads to Nothing. Otherwise `picked = row`
// in each of n rows would pass all n rows on, n times.
func (t *tracer) dropUnread() {
	read := make([]bool, t.Registers)
	for _, op := range t.Ops {
		for _, register := range append([]int{op.From, op.Value}, op.Args...) {
			read[register] = true
		}
	}
	for i, op := range t.Ops {
		if op.Kind != OpCopy && !read[op.To] {
			t.Ops[i].To = Nothing
		}
	}
}

func (t *tracer) register() int {
	t.Registers++
	return t.Registers - 1
}

func (t *tracer) emit(op Op) int {
	op.To = t.register()
	t.Ops = append(t.Ops, op)
	return op.To
}

func (t *tracer) copy(to, from int) {
	if from != Nothing && from != to {
		t.Ops = append(t.Ops, Op{Kind: OpCopy, To: to, From: from})
	}
}

func (t *tracer) either(a, b int) int {
	to := t.register()
	t.copy(to, a)
	t.copy(to, b)
	return to
}

func (t *tracer) escape(e js.Expr) { t.copy(Outside, t.value(e)) }

func (t *tracer) local(ref js.Ref) int {
	ref = t.file.Follow(ref)
	if kind := t.file.Symbol(ref).Kind; kind == ast.SymbolUnbound || kind == ast.SymbolArguments || kind == ast.SymbolClass {
		return Outside
	}
	if _, ok := t.locals[ref]; !ok {
		t.locals[ref] = t.register()
	}
	return t.locals[ref]
}

// declare traces a function, and returns its place in Funcs.
func (t *tracer) declare(fn js.Func) int {
	index := len(t.Funcs)
	t.Funcs = append(t.Funcs, Func{})
	outer := t.fn
	own := Func{This: t.register(), Self: t.register(), Result: t.register(), Loose: fn.HasRestArg}
	t.fn = own
	if fn.Arrow {
		t.fn.This = outer.This
	} else if fn.ArgumentsRef != ast.InvalidRef && t.file.Symbol(fn.ArgumentsRef).Kind == ast.SymbolArguments {
		own.Loose = own.Loose || t.file.Symbol(fn.ArgumentsRef).UseCountEstimate > 0
	}
	if fn.Name != nil {
		t.copy(t.local(fn.Name.Ref), own.Self)
	}
	if fn.IsAsync || fn.IsGenerator {
		t.fn.Result = Outside
		t.copy(own.Result, Outside)
	}
	for i, arg := range fn.Args {
		param := Outside
		if !fn.HasRestArg || i < len(fn.Args)-1 {
			param = t.register()
			own.Params = append(own.Params, param)
		}
		t.bind(arg.Binding, t.either(param, t.value(arg.DefaultOrNil)))
	}
	t.statements(fn.Body.Block.Stmts)
	t.fn, t.Funcs[index] = outer, own
	return index
}

func (t *tracer) closure(fn js.Func) int { return t.emit(Op{Kind: OpFunc, Func: t.declare(fn)}) }

func (t *tracer) bind(b js_ast.Binding, from int) {
	if b.Data != nil {
		t.assign(js_ast.ConvertBindingToExpr(b, nil), from)
	}
}

func (t *tracer) statements(list []js.Stmt) {
	for _, stmt := range list {
		t.statement(stmt)
	}
}

func (t *tracer) statement(stmt js.Stmt) {
	loop := func(init js.Stmt, item int) {
		if local, ok := init.Data.(*js_ast.SLocal); ok {
			t.bind(local.Decls[0].Binding, item)
		} else {
			t.assign(init.Data.(*js_ast.SExpr).Value, item)
		}
	}
	switch s := stmt.Data.(type) {
	case *js_ast.SExpr:
		t.value(s.Value)
	case *js_ast.SReturn:
		t.copy(t.fn.Result, t.value(s.ValueOrNil))
	case *js_ast.SLocal:
		for _, decl := range s.Decls {
			t.bind(decl.Binding, t.value(decl.ValueOrNil))
		}
	case *js_ast.SFunction:
		t.copy(t.local(s.Fn.Name.Ref), t.closure(js.Func{Fn: s.Fn}))
	case *js_ast.SClass:
		t.class(s.Class)
	case *js_ast.SLabel:
		t.statement(s.Stmt)
	case *js_ast.SIf:
		t.value(s.Test)
		t.statements([]js.Stmt{s.Yes, s.NoOrNil})
	case *js_ast.SFor:
		t.value(s.TestOrNil)
		t.value(s.UpdateOrNil)
		t.statements([]js.Stmt{s.InitOrNil, s.Body})
	case *js_ast.SForOf:
		loop(s.Init, t.emit(Op{Kind: OpIterate, From: t.value(s.Value)}))
		t.statement(s.Body)
	case *js_ast.SForIn:
		t.escape(s.Value)
		loop(s.Init, Outside)
		t.statement(s.Body)
	default:
		t.walk.WithinStmt(stmt)
	}
}

func (t *tracer) class(class js_ast.Class) {
	t.noteKeys(class.Properties)
	this := t.fn.This
	t.fn.This = Outside
	t.walk.WithinClass(class)
	t.fn.This = this
}

func (t *tracer) noteKeys(props []js_ast.Property) {
	for _, p := range props {
		if key, ok := js.Key(p.Key); ok {
			t.Keys = append(t.Keys, key)
		}
	}
}

// member splits a member expression, and notes a key that is in quotes.
func (t *tracer) member(e js.Expr) (object, index js.Expr, ok bool) {
	object, index, _, ok = js.Member(e)
	if _, quoted := e.Data.(*js_ast.EIndex); quoted {
		t.noteKeys([]js_ast.Property{{Key: index}})
	}
	return object, index, ok
}

func (t *tracer) useAt(e js.Expr) *Use {
	if id, ok := e.Data.(*js_ast.EIdentifier); ok {
		return t.uses[id.Ref]
	}
	return nil
}

// key returns the property that an index names, if it is fixed.
func (t *tracer) key(index js.Expr) (string, bool) {
	if id, ok := index.Data.(*js_ast.EIdentifier); ok {
		if parts := t.split(t.file.Symbol(id.Ref).OriginalName); len(parts) == 1 && parts[0].Private != "" {
			return parts[0].Private, true
		}
	}
	key, ok := js.Key(index)
	if !ok {
		t.escape(index)
	}
	return key, ok
}

func (t *tracer) get(from int, index js.Expr) int {
	if key, ok := t.key(index); ok {
		return t.emit(Op{Kind: OpGet, From: from, Key: key})
	}
	return t.emit(Op{Kind: OpGetAny, From: from, Use: t.useAt(index)})
}

// assign stores a value in a target, and returns what the target may hold.
func (t *tracer) assign(target js.Expr, value int) int {
	if use := t.useAt(target); use != nil {
		return t.emit(Op{Kind: OpUse, Use: use, Value: value})
	}
	switch n := target.Data.(type) {
	case *js_ast.EIdentifier:
		t.copy(t.local(n.Ref), value)
		return t.local(n.Ref)
	case *js_ast.EBinary:
		t.assign(n.Left, t.either(value, t.value(n.Right)))
	case *js_ast.ESpread:
		t.copy(Outside, value)
		t.assign(n.Value, Outside)
	case *js_ast.EArray:
		item := t.emit(Op{Kind: OpIterate, From: value})
		for _, e := range n.Items {
			t.assign(e, item)
		}
	case *js_ast.EObject:
		t.noteKeys(n.Properties)
		for _, p := range n.Properties {
			if p.Kind == js_ast.PropertySpread {
				t.copy(Outside, value)
				t.assign(p.ValueOrNil, Outside)
			} else {
				t.assign(p.ValueOrNil, t.either(t.get(value, p.Key), t.value(p.InitializerOrNil)))
			}
		}
	case *js_ast.EDot, *js_ast.EIndex:
		object, index, _ := t.member(target)
		op := Op{Kind: OpSetAny, From: t.value(object), Value: value}
		if key, ok := t.key(index); ok {
			op.Kind, op.Key = OpSet, key
		}
		return t.emit(op)
	}
	return Outside
}

// value traces an expression, and returns the register of its result.
func (t *tracer) value(e js.Expr) int {
	if use := t.useAt(e); use != nil {
		return t.emit(t.arguments(Op{Kind: OpUse, Use: use}, use.args))
	}
	switch n := e.Data.(type) {
	case nil, *js_ast.ENull, *js_ast.EUndefined, *js_ast.EMissing:
		return Nothing
	case *js_ast.EIdentifier:
		return t.local(n.Ref)
	case *js_ast.EThis:
		return t.fn.This
	case *js_ast.ESuper:
		t.copy(Outside, t.fn.This)
	case *js_ast.EArrow, *js_ast.EFunction:
		fn, _ := js.AsFunc(e)
		return t.closure(fn)
	case *js_ast.EClass:
		t.class(n.Class)
	case *js_ast.EDot, *js_ast.EIndex:
		object, index, _ := t.member(e)
		return t.get(t.value(object), index)
	case *js_ast.ECall:
		if t.wrappers[n] {
			return t.value(n.Args[0])
		}
		return t.invoke(n)
	case *js_ast.EIf:
		t.value(n.Test)
		return t.either(t.value(n.Yes), t.value(n.No))
	case *js_ast.EBinary:
		return t.binary(n)
	case *js_ast.EUnary:
		t.unary(n)
	case *js_ast.EArray:
		if len(n.Items) == 1 {
			if spread, ok := n.Items[0].Data.(*js_ast.ESpread); ok {
				return t.emit(Op{Kind: OpSpread, From: t.value(spread.Value)})
			}
		}
		t.walk.WithinExpr(e)
	case *js_ast.EObject:
		t.noteKeys(n.Properties)
		t.walk.WithinExpr(e)
	case *js_ast.ETemplate:
		if object, _, _, isMethod := js.Member(n.TagOrNil); isMethod {
			t.escape(object)
		}
		t.walk.WithinExpr(e)
	default:
		t.walk.WithinExpr(e)
	}
	return Outside
}

func (t *tracer) arguments(op Op, args []js.Expr) Op {
	op.Unknown = slices.ContainsFunc(args, func(arg js.Expr) bool {
		_, spread := arg.Data.(*js_ast.ESpread)
		return spread
	})
	for _, arg := range args {
		op.Args = append(op.Args, t.value(arg))
	}
	return op
}

func (t *tracer) invoke(call *js_ast.ECall) int {
	op := Op{Kind: OpCall}
	object, index, isMethod := t.member(call.Target)
	if use := t.useAt(call.Target); use != nil && use.Mode == Call && !use.Whole {
		op = Op{Kind: OpUse, Use: use}
	} else if !isMethod {
		op.From = t.value(call.Target)
	} else if key, ok := t.key(index); ok {
		op = Op{Kind: OpMethod, From: t.value(object), Key: key}
	} else {
		t.escape(object)
		op.From = Outside
	}
	return t.emit(t.arguments(op, call.Args))
}

func (t *tracer) unary(n *js_ast.EUnary) {
	object, index, _, isMember := js.Member(n.Value)
	switch {
	case n.Op == js_ast.UnOpNot || n.Op == js_ast.UnOpTypeof || n.Op == js_ast.UnOpVoid:
		t.value(n.Value)
	case n.Op == js_ast.UnOpDelete && isMember:
		t.escape(object)
		t.get(Outside, index)
	case n.Op.UnaryAssignTarget() != js_ast.AssignTargetNone:
		t.copy(Outside, t.assign(n.Value, Outside))
	default:
		t.escape(n.Value)
	}
}

func (t *tracer) binary(n *js_ast.EBinary) int {
	switch n.Op {
	case js_ast.BinOpComma:
		t.value(n.Left)
		return t.value(n.Right)
	case js_ast.BinOpLogicalAnd, js_ast.BinOpLogicalOr, js_ast.BinOpNullishCoalescing:
		return t.either(t.value(n.Left), t.value(n.Right))
	case js_ast.BinOpAssign:
		value := t.value(n.Right)
		t.assign(n.Left, value)
		return value
	case js_ast.BinOpLogicalAndAssign, js_ast.BinOpLogicalOrAssign, js_ast.BinOpNullishCoalescingAssign:
		return t.assign(n.Left, t.value(n.Right))
	case js_ast.BinOpStrictEq, js_ast.BinOpStrictNe:
		t.value(n.Left)
		t.value(n.Right)
		return Outside
	case js_ast.BinOpLooseEq, js_ast.BinOpLooseNe:
		if left, right := t.value(n.Left), t.value(n.Right); left != Nothing && right != Nothing {
			t.emit(Op{Kind: OpMethod, From: t.either(left, right), Key: "valueOf"})
		}
		return Outside
	}
	t.escape(n.Right)
	if n.Op.BinaryAssignTarget() != js_ast.AssignTargetNone {
		t.copy(Outside, t.assign(n.Left, Outside))
	} else {
		t.escape(n.Left)
	}
	return Outside
}
