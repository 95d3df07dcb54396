package compile

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// The journaled form is the render form with every call, property access and assignment
// passed through the runtime, which notes those that the browser may have to repeat. It
// has the same sites, and is made only if a page's script turns out to need it.
//
//	store.set(next)     $$k.method(place, store, "set")($$k.use(next))
//	new Chart(options)  $$k.create(place, Chart, [$$k.use(options)])
//	cart.total += 1     $$k.writable(place, cart).total += 1
//	count++             $$k.assigned(place, count$$c, count, count++, count)
//	for (x of items)    for (x of $$k.iterable(place, $$k.use(items)))
//
// $$k.use sees each value that is handed on whole, and $$k.read each that is looked into.

// placesPerSite exceeds the size of any source. A place is a byte offset, plus this many
// times the first site of its module.
const placesPerSite = 1 << 26

// SplitPlace returns the site and the byte offset of a place in a journaled form.
func SplitPlace(place int) (site, offset int) { return place / placesPerSite, place % placesPerSite }

// Journaled returns the journaled form.
func (m *Module) Journaled() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.journaled == nil {
		// The renderer notes the sites and the sheets again, which a copy throws away.
		r := newRenderer(&Module{Imports: m.Imports, source: m.source}, m.body)
		r.journals = true
		m.journaled = r.module(m.body, m.exports)
	}
	return m.file.Print(m.journaled)
}

func (r *renderer) journalHead(loc js.Loc) []js.Stmt {
	if !r.journals {
		return nil
	}
	return []js.Stmt{r.file.RawStmt(loc, fmt.Sprintf("let $$u, $$a = $$s * %d", placesPerSite))}
}

// hook returns a call of the runtime whose first argument is a place.
func (r *renderer) hook(loc js.Loc, name string, args ...js.Expr) js.Expr {
	place := r.file.Raw(loc, "$$a + "+strconv.Itoa(int(loc.Start)))
	return r.runtime(loc, name, append([]js.Expr{place}, args...)...)
}

// journal rewrites the expressions that the journaled form changes.
func (r *renderer) journal(e js.Expr) (out js.Expr, ok bool) {
	if _, isName := r.file.Identifier(e); isName && r.file.Global(e) == "" || isThis(e) || isPlainMember(e) {
		return r.runtime(e.Loc, "use", r.operand(e)), true
	}
	switch n := e.Data.(type) {
	case *js_ast.ENew:
		return r.hook(e.Loc, "create", r.operand(n.Target), js.Array(e.Loc, r.Exprs(n.Args)...)), true
	case *js_ast.EUnary:
		if object, key, chain, _ := js.Member(n.Value); n.Op == js_ast.UnOpDelete && isPlainMember(n.Value) {
			member := &js_ast.EIndex{Target: r.writable(n.Value.Loc, object, key), Index: r.Expr(key), OptionalChain: restart(chain)}
			return js.Expr{Loc: e.Loc, Data: &js_ast.EUnary{Op: n.Op, Value: js.Expr{Loc: e.Loc, Data: member}, WasOriginallyDeleteOfIdentifierOrPropertyAccess: true}}, true
		}
	case *js_ast.ESpread:
		return js.Expr{Loc: e.Loc, Data: &js_ast.ESpread{Value: r.iterable(r.Expr(n.Value))}}, true
	}
	return e, false
}

func isThis(e js.Expr) bool {
	_, ok := e.Data.(*js_ast.EThis)
	return ok
}

// isPlainMember reports whether e is a property that the runtime can look up itself.
func isPlainMember(e js.Expr) bool {
	object, _, _, ok := js.Member(e)
	_, isSuper := object.Data.(*js_ast.ESuper)
	return ok && !isSuper && !isPrivateMember(e)
}

// restart makes a link of an optional chain stand alone. It then gives undefined where the
// chain would have thrown, which the plain form has shown not to happen.
func restart(chain js_ast.OptionalChain) js_ast.OptionalChain {
	return min(chain, js_ast.OptionalChainStart)
}

// operand rewrites a value that is looked into or called, and not handed on whole.
func (r *renderer) operand(e js.Expr) js.Expr {
	if _, isName := r.file.Identifier(e); isName || isThis(e) || r.browserName(e) != "" {
		return r.plain(e)
	}
	if isPlainMember(e) {
		return r.lookUp("read", e)
	}
	return r.Expr(e)
}

