// What the journaled form calls in place of calling, reading and writing; see
// compile/render_journal.go. Most of that is the site's code at work on its own new
// objects, and passes straight through. The rest is noted as operations.

import { isObject } from "../page";
import { noteChange, noteRead, use } from "../steps/taint";
import { OwnProxy, bindPlainly, classes, closures, proxies } from "../values/closures";
import { LIST_MUTATOR, authorOf, isGenerator, isIterator, isList, isOpaque, makesCopyable } from "../values/natures";
import { privateFields } from "../values/slots";
import { standIns } from "../values/standins";
import type { Cell } from "../values/step";
import { Operation, foreignAround, journal as maybeJournal } from "./journal";

type Callable = (...args: unknown[]) => unknown;
type Holder = Record<PropertyKey, unknown>;

const journal = (): NonNullable<typeof maybeJournal> => maybeJournal as NonNullable<typeof maybeJournal>;
const { apply, construct } = Reflect;
const { __lookupGetter__: getterOf, __lookupSetter__: setterOf } = Object.prototype as Record<string, (this: object, key: PropertyKey) => object | undefined>;

/** Runs an operation, and learns what it changes. `subject` is for one that has no roots. */
export function perform(operation: Operation, run: () => unknown, subject = operation.values[0] as object): unknown {
  const log = journal();
  const { heap } = log;
  const { roots } = operation;
  const sync = (owner: number): boolean => (roots ? heap.syncDeep(owner, roots) : heap.sync(owner, subject));
  if (roots) log.tick(); // so that nothing else counts as seen just before it
  sync(log.suspect);
  const job = heap.lastJob();
  log.enter(operation);
  try {
    return (operation.result = run());
  } catch (error) {
    operation.threw = true;
    throw error;
  } finally {
    const { result } = operation;
    roots?.push(result);
    // The journal cannot see into every kind of iterator.
    operation.changed = sync(operation.start) || (operation.kind === "call" && operation.path[0] === "next" && isIterator(operation.values[0]));
    log.leave(operation);
    if (operation.changed && operation.foreign) log.latest = operation;
    if (operation.foreign && (heap.lastJob() !== job || isPromise(result))) log.scheduler = operation;
    noteChange(operation, subject);
    if (isObject(result) && (operation.foreign || isOpaque(result)) && !log.results.has(result)) log.results.set(result, operation);
    if (operation.foreign && isPromise(result)) follow(operation, result);
  }
}

const isPromise = (value: unknown): value is Promise<unknown> => isObject(value) && !proxies.has(value) && value instanceof Promise;

/** Puts down to an operation what changes until its promise settles. */
function follow(operation: Operation, promise: Promise<unknown>): void {
  const log = journal();
  log.pending.push(operation);
  const settle = (value: unknown, threw: boolean): void => {
    log.pending.splice(log.pending.indexOf(operation), 1);
    operation.roots?.push(value);
    if (log.heap.syncDeep(operation.start, operation.roots ?? [])) operation.changed = true;
    if (!operation.awaited) return;
    operation.threw = threw;
    operation.result = value;
    log.results.delete(promise);
    if (isObject(value) && !log.results.has(value)) log.results.set(value, operation);
  };
  promise.then((value) => settle(value, false), (error: unknown) => settle(error, true));
}

/** The build waits for a value. If a package promised it, the browser has to wait too. */
export function awaited(value: unknown): unknown {
  const operation = journal().results.get(value);
  if (operation && journal().pending.includes(operation)) operation.awaited = true;
  return value;
}

function foreign(operation: Operation, ...more: unknown[]): Operation {
  operation.foreign = true;
  operation.roots = [...operation.values, ...more];
  operation.roots.forEach(use);
  return operation;
}

/** Returns the operation for `holder[key]`, in which a fixed key is part of the path. */
function access(kind: Operation["kind"], place: number, holder: unknown, key: PropertyKey, fixed: boolean, ...args: unknown[]): Operation {
  return fixed && typeof key !== "symbol" ? new Operation(kind, place, [holder, ...args], [String(key)]) : new Operation(kind, place, [holder, key, ...args]);
}

