package engine

import (
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// Script is a global-scope script. The first VM to load it compiles it, and all
// others, in any pool, share that bytecode.
type Script struct {
	name string

	mu       sync.Mutex
	source   string
	bytecode string
}

// NewScript returns a script whose frames in a stack carry name.
func NewScript(name, source string) *Script {
	return &Script{name: name, source: source}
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
