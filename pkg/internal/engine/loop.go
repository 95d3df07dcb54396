package engine

import (
	"container/heap"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

const (
	// A timer of at least longDelay is taken for a time-out, and may overtake a
	// request. Shorter ones wait for it, so that the network's speed does not decide
	// the order in which code runs.
	longDelay = time.Second

	// maxWaiting bounds timers and requests, which live outside the VM's memory limit.
	maxWaiting = 100_000
)

var errTooManyWaiting = errors.New("more than 100,000 timers and requests are pending")

// loop is what a task waits for.
type loop struct {
	now      time.Duration // the virtual clock, which only a firing timer advances
	lastID   int
	queued   int // counts schedulings, to break ties
	timers   timerQueue
	byID     map[int]*timer
	requests []request           // in the order in which they were made
	asked    map[query]*exchange // the last for each
}

type timer struct {
	id       int
	callback qjs.Value
	delay    time.Duration
	repeats  bool

	due     time.Duration // on the virtual clock
	realDue time.Time
	order   int
	index   int // in the queue
}

type request struct {
	id       int
	callback qjs.Value
	exchange *exchange
}

// timerQueue is a heap with the next timer on top.
type timerQueue []*timer

func (q timerQueue) Len() int { return len(q) }
func (q timerQueue) Less(i, j int) bool {
	return q[i].due < q[j].due || q[i].due == q[j].due && q[i].order < q[j].order
}

func (q timerQueue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].index, q[j].index = i, j
}

func (q *timerQueue) Push(x any) {
	x.(*timer).index = len(*q)
	*q = append(*q, x.(*timer))
}

func (q *timerQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func (l *loop) nextID() (int, error) {
	if len(l.timers)+len(l.requests) >= maxWaiting {
		return 0, errTooManyWaiting
	}
	l.lastID++
	return l.lastID, nil
}

func (l *loop) schedule(t *timer) {
	l.queued++
	// Without the least step, an interval of 0 would hold the clock still for ever.
	t.due, t.realDue, t.order = l.now+max(t.delay, time.Millisecond), time.Now().Add(t.delay), l.queued
	heap.Push(&l.timers, t)
}

func (l *loop) free(js *qjs.Runtime) {
	for _, t := range l.timers {
		js.Free(t.callback)
	}
	for _, r := range l.requests {
		js.Free(r.callback)
	}
}

func (vm *VM) setTimer(args arguments) (any, error) {
	l := &vm.task.loop
	id, err := l.nextID()
	if err != nil {
		return nil, err
	}
	t := &timer{id: id, callback: vm.js.Dup(args.value(0)), repeats: args.flag(2)}
	if ms := args.number(1); ms >= 1 && ms <= math.MaxInt32 { // browsers take the rest as 0
		t.delay = time.Duration(ms) * time.Millisecond
	}
	if l.byID == nil {
		l.byID = map[int]*timer{}
	}
	l.byID[id] = t
	l.schedule(t)
	return id, nil
}

// cancel forgets a timer or, if the second argument is true, a request. The
// request itself goes on, since other tasks may share it.
func (vm *VM) cancel(args arguments) (any, error) {
	l, id := &vm.task.loop, int(args.number(0))
	if args.flag(1) {
		if i := slices.IndexFunc(l.requests, func(r request) bool { return r.id == id }); i >= 0 {
			vm.js.Free(l.requests[i].callback)
			l.requests = slices.Delete(l.requests, i, i+1)
		}
	} else if t := l.byID[id]; t != nil {
		heap.Remove(&l.timers, t.index)
		delete(l.byID, id)
		vm.js.Free(t.callback)
	}
	return nil, nil
}

// runLoop runs microtasks, and then events for as long as v is a pending promise.
func (vm *VM) runLoop(v qjs.Value) error {
	for {
		if err := vm.runMicrotasks(); err != nil {
			return err
		}
		if vm.js.State(v) != qjs.Pending {
			return nil
		}
		if err := vm.runEvent(); err != nil {
			return err
		}
	}
}

// idle gives the runtime a last chance to settle a promise when no event is left.
func (vm *VM) idle() error {
	settled, err := vm.call("__engine.onIdle", nil)
	if err != nil {
		return err
	}
	defer vm.js.Free(settled)
	if vm.js.ToGo(settled) != true {
		return &Exception{Kind: Stalled, Message: "the code waits for a promise that nothing can settle"}
	}
	return nil
}

func (vm *VM) runMicrotasks() error {
	for {
		ran, threw := vm.js.RunJob()
		if threw {
			return vm.caught()
		}
		if err := vm.check(); err != nil || !ran {
			return err
		}
	}
}

// runEvent waits for the next response or timer, and runs its callback.
func (vm *VM) runEvent() error {
	l := &vm.task.loop
	var answered <-chan struct{}
	var wake time.Time
	switch {
	case len(l.requests) > 0:
		answered = l.requests[0].exchange.done
		// When a long timer falls due, those before it fire first: code relies on
		// the order of timers.
		for _, t := range l.timers {
			if t.delay >= longDelay && (wake.IsZero() || t.realDue.Before(wake)) {
				wake = t.realDue
			}
		}
		if !wake.IsZero() && wake.Before(l.timers[0].realDue) {
			wake = l.timers[0].realDue
		}
	case len(l.timers) > 0:
		wake = l.timers[0].realDue
	default:
		return vm.idle()
	}

	var alarm <-chan time.Time
	if !wake.IsZero() {
		alarm = time.After(time.Until(wake))
	}
	select {
	case <-answered:
	case <-alarm:
	case <-vm.watch.budget.Done():
		return vm.waitedTooLong()
	}
	select {
	case <-answered: // it wins when both are ready
		return vm.deliverResponse()
	default:
		return vm.fireTimer()
	}
}

// waitedTooLong says what the task was waiting for, since there is no stack to show.
func (vm *VM) waitedTooLong() error {
	err := vm.check()
	if e, ok := err.(*Exception); ok && e.Kind == TimedOut {
		if requests := vm.task.loop.requests; len(requests) > 0 {
			e.Message += "; it was waiting for " + redact(requests[0].exchange.query.url)
		} else {
			e.Message += "; it was waiting for a timer"
		}
	}
	return err
}

func (vm *VM) fireTimer() error {
	l := &vm.task.loop
	t := heap.Pop(&l.timers).(*timer)
	l.now = t.due
	if t.repeats {
		vm.js.Dup(t.callback) // it may cancel itself while it runs
		l.schedule(t)
	} else {
		delete(l.byID, t.id)
	}
	defer vm.js.Free(t.callback)
	return vm.discard(vm.js.Call(t.callback, qjs.Undefined()))
}

func (vm *VM) deliverResponse() error {
	l := &vm.task.loop
	r := l.requests[0]
	l.requests = l.requests[1:]
	defer vm.js.Free(r.callback)
	result, err := vm.invoke(r.callback, qjs.Undefined(), r.exchange.outcome())
	vm.js.Free(result)
	return err
}
