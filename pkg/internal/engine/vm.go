package engine

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// VM is one JavaScript realm, lent to one task at a time.
//
// Values cross as follows. From JavaScript, undefined and null are nil, every
// number is a float64, and a boolean, string or Uint8Array is a bool, string or
// []byte; anything else is an Opaque. To JavaScript, nil is undefined, and int,
// int64, []string, []any and map[string]any are accepted too.
type VM struct {
	pool *Pool
	js   *qjs.Runtime

	// What lasts from task to task.
	builtIns qjs.Snapshot
	keeper   *qjs.Keeper
	repeats  map[string]recorded // by their JSON
	loaded   map[*Script]bool
	exposed  map[string]hostFunc
	paths    map[string][]qjs.Key // Call's dotted names, split and interned
	modules  map[string]qjs.Value // the exports of the files in web/ and node/
	require  qjs.Value
	wasm     *webAssembly // nil until it is used
	spoiled  bool         // a global could not be restored

	watch watch
	task  taskState
}

// taskState is what Reset clears.
type taskState struct {
	started    time.Time
	loop       loop
	console    console
	states     map[string]qjs.Value // what the APIs keep for one task, such as the scratch folder
	causes     causes
	rejections map[qjs.Value]int // unhandled promises, and in which order they came
	rejected   int
	files      map[string]bool
	urls       map[string]bool
	reads      Reads        // the rest of them
	culprit    string       // the stack at the first read that was volatile
	present    Period       // from the first `new Date()` to the last
	journal    *qjs.Journal // nil until the task starts one

	recordings   []recording // those that are open, outermost first
	unrepeatable int         // the calls of the host that no recording may have
	mark         *qjs.Mark
}

// Context ends when the task is cancelled, or is out of time. It is for host functions that take long.
func (vm *VM) Context() context.Context { return vm.watch.budget }

// Opaque stands for a JavaScript value that has no Go form.
type Opaque struct{}

func newVM(p *Pool) (*VM, error) {
	vm := &VM{
		pool:    p,
		loaded:  map[*Script]bool{},
		repeats: map[string]recorded{},
		exposed: map[string]hostFunc{},
		paths:   map[string][]qjs.Key{},
		modules: map[string]qjs.Value{},
		watch:   idleWatch(),
		task:    taskState{started: time.Now()},
	}
	var err error
	if vm.js, err = qjs.New(p.opts.Limits.Memory, qjs.Hooks{Poll: vm.poll, Rejection: vm.trackRejection}); err != nil {
		return nil, err
	}
	if err := vm.run(vm.installAPIs); err != nil {
		vm.close()
		return nil, fmt.Errorf("cannot start a JavaScript VM: %w", err)
	}
	vm.builtIns = vm.js.Snapshot()
	vm.keeper = vm.js.NewKeeper(&vm.builtIns)
	return vm, nil
}

func idleWatch() watch {
	return watch{caller: context.Background(), budget: context.Background()}
}

func (vm *VM) close() {
	if vm.wasm != nil {
		vm.wasm.close()
	}
	_ = vm.js.Close() // nothing can be done about memory that will not unmap
	vm.js = nil
}

// finish ends a task, and reports whether the VM is fit for another.
func (vm *VM) finish() bool {
	if vm.watch.stopped != nil || vm.watch.depth != 0 {
		return false
	}
	vm.watch = idleWatch()
	vm.Reset()
	vm.js.Tidy()
	return !vm.spoiled && !vm.js.OutOfMemory()
}

// Load evaluates s, unless this VM already has. The globals that s defines,
// replaces or deletes stay so for later tasks.
func (vm *VM) Load(s *Script) error {
	if vm.loaded[s] {
		return nil
	}
	return vm.run(func() (err error) {
		vm.js.Record(vm.builtIns, func() {
			var result qjs.Value
			if result, err = vm.evaluate(s); err == nil {
				vm.js.Free(result)
			}
		})
		vm.loaded[s] = err == nil
		return err
	})
}

// Expose makes fn a global function that lasts from task to task. Exposing a name
// again only swaps fn. An error from fn is thrown as an Error; if that reaches Go
// again, its Exception unwraps to the original. fn may use Load and Call.
func (vm *VM) Expose(name string, fn func(args []any) (any, error)) error {
	if _, known := vm.exposed[name]; !known {
		err := vm.run(func() (err error) {
			function := vm.newFunction(name, func(args arguments) (any, error) {
				for i := range args {
					args[i] = hide(args[i])
				}
				return vm.exposed[name](args)
			})
			if function.Failed() {
				return vm.caught()
			}
			defer vm.js.Free(function)
			vm.js.Record(vm.builtIns, func() {
				err = vm.discard(vm.js.With(vm.js.Dup(vm.js.Global), name, function, false))
			})
			return err
		})
		if err != nil {
			return err
		}
	}
	vm.exposed[name] = fn
	return nil
}

