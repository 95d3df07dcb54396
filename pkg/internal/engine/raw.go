package engine

import "github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"

// rawArguments are those of a call, as they are. ToGo would copy the strings and bytes among them.
type rawArguments = [4]qjs.Value

// rawObject makes an object whose methods take such arguments, and return an error to throw it.
func (vm *VM) rawObject(methods map[string]func(rawArguments) any) qjs.Value {
	object := vm.js.FromGo(map[string]any{})
	for name, method := range methods {
		function := vm.js.NewFunction(name, func(given []qjs.Value) qjs.Value {
			if vm.poll() {
				return vm.js.Stop()
			}
			args := rawArguments{qjs.Undefined(), qjs.Undefined(), qjs.Undefined(), qjs.Undefined()}
			copy(args[:], given)
			result := method(args)
			if err, failed := result.(error); failed {
				return vm.throw(err)
			}
			return vm.js.FromGo(result)
		})
		object = vm.js.With(object, name, function, true)
		vm.js.Free(function)
	}
	return object
}

func (vm *VM) integer(v qjs.Value) int {
	n, _ := vm.js.ToGo(v).(float64)
	return int(n)
}

// escapesOf reads a character and its replacement in turn.
func escapesOf(args arguments) *qjs.Escapes {
	var escapes qjs.Escapes
	for i := 0; i+1 < len(args); i += 2 {
		escapes[args.text(i)[0]] = args.text(i + 1)
	}
	return &escapes
}

func (vm *VM) newEscaper(args arguments) (any, error) {
	return owned{vm.js.NewEscaper(escapesOf(args))}, nil
}

func (vm *VM) newFlattener(args arguments) (any, error) {
	return owned{vm.js.NewFlattener(args.value(0), escapesOf(args[1:]))}, nil
}
