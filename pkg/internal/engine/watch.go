package engine

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// inquiryTime is how long one Call may take after its task was stopped.
const inquiryTime = time.Second

// watch holds a task to its limits.
type watch struct {
	caller  context.Context // the one given to Do
	budget  context.Context // the same, with the task's deadline
	stopped error           // why no more code may run
	depth   int             // entries into JavaScript that have not returned
}

// check returns the reason why code must stop, if there is one. Once there is, it
// stays: code that caught a failed allocation would give a page that depends on
// what the VM did before.
func (vm *VM) check() error {
	w, limits := &vm.watch, vm.pool.opts.Limits
	switch {
	case w.stopped != nil:
	case vm.js.OutOfMemory():
		vm.js.Extend()
		w.stopped = &Exception{Kind: OutOfMemory, Message: fmt.Sprintf("the code used more than %s of memory", formatSize(limits.Memory))}
	case w.budget.Err() == nil:
	case w.caller.Err() != nil:
		w.stopped = w.caller.Err()
	default:
		w.stopped = &Exception{Kind: TimedOut, Message: fmt.Sprintf("the code did not finish within %v", limits.Time)}
	}
	return w.stopped
}

// Stopped returns an error once the task has hit a limit or been cancelled. It is for Go
// code that works for long between two calls.
func (vm *VM) Stopped() error { return vm.check() }

// poll is asked by running code whether it must stop.
func (vm *VM) poll() bool {
	if vm.watch.stopped != nil {
		return true
	}
	if vm.check() == nil {
		return false
	}
	if e, ok := vm.watch.stopped.(*Exception); ok {
		// The exception that QuickJS is about to throw is lost inside an async
		// function, so the stack is taken here.
		e.Frames = ParseStack(vm.js.Stack())
	}
	return true
}

// run wraps every entry into JavaScript. If a limit is hit on the way, that is
// the result, whatever the code made of it.
func (vm *VM) run(enter func() error) error {
	if err := vm.check(); err != nil {
		return err
	}
	vm.watch.depth++
	err := enter()
	vm.watch.depth--

	if vm.watch.stopped == nil && !vm.js.OutOfMemory() {
		return err
	}
	stopped := vm.check()
	vm.js.PollSoon()
	// When the exception did come through, it has the more exact line.
	limit, isLimit := stopped.(*Exception)
	thrown, isThrown := errors.AsType[*Exception](err)
	if isLimit && isThrown && len(thrown.Frames) >= len(limit.Frames) {
		limit.Frames = thrown.Frames
	}
	return stopped
}

// allowInquiry lifts a limit that was hit, until the returned function is called.
// Code that is still on the stack gets no such leave.
func (vm *VM) allowInquiry() (end func()) {
	before := vm.watch
	if _, hitLimit := before.stopped.(*Exception); !hitLimit || before.depth > 0 {
		return func() {}
	}
	budget, cancel := context.WithTimeout(before.caller, inquiryTime)
	vm.watch = watch{caller: before.caller, budget: budget}
	vm.js.Extend()
	return func() {
		cancel()
		vm.watch = before
	}
}

func formatSize(bytes int64) string {
	if bytes >= 1<<30 {
		return fmt.Sprintf("%.4g GiB", float64(bytes)/(1<<30))
	}
	return fmt.Sprintf("%.4g MiB", float64(bytes)/(1<<20))
}
