// node:crypto: hashes, keys derived from them, AES, and chance.

import { readsRandom } from "../web/core";
import { crypto as webcrypto } from "../web/crypto";
import { concat } from "../web/encoding";
import * as host from "../web/host";
import { Buffer, type Bytes, asBuffer } from "./buffer";
import { dataOf, encodingOf, toText } from "./internal/codecs";
import { coded, lacking, load, outOfRange, withCallback, withLazy } from "./internal/support";

const output = (bytes: Uint8Array, encoding?: unknown): Bytes | string => (encodingOf(encoding) ? toText(bytes, encoding) : asBuffer(bytes));
const later = (run: (...args: never[]) => unknown) => withCallback(run, host.queueMicrotask);

class KeyObject {
  readonly type = "secret";
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = new Uint8Array(bytes);
  }

  get symmetricKeySize(): number {
    return this.#bytes.length;
  }

  export(): Bytes {
    return Buffer.from(this.#bytes);
  }

  get [Symbol.toStringTag](): string {
    return "KeyObject";
  }
}

const keyOf = (key: unknown): Uint8Array => new Uint8Array(key instanceof KeyObject ? key.export() : dataOf(key));

/** Gathers its input for one call to Go. */
class Hash {
  #algorithm: string;
  #key: Uint8Array | undefined;
  #parts: Uint8Array[] | undefined = [];

  constructor(algorithm: string, key?: Uint8Array) {
    host.digest(algorithm, new Uint8Array()); // an unknown one fails now
    this.#algorithm = algorithm;
    this.#key = key;
  }

  #open(): Uint8Array[] {
    if (!this.#parts) throw coded("ERR_CRYPTO_HASH_FINALIZED", "Digest already called");
    return this.#parts;
  }

  update(data: unknown, encoding?: string): this {
    this.#open().push(typeof data === "string" ? dataOf(data, encodingOf(encoding)) : new Uint8Array(dataOf(data)));
    return this;
  }

