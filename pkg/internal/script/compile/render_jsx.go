package compile

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// JSX becomes one of two things. Plain elements merge into a template: a list in
// which markup and children take turns, and whose static runs are built once for
// all pages. Anything that the runtime must look at becomes a node.
//
//	<p class="a">Hi {name}</p>   $$k.template(site, [$$t0, name, $$t1])
//	<Card title={t} />           $$k.node(site, Card, { title: t })
//
// The rules of HTML are the runtime's alone: a template calls the functions that
// a node would.

// isPlain reports whether an element can be part of a template.
func isPlain(el js.Element) bool {
	if el.Tag.Data == nil {
		return true
	}
	tag, ok := js.Text(el.Tag)
	if !ok || slices.Contains([]string{"script", "style", "textarea", "select", "pre"}, tag) {
		return false
	}
	seen := map[string]bool{}
	for _, p := range el.Props {
		key, ok := js.Text(p.Key)
		folded := strings.TrimSuffix(strings.ToLower(key), "name")
		if !ok || seen[folded] || strings.HasPrefix(key, "on") || slices.Contains([]string{
			"id", "key", "slot", "children", "instance", "controlsDropdown", "nodisplay", "noshow", "set:html", "dangerouslySetInnerHTML",
		}, key) {
			return false
		}
		seen[folded] = true
	}
	return true
}

// template collects the parts of a template.
type template struct {
	r        *renderer
	loc      js.Loc
	parts    []js.Expr
	children []js.Loc
	markup   js.Expr // the run being built
	static   js.Expr // its last static stretch
}

func join(left, right js.Expr) js.Expr {
	if left.Data == nil {
		return right
	}
	return js.Binary(js_ast.BinOpAdd, left, right)
}

func (t *template) addStatic(e js.Expr) { t.static = join(t.static, e) }

func (t *template) addDynamic(e js.Expr) {
	t.hoist()
	t.markup = join(t.markup, e)
}

func (t *template) hoist() {
	if t.static.Data == nil {
		return
	}
	t.markup, t.static = join(t.markup, t.r.hoist(t.static)), js.Expr{}
}

func (t *template) endRun() {
	t.hoist()
	if t.markup.Data == nil {
		t.markup = js.String(t.loc, "")
	}
	t.parts, t.markup = append(t.parts, t.markup), js.Expr{}
}

func (t *template) element(loc js.Loc, el js.Element) {
	r := t.r
	tag, _ := js.Text(el.Tag)
	if tag != "" {
		t.addStatic(js.String(loc, "<"+tag))
		for _, p := range el.Props {
			r.noteAttribute(p)
			r.noteRendered(p.ValueOrNil)
			if isLiteral(p.ValueOrNil) {
				t.addStatic(r.runtime(p.Key.Loc, "attribute", p.Key, p.ValueOrNil))
			} else {
				t.addDynamic(r.runtime(p.Key.Loc, "attribute", p.Key, r.Expr(p.ValueOrNil)))
			}
		}
		if source, ok := r.trace(loc, el); ok {
			t.addStatic(r.runtime(loc, "attribute", js.String(loc, traceAttribute), source))
		}
		t.addStatic(js.String(loc, ">"))
	}
	for _, child := range el.Children {
		if inner, ok := r.file.Element(child); ok && isPlain(inner) {
			t.element(child.Loc, inner)
		} else if _, ok := js.Text(child); ok {
			t.addStatic(r.runtime(child.Loc, "text", child))
		} else {
			t.endRun()
			t.parts, t.children = append(t.parts, r.child(child)), append(t.children, child.Loc)
		}
	}
	if tag != "" {
		t.addStatic(r.runtime(loc, "close", el.Tag, js.Expr{Loc: loc, Data: &js_ast.EBoolean{Value: len(el.Children) > 0}}))
	}
}

func isLiteral(e js.Expr) bool {
	switch e.Data.(type) {
	case *js_ast.EString, *js_ast.ENumber, *js_ast.EBoolean:
		return true
	}
	return false
}

func (r *renderer) child(e js.Expr) js.Expr {
	r.noteRendered(e)
	if spread, ok := e.Data.(*js_ast.ESpread); ok {
		return js.Array(e.Loc, js.Expr{Loc: e.Loc, Data: &js_ast.ESpread{Value: r.Expr(spread.Value)}})
	}
	return r.Expr(e)
}

