// Package qjs binds the C API of QuickJS, as modernc.org/libquickjs translates
// it to Go. It holds all of the engine's unsafe code: source text and Go values
// come in, JavaScript values go out. It needs a 64-bit target.
//
// The ready-made wrapper, modernc.org/quickjs, cannot name a script, read a
// promise's state, drop jobs, track rejections or tell when memory ran out.
//
// Values are counted references, as in C. A method's result belongs to the
// caller, who frees it; arguments are only borrowed. A method that fails returns
// a value for which Failed is true, and Catch then gives what was thrown.
package qjs

import (
	"errors"
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/libquickjs"
)

const (
	// maxDepth bounds recursion, in the library's slots: one for a plain call, up
	// to nine for a call through a built-in. Go would abort the process at about
	// 40,000 on arm64, where frames are largest.
	maxDepth = 10_000

	// pollEvery is the number of calls and jumps between two polls. QuickJS's own
	// 10,000 would let a loop over a slow built-in outlive its deadline by minutes.
	pollEvery = 100
)

// Hooks are the calls that a Runtime makes to its owner.
type Hooks struct {
	// Poll is asked often while code runs. True stops the code, past any catch.
	Poll func() bool
	// Rejection reports a promise that was rejected with no handler, and reports
	// it again, as handled, if it gets one later.
	Rejection func(promise Value, handled bool)
}

// Runtime is one JavaScript heap with one global object. One goroutine may use
// it at a time.
type Runtime struct {
	tls       *libc.TLS
	rt, ctx   uintptr
	heap      heap
	externals externals
	pinned    []any // Go functions that only C memory points to

	callJob, emptyJob uintptr
	stacks            map[string]Value // see KnownStack
	polls             int

	// Global is the global object. It is never freed.
	Global Value

	errorCtor Value
}

// New returns a runtime that may use about memoryLimit bytes.
func New(memoryLimit int64, hooks Hooks) (*Runtime, error) {
	r := &Runtime{tls: libc.NewTLS(), stacks: map[string]Value{}}
	r.rt = r.newHeap(memoryLimit)
	if r.rt != 0 {
		r.ctx = lib.XJS_NewContext(r.tls, r.rt)
	}
	if r.ctx == 0 {
		return nil, errors.Join(errors.New("no memory for a JavaScript VM"), r.Close())
	}
	r.Global = Value{lib.XJS_GetGlobalObject(r.tls, r.ctx)}
	r.errorCtor = r.Field(r.Global, "Error")

	lib.XJS_SetMaxStackSize(r.tls, r.rt, maxDepth)
	lib.XJS_SetInterruptHandler(r.tls, r.rt, r.pin(func(*libc.TLS, uintptr, uintptr) int32 {
		r.polls++
		if hooks.Poll() {
			// An async function turns even this stop into a rejection and lets its
			// caller run on, so the very next step has to ask again.
			r.pollIn(0)
			return 1
		}
		r.pollIn(pollEvery)
		return 0
	}), 0)
	r.pollIn(pollEvery)
	lib.XJS_SetHostPromiseRejectionTracker(r.tls, r.rt, r.pin(func(_ *libc.TLS, _ uintptr, promise, _ lib.TJSValue, handled int32, _ uintptr) {
		hooks.Rejection(Value{promise}, handled != 0)
	}), 0)
	r.callJob = r.pin(func(_ *libc.TLS, _ uintptr, _ int32, argv uintptr) lib.TJSValue {
		return r.Call(*at[Value](argv), Undefined()).raw
	})
	r.emptyJob = r.pin(func(*libc.TLS, uintptr, int32, uintptr) lib.TJSValue { return Undefined().raw })
	return r, nil
}

// Close unmaps the whole heap without visiting its objects. So it needs no value
// to be freed first, and is safe after a panic has gone through the interpreter.
func (r *Runtime) Close() error {
	r.tls.Close()
	r.rt, r.ctx = 0, 0
	return r.heap.pages.Close()
}

