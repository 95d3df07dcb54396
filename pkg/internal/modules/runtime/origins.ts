// Finds out where a value came from, for those that cannot be written as literals.

import { type Closure, type Reader, bound, classes, closures, prototypes, proxies, summary } from "./closures";
import { Entry } from "./content";
import { type Contents, contentsOf, hasChanged } from "./contents";
import { pictures } from "./images";
import { PackageExport, browserPackages, packages } from "./loader";
import { isObject, onNewPass } from "./page";
import { type Trail, effectsOf, follow } from "./reach";
import { baseProps } from "./markup";
import { standIns, twins } from "./standins";

const globalNames = Object.getOwnPropertyNames(globalThis).filter((name) => !name.startsWith("__") && name !== "process");
const builtIns = new Map<unknown, string>();

function valueOf(holder: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

function addBuiltIn(value: unknown, path: string, depth: number): void {
  if (!isObject(value) || builtIns.has(value)) return;
  builtIns.set(value, path);
  if (depth === 0 || value === globalThis) return;
  for (const key of Object.getOwnPropertyNames(value)) {
    if (key !== "constructor" && /^\w+$/.test(key)) addBuiltIn(valueOf(value, key), `${path}.${key}`, key === "prototype" ? 1 : 0);
  }
}

/** Returns the expression for one of the platform's own objects, such as Math.max. */
export function builtIn(value: object): string | undefined {
  // The engine loads some globals on first use, so the table may be behind.
  if (builtIns.size === 0 || (typeof value === "function" && !builtIns.has(value) && !isOurs(value))) {
    const fresh = globalNames.filter((name) => !builtIns.has(valueOf(globalThis, name)));
    for (const name of fresh) addBuiltIn(valueOf(globalThis, name), name, 1);
  }
  return builtIns.get(value);
}

let packageExports: Map<unknown, PackageExport> | undefined;
let makers: Map<unknown, Closure> | undefined;
/** Results of calls, each followed by the site and the reader of its call. */
let results: unknown[] = [];
/** What the calls that the browser may repeat read, when they were made. */
let inputs: WeakMap<object, { trails: Trail[]; contents: Contents }> | undefined;
onNewPass(() => {
  packageExports = makers = inputs = undefined;
  results = [];
});

/** Values of these kinds are common, and are never remade. */
const PLAIN = new Set<unknown>([Object, Array, Date, Map, Set, Promise].map((kind) => kind.prototype));

export function made<T>(value: T, site: number, read: Reader | undefined): T {
  if (!isObject(value)) return value;
  results.push(value, site, read);
  const plain = PLAIN.has(Object.getPrototypeOf(value)) && !proxies.has(value);
  if (!plain && !inputs?.has(value) && isForeign(value)) {
    const effects = effectsOf({ site, read });
    (inputs ??= new WeakMap()).set(value, { trails: effects.trails, contents: contentsOf(effects) });
  }
  return value;
}

/** Reports whether repeating the call that made a value would now make another. */
export function isStale(value: object): boolean {
  const before = inputs?.get(value);
  const moved = ({ code, self, use, hops }: Trail): boolean => !Object.is(hops.at(-1)?.value, follow(code, self, use).at(-1)?.value);
  return !!before && (before.trails.some(moved) || hasChanged(before.contents));
}

export function packageExport(value: object): PackageExport | undefined {
  if (!packageExports) {
    packageExports = new Map();
    for (const [namespace, index] of packages) {
      if (browserPackages.has(index)) continue;
      for (const [name, exported] of Object.entries(namespace)) packageExports.set(exported, PackageExport.of(index, name));
    }
  }
  return packageExports.get(value);
}

function isOurs(fn: object): boolean {
  return closures.has(fn) || classes.has(fn) || bound.has(fn) || twins.has(fn) || pictures.has(fn) || standIns.has(fn);
}

/** Reports whether an object's behaviour lies in code that the compiler has not seen. */
export function isForeign(value: object): boolean {
  if (typeof value === "function") return !isOurs(value) && !builtIn(value) && !packageExport(value);
  if (standIns.has(value)) return false;
  const proto = Object.getPrototypeOf(value) as object | null;
  if (proxies.has(value) || (Array.isArray(value) && proto !== Array.prototype)) return true;
  if (proto === null || proto === Object.prototype || proto === Array.prototype || proto === baseProps || proto === Entry.prototype) return false;
  if (prototypes.has(proto)) return isForeign(proto);
  const maker = valueOf(proto, "constructor");
  return isObject(maker) && valueOf(maker, "prototype") === proto && !isOurs(maker) ? true : isForeign(proto);
}

/** Returns the call that made a value, if the browser can make the value by repeating it. */
export function maker(value: object): Closure | undefined {
  if (!makers) {
    makers = new Map();
    // The innermost call was noted first, and must win.
    for (let i = results.length - 3; i >= 0; i -= 3) {
      makers.set(results[i], { site: results[i + 1] as number, read: results[i + 2] as Reader | undefined });
    }
  }
  const call = makers.get(value);
  if (!call) return undefined;
  const calls = summary(call).uses.filter((use) => use.eager && use.mode === "call");
  const foreignCall = (use: (typeof calls)[number]): boolean =>
    follow(call, undefined, use).some(({ value: hop }) => hop instanceof PackageExport || (isObject(hop) && hop !== value && (isRemade(hop) || !!partOf(hop))));
  // With no call through a variable, it is a constructor or one of the platform's functions.
  return calls.length === 0 || calls.some(foreignCall) ? call : undefined;
}

function hasForeignMethods(value: object): boolean {
  return Object.keys(value).some((key) => {
    const part = valueOf(value, key);
    return typeof part === "function" && isForeign(part) && !makers?.has(part);
  });
}

export function isRemade(value: object): boolean {
  return !standIns.has(value) && results.length > 0 && (isForeign(value) ? !!maker(value) : !!maker(value) && hasForeignMethods(value));
}

/** Finds a function that was taken out of a remade object, as `set` in `const { set } = store()`. */
export function partOf(value: object): [object, string] | undefined {
  if (typeof value !== "function" || !isForeign(value)) return undefined;
  for (let i = 0; i < results.length; i += 3) {
    const whole = results[i] as object;
    const key = standIns.has(whole) ? undefined : Object.keys(whole).find((name) => valueOf(whole, name) === value);
    if (key !== undefined && isRemade(whole)) return [whole, key];
  }
  return undefined;
}
