package engine

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// Kind says why code failed.
type Kind int

// The kinds of Exception.
const (
	Thrown        Kind = iota // it threw, or its promise was rejected
	TimedOut                  // it used up Limits.Time
	OutOfMemory               // it used up Limits.Memory
	StackOverflow             // it recursed too deeply
	Stalled                   // it waits for a promise that nothing can settle
)

// Exception is a failure of JavaScript code.
type Exception struct {
	Kind    Kind
	Name    string // such as "TypeError"; empty unless an error object was thrown
	Message string
	Frames  []Frame // innermost first

	stack string
	cause error
}

// Error returns the name and the message.
func (e *Exception) Error() string {
	if e.Name == "" || e.Message == "" {
		return e.Name + e.Message
	}
	return e.Name + ": " + e.Message
}

// Unwrap returns the error of the exposed function that threw e, if one did.
func (e *Exception) Unwrap() error { return e.cause }

// Frame is a place in a script. Lines and columns start at 1, and columns count
// code points. Both are 0 when they are not known.
type Frame struct {
	Function, Script string // Function is empty when it has no name
	Line, Column     int
}

// maxFrames keeps a stack overflow's thousands of equal frames out of the result.
const maxFrames = 200

// A frame reads "at f (script:1:2)", or "at script:1:2" for a syntax error.
var frameLine = regexp.MustCompile(`^    at (?:(.*?) \((.*?)(?::(\d+):(\d+))?\)|(.*):(\d+):(\d+))$`)

// ParseStack reads the stack property of an error. It leaves out the frames of
// built-in functions and of the engine's own APIs, so the first frame is the
// place that called them.
func ParseStack(stack string) []Frame {
	var frames []Frame
	for line := range strings.SplitSeq(stack, "\n") {
		m := frameLine.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		frame := Frame{Function: m[1], Script: m[2] + m[5]}
		if frame.Script == "native" || strings.HasPrefix(frame.Script, webPrefix) {
			continue
		}
		if frame.Function == "<anonymous>" || frame.Function == "<eval>" {
			frame.Function = ""
		}
		frame.Line, _ = strconv.Atoi(m[3] + m[6])
		frame.Column, _ = strconv.Atoi(m[4] + m[7])
		if frames = append(frames, frame); len(frames) == maxFrames {
			break
		}
	}
	return frames
}

// caught returns the exception behind a failed call into the runtime.
func (vm *VM) caught() error {
	thrown := vm.js.Catch()
	defer vm.js.Free(thrown)
	return vm.exception(thrown)
}

// exception describes a thrown value, which can be anything.
func (vm *VM) exception(thrown qjs.Value) *Exception {
	e := &Exception{}
	if thrown.IsObject() {
		e.Message, e.stack = vm.stringField(thrown, "message"), vm.stringField(thrown, "stack")
	}
	if e.Message == "" && e.stack == "" {
		e.Message = vm.describe(thrown)
		return e
	}
	e.Name = vm.stringField(thrown, "name")
	if id, ok := vm.field(thrown, causeField).(float64); ok {
		e.cause = vm.task.causes.byID[int(id)]
	}
	if inner, ok := e.cause.(*Exception); ok && inner.stack == e.stack && inner.Error() == e.Error() {
		return inner // it only passed through, perhaps for the thousandth time
	}
	e.Frames = ParseStack(e.stack)
	// The parsers of JSON and of regular expressions report it as a SyntaxError.
	if e.Message == "stack overflow" && (e.Name == "InternalError" || e.Name == "SyntaxError") {
		e.Kind = StackOverflow
	}
	return e
}

// describe shows a thrown value that is no error as console.log would.
func (vm *VM) describe(thrown qjs.Value) string {
	if text, ok := vm.js.ToGo(thrown).(string); ok && text != "" {
		return text
	}
	// This avoids invoke, which would describe its own failure in turn.
	if core, ok := vm.modules["core"]; ok && vm.watch.stopped == nil {
		show := vm.js.Field(core, "show")
		shown := vm.js.Call(show, qjs.Undefined(), thrown)
		defer vm.js.Free(show, shown, vm.js.Catch())
		if text, ok := vm.js.ToGo(shown).(string); ok {
			return text
		}
	}
	return "a value that cannot be shown was thrown"
}

// field reads a primitive property, and gives nil if a getter throws.
func (vm *VM) field(object qjs.Value, name string) any {
	v := vm.js.Field(object, name)
	if v.Failed() {
		vm.js.Free(vm.js.Catch())
		return nil
	}
	defer vm.js.Free(v)
	return hide(vm.js.ToGo(v))
}

func (vm *VM) stringField(object qjs.Value, name string) string {
	text, _ := vm.field(object, name).(string)
	return text
}

// causeField is the property by which an Error names the Go error behind it.
const causeField = "__cause"

// Cause returns the error of an exposed function, given the __cause of the Error that it was
// thrown as. It returns nil for 0, and for one that is long past.
func (vm *VM) Cause(id int) error { return vm.task.causes.byID[id] }

// causes holds the latest Go errors that were thrown into JavaScript.
type causes struct {
	byID map[int]error
	last int
}

func (c *causes) add(err error) (id int) {
	const kept = 1024
	if c.byID == nil {
		c.byID = map[int]error{}
	}
	c.last++
	c.byID[c.last] = err
	delete(c.byID, c.last-kept)
	return c.last
}

// throw returns the value with which a host function throws err.
func (vm *VM) throw(err error) qjs.Value {
	var thrown qjs.Value
	switch e := err.(type) {
	case *Exception: // from a nested call: it goes on as it was
		thrown = vm.js.With(vm.js.NewError(e.Message), "name", e.Name, false)
		if e.stack != "" {
			thrown = vm.js.With(thrown, "stack", e.stack, false)
		}
	case *fileError:
		thrown = vm.js.With(vm.js.NewError(e.Error()), "code", e.code, true)
		thrown = vm.js.With(vm.js.With(thrown, "syscall", e.operation, true), "path", e.path, true)
	case *codedError:
		thrown = vm.js.With(vm.js.NewError(e.message), "code", e.code, true)
	default:
		thrown = vm.js.NewError(err.Error())
	}
	return vm.js.Throw(vm.js.With(thrown, causeField, vm.task.causes.add(err), false))
}

func (vm *VM) trackRejection(promise qjs.Value, handled bool) {
	t := &vm.task
	_, known := t.rejections[promise]
	switch {
	case handled && known:
		delete(t.rejections, promise)
		vm.js.Free(promise)
	case !handled && !known:
		if t.rejections == nil {
			t.rejections = map[qjs.Value]int{}
		}
		t.rejected++
		t.rejections[vm.js.Dup(promise)] = t.rejected
	}
}

// Rejections returns, oldest first, the reasons of the task's rejected promises
// that nothing has handled so far. What Await has returned is not among them.
func (vm *VM) Rejections() []*Exception {
	order := vm.task.rejections
	if len(order) == 0 {
		return nil
	}
	// Reading a reason can run a getter, which can handle the other promises.
	var reasons []qjs.Value
	for _, promise := range slices.SortedFunc(maps.Keys(order), func(a, b qjs.Value) int { return cmp.Compare(order[a], order[b]) }) {
		reasons = append(reasons, vm.js.Result(promise))
	}
	defer vm.js.Free(reasons...)
	exceptions := make([]*Exception, len(reasons))
	for i, reason := range reasons {
		exceptions[i] = vm.exception(reason)
	}
	return exceptions
}