  digest(encoding?: string): Bytes | string {
    const data = concat(this.#open());
    this.#parts = undefined;
    return output(host.digest(this.#algorithm, data, this.#key), encoding);
  }

  copy(): Hash {
    return new Hash(this.#algorithm, this.#key).update(concat(this.#open()));
  }
}

/** Makes a hash a stream as well, when one of a stream's methods is first called. Most never are. */
function asStream(hash: Hash): Hash {
  const { Transform } = load<typeof import("./stream")>("stream");
  Object.setPrototypeOf(hash, Object.create(Transform.prototype, Object.getOwnPropertyDescriptors(hashMethods)) as object);
  const transform = (chunk: Uint8Array, _encoding: string, done: () => void): void => (hash.update(chunk), done());
  Reflect.apply(Transform, hash, [{ transform, flush: (done: (error: null, result: unknown) => void) => done(null, hash.digest()) }]);
  return hash;
}

const hashMethods = { constructor: Hash, update: Hash.prototype.update, digest: Hash.prototype.digest, copy: Hash.prototype.copy };
for (const name of ["on", "once", "write", "end", "read", "pipe", "setEncoding"]) {
  Reflect.set(Hash.prototype, name, function (this: Hash, ...args: unknown[]): unknown {
    return Reflect.apply(Reflect.get(asStream(this), name) as () => unknown, this, args);
  });
}

/** AES. It gives all of its result from final(). */
class Cipher {
  #run: (data: Uint8Array) => Uint8Array;
  #parts: Uint8Array[] = [];
  #extra: Uint8Array = new Uint8Array();
  #tag: Uint8Array = new Uint8Array();

  constructor(encrypts: boolean, algorithm: string, key: unknown, iv: unknown) {
    const [, bits, mode] = /^aes-?(128|192|256)(?:-(cbc|ctr|gcm))?$/.exec(algorithm.toLowerCase()) ?? [];
    if (!bits) throw coded("ERR_CRYPTO_UNKNOWN_CIPHER", `Unknown cipher ${algorithm}; the build has AES in the modes CBC, CTR and GCM`);
    const [secret, nonce] = [keyOf(key), keyOf(iv)];
    if (secret.length * 8 !== Number(bits)) throw coded("ERR_CRYPTO_INVALID_KEYLEN", "Invalid key length", RangeError);
    this.#run = (data) => {
      const result = host.aes(mode ?? "cbc", encrypts, secret, nonce, encrypts ? data : concat([data, this.#tag]), this.#extra, encrypts ? 16 : this.#tag.length);
      if (mode !== "gcm" || !encrypts) return result;
      this.#tag = result.slice(-16);
      return result.subarray(0, -16);
    };
  }

  update(data: unknown, from?: string, to?: string): Bytes | string {
    this.#parts.push(new Uint8Array(dataOf(data, encodingOf(from))));
    return output(new Uint8Array(), to);
  }

  final(encoding?: string): Bytes | string {
    return output(this.#run(concat(this.#parts)), encoding);
  }

  setAAD(data: unknown): this {
    this.#extra = keyOf(data);
    return this;
  }

  setAuthTag(tag: unknown, encoding?: string): this {
    this.#tag = dataOf(tag, encoding);
    return this;
  }

  getAuthTag(): Bytes {
    return Buffer.from(this.#tag);
  }
}

function randomBytesSync(size: number): Bytes {
  if (!(size >= 0 && size < 2 ** 31)) throw outOfRange("size", ">= 0 && <= 2147483647", size);
  readsRandom();
  return asBuffer(host.randomBytes(size));
}

function randomFillSync<T>(buffer: T, offset = 0, size?: number): T {
  const part = dataOf(buffer).subarray(offset).subarray(0, size);
  part.set(randomBytesSync(part.length));
  return buffer;
}

function randomIntSync(...bounds: number[]): number {
  const [least, limit] = bounds.length === 1 ? [0, bounds[0]!] : (bounds as [number, number]);
  const range = limit - least;
  if (!Number.isSafeInteger(range) || range <= 0 || range >= 2 ** 48) throw outOfRange("max", `greater than the value of "min" (${least})`, limit);
  for (;;) {
    const value = randomBytesSync(6).reduce((sum, byte) => sum * 256 + byte, 0);
    if (value < 2 ** 48 - (2 ** 48 % range)) return least + (value % range); // the rest would favour small numbers
  }
}

/** Returns a function that calls back if its last argument is a function. */
const either = (run: (...args: never[]) => unknown) => (...args: unknown[]): unknown => (typeof args.at(-1) === "function" ? later(run)(...args) : run(...(args as never[])));

const pbkdf2Sync = (password: unknown, salt: unknown, rounds: number, length: number, hash: string): Bytes => asBuffer(host.pbkdf2(hash, keyOf(password), dataOf(salt), rounds, length));
const hkdfSync = (hash: string, key: unknown, salt: unknown, info: unknown, length: number): ArrayBufferLike => host.hkdf(hash, keyOf(key), dataOf(salt), dataOf(info), length).buffer;

function timingSafeEqual(a: unknown, b: unknown): boolean {
  const [left, right] = [dataOf(a), dataOf(b)];
  if (left.length !== right.length) throw coded("ERR_CRYPTO_TIMING_SAFE_EQUAL_LENGTH", "Input buffers must have the same byte length", RangeError);
  return left.reduce((difference, byte, i) => difference | (byte ^ right[i]!), 0) === 0;
}

export default withLazy(
  {
    Hash,
    Hmac: Hash,
    KeyObject,
    webcrypto,
    constants: {},
    createHash: (algorithm: string) => new Hash(algorithm),
    createHmac: (algorithm: string, key: unknown) => new Hash(algorithm, keyOf(key)),
    createSecretKey: (key: unknown, encoding?: string) => new KeyObject(dataOf(key, encoding)),
    createCipheriv: (algorithm: string, key: unknown, iv: unknown) => new Cipher(true, algorithm, key, iv),
    createDecipheriv: (algorithm: string, key: unknown, iv: unknown) => new Cipher(false, algorithm, key, iv),
    hash: (algorithm: string, data: unknown, encoding = "hex") => output(host.digest(algorithm, dataOf(data)), encoding),
    getHashes: () => host.hashNames(),
    getFips: () => 0,
    getRandomValues: webcrypto.getRandomValues,
    randomUUID: webcrypto.randomUUID,
    randomBytes: either(randomBytesSync),
    pseudoRandomBytes: either(randomBytesSync),
    randomInt: either(randomIntSync),
    randomFill: later(randomFillSync),
    randomFillSync,
    pbkdf2: later(pbkdf2Sync),
    pbkdf2Sync,
    hkdf: later(hkdfSync),
    hkdfSync,
    timingSafeEqual,
    ...lacking(
      "crypto",
      "X509Certificate createDiffieHellman createECDH createPrivateKey createPublicKey createSign createVerify diffieHellman generateKeyPair generateKeyPairSync " +
        "getCiphers privateDecrypt privateEncrypt publicDecrypt publicEncrypt scrypt scryptSync sign verify",
    ),
  },
  { subtle: () => webcrypto.subtle },
);
