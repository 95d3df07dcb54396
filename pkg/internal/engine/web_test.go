package engine

import (
	"fmt"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestConsole(t *testing.T) {
	p := newPool(t, Options{})
	for _, c := range [][2]string{
		{`"a", 1, -0, 2n, null, undefined, Symbol("s"), ["it's"]`, `a 1 -0 2n null undefined Symbol(s) [ "it's" ]`},
		{`"%s is %d%% %j%c %s", "x", "5", { a: 1 }, "color: red"`, `x is 5% {"a":1} %s`},
		{`{ a: { b: { c: { d: 1 } } }, "x-y": [], get g() { throw 1 } }`, `{ a: { b: { c: [Object] } }, 'x-y': [], g: [Getter] }`},
		{`(() => { const o = { n: 1 }; return o.self = o })()`, `<ref *1> { n: 1, self: [Circular *1] }`},
		{`new Map([["k", new Set([1])]]), new Uint8Array(2), new Date(0), /x/g`, `Map(1) { 'k' => Set(1) { 1 } } Uint8Array(2) [ 0, 0 ] 1970-01-01T00:00:00.000Z /x/g`},
		{`new (class Post { id = 1 }), class A {}, function f() {}, Object.create(null)`, `Post { id: 1 } [class A] [Function: f] [Object: null prototype] {}`},
		{`new TypeError("no", { cause: 1 }), new URL("http://a/"), URL.prototype.constructor`, `[TypeError: no] { [cause]: 1 } URL { href: 'http://a/' } [class URL]`},
	} {
		with(t, p, func(vm *VM) {
			_, err := await(vm, "console.log("+c[0]+")")
			must(t, err)
			equal(t, vm.Console(), []ConsoleLine{{"log", c[1]}})
		})
	}
	with(t, p, func(vm *VM) {
		_, err := await(vm, `console.group("g"); console.warn("a\nb"); console.groupEnd(); console.count(); console.count(); console.assert(0, "x")`)
		must(t, err)
		equal(t, fmt.Sprint(vm.Console()), "[{log g} {warn   a\n  b} {log default: 1} {log default: 2} {error Assertion failed: x}]")
	})
	for _, flood := range []string{`for (let i = 0; i < 5000; i++) console.log("")`, `for (let i = 0; i < 3; i++) console.log("é".repeat(1e6))`} {
		with(t, p, func(vm *VM) {
			_, err := await(vm, flood)
			must(t, err)
			lines := vm.Console()
			equal(t, len(lines) <= maxConsoleLines+1 && len(lines[0].Text) <= maxConsoleBytes, true)
			equal(t, lines[len(lines)-1].Text, "(further console output was dropped)")
		})
	}
}

func TestURL(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`const u = new URL("../ü b?q=1#h", "HTTPS://Bücher.example:443/a/b/c"); return [u, u.origin, u.port, u.search].join(" ")`,
			"https://xn--bcher-kva.example/a/%C3%BC%20b?q=1#h https://xn--bcher-kva.example  ?q=1"},
		{`const u = new URL("http://a/?x=1"), p = u.searchParams; p.append("y", "a b&~"); const one = u.href; u.search = "z=2"; u.port = 81;
			const two = [...p].join(); p.delete("z"); return [one, two, JSON.stringify(u)].join(" ")`, `http://a/?x=1&y=a+b%26%7E z,2 "http://a:81/"`},
		{`const p = new URLSearchParams("?b=%zz+%C3%A9%ff&a=1=2&&b"); p.sort(); return JSON.stringify([...p])`, `[["a","1=2"],["b","%zz é` + "\uFFFD" + `"],["b",""]]`},
		{`const p = new URLSearchParams([["a", 1], ["b", 2], ["a", 3]]); p.set("a", 4); return p + " " + new URLSearchParams({ k: "\ud800" })`, "a=4&b=2 k=%EF%BF%BD"},
		{`return [URL.canParse("/x"), URL.canParse("/x", "http://a"), URL.canParse("http://a", ""), URL.parse("x"), new URL("mailto:a@b").origin].join()`, "false,true,false,,null"},
		{`return new URL("", "http://a/b?c#d").href`, "http://a/b?c"},
		{`new URL("http://user:pw@bad host/")`, `TypeError: Invalid URL: "http://bad host/"`},
	})
}

