const Stream = require("stream"), { Readable, Writable, Transform, PassThrough, Duplex } = Stream, { pipeline, finished } = require("stream/promises"), { text } = require("stream/consumers");
const logged = async (run) => { const log = []; await run(log.push.bind(log)); await new Promise((done) => setTimeout(done, 20)); return log };
const watch = (log, stream, names) => (names.split(" ").forEach((name) => stream.on(name, (x) => log(x === undefined ? name : `${name} ${x.code ?? x}`))), stream);
const counting = (limit, options) => { let n = 0; return new Readable({ ...options, read() { this.push(n < limit ? `${n++}` : null) } }) };
const upper = () => new Transform({ transform: (chunk, _, done) => done(null, `${chunk}`.toUpperCase()), flush: (done) => done(null, "!") });
const all = async (items) => { const list = []; for await (const item of items) list.push(item); return list };
> logged((log) => watch(log, counting(3), "data end close"))
> logged((log) => { const r = counting(5); r.on("readable", () => { for (let c; (c = r.read(2)) !== null; ) log(`${c}`) }); watch(log, r, "end") })
> logged((log) => { const r = new Readable({ read() {}, encoding: "utf8" }); watch(log, r, "data end"); r.push(Buffer.of(0xe2, 0x82)); setTimeout(() => (r.push(Buffer.of(0xac)), r.push(null))) })
> logged((log) => { const r = counting(3); r.on("data", (c) => { log(`${c}`, r.pause().isPaused()); setImmediate(() => r.resume()) }); watch(log, r, "end") })
> logged((log) => { const r = new Readable({ read() {} }); r.push("bc"); r.unshift("a"); log(`${r.read()}`, r.read()); r.push(null); r.push("x"); watch(log, r, "error close") })
> logged((log) => { const w = new Writable({ highWaterMark: 2, write: (c, e, done) => (log(`write ${c} ${e}`), setImmediate(done)), final: (done) => (log("final"), done()) }); watch(log, w, "drain finish close"); log(w.write("a"), w.write("bc", () => log("written"))); w.once("drain", () => w.end("d", () => log("ended"))) })
> logged((log) => { const w = new Writable({ writev: (list, done) => (log(list.map((x) => `${x.chunk}`)), done()) }); w.cork(); w.write("a"); w.write("b"); w.uncork(); w.end(); w.write("c"); watch(log, w, "error") })
> logged((log) => { const w = new Writable({ write: (c, e, done) => done(new Error("no")) }); watch(log, w, "error finish close"); w.write("a", (e) => log(`callback ${e}`)); w.end() })
> logged((log) => { const w = new Writable({ construct: (done) => setImmediate(() => (log("ready"), done())), write: (c, e, done) => (log(`${c}`), done()) }); watch(log, w, "finish").end("a") })
> text(counting(3).pipe(upper()).pipe(new PassThrough()))
> text(counting(3000, { highWaterMark: 4 }).pipe(new PassThrough({ highWaterMark: 4 })).pipe(new Transform({ highWaterMark: 1, transform: (c, e, done) => queueMicrotask(() => done(null, c)) }))).then((t) => t.length)
> logged((log) => { function Old(options) { Transform.call(this, options) } require("util").inherits(Old, Transform); Old.prototype._transform = function (n, _, done) { this.push(n); done(null, n * 2) }; const t = new Old({ objectMode: true }); watch(log, t, "data end close"); t.write(1); t.end(5) })
> logged((log) => { class Own extends Transform { _transform(c, e, done) { done(null, c) } _final(done) { log("final"); done() } _flush(done) { done(null, "z") } } watch(log, new Own(), "data end").end("a") })
> [new Duplex() instanceof Writable, upper() instanceof Readable, new Readable() instanceof Writable, Stream.PassThrough() instanceof Stream, new Stream() instanceof require("events"), Readable.name, ((s) => [s.readable, s.writable, s.end().writableEnded, s.destroy().destroyed, s.readable])(new PassThrough())]
> all(Readable.from((async function* () { yield 1; yield { a: 2 } })()))
> all(Readable.from((function* () { yield 1; throw new RangeError() })()))
> logged(async (log) => { const r = counting(9, { objectMode: true }); for await (const x of r) { log(x); break } log(r.destroyed) })
> Readable.from([1, 2, 3]).map((x) => x * 2).filter((x) => x > 2).toArray()
> logged((log) => pipeline(counting(2), upper(), async function* (s) { for await (const c of s) yield `<${c}>`.replace(/[<>]/g, "") }, new Writable({ write: (c, e, done) => (log(...`${c}`), done()) })))
> pipeline(["a", "b"], upper(), text)
> logged(async (log) => { const r = counting(1e9), t = new Transform({ transform: (c, e, done) => done(new RangeError()) }), w = new PassThrough(); await pipeline(r, t, w).catch((e) => log(e.name, r.destroyed, w.destroyed)) })
> finished(counting(1).destroy())
> logged((log) => { const old = new Stream(), w = new PassThrough(); old.pipe(w); watch(log, w, "data end"); old.emit("data", "a"); old.emit("end") })
> text(Readable.fromWeb(Readable.toWeb(counting(3))))
> logged(async (log) => { let n = 0; const r = new ReadableStream({ pull: (c) => (n < 2 ? c.enqueue(n++) : c.close()) }), reader = r.getReader(); log(r.locked, await reader.read(), await reader.read(), (await reader.read()).done, await reader.closed) })
> Promise.all(ReadableStream.from([1, 2]).tee().map(all))
> logged((log) => ReadableStream.from(["a", "b"]).pipeThrough(new TransformStream({ start: (c) => c.enqueue("<"), transform: (x, c) => c.enqueue(x + x), flush: (c) => c.enqueue(">") })).pipeTo(new WritableStream({ write: (x) => void log(x), close: () => void log("closed") })))
> all(ReadableStream.from([1]).pipeThrough(new TransformStream({ transform() { throw new RangeError() } })))
> logged((log) => new ReadableStream({ pull: (c) => c.enqueue(1), cancel: (why) => void log("cancel", why.name) }).pipeTo(new WritableStream({ write() { throw new RangeError() } })).catch((e) => log(e.name)))
> all(ReadableStream.from(["a\ud83d", "\ude00"]).pipeThrough(new TextEncoderStream()).pipeThrough(new TextDecoderStream())).then((list) => list.join(""))
> logged(async (log) => { const { readable, writable } = new TransformStream(), writer = writable.getWriter(); void writer.write(1); void writer.write(2); void writer.close(); log(await all(readable), await writer.closed) })
> ((b) => Promise.all([b.size, b.type, b.text(), b.slice(1, -1).text(), b.arrayBuffer(), text(b.stream()), String(b), new File([b], "a.txt", { lastModified: 5 }).lastModified]))(new Blob(["é", new Uint8Array([97]), new Blob(["b"])], { type: "Text/Plain" }))
