// node:buffer.

import { atob, btoa, bytesOf, concat } from "../web/encoding";
import { decode, indexOfBytes, require } from "../web/host";
import { checkEncoding, encodingOf, toBytes, toText } from "./internal/codecs";
import { coded, outOfRange, withLazy, wrongType } from "./internal/support";

const MAX_LENGTH = 2 ** 31 - 1;
const MAX_STRING_LENGTH = 2 ** 29 - 24;
const INSPECT_MAX_BYTES = 50;

const view = (bytes: Uint8Array, start = 0, end = bytes.length): Uint8Array => {
  start = Math.min(Math.max(Math.trunc(start) || 0, 0), bytes.length);
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, Math.max(Math.min(Math.trunc(end) || 0, bytes.length) - start, 0));
};

function checkBytes(name: string, value: unknown): Uint8Array {
  if (!(value instanceof Uint8Array)) throw wrongType(name, "an instance of Buffer or Uint8Array", value);
  return value;
}

function compare(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(checkBytes("buf1", a).length, checkBytes("buf2", b).length);
  for (let i = 0; i < length; i++) if (a[i] !== b[i]) return a[i]! < b[i]! ? -1 : 1;
  return Math.sign(a.length - b.length);
}

function search(bytes: Uint8Array, value: unknown, from: unknown, encoding: unknown, backwards: boolean): number {
  if (typeof from === "string") [from, encoding] = [undefined, from];
  let start = Math.trunc(Number(from));
  if (Number.isNaN(start)) start = backwards ? bytes.length : 0;
  if (typeof value === "number") return Uint8Array.prototype[backwards ? "lastIndexOf" : "indexOf"].call(bytes, value & 255, start);
  const needle = typeof value === "string" ? toBytes(value, encoding) : checkBytes("value", value);
  if (start < 0) start += bytes.length;
  if (start < 0 && backwards && needle.length) return -1;
  start = Math.min(Math.max(start, 0), bytes.length);
  if (backwards) return indexOfBytes(view(bytes, 0, start + needle.length), needle, true);
  const found = indexOfBytes(view(bytes, start), needle, false);
  return found < 0 ? -1 : start + found;
}

function swap<T extends Uint8Array>(bytes: T, size: number): T {
  if (bytes.length % size) throw coded("ERR_INVALID_BUFFER_SIZE", `Buffer size must be a multiple of ${size * 8}-bits`, RangeError);
  for (let i = 0; i < bytes.length; i += size) view(bytes, i, i + size).reverse();
  return bytes;
}

/** The class behind Buffer, which itself has to be a plain function. */
export class Bytes extends Uint8Array {
  override toString(encoding?: string, start?: number, end?: number): string {
    return toText(view(this, start, end), encoding);
  }

  override toLocaleString(): string {
    return this.toString();
  }

  toJSON(): { type: "Buffer"; data: number[] } {
    return { type: "Buffer", data: Array.from(this) };
  }

  /** Unlike a Uint8Array's, the result shares its memory. */
  override slice(start?: number, end?: number): Bytes {
    return this.subarray(start, end) as Bytes;
  }

  equals(other: Uint8Array): boolean {
    return this.length === checkBytes("otherBuffer", other).length && compare(this, other) === 0;
  }

  compare(target: Uint8Array, targetStart?: number, targetEnd?: number, start?: number, end?: number): number {
    return compare(view(this, start, end), view(checkBytes("target", target), targetStart, targetEnd));
  }

  copy(target: Uint8Array, targetStart = 0, start = 0, end?: number): number {
    if (targetStart < 0) throw outOfRange("targetStart", ">= 0", targetStart);
    if (start < 0 || start > this.length) throw outOfRange("sourceStart", `>= 0 && <= ${this.length}`, start);
    const to = view(bytesOf(target) ?? checkBytes("target", target), targetStart);
    const part = view(view(this, start, end), 0, to.length);
    to.set(part);
    return part.length;
  }

  write(text: string, ...rest: unknown[]): number {
    if (typeof text !== "string") throw wrongType("string", "of type string", text);
    const encoding = checkEncoding(rest.find((arg) => typeof arg === "string"));
    const [offset = 0, length = Infinity] = rest.map((arg) => (typeof arg === "number" ? arg : undefined));
    if (offset < 0 || offset > this.length) throw outOfRange("offset", `>= 0 && <= ${this.length}`, offset);
    const bytes = toBytes(text, encoding);
    let count = Math.min(bytes.length, length, this.length - offset);
    if (encoding === "utf16le") count &= ~1;
    if (encoding === "utf8") while (((bytes[count] ?? 0) & 0xc0) === 0x80) count--; // whole characters only
    this.set(view(bytes, 0, count), offset);
    return count;
  }

