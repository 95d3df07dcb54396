package compile

import (
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Code is the client form of a site: its text, with a gap wherever it reaches
// outside itself, and an account of what it does with what it finds there.
type Code struct {
	Kind   Kind
	Name   string // for messages
	Params []Part // of a function, with the parentheses
	Body   []Part // statements, or an expression if Concise
	Uses   []*Use
	Flow   Flow

	Arrow, Async, Generator, Concise bool

	SelfName string   // by which a function expression calls itself
	Members  []Member // of a class
	Declares bool     // a step that was a declaration
	Browser  bool     // it names one of the browser's globals
	Globals  []string // all the globals that it names, with or without globalThis
	Calls    []string // those that it calls, or calls a method of, and "import"
	Branches bool     // some of it may not run
	Markup   bool     // it has JSX
	Super    bool     // it uses `super`
	Leaves   bool     // a function that has a return statement
	Returns  bool     // a function that may return a value
	// A function that is one expression may be sure to give a string or a number, or at least no object.
	GivesText, GivesPrimitive bool
	Tags                      []*Tag
	SignalKeys                []string // those to which its object literals give a new signal
	Unbound                   []Unbound
	// Tidy says that it changes nothing before it is done, except through its Uses
	// that are calls. If those are harmless, stopping it halfway leaves no trace.
	Tidy bool
	// Fault says why the code cannot run in a browser. Nothing else is set then,
	// except Markup.
	Fault   *diag.Diagnostic
	Imports []*Import // its import() calls

	reflects bool // it uses delete, Object.assign or their like
	module   *Module
	loc      js.Loc
}

// Kind is what a Code is.
type Kind int

// The kinds of Code.
const (
	Function Kind = iota
	Class
	Step
	Value
)

// Part is a piece of text or a gap. One field is set.
type Part struct {
	Text    string
	Use     *Use
	Private string  // the symbol that stands for this private key
	Import  *Import // an import() call
	Library string  // an export of package library
	Tag     *Tag    // the function that renders a tag
	Assigns *Use    // what goes before the parentheses around an assignment; see cutter.assignment
}

// Use is a place where code reaches outside itself: a root, then fixed keys.
type Use struct {
	Root   int // a capture, or This or Super
	Path   []string
	Mode   Mode
	Import bool // the root is a module, and Path starts with one of its exports
	Eager  bool // it runs when the code does, and not later in a callback
	Nested bool // it is inside a function of the code's own
	// Whole says that the gap is the whole call, whose arguments are Args. Otherwise
	// the gap is the callee alone.
	Whole      bool
	Args       [][]Part
	Choices    map[string][]Part // the fields of a sole argument that is an object literal
	Const      bool              // the root is declared with const
	RenderOnly bool              // the root is a `$` prop
	Name       string            // of the root; "" in an Operation
	Announced  bool              // a Write that has a Part with Assigns
	WritesText bool              // and that is sure to leave a string or a number

	module *Module
	ref    js.Ref // of a root that is a variable
	loc    js.Loc
	args   []js.Expr
}

// The roots that are not captures.
const (
	This  = -1 // the function's own `this`
	Super = -2
)

// Mode is what a Use does with the value at the end of its path.
type Mode int

// The modes of a Use.
const (
	Read Mode = iota
	Write
	Call
)

// Member is a member of a class, other than a static field: those ship as values.
type Member struct {
	Kind     MemberKind
	Key      string
	Computed *Code // the key, if it is not fixed
	Static   bool
	Code     *Code // a field's initialiser is a concise function, or nil
}

// MemberKind is what a Member is.
type MemberKind int

// The kinds of Member.
const (
	Method MemberKind = iota
	Getter
	Setter
	Field
	Constructor
)

// Position returns where the code starts.
func (c *Code) Position() diag.Position { return c.module.file.Position(c.loc) }

// File returns the name of the code's module.
func (c *Code) File() string { return c.module.file.Name }

// Position returns where the use is.
func (u *Use) Position() diag.Position { return u.module.file.Position(u.loc) }

// Rendered returns where markup shows the variable at the root, if any does.
func (u *Use) Rendered() (diag.Position, bool) {
	loc, ok := u.module.rendered[u.ref]
	if !ok || u.Import || u.Root < 0 || u.Name == "" {
		return diag.Position{}, false
	}
	return u.module.file.Position(loc), true
}

// Code returns the client form of a site. Few sites ever ship, so it is made on
// first use.
func (m *Module) Code(index int) *Code {
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.sites[index]
	if s.code == nil {
		s.code = m.code(s)
	}
	return s.code
}
