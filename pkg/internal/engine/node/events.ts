// node:events.

import type { AbortSignal } from "../web/events";
import { show } from "../web/core";
import { aborted, checkFunction, coded, legacy, withLazy } from "./internal/support";

type Name = string | symbol;
export type Listener = ((...args: never[]) => unknown) & { listener?: Listener };

const errorMonitor = Symbol("events.errorMonitor");

// Packages reach into _events, so it has Node's form: a lone listener is not in a list.
const listOf = (emitter: EventEmitter, name: Name): Listener[] => {
  const entry = emitter._events?.[name];
  return typeof entry === "function" ? [entry] : entry ? entry.slice() : [];
};

function store(emitter: EventEmitter, name: Name, list: Listener[]): void {
  const events = (emitter._events ??= Object.create(null) as Record<Name, undefined>) as NonNullable<EventEmitter["_events"]>;
  emitter._eventsCount = (emitter._eventsCount || 0) + Number(list.length > 0) - Number(!!events[name]);
  if (list.length === 0) delete events[name];
  else events[name] = list.length === 1 ? list[0]! : list;
}

function add<T extends EventEmitter>(emitter: T, name: Name, listener: Listener, first: boolean): T {
  checkFunction("listener", listener);
  if (emitter._events?.newListener) emitter.emit("newListener", name, (listener as Listener).listener ?? listener);
  store(emitter, name, first ? [listener, ...listOf(emitter, name)] : [...listOf(emitter, name), listener]);
  return emitter;
}

function single(emitter: EventEmitter, name: Name, listener: Listener): Listener {
  checkFunction("listener", listener);
  let fired = false;
  const wrapper = (...args: never[]): unknown => {
    if (fired) return undefined;
    fired = true;
    emitter.removeListener(name, wrapper);
    return Reflect.apply(listener, emitter, args);
  };
  return Object.assign(wrapper, { listener });
}

const Emitter = legacy(
  class EventEmitter {
    declare _events: Record<Name, Listener | Listener[] | undefined> | undefined;
    declare _eventsCount: number;
    declare _maxListeners: number | undefined;
    declare addListener: this["on"];
    declare off: this["removeListener"];

    setMaxListeners(count: number): this {
      this._maxListeners = count;
      return this;
    }

    getMaxListeners(): number {
      return this._maxListeners ?? events.defaultMaxListeners;
    }

    emit(name: Name, ...args: unknown[]): boolean {
      if (name === "error" && this._events?.[errorMonitor]) this.emit(errorMonitor, ...args);
      const entry = this._events?.[name];
      if (typeof entry === "function") Reflect.apply(entry, this, args);
      else if (entry) for (const listener of entry.slice()) Reflect.apply(listener, this, args);
      else if (name === "error") throw args[0] instanceof Error ? args[0] : coded("ERR_UNHANDLED_ERROR", `Unhandled error. (${show(args[0])})`);
      return !!entry;
    }

    on(name: Name, listener: Listener): this {
      return add(this, name, listener, false);
    }

    prependListener(name: Name, listener: Listener): this {
      return add(this, name, listener, true);
    }

    once(name: Name, listener: Listener): this {
      this.on(name, single(this, name, listener));
      return this;
    }

    prependOnceListener(name: Name, listener: Listener): this {
      this.prependListener(name, single(this, name, listener));
      return this;
    }

    removeListener(name: Name, listener: Listener): this {
      const list = listOf(this, name);
      const at = list.findLastIndex((other) => other === listener || other.listener === listener);
      if (at < 0) return this;
      store(this, name, list.toSpliced(at, 1));
      if (this._events?.removeListener) this.emit("removeListener", name, listener.listener ?? listener);
      return this;
    }

    removeAllListeners(name?: Name): this {
      const names = name === undefined ? this.eventNames().sort((a, b) => Number(a === "removeListener") - Number(b === "removeListener")) : [name];
      for (const each of names) {
        if (this._events?.removeListener) for (const listener of listOf(this, each).reverse()) this.removeListener(each, listener);
        else store(this, each, []);
      }
      return this;
    }

    listeners(name: Name): Listener[] {
      return listOf(this, name).map((listener) => listener.listener ?? listener);
    }

    rawListeners(name: Name): Listener[] {
      return listOf(this, name);
    }

    listenerCount(name: Name, only?: Listener): number {
      return listOf(this, name).filter((listener) => !only || listener === only || listener.listener === only).length;
    }

    eventNames(): Name[] {
      return Reflect.ownKeys(this._events ?? {});
    }
  },
  (self) => {
    if (!self._events || self._events === (Object.getPrototypeOf(self) as EventEmitter | null)?._events) {
      self._events = Object.create(null) as {};
      self._eventsCount = 0;
    }
    self._maxListeners ||= undefined;
  },
);
Object.assign(Emitter.prototype, { addListener: Emitter.prototype.on, off: Emitter.prototype.removeListener });

