package engine

import (
	"errors"
	"slices"
	"strconv"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/wasm"
)

// machineCodeLimit is room on disk for some dozens of modules.
const machineCodeLimit = 256 << 20

// MachineCodeFolder returns where compiled WebAssembly is kept, or "" for a nil store.
func MachineCodeFolder(store *cache.Program) string { return store.Folder("wasm", machineCodeLimit) }

// sharedCompiler makes a pool's compiler on first use, and closes it once no VM is left that may run its code.
type sharedCompiler struct {
	mu       sync.Mutex
	compiler *wasm.Compiler
	users    int
	closed   bool
}

func (s *sharedCompiler) acquire(store *cache.Program) *wasm.Compiler {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.compiler == nil {
		s.compiler = wasm.NewCompiler(MachineCodeFolder(store))
	}
	s.users++
	return s.compiler
}

// release takes away some users. The pool itself, as it closes, is none.
func (s *sharedCompiler) release(users int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.users, s.closed = s.users-users, s.closed || users == 0
	if s.closed && s.users == 0 && s.compiler != nil {
		s.compiler.Close()
		s.compiler = nil
	}
}

// webAssembly is a VM's half of web/webassembly.ts, which knows modules, instances and functions by number.
type webAssembly struct {
	vm        *VM
	compiler  *wasm.Compiler
	host      *wasm.Host
	modules   []*wasm.Module
	instances map[int]*instance
	functions map[int]*wasm.Func
	lastID    int
}

type instance struct {
	*wasm.Instance
	ownTable  uint32
	functions []int
	buffer    qjs.Value // on its memory, if JavaScript has one; borrowed
}

// startWebAssembly returns the functions that web/host.d.ts describes as WasmHost.
func (vm *VM) startWebAssembly(arguments) (any, error) {
	w := &webAssembly{
		vm:        vm,
		compiler:  vm.pool.wasm.acquire(vm.pool.opts.Compiled),
		host:      &wasm.Host{MustStop: vm.poll, Reserve: vm.js.Reserve},
		instances: map[int]*instance{},
		functions: map[int]*wasm.Func{},
	}
	vm.wasm = w
	return owned{vm.newFunctions(map[string]any{}, map[string]func(arguments) (any, error){
		"compile": w.compile, "customSections": w.customSections, "instantiate": w.instantiate,
		"find": w.find, "referenced": w.referenced, "call": w.call, "buffer": w.buffer,
	})}, nil
}

func (w *webAssembly) close() {
	for _, in := range w.instances {
		in.Close()
	}
	w.vm.pool.wasm.release(1)
}

func (w *webAssembly) compile(args arguments) (any, error) {
	module, err := w.compiler.Compile(args.bytes(0))
	if err != nil {
		return nil, &codedError{"CompileError", err.Error()}
	}
	id := slices.Index(w.modules, module)
	if id < 0 {
		id, w.modules = len(w.modules), append(w.modules, module)
	}
	describe := func(items []wasm.Item) (list []any) {
		for _, i := range items {
			list = append(list, map[string]any{
				"module": i.Module, "name": i.Name, "kind": i.Kind.String(), "index": int(i.Index), "type": int(i.Type), "mutable": i.Mutable,
				"params": []byte(i.Signature.Params), "results": []byte(i.Signature.Results),
			})
		}
		return list
	}
	return map[string]any{"id": id, "imports": describe(module.Imports), "exports": describe(module.Exports), "ownTable": int(module.OwnTable)}, nil
}

func (w *webAssembly) customSections(args arguments) (any, error) {
	var found []any
	for _, section := range w.modules[int(args.number(0))].Custom {
		if section.Name == args.text(1) {
			found = append(found, section.Data)
		}
	}
	return found, nil
}

