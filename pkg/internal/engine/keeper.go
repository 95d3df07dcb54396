package engine

import (
	"cmp"
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// repeatable has the functions of the host that code may call in a recording. Each either
// answers from its arguments alone, or notes what it read in a way that can be repeated.
var repeatable = map[string]bool{
	"__host":  true, // the runtime keeps its own account of these
	"require": true, "scriptOf": true, "stack": true, "countChanges": true,
	"noteClock": true, "now": true, "timeOf": true, "elapsed": true, "zoneOffset": true, "intlCall": true, "intlTag": true, "intlLikely": true, "segmentEnds": true,
	"parseURL": true, "changeURL": true, "redactURL": true,
	"encode": true, "decode": true, "encodingName": true, "toBase64": true, "fromBase64": true,
	"toASCII": true, "toUnicode": true, "bytesToText": true, "textToBytes": true, "indexOfBytes": true, "hashNames": true, "digest": true, "crc32": true,
	"hasNodeModule": true, "nodeModuleNames": true,
	"readFile": true, "readDir": true, "stat": true, "realPath": true,
}

// A recording is a part of a task whose result may stand for running it in later tasks.
type recording struct {
	before Reads // of the task, or of the recording around it
	state  traces
	job    int
}

// traces are what code leaves outside the heap, and that nothing can repeat.
type traces struct{ calls, rejections, scripts int }

func (vm *VM) traces() traces {
	return traces{vm.task.unrepeatable, vm.task.rejected, len(vm.modules) + len(vm.loaded)}
}

// recorded is what a recording has to note in each task that it stands in.
type recorded struct {
	Reads   Reads  `json:",omitzero"`
	Present Period `json:",omitzero"`
	Culprit string `json:",omitzero"`
}

func (vm *VM) beginRecording() {
	t := &vm.task
	t.recordings = append(t.recordings, recording{t.takeReads(), vm.traces(), vm.js.LastJob()})
}

// endRecording returns an argument for repeat, or nil if the code did what cannot be repeated.
func (vm *VM) endRecording(hasWaited bool) any {
	t := &vm.task
	open := t.recordings[len(t.recordings)-1]
	t.recordings = t.recordings[:len(t.recordings)-1]
	own := t.takeReads()
	t.reads = open.before
	t.reads.Add(own)
	leftJobs := vm.js.LastJob() != open.job
	if hasWaited {
		leftJobs = vm.js.HasJobs()
	}
	if leftJobs || vm.traces() != open.state {
		return nil
	}
	r := recorded{Reads: own, Present: t.present}
	if own.Volatile() != "" {
		r.Culprit = t.culprit
	}
	text, _ := json.Marshal(r) // strings and numbers
	return string(text)
}

func (vm *VM) repeat(text string) {
	r, known := vm.repeats[text]
	if !known {
		_ = json.Unmarshal([]byte(text), &r) // endRecording wrote it
		vm.repeats[text] = r
	}
	vm.task.reads.Add(r.Reads)
	vm.task.culprit = cmp.Or(vm.task.culprit, r.Culprit)
	vm.task.present = vm.task.present.spanning(r.Present)
}

// keeperObject makes the HeapKeeper of web/engine.d.ts.
func (vm *VM) keeperObject() qjs.Value {
	k := vm.keeper
	var checkpoints []*qjs.Checkpoint
	at := func(v qjs.Value) *qjs.Checkpoint { return checkpoints[vm.integer(v)] }
	number := func(c *qjs.Checkpoint) any {
		if c == nil {
			return nil
		}
		checkpoints = append(checkpoints, c)
		return len(checkpoints) - 1
	}
	takeMark := func() *qjs.Mark {
		mark := vm.task.mark
		vm.task.mark = nil
		return mark
	}
	return vm.rawObject(map[string]func(rawArguments) any{
		"settle":   func(rawArguments) any { k.Settle(); return nil },
		"mark":     func(rawArguments) any { k.Release(takeMark()); vm.task.mark = k.Mark(); return nil },
		"keepTask": func(a rawArguments) any { return number(k.Keep(nil, qjs.Items(a[0]), k.Active(), qjs.Items(a[1]))) },
		"keepMarked": func(a rawArguments) any {
			mark := takeMark()
			defer k.Release(mark)
			var on []*qjs.Checkpoint
			if a[1] != qjs.Undefined() {
				on = append(on, at(a[1]))
			}
			return number(k.Keep(mark, qjs.Items(a[0]), on, nil))
		},
		"restore":       func(a rawArguments) any { return k.Restore(at(a[0])) },
		"isIntact":      func(a rawArguments) any { return k.IsIntact(at(a[0])) },
		"drop":          func(a rawArguments) any { k.Drop(at(a[0])); return nil },
		"size":          func(rawArguments) any { return k.Size() },
		"digest":        func(a rawArguments) any { return k.Digest(qjs.Items(a[0]), maxDigest) },
		"digestGlobals": func(rawArguments) any { return k.DigestGlobals(maxDigest) },
		"work":          func(rawArguments) any { return vm.js.Steps() },
		"begin":         func(rawArguments) any { vm.beginRecording(); return nil },
		"end":           func(a rawArguments) any { return vm.endRecording(vm.js.ToGo(a[0]) == true) },
		"repeat":        func(a rawArguments) any { text, _ := vm.js.ToGo(a[0]).(string); vm.repeat(text); return nil },
	})
}

// maxDigest is how many bytes of state a digest reads before it gives up.
const maxDigest = 64 << 10
