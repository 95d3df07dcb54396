// Package link makes a page's script out of what its render left behind: the
// handlers that were bound, the steps that were deferred, and the values that
// those lead to.
//
//	analyse  follows the code through the values, to learn what is read and changed
//	extend   has the runtime add what the browser must repeat, and starts over if it did
//	fold     replaces each path that cannot change by the value at its end
//	emit     writes what is left as a graph of definitions and actions
//	delay    moves what is built from an operation's result to after that operation
//	arrange  rolls repeated parts of the graph into loops over tables
//	Merge    joins the programs of pages that differ only in their data
//
// It reads the VM through Render, and knows neither the engine nor the syntax tree.
package link

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// Render is a finished pass over a page.
type Render interface {
	// Ask calls one of the runtime's functions, and decodes its answer.
	Ask(question string, answer any, args ...any) error
	// Site returns the module that a site is in, and its number there.
	Site(site int) (*compile.Module, int)
	// Diagnose places a report of the runtime's in the source.
	Diagnose(Report) *diag.Diagnostic
	// Target says what an import() in the browser loads.
	Target(*compile.Import) Target
	// Stopped returns an error once the build is cancelled, or the page's time is up.
	Stopped() error
	// Element reports whether the page has an id, whether text comes first in that
	// element, and whether it has the hidden attribute.
	Element(id string) (exists, startsWithText, hidden bool)
	// IsInTemplate reports whether an element that was rendered is inside a template.
	IsInTemplate(id string) bool
	// Languages returns the page's language, and the one to fall back to.
	Languages() (own, fallback string)
}

// Target is a module of the site, a package, or else a URL that is left as it is.
type Target struct {
	Module, Package int // -1 if it is not one
}

// Report is a fault or a warning as the runtime describes it.
type Report struct {
	Message, Hint     string
	Stack, OtherStack string
	Site, OtherSite   *int
	Culprit           *[2]int
}

// Reason is one thing that makes a page live.
type Reason struct {
	Component [2]int // the sites of the component's function and of its tag, or -1
	Position  func() diag.Position
	What      string
	Element   string // the id that a handler is bound to
}

// ErrAgain says that the page must be rendered once more, because the runtime has
// been told to leave more to the browser.
var ErrAgain = errors.New("the page must be rendered again")

// ErrTooLarge says that the page's code and data are too entangled to follow.
var ErrTooLarge = errors.New("the linker ran out of room")

// Link returns the program of a page, or nil if there is nothing for it to do.
// With a filter, it has only the actions of the components that pass.
func Link(render Render, filter func(component [2]int) bool) (program *Program, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case stopped:
			program, err = nil, failure.error
		default:
			panic(failure)
		}
	}()
	namespaces := map[int]value{}
	mayAssign := true
	for {
		l := newLinker(render, namespaces)
		l.ask("actions", &l.actions)
		if l.actions.Again {
			return nil, ErrAgain
		}
		if filter != nil {
			l.actions.Bindings = slices.DeleteFunc(l.actions.Bindings, func(b binding) bool { return !filter(b.Component) })
			l.actions.Steps = slices.DeleteFunc(l.actions.Steps, func(s step) bool { return !filter(s.Component) })
		}
		if mayAssign && l.actions.MayAssign {
			l.assigns = &assignments{}
		}
		l.analyse()
		l.fold()
		if l.assigns != nil && !l.canAssign() {
			mayAssign = false
			continue
		}
		if l.importLazily() || l.extend() {
			continue
		}
		g := l.emit()
		if l.extend() { // writing a value may have been the first look at it
			continue
		}
		if len(l.errs) > 0 {
			return nil, errors.Join(l.errs...)
		}
		return g.arrange(), nil
	}
}

// stopped carries an error of the VM out of the deeply recursive passes.
type stopped struct{ error }

// linker holds one attempt at a page's program.
type linker struct {
	Render
	heap
	analysis
	actions    actions
	namespaces map[int]value // of the modules that are imported on demand
	packages   []packageUse
	assigns    *assignments // nil unless signals are taken for variables
	errs       []error
	warnings   []error
}

func newLinker(render Render, namespaces map[int]value) *linker {
	l := &linker{Render: render, namespaces: namespaces}
	l.objects, l.cells = map[int]*object{}, map[int]*slot{}
	l.outside = &flow{unknown: true, sink: true}
	l.operations, l.symbolKeys = map[string]*compile.Code{}, map[string]value{}
	l.fixedKeys, l.blindWrites, l.holders = map[string]bool{}, map[string]bool{}, map[string]*flow{}
	l.exports, l.shared = map[packageExport]bool{}, map[sharedKey][]*flow{}
	return l
}

func (l *linker) ask(question string, answer any, args ...any) {
	if err := l.Ask(question, answer, args...); err != nil {
		panic(stopped{err})
	}
}

// importLazily runs the modules that the script imports on demand, and reports whether any was new.
func (l *linker) importLazily() (more bool) {
	for _, module := range l.wanted {
		if _, ok := l.namespaces[module]; ok {
			continue
		}
		var answer struct {
			Namespace value
			Faults    []Report
			Again     bool
		}
		l.ask("lazy", &answer, module)
		if answer.Again {
			panic(stopped{ErrAgain})
		}
		l.namespaces[module], more = answer.Namespace, true
		for _, report := range answer.Faults {
			l.errs = append(l.errs, l.Diagnose(report))
		}
	}
	if len(l.errs) > 0 {
		panic(stopped{errors.Join(l.errs...)})
	}
	return more
}

// usage is what the script uses besides the objects that it has asked for.
type usage struct {
	Exports   []packageExport `json:"exports"`
	Names     []string        `json:"names"` // globals, and properties of what is unknown
	HasScript bool            `json:"hasScript"`
}

// extend has the runtime add what must be repeated for the script to have all that it
// uses, and reports whether the analysis must start over.
func (l *linker) extend() (more bool) {
	names := map[string]bool{}
	for key, fixed := range l.fixedKeys {
		if fixed {
			names[key] = true
		}
	}
	for _, f := range l.frames {
		for _, name := range f.owner.code.Globals {
			names[name] = true
		}
	}
	n := usage{Exports: []packageExport{}, Names: slices.AppendSeq([]string{}, maps.Keys(names)), HasScript: len(l.actions.Bindings)+len(l.actions.Steps) > 0}
	n.Exports = slices.AppendSeq(n.Exports, maps.Keys(l.exports))
	slices.SortFunc(n.Exports, func(a, b packageExport) int { return cmp.Or(a.Index-b.Index, cmp.Compare(a.Name, b.Name)) })
	request, _ := json.Marshal(n) // strings and numbers

	var answer struct {
		Again, More bool
		Packages    []packageUse
	}
	l.ask("extend", &answer, string(request))
	if answer.Again {
		panic(stopped{ErrAgain})
	}
	l.packages = answer.Packages
	return answer.More
}

// packageUse is a package that the page imports.
type packageUse struct {
	Index  int
	Effect bool // the script imports it whether it uses an export or not
	Lazy   *int // the module that the script imports on demand, if that is what leads to it
}
