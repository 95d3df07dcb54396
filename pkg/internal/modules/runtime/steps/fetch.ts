// Keeps a request that is meant for the visitor's browser from being sent by the build, and
// warns of one that the build makes for nothing.

import { onNewPass, page } from "../page";
import { type Step, touch } from "../values/step";

interface Request {
  stack: string | undefined;
  step: Step | undefined;
  promise?: Promise<Response>;
  state: "held" | "sent" | "answered";
}

const engineFetch = Object.getOwnPropertyDescriptor(globalThis, "fetch") as PropertyDescriptor;
const startTimer = setTimeout;
let send: typeof fetch | undefined;
let requests: Request[] = [];
/** Settles once the page has nothing left to do but wait. */
let idle: Promise<void> | undefined;

onNewPass(() => {
  if (requests.length > 0) requests = [];
  idle = undefined;
});

function guarded(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  if (typeof input === "string" && !/^[a-z][a-z\d+.-]*:/i.test(input)) touch(`the page's address, to resolve "${input}",`);
  if (!send) {
    // The engine loads fetch on first use, and then puts it in our place.
    send = (engineFetch.value ?? engineFetch.get?.call(globalThis)) as typeof fetch;
    Reflect.set(globalThis, "fetch", guarded);
  }
  const step = page.open.at(-1);
  const request: Request = { stack: new Error().stack, step, state: "held" };
  requests.push(request);
  const start = (): Promise<Response> => {
    request.state = "sent";
    return (send as typeof fetch)(input, init).finally(() => (request.state = "answered"));
  };
  if (!step) return start();
  // The step may yet be deferred, so its request waits until the page waits.
  idle ??= new Promise((resolve) => startTimer(() => resolve((idle = undefined)), 0));
  return (request.promise = idle
    .then(() => (step.cause || page.again ? new Promise<never>(() => undefined) : start()))
    .catch((error: unknown) => {
      throw error instanceof Error ? Object.assign(error, { stack: request.stack }) : error;
    }));
}

/** Warns of the requests that the markup, which is done, did not wait for. */
export function checkRequests(): void {
  for (const { stack, step, promise, state } of requests) {
    // One that lost a race is still open too, and was awaited.
    const isForgotten = state === "held" || (step ? step.floats && (state === "sent" || step.floats === promise) : state === "sent" && page.floating.length > 0);
    if (!isForgotten || step?.cause) continue;
    page.warnings.push({
      stack,
      message: "this request is made while the page is built, and nothing awaits it",
      hint: "To send it from each visitor's browser, put it in dom.run(() => …). To use the answer in the markup, await it.",
    });
  }
}

Object.defineProperty(globalThis, "fetch", { value: guarded, writable: true, configurable: true });
