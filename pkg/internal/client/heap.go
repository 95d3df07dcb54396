package client

import (
	"encoding/json"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/compile"
)

// This file mirrors the VM's values, as far as they are asked for. The exported
// fields are filled from the answers of runtime/heap.ts and runtime/actions.ts.

// value is a value of the render. One of its first four fields is set.
type value struct {
	JSON    json.RawMessage // a string, a finite number, a boolean or null
	Code    string          // the expression for any other primitive, or for a built-in
	Ref     int
	Package *packageExport
	Secret  string // the private environment variable that it gives away
}

type packageExport struct {
	Index int
	Name  string // "*" for the namespace, "" for no name
}

func undefined() value { return value{Code: "undefined"} }

func (v value) isNullish() bool { return v.Code == "undefined" || string(v.JSON) == "null" }

type actions struct {
	Bindings        []binding
	Steps           []step
	BrowserPackages []int
	Faults          []Report
}

type binding struct {
	ID, Event       string
	Capture, Shared bool
	Handler         value
	Site            int
	Component       [2]int
}

// step is a statement that was put off, or a function that was given to dom.run.
type step struct {
	Ref       int
	Call      *value
	Stack     string
	Cause     string
	Component [2]int
	Gate      *value // the list that it waits in until its pane is shown
	Lazy      *int   // the module that it waits for
	Pins      []pin
}

// pin is what a path led to where its step stood, if the render changed that later.
type pin struct {
	Use, Depth int
	Value      value
}

// slot is a variable or a property.
type slot struct {
	Key       string
	KeySecret string
	Value     value
	Get, Set  *value
	Hidden    bool // it is not enumerable
	Cell      *struct {
		ID       int
		Browser  bool
		Volatile int // the step that the browser should run in the build's place
	}

	holder   *object // nil for a variable
	absent   bool    // the holder has no such property of its own
	inherits bool    // and a prototype of the platform may have
	flow     *flow
	written  bool
	kept     bool // some code looks it up on the holder at run time
	node     *node
}

type kind string

const (
	kindObject    kind = "object"
	kindArray     kind = "array"
	kindModule    kind = "module"
	kindSheet     kind = "sheet"
	kindEnv       kind = "env"
	kindForeign   kind = "foreign" // made by code that the compiler has not seen
	kindFunction  kind = "function"
	kindClass     kind = "class"
	kindBound     kind = "bound"
	kindOpaque    kind = "opaque" // its properties say nothing of how it behaves
	kindTwin      kind = "twin"   // a function of kastro/dom
	kindStep      kind = "step"
	kindElement   kind = "element"
	kindConstruct kind = "construct" // a Date, a Map or the like
	kindRemade    kind = "remade"    // the browser repeats the call that made it
	kindStale     kind = "stale"     // it would be remade, but the call's arguments have changed
	kindPart      kind = "part"      // a property of a remade object
	kindPackage   kind = "package"
	kindMarkup    kind = "markup"
	kindBuildOnly kind = "buildOnly"
	kindLiteral   kind = "literal" // a function that shipped code makes in the browser
)

type object struct {
	Kind   kind
	Name   string
	Stack  string
	Site   int
	Index  int
	Length int
	Proto  *value
	Owner  int // the class that it is the prototype of
	Props  bool
	Frozen bool
	Args   []value
	Items  []value
	Extras []value // of a construct: keys and values, in turn
	Member *struct {
		Owner    int
		Key      string
		IsStatic bool
		Half     string
	}

	ref      int
	code     *compile.Code
	class    *object   // of a member
	members  []*object // of a class, by their place in its Code
	captures []*slot
	slots    map[string]*slot
	listed   []*slot // all its properties, once asked for
	facts
	node    *node
	checked bool // an element that has been looked for
}

// isOpaque reports whether an object is shipped whole or not at all.
func (o *object) isOpaque() bool {
	switch o.Kind {
	case kindElement, kindConstruct, kindRemade, kindPart, kindMarkup, kindBuildOnly, kindOpaque, kindStale:
		return true
	}
	return false
}

type heap struct {
	objects map[int]*object
	cells   map[int]*slot
	all     []*object // in the order of discovery
}

// object returns the object that a value is, or nil.
func (l *linker) object(v value) *object {
	if v.Ref == 0 {
		return nil
	}
	o := l.objects[v.Ref]
	if o != nil {
		return o
	}
	o = &object{ref: v.Ref, slots: map[string]*slot{}}
	l.ask("describe", o, v.Ref)
	switch {
	case o.Member != nil:
		class := l.object(value{Ref: o.Member.Owner})
		i := slices.IndexFunc(class.code.Members, func(m compile.Member) bool {
			return m.Key == o.Member.Key && m.Static == o.Member.IsStatic && Half(m) == o.Member.Half
		})
		if i >= 0 {
			l.objects[v.Ref] = l.member(class, i)
			return l.objects[v.Ref]
		}
		o.Kind = kindForeign
	case o.Kind == kindFunction || o.Kind == kindClass || o.Kind == kindStep || o.Kind == kindRemade:
		module, site := l.Site(o.Site)
		o.code = module.Code(site)
		o.members = make([]*object, len(o.code.Members))
	}
	l.objects[v.Ref], l.all = o, append(l.all, o)
	return o
}