func (r *renderer) element(loc js.Loc, el js.Element) js.Expr {
	if !isPlain(el) {
		if source, ok := r.trace(loc, el); ok {
			return r.runtime(loc, "traced", r.node(loc, el), js.String(loc, traceAttribute), source)
		}
		return r.node(loc, el)
	}
	t := &template{r: r, loc: loc}
	t.element(loc, el)
	t.endRun()
	first := r.addSite(&site{loc: loc})
	for _, child := range t.children {
		r.addSite(&site{loc: child})
	}
	return r.runtime(loc, "template", first, js.Array(loc, t.parts...))
}

func (r *renderer) node(loc js.Loc, el js.Element) js.Expr {
	name, isElement := js.Text(el.Tag)
	var props []js_ast.Property
	if !isElement {
		// Lang is inherited, so that spreading the props does not pass it on.
		name = r.targetName(el.Tag)
		props = append(props, js.Field("__proto__", r.file.Raw(loc, "$$k.props")))
	}
	tag := r.Expr(el.Tag)
	for _, p := range el.Props {
		r.noteAttribute(p)
		switch key, _ := js.Text(p.Key); {
		case p.Kind == js_ast.PropertySpread && isElement:
			p.ValueOrNil = r.Expr(p.ValueOrNil)
		case p.Kind == js_ast.PropertySpread:
			p.ValueOrNil = r.prop(p.ValueOrNil)
		case key == "instance":
			p.ValueOrNil = r.instance(p.ValueOrNil)
		case strings.HasPrefix(key, "on"):
			p.ValueOrNil = r.handler(p.ValueOrNil)
		case isElement:
			r.noteRendered(p.ValueOrNil)
			p.ValueOrNil = r.Expr(p.ValueOrNil)
		default:
			p.ValueOrNil = r.prop(p.ValueOrNil)
			r.Shares = r.Shares || key == "shared"
		}
		props = append(props, p)
	}
	if len(el.Children) > 0 {
		children := make([]js.Expr, len(el.Children))
		for i, child := range el.Children {
			children[i] = r.child(child)
		}
		if len(children) > 1 {
			children[0] = js.Array(loc, slices.Clone(children)...)
		}
		props = append(props, js.Field("children", children[0]))
	}
	return r.runtime(loc, "node", r.addSite(&site{loc: loc, name: name}), tag, js.Object(loc, props...))
}

// handler rewrites the value of an on… prop. A name that only the browser knows,
// as in onClick={window.print}, becomes a function that calls it.
func (r *renderer) handler(e js.Expr) js.Expr {
	if _, _, ok := r.path(e); !ok {
		return r.named(e, "")
	}
	args := r.file.NewRef("$$a")
	var forward js.Func
	forward.Arrow, forward.PreferExpr, forward.HasRestArg = true, true, true
	forward.Args = []js_ast.Arg{{Binding: js_ast.Binding{Loc: e.Loc, Data: &js_ast.BIdentifier{Ref: args}}}}
	call := &js_ast.ECall{
		Target: e, Kind: js_ast.TargetWasOriginallyPropertyAccess,
		Args: []js.Expr{{Loc: e.Loc, Data: &js_ast.ESpread{Value: js.Expr{Loc: e.Loc, Data: &js_ast.EIdentifier{Ref: args}}}}},
	}
	forward.Body.Block.Stmts = []js.Stmt{js.Return(js.Expr{Loc: e.Loc, Data: call})}
	return r.runtime(e.Loc, "handler", append([]js.Expr{js.Arrow(e.Loc, js.Return(r.Expr(e)))}, r.addFunc(e.Loc, "", forward)...)...)
}

// path splits `a.b.c` or `this.b.c` into its root and its keys.
func (m *Module) path(e js.Expr) (root js.Expr, keys []string, ok bool) {
	for {
		target, index, chain, isMember := js.Member(e)
		if !isMember {
			break
		}
		key, static := js.Key(index)
		if private, isPrivate := index.Data.(*js_ast.EPrivateIdentifier); isPrivate {
			key, static = m.privateKey(private.Ref), true
		}
		if !static || chain != js_ast.OptionalChainNone {
			return e, nil, false
		}
		e, keys = target, append(keys, key)
	}
	slices.Reverse(keys)
	switch e.Data.(type) {
	case *js_ast.EThis, *js_ast.ESuper, *js_ast.EImportMeta:
		return e, keys, true
	}
	_, ok = m.file.Identifier(e)
	return e, keys, ok
}

