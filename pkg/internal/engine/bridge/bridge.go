// Package bridge carries calls from JavaScript to Go. A call is registered with its types
// and with what its answer depends on, so that the result of a run can be cached, and so
// that tsc can check the caller.
//
// Its two type parameters belong to its user. T is the task that a call is made from, and
// S is the state that a dependency is checked against, long after the task has ended.
package bridge

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
)

// None is the argument of a call that takes none, or the answer of one that gives none.
type None struct{}

// A Task is a run of some code, which collects the dependencies of its calls.
type Task interface{ Depend(Dependency) }

// Depends says what the answer of a call depends on. Only On, Noted and InputsOnly make one.
type Depends[S any] struct {
	stated     bool
	onArgument *Kind[S]
	kinds      []*Kind[S]
}

// On has the bridge record a dependency for each call. Its subject is the argument: a
// string as it is, a number's digits, or else its JSON.
func On[S any](kind *Kind[S]) Depends[S] {
	return Depends[S]{stated: true, onArgument: kind, kinds: []*Kind[S]{kind}}
}

// Noted is for a call whose dependencies are recorded by other code: by the function, as it
// comes upon them; by a caller that keeps the answer for later tasks, at each use; or by a
// later stage that finds the answer in the output.
func Noted[S any](kind *Kind[S], more ...*Kind[S]) Depends[S] {
	return Depends[S]{stated: true, kinds: append(more, kind)}
}

// InputsOnly is for a call whose answer follows from its argument and the inputs of the task.
func InputsOnly[S any]() Depends[S] { return Depends[S]{stated: true} }

// A Call is a Go function that JavaScript can call.
type Call[T Task, S any] struct {
	name    string
	in, out reflect.Type // for Declarations alone
	depends Depends[S]
	answer  func(task T, argument any) (any, error)
}

// Register returns a call for NewTable. A string or an int crosses as it is, and any other
// argument as JSON, as does every answer. An error is thrown at the caller.
func Register[In, Out any, T Task, S any](name string, run func(T, In) (Out, error), depends Depends[S]) Call[T, S] {
	decode := decoder[In]()
	answer := func(task T, argument any) (any, error) {
		in, err := decode(argument)
		if err != nil {
			return nil, fmt.Errorf("the argument of %s: %w", name, err)
		}
		if kind := depends.onArgument; kind != nil {
			task.Depend(kind.On(subjectOf(argument))) // first, since the caller may catch an error
		}
		out, err := run(task, in)
		if err != nil {
			return nil, err
		}
		encoded, err := json.Marshal(out)
		return string(encoded), err
	}
	return Call[T, S]{name: name, in: reflect.TypeFor[In](), out: reflect.TypeFor[Out](), depends: depends, answer: answer}
}

func decoder[In any]() func(any) (In, error) {
	for _, direct := range []any{decodeNone, decodeString, decodeInt} {
		if decode, ok := direct.(func(any) (In, error)); ok {
			return decode
		}
	}
	return func(argument any) (in In, err error) {
		text, err := decodeString(argument)
		if err == nil {
			err = json.Unmarshal([]byte(text), &in)
		}
		return in, err
	}
}

func decodeNone(any) (None, error) { return None{}, nil }

func decodeString(argument any) (string, error) {
	text, ok := argument.(string)
	if !ok {
		return "", fmt.Errorf("%v is no string", argument)
	}
	return text, nil
}

func decodeInt(argument any) (int, error) {
	number, ok := argument.(float64)
	if !ok {
		return 0, fmt.Errorf("%v is no number", argument)
	}
	return int(number), nil
}

func subjectOf(argument any) string {
	if number, ok := argument.(float64); ok {
		return strconv.Itoa(int(number))
	}
	text, _ := argument.(string)
	return text
}