/** Reports whether getting or setting a property runs code that the compiler cannot see. */
function isGuarded(holder: object, key: PropertyKey, accessorOf: typeof getterOf): boolean {
  if (proxies.has(holder)) return !standIns.has(holder);
  const accessor = accessorOf?.call(holder, key);
  return !!accessor && authorOf(accessor) !== "site" && (authorOf(accessor) === "package" || isOpaque(holder));
}

const toKey = (key: unknown): PropertyKey => (typeof key === "symbol" || typeof key === "number" ? key : `${key as string}`);

export function read(place: number, holder: unknown, name: unknown): unknown {
  if (!isObject(holder)) return (holder as Holder)[name as string];
  const key = toKey(name);
  noteRead(holder, key);
  if (!isGuarded(holder, key, getterOf)) return (holder as Holder)[key];
  return perform(foreign(access("get", place, holder, key, true)), () => (holder as Holder)[key]);
}

interface Target {
  place: number;
  holder: object;
  fixed: boolean;
}

function write(operation: Operation, key: PropertyKey, run: () => unknown): true {
  const holder = operation.values[0] as object;
  if (isGuarded(holder, key, setterOf)) perform(foreign(operation), run);
  else if (journal().heap.isFresh(holder, journal().boundary) || ArrayBuffer.isView(holder)) run();
  else perform(operation, run);
  return true;
}

const writer: ProxyHandler<Target> = {
  get: ({ place, holder }, key) => read(place, holder, key),
  set: ({ place, holder, fixed }, key, value) => write(access("set", place, holder, key, fixed, value), key, () => void ((holder as Holder)[key] = value)),
  deleteProperty: ({ place, holder }, key) => write(access("delete", place, holder, key, false), key, () => delete (holder as Holder)[key]),
};

/** Returns something that stands for an object as the target of one assignment, of whatever kind. */
export function writable(place: number, holder: unknown, computed: boolean): unknown {
  return isObject(holder) && !standIns.has(holder) ? new OwnProxy({ place, holder, fixed: !computed }, writer) : holder;
}

export function assigned(place: number, cell: Cell, before: unknown, result: unknown, value: unknown): unknown {
  const log = journal();
  if (cell.born >= log.boundary) return result;
  const operation = new Operation("set", place, [undefined, value]);
  operation.variable = { cell, before };
  operation.changed = true;
  log.enter(operation);
  log.leave(operation);
  (cell.history ??= []).push(operation);
  noteChange(operation);
  return result;
}

/** Precedes an assignment to a private field, which cannot be made from here. */
export function willAssign(holder: object): object | undefined {
  const log = journal();
  if (log.heap.isFresh(holder, log.boundary)) return undefined;
  log.heap.sync(log.suspect, holder);
  return holder;
}

export function assignedPrivate(place: number, holder: object | undefined, key: string, result: unknown): unknown {
  if (!holder) return result;
  const log = journal();
  const operation = new Operation("set", place, [holder, privateFields(holder).get(key)], [key]);
  log.enter(operation);
  operation.changed = log.heap.blame(operation.start, holder);
  log.leave(operation);
  noteChange(operation, holder);
  return result;
}

/** Reports whether one of the platform's functions may run hidden code if it is given a value. */
function isActive(value: unknown): boolean {
  return isObject(value) && isOpaque(value) && (typeof value === "function" || proxies.has(value) || "next" in value);
}

const OBJECT_MUTATORS = new Set<unknown>([
  ...(["assign", "defineProperty", "defineProperties", "setPrototypeOf", "freeze", "seal", "preventExtensions"] as const).map((name) => Object[name]),
  ...(["set", "defineProperty", "deleteProperty", "setPrototypeOf", "preventExtensions"] as const).map((name) => Reflect[name]),
]);