  override fill(value: unknown, ...rest: unknown[]): this {
    const [start = 0, end = this.length] = rest.map((arg) => (typeof arg === "number" ? arg : undefined));
    if (start < 0 || end > this.length) throw outOfRange(start < 0 ? "offset" : "end", `>= 0 && <= ${this.length}`, start < 0 ? start : end);
    const pattern = typeof value === "string" ? toBytes(value || "\0", rest.find((arg) => typeof arg === "string")) : bytesOf(value);
    if (!pattern) return super.fill(Number(value) & 255, start, end);
    if (pattern.length === 0) throw coded("ERR_INVALID_ARG_VALUE", "The argument 'value' is invalid", TypeError);
    for (let i = start; i < end; i++) this[i] = pattern[(i - start) % pattern.length]!;
    return this;
  }

  override indexOf(value: unknown, from?: unknown, encoding?: string): number {
    return search(this, value, from, encoding, false);
  }

  override lastIndexOf(value: unknown, from?: unknown, encoding?: string): number {
    return search(this, value, from, encoding, true);
  }

  override includes(value: unknown, from?: unknown, encoding?: string): boolean {
    return search(this, value, from, encoding, false) >= 0;
  }

  swap16(): this {
    return swap(this, 2);
  }

  swap32(): this {
    return swap(this, 4);
  }

  swap64(): this {
    return swap(this, 8);
  }

  inspect(): string {
    const rest = this.length - INSPECT_MAX_BYTES;
    const shown = this.toString("hex", 0, INSPECT_MAX_BYTES).replace(/..(?!$)/g, "$& ");
    return `<Buffer ${shown}${rest > 0 ? ` ... ${rest} more byte${rest > 1 ? "s" : ""}` : ""}>`;
  }
}

const methods = Bytes.prototype as unknown as Record<PropertyKey, unknown>;
methods[Symbol.for("nodejs.util.inspect.custom")] = methods.inspect;

// Numbers

function checkOffset(bytes: Uint8Array, offset: number, size: number): void {
  if (typeof offset !== "number") throw wrongType("offset", "of type number", offset);
  if (bytes[offset] !== undefined && bytes[offset + size - 1] !== undefined) return;
  if (bytes.length < size) throw coded("ERR_BUFFER_OUT_OF_BOUNDS", "Attempt to access memory outside buffer bounds", RangeError);
  throw outOfRange("offset", Number.isInteger(offset) ? `>= 0 and <= ${bytes.length - size}` : "an integer", offset);
}

function addAccessors(name: string, read: unknown, write: unknown): void {
  for (const spelling of [name, name.replace("UInt", "Uint")]) Object.assign(methods, { ["read" + spelling]: read, ["write" + spelling]: write });
}

/** Adds the accessors for integers of a size, or of the size that the caller gives. */
function addIntegers(name: string, fixed: number | undefined, signed: boolean, little: boolean): void {
  function read(this: Uint8Array, offset = 0, given = 0): number {
    const size = fixed ?? given;
    checkOffset(this, offset, size);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + this[little ? offset + size - 1 - i : offset + i]!;
    return signed && value >= 2 ** (8 * size - 1) ? value - 2 ** (8 * size) : value;
  }
  function write(this: Uint8Array, value: number, offset = 0, given = 0): number {
    const size = fixed ?? given;
    const range = 2 ** (8 * size);
    const least = signed ? -range / 2 : 0;
    if (value < least || value > least + range - 1) throw outOfRange("value", `>= ${least} and <= ${least + range - 1}`, value);
    checkOffset(this, offset, size);
    let rest = Math.trunc(value);
    for (let i = 0; i < size; i++, rest = Math.floor(rest / 256)) this[little ? offset + i : offset + size - 1 - i] = rest;
    return offset + size;
  }
  addAccessors(name, read, write);
}

function addThroughView(name: string, kind: "Float32" | "Float64" | "BigInt64" | "BigUint64", little: boolean): void {
  const size = kind === "Float32" ? 4 : 8;
  const at = (bytes: Uint8Array, offset: number): DataView => (checkOffset(bytes, offset, size), new DataView(bytes.buffer, bytes.byteOffset + offset));
  function read(this: Uint8Array, offset = 0): number | bigint {
    return at(this, offset)[`get${kind}`](0, little);
  }
  function write(this: Uint8Array, value: number | bigint, offset = 0): number {
    if (typeof value === "bigint" && value !== BigInt[kind === "BigInt64" ? "asIntN" : "asUintN"](64, value)) throw outOfRange("value", "within 64 bits", value);
    at(this, offset)[`set${kind}`](0, value as never, little);
    return offset + size;
  }
  addAccessors(name, read, write);
}

for (const sign of ["Int", "UInt"]) addIntegers(`${sign}8`, 1, sign === "Int", true);
for (const order of ["LE", "BE"]) {
  const little = order === "LE";
  for (const sign of ["Int", "UInt"]) {
    for (const size of [2, 4, undefined]) addIntegers(`${sign}${size ? size * 8 : ""}${order}`, size, sign === "Int", little);
  }
  addThroughView(`Float${order}`, "Float32", little);
  addThroughView(`Double${order}`, "Float64", little);
  addThroughView(`BigInt64${order}`, "BigInt64", little);
  addThroughView(`BigUInt64${order}`, "BigUint64", little);
}

