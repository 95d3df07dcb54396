package link

import (
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// facts is what the analysis has learned of an object.
type facts struct {
	escaped       bool // code that cannot be followed has it
	whole         bool // its keys are not all known to the code that reads it
	changed       bool // it is written under keys that are not known
	real          bool // a class that ships as a class, and not as loose methods
	keys          []string
	looked        map[string]bool // the keys that code looks up on it at run time
	computed      map[int]*object // the computed keys of a real class
	fellBack      bool            // a translated object that lacks the page's language
	assigned      bool            // code is seen to write to it under such keys
	calledByCode  bool            // a function whose result something may use
	shuffled      bool            // an array in which any item may be at any index
	stored, added *flow
	every         *flow // all that can be read from it
	heldAt        *slot // where the escaped function that it is the prototype of has it
	frame         *frame
	fn            *compile.Func // its registers in the frame
}

type analysis struct {
	solver
	outside     *flow
	now         int // the journal's time for the action that is being analysed
	frames      []*frame
	lookups     []lookup // by code that has no gap to fold
	fixedKeys   map[string]bool
	blindWrites map[string]bool  // the keys that are assigned on something unknown, or "" for any
	holders     map[string]*flow // the escaped objects that have each implicit key
	exports     map[packageExport]bool
	wanted      []int // modules that are imported on demand
}

type lookup struct {
	on  *flow
	key string
}

// flowOf returns a flow that holds a value.
func (l *linker) flowOf(v value) *flow {
	f := &flow{}
	if v.isNullish() {
		return f
	}
	o := l.object(v)
	if v.Package != nil {
		l.exports[*v.Package] = true
	}
	l.add(f, o)
	if o != nil && o.isOpaque() {
		l.add(l.outside, o)
	}
	if o != nil && o.Kind == kindBound {
		for _, arg := range o.Args {
			l.flowOf(arg) // it ships with the function, called or not
		}
	}
	return f
}

// contents returns what a variable or a data property can hold.
func (l *linker) contents(s *slot) *flow {
	if s.flow != nil {
		return s.flow
	}
	s.flow = l.flowOf(s.Value)
	if s.Cell != nil && s.Cell.Browser {
		s.written = true
	}
	if s.Symbol != nil {
		l.flowOf(*s.Symbol)
	}
	// Whatever is stored in an array, its length is a number.
	if s.holder != nil && (s.holder.Kind != kindArray || s.Key != "length") {
		l.pipe(l.storedIn(s.holder), s.flow)
		if s.holder.escaped && !s.isImplicit() {
			l.pipe(s.flow, l.outside)
		}
	}
	return s.flow
}

// storedIn returns what is written to an object under keys that are not known.
func (l *linker) storedIn(o *object) *flow {
	if o.stored == nil {
		o.stored = &flow{}
	}
	return o.stored
}

// escape gives up on an object: all of it ships, and anything may happen to it.
func (l *linker) escape(o *object) {
	if o.escaped {
		return
	}
	o.escaped = true
	for _, v := range slices.Concat(o.Args, o.Items, o.Extras) {
		l.pipe(l.flowOf(v), l.outside)
	}
	for _, call := range o.Calls {
		for _, v := range call.Values {
			l.pipe(l.flowOf(v), l.outside)
		}
	}
	switch o.Kind {
	case kindGroup:
		l.watchMembers(o.set, func(member *object) { l.add(l.outside, member) })
	case kindPackage:
		l.exports[packageExport{o.Index, "*"}] = true
	case kindLiteral:
		l.escapeFunction(o)
	case kindFunction:
		l.escapeFunction(o)
		l.escapeProperties(o)
		l.linkPrototype(l.own(o, "prototype"))
	case kindClass:
		l.escapeClass(o)
		l.escapeProperties(o)
	case kindObject, kindArray, kindModule, kindSheet:
		l.escapeProperties(o)
		if o.heldAt != nil {
			l.linkPrototype(o.heldAt)
		}
	}
}

// linkPrototype ships an escaped function's prototype, unless a new one would do.
func (l *linker) linkPrototype(s *slot) {
	prototype := l.object(s.Value)
	if prototype == nil {
		return
	}
	prototype.heldAt = s
	if prototype.escaped || prototype.Proto != nil || len(l.list(prototype)) > 0 {
		s.kept = true
		l.contents(s)
	}
}

// holdersOf returns the objects in which code may find an implicit key, when it looks
// for that on something unknown.
func (l *linker) holdersOf(key string) *flow {
	if l.holders[key] == nil {
		l.holders[key] = &flow{}
	}
	return l.holders[key]
}

func (l *linker) escapeFunction(o *object) {
	l.call(o, l.outside, nil, true, l.outside)
}

func (l *linker) escapeProperties(o *object) {
	o.whole, o.changed = true, !o.Frozen && o.Kind != kindSheet
	l.add(l.storedIn(o), nil)
	l.pipe(o.stored, l.outside)
	for _, key := range l.keysOf(o) {
		l.contents(l.own(o, key))
	}
	for _, key := range slices.Sorted(maps.Keys(o.slots)) {
		s := o.slots[key]
		if s.flow == nil || s.isImplicit() {
			continue
		}
		l.pipe(l.contents(s), l.outside)
		for _, half := range []*value{s.Get, s.Set} {
			if half != nil {
				l.pipe(l.flowOf(*half), l.outside)
			}
		}
	}
	for _, s := range o.listed {
		if s.isImplicit() {
			l.add(l.holdersOf(s.Key), o)
		}
	}
	if class := l.classOf(o); class != nil {
		l.makeReal(class) // or else a for-in loop would come upon the methods
	}
	if proto := l.proto(o); proto != nil {
		l.add(l.outside, proto)
	}
}

// keysOf returns the keys that ship with a whole object. Those of a prototype
// include its class's methods, but not the ones that render: a component's
// instance may be handed around without its render().
func (l *linker) keysOf(o *object) []string {
	if o.keys != nil {
		return o.keys
	}
	keys := l.list(o)
	if class := l.classOf(o); class != nil {
		for i, m := range class.code.Members {
			if m.Static != (class == o) || m.Kind == compile.Field || m.Kind == compile.Constructor || m.Code.Markup {
				continue
			}
			if m.Computed == nil {
				if !slices.Contains(keys, m.Key) {
					keys = append(keys, m.Key)
				}
			} else {
				l.makeReal(class)
				l.add(l.outside, l.member(class, i))
			}
		}
	}
	o.keys = append([]string{}, keys...)
	return o.keys
}

func (l *linker) escapeClass(class *object) {
	l.makeReal(class)
	for i, m := range class.code.Members {
		if m.Code != nil && (m.Kind == compile.Field || m.Kind == compile.Constructor) {
			l.add(l.outside, l.member(class, i))
		}
	}
	l.pipe(l.flowOf(l.own(class, "prototype").Value), l.outside)
}

func (l *linker) makeReal(class *object) {
	if class.real {
		return
	}
	class.real = true
	class.computed = map[int]*object{}
	for i, m := range class.code.Members {
		if m.Computed != nil {
			class.computed[i] = l.newObject(&object{Kind: kindFunction, code: m.Computed, class: class})
			l.add(l.outside, class.computed[i])
		}
	}
	if parent := l.proto(class); parent != nil && parent.Kind == kindClass {
		l.makeReal(parent)
	} else if parent != nil {
		l.add(l.outside, parent)
	}
}
