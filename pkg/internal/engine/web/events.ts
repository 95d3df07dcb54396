// AbortController and AbortSignal, and as much of events as they need.

import { DOMException } from "./exception";
import { queueMicrotask, setTimer } from "./host";

type Listener = ((event: Event) => void) | { handleEvent(event: Event): void };
type ListenerOptions = boolean | { once?: boolean; signal?: AbortSignal };

const stopped = new WeakSet<Event>();

export class Event {
  readonly type: string;
  readonly cancelable: boolean;
  defaultPrevented = false;
  target: EventTarget | null = null;
  currentTarget: EventTarget | null = null;

  constructor(type: string, init?: { cancelable?: boolean }) {
    this.type = String(type);
    this.cancelable = Boolean(init?.cancelable);
  }

  preventDefault(): void {
    this.defaultPrevented = this.cancelable;
  }

  /** There is no tree for an event to travel through. */
  stopPropagation(): void {}

  stopImmediatePropagation(): void {
    stopped.add(this);
  }
}

export class EventTarget {
  #entries: { type: string; listener: Listener; once: boolean }[] = [];

  addEventListener(type: string, listener: Listener | null, options?: ListenerOptions): void {
    const { once = false, signal } = typeof options === "object" && options ? options : {};
    if (!listener || signal?.aborted || this.#entries.some((e) => e.type === type && e.listener === listener)) return;
    this.#entries.push({ type, listener, once });
    signal?.addEventListener("abort", () => this.removeEventListener(type, listener));
  }

  removeEventListener(type: string, listener: Listener | null): void {
    this.#entries = this.#entries.filter((e) => e.type !== type || e.listener !== listener);
  }

  dispatchEvent(event: Event): boolean {
    event.target = event.currentTarget = this;
    for (const entry of this.#entries.filter((e) => e.type === event.type)) {
      if (stopped.has(event) || !this.#entries.includes(entry)) continue;
      const { listener } = entry;
      if (entry.once) this.removeEventListener(entry.type, listener);
      try {
        if (typeof listener === "function") listener.call(this, event);
        else listener.handleEvent(event);
      } catch (error) {
        // It fails the task, but not the code that dispatched the event.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
    stopped.delete(event);
    event.currentTarget = null;
    return !event.defaultPrevented;
  }
}

const internal = Symbol();
let abort: (signal: AbortSignal, reason: unknown) => void;

export class AbortSignal extends EventTarget {
  #reason: unknown; // never undefined once aborted
  onabort: ((event: Event) => void) | null = null;

  constructor(key: symbol) {
    if (key !== internal) throw new TypeError("an AbortSignal comes from an AbortController");
    super();
    this.addEventListener("abort", (event) => this.onabort?.(event));
  }

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.aborted) return;
      signal.#reason = reason;
      signal.dispatchEvent(new Event("abort"));
    };
  }

  static abort(reason?: unknown): AbortSignal {
    const signal = new AbortSignal(internal);
    abort(signal, reason);
    return signal;
  }

  static timeout(delay: number): AbortSignal {
    if (!(delay >= 0)) throw new TypeError("AbortSignal.timeout needs a number of milliseconds");
    const signal = new AbortSignal(internal);
    // Made now, while the caller is on the stack.
    const reason = new DOMException("The operation was aborted due to timeout", "TimeoutError");
    setTimer(() => abort(signal, reason), Math.min(delay, 2 ** 31 - 1), false);
    return signal;
  }

  static any(sources: Iterable<AbortSignal>): AbortSignal {
    const signal = new AbortSignal(internal);
    for (const source of sources) {
      if (source.aborted) abort(signal, source.reason);
      else source.addEventListener("abort", () => abort(signal, source.reason));
    }
    return signal;
  }

  get aborted(): boolean {
    return this.#reason !== undefined;
  }

  get reason(): unknown {
    return this.#reason;
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.#reason;
  }

  get [Symbol.toStringTag](): string {
    return "AbortSignal";
  }
}

export class AbortController {
  readonly signal = new AbortSignal(internal);

  abort(reason?: unknown): void {
    abort(this.signal, reason);
  }
}