// Half returns the field of a property descriptor that holds a member's function.
func Half(m compile.Member) string {
	return map[compile.MemberKind]string{compile.Method: "value", compile.Getter: "get", compile.Setter: "set"}[m.Kind]
}

// member returns the function of a class's member.
func (l *linker) member(class *object, i int) *object {
	if class.members[i] == nil {
		class.members[i] = l.newObject(&object{Kind: kindFunction, Index: i, code: class.code.Members[i].Code, class: class})
	}
	return class.members[i]
}

// newObject adds an object that the VM does not know, under a negative number.
func (l *linker) newObject(o *object) *object {
	o.ref, o.slots = -len(l.all)-1, map[string]*slot{}
	l.objects[o.ref], l.all = o, append(l.all, o)
	return o
}

// canonical returns the one slot for a variable, however it was reached.
func (l *linker) canonical(s *slot) *slot {
	if s.Cell == nil {
		return s
	}
	if l.cells[s.Cell.ID] == nil {
		l.cells[s.Cell.ID] = s
	}
	return l.cells[s.Cell.ID]
}

func (l *linker) capture(o *object, index int) *slot {
	if o.class != nil {
		o = o.class
	}
	if o.captures == nil {
		module, site := l.Site(o.Site)
		l.ask("captures", &o.captures, o.ref, module.Captures(site))
		for i, s := range o.captures {
			o.captures[i] = l.canonical(s)
		}
	}
	return o.captures[index]
}

func (l *linker) adopt(o *object, s *slot) *slot {
	key := s.Key
	if known := o.slots[key]; known != nil {
		return known
	}
	// An export is a variable, whatever module it is reached through.
	if o.Kind != kindModule && o.Kind != kindPackage {
		s.holder = o
	}
	o.slots[key] = l.canonical(s)
	return o.slots[key]
}

// own returns an object's own property, which may be absent.
func (l *linker) own(o *object, key string) *slot {
	if s := o.slots[key]; s != nil {
		return s
	}
	var answer struct {
		Slot     *slot
		Inherits bool
	}
	if answer.Slot = l.privateMember(o, key); answer.Slot == nil && o.ref > 0 {
		l.ask("property", &answer, o.ref, key)
	}
	if answer.Slot == nil {
		answer.Slot = &slot{Key: key, Value: undefined(), absent: true, inherits: answer.Inherits || o.ref < 0}
	}
	return l.adopt(o, answer.Slot)
}

// privateMember finds a private method or accessor, which the VM cannot see.
func (l *linker) privateMember(o *object, key string) (s *slot) {
	class := l.classOf(o)
	if class == nil || !compile.IsPrivate(key) {
		return nil
	}
	for i, m := range class.code.Members {
		if m.Key != key || m.Kind == compile.Field || m.Static != (class == o) {
			continue
		}
		if s == nil {
			s = &slot{Key: key, Value: undefined()}
		}
		switch fn := (value{Ref: l.member(class, i).ref}); m.Kind {
		case compile.Getter:
			s.Get = &fn
		case compile.Setter:
			s.Set = &fn
		default:
			s.Value = fn
		}
	}
	return s
}

// classOf returns the class that an object is, or is the prototype of.
func (l *linker) classOf(o *object) *object {
	if o.Kind == kindClass {
		return o
	}
	return l.object(value{Ref: o.Owner})
}

// isImplicit reports whether a key is one that objects get without being asked: a
// prototype's constructor, and the props of a class's instance. Much hangs on
// these, so they ship only where code names them.
func isImplicit(key string) bool { return key == "constructor" || key == "props" }

func (s *slot) isImplicit() bool { return s.Hidden && isImplicit(s.Key) }

// list returns the keys of an object's properties, but for the implicit ones.
func (l *linker) list(o *object) []string {
	if o.listed == nil && o.ref > 0 && o.Kind != kindEnv && o.Kind != kindPackage {
		l.ask("properties", &o.listed, o.ref)
	}
	keys := make([]string, 0, len(o.listed))
	for _, s := range o.listed {
		if !s.isImplicit() && (!o.Props || !compile.IsRenderOnly(s.Key)) {
			l.adopt(o, s)
			keys = append(keys, s.Key)
		}
	}
	return keys
}

func (l *linker) proto(o *object) *object {
	if o.Proto == nil {
		return nil
	}
	return l.object(*o.Proto)
}

// chain returns the slots that a look-up passes, up to the one that it finds.
func (l *linker) chain(o *object, key string) []*slot {
	var slots []*slot
	for ; o != nil && !o.isOpaque(); o = l.proto(o) {
		s := l.own(o, key)
		if slots = append(slots, s); !s.absent {
			break
		}
	}
	return slots
}