// instantiate returns the instance's number, and a handle with whose collection it is closed.
// It only borrows the function that runs the imports, or no instance could ever be collected:
// the caller keeps that beside the handle.
func (w *webAssembly) instantiate(args arguments) (any, error) {
	module, runImport := w.modules[int(args.number(0))], args.value(1)
	imports := wasm.Imports{Owners: make([]*wasm.Instance, len(module.Imports))}
	for place := range module.Imports {
		if owner := w.instances[int(args.number(2+place))]; owner != nil {
			imports.Owners[place] = owner.Instance
		}
	}
	imports.Call = func(place int, stack []uint64) bool {
		return w.runImport(runImport, place, module.Imports[place].Signature, stack)
	}
	made, err := module.Instantiate(w.host, imports)
	if err != nil {
		return w.failure(err, "LinkError")
	}
	w.lastID++
	id, in := w.lastID, &instance{Instance: made, ownTable: module.OwnTable}
	w.instances[id] = in
	in.OnGrow = func() {
		if in.buffer.IsObject() {
			w.vm.js.Detach(in.buffer)
		}
	}
	handle := w.vm.js.NewExternalBuffer(nil, func() {
		in.Close()
		delete(w.instances, id)
		for _, function := range in.functions {
			delete(w.functions, function)
		}
	})
	if handle.Failed() {
		return owned{handle}, nil
	}
	defer w.vm.js.Free(handle)
	return owned{w.vm.js.FromGo([]any{id, handle})}, nil
}

// runImport calls JavaScript. What that throws stays pending while the WebAssembly is unwound.
func (w *webAssembly) runImport(run qjs.Value, place int, signature wasm.Signature, stack []uint64) bool {
	js := w.vm.js
	values := append(make([]qjs.Value, 0, 8), js.FromGo(place))
	for i := range len(signature.Params) {
		values = append(values, js.FromGo(wasm.FromBits(signature.Params[i], stack[i])))
	}
	result := js.Call(run, qjs.Undefined(), values...)
	defer js.Free(append(values, result)...)
	if result.Failed() {
		return false
	}
	for i := range len(signature.Results) {
		if len(signature.Results) == 1 {
			stack[i] = wasm.ToBits(signature.Results[i], js.ToGo(result))
		} else {
			stack[i] = wasm.ToBits(signature.Results[i], w.vm.field(result, strconv.Itoa(i)))
		}
	}
	return true
}

// failure returns what a host function does for an error from the wasm package. Its code is the name of a class.
func (w *webAssembly) failure(err error, class string) (any, error) {
	if errors.Is(err, wasm.ErrUnwound) {
		return owned{w.vm.js.Throw(w.vm.js.Catch())}, nil
	}
	if _, ok := errors.AsType[wasm.Trap](err); ok {
		class = "RuntimeError"
	}
	return nil, &codedError{class, err.Error()}
}

func (w *webAssembly) register(in *instance, function *wasm.Func) (any, error) {
	if function == nil {
		return nil, errors.New("the WebAssembly function cannot be called from JavaScript")
	}
	w.lastID++
	w.functions[w.lastID], in.functions = function, append(in.functions, w.lastID)
	return map[string]any{"id": w.lastID, "params": []byte(function.Params), "results": []byte(function.Results)}, nil
}

func (w *webAssembly) find(args arguments) (any, error) {
	in := w.instances[int(args.number(0))]
	if isAccessor := args.flag(2); isAccessor {
		return w.register(in, in.Accessor(args.text(1)))
	}
	return w.register(in, in.Export(args.text(1)))
}

func (w *webAssembly) referenced(args arguments) (any, error) {
	in := w.instances[int(args.number(0))]
	var signatures []wasm.Signature
	for i := 2; i < len(args); i++ {
		signatures = append(signatures, w.modules[int(args.number(i))].Signatures...)
	}
	return w.register(in, in.Referenced(in.ownTable, uint64(args.number(1)), signatures))
}

func (w *webAssembly) call(args arguments) (any, error) {
	function := w.functions[int(args.number(0))]
	stack := make([]uint64, max(len(function.Params), len(function.Results)))
	for i := range len(function.Params) {
		stack[i] = wasm.ToBits(function.Params[i], args[1+i])
	}
	if err := function.Call(stack); err != nil {
		return w.failure(err, "RuntimeError")
	}
	switch len(function.Results) {
	case 0:
		return nil, nil
	case 1:
		return wasm.FromBits(function.Results[0], stack[0]), nil
	}
	results := make([]any, len(function.Results))
	for i := range results {
		results[i] = wasm.FromBits(function.Results[i], stack[i])
	}
	return results, nil
}

// buffer returns an ArrayBuffer on an instance's memory itself, which is detached when that grows.
func (w *webAssembly) buffer(args arguments) (any, error) {
	in := w.instances[int(args.number(0))]
	if in.buffer.IsObject() {
		return in.buffer, nil
	}
	in.buffer = w.vm.js.NewExternalBuffer(in.Memory(), func() { in.buffer = qjs.Undefined() })
	return owned{in.buffer}, nil
}
