const util = require("util"), assert = require("assert"), EventEmitter = require("events"), { inspect } = util;
class Point { x = 1; get y() { return 2 } }
const outcome = (run) => { try { run(); return "ok" } catch (e) { return e.code ?? e.name } };
const logged = async (run) => { const log = []; await run(log.push.bind(log), new EventEmitter()); return log };
> util.format("%s %d %i %f %j %O %% %c|", "a", "1.5", 2.9, "3.5x", { a: 1 }, [1], "css", "more", { b: 2 })
> [util.format("%s", 1n), util.format("%s", { a: { b: 1 } }), util.format("%s", new URL("http://a/")), util.format("%s %s", "x"), util.format(1, "a"), util.format("%s", null)]
> [new Point(), Point, class A extends Point {}, () => {}, async function f() {}, Symbol("s"), -0, "it's\n\x01", [, 1, , , ], Object.create(null), new Map([[1, {}]]), new Set(), /a/g, new Date(0), Buffer.from("ab"), new Uint8Array(2), Object(1)].map((v) => inspect(v))
> [inspect({ a: { b: { c: { d: 1 }, e: [], f: [1] } } }), inspect({ a: { b: { c: { d: 1 } } } }, { depth: null }), inspect({ a: { b: 1 } }, false, 0), inspect({ b: 1, a: 2, "c-d": 3, [Symbol("k")]: 4 }, { sorted: false })]
> inspect(Array.from({ length: 30 }, (_, i) => i * 7))
> inspect("abcdefghij".split("").map((x, i) => x.repeat(i)))
> inspect(Array.from({ length: 105 }, (_, i) => i))
> inspect({ title: "A rather long title for a post", tags: ["one", "two", "three"], author: { name: "Someone", links: ["https://example.com/a"] } })
> [inspect({ a: "x".repeat(90), b: 1 }, { breakLength: Infinity }), inspect({ a: [1] }, { compact: false })]
> ((a) => inspect((a.self = [a], a)))({})
> inspect({ a: { [inspect.custom]: () => "mine" }, b: { [inspect.custom]: () => ({ c: 1 }) } })
> util.promisify((a, done) => done(null, a + 1))(1)
> util.promisify((done) => done(new RangeError()))()
> util.promisify(Object.assign(() => {}, { [util.promisify.custom]: async () => "own" }))()
> new Promise((done) => util.callbackify(async (x) => x * 2)(4, (...args) => done(args)))
> (() => { function A() {} function B() {} util.inherits(B, A); return [new B() instanceof A, B.super_ === A] })()
> [[1, "1"], [NaN, NaN], [[1, [2]], [1, [2]]], [{ a: 1 }, { a: 1, b: undefined }], [new Set([{}, 1]), new Set([1, {}])], [new Map([[1, 2]]), new Map([[1, 3]])], [new Date(1), new Date(2)], [new Point(), { x: 1 }], [Buffer.from("a"), Buffer.from("b")], [/a/, /a/g], [new Error("a"), new Error("b")], [0, -0]].map(([a, b]) => [util.isDeepStrictEqual(a, b), outcome(() => assert.deepEqual(a, b))])
> [new Date(), /a/, new Map(), Promise.resolve(), new Uint8Array(), new TypeError(), Object("s"), async () => {}, Object.create(Date.prototype)].map((v) => "isDate isRegExp isMap isPromise isTypedArray isUint8Array isNativeError isBoxedPrimitive isAsyncFunction".split(" ").filter((k) => util.types[k](v)))
> util.stripVTControlCharacters("\x1b[1;31ma\x1b[0m \x1b]8;;http://x\x07b\x1b]8;;\x07")
> [() => assert(1), () => assert.ok(0), () => assert.equal(1, "1"), () => assert.strict.equal(1, "1"), () => assert.throws(() => {}), () => assert.throws(() => null.a, TypeError), () => assert.throws(() => null.a, { name: "TypeError", message: /null/ }), () => assert.match("a", /b/), () => assert.ifError(null), () => assert.fail(new RangeError())].map(outcome)
> (() => { try { assert.strictEqual(1, 2) } catch (e) { return [e.name, e.message, e.actual, e.expected, e.operator, e.generatedMessage, e instanceof assert.AssertionError] } })()
> assert.rejects(Promise.reject(new Error("x")), /x/)
> logged((log, e) => { e.on("a", (x) => log("on", x)).once("a", () => log("once")).prependListener("a", () => log("first")); log(e.emit("a", 1), e.emit("a", 2), e.emit("b"), e.listenerCount("a"), e.eventNames()) })
> logged((log, e) => { const f = () => log("f"); e.on("newListener", (n) => log("+" + n)).on("removeListener", (n) => log("-" + n)); e.once("a", f).off("a", f).emit("a"); e.on("b", f).removeAllListeners(); log(e._eventsCount) })
> new EventEmitter().emit("error", new RangeError())
> new EventEmitter().emit("error", "text")
> logged((log) => { function Old() { EventEmitter.call(this) } util.inherits(Old, EventEmitter); new Old().on("a", log).emit("a", 1); const mixed = Object.assign({}, EventEmitter.prototype); EventEmitter.call(mixed); mixed.on("a", log).emit("a", 2); log(EventEmitter.name, EventEmitter.EventEmitter === EventEmitter) })
> logged(async (log, e) => { setImmediate(() => e.emit("a", 1, 2)); log(await EventEmitter.once(e, "a"), e.listenerCount("error")) })
> logged(async (log, e) => { setImmediate(() => (e.emit("a", 1), e.emit("a", 2), e.emit("z"))); for await (const args of EventEmitter.on(e, "a", { close: ["z"] })) log(args) })
> logged(async (log) => { const t = require("timers"); t.clearTimeout(t.setTimeout(log, 1, "no").unref()); clearImmediate(setImmediate(log, "no")); setImmediate(log, "immediate"); process.nextTick(log, "tick"); log(await require("timers/promises").setTimeout(5, "late")) })
