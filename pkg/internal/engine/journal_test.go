package engine

import "testing"

// TestJournal changes each kind of hidden state through a closure of the journal's script,
// and so checks that qjs still reads QuickJS's objects rightly.
func TestJournal(t *testing.T) {
	hidden := NewScript("hidden", `function make() {
		let count = 0;
		const key = {}, weak = new WeakMap(), map = new Map([[1, 2]]), date = new Date(0), bytes = new Uint8Array(2), list = [1];
		const proxy = new Proxy({}, {}), bound = [].push.bind([]), keys = map.keys(), items = [1, 2].values();
		const generator = (function* () { for (let i = 0; ; i++) yield; })(), counter = new (class { #n = 0; bump() { this.#n++; } })();
		generator.next();
		return {
			nothing: () => map.get(1) + list.length + count, restored: () => (count++, count--),
			variable: () => count++, weak: () => weak.set(key, 1), map: () => map.set(1, 3), date: () => date.setTime(5),
			bytes: () => bytes[1]++, list: () => list.push(2), proxy: () => (proxy.a = 1), bound: () => bound(1),
			keys: () => keys.next(), items: () => items.next(), generator: () => generator.next(), field: () => counter.bump(),
			frozen: () => Object.freeze(key), builtIn: () => (Array.prototype.last = 1),
		};
	}`)
	user := NewScript("user", `function changes() {
		const journal = __engine.startJournal("hidden"), calls = make();
		let time = 1;
		return Object.keys(calls).filter((name) => {
			journal.syncDeep(0, [calls[name]]);
			journal.tick(++time, true);
			calls[name]();
			return !journal.syncDeep(time, [calls[name]]);
		}).join();
	}
	function past() {
		const journal = __engine.startJournal("hidden"), object = { a: 1, b: 2 }, list = [1, 2, 3];
		const change = (time, subject, fn) => (journal.sync(0, subject), journal.tick(time, false), fn(), journal.sync(time, subject));
		change(2, object, () => delete object.a);
		change(3, object, () => (object.c = []));
		change(4, list, () => list.splice(1, 1, 8, 9));
		const at = (time, subject, shell) => (journal.past(subject, time, shell), shell);
		return JSON.stringify([at(2, object, {}), at(3, object, {}), at(4, list, []), list, journal.born(object.c), journal.born(Math), journal.changes(object, "c")]);
	}`)
	p := newPool(t, Options{Jobs: 1})
	for function, want := range map[string]string{
		"changes": "nothing,restored",
		"past":    `[{"a":1,"b":2},{"b":2},[1,2,3],[1,8,9,3],3,0,[3,3]]`,
	} {
		with(t, p, func(vm *VM) {
			must(t, vm.Load(hidden))
			must(t, vm.Load(user))
			got, err := vm.Call(function)
			must(t, err)
			equal(t, got, any(want))
		})
	}
}
