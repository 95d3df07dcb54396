const { StringDecoder } = require("string_decoder"), buffer = require("buffer");
const hex = (b) => b.toString("hex"), B = (h) => Buffer.from(h, "hex");
const encodings = ["utf8", "utf-16le", "latin1", "ascii", "base64", "base64url", "hex"];
const writing = (size, write) => { const b = Buffer.alloc(size); return [write(b), hex(b)] };
> encodings.map((e) => Buffer.from("é?>😀~").toString(e))
> encodings.map((e) => hex(Buffer.from("aGé-_/+9 f=Zg", e)))
> encodings.map((e) => Buffer.byteLength("aGk=", e))
> ["ff", "e282", "f09f41", "c080", "eda080", "efbbbf61"].map((h) => B(h).toString())
> [hex(Buffer.from("\ud800x")), hex(Buffer.from("\ud800", "ucs2")), hex(B("abc")), hex(B("zz")), hex(B("12zz34"))]
> Buffer.from("a", "nope")
> Buffer.from(3)
> Buffer.from(undefined)
> [Buffer.from([257, -1, 1.9]), Buffer.from(new Uint16Array([258, 3])), Buffer.from({ type: "Buffer", data: [1] }), Buffer.from(new String("a")), Buffer("a"), new Buffer(2)]
> (() => { const a = new Uint8Array([1, 2, 3]), b = Buffer.from(a.buffer, 1, 1), c = Buffer.from(a); a[1] = 9; return [b, c] })()
> (() => { const a = B("010203"), s = a.slice(-2); s[0] = 7; return [a, Buffer.isBuffer(s), Buffer.isBuffer(a.subarray(1)), Buffer.isBuffer(a.map((x) => x)), a.constructor.name, a instanceof Uint8Array] })()
> [Buffer.alloc(5, "ab"), Buffer.alloc(3, 258), Buffer.alloc(4, "YQ==", "base64"), Buffer.alloc(4).fill("é", 1), Buffer.alloc(3, B("0102"))].map(hex)
> Buffer.alloc(-1)
> [Buffer.concat([B("01"), new Uint8Array([2])]), Buffer.concat([B("0102")], 1), Buffer.concat([B("01")], 3), Buffer.concat([])].map(hex)
> Buffer.concat(["a"])
> [writing(4, (b) => b.write("aé€")), writing(4, (b) => b.write("6162", 1, "hex")), writing(4, (b) => b.write("abc", 1, 1)), writing(3, (b) => b.write("ab", "ucs2"))]
> [writing(3, (b) => B("01020304").copy(b, 1)), writing(3, (b) => B("01020304").copy(b, 0, 2, 9)), writing(1, (b) => B("01").copy(b, 5))]
> ((b) => [b.indexOf("b"), b.indexOf("b", 2), b.indexOf(98, -2), b.lastIndexOf("ab"), b.lastIndexOf("ab", 2), b.indexOf(B("6361")), b.indexOf(""), b.includes("63", "hex"), b.indexOf("z")])(Buffer.from("abcab"))
> [Buffer.compare(B("01"), B("0100")), B("02").compare(B("0100")), B("0102").compare(B("0002"), 1, 2, 1, 2), B("01").equals(B("01"))]
> ((b) => Object.keys(Buffer.prototype).filter((k) => /^read(Big|U?Int\d|Float|Double)/.test(k)).concat("x").length > 0 && "UInt8 Int8 UInt16LE Int16BE Uint32BE Int32LE FloatBE DoubleLE BigInt64BE BigUInt64LE".split(" ").map((k) => b["read" + k](1)))(B("00f1e2d3c4b5a69788"))
> [B("ffeedd").readIntBE(0, 3), B("ffeeddccbbaa").readUIntLE(0, 6), writing(3, (b) => b.writeIntLE(-2, 0, 3)), writing(4, (b) => b.writeInt32BE(-70000)), writing(8, (b) => b.writeDoubleBE(0.1)), writing(8, (b) => b.writeBigInt64LE(-2n))]
> B("01").readUInt16LE(0)
> B("0102").readUInt8(2)
> Buffer.alloc(1).writeUInt8(256)
> [hex(B("01020304").swap16()), hex(B("01020304").swap32()), Buffer.from("abc").toString("utf8", 1, 99), Buffer.from("abc").toString(undefined, -1, 1), `${B("61")}`]
> [Buffer.isEncoding("UTF-8"), Buffer.isEncoding("x"), buffer.isUtf8(B("ff")), buffer.isAscii(B("7f")), buffer.Buffer === Buffer, buffer.Blob === Blob]
> (() => { const copy = {}; for (const key in Buffer) copy[key] = Buffer[key]; return copy.from("a") })()
> ["utf8", "base64", "hex"].map((e) => { const d = new StringDecoder(e); return [...Buffer.from("a€😀")].map((x) => d.write(Buffer.of(x))).concat(d.end()) })
> ((d) => [d.write(B("e282")), d.end()])(new StringDecoder())
