// Keeps a request that is meant for the visitor's browser from being sent by the build.

import { page } from "./page";
import { touch } from "./steps";

const engineFetch = Object.getOwnPropertyDescriptor(globalThis, "fetch") as PropertyDescriptor;
let send: typeof fetch | undefined;

function guarded(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  if (typeof input === "string" && !/^[a-z][a-z\d+.-]*:/i.test(input)) touch(`the page's address, to resolve "${input}",`);
  if (!send) {
    // The engine loads fetch on first use, and then puts it in our place.
    send = (engineFetch.value ?? engineFetch.get?.call(globalThis)) as typeof fetch;
    Reflect.set(globalThis, "fetch", guarded);
  }
  const step = page.open.at(-1);
  const request = send;
  if (!step) return request(input, init);
  // Whether the step is put off is known only when it ends.
  const caller = new Error();
  return Promise.resolve()
    .then(() => (step.cause ? new Promise<never>(() => undefined) : request(input, init)))
    .catch((error: unknown) => {
      throw error instanceof Error ? Object.assign(error, { stack: caller.stack }) : error;
    });
}

Object.defineProperty(globalThis, "fetch", { value: guarded, writable: true, configurable: true });