for (const encoding of ["utf8", "ascii", "latin1", "hex", "base64", "base64url", "ucs2"]) {
  methods[`${encoding}Slice`] = function (this: Bytes, start?: number, end?: number) {
    return this.toString(encoding, start, end);
  };
  methods[`${encoding}Write`] = function (this: Bytes, text: string, offset?: number, length?: number) {
    return this.write(text, offset, length, encoding);
  };
}

// The constructor

/** Returns a Buffer on the same memory. */
export const asBuffer = (bytes: Uint8Array): Bytes => new Bytes(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length);

function from(value: unknown, offsetOrEncoding?: unknown, length?: number): Bytes {
  if (typeof value === "string") return asBuffer(toBytes(value, typeof offsetOrEncoding === "string" ? offsetOrEncoding : undefined));
  if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) return new Bytes(value as ArrayBuffer, Number(offsetOrEncoding) || 0, length);
  if (typeof value === "object" && value !== null) {
    const object = value as { length?: unknown; type?: unknown; data?: unknown; valueOf?(): unknown; [Symbol.toPrimitive]?(hint: string): unknown };
    const inner = object.valueOf?.();
    if (inner && inner !== value && (typeof inner === "string" || typeof inner === "object")) return from(inner, offsetOrEncoding, length);
    if (typeof object.length === "number") return new Bytes(value as number[]);
    if (object.length !== undefined || value instanceof DataView) return new Bytes();
    if (object.type === "Buffer" && Array.isArray(object.data)) return new Bytes(object.data as number[]);
    const text = object[Symbol.toPrimitive]?.("string");
    if (typeof text === "string") return from(text, offsetOrEncoding);
  }
  throw wrongType("value", "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object", value);
}

function alloc(size: number, fill?: unknown, encoding?: string): Bytes {
  if (typeof size !== "number") throw wrongType("size", "of type number", size);
  if (!(size >= 0 && size <= MAX_LENGTH)) throw outOfRange("size", `>= 0 && <= ${MAX_LENGTH}`, size);
  const bytes = new Bytes(size);
  return fill && size ? bytes.fill(fill, encoding) : bytes;
}

const allocUnsafe = (size: number): Bytes => alloc(size);

export const Buffer = Object.assign(
  function Buffer(value: unknown, offsetOrEncoding?: unknown, length?: number): Bytes {
    return typeof value === "number" ? alloc(value) : from(value, offsetOrEncoding, length);
  },
  {
    poolSize: 8192,
    from,
    alloc,
    allocUnsafe,
    allocUnsafeSlow: allocUnsafe,
    compare,
    of: (...items: number[]): Bytes => new Bytes(items),
    isBuffer: (value: unknown): value is Bytes => value instanceof Bytes,
    isEncoding: (label: unknown): boolean => encodingOf(label) !== undefined,
    copyBytesFrom: (array: Uint8Array, offset = 0, length = array.length): Bytes => new Bytes(bytesOf(array.subarray(offset, offset + length))!),
    byteLength(value: unknown, encoding?: string): number {
      if (typeof value === "string" && encodingOf(encoding) === "hex") return value.length >>> 1;
      const bytes = typeof value === "string" ? toBytes(value, encodingOf(encoding)) : bytesOf(value);
      if (!bytes) throw wrongType("string", "of type string or an instance of Buffer or ArrayBuffer", value);
      return bytes.length;
    },
    concat(list: readonly Uint8Array[], length?: number): Bytes {
      if (!Array.isArray(list)) throw wrongType("list", "an instance of Array", list);
      const whole = asBuffer(concat(list.map((part, i) => checkBytes(`list[${i}]`, part))));
      if (length === undefined || list.length === 0) return whole;
      const sized = alloc(length);
      whole.copy(sized);
      return sized;
    },
  },
);
Buffer.prototype = Bytes.prototype;
Object.setPrototypeOf(Buffer, Uint8Array);
Object.defineProperty(Buffer, Symbol.species, { value: Bytes, configurable: true });
Object.defineProperty(Bytes.prototype, "constructor", { value: Buffer });

const blobs = () => require("blob") as typeof import("../web/blob");

export default withLazy(
  {
    Buffer,
    SlowBuffer: Buffer,
    INSPECT_MAX_BYTES,
    kMaxLength: MAX_LENGTH,
    kStringMaxLength: MAX_STRING_LENGTH,
    constants: { MAX_LENGTH, MAX_STRING_LENGTH },
    atob,
    btoa,
    isUtf8: (input: unknown): boolean => decode(bytesOf(input) ?? checkBytes("input", input), "utf-8", false)[2],
    isAscii: (input: unknown): boolean => (bytesOf(input) ?? checkBytes("input", input)).every((byte) => byte < 128),
    transcode: (source: Uint8Array, was: string, to: string): Bytes => from(toText(source, was), to),
  },
  { Blob: () => blobs().Blob, File: () => blobs().File },
);
