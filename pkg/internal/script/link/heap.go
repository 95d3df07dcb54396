package link

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// This file mirrors the VM's values, as far as they are asked for. The exported
// fields are filled from the answers of runtime/link.

// value is a value of the render. One of its first four fields is set.
type value struct {
	JSON    json.RawMessage // a string, a finite number, a boolean or null
	Code    string          // the expression for any other primitive, or for a built-in
	Ref     int
	Package *packageExport
	Secret  string // the private environment variable that it gives away
}

type packageExport struct {
	Index int    `json:"index"`
	Name  string `json:"name"` // "*" for the namespace, "" for no name
}

func undefined() value { return value{Code: "undefined"} }

func (v value) isNullish() bool { return v.Code == "undefined" || string(v.JSON) == "null" }

type actions struct {
	Bindings []binding
	Steps    []step
	Finish   int // the journal's time when the render ended
	Again    bool

	Languages []string // all of the site's
	// MayAssign says that the page has only signals and simple bindings, so plain assignments may do.
	MayAssign bool
}

type binding struct {
	ID, Event       string
	Capture, Shared bool
	Handler         value
	Site            int
	Component       [2]int
}

// step is a statement or an operation for the browser to run, or a function that was given to dom.run.
type step struct {
	Ref       int
	Call      *value
	Stack     string
	Cause     string
	Repeats   string // "step" or "operation" if the build ran it too, and "fetch" if it only serves the others
	Time      int
	Component [2]int
	Gate      *value // the list that it waits in until its pane is shown
	Lazy      *int   // the module that it waits for
	Pins      []pin
	Binds     bool // its Call starts a binding or an effect
}

// call is a function and its arguments.
type call struct {
	Values []value
	Site   int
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
	Symbol    *value // the key, if that is a symbol
	Value     value
	Get, Set  *value
	Hidden    bool // it is not enumerable
	ReadOnly  bool
	Cell      *cell

	holder   *object // nil for a variable
	absent   bool    // the holder has no such property of its own
	inherits bool    // and a prototype of the platform may have
	flow     *flow
	written  bool
	kept     bool // some code looks it up on the holder at run time
	node     *node
}

// cell is the identity of a variable that can change.
type cell struct {
	ID      int
	Browser bool // start-up code assigns it
	Lost    bool // it is declared inside something that the browser runs again
}

type kind string

const (
	kindObject    kind = "object"
	kindArray     kind = "array"
	kindModule    kind = "module"
	kindSheet     kind = "sheet"
	kindEnv       kind = "env"
	kindFunction  kind = "function"
	kindClass     kind = "class"
	kindBound     kind = "bound"
	kindTwin      kind = "twin" // a function of kastro/dom
	kindStep      kind = "step"
	kindElement   kind = "element"
	kindConstruct kind = "construct" // a Date, a Map or the like
	kindResult    kind = "result"    // what calling the first of its Args with the others gives
	kindCalls     kind = "calls"     // a function that makes its Calls
	kindMade      kind = "made"      // start-up code makes it, and leaves it in a variable
	kindLost      kind = "lost"      // it can be neither copied nor made again
	kindGroup     kind = "group"     // all the members of a large flow
	kindPackage   kind = "package"
	kindMarkup    kind = "markup"
	kindBuildOnly kind = "buildOnly"
	kindLiteral   kind = "literal" // a function that shipped code makes in the browser
)

type object struct {
	Kind      kind
	Name      string
	Stack     string
	Site      int
	Index     int
	Length    int
	Proto     *value
	Owner     int // the class that it is the prototype of
	Props     bool
	Frozen    bool
	Lock      string // the function of Object that the site locked it with
	Variable  int    // the cell that holds what is made
	Place     int    // of an operation; see compile.SplitPlace
	Operation *compile.Operation
	Args      []value
	Items     []value
	Extras    []value // of a construct: keys and values, in turn
	Calls     []call
	Tag       string // of an element
	Inline    bool   // a result that is made where it is used
	Picture   bool
	Signal    bool
	Member    *struct {
		Owner    int
		Key      string
		IsStatic bool
		Half     string
	}

	ref      int
	needed   int   // the time of the first action that can touch it
	set      *flow // of a group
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
	case kindElement, kindConstruct, kindResult, kindCalls, kindMade, kindLost, kindMarkup, kindBuildOnly:
		return true
	}
	return false
}

