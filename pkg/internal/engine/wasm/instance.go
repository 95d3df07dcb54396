package wasm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/experimental/table"
)

// ErrUnwound is the result of a call that the Host has ended, or that an import has failed.
var ErrUnwound = errors.New("the call was unwound")

// Trap is a fault in running code.
type Trap string

func (t Trap) Error() string { return string(t) }

// Host is what the instances of one VM ask of it.
type Host struct {
	// MustStop is asked now and then while code runs.
	MustStop func() bool
	// Reserve asks for more bytes of memory or, with a negative count, gives some back.
	Reserve func(bytes int64) bool
}

type hostKey struct{}

// Imports are what an instance is linked to.
type Imports struct {
	// Call runs the function at a place in Outline.Imports. It reads the arguments from the
	// stack and leaves the results there. If it returns false, the call is unwound.
	Call func(place int, stack []uint64) bool
	// Owners has, at the place of each other import, the instance whose first of that kind it is.
	Owners []*Instance
}

// Instance is a module with its state. One goroutine may use it at a time.
type Instance struct {
	// OnGrow, if set, is called before the bytes of the instance's own memory move.
	OnGrow func()

	host    *Host
	ctx     context.Context
	module  api.Module
	closers []api.Closer
	memory  []byte
}

// Instantiate links a module, and runs its start function.
func (m *Module) Instantiate(host *Host, imports Imports) (_ *Instance, err error) {
	in := &Instance{host: host, ctx: context.WithValue(context.Background(), hostKey{}, host)}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case noRoom:
			err = errors.New("the module's memory is larger than the limit")
		default:
			panic(cause)
		}
		if err != nil {
			in.Close()
		}
	}()
	config := wazero.NewModuleConfig().WithName("").WithStartFunctions()
	functions, err := m.functionsFor(in, imports.Call, config)
	if err != nil {
		return nil, err
	}
	ctx := experimental.WithImportResolver(in.ctx, func(name string) api.Module {
		if place, err := strconv.Atoi(name); err == nil {
			return imports.Owners[place].module
		}
		return functions
	})
	ctx = experimental.WithMemoryAllocator(ctx, experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory { return linearMemory{in} }))
	if in.module, err = m.runtime.InstantiateModule(ctx, m.compiled, config); err != nil {
		return nil, m.explain(err)
	}
	in.closers = append(in.closers, in.module)
	return in, nil
}

func (m *Module) functionsFor(in *Instance, call func(int, []uint64) bool, config wazero.ModuleConfig) (api.Module, error) {
	if !slices.ContainsFunc(m.Imports, func(item Item) bool { return item.Kind == Function }) {
		return nil, nil
	}
	builder := m.runtime.NewHostModuleBuilder(functionsModule)
	for place, item := range m.Imports {
		if item.Kind != Function {
			continue
		}
		run := api.GoFunc(func(_ context.Context, stack []uint64) {
			if !call(place, stack) {
				panic(ErrUnwound)
			}
		})
		builder.NewFunctionBuilder().WithGoFunction(run, []byte(item.Signature.Params), []byte(item.Signature.Results)).Export(strconv.Itoa(place))
	}
	compiled, err := builder.Compile(in.ctx)
	if err != nil {
		return nil, err
	}
	in.closers = append(in.closers, compiled)
	functions, err := m.runtime.InstantiateModule(in.ctx, compiled, config)
	if err == nil {
		in.closers = append(in.closers, functions)
	}
	return functions, err
}

// explain gives a faulty import its real name back.
func (m *Module) explain(err error) error {
	for place, item := range m.Imports {
		if _, why, ok := strings.Cut(err.Error(), fmt.Sprintf("[%d.%s%s]: ", place, ownPrefix, item.Kind)); ok {
			return fmt.Errorf("the import %s.%s does not fit: %s", item.Module, item.Name, why)
		}
	}
	return trapOf(err)
}

func trapOf(err error) error {
	if errors.Is(err, ErrUnwound) {
		return ErrUnwound
	}
	first, _, _ := strings.Cut(err.Error(), "\n") // a stack of numbered functions follows
	return Trap(strings.Replace(first, "wasm error: ", "", 1))
}

// Close frees the instance. Whatever shares its memory or its tables must not run again.
func (in *Instance) Close() {
	for _, closer := range slices.Backward(in.closers) {
		_ = closer.Close(in.ctx) // it has no files, which are all that can fail
	}
	in.host.Reserve(-int64(len(in.memory)))
	in.closers, in.memory = nil, nil
}

// Memory returns the bytes of the memory that the instance defines. They move when that grows.
func (in *Instance) Memory() []byte { return in.memory }

// noRoom is the panic when the Host has refused a module's first memory.
type noRoom struct{}

type linearMemory struct{ *Instance }

func (m linearMemory) Free() {}

func (m linearMemory) Reallocate(size uint64) []byte {
	more := int(size) - len(m.memory)
	if !m.host.Reserve(int64(more)) {
		if m.memory == nil {
			panic(noRoom{}) // wazero expects no failure the first time
		}
		return nil
	}
	if m.OnGrow != nil {
		m.OnGrow()
	}
	if m.memory == nil {
		m.memory = make([]byte, size, max(size, 1))
	} else {
		m.memory = slices.Grow(m.memory, more)[:size]
	}
	return m.memory
}

// Func is a function that can be called from outside.
type Func struct {
	Signature
	ctx  context.Context
	find func() api.Function
	idle []api.Function // each serves one call at a time, and calls can nest
}

func (in *Instance) newFunc(find func() api.Function) *Func {
	first := find()
	if first == nil {
		return nil
	}
	signature := Signature{string(first.Definition().ParamTypes()), string(first.Definition().ResultTypes())}
	return &Func{signature, in.ctx, find, []api.Function{first}}
}

// Export returns an exported function, or nil.
func (in *Instance) Export(name string) *Func {
	return in.newFunc(func() api.Function { return in.module.ExportedFunction(name) })
}

// Accessor returns one of the functions that addAccessors has added, or nil.
func (in *Instance) Accessor(name string) *Func { return in.Export(ownPrefix + name) }

// Referenced returns the function that a reference stands for, or nil unless it has one of the
// signatures. The function must not be one that a module imports.
func (in *Instance) Referenced(ownTable uint32, reference uint64, signatures []Signature) *Func {
	set := in.Accessor(fmt.Sprintf("table%d.set", ownTable))
	for _, s := range signatures {
		// wazero can only look a function up by its place in a table and its type, and panics if that is wrong.
		found := in.newFunc(func() (function api.Function) {
			defer func() { _ = recover() }()
			if set.Call([]uint64{0, reference}) != nil {
				return nil
			}
			return table.LookupFunction(in.module, ownTable, 0, []byte(s.Params), []byte(s.Results))
		})
		if found != nil {
			return found
		}
	}
	return nil
}

// Call reads the arguments from the stack, and leaves the results there.
func (f *Func) Call(stack []uint64) error {
	var function api.Function
	if last := len(f.idle) - 1; last >= 0 {
		function, f.idle = f.idle[last], f.idle[:last]
	} else {
		function = f.find()
	}
	if err := function.CallWithStack(f.ctx, stack); err != nil {
		return trapOf(err)
	}
	f.idle = append(f.idle, function)
	return nil
}
