// Visits a page, as it was built or as the reference makes it.

declare global {
  interface Window {
    trace?: string[];
    /** How many handlers are waiting for something. */
    busy: number;
  }
}

const ROUNDS = 3;

/** A timer would do, but takes 4 ms each time. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve));
}

/** Fires every handler several times, in an order that depends on the seed alone. */
export async function fire(seed: number): Promise<string[]> {
  const trace = (window.trace ??= []);
  window.busy = 0;
  window.onerror = (message) => (trace.push(`thrown: ${message as string}`), true);
  window.onunhandledrejection = ({ reason }) => {
    trace.push(`thrown: ${reason as string}`);
    window.busy--;
  };
  const targets = [...document.querySelectorAll("button, div")].flatMap((element) => ["click", "dblclick"].map((type) => ({ element, type })));
  const random = (): number => (seed = (seed * 48271) % 0x7fffffff);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { element, type } of targets.map((target) => ({ ...target, at: random() })).sort((a, b) => a.at - b.at)) {
      if (!element.dispatchEvent(new Event(type, { bubbles: true, cancelable: true }))) trace.push("cancelled");
      while (window.busy > 0) await nextTask();
    }
    trace.push(`text: ${document.body.textContent}`);
  }
  return trace;
}

/** Returns the trace of the page that is loaded, once its script has finished. */
export async function built(seed: number): Promise<string> {
  for (const script of document.querySelectorAll("script")) {
    if (script.src) await import(script.src).catch(() => undefined); // the console has the error
    script.remove();
  }
  return JSON.stringify(await fire(seed));
}

/** Returns the trace of what `mount` puts into an empty page. */
export async function plain(seed: number, mount: () => Promise<void>): Promise<string> {
  await mount();
  return JSON.stringify(await fire(seed));
}
