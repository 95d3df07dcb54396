// crypto.subtle, for digests and secret keys.

import { readsRandom } from "./core";
import { bytesOf } from "./encoding";
import { DOMException } from "./exception";
import * as host from "./host";

type Named = string | { name: string };
type Algorithm = Named & Partial<Record<"iv" | "counter" | "additionalData" | "salt" | "info", unknown> & Record<"length" | "tagLength" | "iterations", number> & { hash: Named }>;

const HASH_BLOCKS: Record<string, number> = { "SHA-1": 512, "SHA-256": 512, "SHA-384": 1024, "SHA-512": 1024 };
const AES = ["AES-CBC", "AES-CTR", "AES-GCM"];

function nameOf(algorithm: Named | undefined, known: string[]): string {
  const name = String(typeof algorithm === "string" ? algorithm : algorithm?.name).toUpperCase();
  if (!known.includes(name)) throw new DOMException(`crypto.subtle cannot use ${name} for this at build time; it has ${known.join(", ")}`, "NotSupportedError");
  return name;
}

const hashOf = (algorithm: Named | undefined): string => nameOf(algorithm, Object.keys(HASH_BLOCKS));

function bytes(source: unknown): Uint8Array {
  const view = bytesOf(source);
  if (!view) throw new TypeError("crypto.subtle needs an ArrayBuffer or a view of one");
  return view;
}

/** Returns the result of a call to Go, whose failure is an OperationError. */
function perform(run: () => Uint8Array): ArrayBufferLike {
  try {
    return run().buffer;
  } catch (error) {
    throw error instanceof TypeError || error instanceof DOMException ? error : new DOMException((error as Error).message, "OperationError");
  }
}

const secrets = new WeakMap<CryptoKey, Uint8Array>();

export class CryptoKey {
  readonly type = "secret";
  readonly algorithm: { name: string; hash?: { name: string }; length?: number };
  readonly extractable: boolean;
  readonly usages: string[];

  constructor(algorithm: Algorithm, secret: Uint8Array, extractable: boolean, usages: string[]) {
    const name = nameOf(algorithm, ["HMAC", ...AES, "PBKDF2", "HKDF"]);
    const length = secret.length * 8;
    if (AES.includes(name) && ![128, 192, 256].includes(length)) throw new DOMException("an AES key has 128, 192 or 256 bits", "DataError");
    this.algorithm = name === "HMAC" ? { name, hash: { name: hashOf(algorithm.hash) }, length } : AES.includes(name) ? { name, length } : { name };
    this.extractable = extractable;
    this.usages = [...usages];
    secrets.set(this, secret.slice());
  }

  get [Symbol.toStringTag](): string {
    return "CryptoKey";
  }
}

function secretOf(key: CryptoKey, name: string, usage: string): Uint8Array {
  if (!secrets.has(key)) throw new TypeError("the key is not a CryptoKey");
  if (key.algorithm.name !== name || !key.usages.includes(usage)) throw new DOMException(`the key is not one to ${usage} with in ${name}`, "InvalidAccessError");
  return secrets.get(key)!;
}

const keyBits = (algorithm: Algorithm): number => (typeof algorithm === "object" && algorithm.length) || HASH_BLOCKS[hashOf(algorithm.hash)]!;

function mac(usage: string, algorithm: Algorithm, key: CryptoKey, data: unknown): Uint8Array {
  const secret = secretOf(key, nameOf(algorithm, ["HMAC"]), usage);
  return host.digest(key.algorithm.hash!.name, bytes(data), secret);
}

function crypt(usage: "encrypt" | "decrypt", algorithm: Algorithm, key: CryptoKey, data: unknown): ArrayBufferLike {
  const name = nameOf(algorithm, AES);
  const [secret, nonce, extra] = [secretOf(key, name, usage), bytes(algorithm.iv ?? algorithm.counter), bytes(algorithm.additionalData ?? new Uint8Array())];
  return perform(() => host.aes(name.slice(4).toLowerCase(), usage === "encrypt", secret, nonce, bytes(data), extra, (algorithm.tagLength ?? 128) / 8));
}

function derive(usage: string, algorithm: Algorithm, key: CryptoKey, bits: number): ArrayBufferLike {
  const name = nameOf(algorithm, ["PBKDF2", "HKDF"]);
  const [secret, hash, salt] = [secretOf(key, name, usage), hashOf(algorithm.hash), bytes(algorithm.salt)];
  if (bits % 8 !== 0) throw new DOMException("the length must be a multiple of 8", "OperationError");
  return perform(() => (name === "HKDF" ? host.hkdf(hash, secret, salt, bytes(algorithm.info), bits / 8) : host.pbkdf2(hash, secret, salt, algorithm.iterations ?? 0, bits / 8)));
}

const isRaw = (format: string): boolean => nameOf(format, ["RAW", "JWK"]) === "RAW";

export const subtle = {
  digest: async (algorithm: Named, data: unknown) => host.digest(hashOf(algorithm), bytes(data)).buffer,
  sign: async (algorithm: Algorithm, key: CryptoKey, data: unknown) => mac("sign", algorithm, key, data).buffer,
  encrypt: async (algorithm: Algorithm, key: CryptoKey, data: unknown) => crypt("encrypt", algorithm, key, data),
  decrypt: async (algorithm: Algorithm, key: CryptoKey, data: unknown) => crypt("decrypt", algorithm, key, data),
  deriveBits: async (algorithm: Algorithm, key: CryptoKey, bits: number) => derive("deriveBits", algorithm, key, bits),

  async verify(algorithm: Algorithm, key: CryptoKey, signature: unknown, data: unknown): Promise<boolean> {
    return mac("verify", algorithm, key, data).join() === bytes(signature).join();
  },

  async deriveKey(algorithm: Algorithm, key: CryptoKey, target: Algorithm, extractable: boolean, usages: string[]): Promise<CryptoKey> {
    return new CryptoKey(target, bytes(derive("deriveKey", algorithm, key, keyBits(target))), extractable, usages);
  },

  async generateKey(algorithm: Algorithm, extractable: boolean, usages: string[]): Promise<CryptoKey> {
    nameOf(algorithm, ["HMAC", ...AES]);
    readsRandom();
    return new CryptoKey(algorithm, host.randomBytes(keyBits(algorithm) / 8), extractable, usages);
  },

  async importKey(format: string, data: unknown, algorithm: Algorithm, extractable: boolean, usages: string[]): Promise<CryptoKey> {
    return new CryptoKey(algorithm, isRaw(format) ? bytes(data) : host.textToBytes(String((data as { k?: string }).k), "base64url"), extractable, usages);
  },

  async exportKey(format: string, key: CryptoKey): Promise<unknown> {
    if (!key.extractable) throw new DOMException("the key is not extractable", "InvalidAccessError");
    const secret = secrets.get(key)!;
    if (isRaw(format)) return secret.slice().buffer;
    const { name, hash, length } = key.algorithm;
    return { key_ops: key.usages, ext: true, alg: hash ? `HS${hash.name.slice(4)}` : `A${length}${name.slice(4)}`, kty: "oct", k: host.bytesToText(secret, "base64url") };
  },
};
