package engine

import (
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// Script is a global-scope script. The first VM to load it compiles it, and all
// others, in any pool, share that bytecode.
type Script struct {
	name  string
	store *cache.Program // gets the bytecode, if the script is Kastro's own

	mu       sync.Mutex
	source   string
	bytecode string
}

// NewScript returns a script whose frames in a stack carry name.
func NewScript(name, source string) *Script {
	return &Script{name: name, source: source}
}

// OwnScript returns a script whose source follows from its name and this program alone, or
// nil if build gives none. It is neither built nor compiled if an earlier process has left
// its bytecode in the store, which may be nil.
func OwnScript(store *cache.Program, name string, build func() (source string, err error)) (*Script, error) {
	if bytecode, ok := store.Get(name); ok {
		return &Script{name: name, bytecode: bytecode}, nil
	}
	source, err := build()
	if source == "" {
		return nil, err
	}
	return &Script{name: name, store: store, source: source}, nil
}

// SharedScript returns a function that calls OwnScript once for the whole process.
func SharedScript(name string, build func() (source string, err error)) func(*cache.Program) (*Script, error) {
	var once sync.Once
	var script *Script
	var err error
	return func(store *cache.Program) (*Script, error) {
		once.Do(func() { script, err = OwnScript(store, name, build) })
		return script, err
	}
}

// Precompile compiles the script ahead of its use, which reports what goes wrong.
func (s *Script) Precompile() {
	s.mu.Lock()
	done := s.bytecode != ""
	s.mu.Unlock()
	if done {
		return
	}
	js, err := qjs.New(1<<30, qjs.Hooks{Poll: func() bool { return false }})
	if err == nil {
		s.compile(js)
		_ = js.Close() // nothing can be done about memory that will not unmap
	}
}

// compile does not remember a failure, whose cause may be the VM's lack of memory
// or stack and not the source.
func (s *Script) compile(js *qjs.Runtime) (bytecode string, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bytecode == "" {
		if s.bytecode, ok = js.Compile(s.name, s.source); !ok {
			return "", false
		}
		s.source = ""
		s.store.Put(s.name, s.bytecode)
	}
	return s.bytecode, true
}

// evaluate runs s and returns its last value, which the caller frees.
func (vm *VM) evaluate(s *Script) (qjs.Value, error) {
	bytecode, ok := s.compile(vm.js)
	if !ok {
		return qjs.Undefined(), vm.caught()
	}
	result := vm.js.Run(bytecode)
	if result.Failed() {
		return result, vm.caught()
	}
	return result, nil
}