// Call calls a function that is a property of globalThis, or is reached from one
// by a dotted path. It runs no microtasks.
//
// When the task has hit a limit, Load and Await fail at once, but Call still
// works for a moment, so that the caller can ask what was running.
func (vm *VM) Call(fn string, args ...any) (result any, err error) {
	defer vm.allowInquiry()()
	err = vm.run(func() error {
		v, err := vm.call(fn, args)
		if err == nil {
			result = hide(vm.js.ToGo(v))
			vm.js.Free(v)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// Await is Call, after which it runs the event loop until the result, if that is
// a promise, has settled and no microtask is left. It does not wait for other
// timers or requests. A promise that nothing can settle is a Stalled exception.
func (vm *VM) Await(fn string, args ...any) (result any, err error) {
	err = vm.run(func() error {
		v, err := vm.call(fn, args)
		if err != nil {
			return err
		}
		defer vm.js.Free(v)
		if err := vm.runLoop(v); err != nil {
			return err
		}
		state := vm.js.State(v)
		if state == qjs.NotAPromise {
			result = hide(vm.js.ToGo(v))
			return nil
		}
		outcome := vm.js.Result(v)
		defer vm.js.Free(outcome)
		if state == qjs.Rejected {
			vm.trackRejection(v, true)
			return vm.exception(outcome)
		}
		result = hide(vm.js.ToGo(outcome))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (vm *VM) call(path string, args []any) (qjs.Value, error) {
	keys, ok := vm.paths[path]
	if !ok {
		for name := range strings.SplitSeq(path, ".") {
			keys = append(keys, vm.js.NewKey(name))
		}
		vm.paths[path] = keys
	}
	this, fn := qjs.Undefined(), vm.js.Dup(vm.js.Global)
	defer func() { vm.js.Free(this, fn) }()
	for _, key := range keys {
		vm.js.Free(this)
		this, fn = fn, qjs.Undefined()
		if this.IsObject() {
			fn = vm.js.Get(this, key)
		}
		if fn.Failed() {
			return fn, vm.caught()
		}
	}
	if !vm.js.IsFunction(fn) {
		return qjs.Undefined(), &Exception{Name: "TypeError", Message: path + " is not a function"}
	}
	return vm.invoke(fn, this, args...)
}

// invoke calls fn with Go values. The caller frees the result.
func (vm *VM) invoke(fn, this qjs.Value, args ...any) (qjs.Value, error) {
	values := make([]qjs.Value, 0, 8)
	defer func() { vm.js.Free(values...) }()
	for _, arg := range args {
		v := vm.js.FromGo(arg)
		if v.Failed() {
			return v, vm.caught()
		}
		values = append(values, v)
	}
	result := vm.js.Call(fn, this, values...)
	if result.Failed() {
		return result, vm.caught()
	}
	return result, nil
}

// discard frees a result of which only success matters.
func (vm *VM) discard(v qjs.Value) error {
	if v.Failed() {
		return vm.caught()
	}
	vm.js.Free(v)
	return nil
}

// hide keeps references into the VM from leaving this package.
func hide(x any) any {
	if _, ok := x.(qjs.Value); ok {
		return Opaque{}
	}
	return x
}

// Reset drops pending timers, requests and microtasks, undoes the task's changes
// to the globals and to the built-in classes, and clears Console, Reads and
// Rejections. The time budget runs on.
func (vm *VM) Reset() {
	if vm.task.journal != nil {
		vm.task.journal.Close()
	}
	vm.keeper.Release(vm.task.mark)
	vm.keeper.EndTask()
	vm.js.DropJobs()
	vm.task.loop.free(vm.js)
	for _, state := range vm.task.states {
		vm.js.Free(state)
	}
	for promise := range vm.task.rejections {
		vm.js.Free(promise)
	}
	vm.task = taskState{started: time.Now()}
	if !vm.pool.opts.KeepGlobals && !vm.js.Restore(vm.builtIns) {
		vm.spoiled = true
	}
}
