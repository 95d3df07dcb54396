package engine

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"
)

func newPool(t testing.TB, opts Options) *Pool {
	p := NewPool(opts)
	t.Cleanup(p.Close)
	return p
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

// await runs body as an async function. Its first line is line 2 of "test.js".
func await(vm *VM, body string) (any, error) {
	if err := vm.Load(NewScript("test.js", "async function main() {\n"+body+"\n}")); err != nil {
		return nil, err
	}
	return vm.Await("main")
}

// run runs body as a task of its own.
func run(p *Pool, body string) (result any, err error) {
	err = p.Do(context.Background(), func(vm *VM) (err error) {
		result, err = await(vm, body)
		return err
	})
	return result, err
}

func with(t *testing.T, p *Pool, task func(vm *VM)) {
	t.Helper()
	must(t, p.Do(t.Context(), func(vm *VM) error { task(vm); return nil }))
}

// check runs each body, and compares its result, or else its error, as text.
func check(t *testing.T, p *Pool, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		got, err := run(p, c[0])
		if err != nil {
			got = err
		}
		if fmt.Sprint(got) != c[1] {
			t.Errorf("%s\n got  %v\n want %s", c[0], got, c[1])
		}
	}
}

func exceptionOf(t *testing.T, err error, kind Kind) *Exception {
	t.Helper()
	e, ok := errors.AsType[*Exception](err)
	if !ok || e.Kind != kind {
		t.Fatalf("got %#v, want an exception of kind %d", err, kind)
	}
	return e
}

func TestValuesCross(t *testing.T) {
	with(t, newPool(t, Options{}), func(vm *VM) {
		must(t, vm.Load(NewScript("a.js", `var a = { b: { id: (x) => x, own() { return this.n }, n: 7, odd: () => "a\ud800b\ud7ff" } }`)))
		for _, c := range [][2]any{
			{nil, nil}, {true, true}, {false, false}, {3, 3.0}, {int64(1) << 40, float64(1 << 40)}, {-1.5, -1.5},
			{"", ""}, {"ı\x00😀", "ı\x00😀"}, {[]byte{0, 255}, []byte{0, 255}}, {[]byte(nil), []byte{}}, {[]string{"x"}, Opaque{}},
		} {
			got, err := vm.Call("a.b.id", c[0])
			must(t, err)
			equal(t, got, c[1])
		}
		got, _ := vm.Call("a.b.own")
		equal(t, got, 7.0)
		got, _ = vm.Call("a.b.odd")
		equal(t, got, "a\uFFFDb\uD7FF")
		_, err := vm.Call("a.x.y")
		equal(t, err.Error(), "TypeError: a.x.y is not a function")
		_, err = vm.Call("a.b.id", struct{}{})
		equal(t, err.Error(), "Error: a Go struct {} cannot be passed to JavaScript")
	})
}

func TestFrames(t *testing.T) {
	library := NewScript("src/(docs)/a b.js", "function fail() {\n  'é😀'; [1].map(() => null.x)\n}")
	for range 2 { // the second pool gets the bytecode of the first
		with(t, newPool(t, Options{}), func(vm *VM) {
			must(t, vm.Load(library))
			_, err := await(vm, "fail()")
			e := exceptionOf(t, err, Thrown)
			equal(t, e.Name, "TypeError")
			equal(t, e.Frames, []Frame{{"", library.name, 2, 27}, {"fail", library.name, 2, 16}, {"main", "test.js", 2, 5}})

			e = exceptionOf(t, vm.Load(NewScript("bad.js", "\n let 1")), Thrown)
			equal(t, e.Name, "SyntaxError")
			equal(t, e.Frames, []Frame{{"", "bad.js", 2, 6}})
		})
	}
}

func TestThrownValues(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`throw "text"`, "text"},
		{`throw null`, "null"},
		{`throw { code: 4 }`, "{ code: 4 }"},
		{`throw new RangeError()`, "RangeError"},
		{`throw { get message() { throw 1 } }`, "{ message: [Getter] }"},
		{`const p = Proxy.revocable({}, {}); p.revoke(); throw p.proxy`, "a value that cannot be shown was thrown"},
	})
}

