const node = require("crypto"), zlib = require("zlib"), { promisify } = require("util"), { Readable } = require("stream"), { text } = require("stream/consumers");
const { subtle } = crypto, utf8 = (s) => new TextEncoder().encode(s), hex = (b) => Buffer.from(b).toString("hex");
const key = Buffer.alloc(32, 7), iv = Buffer.alloc(16, 3);
> ["md5", "sha1", "sha224", "SHA256", "sha384", "sha512", "sha512-256", "sha3-256", "RSA-SHA1"].map((h) => node.createHash(h).update("é").update(Buffer.of(1)).update("ff", "hex").digest("base64url"))
> [node.hash("sha1", "a"), node.createHash("md5").digest(), node.createHmac("sha256", "").update("a").digest("hex"), node.createHmac("sha1", node.createSecretKey(key)).update("a").digest("latin1")]
> ((h) => [h.copy().update("b").digest("hex"), h.digest("hex")])(node.createHash("md5").update("a"))
> ((h) => (h.digest(), h.digest()))(node.createHash("md5"))
> node.createHash("nope")
> node.createHash("md5").update(1)
> text(Readable.from(["a", "b"]).pipe(node.createHash("md5").setEncoding("hex")))
> ((h) => (h.write("a"), h.end(), hex(h.read())))(node.createHash("sha1"))
> [hex(node.pbkdf2Sync("p", "s", 3, 40, "sha1")), hex(await promisify(node.pbkdf2)("p", "s", 1, 8, "sha512")), hex(node.hkdfSync("sha256", "k", "s", "i", 20))]
> ["cbc", "ctr", "gcm"].map((mode) => { const c = node.createCipheriv(`aes-256-${mode}`, key, iv), d = node.createDecipheriv(`aes-256-${mode}`, key, iv), secret = c.update("some secret text!", "utf8", "hex") + c.final("hex"); if (mode === "gcm") d.setAuthTag(c.getAuthTag()); return [secret, d.update(secret, "hex", "utf8") + d.final("utf8")] })
> [node.randomBytes(5).length, node.randomUUID().length, node.randomInt(3, 4), node.randomFillSync(new Uint16Array(2)).length, (await promisify(node.randomBytes)(2)).length, node.timingSafeEqual(key, key), node.webcrypto === crypto]
> hex(await subtle.digest({ name: "sha-256" }, utf8("a")))
> subtle.digest("MD5", utf8("a"))
> subtle.importKey("raw", key, { name: "HMAC", hash: "SHA-256" }, true, ["sign", "verify"]).then(async (k) => { const mac = await subtle.sign("HMAC", k, utf8("a")); return [hex(mac), await subtle.verify("HMAC", k, mac, utf8("b")), k.algorithm.hash, await subtle.exportKey("jwk", k)] })
> subtle.importKey("raw", utf8("password"), "PBKDF2", false, ["deriveKey"]).then(async (base) => {
    const k = await subtle.deriveKey({ name: "PBKDF2", salt: iv, iterations: 10, hash: "SHA-256" }, base, { name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"]);
    const how = { name: "AES-GCM", iv: iv.subarray(4), additionalData: utf8("x") }, secret = await subtle.encrypt(how, k, utf8("post"));
    return [hex(secret), hex(await subtle.decrypt(how, k, secret)), await subtle.decrypt({ ...how, iv }, k, secret).catch((e) => e.name), await subtle.exportKey("raw", k).catch(() => "kept")] })
> [["gzip", "gunzip"], ["deflate", "inflate"], ["deflateRaw", "inflateRaw"], ["brotliCompress", "brotliDecompress"], ["zstdCompress", "zstdDecompress"], ["gzip", "unzip"], ["deflate", "unzip"]].map(([a, b]) => `${zlib[b + "Sync"](zlib[a + "Sync"]("é".repeat(9), { level: 9 }))}`)
> [`${zlib.gunzipSync(Buffer.from("H4sIAAAAAAAAA8tIzcnJBwCGphA2BQAAAA==", "base64"))}`, `${await promisify(zlib.inflate)(Buffer.from("eJzLSM3JyQcABiwCFQ==", "base64"))}`, zlib.crc32("hello"), zlib.crc32("lo", zlib.crc32("hel"))]
> zlib.gunzipSync("not gzip at all")
> zlib.inflateSync(zlib.deflateSync("some text").subarray(0, 6))
> text(Readable.from(["a", "b"]).pipe(zlib.createGzip()).pipe(zlib.createGunzip()))
> text(Readable.from(["this is not gzip"]).pipe(zlib.createGunzip()))
> text(new Blob(["abc"]).stream().pipeThrough(new CompressionStream("gzip")).pipeThrough(new DecompressionStream("gzip")))