function callPlatform(describe: () => Operation, fn: Callable, self: unknown, args: unknown[], shallow: boolean): unknown {
  const log = journal();
  const run = (): unknown => apply(fn, self, args);
  if (isPromise(self) || self === Promise || self === console) return run();
  const callsAnother = typeof self === "function" && (fn === self.call || fn === self.apply) && authorOf(self) !== "site";
  const isWeak = !proxies.has(self as object) && (self instanceof WeakMap || self instanceof WeakSet);
  if (callsAnother || (!isWeak && (isOpaque(self) || args.some(isActive)))) return perform(foreign(describe(), fn), run);
  if (!shallow) use(self);
  const subject = OBJECT_MUTATORS.has(fn) ? args[0] : isWeak || self instanceof RegExp || (isList(self) && LIST_MUTATOR.test(fn.name)) ? self : undefined;
  if (isObject(subject) && (isWeak || !log.heap.isFresh(subject, log.boundary))) {
    const operation = describe();
    // Its setters may be a package's.
    if (fn === Object.assign || fn === Reflect.set) operation.roots = [subject];
    return perform(operation, run, subject);
  }
  const result = run();
  return isObject(result) && isOpaque(result) && !isPromise(result) && !log.results.has(result) && log.heap.isFresh(result, log.boundary) ? perform(describe(), () => result, result) : result;
}

/** Returns what to call in place of a function. */
function wrap(fn: unknown, self: unknown, describe: (args: unknown[]) => Operation, shallow = false): unknown {
  if (typeof fn !== "function") return fn;
  const author = authorOf(fn);
  if (author === "platform") return (...args: unknown[]) => callPlatform(() => describe(args), fn as Callable, self, args, shallow);
  // The variables of a closure that a package's callback made are out of the script's reach.
  const isHidden = author === "package" || isGenerator(fn) || (closures.has(fn) && !foreignAround(journal().open) && !!foreignAround(journal().birthplace(fn)));
  if (isHidden) return (...args: unknown[]) => perform(foreign(describe(args), fn), () => apply(fn, self, args));
  return self === undefined ? fn : bindPlainly(fn, self);
}

export function callee(place: number, fn: unknown, self?: unknown): unknown {
  return wrap(fn, self, (args) => (self === undefined ? new Operation("call", place, [fn, ...args]) : new Operation("call", place, [fn, self, ...args], ["call"])));
}

export function method(place: number, holder: unknown, name: unknown, shallow?: boolean): unknown {
  const key = toKey(name);
  if (isObject(holder)) noteRead(holder, key);
  const fn = (holder as Holder)[key];
  return typeof key === "symbol" ? callee(place, fn, holder) : wrap(fn, holder, (args) => access("call", place, holder, key, true, ...args), shallow);
}

/** The same for a method such as `map`, which looks into no item itself. */
export const visitor = (place: number, holder: unknown, name: unknown): unknown => method(place, holder, name, true);

export function create(place: number, maker: new (...args: unknown[]) => object, args: unknown[]): unknown {
  let base: unknown = maker;
  while (classes.has(base as object)) base = Object.getPrototypeOf(base);
  const isVisible = typeof base !== "function" || base === Function.prototype || authorOf(base) === "site" || (base === maker && makesCopyable(maker) && !args.some(isActive));
  return isVisible ? construct(maker, args) : perform(foreign(new Operation("new", place, [maker, ...args])), () => construct(maker, args));
}

/** Taking items from a generator changes it, so each turn of the loop is a call like any other. */
export function iterable(place: number, items: unknown): unknown {
  if (!isObject(items) || !isOpaque(items) || !(Symbol.iterator in items)) return items;
  return {
    [Symbol.iterator]() {
      const iterator = (method(place, items, Symbol.iterator) as () => object)();
      const close = method(place, iterator, "return");
      return { next: method(place, iterator, "next"), return: close };
    },
  };
}
