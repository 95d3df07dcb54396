package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// This file makes functions and classes known to the runtime, each with its site
// and a reader of its captures, so that any can be shipped.

// named rewrites a value that takes its name from its place, if it is a function.
func (r *renderer) named(e js.Expr, name string) js.Expr {
	if class, ok := e.Data.(*js_ast.EClass); ok {
		return js.Expr{Loc: e.Loc, Data: &js_ast.EClass{Class: r.class(class.Class, name)}}
	}
	fn, ok := js.AsFunc(e)
	if !ok {
		return r.Expr(e)
	}
	if fn.Name != nil {
		name = r.file.Symbol(fn.Name.Ref).OriginalName
	}
	made := r.function(fn, scope{steps: isComponentName(name)}).Expr(e.Loc)
	if r.isPlumbing(fn) {
		return made
	}
	if fn.Name == nil && name != "" && name != "__proto__" {
		// As an argument the function would lose its name; as a property it keeps it.
		made = js.Index(js.Object(e.Loc, js.Field(name, made)), js.String(e.Loc, name))
	}
	return r.register(made, e.Loc, name, fn)
}

// isPlumbing reports whether a format has written a function for its own runtime, as for each slot
// of an .astro file. Such a one starts its parameter's name with $$, and needs no record: it cannot ship.
func (r *renderer) isPlumbing(fn js.Func) bool {
	if !r.buildOnly || len(fn.Args) != 1 {
		return false
	}
	name, isName := fn.Args[0].Binding.Data.(*js_ast.BIdentifier)
	return isName && strings.HasPrefix(r.file.Symbol(name.Ref).OriginalName, "$$")
}

func isComponentName(name string) bool { return js.IsCapitalised(name) || name == defaultName }

func (r *renderer) register(made js.Expr, loc js.Loc, name string, fn js.Func) js.Expr {
	return r.runtime(loc, "closure", append([]js.Expr{made}, r.addFunc(loc, name, fn)...)...)
}

func (r *renderer) addFunc(loc js.Loc, name string, fn js.Func) []js.Expr {
	facts := r.file.Scan(js.Do(fn.Expr(loc)))
	s := &site{loc: loc, name: name, fn: &fn}
	args := r.addCode(s, facts)
	if facts.JSX && len(s.captures) > 0 {
		// Few pages ship JSX, and the others are spared making a reader for each component.
		args[1] = js.Expr{Loc: loc, Data: &js_ast.EIf{Test: r.file.Raw(loc, "$$k.markup.ships"), Yes: args[1], No: r.file.Raw(loc, "void 0")}}
	}
	return args
}

// function rewrites the inside of a function.
func (r *renderer) function(fn js.Func, s scope) js.Func {
	outer, written, privates := r.scope, r.written, r.privates
	defer func() { r.scope, r.written, r.privates = outer, written, privates }()
	facts := r.file.Scan(fn.Body.Block.Stmts...)
	s.markup, s.async = facts.OwnJSX || r.declaresSignal(fn.Body.Block.Stmts), fn.IsAsync
	s.steps = s.steps || s.markup

	// Parameters come first, since their defaults cannot see the cells in the body.
	r.scope = scope{}
	args := r.Args(fn.Args)
	var cells []js.Stmt
	for _, arg := range fn.Args {
		cells = append(cells, r.declareCells(arg.Binding.Loc, "var", r.file.Bound(arg.Binding), false)...)
	}
	cells = append(cells, r.declareCells(fn.Body.Loc, "var", facts.Vars, true)...)
	if s.steps && len(fn.Args) > 0 {
		r.noteRenderOnly(fn.Args[0].Binding)
	}
	r.scope = s
	fn.Args, cells = args, append(cells, r.keepContext(fn.Body.Loc)...)
	fn.Body.Block.Stmts = append(cells, r.stmts(fn.Body.Block.Stmts)...)
	return fn
}

func (r *renderer) noteRenderOnly(props js_ast.Binding) {
	pattern, ok := props.Data.(*js_ast.BObject)
	if !ok {
		return
	}
	for _, p := range pattern.Properties {
		if key, _ := js.Text(p.Key); IsRenderOnly(key) {
			for _, ref := range r.file.Bound(p.Value) {
				r.renderOnly[ref] = true
			}
		}
	}
}

// object rewrites an object literal. value rewrites those of its values that are no functions.
func (r *renderer) object(loc js.Loc, object *js_ast.EObject, value func(js.Expr) js.Expr) js.Expr {
	c := *object
	c.Properties = slices.Clone(object.Properties)
	e := js.Expr{Loc: loc, Data: &c}
	for i, p := range object.Properties {
		key, static := js.Key(p.Key)
		fn, isFunction := js.AsFunc(p.ValueOrNil)
		_, isClass := p.ValueOrNil.Data.(*js_ast.EClass)
		switch {
		case p.Kind == js_ast.PropertySpread || key == "__proto__",
			p.Kind.IsMethodDefinition() && r.file.Scan(fn.Body.Block.Stmts...).Super:
			p = r.WithinProperty(p)
		case p.Kind == js_ast.PropertyGetter || p.Kind == js_ast.PropertySetter:
			if static {
				half := map[bool]string{true: "get", false: "set"}[p.Kind == js_ast.PropertyGetter]
				args := []js.Expr{e, p.Key, js.String(loc, half)}
				e = r.runtime(loc, "accessor", append(args, r.addFunc(p.Loc, key, fn)...)...)
			}
			p = r.WithinProperty(p)
		case !isFunction && !isClass:
			p.Key, p.ValueOrNil = r.Expr(p.Key), value(p.ValueOrNil)
		default:
			p.Kind, p.Key, p.ValueOrNil = js_ast.PropertyField, r.Expr(p.Key), r.named(p.ValueOrNil, key)
		}
		c.Properties[i] = p
	}
	return e
}