func TestEncoding(t *testing.T) {
	const decode = `const decode = (bytes, ...a) => new TextDecoder(...a).decode(new Uint8Array(bytes));`
	check(t, newPool(t, Options{}), [][2]string{
		{`return new TextEncoder().encode("é😀\ud800").join()`, "195,169,240,159,152,128,239,191,189"},
		{`return JSON.stringify(new TextEncoder().encodeInto("a😀é", new Uint8Array(6)))`, `{"read":3,"written":5}`},
		{decode + `return [decode([0xef, 0xbb, 0xbf, 65]), decode([0x80], "latin1"), decode([0xfd], "iso-8859-9"), decode([0x82, 0xa0], "sjis"), decode([0xff, 0xfe, 65, 0], "utf-16")].join()`, "A,€,ı,あ,A"},
		{decode + `return decode([65, 0xe2, 0x82, 66, 0xff, 0xf0, 0x9f])`, "A\uFFFDB\uFFFD\uFFFD"},
		{decode + `return decode([0xef, 0xbf, 0xbd], "utf-8", { fatal: true })`, "\uFFFD"},
		{decode + `decode([0xff], "utf-8", { fatal: true })`, "TypeError: the data is not valid utf-8"},
		{`const d = new TextDecoder("utf8", { fatal: true }); return [...new TextEncoder().encode("\ufeff😀\ufeff")].map((b) => d.decode(Uint8Array.of(b), { stream: true })).join("") + d.decode()`, "😀\uFEFF"},
		{`return new TextDecoder().decode(new DataView(Uint8Array.of(65, 66, 67).buffer, 1, 1))`, "B"},
		{`new TextDecoder("klingon")`, `RangeError: "klingon" is not a known text encoding`},
		{`return [btoa("\xff\0a"), atob(" YW\nI= "), atob("YQ"), atob(btoa("x".repeat(1e5))).length].join()`, "/wBh,ab,a,100000"},
		{`try { atob("YQ=") } catch (e) { return [e.name, e.code, e instanceof DOMException, e instanceof Error].join() }`, "InvalidCharacterError,5,true,true"},
		{`btoa("ı")`, "InvalidCharacterError: btoa takes only Latin-1 characters; encode the text as bytes first"},
	})
}

func TestCloneAbortAndCrypto(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`const bytes = Uint8Array.of(1, 2), a = { d: new Date(5), r: /x/i, e: new RangeError("r"), bytes, tail: bytes.subarray(1), holes: [, 1] };
			a.m = new Map([[a, new Set([a])]]); const b = structuredClone(a); bytes[1] = 9;
			return [b !== a, b.m.get(b).has(b), +b.d, b.r, b.e instanceof RangeError, b.tail, b.tail.buffer === b.bytes.buffer, 0 in b.holes].join()`, "true,true,5,/x/i,true,2,true,false"},
		{`return Object.keys(structuredClone(JSON.parse('{"__proto__": 1}'))).join()`, "__proto__"},
		{`const a = new ArrayBuffer(4); return [structuredClone(a, { transfer: [a] }).byteLength, a.byteLength].join()`, "4,0"},
		{`structuredClone({ f() {} })`, "DataCloneError: a function cannot be cloned"},
		{`structuredClone(new URL("http://a"))`, "DataCloneError: an object of type URL cannot be cloned"},
		{`const c = new AbortController(), any = AbortSignal.any([c.signal]), log = []; c.signal.onabort = (e) => log.push(e.type);
			c.abort(); c.abort(1); return [log, any.aborted, any.reason.name, any.reason.code].join()`, "abort,true,AbortError,20"},
		{`const s = AbortSignal.timeout(1); await new Promise((r) => s.addEventListener("abort", r)); s.throwIfAborted()`, "TimeoutError: The operation was aborted due to timeout"},
		{`return /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID())`, "true"},
		{`const a = new Uint32Array(9); crypto.getRandomValues(a.subarray(1)); return [a[0], a.some(Boolean)].join()`, "0,true"},
		{`crypto.getRandomValues(new Float32Array(1))`, "TypeMismatchError: getRandomValues needs a typed array of integers"},
	})
}

