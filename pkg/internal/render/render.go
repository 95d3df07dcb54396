// Package render runs a graph's modules in the engine. A page's module goes in; out
// come its markup, the sheets that it links, and the program of its script. It is
// the Go half of the runtime in package modules.
package render

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Renderer runs the modules of one graph. It is safe for concurrent use.
type Renderer struct {
	runtime Runtime
	Inputs
	pool      *engine.Pool
	scripts   sync.Map // of *engine.Script, by name
	usesState func(*graph.Module) bool
	positions sync.Map // of diag.Position, by a stack
	linked    sync.Map // of *linked, by the digest of a shape
}

// Inputs is what the code that is run can see.
type Inputs struct {
	Graph       *graph.Graph
	Library     *collection.Library // nil while the config runs
	Media       *media.Library
	Highlighter *highlight.Highlighter // for code whose colours are in attributes
	Config      site.Config
	Env         map[string]any // import.meta.env
	Flavor      Flavor         // nil while the config runs
	Catalog     modules.Catalog
	Bridge      *Bridge
}

// New returns a renderer that runs code in a pool from Runtime.NewPool. Closing it closes that.
func New(runtime Runtime, inputs Inputs, pool *engine.Pool) *Renderer {
	return &Renderer{runtime: runtime, Inputs: inputs, usesState: inputs.Graph.Importers("kastro/state"), pool: pool}
}

// Close frees the renderer's VMs.
func (r *Renderer) Close() { r.pool.Close() }

// Request names a page. Its JSON is the runtime's Request.
type Request struct {
	Module       int               `json:"module"`
	URL          string            `json:"url"` // absolute
	Lang         string            `json:"lang"`
	Languages    []string          `json:"languages"`
	Translations map[string]string `json:"translations"`    // the page's URL in each language
	Entry        *int              `json:"entry,omitempty"` // the Markdown that the module is the layout of
	Path         *Path             `json:"path,omitempty"`
	Preview      any               `json:"preview,omitempty"`   // the name of an export, or the place of a frame
	UsesState    bool              `json:"usesState,omitempty"` // so its JSX is likely to ship
	Reuse        bool              `json:"reuse,omitempty"`     // other pages follow, so what this one works out may be kept for them

	Dialect string `json:"dialect,omitempty"` // the native module that exports the runtime's Dialect, if the flavor has one
	Caller  *int   `json:"caller,omitempty"`  // the module that calls the endpoint, if the flavor has its own way

	Addresses Addresses     `json:"-"`
	Route     *route.Route  `json:"-"`
	RoutePath string        `json:"-"`
	Pattern   route.Pattern `json:"-"`
	Explain   bool          `json:"-"` // asks for the Parts of the result
	Subject   any           `json:"-"` // what Resume is working on, for the calls of its module

	Transformed bool                    `json:"-"` // asks for Consulted, since the markup will change
	Elements    map[string]page.Element `json:"-"` // what it will have then, if that is known
}

// Result is a rendered page. If rendering failed, it still has Console.
type Result struct {
	Markup       string // or what an endpoint answered
	Answer       Answer
	Sheets       []SheetUse
	Fonts        []FontUse
	Program      *link.Program // nil if the page is not live
	Parts        []Part
	Value        json.RawMessage // of Export
	Dependencies []bridge.Dependency
	Spliced      []string // the files whose Markdown is in the markup
	Inlines      []string // the scripts of its components, by name
	Warnings     []error
	Console      []engine.ConsoleLine
	Reads        engine.Reads
	HitLimit     bool          // Resume was stopped for its time or its memory
	VolatileRead diag.Position // where it first read what Reads.Volatile names
	Effort       Effort

	// Consulted has what the script takes each id for; the zero Element if there is none.
	Consulted map[string]page.Element
}

// Effort is how much of the work for a page was done, and how much was taken from other pages.
type Effort struct {
	Passes     int  `json:"-"`
	Modules    bool // they had run for an earlier page
	Loads      int  // of packages and data files, which had
	Components int  // whose markup was reused
	Script     bool `json:"-"` // it had been linked
}

// SheetUse is a stylesheet that a page links.
type SheetUse struct {
	Sheet  string   `json:"sheet"` // its name in the graph
	Values []string `json:"values,omitempty"`
	Shared bool     `json:"shared,omitempty"`
}

// Page renders a page.
func (r *Renderer) Page(ctx context.Context, request Request) (Result, error) {
	return r.run(ctx, request, func(t *Task, encoded string, first bool) error {
		outcome, err := t.pass("render", encoded, first)
		if err != nil {
			return err
		}
		if err := t.output(); err != nil {
			return err
		}
		t.Markup, err = t.splice(t.Markup)
		if err == nil && outcome.Live {
			err = t.linkOnce(outcome.Shape)
		}
		if err != nil {
			return err
		}
		t.placeScripts()
		t.takeUses()
		return nil
	})
}

// Endpoint calls an endpoint.
func (r *Renderer) Endpoint(ctx context.Context, request Request) (Result, error) {
	return r.run(ctx, request, func(t *Task, encoded string, first bool) error {
		if _, err := t.pass("endpoint", encoded, first); err != nil {
			return err
		}
		return t.output()
	})
}

