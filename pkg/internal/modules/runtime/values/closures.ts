// What the render form tells the runtime about the functions, classes and other
// values that it makes. Any of them may turn out to be needed in the browser.

import { ask, isObject, onNewPass } from "../page";
import type { Cell } from "./step";

/** Gives capture i for i, and that variable's cell for ~i. */
export type Reader = (index: number) => unknown;

/** A piece of the site's code, together with the variables around it. */
export interface Closure {
  site: number;
  read: Reader | undefined;
  /** Set on a member of a class. */
  member?: { owner: object; key: string; isStatic: boolean; half: "value" | "get" | "set" };
}

export interface Class extends Closure {
  fields: Record<string, (instance: object) => unknown>;
}

/** A WeakMap that can be laid over another. Putting a checkpoint's map back would take as long as filling it. */
class Layer<Value> {
  readonly own = new WeakMap<object, Value>();

  constructor(readonly below?: WeakMap<object, Value>) {}

  get(key: object): Value | undefined {
    return this.own.get(key) ?? this.below?.get(key);
  }

  has(key: object): boolean {
    return this.own.has(key) || !!this.below?.has(key);
  }

  set(key: object, value: Value): void {
    this.own.set(key, value);
  }
}

export let closures = new Layer<Closure>();
export let classes = new WeakMap<object, Class>();
/** Prototypes, to their classes. */
export let prototypes = new WeakMap<object, object>();
/** Bound functions, to their target, `this` and arguments. */
export let bound = new Layer<unknown[]>();
let hasBound = false;
const classBySite = new Map<number, object>();

onNewPass(() => {
  closures = new Layer();
  if (hasBound) bound = new Layer();
  hasBound = false;
  if (classBySite.size === 0) return;
  classes = new WeakMap();
  prototypes = new WeakMap();
  classBySite.clear();
});

/**
 * Whether functions with JSX can ship. On a page that does not import kastro/state they have no readers,
 * and count as code that cannot be followed. If the linker comes upon one, the page renders again.
 */
export const markup = { ships: false };

const summaries = new Map<number | string, Bridge.Summary>();

export function summary({ site, member }: Closure): Bridge.Summary {
  const { ships } = markup;
  const key = member ? JSON.stringify([site, member.key, member.isStatic, member.half, ships]) : ships ? ~site : site;
  let known = summaries.get(key);
  if (!known) summaries.set(key, (known = ask("summary", { site, key: member?.key, isStatic: member?.isStatic, half: member?.half, markupShips: ships })));
  return known;
}

export function closure<T extends object>(fn: T, site: number, read: Reader | undefined): T {
  closures.own.set(fn, { site, read });
  return fn;
}

/** Sets what has been registered so far apart from what will be. */
export function startLayers(): void {
  closures = new Layer(closures.own);
  bound = new Layer(bound.own);
  hasBound = true;
}

export function accessor<T extends object>(object: T, key: string, half: "get" | "set", site: number, read: Reader | undefined): T {
  const fn = Object.getOwnPropertyDescriptor(object, key)?.[half];
  if (fn) closure(fn, site, read);
  return object;
}

export function registerClass(owner: { prototype: object }, site: number, read: Reader | undefined, fields: Class["fields"]): void {
  classes.set(owner, { site, read, fields });
  classBySite.set(site, owner);
  prototypes.set(owner.prototype, owner);
  for (const holder of [owner.prototype, owner]) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      for (const half of ["value", "get", "set"] as const) {
        const fn: unknown = descriptor[half];
        if (typeof fn === "function" && fn !== owner) {
          closures.set(fn, { site, read, member: { owner, key, isStatic: holder === owner, half } });
        }
      }
    }
  }
}

/** Registers a private method when it is used as a value, the only time it can be seen. */
export function method<T extends object>(fn: T, site: number, key: string): T {
  const owner = classBySite.get(site);
  if (owner && !closures.has(fn)) {
    closures.set(fn, { site, read: classes.get(owner)?.read, member: { owner, key, isStatic: false, half: "value" } });
  }
  return fn;
}

/** The objects that the site's code has frozen or sealed. Kastro freezes others, which the script may change. */
export const locked = new WeakSet<object>();

export function lock<T>(value: T): T {
  if (isObject(value)) locked.add(value);
  return value;
}

/** Each proxy, to its handler. Nothing else can tell one from its target. */
export const proxies = new WeakMap<object, object>();

/** Makes proxies that are not among those. */
export const OwnProxy = Proxy;

const { revocable } = Proxy;
Proxy.revocable = (target, handler) => {
  const made = revocable(target, handler);
  proxies.set(made.proxy, handler);
  return made;
};

globalThis.Proxy = new Proxy(Proxy, {
  construct(target, args): object {
    const proxy = Reflect.construct(target, args) as object;
    proxies.set(proxy, args[1] as object);
    return proxy;
  },
});

const bind = Function.prototype.bind;

/** Binds a function without a note of it. */
export const bindPlainly = (fn: object, self: unknown): unknown => Reflect.apply(bind, fn, [self]);

Object.defineProperty(Function.prototype, "bind", {
  value: function (this: () => unknown, ...args: [unknown]): unknown {
    const fn = Reflect.apply(bind, this, args) as object;
    bound.set(fn, [this, ...args]);
    hasBound = true;
    return fn;
  },
});

/** A variable or a property. */
export interface Slot {
  value: unknown;
  cell?: Cell | undefined;
  get?: unknown;
  set?: unknown;
  hidden?: boolean;
  readOnly?: boolean;
  /** It has a cell, but the object does not have it yet. */
  absent?: boolean;
}

export function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined; // not initialised yet, or never
  }
}

export function captured({ read }: Pick<Closure, "read">, index: number): Slot {
  return { value: attempt(() => read?.(index)), cell: attempt(() => read?.(~index)) as Cell | undefined };
}
