package tool

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
)

// defaultTime is longer than a page has: one call may compile all of Bootstrap.
const defaultTime = 2 * time.Minute

// A worker is a tool's VM, which takes one call at a time.
type worker struct {
	mu      sync.Mutex
	pool    *engine.Pool
	vm      *engine.VM // the pool replaces one that has hit a limit
	lasting []dependency
	noted   map[subject]bool
	current *task
}

// A task is one call in a worker.
type task struct {
	*Runner
	worker *worker
	call   Call
	outcome
}

// outcome is what came of a call that succeeded.
type outcome struct {
	value                 json.RawMessage
	warnings              []*diag.Diagnostic
	dependencies, lasting []dependency
	volatile              bool // it has used the network
}

func (w *worker) close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.drop()
}

func (w *worker) drop() {
	if w.pool != nil {
		w.pool.Close()
	}
	w.pool, w.vm, w.lasting = nil, nil, nil
}

func (w *worker) run(ctx context.Context, r *Runner, call Call, input string) (outcome, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !r.lastingHolds(w.lasting) {
		w.drop()
	}
	if w.pool == nil {
		locate := func(operation, virtual string) (string, string) { return w.current.locate(operation, virtual) }
		limits := r.Limits
		limits.Time = cmp.Or(limits.Time, defaultTime)
		w.pool = engine.NewPool(engine.Options{Jobs: 1, Limits: limits, Locate: locate, KeepGlobals: true, Compiled: r.Compiled})
	}
	t := &task{Runner: r, worker: w, call: call}
	w.current = t
	defer func() { w.current = nil }()
	err := w.pool.Do(ctx, func(vm *engine.VM) error {
		defer func() { r.Print(vm.Console()) }()
		return t.runIn(vm, input)
	})
	if thrown, ok := errors.AsType[*engine.Exception](err); ok {
		err = t.explain(thrown)
	}
	t.lasting = slices.Clip(w.lasting)
	return t.outcome, err
}

func (t *task) runIn(vm *engine.VM, input string) error {
	if w := t.worker; vm != w.vm {
		w.lasting, w.noted = nil, map[subject]bool{}
		if err := w.start(vm); err != nil {
			return err
		}
		w.vm = vm
	}
	encoded, err := vm.Await("__tool.run", t.call.Function, input)
	if err != nil {
		return err
	}
	var reply struct {
		Value    json.RawMessage
		Error    *report
		Warnings []report
	}
	text, _ := encoded.(string)
	if err := json.Unmarshal([]byte(text), &reply); err != nil {
		return err
	}
	if reply.Error != nil {
		return t.diagnose(*reply.Error, diag.Errorf)
	}
	for _, warning := range reply.Warnings {
		t.warnings = append(t.warnings, t.diagnose(warning, diag.Warningf))
	}
	t.value, t.volatile = reply.Value, len(vm.Reads().URLs) > 0
	return nil
}

// start gives a new VM the runtime, and its one way to call Go; see runtime/host.ts.
func (w *worker) start(vm *engine.VM) error {
	err := vm.Expose("__host", func(args []any) (any, error) {
		question, _ := args[0].(string)
		argument, _ := args[1].(string)
		answer, err := w.current.serve(vm, subject{question, argument})
		if err != nil {
			return nil, err
		}
		encoded, err := json.Marshal(answer)
		return string(encoded), err
	})
	if err != nil {
		return err
	}
	script, err := runtimeScript(w.current.Compiled)
	if err != nil {
		return err
	}
	return vm.Load(script)
}

// serve answers the VM, and notes that the result depends on the answer.
func (t *task) serve(vm *engine.VM, s subject) (any, error) {
	var question Question
	switch s.Question {
	case askModule:
		question = Answer(func(file string) (moduleInfo, error) { return t.define(vm, file) })
	case askImport:
		question = Answer(t.follow)
	case askVariable:
		question = Answer(func(name string) (any, error) {
			t.keep(subject{askVariable, name})
			if value, isSet := t.Env[name]; isSet {
				return value, nil
			}
			return nil, nil
		})
	case "variables":
		return slices.Sorted(maps.Keys(t.Env)), nil
	default:
		answer, err := t.answer(t.call, s)
		t.dependencies = append(t.dependencies, dependency{s, sumOf(answer, err)})
		return answer, err
	}
	return question(json.RawMessage(s.Argument))
}

// keep notes a lasting dependency. It comes before the reading, so that a file that is saved
// in between counts as changed.
func (t *task) keep(s subject) {
	if w := t.worker; !w.noted[s] {
		w.noted[s] = true
		w.lasting = append(w.lasting, dependency{s, t.lastingSum(s)})
	}
}
