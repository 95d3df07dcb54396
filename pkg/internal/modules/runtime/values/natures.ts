// Tells the site's values, which the compiler can see into, from the platform's and the packages'.

import { PACKAGES } from "../journal/journal";
import { isObject } from "../page";
import { bound, classes, closures, prototypes, proxies } from "./closures";
import { standIns } from "./standins";

/** Who wrote a function. The runtime's count as the site's. */
export type Author = "site" | "platform" | "package";

/** The script of what eval and new Function make. That is as hidden as a package's code. */
const EVALUATED = "<input>";

const authors = new WeakMap<object, Author>();

export function authorOf(fn: object): Author {
  if (closures.has(fn) || classes.has(fn)) return "site";
  let author = authors.get(fn);
  if (!author) {
    const script = __engine.scriptOf(fn);
    const target = bound.get(fn)?.[0] as object | undefined;
    if (target) author = authorOf(target) === "site" ? "site" : "package";
    else if (script === PACKAGES || script === EVALUATED || proxies.has(fn)) author = "package";
    else author = script === "" || script.startsWith("engine:") ? "platform" : "site";
    authors.set(fn, author);
  }
  return author;
}

/** Reports whether a value is one of Node's functions, such as Buffer.from. */
export const isNodes = (value: unknown): boolean => typeof value === "function" && !proxies.has(value) && __engine.scriptOf(value).startsWith("engine:node/");

export function dataOf(holder: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

const globalNames = Object.getOwnPropertyNames(globalThis).filter((name) => !name.startsWith("__") && !__engine.nodeGlobals.includes(name));
let builtIns: Map<unknown, string> | undefined;

function addBuiltIn(table: Map<unknown, string>, value: unknown, path: string, depth: number): void {
  if (!isObject(value) || table.has(value)) return;
  table.set(value, path);
  if (depth === 0 || value === globalThis) return;
  for (const key of Object.getOwnPropertyNames(value)) {
    if (key !== "constructor" && /^\w+$/.test(key)) addBuiltIn(table, dataOf(value, key), `${path}.${key}`, key === "prototype" ? 1 : 0);
  }
}

/** Returns the platform's objects by their names. It keeps no list that a page has had a hand in. */
export function listBuiltIns(): Map<unknown, string> {
  if (builtIns) return builtIns;
  const table = new Map<unknown, string>();
  for (const name of globalNames) addBuiltIn(table, name === "crypto" ? crypto : dataOf(globalThis, name), name, 1);
  if (__engine.countChanges() === 0) builtIns = table;
  return table;
}

/** Returns the expression for one of the platform's own objects, such as Math.max. */
export function builtIn(value: object): string | undefined {
  if (closures.has(value)) return undefined;
  const path = listBuiltIns().get(value);
  if (!path && !proxies.has(value) && dataOf(value, Symbol.toStringTag) === "WebAssembly" && value === WebAssembly) return "WebAssembly";
  if (path || typeof value !== "function" || authorOf(value) !== "platform") return path;
  // The engine loads some classes on first use.
  if (__engine.scriptOf(value) === "engine:webassembly" && Reflect.get(WebAssembly, value.name) === value) return `WebAssembly.${value.name}`;
  return globalNames.includes(value.name) && Reflect.get(globalThis, value.name) === value ? value.name : undefined;
}

const TypedArray = Object.getPrototypeOf(Uint8Array) as object;
const COPYABLE = new Set<unknown>([Object, Array, Date, Map, Set, RegExp, Error, ArrayBuffer, DataView, Promise]);

const generators = [function* () {}, async function* () {}].map((fn) => Object.getPrototypeOf(fn) as { prototype: object });
/** What all iterators of the platform inherit from, generators among them. */
const ITERATORS = new Set<unknown>(generators.map(({ prototype }) => Object.getPrototypeOf(prototype) as object));

export function isIterator(value: unknown): boolean {
  return isObject(value) && !proxies.has(value) && [...ITERATORS].some((proto) => Object.prototype.isPrototypeOf.call(proto, value));
}

export function isGenerator(fn: object): boolean {
  return generators.includes(Object.getPrototypeOf(fn) as { prototype: object });
}

/** Reports whether one of the platform's constructors makes objects that the script can rebuild from their contents. */
export function makesCopyable(maker: object): boolean {
  const parent = Object.getPrototypeOf(maker) as object;
  return COPYABLE.has(maker) || (authorOf(maker) === "platform" && maker !== AggregateError && (parent === Error || parent === TypedArray));
}

/** Reports whether a value's state or behaviour lies where the compiler cannot see it. */
export function isOpaque(value: unknown): boolean {
  if (!isObject(value) || standIns.has(value)) return false;
  if (proxies.has(value)) return true;
  if (typeof value === "function") return authorOf(value) !== "site" && !builtIn(value);
  const first = Object.getPrototypeOf(value) as object | null;
  if (first === Object.prototype || first === Array.prototype || prototypes.has(value)) return false;
  if (value instanceof Promise) return true;
  for (let proto = first; proto && proto !== Object.prototype && !standIns.has(proto); proto = Object.getPrototypeOf(proto) as object | null) {
    if (ITERATORS.has(proto)) return true;
    const maker = dataOf(proto, "constructor");
    if (typeof maker === "function" && dataOf(maker, "prototype") === proto && authorOf(maker) !== "site") return proto !== first || !makesCopyable(maker);
  }
  return false;
}

export function isList(value: unknown): value is Iterable<unknown> {
  return isObject(value) && !proxies.has(value) && (Array.isArray(value) || value instanceof Set || value instanceof Map || value instanceof Date);
}

/** Matches the methods that change what isList accepts. */
export const LIST_MUTATOR = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set([A-Z]\w+)?|add|delete|clear)$/;
