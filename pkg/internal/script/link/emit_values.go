package link

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// getElement is the function that finds an element; Merge defines it.
const getElement = "$$g"

// maxNesting is how deep a literal goes before a part of it gets a name. A long linked
// list in one literal would overflow the stack of a browser's parser.
const maxNesting = 200

func quote(s string) string {
	data, _ := json.Marshal(s) // a string always encodes
	return string(data)
}

// value returns the expression for a value.
func (e *emitter) value(v value, at place) []piece {
	switch {
	case v.Secret != "":
		e.leak(at, v.Secret)
		return text("0")
	case v.JSON != nil:
		return []piece{{hole: v.JSON}}
	case v.Package != nil:
		return []piece{{export: v.Package}}
	case v.Ref == 0:
		return text("(" + v.Code + ")")
	}
	o := e.object(v)
	if o.Inline {
		e.checkRows(o.Args)
		return join(e.value(o.Args[0], at), e.list(o.Args[1:], at))
	}
	switch o.Kind {
	case kindPackage:
		return []piece{{export: &packageExport{o.Index, "*"}}}
	case kindTwin:
		return e.value(o.Args[0], at)
	case kindMade:
		return []piece{{ref: e.variable(e.canonical(&slot{Value: undefined(), Cell: &cell{ID: o.Variable}}), at)}}
	case kindElement:
		if exists, _, _ := e.Element(o.Name); o.Tag != "" && !exists && e.makesElements() {
			return e.newElement(o)
		}
		e.checkElement(o)
		return e.element(o.Name)
	default:
		if o.node == nil {
			e.depth++
			o.node = &node{building: true, time: o.needed, deferred: e.depth%maxNesting == 0}
			e.define(o, at)
			e.depth--
			e.add(o.node).building = false
		}
		return []piece{{ref: o.node}}
	}
}

func (e *emitter) element(id string) []piece {
	key := "#" + id
	if e.symbols[key] == nil {
		e.symbols[key] = e.add(&node{text: join(getElement+"(", hole(id), ")"), isElement: true})
	}
	return []piece{{ref: e.symbols[key]}}
}

func (e *emitter) define(o *object, at place) {
	n := o.node
	switch o.Kind {
	case kindArray:
		e.array(o, at)
	case kindObject, kindModule, kindSheet:
		e.record(o, at)
	case kindFunction:
		e.function(o, at)
	case kindClass:
		e.class(o, at)
	case kindBound:
		n.text = join(e.value(o.Args[0], at), ".bind", e.list(o.Args[1:], at))
	case kindConstruct:
		e.construct(o, at)
	case kindResult:
		n.text = join(e.value(o.Args[0], at), e.list(o.Args[1:], at))
	case kindCalls:
		e.calls(o, at)
	default:
		e.refuse(o, at)
	}
	e.lock(o)
}

func (e *emitter) list(values []value, at place) []piece {
	out := text("(")
	for _, v := range values {
		out = join(out, e.value(v, at), ",")
	}
	return join(out, ")")
}

// waits reports whether a value cannot be made until one that is being made is done.
func (e *emitter) waits(v value, seen ...*object) bool {
	o := e.object(v)
	switch {
	case o == nil || slices.Contains(seen, o):
		return false
	case o.node != nil:
		return o.node.building
	}
	needs := slices.Clone(o.Args)
	if o.Proto != nil {
		needs = append(needs, *o.Proto)
	}
	for _, class := range []*object{o.class, e.classOf(o)} {
		if class != nil && class.real {
			needs = append(needs, value{Ref: class.ref})
		}
	}
	return slices.ContainsFunc(needs, func(need value) bool { return e.waits(need, append(seen, o)...) })
}

// repair adds a statement that finishes an object once all its parts exist.
func (e *emitter) repair(o *object, statement func(self []piece) []piece) {
	e.repairs = append(e.repairs, func() {
		e.add(&node{role: repair, finishes: o.node, text: join(statement([]piece{{ref: o.node}}), ";\n")})
	})
}

// slotValue returns the value of a property, or a stopgap if that closes a cycle.
func (e *emitter) slotValue(o *object, key string, s *slot, at place) []piece {
	if !e.waits(s.Value) {
		return e.value(s.Value, at)
	}
	e.repair(o, func(self []piece) []piece { return join(self, e.access(key), "=", e.value(s.Value, at)) })
	return text("0")
}

func (e *emitter) array(o *object, at place) {
	n := o.node
	n.text, n.end, n.isList = text("["), "]", true
	listed := o.Length
	if o.Length > 100*(len(o.slots)+1) { // mostly gaps, as when ids are the indexes
		n.text, n.end, n.isList, listed = join("Array(", hole(o.Length), ")"), "", false, 0
	}
	for i := range listed {
		key := strconv.Itoa(i)
		switch s := o.slots[key]; {
		case o.whole && (s == nil || s.absent):
			n.fields = append(n.fields, field{value: text("")})
		case o.whole || s != nil && s.kept:
			n.fields = append(n.fields, field{value: e.slotValue(o, key, s, at)})
		default:
			n.fields = append(n.fields, field{value: hole(0)})
		}
	}
	for _, key := range e.shippedKeys(o) {
		if i, err := strconv.Atoi(key); (err != nil || i < 0 || i >= listed || strconv.Itoa(i) != key) && key != "length" {
			e.repair(o, func(self []piece) []piece { return join(self, e.access(key), "=", e.value(o.slots[key].Value, at)) })
		}
	}
}

