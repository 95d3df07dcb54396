// node:async_hooks. The engine cannot follow a value from one promise to the next.

import { type Method, lack, lacking } from "./internal/support";

class AsyncResource {
  runInAsyncScope(run: Method, self?: unknown, ...args: unknown[]): unknown {
    return run.apply(self, args);
  }

  bind<T>(fn: T): T {
    return fn;
  }

  static bind<T>(fn: T): T {
    return fn;
  }

  emitDestroy(): this {
    return this;
  }
}

/** A store is current while its callback runs, and until the promise that it returns has settled. */
class AsyncLocalStorage {
  #running: { store: unknown }[] = [];
  #waiting = new Set<{ store: unknown }>();

  run(store: unknown, callback: Method, ...args: unknown[]): unknown {
    const scope = { store };
    this.#running.push(scope);
    try {
      const result = callback(...args);
      if (!(result instanceof Promise)) return result;
      this.#waiting.add(scope);
      return result.finally(() => this.#waiting.delete(scope));
    } finally {
      this.#running.pop();
    }
  }

  exit(callback: Method, ...args: unknown[]): unknown {
    return this.run(undefined, callback, ...args);
  }

  getStore(): unknown {
    if (this.#running.length > 0) return this.#running.at(-1)!.store;
    const stores = new Set(Array.from(this.#waiting, ({ store }) => store));
    return stores.size > 1 ? lack("an AsyncLocalStorage across await in two calls at once") : [...stores][0];
  }

  disable(): void {
    this.#waiting.clear();
  }
}

export default { AsyncResource, AsyncLocalStorage, executionAsyncId: () => 0, triggerAsyncId: () => 0, ...lacking("async_hooks", "createHook executionAsyncResource") };
