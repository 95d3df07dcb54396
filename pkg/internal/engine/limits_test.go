package engine

import (
	"context"
	"errors"
	"testing"
	"time"
)

// stopped runs body inside a function that tidies up in a finally block, as a
// renderer does, and checks that it hits a limit which that block cannot hide.
func stopped(t *testing.T, p *Pool, body string, kind Kind) (e *Exception) {
	t.Helper()
	with(t, p, func(vm *VM) {
		must(t, vm.Load(NewScript("runtime.js", `var current = "", which = () => [current].join(), spin = () => { for (;;); }`)))
		_, err := await(vm, `current = "Card"; try { await (async function Card() {`+body+`})() } finally { current = "" }`)
		e = exceptionOf(t, err, kind)
		got, err := vm.Call("which")
		must(t, err)
		equal(t, got, "Card")
		_, err = vm.Await("which")
		equal(t, err, error(e))
	})
	check(t, p, [][2]string{{"return typeof current", "undefined"}})
	return e
}

func TestTimeLimit(t *testing.T) {
	p := newPool(t, Options{Limits: Limits{Time: 150 * time.Millisecond}})
	for name, body := range map[string]string{
		"loop":       `for (;;);`,
		"caught":     `for (;;) try { for (;;); } catch {}`,
		"swallowed":  `for (;;) (async () => { for (;;); })()`,
		"executor":   `for (;;) new Promise(() => { for (;;); })`,
		"microtasks": `for (;;) await 0`,
		"queued":     `await new Promise(function again() { queueMicrotask(again) })`,
		"host calls": `for (;;) clearTimeout(0)`,
		"regexp":     `/(a+)+$/.test("a".repeat(64) + "b")`,
		"timer":      `await new Promise((r) => setTimeout(r, 1e6))`,
		"interval":   `await new Promise(() => setInterval(() => {}))`,
	} {
		t.Run(name, func(t *testing.T) {
			e := stopped(t, p, body, TimedOut)
			if name == "loop" {
				equal(t, e.Message, "the code did not finish within 150ms")
				equal(t, []any{e.Frames[0].Function, e.Frames[0].Line}, []any{"Card", 2})
			}
		})
	}
}

func TestInquiryIsLimitedToo(t *testing.T) {
	with(t, newPool(t, Options{Limits: Limits{Time: 100 * time.Millisecond}}), func(vm *VM) {
		must(t, vm.Load(NewScript("a.js", "function spin() {\n  for (;;);\n}")))
		for range 2 {
			_, err := vm.Call("spin")
			equal(t, exceptionOf(t, err, TimedOut).Frames[0].Function, "spin")
		}
	})
}

func TestMemoryLimit(t *testing.T) {
	p := newPool(t, Options{Limits: Limits{Memory: 8 << 20}})
	for name, body := range map[string]string{
		"objects":  `for (let list = null;;) list = { list }`,
		"strings":  `for (const all = [];;) all.push("x".repeat(1000) + all.length)`,
		"caught":   `for (const all = [];;) try { all.push({}) } catch {}`,
		"at once":  `try { new ArrayBuffer(1e9) } catch {} for (;;);`,
		"built-in": `JSON.parse("[" + "{},".repeat(1e6) + "0]")`,
		"promises": `for (const all = [];;) all.push(await new Promise((r) => r({})))`,
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, stopped(t, p, body, OutOfMemory).Message, "the code used more than 8 MiB of memory")
		})
	}
	check(t, p, [][2]string{{`const kept = [new ArrayBuffer(4e6), new ArrayBuffer(2e6)];
		for (let i = 0; i < 200; i++) { const cycle = { data: new ArrayBuffer(2e5) }; cycle.self = cycle } return "garbage is free"`, "garbage is free"}})
}

func TestTasksLeakNothing(t *testing.T) {
	p := newPool(t, Options{Root: t.TempDir(), Jobs: 1, Limits: Limits{Memory: 4 << 20}})
	script := NewScript("a.js", `async function page(text) {
		const big = new ArrayBuffer(1e5), hold = () => big;
		globalThis.added = globalThis.URL = big; setTimeout(hold, 1e6); clearTimeout(setTimeout(hold)); Promise.reject(big);
		console.count(text); await new Promise((r) => { const id = setInterval(() => r(big, clearInterval(id))) });
		try { __engine.node("fs").readFileSync("missing") } catch (e) { e.big = big }
		if (text.length % 2) throw Object.assign(new Error(text), { big });
		return text;
	}`)
	text := string(make([]byte, 50_000))
	for i := range 200 {
		with(t, p, func(vm *VM) {
			must(t, vm.Load(script))
			_, err := vm.Await("page", text[i:])
			if i%2 == 1 {
				_ = exceptionOf(t, err, Thrown)
			} else {
				must(t, err)
			}
			equal(t, len(vm.Rejections()), 1)
			_, err = vm.Call("page", text) // leaves microtasks and timers behind
			must(t, err)
			if i == 0 {
				must(t, vm.Expose("first", func([]any) (any, error) { return nil, nil }))
			}
			_, err = vm.Call("first") // fails if the VM was replaced
			must(t, err)
		})
	}
}

func TestDeepRecursion(t *testing.T) {
	p := newPool(t, Options{Limits: Limits{Time: time.Hour}}) // the race detector slows these fifty-fold
	const deep = `let deep = []; for (let i = 0; i < 1e5; i++) deep = [deep];`
	for name, body := range map[string]string{
		"function":  `(function f() { f() })()`,
		"async":     `await (async function f() { await f() })()`,
		"getter":    `({ get x() { return this.x } }).x`,
		"map":       `(function f() { [1].map(f) })()`,
		"generator": `[...(function* f() { yield* f() })()]`,
		"host":      `(function f() { again(); f() })()`,
		"reentrant": `globalThis.inner = () => again(); again()`,
		"stringify": deep + `JSON.stringify(deep)`,
		"toString":  deep + `String(deep)`,
		"flat":      deep + `deep.flat(Infinity)`,
		"clone":     deep + `structuredClone(deep)`,
		"parse":     `JSON.parse("[".repeat(1e6))`,
		"regexp":    `new RegExp("(?:".repeat(1e6))`,
		"class set": `new RegExp("[".repeat(1e6), "v")`,
		"source":    `eval("[".repeat(1e5))`,
		"proxy":     `let p = {}; for (let i = 0; i < 1e5; i++) p = new Proxy(p, {}); p.x`,
	} {
		t.Run(name, func(t *testing.T) {
			with(t, p, func(vm *VM) {
				must(t, vm.Expose("again", func([]any) (any, error) { return vm.Call("inner") }))
				_, err := await(vm, "globalThis.inner = () => {};"+body)
				_ = exceptionOf(t, err, StackOverflow)
			})
		})
	}
	check(t, p, [][2]string{{`const f = (n) => n && [n - 1].map(f)[0] + 1; return f(1000)`, "1000"}})
}

func TestCancel(t *testing.T) {
	p := newPool(t, Options{Jobs: 1})
	for _, body := range []string{"cancel(); for (;;);", "setTimeout(cancel); await new Promise((r) => setTimeout(r, 1e6))"} {
		ctx, cancel := context.WithCancel(t.Context())
		err := p.Do(ctx, func(vm *VM) error {
			must(t, vm.Expose("cancel", func([]any) (any, error) { cancel(); return nil, nil }))
			_, err := await(vm, body)
			return err
		})
		equal(t, errors.Is(err, context.Canceled), true)
		equal(t, p.Do(ctx, func(*VM) error { return nil }), context.Canceled)
	}
}