func TestExpose(t *testing.T) {
	p := newPool(t, Options{})
	late := NewScript("late.js", "function late(n) { if (!n) throw new RangeError('zero'); return n * 2 }")
	failure := errors.New("no such module")
	with(t, p, func(vm *VM) {
		must(t, vm.Expose("host", func(args []any) (any, error) {
			if len(args) == 0 {
				return nil, failure
			}
			if err := vm.Load(late); err != nil {
				return nil, err
			}
			return vm.Call("late", args[0])
		}))
		got, err := await(vm, "globalThis.mine = 1; return host(4)")
		must(t, err)
		equal(t, got, 8.0)

		_, err = await(vm, "host()")
		equal(t, errors.Is(err, failure), true)
		equal(t, exceptionOf(t, err, Thrown).Frames[0].Script, "test.js")

		_, err = await(vm, "host(0)")
		equal(t, err.Error(), "RangeError: zero")
		equal(t, exceptionOf(t, err, Thrown).Frames[0].Script, "late.js")
	})
	with(t, p, func(vm *VM) {
		must(t, vm.Expose("host", func([]any) (any, error) { return "swapped", nil }))
		got, err := await(vm, "return [host(), typeof late, typeof mine].join()")
		must(t, err)
		equal(t, got, "swapped,function,undefined")
	})
}

func TestTasksStartClean(t *testing.T) {
	p := newPool(t, Options{Jobs: 1})
	setup := NewScript("setup.js", `var loads = (globalThis.loads ?? 0) + 1, log = [];
		{ const inner = setTimeout; globalThis.setTimeout = (...a) => (log.push("wrapped"), inner(...a)) }
		function dirty() {
			globalThis.added = globalThis[Symbol.for("added")] = 1; URL = JSON = loads = 0; delete globalThis.Map;
			Object.defineProperty(globalThis, "Set", { get: () => 0 });
			setTimeout(() => log.push("timer")); queueMicrotask(() => log.push("job")); Promise.reject(1);
			console.group("x"); Date.now();
		}`)
	verify := func(vm *VM) {
		equal(t, vm.Console(), []ConsoleLine(nil))
		equal(t, vm.Reads(), Reads{})
		equal(t, len(vm.Rejections()), 0)
		must(t, vm.Load(setup))
		got, err := await(vm, `await new Promise((r) => setTimeout(r, 2)); console.log("y");
			return [typeof added, Symbol.for("added") in globalThis, URL.name, typeof JSON, Map.name, Set.name, loads, log.splice(0)].join()`)
		must(t, err)
		equal(t, got, "undefined,false,URL,object,Map,Set,1,wrapped,wrapped")
		equal(t, vm.Console(), []ConsoleLine{{"log", "y"}})
	}
	var first *VM
	with(t, p, func(vm *VM) {
		first = vm
		must(t, vm.Load(setup))
		_, err := vm.Call("dirty")
		must(t, err)
		vm.Reset()
		verify(vm)
		_, err = vm.Call("dirty")
		must(t, err)
	})
	with(t, p, func(vm *VM) {
		equal(t, vm == first, true)
		verify(vm)
	})
	check(t, p, [][2]string{
		{`Object.defineProperty(globalThis, "stuck", { value: 1 }); return stuck`, "1"},
		{`return typeof stuck`, "undefined"},
		// Each of these is the only change that its task makes.
		{`JSON = 1; return JSON`, "1"},
		{`return typeof JSON`, "object"},
		{`return delete globalThis.Map`, "true"},
		{`return typeof Map`, "function"},
		{`Object.defineProperty(globalThis, "URL", { get: () => 1 }); return URL`, "1"},
		{`return URL.name`, "URL"},
		{`Object.defineProperty(globalThis, "Set", { enumerable: true }); return 1`, "1"},
		{`return Object.keys(globalThis).includes("Set")`, "false"},
		{`Object.preventExtensions(globalThis); return 1`, "1"},
		{`globalThis.x = 2; return x`, "2"},
		{`Object.setPrototypeOf(globalThis, { inherited: 1 }); return inherited`, "1"},
		{`return typeof inherited`, "undefined"},
		{`Array.prototype.last = Math.max = 1; delete String.prototype.at; return [].last`, "1"},
		{`return [typeof [].last, Math.max(1, 2), "a".at(0)].join()`, "undefined,2,a"},
		{`Object.defineProperty(Array.prototype, "last", { value: 1 }); return [].last`, "1"},
		{`return typeof [].last`, "undefined"},
		{`Object.freeze(Map.prototype); return 1`, "1"},
		{`return Object.isFrozen(Map.prototype)`, "false"},
	})
}

