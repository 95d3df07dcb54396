// node:vm. A context is an object of variables. It shares the built-in classes, and is no sandbox.

import { lacking } from "./internal/support";

type Variables = Record<string | symbol, unknown>;

const LANGUAGE = (
  "AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError FinalizationRegistry Float16Array " +
  "Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map Math NaN Number Object Promise Proxy RangeError " +
  "ReferenceError Reflect RegExp Set SharedArrayBuffer String Symbol SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray " +
  "WeakMap WeakRef WeakSet WebAssembly decodeURI decodeURIComponent encodeURI encodeURIComponent escape isFinite isNaN parseFloat parseInt unescape"
).split(" ");

const contexts = new WeakSet<object>();

function createContext(given?: object | symbol): object {
  const context = typeof given === "object" ? given : {};
  contexts.add(context);
  return context;
}

// oxlint-disable-next-line no-eval -- running code is what this module is for
const runInThisContext = (code: string): unknown => (0, eval)(code);

/** `with` is only allowed in sloppy code, which this file is not. */
const inScope = runInThisContext("(function () { with (arguments[0]) return eval(arguments[1]) })") as (this: object, scope: object, code: string) => unknown;

function runInContext(code: string, context: object): unknown {
  const read = (variables: Variables, name: string | symbol): unknown =>
    name in variables ? variables[name] : name === "globalThis" ? global : LANGUAGE.includes(name as string) ? Reflect.get(globalThis, name) : undefined;
  const global: object = new Proxy(context as Variables, { get: read });
  // It claims every name, so that an assignment lands in the context and nothing of the build's globals shows.
  let isStarting = 2;
  const scope = new Proxy(context as Variables, { has: (_, name) => !(isStarting > 0 && (name === "eval" || name === "arguments") && isStarting--), get: read });
  return inScope.call(global, scope, code);
}

const runInNewContext = (code: string, context?: object): unknown => runInContext(code, createContext(context));

class Script {
  #code: string;

  constructor(code: string) {
    this.#code = `${code}`;
  }

  runInThisContext(): unknown {
    return runInThisContext(this.#code);
  }

  runInContext(context: object): unknown {
    return runInContext(this.#code, context);
  }

  runInNewContext(context?: object): unknown {
    return runInNewContext(this.#code, context);
  }
}

export default {
  Script,
  constants: { DONT_CONTEXTIFY: Symbol("DONT_CONTEXTIFY") },
  createContext,
  runInContext,
  runInNewContext,
  runInThisContext,
  isContext: (object: object): boolean => contexts.has(object),
  compileFunction: (code: string, parameters: string[] = []): unknown => runInThisContext(`(function (${parameters.join()}) {${code}\n})`),
  ...lacking("vm", "SourceTextModule SyntheticModule measureMemory"),
};
