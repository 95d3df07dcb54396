// The shortest routes from some roots to the objects behind them. It walks the heap only as
// far as it has to, since one object of a package may lead to very many.

import { isObject } from "../page";
import { closures, proxies } from "../values/closures";
import { isNamespace } from "../values/instances";
import { dataOf } from "../values/natures";
import { standIns } from "../values/standins";
import type { Cell } from "../values/step";
import { log, pastOf } from "./replay";

/** How to get a value: from a root, or from another value that has a route. */
export type Route = { root: unknown; cell?: Cell } | { from: object; key: PropertyKey } | { from: object; entry: unknown };

/** Bounds a search among properties that only running code can read. */
const MAX_PROBES = 2000;

export class Atlas {
  #routes = new Map<unknown, Route>();
  #queue: object[] = [];
  #walked = 0;

  /** It sees the objects as they were at `time`. With `probing` it sees them as they are, and calls getters and traps. */
  constructor(
    roots: { root: unknown; cell?: Cell }[],
    private time: number,
    private probing: boolean,
  ) {
    for (const route of roots) this.#add(route.root, route);
  }

  has(object: object): boolean {
    while (!this.#routes.has(object) && this.#walked < this.#queue.length && !(this.probing && this.#routes.size > MAX_PROBES)) {
      this.#expand(this.#queue[this.#walked++] as object);
    }
    return this.#routes.has(object);
  }

  /** Returns the route to an object that `has` has found, or to one on the way. */
  get(object: object): Route | undefined {
    return this.#routes.get(object);
  }

  #add(value: unknown, route: Route): void {
    if (!isObject(value) || this.#routes.has(value) || standIns.has(value) || log().heap.born(value) <= 0) return;
    this.#routes.set(value, route);
    this.#queue.push(value);
  }

  #expand(from: object): void {
    const { probing } = this;
    if (isNamespace(from) || (proxies.has(from) && !probing)) return;
    const past = probing ? from : pastOf(from, this.time);
    if (!proxies.has(from) && past instanceof Map) for (const [entry, value] of past) if (!isObject(entry)) this.#add(value, { from, entry });
    for (const key of probing ? keysInChain(from) : Reflect.ownKeys(past)) {
      const isPlain = !probing || (!proxies.has(from) && !isGetter(from, key));
      this.#add(isPlain ? dataOf(past, key) : probe(from, key), { from, key });
    }
    if (!proxies.has(from)) this.#add(Object.getPrototypeOf(past), { from, key: "__proto__" });
  }
}

function keysInChain(object: object): PropertyKey[] {
  const keys: PropertyKey[] = [];
  for (let link: object | null = object; link && link !== Object.prototype && link !== Function.prototype; link = Object.getPrototypeOf(link) as object | null) {
    keys.push(...Reflect.ownKeys(link));
  }
  return keys;
}

function isGetter(object: object, key: PropertyKey): boolean {
  const getter: unknown = Reflect.apply(Reflect.get(Object.prototype, "__lookupGetter__") as () => unknown, object, [key]);
  return isObject(getter) && !closures.has(getter);
}

function probe(object: object, key: PropertyKey): unknown {
  try {
    return Reflect.get(object, key);
  } catch {
    return undefined; // a getter of a prototype, or one that is not ready
  }
}