// shippedKeys returns the keys of the properties that an object keeps.
func (e *emitter) shippedKeys(o *object) []string {
	var keys []string
	if o.whole {
		keys = slices.Clone(e.keysOf(o))
	}
	listed := map[string]bool{}
	for _, key := range keys {
		listed[key] = true
	}
	for _, key := range slices.Sorted(maps.Keys(o.slots)) {
		if s := o.slots[key]; (o.looked[key] || s.kept && key == "prototype") && !s.absent && !listed[key] {
			keys = append(keys, key)
		}
	}
	return keys
}

// key returns a key as it stands in a literal.
func (e *emitter) key(key string) field {
	switch {
	case compile.IsPrivate(key):
		return field{key: join("[", e.symbol(key), "]")}
	case key == "__proto__":
		return field{key: text(`["__proto__"]`)}
	case e.short[key] != "":
		key = e.short[key]
	}
	return field{key: text(quote(key)), plain: quote(key)}
}

func (e *emitter) fields(o *object, keys []string, at place) (fields []field) {
	for _, key := range keys {
		s, f := o.slots[key], e.key(key)
		if s.KeySecret != "" {
			e.leak(at, s.KeySecret)
		}
		e.attributes(o, key, s)
		accessor := func(parts ...any) { fields = append(fields, field{whole: true, value: join(parts...)}) }
		if s.Get != nil {
			accessor("get ", f.key, "(){return ", lazily(e.value(*s.Get, at)), ".call(this)}")
		}
		if s.Set != nil {
			accessor("set ", f.key, "($$v){", lazily(e.value(*s.Set, at)), ".call(this,$$v)}")
		}
		switch {
		case s.Get != nil || s.Set != nil:
		case s.holder == nil && s.written: // an export, which follows its variable
			accessor("get ", f.key, "(){return ", []piece{{ref: e.variable(s, at), lazy: true}}, "}")
		default:
			f.value = e.slotValue(o, key, s, at)
			fields = append(fields, f)
		}
	}
	return fields
}

func (e *emitter) record(o *object, at place) {
	n := o.node
	if class := e.classOf(o); class != nil && class.real {
		n.text = join(e.value(value{Ref: class.ref}, at), ".prototype")
		return
	}
	n.text, n.end = text("{"), "}"
	if o.Proto != nil && e.needsProto(o) {
		n.fields = []field{{key: text("__proto__"), value: e.value(*o.Proto, at)}}
	}
	n.fields = append(n.fields, e.fields(o, e.shippedKeys(o), at)...)
}

// needsProto reports whether anything is looked up on an object's prototypes.
func (e *emitter) needsProto(o *object) bool {
	proto := e.proto(o)
	return o.whole || proto != nil && (len(proto.looked) > 0 || e.needsProto(proto))
}

// assign gives a function or a class the properties that its text does not.
func (e *emitter) assign(o *object, at place) {
	e.nameFunction(o, at)
	keys := slices.DeleteFunc(e.shippedKeys(o), func(key string) bool {
		return key == "name" || key == "length" || o.real && e.isFromText(o, key, o.slots[key])
	})
	if o.real {
		isReplaced := func(key string) bool {
			return slices.ContainsFunc(o.code.Members, func(m compile.Member) bool { return m.Static && m.Key == key })
		}
		e.patch(o, o, slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !isReplaced(key) }), at)
		keys = slices.DeleteFunc(keys, isReplaced)
		prototype := e.object(e.own(o, "prototype").Value)
		e.patch(o, prototype, slices.DeleteFunc(e.shippedKeys(prototype), func(key string) bool { return e.isFromText(o, key, prototype.slots[key]) }), at)
	}
	if n := o.node; len(keys) > 0 {
		n.prefix, n.infix, n.fields, n.end = "Object.assign(", ",{", e.fields(o, keys, at), "})"
		if slices.ContainsFunc(n.fields, func(f field) bool { return f.whole }) { // assigning would call the accessors
			n.prefix, n.infix, n.end = "Object.defineProperties(", ",Object.getOwnPropertyDescriptors({", "}))"
		}
	}
}

func (e *emitter) function(o *object, at place) {
	n, code := o.node, o.code
	switch {
	case o.class != nil && o.class.real:
		member := o.class.code.Members[o.Index]
		n.text = join(e.value(value{Ref: o.class.ref}, at), map[bool]string{false: ".prototype"}[member.Static], e.access(member.Key))
	case o.frame == nil:
		n.text = text("(0,()=>{})") // nothing calls it
	case e.canRun(o, at):
		n.class = code
		e.later = append(e.later, func() { e.functionText(o, at) })
	}
	e.assign(o, at)
}

