package bridge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Table is all the calls that JavaScript can make, and all the kinds of dependency.
type Table[T Task, S any] struct {
	calls  map[string]*Call[T, S]
	kinds  []*Kind[S]     // in the order in which they are checked
	places map[string]int // in kinds, by name
}

// NewTable returns a table of some calls, and of the kinds that they name. more are the kinds
// that no call names.
func NewTable[T Task, S any](calls []Call[T, S], more []*Kind[S]) (*Table[T, S], error) {
	t := &Table[T, S]{calls: map[string]*Call[T, S]{}, places: map[string]int{}}
	kinds := slices.Clone(more)
	for _, call := range calls {
		if !call.depends.stated {
			return nil, fmt.Errorf("the call %q does not say what it depends on", call.name)
		}
		if t.calls[call.name] != nil {
			return nil, fmt.Errorf("two calls are named %q", call.name)
		}
		t.calls[call.name] = &call
		kinds = append(kinds, call.depends.kinds...)
	}
	slices.SortFunc(kinds, func(a, b *Kind[S]) int { return cmp.Or(cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.Name, b.Name)) })
	t.kinds = slices.Compact(kinds)
	for place, kind := range t.kinds {
		if _, taken := t.places[kind.Name]; taken {
			return nil, fmt.Errorf("two kinds of dependency are named %q", kind.Name)
		}
		if kind.Fingerprint == nil || strings.Contains(kind.Name, separator) {
			return nil, fmt.Errorf("the kind of dependency %q needs a fingerprint, and a name without %q", kind.Name, separator)
		}
		t.places[kind.Name] = place
	}
	return t, nil
}

// Answer makes a call, given its name and its argument as the VM has passed them. It returns JSON.
func (t *Table[T, S]) Answer(task T, args []any) (any, error) {
	if len(args) != 2 {
		return nil, fmt.Errorf("a call needs a name and an argument, but got %d values", len(args))
	}
	name, _ := args[0].(string)
	call := t.calls[name]
	if call == nil {
		return nil, fmt.Errorf("there is no call named %q", name)
	}
	return call.answer(task, args[1])
}
