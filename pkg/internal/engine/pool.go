// Package engine runs JavaScript at build time: a pool of embedded QuickJS VMs
// and the web and Node APIs that they offer. Plain scripts and function calls
// come in; primitive results, exceptions, console output and a list of what the
// code read go out. It knows nothing of pages, JSX or modules.
package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/intl"
)

// VirtualRoot is where code finds the site's root, and its working directory.
// Output that holds a path is thus the same in whatever folder it is built.
const VirtualRoot = "/site"

// Limits bound what code may use. Zero selects the default.
type Limits struct {
	Time   time.Duration // for one task, waiting included; 30 s
	Memory int64         // bytes for one VM; 1 GiB
	Fetch  time.Duration // for one request, with its body; 20 s
}

// Options configure a pool.
type Options struct {
	Root   string         // the absolute path of the site's root
	Jobs   int            // the most VMs at a time; zero is one for each core
	Zone   *time.Location // local time for Date and Intl; nil is UTC
	Limits Limits
	// Opening, if set, is told of each file or folder before code reads it, from any goroutine.
	Opening func(file string)
	// Locate, if set, takes the place of Root and Opening. Given what is to be done ("open",
	// "scandir", "stat" or "realpath") and a clean path, it returns a folder on disk and a
	// name that must stay within it. A path for which it returns no folder does not exist.
	Locate func(operation, virtual string) (folder, name string)
	// Compiled, if set, keeps the bytecode of the engine's own scripts, and WebAssembly's machine code, for later processes.
	Compiled *cache.Program
	// KeepGlobals lets a task's changes to the globals and the built-in classes last.
	KeepGlobals bool
}

// Pool lends out VMs. It is safe for concurrent use.
type Pool struct {
	opts     Options
	network  *network
	intl     *intl.Library
	required sync.Map // the scripts of the files that require() has loaded
	wasm     sharedCompiler
	slots    chan struct{} // holds one token for each running task

	mu     sync.Mutex
	idle   []*VM
	closed bool
}

// NewPool returns a pool that has no VMs yet.
func NewPool(opts Options) *Pool {
	if opts.Jobs <= 0 {
		opts.Jobs = runtime.GOMAXPROCS(0)
	}
	opts.Zone = cmp.Or(opts.Zone, time.UTC)
	opts.Limits.Time = cmp.Or(opts.Limits.Time, 30*time.Second)
	opts.Limits.Memory = cmp.Or(opts.Limits.Memory, 1<<30)
	opts.Limits.Fetch = cmp.Or(opts.Limits.Fetch, 20*time.Second)
	return &Pool{opts: opts, network: newNetwork(opts.Limits.Fetch), intl: intl.New(opts.Zone), slots: make(chan struct{}, opts.Jobs)}
}

// Close frees the VMs and cancels all requests. A task that is still running
// keeps its VM until it ends.
func (p *Pool) Close() {
	p.mu.Lock()
	idle := p.idle
	p.idle, p.closed = nil, true
	p.mu.Unlock()
	for _, vm := range idle {
		vm.close()
	}
	p.wasm.release(0)
	p.network.close()
}

// Do lends task a VM, with a fresh time budget, and returns task's error. The VM
// must not be used after that, nor from two goroutines at once.
//
// Afterwards the VM is Reset. It is replaced instead if it hit a limit, if ctx
// ended, if its globals cannot be restored, or if task panicked; the panic is
// returned as an error.
func (p *Pool) Do(ctx context.Context, task func(*VM) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case p.slots <- struct{}{}:
		defer func() { <-p.slots }()
	case <-ctx.Done():
		return ctx.Err()
	}

	var vm *VM
	reusable := false
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error while running JavaScript: %v\n%s", cause, debug.Stack())
		}
		if vm != nil && (!reusable || !p.put(vm)) {
			vm.close()
		}
	}()
	if vm, err = p.take(); err != nil {
		return err
	}

	budget, cancel := context.WithTimeout(ctx, p.opts.Limits.Time)
	defer cancel()
	vm.watch = watch{caller: ctx, budget: budget}
	err = task(vm)
	reusable = vm.finish()
	return err
}

// take prefers the VM that ran last, so that tasks that come one by one share one.
func (p *Pool) take() (*VM, error) {
	p.mu.Lock()
	var vm *VM
	if n := len(p.idle); n > 0 {
		vm, p.idle = p.idle[n-1], p.idle[:n-1]
	}
	closed := p.closed
	p.mu.Unlock()
	switch {
	case closed:
		return nil, errors.New("the pool of JavaScript VMs is closed")
	case vm != nil:
		return vm, nil
	}
	return newVM(p)
}

func (p *Pool) put(vm *VM) (kept bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.closed {
		p.idle = append(p.idle, vm)
	}
	return !p.closed
}
