package link

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// Emitting turns the actions, and the values that they lead to, into a graph of nodes. A node
// is text with references to other nodes, and with a hole (here □) for each literal.
//
//	<b onClick={() => send(7, ++likes)}>         n1 = □                  0
//	                                             n2 = () => send(□, ++n1)  7
//	                                             n3 = $$g(□)             "Z0"
//	                                             n3.onclick = n2

// emitter builds the graph, from the actions outwards. Only what it reaches ships,
// and only what ships can be at fault.
type emitter struct {
	*linker
	graph
	symbols map[string]*node
	loaders map[int]*node
	depth   int // of the value that is being defined, within others
	repairs []func()
	later   []func() // the bodies of functions, which may lead back to anything
}

// place is where in the source a value is needed, and what it is called there. It
// is worked out only for a message.
type place func() (diag.Position, string)

func (l *linker) emit() *graph {
	e := &emitter{linker: l, symbols: map[string]*node{}, loaders: map[int]*node{}}
	e.short = l.shortKeys()
	handlers := e.bindings()
	if n := e.speak(); n != nil {
		e.steps = append(e.steps, n)
	}
	for i, s := range l.actions.Steps {
		if s.Binds && l.assigns != nil {
			e.noteBinding(s)
		} else if s.Lazy == nil {
			if n := e.step(s, i == 0); n != nil {
				e.steps = append(e.steps, n)
			}
		}
	}
	for len(e.repairs)+len(e.later) > 0 {
		tasks := slices.Concat(e.repairs, e.later)
		e.repairs, e.later = nil, nil
		for _, task := range tasks {
			task()
		}
	}
	e.countUsers()
	for _, finish := range handlers {
		finish()
	}
	e.delay()
	for _, pkg := range l.packages {
		e.graph.packages = append(e.graph.packages, pkg.Index)
		if pkg.Effect && pkg.Lazy == nil {
			e.effects = append(e.effects, pkg.Index)
		}
	}
	l.warnOfUnshown()
	e.graph.warnings = l.warnings
	return &e.graph
}

func (e *emitter) add(n *node) *node {
	e.nodes = append(e.nodes, n)
	return n
}

func (e *emitter) countUsers() {
	e.nodes = slices.DeleteFunc(e.nodes, func(n *node) bool { return n.role == removed })
	for _, n := range e.nodes {
		n.users = nil
	}
	for _, n := range e.nodes {
		n.eachRef(func(to *node, lazy bool) {
			to.users, to.deferred = append(to.users, n), to.deferred || lazy
		})
	}
}

func (e *emitter) sitePosition(site int) diag.Position {
	module, index := e.Site(site)
	return module.Position(index)
}

// bindings adds one action for each event of each element. How a handler is
// attached depends on its other uses, so that is left to the functions returned.
func (e *emitter) bindings() (finishers []func()) {
	type target struct {
		id, event string
		capture   bool
	}
	groups := map[target][]binding{}
	var order []target
	for _, b := range e.actions.Bindings {
		t := target{b.ID, b.Event, b.Capture}
		if groups[t] == nil {
			order = append(order, t)
		}
		groups[t] = append(groups[t], b)
	}
	for _, t := range order {
		first := groups[t][0]
		at := func() (diag.Position, string) { return e.sitePosition(first.Site), "the " + t.event + " handler" }
		if e.IsInTemplate(t.id) {
			e.fail(at, "%s is on an element inside a <template>, which the script cannot reach",
				"Put the handler on the element that the copies go into, and find the copy with event.target.closest(…).")
		}
		n := e.add(&node{role: listen, class: fmt.Sprint(first.Site, t.event, t.capture)})
		var element, handler []piece
		for _, b := range groups[t] {
			element, handler = e.element(b.ID), e.value(b.Handler, at)
			n.text = join(n.text, element, ".addEventListener("+quote(t.event)+",", handler, map[bool]string{true: ",true"}[t.capture]+");\n")
		}
		e.reason(first.Component, func() diag.Position { return e.sitePosition(first.Site) }, "handles "+t.event)
		e.reasons[len(e.reasons)-1].Element = first.ID
		if len(groups[t]) == 1 && !t.capture && !first.Shared && hasProperty(t.event) && !e.mentions("on"+t.event) {
			finishers = append(finishers, func() {
				if e.silence(e.object(first.Handler)) {
					n.text = join(element, ".on"+t.event+"=", handler, ";\n")
				}
			})
		}
	}
	return finishers
}

func (e *emitter) reason(component [2]int, at func() diag.Position, what string) {
	e.reasons = append(e.reasons, Reason{Component: component, Position: at, What: what})
}

// mentions reports whether shipped code names a property of something unknown.
func (e *emitter) mentions(key string) bool { return e.fixedKeys[key] }

