package engine

import (
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/intl"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// hostFunc is a Go function that JavaScript can call.
type hostFunc = func(args []any) (any, error)

// arguments are those of a call from web/. One that is missing, or of another
// type, reads as the zero value.
type arguments []any

func argument[T any](args arguments, i int) (value T) {
	if i < len(args) {
		value, _ = args[i].(T)
	}
	return value
}

func (a arguments) text(i int) string     { return argument[string](a, i) }
func (a arguments) number(i int) float64  { return argument[float64](a, i) }
func (a arguments) flag(i int) bool       { return argument[bool](a, i) }
func (a arguments) bytes(i int) []byte    { return argument[[]byte](a, i) }
func (a arguments) value(i int) qjs.Value { return argument[qjs.Value](a, i) }

// owned is a result that a host function has made, and keeps no reference to.
type owned struct{ qjs.Value }

func (vm *VM) newFunction(name string, fn func(arguments) (any, error)) qjs.Value {
	isRepeatable := repeatable[name]
	return vm.js.NewFunction(name, func(values []qjs.Value) qjs.Value {
		if !isRepeatable {
			vm.task.unrepeatable++
		}
		args := make(arguments, len(values))
		for i, v := range values {
			args[i] = vm.js.ToGo(v)
		}
		// An argument that could not be read for lack of memory must not reach fn.
		if vm.poll() {
			return vm.js.Stop()
		}
		result, err := fn(args)
		if vm.poll() {
			return vm.js.Stop()
		}
		if err != nil {
			return vm.throw(err)
		}
		if made, ok := result.(owned); ok {
			return made.Value
		}
		return vm.js.FromGo(result)
	})
}

// newFunctions returns an object with some values and functions.
func (vm *VM) newFunctions(values map[string]any, functions map[string]func(arguments) (any, error)) qjs.Value {
	object := vm.js.FromGo(values)
	for name, fn := range functions {
		function := vm.newFunction(name, fn)
		object = vm.js.With(object, name, function, true)
		vm.js.Free(function)
	}
	return object
}

// installAPIs makes the module that web/host.d.ts describes, and runs web/core.ts.
func (vm *VM) installAPIs() error {
	vm.watchDates()
	host := vm.newFunctions(map[string]any{"root": VirtualRoot}, map[string]func(arguments) (any, error){
		"require":          func(a arguments) (any, error) { return vm.module(a.text(0)) },
		"print":            vm.print,
		"taskState":        vm.taskState,
		"setTimer":         vm.setTimer,
		"cancel":           vm.cancel,
		"queueMicrotask":   func(a arguments) (any, error) { vm.js.Enqueue(a.value(0)); return nil, nil },
		"noteClock":        func(arguments) (any, error) { vm.noteVolatile(&vm.task.reads.Clock); return nil, nil },
		"noteRandom":       func(arguments) (any, error) { vm.noteVolatile(&vm.task.reads.Random); return nil, nil },
		"elapsed":          func(arguments) (any, error) { return time.Since(vm.task.started).Seconds() * 1000, nil },
		"zoneOffset":       vm.zoneOffset,
		"randomBytes":      vm.randomBytes,
		"intlCall":         vm.intlCall,
		"intlTag":          vm.intlTag,
		"intlLikely":       vm.intlLikely,
		"segmentEnds":      func(a arguments) (any, error) { return intl.SegmentEnds(a.text(0), a.text(1)), nil },
		"parseURL":         parseURL,
		"changeURL":        changeURL,
		"redactURL":        func(a arguments) (any, error) { return redact(a.text(0)), nil },
		"encode":           func(a arguments) (any, error) { return []byte(a.text(0)), nil },
		"decode":           decode,
		"encodingName":     encodingName,
		"toBase64":         toBase64,
		"fromBase64":       fromBase64,
		"fetch":            vm.fetch,
		"readFile":         vm.readFile,
		"readDir":          vm.readDir,
		"stat":             vm.stat,
		"realPath":         vm.realPath,
		"toASCII":          toASCII,
		"toUnicode":        toUnicode,
		"bytesToText":      bytesToText,
		"textToBytes":      textToBytes,
		"indexOfBytes":     indexOfBytes,
		"hashNames":        func(arguments) (any, error) { return hashNames(), nil },
		"digest":           digest,
		"pbkdf2":           vm.pbkdf2,
		"hkdf":             deriveHKDF,
		"aes":              cryptAES,
		"compress":         compressBytes,
		"decompress":       vm.decompressBytes,
		"crc32":            checksum,
		"hasNodeModule":    func(a arguments) (any, error) { return HasNodeModule(a.text(0)), nil },
		"nodeModuleNames":  func(arguments) (any, error) { return nodeModules, nil },
		"compileModule":    vm.compileModule,
		"scriptOf":         func(a arguments) (any, error) { return vm.js.ScriptOf(a.value(0)), nil },
		"countChanges":     func(arguments) (any, error) { return vm.js.CountChanges(vm.builtIns), nil },
		"startJournal":     vm.startJournal,
		"keeper":           func(arguments) (any, error) { return vm.keeperObject(), nil },
		"escaper":          vm.newEscaper,
		"stack":            func(arguments) (any, error) { return owned{vm.js.KnownStack()}, nil },
		"flattener":        vm.newFlattener,
		"now":              vm.now,
		"timeOf":           vm.timeOf,
		"startWebAssembly": vm.startWebAssembly,
	})
	if host.Failed() {
		return vm.caught()
	}
	vm.modules["host"], vm.require = host, vm.js.Field(host, "require")
	_, err := vm.module("core")
	return err
}

func (vm *VM) zoneOffset(args arguments) (any, error) {
	_, seconds := time.UnixMilli(int64(args.number(0))).In(vm.pool.opts.Zone).Zone()
	return seconds * 1000, nil
}

// taskState returns an object that lasts until the next Reset.
func (vm *VM) taskState(args arguments) (any, error) {
	state, ok := vm.task.states[args.text(0)]
	if ok {
		return state, nil
	}
	if state = vm.js.FromGo(map[string]any{}); state.Failed() {
		return nil, vm.caught()
	}
	if vm.task.states == nil {
		vm.task.states = map[string]qjs.Value{}
	}
	vm.task.states[args.text(0)] = state
	return state, nil
}