// instance rewrites instance={target}. The target gets a stand-in at once, and
// the runtime ties that to the instance when the component renders.
func (r *renderer) instance(target js.Expr) js.Expr {
	ref, isName := r.file.Identifier(target)
	_, _, chain, isMember := js.Member(target)
	if kind := r.file.Symbol(ref).Kind; isName && (kind == ast.SymbolConst || kind == ast.SymbolImport || kind == ast.SymbolUnbound) ||
		!isName && (!isMember || chain != js_ast.OptionalChainNone) {
		r.fail(target.Loc, "`instance` needs a place that can be assigned to",
			"Name a `let` variable or a property, as in instance={Page.counter}.")
		return target
	}
	if isName {
		return js_ast.Assign(target, r.runtime(target.Loc, "instance", target))
	}
	if isPrivateMember(target) {
		return js_ast.Assign(r.WithinExpr(target), r.runtime(target.Loc, "instance"))
	}
	object, key, _, _ := js.Member(target)
	return r.runtime(target.Loc, "instanceAt", r.Expr(object), r.Expr(key))
}

// instanceTargets finds the fixed places that `instance` assigns to. They get
// their stand-ins early, so that code above the JSX can name an instance.
func (r *renderer) instanceTargets(body []js.Stmt) map[js.Ref][][]string {
	targets := map[js.Ref][][]string{}
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		el, _ := r.file.Element(e)
		for _, p := range el.Props {
			if key, _ := js.Text(p.Key); key != "instance" {
				continue
			}
			root, keys, isPath := r.path(p.ValueOrNil)
			if ref, ok := r.file.Identifier(root); ok && isPath {
				targets[ref] = append(targets[ref], keys)
			}
		}
		return walk.WithinExpr(e)
	}
	walk.Stmts(body)
	return targets
}

func (r *renderer) reserve(loc js.Loc, ref js.Ref) []js.Stmt {
	var out []js.Stmt
	name := r.file.Symbol(ref).OriginalName
	for _, keys := range r.reserved[ref] {
		if len(keys) == 0 {
			out = append(out, r.file.RawStmt(loc, name+" ??= $$k.reserve()"))
			continue
		}
		args := []js.Expr{r.file.Raw(loc, name)}
		for _, key := range keys {
			args = append(args, js.String(loc, key))
		}
		out = append(out, js.Do(r.runtime(loc, "reserve", args...)))
	}
	return out
}

// noteRendered notes the variables that can change among those that make up a child or an attribute.
func (r *renderer) noteRendered(e js.Expr) {
	if ref, ok := r.file.Identifier(e); ok && r.assigned[ref] {
		if _, known := r.rendered[ref]; !known {
			r.rendered[ref] = e.Loc
		}
	}
	switch n := e.Data.(type) {
	case *js_ast.EIf:
		r.noteRendered(n.Test)
		r.noteRendered(n.Yes)
		r.noteRendered(n.No)
	case *js_ast.EBinary:
		if n.Op.BinaryAssignTarget() == js_ast.AssignTargetNone {
			r.noteRendered(n.Left)
			r.noteRendered(n.Right)
		}
	case *js_ast.EUnary:
		if n.Op.UnaryAssignTarget() == js_ast.AssignTargetNone {
			r.noteRendered(n.Value)
		}
	case *js_ast.ETemplate:
		for _, part := range n.Parts {
			r.noteRendered(part.Value)
		}
	}
}

func (r *renderer) noteAttribute(p js_ast.Property) {
	if key, _ := js.Text(p.Key); key == "id" || key == "class" || key == "className" {
		r.noteLiterals(p.ValueOrNil)
	}
}

// noteLiterals notes the words in e's strings, which the name table must avoid.
func (r *renderer) noteLiterals(e js.Expr) {
	var walk js.Mapper
	note := func(text []uint16) {
		words, _ := js.Text(js.Expr{Data: &js_ast.EString{Value: text}})
		r.Literals = append(r.Literals, strings.Fields(words)...)
	}
	walk.OnExpr = func(e js.Expr) js.Expr {
		switch n := e.Data.(type) {
		case *js_ast.EString:
			note(n.Value)
		case *js_ast.ETemplate:
			note(n.HeadCooked)
			for _, part := range n.Parts {
				note(part.TailCooked)
			}
		case *js_ast.EObject: // class={{ open: true }}
			for _, p := range n.Properties {
				if key, ok := p.Key.Data.(*js_ast.EString); ok {
					note(key.Value)
				}
			}
		}
		return walk.WithinExpr(e)
	}
	walk.Expr(e)
}