export const EventEmitter = Emitter;
export type EventEmitter = InstanceType<typeof Emitter>;

type Source = EventEmitter | AbortSignal;

/** Listens to an emitter or an EventTarget, and returns the function that stops that. */
function listen(source: Source | undefined, name: Name, listener: (...args: unknown[]) => void): () => void {
  if (!source) return () => {};
  if ("on" in source) return source.on(name, listener), () => source.removeListener(name, listener);
  source.addEventListener(name as string, listener);
  return () => source.removeEventListener(name as string, listener);
}

export function on(source: Source, name: Name, options?: { signal?: AbortSignal; close?: string[] }): AsyncIterableIterator<unknown[]> {
  const signal = options?.signal;
  if (signal?.aborted) throw aborted(signal);
  const queue: unknown[][] = [];
  let end: { error?: unknown } | undefined;
  let waiting: (() => void)[] = [];
  const wake = (): void => {
    for (const resume of waiting) resume();
    waiting = [];
  };
  const finish = (how: { error?: unknown }): void => {
    end ??= how;
    for (const stop of stops) stop();
    wake();
  };
  const stops = [
    listen(source, name, (...args) => (queue.push(args), wake())),
    listen(name !== "error" && "on" in source ? source : undefined, "error", (error) => finish({ error })),
    listen(signal, "abort", () => finish({ error: aborted(signal) })),
    ...(options?.close ?? []).map((event) => listen(source, event, () => finish({}))),
  ];
  return {
    async next() {
      while (!queue.length && !end) await new Promise<void>((resume) => waiting.push(resume));
      if (queue.length) return { value: queue.shift()!, done: false };
      const last = end!;
      end = {};
      if ("error" in last) throw last.error;
      return { value: undefined, done: true };
    },
    return: async () => (finish({}), { value: undefined, done: true }),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function once(source: Source, name: Name, options?: { signal?: AbortSignal }): Promise<unknown[]> {
  const signal = options?.signal;
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw aborted(signal);
    const stopAll = (): void => stops.forEach((stop) => stop());
    const stops = [
      listen(source, name, (...args) => (stopAll(), resolve(args))),
      listen(name !== "error" && "on" in source ? source : undefined, "error", (error) => (stopAll(), reject(error))),
      listen(signal, "abort", () => (stopAll(), reject(aborted(signal)))),
    ];
  });
}

const events: typeof Emitter & { defaultMaxListeners: number } = Object.assign(Emitter, {
  EventEmitter,
  on,
  once,
  errorMonitor,
  defaultMaxListeners: 10,
  captureRejections: false,
  captureRejectionSymbol: Symbol.for("nodejs.rejection"),
  listenerCount: (emitter: EventEmitter, name: Name) => emitter.listenerCount(name),
  getEventListeners: (emitter: EventEmitter, name: Name) => emitter.listeners(name),
  getMaxListeners: (emitter: Partial<EventEmitter>) => emitter.getMaxListeners?.() ?? events.defaultMaxListeners,
  setMaxListeners(count: number, ...emitters: Partial<EventEmitter>[]) {
    if (emitters.length === 0) events.defaultMaxListeners = count;
    for (const emitter of emitters) emitter.setMaxListeners?.(count);
  },
});

export default withLazy(events, { EventEmitterAsyncResource: () => class extends Emitter {} });