func (t *Task) output() error {
	output, err := t.vm.Call("__kastro.output")
	if data, ok := output.([]byte); ok {
		output = string(data)
	}
	t.Markup, _ = output.(string)
	return err
}

// Export runs a module, and returns one of its exports as JSON.
func (r *Renderer) Export(ctx context.Context, request Request, name string) (Result, error) {
	return r.evaluate(ctx, request, "read", name)
}

// Apply runs a module, and calls a function of another with its exports and an
// argument. The result's Value is what that returns.
func (r *Renderer) Apply(ctx context.Context, request Request, module *graph.Module, name string, argument any) (Result, error) {
	encoded, err := json.Marshal(argument)
	if err != nil {
		return Result{}, err
	}
	return r.evaluate(ctx, request, "apply", module.ID, name, string(encoded))
}

func (r *Renderer) evaluate(ctx context.Context, request Request, function string, args ...any) (Result, error) {
	return r.run(ctx, request, func(t *Task, encoded string, first bool) error {
		outcome, err := t.pass(function, append([]any{encoded, first}, args...)...)
		t.Value = outcome.Value
		return err
	})
}

// maxPasses is far more than a page needs: one pass finds all the steps that need a
// browser, bar those that hide behind another.
const maxPasses = 32

func (r *Renderer) run(ctx context.Context, request Request, attempt func(t *Task, request string, first bool) error) (Result, error) {
	request.UsesState = r.usesState(r.Graph.Modules[request.Module])
	t := &Task{Renderer: r, Request: request}
	encoded, err := json.Marshal(request)
	if err != nil {
		return Result{}, err
	}
	err = r.pool.Do(ctx, func(vm *engine.VM) error {
		t.vm = vm
		defer t.takeReads()
		if err := errors.Join(vm.Expose("__host", t.answer), r.runtime.load(vm)); err != nil {
			return err
		}
		for pass := range maxPasses {
			t.hasTemplate = nil
			t.Result, t.elements = Result{Dependencies: t.Dependencies}, request.Elements // a discarded pass has a say in the next one
			if err := attempt(t, string(encoded), pass == 0); !errors.Is(err, link.ErrAgain) {
				t.Effort.Passes = pass + 1
				return t.explain(err)
			}
			vm.Reset()
		}
		return diag.Errorf(t.entry(), "the page needs the browser in other places each time that it renders").
			WithHint("Put the code that acts on the browser into dom.run(() => …).")
	})
	return t.Result, err
}

func (t *Task) takeReads() {
	t.Console, t.Reads = t.vm.Console(), t.vm.Reads()
	if t.Reads.Volatile() == "" {
		return
	}
	// Mapping a frame to its source takes longer than a page does.
	stack := t.vm.VolatileStack()
	at, known := t.positions.Load(stack)
	if !known {
		at, _ = t.inFrames(engine.ParseStack(stack))
		t.positions.Store(stack, at)
	}
	t.VolatileRead = at.(diag.Position)
}

// outcome is what the runtime says of a pass.
type outcome struct {
	Value       json.RawMessage
	Again, Live bool
	Effort      Effort
	Shape       *shape
	Faults      []fault
	Warnings    []link.Report
	uses
}

// fault is what some code has thrown.
type fault struct {
	link.Report
	Cause int // for engine.VM.Cause, if a call to Go threw it
}

func (t *Task) pass(function string, args ...any) (o outcome, err error) {
	answer, err := t.vm.Await("__kastro."+function, args...)
	if thrown, ok := errors.AsType[*engine.Exception](err); ok && (thrown.Kind == engine.Thrown || thrown.Kind == engine.Stalled) {
		// What goes wrong in a discarded pass means nothing.
		if t.Ask("again", &o.Again) == nil && o.Again {
			return o, link.ErrAgain
		}
	}
	if err == nil {
		err = decode(answer, &o)
	}
	t.uses, t.Effort = o.uses, o.Effort
	t.Dependencies = append(t.Dependencies, o.Dependencies...)
	switch {
	case err != nil:
		return o, err
	case o.Again:
		return o, link.ErrAgain
	}
	var errs []error
	for _, fault := range o.Faults {
		// What is wrong with a file that the code asked for has its place in that file.
		if cause := t.vm.Cause(fault.Cause); cause != nil && diag.From(cause)[0].File != "" {
			errs = append(errs, cause)
		} else {
			errs = append(errs, t.Diagnose(fault.Report))
		}
	}
	if rejections := t.vm.Rejections(); len(errs) == 0 && len(rejections) > 0 {
		// A callback that ran after the pass had answered may have asked for another.
		if t.Ask("again", &o.Again) == nil && o.Again {
			return o, link.ErrAgain
		}
		for _, rejection := range rejections {
			errs = append(errs, t.explain(rejection))
		}
	}
	for _, report := range o.Warnings {
		d := t.Diagnose(report)
		d.Severity = diag.Warning
		t.Warnings = append(t.Warnings, d)
	}
	return o, errors.Join(errs...)
}

func decode(answer, into any) error {
	text, _ := answer.(string)
	if into == nil {
		return nil
	}
	if err := json.Unmarshal([]byte(text), into); err != nil {
		return fmt.Errorf("reading the runtime's answer: %w", err)
	}
	return nil
}
