package qjs

import (
	"encoding/binary"

	lib "modernc.org/libquickjs"
)

// maxStacks is how many stacks a runtime remembers.
const maxStacks = 1024

// KnownStack is Stack for code that comes to the same place again and again. Working out
// the lines of a deep stack takes as long as a hundred calls do.
func (r *Runtime) KnownStack() Value {
	place := make([]byte, 0, 1024)
	for address := at[lib.TJSRuntime](r.rt).Fcurrent_stack_frame; address != 0; {
		frame := at[lib.TJSStackFrame](address)
		if bytecodeOf(Value{frame.Fcur_func}) != nil {
			place = binary.LittleEndian.AppendUint64(place, uint64(frame.Fcur_pc))
		}
		address = frame.Fprev_frame
	}
	if known, ok := r.stacks[string(place)]; ok {
		return r.Dup(known)
	}
	stack := r.NewString(r.Stack())
	if len(r.stacks) < maxStacks && !stack.Failed() {
		r.stacks[string(place)] = r.Dup(stack)
	}
	return stack
}