// at views C memory as a T.
func at[T any](address uintptr) *T { return (*T)(unsafe.Add(nil, address)) }

// pin returns a Go function as a C function pointer, which for translated code is
// the address of the closure, and keeps that closure alive.
func (r *Runtime) pin(fn any) uintptr {
	r.pinned = append(r.pinned, fn)
	return (*[2]uintptr)(unsafe.Pointer(&fn))[1]
}

func (r *Runtime) pollIn(steps int32) {
	if r.ctx != 0 {
		at[lib.TJSContext](r.ctx).Finterrupt_counter = steps
	}
}

// Steps returns about how many calls and jumps code has made.
func (r *Runtime) Steps() int {
	return (r.polls+1)*pollEvery - int(at[lib.TJSContext](r.ctx).Finterrupt_counter)
}

// PollSoon makes the next call or jump ask Hooks.Poll.
func (r *Runtime) PollSoon() { r.pollIn(0) }

// cString copies s to C memory and ends it with a zero. The copy does not count
// towards the limit, and freeC releases it.
func (r *Runtime) cString(s string) uintptr {
	p, err := r.heap.pages.UintptrMalloc(len(s) + 1)
	if err != nil {
		panic(err) // the system has no memory left, which Go does not survive either
	}
	buffer := unsafe.Slice(at[byte](p), len(s)+1)
	buffer[copy(buffer, s)] = 0
	return p
}

func (r *Runtime) freeC(p uintptr) {
	_ = r.heap.pages.UintptrFree(p) // a page that stays mapped is retried by Close
}

// Compile turns a global-scope script into bytecode that any runtime can Run.
// Stack traces call the script name. When ok is false, use Catch.
func (r *Runtime) Compile(name, source string) (bytecode string, ok bool) {
	cName, cSource := r.cString(name), r.cString(source)
	defer r.freeC(cName)
	defer r.freeC(cSource)
	fn := Value{lib.XJS_Eval(r.tls, r.ctx, cSource, lib.Tsize_t(len(source)), cName, lib.MJS_EVAL_TYPE_GLOBAL|lib.MJS_EVAL_FLAG_COMPILE_ONLY)}
	if fn.Failed() {
		return "", false
	}
	defer r.Free(fn)
	size := r.tls.Alloc(8)
	defer r.tls.Free(8)
	p := lib.XJS_WriteObject(r.tls, r.ctx, size, fn.raw, lib.MJS_WRITE_OBJ_BYTECODE)
	if p == 0 {
		return "", false
	}
	defer lib.Xjs_free(r.tls, r.ctx, p)
	return string(unsafe.Slice(at[byte](p), *at[int](size))), true
}

// Run evaluates bytecode from Compile and gives the script's last value.
func (r *Runtime) Run(bytecode string) Value {
	p := r.cString(bytecode)
	fn := Value{lib.XJS_ReadObject(r.tls, r.ctx, p, lib.Tsize_t(len(bytecode)), lib.MJS_READ_OBJ_BYTECODE)}
	r.freeC(p)
	if fn.Failed() {
		return fn
	}
	return Value{lib.XJS_EvalFunction(r.tls, r.ctx, fn.raw)}
}

// withArgs lays values out as a C array for the time of a call.
func (r *Runtime) withArgs(args []Value, call func(argc int32, argv uintptr) lib.TJSValue) Value {
	size := (len(args) + 1) * int(unsafe.Sizeof(Value{}))
	argv := r.tls.Alloc(size)
	defer r.tls.Free(size)
	copy(unsafe.Slice(at[Value](argv), len(args)), args)
	return Value{call(int32(len(args)), argv)}
}

// Call calls a function.
func (r *Runtime) Call(fn, this Value, args ...Value) Value {
	return r.withArgs(args, func(argc int32, argv uintptr) lib.TJSValue {
		return lib.XJS_Call(r.tls, r.ctx, fn.raw, this.raw, argc, argv)
	})
}