type heap struct {
	objects    map[int]*object
	cells      map[int]*slot
	operations map[string]*compile.Code
	symbolKeys map[string]value
	all        []*object // in the order of discovery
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
	o = &object{ref: v.Ref, needed: l.now, slots: map[string]*slot{}}
	l.ask("describe", o, v.Ref, l.now)
	switch {
	case o.Signal && l.assigns != nil && o.Args[0].Package.Name == "signal":
		l.objects[v.Ref] = l.asVariable(o)
		return l.objects[v.Ref]
	case o.Member != nil:
		class := l.object(value{Ref: o.Member.Owner})
		if i := memberIndex(class, o); i >= 0 {
			l.objects[v.Ref] = l.member(class, i)
			return l.objects[v.Ref]
		}
		o.Kind = kindLost
	case o.Operation != nil:
		o.code = l.operation(o)
	case o.Kind == kindFunction || o.Kind == kindClass || o.Kind == kindStep:
		module, site := l.Site(o.Site)
		o.code = module.Code(site)
		o.members = make([]*object, len(o.code.Members))
	}
	l.objects[v.Ref], l.all = o, append(l.all, o)
	return o
}

func memberIndex(class, fn *object) int {
	if class.code == nil {
		return -1
	}
	return slices.IndexFunc(class.code.Members, func(m compile.Member) bool {
		return m.Key == fn.Member.Key && m.Static == fn.Member.IsStatic && Half(m) == fn.Member.Half
	})
}

// operation returns the code of an operation. Those that are alike share it, and so can share a loop.
func (l *linker) operation(o *object) *compile.Code {
	key := fmt.Sprintf("%d %#v", o.Place, *o.Operation)
	if l.operations[key] == nil {
		site, offset := compile.SplitPlace(o.Place)
		module, _ := l.Site(site)
		o.Operation.Offset = offset
		l.operations[key] = module.Operation(*o.Operation)
	}
	return l.operations[key]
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
		count := 0 // an operation knows its own
		if o.Operation == nil {
			module, site := l.Site(o.Site)
			count = module.Captures(site)
		}
		l.ask("captures", &o.captures, o.ref, count, l.now)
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
	if s.Symbol != nil {
		l.symbolKeys[key] = *s.Symbol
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
		Cell     *cell // of a property that only start-up code will add
	}
	if answer.Slot = l.privateMember(o, key); answer.Slot == nil && o.ref > 0 {
		l.ask("property", &answer, o.ref, key, l.now)
	}
	if answer.Slot == nil {
		answer.Slot = &slot{Key: key, Value: undefined(), Cell: answer.Cell, absent: true, inherits: answer.Inherits || o.ref < 0}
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
	if class := l.object(value{Ref: o.Owner}); class != nil && class.Kind == kindClass {
		return class
	}
	return nil
}

// isImplicit reports whether a key is one that objects get without being asked: a
// prototype's constructor, and the props of a class's instance. Much hangs on
// these, so they ship only where code names them.
func isImplicit(key string) bool { return key == "constructor" || key == "props" }

func (s *slot) isImplicit() bool { return s.Hidden && isImplicit(s.Key) }

// list returns the keys of an object's properties, but for the implicit ones.
func (l *linker) list(o *object) []string {
	if o.listed == nil && o.ref > 0 && o.Kind != kindEnv && o.Kind != kindPackage {
		l.ask("properties", &o.listed, o.ref, l.now)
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
		slots = append(slots, s)
		if !s.absent {
			break
		}
	}
	return slots
}
