// node:timers/promises.

import type { AbortSignal } from "../../web/events";
import { cancel, setTimer } from "../../web/host";
import { aborted } from "../internal/support";

interface Options {
  signal?: AbortSignal;
}

function setTimeout<T>(delay?: number, value?: T, { signal }: Options = {}): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw aborted(signal);
    const id = setTimer(() => resolve(value), Number(delay), false);
    signal?.addEventListener("abort", () => (cancel(id, false), reject(aborted(signal))), { once: true });
  });
}

export default {
  setTimeout,
  setImmediate: <T>(value?: T, options?: Options) => setTimeout(0, value, options),
  async *setInterval<T>(delay?: number, value?: T, options?: Options) {
    for (;;) yield await setTimeout(delay, value, options);
  },
  scheduler: { wait: (delay: number, options?: Options) => setTimeout(delay, undefined, options), yield: () => setTimeout(0) },
};