// class rewrites a class. It registers itself in a static block, from where its
// own name and its private fields can be seen.
func (r *renderer) class(class js_ast.Class, name string) js_ast.Class {
	loc := class.ClassKeyword.Loc
	facts := r.file.Scan(js.Do(js.Expr{Loc: loc, Data: &js_ast.EClass{Class: class}}))
	facts.This = false
	if class.Name != nil {
		name = r.file.Symbol(class.Name.Ref).OriginalName
		facts.Free = append(facts.Free, r.file.Follow(class.Name.Ref))
	}
	source := class
	register := append([]js.Expr{{Loc: loc, Data: js_ast.EThisShared}}, r.addCode(&site{loc: loc, name: name, class: &source}, facts)...)

	var fields []js_ast.Property
	for _, p := range class.Properties {
		private, ok := p.Key.Data.(*js_ast.EPrivateIdentifier)
		if ok && p.Kind == js_ast.PropertyField {
			reader := "($$o) => $$o." + r.file.Symbol(private.Ref).OriginalName
			fields = append(fields, js.Field(r.privateKey(private.Ref), r.file.Raw(loc, reader)))
		} else if ok && p.Kind == js_ast.PropertyMethod {
			r.methods[private.Ref] = register[1]
		}
	}
	block := js_ast.SBlock{Stmts: []js.Stmt{js.Do(r.runtime(loc, "class", append(register, js.Object(loc, fields...))...))}}
	if parent := r.browserName(class.ExtendsOrNil); parent != "" && !r.buildOnly {
		class.ExtendsOrNil = r.runtime(loc, "parent", js.String(loc, parent))
	} else {
		class.ExtendsOrNil = r.Expr(class.ExtendsOrNil)
	}
	class.Properties = []js_ast.Property{{Kind: js_ast.PropertyClassStaticBlock, ClassStaticBlock: &js_ast.ClassStaticBlock{Loc: loc, Block: block}}}

	outer := r.scope
	r.scope = scope{markup: facts.JSX}
	for _, p := range source.Properties {
		class.Properties = append(class.Properties, r.member(p, facts.JSX)...)
	}
	r.scope = outer
	return class
}

// member rewrites a member of a class. In a component, the constructor and the
// fields are part of the body, and so are steps.
func (r *renderer) member(p js_ast.Property, component bool) []js_ast.Property {
	key, _ := js.Key(p.Key)
	own := !p.Flags.Has(js_ast.PropertyIsStatic) && !p.Flags.Has(js_ast.PropertyIsComputed)
	if fn, ok := js.AsFunc(p.ValueOrNil); ok && component && own && key == "constructor" {
		p.ValueOrNil = r.function(fn, scope{steps: true, constructor: true}).Expr(p.ValueOrNil.Loc)
		return []js_ast.Property{p}
	}
	value := p.InitializerOrNil
	if value.Data == nil {
		return []js_ast.Property{r.WithinProperty(p)}
	}
	if !component || !own || !r.isStep(js.Do(value)) {
		p.Key, p.InitializerOrNil = r.Expr(p.Key), r.named(value, key)
		return []js_ast.Property{p}
	}
	// A field holds no statement, so a second, private one runs the step.
	this := js.Expr{Loc: value.Loc, Data: js_ast.EThisShared}
	step := r.step(js.Do(js_ast.Assign(js.Index(this, p.Key), value)))
	runner := js_ast.Property{
		Loc:              p.Loc,
		Key:              js.Expr{Loc: p.Loc, Data: &js_ast.EPrivateIdentifier{Ref: r.file.NewRef(fmt.Sprintf("#$$%d", len(r.sites)))}},
		InitializerOrNil: js.Call(js.Arrow(p.Loc, step)),
	}
	p.InitializerOrNil = js.Expr{}
	return []js_ast.Property{p, runner}
}

func isPrivateMember(e js.Expr) bool {
	_, key, _, _ := js.Member(e)
	_, ok := key.Data.(*js_ast.EPrivateIdentifier)
	return ok
}

// private rewrites a read of `x.#name`, which reflection can neither see nor guard.
func (r *renderer) private(e js.Expr, member *js_ast.EIndex, name js.Ref) js.Expr {
	read, key := r.WithinExpr(e), js.String(e.Loc, r.privateKey(name))
	if member.OptionalChain != js_ast.OptionalChainNone {
		if r.journals {
			read.Data.(*js_ast.EIndex).OptionalChain = js_ast.OptionalChainStart
		}
		return read
	}
	if class, ok := r.methods[name]; ok {
		return r.runtime(e.Loc, "privateMethod", read, class, key)
	}
	if _, ok := member.Target.Data.(*js_ast.EThis); ok {
		return js.Binary(js_ast.BinOpComma, r.runtime(e.Loc, "guard", member.Target, key), read)
	}
	return read
}
