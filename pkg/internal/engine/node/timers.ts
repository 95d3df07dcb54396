// node:timers, whose ids are objects.

import { cancel } from "../web/host";
import { checkFunction, load, withLazy } from "./internal/support";

class Timeout {
  #id = 0;
  #isHeld = true;
  #start: () => number;

  constructor(callback: unknown, delay: unknown, args: unknown[], repeats: boolean) {
    checkFunction("callback", callback);
    // By way of the globals, where the runtime takes note of timers.
    this.#start = () => (Reflect.get(globalThis, repeats ? "setInterval" : "setTimeout") as (run: () => void, delay: unknown) => number)(() => callback.apply(this, args), delay);
    this.refresh();
  }

  refresh(): this {
    this.close().#id = this.#start();
    return this;
  }

  close(): this {
    cancel(this.#id, false);
    return this;
  }

  // A finished page waits for no timer, so these change nothing else.
  ref(): this {
    this.#isHeld = true;
    return this;
  }

  unref(): this {
    this.#isHeld = false;
    return this;
  }

  hasRef(): boolean {
    return this.#isHeld;
  }

  [Symbol.toPrimitive](): number {
    return this.#id;
  }
}

const promises = () => load<typeof import("./timers/promises")>("timers/promises");
const promisified = Symbol.for("nodejs.util.promisify.custom");

const setTimeout = (callback: unknown, delay?: unknown, ...args: unknown[]): Timeout => new Timeout(callback, delay, args, false);
const setInterval = (callback: unknown, delay?: unknown, ...args: unknown[]): Timeout => new Timeout(callback, delay, args, true);
export const setImmediate = (callback: unknown, ...args: unknown[]): Timeout => new Timeout(callback, 0, args, false);
export const clearImmediate = (timer: unknown): void => cancel(Number(timer), false);
Object.defineProperty(setTimeout, promisified, { get: () => promises().setTimeout });
Object.defineProperty(setImmediate, promisified, { get: () => promises().setImmediate });

export default withLazy({ setTimeout, setInterval, setImmediate, clearTimeout: clearImmediate, clearInterval: clearImmediate, clearImmediate }, { promises });