func TestPoolSharesFewVMs(t *testing.T) {
	p := newPool(t, Options{Jobs: 3})
	script := NewScript("a.js", `async function double(n) { await new Promise((r) => setTimeout(r, 1)); return 2 * n }`)
	var vms sync.Map
	var tasks sync.WaitGroup
	for n := range 40 {
		tasks.Go(func() {
			equal(t, p.Do(t.Context(), func(vm *VM) error {
				vms.Store(vm, true)
				equal(t, vm.Load(script), nil)
				got, err := vm.Await("double", n)
				equal(t, got, float64(2*n))
				return err
			}), nil)
		})
	}
	tasks.Wait()
	count := 0
	for range vms.Range {
		count++
	}
	if count > 3 {
		t.Errorf("%d VMs were made for 3 jobs", count)
	}
	p.Close()
	check(t, p, [][2]string{{"return 1", "the pool of JavaScript VMs is closed"}})
}

func TestPanicReplacesVM(t *testing.T) {
	p := newPool(t, Options{Jobs: 1})
	err := p.Do(t.Context(), func(vm *VM) error {
		must(t, vm.Expose("boom", func([]any) (any, error) { panic("broken host") }))
		_, err := await(vm, "[1].map(boom)")
		return err
	})
	if err == nil || !strings.Contains(err.Error(), "broken host") {
		t.Errorf("got %v", err)
	}
	check(t, p, [][2]string{{"return typeof boom", "undefined"}})
}

func TestRejections(t *testing.T) {
	with(t, newPool(t, Options{}), func(vm *VM) {
		_, err := await(vm, `Promise.reject(new Error("first")); const late = Promise.reject(new Error("handled"));
			(async () => { throw "second" })(); await 0; late.catch(() => {}); throw new Error("returned")`)
		equal(t, err.Error(), "Error: returned")
		equal(t, fmt.Sprint(vm.Rejections()), "[Error: first second]")
		equal(t, vm.Rejections()[0].Frames[0].Line, 2)
	})
}

func TestEventLoop(t *testing.T) {
	p := newPool(t, Options{})
	const sleep = "const sleep = (ms) => new Promise((r) => setTimeout(r, ms)), log = [];"
	check(t, p, [][2]string{
		{sleep + `setTimeout(() => log.push("b"), 2); setTimeout((x) => log.push(x), 0, "a"); setTimeout(() => log.push("c"), 2);
			queueMicrotask(() => log.push("micro")); clearTimeout(setTimeout(() => log.push("no"))); await sleep(3); return log.join()`, "micro,a,b,c"},
		// Time spent computing does not move the virtual clock.
		{sleep + `setTimeout(() => log.push("late"), 5); for (const end = Date.now() + 15; Date.now() < end;);
			setTimeout(() => log.push("soon"), 1); await sleep(6); return log.join()`, "soon,late"},
		{sleep + `const id = setInterval(() => log.push("tick") == 3 && clearInterval(id), 1); await sleep(9); return log.join()`, "tick,tick,tick"},
		{sleep + `setInterval(() => {}, 0); await sleep(5); return "not starved"`, "not starved"},
		{sleep + `const start = Date.now(); await sleep(20); return Date.now() - start >= 19`, "true"},
		{`setTimeout(() => { throw 1 }, 1e6); return "not waited for"`, "not waited for"},
		{sleep + `setTimeout(() => { throw new Error("in timer") }); await sleep(5)`, "Error: in timer"},
		{`queueMicrotask(() => { throw new Error("in microtask") })`, "Error: in microtask"},
		{`setTimeout("code")`, "TypeError: setTimeout needs a function as its first argument"},
		{`for (;;) setTimeout(main, 1e6)`, "Error: more than 100,000 timers and requests are pending"},
	})
	_, err := run(p, "await new Promise(() => {})")
	equal(t, exceptionOf(t, err, Stalled).Message, "the code waits for a promise that nothing can settle")
}