// silence makes sure that a handler cannot return false, which in an on… property
// would cancel the event, and reports whether that could be done.
func (e *emitter) silence(handler *object) bool {
	if handler == nil || handler.Kind != kindFunction || handler.node == nil {
		return false
	}
	n, code := handler.node, handler.code
	if code.Async || !code.Concise && !code.Returns {
		return true
	}
	if n.quiet == nil || slices.ContainsFunc(n.users, func(user *node) bool { return user.role != listen }) {
		return false
	}
	n.text = n.quiet
	return true
}

// hasProperty reports whether every element has an on… property for an event.
func hasProperty(event string) bool {
	return strings.Contains(` click dblclick contextmenu input change submit reset invalid select focus blur toggle close cancel
		keydown keyup keypress mousedown mouseup mousemove mouseover mouseout mouseenter mouseleave wheel
		pointerdown pointerup pointermove pointerover pointerout pointerenter pointerleave pointercancel
		drag dragstart dragend dragover dragenter dragleave drop copy cut paste play pause ended `, " "+event+" ")
}

func (e *emitter) step(s step, first bool) *node {
	n := &node{role: perform, time: s.Time, onlyFetches: s.Repeats == "fetch"}
	var at place
	if s.Call != nil {
		fn := e.object(*s.Call)
		at = func() (diag.Position, string) {
			if fn != nil && fn.code != nil {
				return fn.code.Position(), "this function"
			}
			return e.Diagnose(Report{Stack: s.Stack}).Position, "this function"
		}
		n.class = "run"
		if fn != nil && fn.code != nil {
			n.class = [2]any{"run", fn.code}
		} else if s.Binds {
			n.class = [2]any{"run", fn.Site}
		}
		n.text = join(e.value(*s.Call, at), "();\n")
		n.calls = n.text[0].ref
	} else {
		o := e.object(value{Ref: s.Ref})
		at = func() (diag.Position, string) { return o.code.Position(), "this statement" }
		if !e.canRun(o, at) || len(o.code.Body) == 0 {
			return nil
		}
		n.class, n.text = o.code, e.parts(o.frame, o.code.Body, at)
		if o.code.Declares && s.Gate == nil && len(n.text) > 0 && n.text[0].ref != nil && n.text[0].ref.role == variable {
			n.declares = n.text[0].ref
		}
		if o.Operation != nil {
			n.repeats, e.awaits = e.placeOfOperand(o), e.awaits || o.Operation.Await
			if o.Operation.Result {
				n.result = e.variable(o.captures[len(o.captures)-1], at)
			}
		}
		for i, p := range n.text {
			// Before any step has run, an element is where the build put it.
			if first && s.Gate == nil && p.ref != nil && p.ref.isElement && !slices.ContainsFunc(o.code.Uses, func(u *compile.Use) bool { return u.Nested }) {
				n.text[i].lazy = false
			}
		}
	}
	if s.Gate != nil {
		n.text, n.calls = join(e.value(*s.Gate, at), ".push(()=>{", lazily(n.text), "});\n"), nil
	}
	what := map[bool]string{true: "calls dom.run", false: "uses " + s.Cause}[s.Call != nil]
	switch {
	case s.Binds:
		e.noteBinding(s)
		return e.add(n)
	case s.Repeats == "fetch":
		return e.add(n)
	case s.Repeats == "operation":
		what = "repeats a change to what the script uses"
	case s.Repeats == "step":
		what = "has a statement whose result can differ for each visitor"
	case s.Call == nil && s.Cause == "":
		what = "has a statement for both sides"
	}
	e.reason(s.Component, func() diag.Position { position, _ := at(); return position }, what)
	return e.add(n)
}

func (e *emitter) placeOfOperand(o *object) place {
	return func() (diag.Position, string) {
		if isBuiltIn(o.code) {
			return e.Diagnose(Report{}).Position, "a value"
		}
		return o.code.Position(), "what this uses"
	}
}

func lazily(pieces []piece) []piece {
	out := slices.Clone(pieces)
	for i := range out {
		out[i].lazy = true
	}
	return out
}

// canRun reports whether an object's code can ship, and if not, says why.
func (e *emitter) canRun(o *object, at place) bool {
	fault := o.code.Fault
	if fault == nil {
		return true
	}
	d := *fault
	if position, _ := at(); position.File != d.File || position.Line != d.Line {
		d.Message += fmt.Sprintf(" (the browser's code reaches it from %s)", position)
	}
	e.errs = append(e.errs, &d)
	return false
}

// parts fills the gaps of some code.
func (e *emitter) parts(f *frame, parts []compile.Part, at place) []piece {
	var out []piece
	for _, part := range parts {
		switch {
		case part.Use != nil:
			out = append(out, e.path(f.paths[part.Use], at)...)
		case part.Private != "":
			out = append(out, lazily(e.symbol(part.Private))...)
		case part.Import != nil:
			out = append(out, e.load(part.Import)...)
		case part.Library != "":
			out = append(out, e.library(part.Library)...)
		case part.Tag != nil:
			out = append(out, e.tag(f, part.Tag)...)
		case part.Assigns != nil:
			out = append(out, e.announce(f.paths[part.Assigns])...)
		default:
			out = append(out, piece{text: part.Text})
		}
	}
	return out
}

