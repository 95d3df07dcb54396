const { Module, Instance, Memory, Table, Global } = WebAssembly;
const make = (name, env) => new Instance(new Module(modules[name]), { env }).exports;
const numbers = () => make("numbers", { twice: (n) => n * 2n, pair: () => [1.9, "2.5"] });
const linking = (more) => ({ log: (n) => n + 100, memory: new Memory({ initial: 1 }), table: new Table({ element: "anyfunc", initial: 3 }), base: 300, top: new Global({ value: "i32", mutable: true }, 1), ...more });
> ((e) => [e.add(2 ** 31 - 1, 1), e.add("3"), e.add.length, e.big(2n ** 62n), e.pair(), e.sum(300000), e.lane(), e.pi.value, (e.count.value = -70, e.lane())])(numbers())
> numbers().divide(1, 0)
> numbers().big(1)
> numbers().deep()
> ((m) => [Module.imports(m), Module.exports(m)])(new Module(modules.memory))
> Module.customSections(new Module(Buffer.concat([modules.memory, Buffer.from("\0\x04\x01abc")])), "a")
> [modules.memory, modules.memory.subarray(0, 30), Buffer.from("<html>"), Buffer.from("\0asm\x01\0\0\0")].map((code) => WebAssembly.validate(code))
> WebAssembly.compile(new Uint8Array(9))
> WebAssembly.instantiate(modules.memory, { env: { back() {} } }).then(({ module, instance }) => [module instanceof Module, instance.exports.load(8), String(instance.exports.memory)])
> WebAssembly.instantiateStreaming(new Response(modules.endless, { headers: { "content-type": "application/wasm" } })).then(({ instance }) => Object.keys(instance.exports))
> make("memory", {})
> new Instance(new Module(modules.memory))
> ((e) => { const before = e.memory.buffer, view = new Uint8Array(before); view[0] = 42; return [e.load(0), before === e.memory.buffer, e.grow(), before.byteLength, view.length, e.memory.grow(1), e.memory.buffer.byteLength, new Uint8Array(e.memory.buffer)[9]] })(make("memory", { back() {} }))
> make("memory", { back() {} }).memory.grow(4)
> make("memory", { back() {} }).load(65536)
> (() => { const e = make("memory", { back: (n) => (n ? e.nest(n - 1) : (e.memory.grow(2), (new Uint8Array(e.memory.buffer)[0] = 3))) }); return e.nest(4) })()
> (() => { const e = make("memory", { back(n) { if (n) throw n; return 1 } }); try { e.nest(5) } catch (thrown) { return [thrown, e.nest(0)] } })()
> ((env) => { const e = make("linked", env); return [new Uint8Array(env.memory.buffer)[300], env.top.value, e.memory === env.memory, env.table.get(0)(5), env.table.get(0) === env.table.get(0), env.table.get(1)(1), env.table.get(2), e.through(1, 2)] })(linking())
> ((env) => { const e = make("linked", env), other = make("memory", { back() {} }); env.table.set(env.table.grow(1), other.load); return [env.table.length, e.through(3, 8), env.table.get(3) === other.load] })(linking())
> ((e) => { const thing = {}; e.keep(thing); const at = e.things.grow(2); e.things.set(at, "text"); return [e.things.get(0) === thing, e.things.get(1), e.things.get(2)] })(make("linked", linking()))
> make("linked", linking()).through(0, 0)
> make("linked", linking({ memory: new Memory({ initial: 0 }) }))
> linking().table.get(3)
> linking().table.set(0, () => {})
> [new Global({ value: "i64" }, -(2n ** 40n)).value, new Global({ value: "f64" }, 0.1).value, new Global({ value: "i32" }, -65).value, new Global({ value: "externref", mutable: true }, "a").value]