func TestDateFollowsTheZone(t *testing.T) {
	zone, err := time.LoadLocation("America/New_York")
	must(t, err)
	const utc = `const utc = (...a) => new Date(...a).toJSON();`
	check(t, newPool(t, Options{Zone: zone}), [][2]string{
		{`const d = new Date("2024-03-01"); return [d, d.getDate(), d.getDay(), d.getHours(), d.getYear(), d.getTimezoneOffset()].join()`, "Thu Feb 29 2024 19:00:00 GMT-0500,29,4,19,124,300"},
		{utc + `return [utc(2024, 6, 1, 12), utc(99, 0), utc("2024-07-01T12:00"), utc("Jul 1 2024 12:00"), utc("2024/07/01"), utc("2024-07-01 12:00 (UTC)")].join(" ")`,
			"2024-07-01T16:00:00.000Z 1999-01-01T05:00:00.000Z 2024-07-01T16:00:00.000Z 2024-07-01T16:00:00.000Z 2024-07-01T04:00:00.000Z 2024-07-01T16:00:00.000Z"},
		{utc + `return [...new Set(["2024-07-01T12:00Z", "2024-07-01T15:00+03:00", "Mon, 01 Jul 2024 12:00:00 GMT", "Jul 1 2024 05:00 PDT", "2024-07-01 14:00+0200",
			String(new Date(1719835200000))].map((s) => utc(s)))].join()`, "2024-07-01T12:00:00.000Z"},
		// The hour that is skipped, the hour that is repeated, and the ones after them.
		{utc + `return [utc(2024, 2, 10, 2, 30), utc(2024, 2, 10, 3), utc(2024, 10, 3, 1, 30), utc(2024, 10, 3, 2)].join(" ")`,
			"2024-03-10T07:30:00.000Z 2024-03-10T07:00:00.000Z 2024-11-03T05:30:00.000Z 2024-11-03T07:00:00.000Z"},
		{`const d = new Date(2024, 2, 9, 12); d.setDate(10); const n = new Date(NaN); n.setFullYear(2020); return d.toJSON() + " " + n.toJSON()`, "2024-03-10T16:00:00.000Z 2020-01-01T05:00:00.000Z"},
		{`const d = new Date("nonsense"); return [d, d.getHours(), d.setHours(1), +new Date(undefined), +new Date(null), new Date(9e15)].join()`, "Invalid Date,NaN,NaN,NaN,0,Invalid Date"},
		{utc + `return [utc(new Date(7)), utc({ valueOf: () => 8 }), utc(["Jul 1 2024"])].join(" ")`, "1970-01-01T00:00:00.007Z 1970-01-01T00:00:00.008Z 2024-07-01T04:00:00.000Z"},
		{`class D extends Date {} const d = new D(0); return [d instanceof D, d instanceof Date, Date.name, typeof Date(), Object.keys(Date).length].join()`, "true,true,Date,string,0"},
	})
	check(t, newPool(t, Options{}), [][2]string{{`return new Date(2024, 2, 1) + " " + new Date(0).getTimezoneOffset()`, "Fri Mar 01 2024 00:00:00 GMT+0000 0"}})
}

func TestPathsAndFileURLs(t *testing.T) {
	const use = `const path = __engine.node("path"), url = __engine.node("url");`
	check(t, newPool(t, Options{}), [][2]string{
		{use + `return [path.join("a", "", "../../b/"), path.join(), path.normalize("/../a//./b"), path.resolve("src", "../x/"), path.resolve("a", "/")].join(" ")`, "../b/ . /a/b /site/x /"},
		{use + `return [path.relative("/a/b", "/a/c/d"), path.dirname("/a"), path.dirname("a/b/"), path.basename("a/b.md", ".md"), path.extname(".env"), path.extname("a.tar.gz")].join(" ")`, "../c/d / a b  .gz"},
		{use + `return JSON.stringify(path.parse("/a/b.c")) + path.format({ dir: "x", name: "y", ext: "z" })`, `{"root":"/","dir":"/a","base":"b.c","ext":".c","name":"b"}x/y.z`},
		{use + `path.join("a", undefined)`, "TypeError: a path must be a string, not undefined"},
		{use + `const u = url.pathToFileURL("ü #1?%.md "); return u + "|" + url.fileURLToPath(u) + "|" + (u instanceof URL)`, "file:///site/%C3%BC%20%231%3F%25.md%20|/site/ü #1?%.md |true"},
		{use + `url.fileURLToPath("https://a/b")`, "TypeError: a path needs a file: URL, not https:"},
	})
}

func TestOnlyTheCoreLoadsUpFront(t *testing.T) {
	with(t, newPool(t, Options{}), func(vm *VM) {
		must(t, vm.Load(NewScript("wrap.js", "{ const inner = fetch; globalThis.fetch = (...a) => inner(...a) }")))
		vm.Reset()
		equal(t, len(vm.modules), 2) // with the host's functions
	})
}
