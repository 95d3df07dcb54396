// A large collection as an array that is copied only if it has to be. A layout that
// sorts all posts to show the newest ten runs once for each post, and sorting each
// time would make a build quadratic. So where a callback cannot tell one page from
// another, the result of sorting or filtering with it is kept.

import { isObject, progress } from "../page";
import { follow } from "../steps/reach";
import { OwnProxy, closures, summary } from "../values/closures";
import { env } from "../values/env";
import { type Candidates, candidatesFor, finders, matches } from "./search";

type List<T> = readonly T[];
type Callback = (...args: never[]) => unknown;

/** Below this, a plain copy is quicker. */
const LARGE = 64;
/** Fewer candidates than this are tried at once. */
const FEW = 16;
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

/** A filter that has not been applied yet, since its user may want only the first few items. */
class Pending<T> {
  constructor(
    readonly list: List<T>,
    readonly keep: Callback,
    readonly candidates: Candidates,
  ) {}

  first(limit?: number): T[] {
    return matches(this.list, this.keep as () => unknown, this.candidates, limit);
  }

  all(): List<T> {
    return derive(this.list, "filter", this.keep, () => this.first());
  }

  /** Returns the same filter on the whole list in some order, if that gives what sorting its result would. */
  sortedBy(order: Callback | undefined): Pending<T> | undefined {
    const sorted = order && inOrder(this.list, order);
    const candidates = sorted && candidatesFor(sorted, this.keep);
    return candidates && new Pending(sorted, this.keep, candidates);
  }
}

/** Returns a list sorted, if that can be kept and the comparison is a true order of all its items. */
function inOrder<T>(list: List<T>, order: Callback): List<T> | undefined {
  if (identity(order) === undefined) return undefined;
  const compare = order as (a: T, b: T) => number;
  const sorted = derive(list, "order", order, () => {
    try {
      const result = list.toSorted(compare);
      const isOrdered = (item: T, i: number): boolean => i === 0 || (compare(result[i - 1] as T, item) <= 0 && Math.sign(compare(item, result[i - 1] as T)) === -Math.sign(compare(result[i - 1] as T, item)));
      return result.every(isOrdered) ? result : [];
    } catch {
      return []; // it may be meant only for the items that pass
    }
  });
  return sorted.length > 0 ? frozen(sorted) : undefined;
}

/** Returns the items of a list that pass a callback, as copyOf does. The list must not change. */
export function filtered<T>(list: List<T>, keep: Callback): T[] {
  const candidates = list.length >= LARGE ? candidatesFor(list, keep) : undefined;
  if (!candidates) return copyOf(derive(list, "filter", keep, () => list.filter(keep as () => unknown)));
  const pending = new Pending(list, keep, candidates);
  if (candidates.size < FEW) return pending.first();
  return candidates.canWait ? viewOf(pending) : copyOf(pending.all());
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
  return items.length < LARGE ? items.slice() : viewOf(frozen(items));
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;

function viewOf<T>(source: List<T> | Pending<T>): T[] {
  /** The items, until they are copied into the target. */
  let shared: List<T> | Pending<T> | undefined = source;
  const target: T[] = [];
  const items = (): List<T> => (shared instanceof Pending ? (shared = frozen(shared.all())) : (shared ?? target));
  const own = (): T[] => {
    if (shared) for (const item of items()) target.push(item);
    shared = undefined;
    return target;
  };
  const sorted = (order?: Callback): List<T> | Pending<T> =>
    (shared instanceof Pending && shared.sortedBy(order)) || frozen(derive(items(), "sort", order, () => items().toSorted(order as undefined)));
  const reversed = (): List<T> => frozen(derive(items(), "reverse", undefined, () => items().toReversed()));

  const call = (key: PropertyKey, args: unknown[]): unknown => {
    const callback = args[0] as Callback;
    if (shared instanceof Pending && key === "slice" && isCount(args[0]) && isCount(args[1])) return shared.first(args[1]).slice(args[0]);
    if (shared && args.length <= 1) {
      switch (key) {
        case "sort":
          return ((shared = sorted(callback)), array);
        case "reverse":
          return ((shared = reversed()), array);
        case "toSorted":
          return viewOf(sorted(callback));
        case "toReversed":
          return viewOf(reversed());
        case "filter":
          return filtered(items(), callback);
        case "slice":
          if (args.length === 0) return viewOf(shared);
      }
      const candidates = key in finders && items().length >= LARGE && candidatesFor(items(), callback);
      if (candidates) return finders[key]?.(items(), callback as () => unknown, candidates);
    }
    const result: unknown = Reflect.apply(Reflect.get(Array.prototype, key) as Callback, READERS.has(key) ? items() : own(), args);
    return result === target ? array : result;
  };

  // It can ship as the array that it stands for.
  const array: T[] = new OwnProxy(target, {
    get(_, key) {
      if (key === "then") return Reflect.get(target, key) as unknown; // which `await` asks of every value
      const isMethod = key !== "constructor" && key !== "length" && Object.hasOwn(Array.prototype, key) && typeof Reflect.get(target, key) === "function";
      return isMethod && !Object.hasOwn(target, key) ? (...args: unknown[]): unknown => call(key, args) : (Reflect.get(items(), key) as unknown);
    },
    has: (_, key) => key in items(),
    set: (_, key, value) => Reflect.set(own(), key, value),
    ownKeys: () => Reflect.ownKeys(own()),
    deleteProperty: (_, key) => Reflect.deleteProperty(own(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(own(), key, descriptor),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(own(), key),
    preventExtensions: () => Reflect.preventExtensions(own()),
  });
  return array;
}