func (r *renderer) lookUp(hook string, member js.Expr) js.Expr {
	object, key, chain, _ := js.Member(member)
	if chain == js_ast.OptionalChainNone {
		return r.hook(member.Loc, hook, r.operand(object), r.Expr(key))
	}
	held := r.file.Raw(member.Loc, "$$u")
	isNullish := js.Binary(js_ast.BinOpLooseEq, js_ast.Assign(held, r.operand(object)), r.file.Raw(member.Loc, "null"))
	return js.Expr{Loc: member.Loc, Data: &js_ast.EIf{Test: isNullish, Yes: r.file.Raw(member.Loc, "void 0"), No: r.hook(member.Loc, hook, held, r.Expr(key))}}
}

// callee rewrites what is called.
func (r *renderer) callee(e js.Expr) js.Expr {
	object, _, _, isMember := js.Member(e)
	_, onSuper := object.Data.(*js_ast.ESuper)
	_, isSuper := e.Data.(*js_ast.ESuper)
	this := js.Expr{Loc: e.Loc, Data: js_ast.EThisShared}
	switch {
	case !r.journals && isPrivateMember(e):
		return r.WithinExpr(e)
	case !r.journals || isSuper || r.browserName(e) != "" || r.file.Global(e) == "eval":
		return r.plain(e)
	case isPlainMember(e):
		return r.lookUp("method", e)
	case onSuper || isThis(object):
		return r.hook(e.Loc, "callee", r.WithinExpr(e), this)
	case isMember:
		return r.WithinExpr(e)
	}
	return r.hook(e.Loc, "callee", r.operand(e))
}

// prop rewrites the value of a component's prop. Nothing is read from that until the component does.
func (r *renderer) prop(e js.Expr) js.Expr {
	if _, isName := r.file.Identifier(e); r.journals && (isName || isPlainMember(e)) {
		return r.operand(e)
	}
	if object, ok := e.Data.(*js_ast.EObject); ok {
		return r.object(e.Loc, object, r.prop)
	}
	return r.Expr(e)
}

// visitsItems reports whether a call gives each item of a list to a function, which is
// seen to read what it does of them.
func visitsItems(call *js_ast.ECall) bool {
	if !iterates(call) || len(call.Args) != 1 {
		return false
	}
	fn, ok := js.AsFunc(call.Args[0])
	return ok && !slices.ContainsFunc(fn.Args, func(arg js_ast.Arg) bool {
		_, isName := arg.Binding.Data.(*js_ast.BIdentifier)
		return !isName
	})
}

func (r *renderer) writable(loc js.Loc, object, key js.Expr) js.Expr {
	_, fixed := js.Key(key)
	return r.hook(loc, "writable", r.operand(object), r.file.Raw(loc, strconv.FormatBool(!fixed)))
}

// journalTarget rewrites a property that is assigned to.
func (r *renderer) journalTarget(e js.Expr) js.Expr {
	object, key, _, _ := js.Member(e)
	if isPlainMember(e) {
		return js.Index(r.writable(e.Loc, object, key), r.Expr(key))
	}
	if _, isName := r.file.Identifier(object); isPrivateMember(e) && (isName || isThis(object)) {
		r.privates = append(r.privates, e)
	}
	return r.WithinExpr(e)
}

// journalAssignment notes what an assignment does to variables and private fields.
func (r *renderer) journalAssignment(loc js.Loc, e js.Expr) js.Expr {
	for _, ref := range r.written {
		if cell := r.cell(ref); cell != "" && !slices.Contains(r.declaring, ref) {
			name := r.file.Raw(loc, r.file.Symbol(ref).OriginalName)
			e = r.hook(loc, "assigned", r.file.Raw(loc, cell+" ??= $$k.cell()"), name, e, name)
		}
	}
	for _, member := range r.privates {
		object, key, _, _ := js.Member(member)
		name := js.String(loc, r.privateKey(key.Data.(*js_ast.EPrivateIdentifier).Ref))
		e = r.hook(loc, "assignedPrivate", r.runtime(loc, "willAssign", r.plain(object)), name, e)
	}
	return e
}

// iterable wraps a value whose items are about to be taken.
func (r *renderer) iterable(e js.Expr) js.Expr {
	if !r.journals {
		return e
	}
	return r.hook(e.Loc, "iterable", e)
}
