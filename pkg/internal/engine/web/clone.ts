// structuredClone.

import { DOMException } from "./exception";

type Copies = Map<unknown, unknown>;
type ViewConstructor = new (buffer: unknown, offset: number, length: number) => object;

const errorTypes = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const refusedTags = /^(Promise|Weak\w+|Symbol|URL\w*|Headers|Request|Response|AbortSignal|.*(Generator|Iterator))$/;
const tagOf = (value: object) => Object.prototype.toString.call(value).slice(8, -1);

function refuse(what: string): never {
  throw new DOMException(`${what} cannot be cloned`, "DataCloneError");
}

export function structuredClone(value: unknown, options?: { transfer?: Iterable<unknown> }): unknown {
  const moved = [...(options?.transfer ?? [])];
  if (!moved.every((item) => item instanceof ArrayBuffer)) {
    throw new DOMException("only an ArrayBuffer can be transferred", "DataCloneError");
  }
  const copy = clone(value, new Map());
  for (const buffer of moved) buffer.transfer(0);
  return copy;
}

function clone(value: unknown, copies: Copies): unknown {
  if (typeof value === "function" || typeof value === "symbol") refuse(`a ${typeof value}`);
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);

  const whole = cloneWhole(value, copies);
  const copy = whole ?? emptyLike(value);
  copies.set(value, copy); // before the contents, which may lead back here
  if (whole) return whole;

  const put = (key: string, item: unknown, enumerable: boolean) =>
    Object.defineProperty(copy, key, { value: clone(item, copies), enumerable, writable: true, configurable: true });
  if (value instanceof Map) {
    for (const [key, item] of Array.from(value)) (copy as Copies).set(clone(key, copies), clone(item, copies));
  } else if (value instanceof Set) {
    for (const item of Array.from(value)) (copy as Set<unknown>).add(clone(item, copies));
  } else if (value instanceof Error) {
    for (const key of ["stack", "cause"] as const) if (key in value) put(key, value[key], false);
  } else {
    for (const [key, item] of Object.entries(value)) put(key, item, true);
  }
  return copy;
}

/** Copies the kinds of object that cannot contain themselves. */
function cloneWhole(value: object, copies: Copies): object | undefined {
  if (value instanceof Date) return new Date(value);
  if (value instanceof RegExp) return new RegExp(value.source, value.flags);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof SharedArrayBuffer) return value;
  if (ArrayBuffer.isView(value)) {
    const View = Reflect.get(globalThis, tagOf(value)) as ViewConstructor;
    const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length;
    return new View(clone(value.buffer, copies), value.byteOffset, length);
  }
  if ([Number, String, Boolean, BigInt].some((type) => value instanceof type)) return Object(value.valueOf());
  return undefined;
}

function emptyLike(value: object): object {
  // oxlint-disable-next-line unicorn/no-new-array -- a copy keeps the holes
  if (Array.isArray(value)) return new Array(value.length);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof DOMException) return new DOMException(value.message, value.name);
  if (value instanceof Error) return new (errorTypes.find((type) => type.name === value.name) ?? Error)(value.message);
  if (refusedTags.test(tagOf(value))) refuse(`an object of type ${tagOf(value)}`);
  return {};
}
