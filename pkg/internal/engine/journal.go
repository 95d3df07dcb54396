package engine

import (
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// startJournal answers __engine.startJournal. The object that it returns is the same for
// every task, and acts on the journal of the one that is running.
func (vm *VM) startJournal(args arguments) (any, error) {
	if vm.task.journal != nil {
		return nil, errors.New("the task has a journal already")
	}
	if _, ok := vm.modules[journalModule]; !ok {
		vm.modules[journalModule] = vm.journalObject()
	}
	vm.task.journal = vm.js.NewJournal(args.text(0), vm.builtIns)
	return vm.modules[journalModule], nil
}

const journalModule = "\x00journal"

// journalObject makes the HeapJournal of web/engine.d.ts.
func (vm *VM) journalObject() qjs.Value {
	type values = rawArguments
	number := vm.integer
	flag := func(v qjs.Value) bool { return vm.js.ToGo(v) == true }
	methods := map[string]func(rawArguments) any{}
	for name, method := range map[string]func(*qjs.Journal, values) any{
		"tick":       func(j *qjs.Journal, a values) any { j.Tick(number(a[0]), flag(a[1])); return nil },
		"born":       func(j *qjs.Journal, a values) any { return j.Born(a[0]) },
		"isFresh":    func(j *qjs.Journal, a values) any { return j.IsFresh(a[0], number(a[1])) },
		"sync":       func(j *qjs.Journal, a values) any { return j.Sync(number(a[0]), a[1]) },
		"syncDeep":   func(j *qjs.Journal, a values) any { return j.SyncDeep(number(a[0]), qjs.Items(a[1])) },
		"changes":    func(j *qjs.Journal, a values) any { return anyList(j.Changes(a[0], a[1])) },
		"past":       func(j *qjs.Journal, a values) any { return anyList(j.Past(a[0], number(a[1]), a[2])) },
		"reach":      func(j *qjs.Journal, a values) any { return anyList(j.Reach(a[0])) },
		"isReached":  func(j *qjs.Journal, a values) any { return j.IsReached(a[0]) },
		"mark":       func(j *qjs.Journal, a values) any { j.Mark(number(a[0]), a[1], number(a[2]), flag(a[3])); return nil },
		"marks":      func(j *qjs.Journal, a values) any { return anyList(j.Marks(number(a[0]), a[1])) },
		"lastJob":    func(j *qjs.Journal, _ values) any { return j.LastJob() },
		"deepMark":   func(j *qjs.Journal, a values) any { return j.DeepMark(a[0]) },
		"blame":      func(j *qjs.Journal, a values) any { return j.Blame(number(a[0]), a[1]) },
		"isInScript": func(j *qjs.Journal, _ values) any { return j.IsInScript() },
		"builtInChanges": func(j *qjs.Journal, _ values) any {
			rows := []any{}
			for _, c := range j.BuiltInChanges() {
				rows = append(rows, []any{c.Owner, c.Object, c.Key})
				vm.js.Free(c.Key) // the journal holds the key too
			}
			return rows
		},
	} {
		methods[name] = func(args rawArguments) any {
			if vm.task.journal == nil {
				return errors.New("the journal is closed")
			}
			return method(vm.task.journal, args)
		}
	}
	return vm.rawObject(methods)
}

func anyList[T any](items []T) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = item
	}
	return list
}