// NewFunction returns a JavaScript function that calls fn, which is kept for as
// long as the runtime.
func (r *Runtime) NewFunction(name string, fn func(args []Value) Value) Value {
	cName := r.cString(name)
	defer r.freeC(cName)
	pointer := r.pin(func(_ *libc.TLS, _ uintptr, _ lib.TJSValue, argc int32, argv uintptr) lib.TJSValue {
		return fn(unsafe.Slice(at[Value](argv), argc)).raw
	})
	return Value{lib.XJS_NewCFunction2(r.tls, r.ctx, pointer, cName, 0, lib.EJS_CFUNC_generic, 0)}
}

// NewError returns an Error. It gets its stack when it is thrown, unless it has
// been given one by then.
func (r *Runtime) NewError(message string) Value {
	return r.With(Value{lib.XJS_NewError(r.tls, r.ctx)}, "message", message, false)
}

// Stack returns the stack of the running code, as an Error would have it.
func (r *Runtime) Stack() string {
	defer r.pollIn(at[lib.TJSContext](r.ctx).Finterrupt_counter)
	r.pollIn(pollEvery) // or the call below could be the one that is stopped
	probe := Value{lib.XJS_CallConstructor(r.tls, r.ctx, r.errorCtor.raw, 0, 0)}
	if probe.Failed() {
		r.Free(r.Catch())
		return ""
	}
	stack := r.Field(probe, "stack")
	defer r.Free(probe, stack)
	text, _ := r.ToGo(stack).(string)
	return text
}

// Stop returns the value with which a function stops the code, as Hooks.Poll does.
func (r *Runtime) Stop() Value {
	failed := r.Throw(Undefined())
	lib.XJS_SetUncatchableException(r.tls, r.ctx, 1)
	r.PollSoon()
	return failed
}

// Throw takes v and returns the value with which a function throws it.
func (r *Runtime) Throw(v Value) Value {
	if v.Failed() {
		return v
	}
	return Value{lib.XJS_Throw(r.tls, r.ctx, v.raw)}
}

// Catch returns what the last failure threw, and forgets it.
func (r *Runtime) Catch() Value {
	if lib.XJS_HasException(r.tls, r.ctx) == 0 {
		return Undefined()
	}
	return Value{lib.XJS_GetException(r.tls, r.ctx)}
}

// Enqueue queues a call of fn as a microtask.
func (r *Runtime) Enqueue(fn Value) {
	r.withArgs([]Value{fn}, func(argc int32, argv uintptr) lib.TJSValue {
		lib.XJS_EnqueueJob(r.tls, r.ctx, r.callJob, argc, argv) // fails only as OutOfMemory reports
		return Undefined().raw
	})
}

// RunJob runs the oldest microtask, if there is one. When it threw, use Catch.
func (r *Runtime) RunJob() (ran, threw bool) {
	status := lib.XJS_ExecutePendingJob(r.tls, r.rt, 0)
	return status != 0, status < 0
}

// DropJobs empties the microtask queue without running any code. The C API has
// no call for that, so each job is given an empty body and then run.
func (r *Runtime) DropJobs() {
	for lib.XJS_IsJobPending(r.tls, r.rt) != 0 {
		at[lib.TJSJobEntry](at[lib.TJSRuntime](r.rt).Fjob_list.Fnext).Fjob_func = r.emptyJob
		r.RunJob()
	}
}

// PromiseState says how far a promise has come.
type PromiseState int

// The states of a promise.
const (
	NotAPromise PromiseState = -1
	Pending     PromiseState = lib.EJS_PROMISE_PENDING
	Fulfilled   PromiseState = lib.EJS_PROMISE_FULFILLED
	Rejected    PromiseState = lib.EJS_PROMISE_REJECTED
)

// State returns the state of v as a promise.
func (r *Runtime) State(v Value) PromiseState {
	return PromiseState(lib.XJS_PromiseState(r.tls, r.ctx, v.raw))
}

// Result returns the value or the reason of a settled promise.
func (r *Runtime) Result(promise Value) Value {
	return Value{lib.XJS_PromiseResult(r.tls, r.ctx, promise.raw)}
}