func (e *emitter) path(p *path, outer place) []piece {
	at := outer
	owner := p.frame.owner
	if owner.Operation != nil {
		at = e.placeOfOperand(owner)
	} else if !isBuiltIn(owner.code) {
		at = func() (diag.Position, string) { return p.Position(), "`" + p.label() + "`" }
	}
	e.checkPath(p, at)
	e.checkText(p, at)
	if lowered := e.lower(p, at); lowered != nil {
		return lowered
	}
	var out []piece
	switch {
	case p.variable != nil:
		out = []piece{{ref: e.variable(p.variable, at), lazy: true}}
	case p.base != nil:
		// An operation runs once, so what only it uses can be written in it.
		out = e.value(*p.base, at)
		if owner.Operation == nil || out[0].ref != nil && out[0].ref.isElement {
			out = lazily(out)
		}
	default:
		out = text(p.Name)
	}
	for _, key := range p.keys[p.rest:] {
		out = join(out, lazily(e.access(key)))
	}
	if p.Whole {
		out = join("(", out, e.arguments(p, at), ")")
	}
	return out
}

func (p *path) label() string {
	keys := p.Path
	if p.Import {
		keys = keys[1:]
	}
	label := p.Name
	for _, key := range keys {
		label += "." + strings.Fields(strings.TrimPrefix(key, "\x00") + " ?")[0]
	}
	return label
}

func (e *emitter) arguments(p *path, at place) []piece {
	out := text("(")
	for _, arg := range p.Args {
		out = join(out, e.parts(p.frame, arg, at), ",")
	}
	return join(out, ")")
}

// access returns `.key`, or its like.
func (e *emitter) access(key string) []piece {
	switch {
	case compile.IsPrivate(key):
		return join("[", e.symbol(key), "]")
	case e.short[key] != "":
		return text("." + e.short[key])
	case identifier.MatchString(key):
		return text("." + key)
	}
	return text("[" + quote(key) + "]")
}

// symbol returns the symbol that a key stands for. A private name gets a new one.
func (e *emitter) symbol(key string) []piece {
	if v, ok := e.symbolKeys[key]; ok {
		return e.value(v, func() (diag.Position, string) { return diag.Position{}, "a symbol" })
	}
	if e.symbols[key] == nil {
		e.symbols[key] = e.add(&node{text: text("Symbol()"), deferred: true})
	}
	return []piece{{ref: e.symbols[key]}}
}

func (e *emitter) variable(s *slot, at place) *node {
	if s.node == nil {
		s.node = e.add(&node{role: variable})
		if s.Cell == nil && s.holder == nil {
			e.fail(at, "the browser cannot assign to %s from here", "Keep the value in a `let` variable of this module, and assign to that.")
		}
		if s.Value.Code != "undefined" || s.Value.Secret != "" {
			e.later = append(e.later, func() { s.node.text = e.value(s.Value, at) })
		}
	}
	return s.node
}

// load returns what an import() call becomes.
func (e *emitter) load(imp *compile.Import) []piece {
	target := e.Target(imp)
	switch {
	case target.Package >= 0:
		return text("import(" + quote(PackageSpecifier(target.Package)) + ")")
	case target.Module < 0:
		return text("import(" + quote(imp.Specifier) + ")")
	}
	loader := e.loaders[target.Module]
	if loader == nil {
		c := &chunk{}
		loaded := e.add(&node{role: variable})
		call := fmt.Sprintf("??=import(%q).then(m=>m.default(%s))", ChunkSpecifier(len(e.chunks)), sharedTable)
		loader = e.add(&node{text: join("()=>", []piece{{ref: loaded, lazy: true}}, call), chunk: c, deferred: true})
		e.loaders[target.Module], e.chunks = loader, append(e.chunks, c)
		e.later = append(e.later, func() {
			at := func() (diag.Position, string) { return imp.Position(), "this module" }
			c.namespace = e.add(&node{text: e.value(e.namespaces[target.Module], at), deferred: true})
			for _, pkg := range e.linker.packages {
				if pkg.Effect && pkg.Lazy != nil && *pkg.Lazy == target.Module {
					c.effects = append(c.effects, pkg.Index)
				}
			}
			for _, s := range e.actions.Steps {
				if s.Lazy != nil && *s.Lazy == target.Module {
					if n := e.step(s, false); n != nil {
						c.steps = append(c.steps, n)
					}
				}
			}
		})
	}
	return join([]piece{{ref: loader, lazy: true}}, "()")
}
