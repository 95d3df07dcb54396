// What all of Node's modules use: errors with codes, and classes in Node's old style.

import { require } from "../../web/host";

export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Callback = (error?: unknown, result?: unknown) => void;

/** Returns an error with the code that Node gives it. */
export function coded(code: string, message: string, Kind: new (message: string) => Error = Error): Error & { code: string } {
  return Object.assign(new Kind(message), { code });
}

export function wrongType(name: string, expected: string, value: unknown): Error {
  const received = value === null || value === undefined ? String(value) : `type ${typeof value}`;
  return coded("ERR_INVALID_ARG_TYPE", `The "${name}" argument must be ${expected}. Received ${received}`, TypeError);
}

export function outOfRange(name: string, range: string, value: unknown): Error {
  return coded("ERR_OUT_OF_RANGE", `The value of "${name}" is out of range. It must be ${range}. Received ${String(value)}`, RangeError);
}

export function aborted(signal?: { reason: unknown }): Error {
  return Object.assign(new Error("The operation was aborted", { cause: signal?.reason }), { name: "AbortError", code: "ABORT_ERR" });
}

export function checkFunction(name: string, value: unknown): asserts value is Method {
  if (typeof value !== "function") throw wrongType(name, "of type function", value);
}

/** Throws for a part of Node that the engine lacks. `user` is the code that wants it, with the chain of its importers. */
export function lack(what: string, user = "the code"): never {
  __engine.onMissing?.();
  throw coded("ERR_NODE_UNSUPPORTED", `${user} uses ${what}, which the build does not have`);
}

/** Returns functions that can be imported, and that throw when they are called. */
export function lacking(module: string, names: string): Record<string, () => never> {
  const stub = (name: string) =>
    function (): never {
      return lack(`${module}.${name}`);
    };
  return Object.fromEntries(names.split(" ").map((name) => [name, stub(name)]));
}

/** Returns one of Node's modules, or a part of one, loading it now. */
export const load = <T extends { default: unknown }>(name: string): T["default"] => (require(`node/${name}`) as T).default;

/** Adds properties whose values are loaded on first use. They are not enumerable, so that a copy of the module loads nothing. */
export function withLazy<T extends object, L>(target: T, getters: { [K in keyof L]: () => L[K] }): T & L {
  for (const [name, get] of Object.entries<() => unknown>(getters)) {
    Object.defineProperty(target, name, {
      get,
      set(this: object, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, configurable: true });
      },
      configurable: true,
    });
  }
  return target as T & L;
}

/**
 * Turns a class into a plain function with enumerable members, which is what packages expect
 * of Node's: they write `EventEmitter.call(this)`, leave out `new`, and copy methods with
 * `for…in`. `init` takes the place of the class's constructor, which is only its signature.
 */
export function legacy<C extends new (...args: never[]) => object>(Class: C, init: (self: InstanceType<C>, ...args: ConstructorParameters<C>) => void): C {
  const maker = function (this: unknown, ...args: ConstructorParameters<C>): unknown {
    if (!new.target && !(this instanceof maker) && !isForeignInstance(this)) return Reflect.construct(maker, args);
    return void init(this as InstanceType<C>, ...args);
  };
  const prototype = Class.prototype as object;
  for (const [from, to] of [[Class, maker], [prototype, prototype]] as const) {
    for (const key of Reflect.ownKeys(from)) {
      const property = Object.getOwnPropertyDescriptor(from, key)!;
      if (key === "prototype") maker.prototype = prototype;
      else Object.defineProperty(to, key, { ...property, enumerable: !!property.writable && key !== "constructor" && typeof key === "string" });
    }
  }
  Object.defineProperty(prototype, "constructor", { value: maker });
  return Object.setPrototypeOf(maker, Object.getPrototypeOf(Class) as object) as C;

  /** An object that has copied the methods. A module is none: `stream.Transform()` makes a new one. */
  function isForeignInstance(self: unknown): boolean {
    return typeof self === "object" && self !== null && !(Class.name in self);
  }
}

/** Returns the form of a function that takes a callback as its last argument. */
export function withCallback(run: (...args: never[]) => unknown, later: (task: () => void) => void): (...args: unknown[]) => void {
  return (...args) => {
    const callback = args.pop();
    checkFunction("callback", callback);
    let outcome: unknown[];
    try {
      outcome = [null, run(...(args as never[]))];
    } catch (error) {
      outcome = [error];
    }
    later(() => callback(...outcome));
  };
}
