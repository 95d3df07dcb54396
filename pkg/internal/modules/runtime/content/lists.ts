// A large collection as an array that is copied only if it has to be. A layout that
// sorts all posts to show the newest ten runs once for each post, and sorting each
// time would make a build quadratic. So where a callback cannot tell one page from
// another, the result of sorting or filtering with it is kept.

import { isObject, progress } from "../page";
import { follow } from "../steps/reach";
import { OwnProxy, closures, summary } from "../values/closures";
import { env } from "../values/env";

type List<T> = readonly T[];
type Callback = (...args: never[]) => unknown;

/** Below this, a plain copy is quicker. */
const LARGE = 64;
/** How many results are kept for one list. */
const KEPT = 32;

const results = new WeakMap<List<unknown>, Map<string, List<unknown>>>();

/** Returns a text that is the same for functions that must give the same answers, if there is one. */
function identity(fn: unknown, depth = 0): string | undefined {
  const code = closures.get(fn as object);
  if (!code || code.member || depth > 4) return undefined;
  const { uses, browser, ships } = summary(code);
  if (browser || !ships) return undefined;
  const parts: unknown[] = [code.site];
  for (const use of uses) {
    const last = follow(code, undefined, use).at(-1);
    if (!last || use.root < 0 || use.mode === "write" || last.cell?.sources || (last.get && last.holder !== env)) return undefined;
    const value = last.holder === env ? env[last.key] : last.value;
    const part = isObject(value) ? identity(value, depth + 1) : typeof value === "symbol" ? undefined : `${typeof value} ${String(value as string)}`;
    if (part === undefined) return undefined;
    parts.push(part);
  }
  return JSON.stringify(parts);
}

function derive<T>(list: List<T>, how: string, callback: Callback | undefined, compute: () => T[]): List<T> {
  const key = callback ? identity(callback) : "";
  if (key === undefined || list.length < LARGE) return compute();
  const kept = (results.get(list) ?? new Map()) as Map<string, List<T>>;
  let result = kept.get(how + key);
  if (result) kept.delete(how + key);
  else {
    // An answer from Go, the clock or chance may differ on the next page.
    const before = progress.outside;
    result = compute();
    if (progress.outside !== before) return result;
    if (kept.size >= KEPT) kept.delete(kept.keys().next().value as string);
  }
  results.set(list, kept.set(how + key, result));
  return result;
}

export function filtered<T>(list: List<T>, keep: Callback): List<T> {
  return derive(list, "filter", keep, () => list.filter(keep as () => unknown));
}

/** Methods that neither change a list nor hand it to anything but their callback. */
const READERS = new Set<PropertyKey>([
  Symbol.iterator,
  ..."at slice map flatMap forEach find findIndex findLast findLastIndex some every includes indexOf reduce join entries keys values".split(" "),
]);

const frozenLists = new WeakSet<List<unknown>>();

/** Object.freeze visits every item, even of a list that is frozen already. */
function frozen<T>(list: List<T>): List<T> {
  if (!frozenLists.has(list)) frozenLists.add(Object.freeze(list));
  return list;
}

/** Returns an array with a list's items, which its user may change. */
export function copyOf<T>(items: List<T>): T[] {
  if (items.length < LARGE) return items.slice();
  let list: List<T> | undefined = frozen(items);
  const target: T[] = [];
  const own = (): T[] => {
    for (const item of list ?? []) target.push(item);
    list = undefined;
    return target;
  };
  const sorted = (from: List<T>, order?: Callback): List<T> => derive(from, "sort", order, () => from.toSorted(order as undefined));
  const reversed = (from: List<T>): List<T> => derive(from, "reverse", undefined, () => from.toReversed());
  const quick: Record<PropertyKey, (from: List<T>, callback?: Callback) => unknown> = {
    sort: (from, order) => ((list = frozen(sorted(from, order))), array),
    reverse: (from) => ((list = frozen(reversed(from))), array),
    toSorted: (from, order) => copyOf(sorted(from, order)),
    toReversed: (from) => copyOf(reversed(from)),
    filter: (from, keep) => copyOf(filtered(from, keep as Callback)),
    slice: (from) => copyOf(from),
  };
  // It can ship as the array that it stands for.
  const array: T[] = new OwnProxy(target, {
    get(_, key) {
      const value: unknown = Reflect.get(list ?? target, key);
      if (typeof value !== "function" || key === "constructor" || !Object.hasOwn(Array.prototype, key)) return value;
      return (...args: [Callback?]): unknown => {
        const isQuick = Object.hasOwn(quick, key) && args.length <= (key === "slice" ? 0 : 1);
        if (list && isQuick) return quick[key]?.(list, args[0]);
        const result: unknown = Reflect.apply(value, list && READERS.has(key) ? list : own(), args);
        return result === target ? array : result;
      };
    },
    has: (_, key) => key in (list ?? target),
    set: (_, key, value) => Reflect.set(own(), key, value),
    ownKeys: () => Reflect.ownKeys(own()),
    deleteProperty: (_, key) => Reflect.deleteProperty(own(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(own(), key, descriptor),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(own(), key),
    preventExtensions: () => Reflect.preventExtensions(own()),
  });
  return array;
}