func (e *emitter) functionText(o *object, at place) {
	n, code := o.node, o.code
	e.warnOfUnbound(o.frame, true)
	params, body := lazily(e.parts(o.frame, code.Params, at)), lazily(e.parts(o.frame, code.Body, at))
	async, star := map[bool]string{true: "async "}[code.Async], map[bool]string{true: "*"}[code.Generator]
	// A function that nothing constructs, and that has no use for `this`, is shorter as an arrow.
	arrow := code.Arrow || !o.escaped && !code.Generator && code.SelfName == "" && !o.fn.Loose && !e.needsThis(o)
	switch {
	case code.Concise:
		n.text = join("(0,"+async, params, "=>", body, ")")
		n.quiet = join("(0,"+async, params, "=>{", body, "})")
	case arrow:
		n.text = join("(0,"+async, params, "=>{", body, "})")
	default:
		n.text = join("(0,"+async+"function"+star+" "+code.SelfName, params, "{", body, "})")
		if code.SelfName == "" && (!o.escaped || o.class != nil) {
			n.method, n.modifiers = join(params, "{", body, "}"), async+star
		}
	}
	if arrow && !code.Async && len(o.fn.Params) == 0 && !o.fn.Loose && (code.Concise || !code.Leaves) {
		n.body = join("{", body, "}")
	}
	if n.prefix != "" {
		n.quiet, n.method, n.body = nil, nil, nil
	}
}

func (e *emitter) class(o *object, at place) {
	n := o.node
	if !o.real {
		n.text = text("(class{})") // only its identity and its statics matter
		if o.Proto != nil && e.needsProto(o) {
			n.text = join("Object.setPrototypeOf(class{},", e.value(*o.Proto, at), ")")
		}
		e.assign(o, at)
		return
	}
	n.class, n.text = o.code, text("(class ")
	if o.Proto != nil {
		n.text = join(n.text, "extends ", e.value(*o.Proto, at))
	}
	e.assign(o, at)
	e.later = append(e.later, func() {
		n.text = join(n.text, "{")
		for i, m := range o.code.Members {
			n.text = join(n.text, e.memberText(o, i, m, at))
		}
		n.text = join(n.text, "})")
	})
}

func (e *emitter) memberText(class *object, i int, m compile.Member, at place) []piece {
	fn := class.members[i]
	bare := m.Kind == compile.Field && m.Code == nil && class.escaped
	if !bare && (fn == nil || fn.frame == nil || !e.canRun(fn, at)) {
		return nil
	}
	key := e.key(m.Key).key
	if computed := class.computed[i]; computed != nil && e.canRun(computed, at) {
		key, class.node.runs = join("[", e.parts(computed.frame, m.Computed.Body, at), "]"), true
	}
	if bare {
		return join(key, ";")
	}
	body := lazily(e.parts(fn.frame, m.Code.Body, at))
	if m.Kind == compile.Field {
		return join(key, "=", body, ";")
	}
	var modifiers strings.Builder
	for _, word := range []struct {
		is   bool
		text string
	}{{m.Static, "static "}, {m.Code.Async, "async "}, {m.Code.Generator, "*"}, {m.Kind == compile.Getter, "get "}, {m.Kind == compile.Setter, "set "}} {
		if word.is {
			modifiers.WriteString(word.text)
		}
	}
	return join(modifiers.String(), key, lazily(e.parts(fn.frame, m.Code.Params, at)), "{", body, "}")
}

func (e *emitter) construct(o *object, at place) {
	n := o.node
	switch args := e.list(o.Args, at); o.Name {
	case "Symbol":
		n.text = join("Symbol", args)
	case "ArrayBuffer":
		n.text = join("(new Uint8Array", args, ".buffer)")
	default:
		n.text = join("(new "+o.Name, args, ")")
	}
	for extra := range slices.Chunk(o.Extras, 2) {
		e.repair(o, func(self []piece) []piece { return join(self, "[", e.value(extra[0], at), "]=", e.value(extra[1], at)) })
	}
	if len(o.Items) == 0 {
		return
	}
	size, method := 1, ".add"
	if o.Name == "Map" {
		size, method = 2, ".set"
	}
	if slices.ContainsFunc(o.Items, func(v value) bool { return e.waits(v) }) {
		e.repair(o, func(self []piece) []piece {
			for entry := range slices.Chunk(o.Items, size) {
				self = append(self, join(method, e.list(entry, at))...)
			}
			return self
		})
		return
	}
	list := func(items [][]piece) []piece {
		array := &node{text: text("["), end: "]", isList: true}
		for _, item := range items {
			array.fields = append(array.fields, field{value: item})
		}
		return []piece{{ref: e.add(array)}}
	}
	var entries [][]piece
	for entry := range slices.Chunk(o.Items, size) {
		if item := e.value(entry[0], at); size == 1 {
			entries = append(entries, item)
		} else {
			entries = append(entries, list([][]piece{item, e.value(entry[1], at)}))
		}
	}
	n.text = join("(new "+o.Name+"(", list(entries), "))")
}
