// Package client makes a page's script out of what its render left behind: the
// handlers that were bound, the steps that were put off, and the values that
// those lead to.
//
//	analyse  follows the code through the values, to learn what is read and changed
//	fold     replaces each path that cannot change by the value at its end
//	emit     writes what is left as a graph of definitions and actions
//	arrange  rolls repeated parts of the graph into loops over tables
//	Merge    joins the programs of pages that differ only in their data
//
// It reads the VM through Render, and knows neither the engine nor the syntax tree.
package client

import (
	"errors"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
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
	// IsImportedForEffect reports whether the site imports a package for no name.
	IsImportedForEffect(pkg int) bool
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
	for {
		l := newLinker(render, namespaces)
		l.ask("actions", &l.actions)
		if filter != nil {
			l.actions.Bindings = slices.DeleteFunc(l.actions.Bindings, func(b binding) bool { return !filter(b.Component) })
			l.actions.Steps = slices.DeleteFunc(l.actions.Steps, func(s step) bool { return !filter(s.Component) })
		}
		l.analyse()
		if l.extend() {
			continue
		}
		l.fold()
		g := l.emit()
		for _, report := range l.actions.Faults {
			l.errs = append(l.errs, render.Diagnose(report))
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
	errs       []error
	warnings   []error
}

func newLinker(render Render, namespaces map[int]value) *linker {
	l := &linker{Render: render, namespaces: namespaces}
	l.objects, l.cells = map[int]*object{}, map[int]*slot{}
	l.outside = &flow{unknown: true, sink: true}
	l.fixedKeys, l.holders = map[string]bool{}, map[string]*flow{}
	return l
}

func (l *linker) ask(question string, answer any, args ...any) {
	if err := l.Ask(question, answer, args...); err != nil {
		panic(stopped{err})
	}
}

// extend has the runtime do what the analysis found to be missing, and reports
// whether the analysis must start over.
func (l *linker) extend() (more bool) {
	for _, step := range l.volatile {
		l.ask("recompute", nil, step)
	}
	for _, o := range l.remade {
		var added bool
		l.ask("replay", &added, o.ref)
		more = more || added
	}
	for _, module := range l.wanted {
		if _, ok := l.namespaces[module]; ok {
			continue
		}
		var answer struct {
			Namespace value
			Faults    []Report
		}
		l.ask("lazy", &answer, module)
		l.namespaces[module], more = answer.Namespace, true
		for _, report := range answer.Faults {
			l.errs = append(l.errs, l.Diagnose(report))
		}
	}
	var again bool
	if l.ask("again", &again); again {
		panic(stopped{ErrAgain})
	}
	if len(l.errs) > 0 {
		panic(stopped{errors.Join(l.errs...)})
	}
	return more
}