func TestVolatile(t *testing.T) {
	p := newPool(t, Options{})
	for code, want := range map[string]Reads{
		"Date.now()": {Clock: true}, "+new Date()": {Clock: true}, "Date()": {Clock: true}, "performance.now()": {Clock: true},
		"new (class extends Date {})().toJSON()": {Clock: true}, "new (new Date(0).constructor)().getHours()": {Clock: true},
		"Math.random()": {Random: true}, "crypto.randomUUID()": {Random: true}, "crypto.getRandomValues(new Int32Array(1))": {Random: true},
		"new Date(0).toString(); new Date(2024, 1); console.time(); console.timeEnd()": {},
	} {
		with(t, p, func(vm *VM) {
			calls, err := await(vm, "let calls = 0; __engine.onVolatile = () => calls++;"+code+"; return calls")
			must(t, err)
			equal(t, vm.Reads(), want)
			equal(t, calls == 1.0, want.Clock || want.Random)
		})
	}
}

func TestADateDependsOnTheClockAsFarAsItIsRead(t *testing.T) {
	zone := time.FixedZone("east", 3*60*60)
	p := newPool(t, Options{Zone: zone})
	const day = 24 * time.Hour
	for code, want := range map[string][2]time.Duration{ // the least and the most length of the period
		"new Date()": {}, "new Date(0).getTime(); new Date()": {},
		"new Date().getFullYear()": {365 * day, 366 * day}, "new Date().getUTCFullYear()": {365 * day, 366 * day},
		"const d = new Date(); d.getFullYear(); d.getMonth()": {28 * day, 31 * day},
		"new Date().getDay()": {day, day}, "const d = new Date(); d.getDate(); d.getUTCDate()": {3 * time.Hour, 21 * time.Hour},
		"new Date().toLocaleDateString('tr', { dateStyle: 'long' })":            {day, day},
		"new Intl.DateTimeFormat('en', { year: 'numeric' }).format(new Date())": {day, day},
	} {
		with(t, p, func(vm *VM) {
			_, err := await(vm, code)
			must(t, err)
			reads := vm.Reads()
			length := time.Duration(reads.Period.Until-reads.Period.From) * time.Millisecond
			if reads.Clock || length < want[0] || length > want[1] || !reads.Period.Has(time.Now()) || length > 0 && reads.Period.Has(time.Now().Add(length)) {
				t.Errorf("%s: %+v", code, reads)
			}
		})
	}
	for _, read := range []string{
		"d.getTime()", "d > 0", "Date.prototype.valueOf.call(d)", "new Date(d)", "structuredClone(d)", "`${d}`", "JSON.stringify(d)", "d.setDate(1)",
		"d.getMinutes()", "d.getUTCHours()", "d.toLocaleString()", "d.toLocaleDateString('en', { timeZone: 'Asia/Tokyo' })",
		"d.toLocaleDateString('en', { hour: 'numeric' })", "new Intl.DateTimeFormat('en', { timeStyle: 'short' }).format(d)",
	} {
		with(t, p, func(vm *VM) {
			_, err := await(vm, "const d = new Date(); "+read)
			must(t, err)
			if !vm.Reads().Clock {
				t.Errorf("%s did not count as the clock", read)
			}
		})
	}
}

func BenchmarkDo(b *testing.B) {
	p := newPool(b, Options{})
	for b.Loop() {
		must(b, p.Do(b.Context(), func(*VM) error { return nil }))
	}
}

func BenchmarkCall(b *testing.B) {
	must(b, newPool(b, Options{Limits: Limits{Time: time.Hour}}).Do(b.Context(), func(vm *VM) error {
		err := vm.Load(NewScript("a.js", "var a = { id: (x) => x }"))
		for err == nil && b.Loop() {
			_, err = vm.Call("a.id", "some text")
		}
		return err
	}))
}

// BenchmarkNewVM leaves out the work that is done once in a process.
func BenchmarkNewVM(b *testing.B) {
	for b.Loop() {
		p := NewPool(Options{})
		must(b, p.Do(b.Context(), func(*VM) error { return nil }))
		p.Close()
	}
}

// BenchmarkCompileCore is the work that is done once in a process.
func BenchmarkCompileCore(b *testing.B) {
	must(b, newPool(b, Options{}).Do(b.Context(), func(vm *VM) error {
		for b.Loop() {
			source, err := apiSource("web/core.ts")
			must(b, err)
			if _, ok := NewScript("core", source).compile(vm.js); !ok {
				return vm.caught()
			}
		}
		return nil
	}))
}
