// node:util.

import { TextDecoder, TextEncoder } from "../web/encoding";
import { queueMicrotask, require } from "../web/host";
import type { Options } from "../web/inspect";
import { type Callback, type Method, checkFunction, coded, wrongType } from "./internal/support";
import types from "./util/types";

const inspector = () => require("inspect") as typeof import("../web/inspect");

const inspect = Object.assign(
  (value: unknown, options?: Options | boolean, depth?: number | null): string =>
    inspector().inspect(value, typeof options === "object" ? options : { showHidden: options, ...(depth !== undefined && { depth }) }),
  { custom: Symbol.for("nodejs.util.inspect.custom"), defaultOptions: {}, colors: {}, styles: {} },
);

const custom = Symbol.for("nodejs.util.promisify.custom");

function promisify(original: unknown): unknown {
  checkFunction("original", original);
  const own: unknown = Reflect.get(original, custom);
  if (own) return own;
  function promised(this: unknown, ...args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => (original as Method).call(this, ...args, ((error, value) => (error ? reject(error) : resolve(value))) as Callback));
  }
  Object.defineProperty(promised, custom, { value: promised, configurable: true });
  return Object.defineProperties(promised, Object.getOwnPropertyDescriptors(original));
}
promisify.custom = custom;

function callbackify(original: (...args: unknown[]) => Promise<unknown>): Method {
  checkFunction("original", original);
  return function (...args) {
    const callback = args.pop();
    checkFunction("callback", callback);
    const finish = (...outcome: unknown[]): void => queueMicrotask(() => callback.apply(this, outcome));
    (original.apply(this, args) as Promise<unknown>).then(
      (value) => finish(null, value),
      (reason: unknown) => finish(reason || Object.assign(coded("ERR_FALSY_VALUE_REJECTION", "Promise was rejected with falsy value"), { reason })),
    );
  };
}

function inherits(child: { prototype: object }, parent: { prototype?: object } | undefined): void {
  if (parent?.prototype === undefined) throw wrongType("superCtor.prototype", "of type object", undefined);
  Object.defineProperty(child, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

const debuglog = (): unknown => Object.assign(() => {}, { enabled: false });

// oxlint-disable-next-line no-control-regex -- these are what it looks for
const ESCAPES = /\u001b\][^\u0007\u001b]*(?:\u0007|\u001b\\)|(?:\u001b\[|\u009b)[0-?]*[ -/]*[@-~]/g;

export default {
  TextDecoder,
  TextEncoder,
  callbackify,
  debug: debuglog,
  debuglog,
  inherits,
  inspect,
  promisify,
  types,
  /** A site's author can do nothing about a package's use of an old API, so nothing is printed. */
  deprecate: <T>(fn: T): T => fn,
  format: (...args: unknown[]): string => inspector().format(args),
  formatWithOptions: (options: Options, ...args: unknown[]): string => inspector().format(args, options),
  isDeepStrictEqual: (a: unknown, b: unknown): boolean => (require("node/internal/equal") as typeof import("./internal/equal")).deepEqual(a, b, true),
  stripVTControlCharacters: (text: string): string => text.replace(ESCAPES, ""),
  /** There is no terminal to style it for. */
  styleText: (_style: unknown, text: string): string => text,
  toUSVString: (text: unknown): string => String(text).toWellFormed(),
  // Older releases of Node had these, and older packages call them.
  _extend: Object.assign,
  isArray: Array.isArray,
  isBoolean: (value: unknown) => typeof value === "boolean",
  isBuffer: (value: unknown) => value instanceof Uint8Array && (require("node/buffer") as typeof import("./buffer")).Buffer.isBuffer(value),
  isDate: types.isDate,
  isError: (value: unknown) => value instanceof Error,
  isFunction: (value: unknown) => typeof value === "function",
  isNull: (value: unknown) => value === null,
  isNullOrUndefined: (value: unknown) => value === null || value === undefined,
  isNumber: (value: unknown) => typeof value === "number",
  isObject: (value: unknown) => typeof value === "object" && value !== null,
  isPrimitive: (value: unknown) => Object(value) !== value,
  isRegExp: types.isRegExp,
  isString: (value: unknown) => typeof value === "string",
  isSymbol: (value: unknown) => typeof value === "symbol",
  isUndefined: (value: unknown) => value === undefined,
};
