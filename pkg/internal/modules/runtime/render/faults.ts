// Turns whatever was thrown into a report for the author.

import { isThawed, thaw } from "../content/entries";
import { type Context, Fault, type Report, page } from "../page";
import { classes, closures } from "../values/closures";
import { NeedsBrowser, missingGlobal } from "../values/step";

let lastThrown: { value: unknown; stack: string | undefined } | undefined;

/** Remembers where a value that is no Error, and so has no stack, was thrown. */
export function thrown(value: unknown): unknown {
  if (!(value instanceof Error)) lastThrown = { value, stack: new Error().stack };
  return value;
}

/** The component that is running, as the site of its function and the site of its tag. */
export function culprit(context: Context = page.context): [number, number] {
  const component = context.component as object;
  return [(closures.get(component) ?? classes.get(component))?.site ?? -1, context.site];
}

/** Thrown when components nest without end. */
export class TooDeep extends RangeError {}

/** Stands in a message for the name of the component that was running. */
export interface Endless extends Report {
  culprit: [number, number];
}

function report(error: unknown, site: number): Report | Endless {
  if (!(error instanceof Error)) {
    const shown = typeof error === "object" ? JSON.stringify(error) : String(error as string);
    return { message: `the code threw ${shown}`, site, stack: lastThrown?.value === error ? lastThrown?.stack : undefined };
  }
  const { stack } = error;
  if (error instanceof Fault) {
    const at = error.site === undefined ? { stack, site } : { site: error.site };
    return { message: error.message, hint: error.hint, otherStack: error.otherStack, ...at };
  }
  if ("code" in error && error.code === "ERR_INTL_UNSUPPORTED") {
    const hint = "Kastro's Intl has less than a browser's. Do without this, or call it in the browser, from dom.run(() => …).";
    return { message: `${error.name}: ${error.message}`, hint, stack, site };
  }
  if ("code" in error && error.code === "ERR_NODE_UNSUPPORTED") {
    const hint = "Kastro runs JavaScript and WebAssembly. It starts no programs or threads, and connects only by fetch: look for a package that runs in a browser or on an edge worker.";
    return { message: error.message, hint, stack, site };
  }
  if ("code" in error && (error.code === "MODULE_NOT_FOUND" || error.code === "ERR_MODULE_NOT_FOUND")) {
    return { message: error.message, hint: "If it is a package, install it into the site's node_modules.", stack, site };
  }
  const what = missingGlobal(error);
  // Only a package, or code that follows Astro's rules, gets this far.
  const hint = "Markup is made once, before any visitor comes. Run this code from a handler or dom.run(() => …), or in an .astro file from a <script>.";
  if (what) return { message: new NeedsBrowser(what).message, hint, site, stack };
  if (error.message === "stack overflow" || error instanceof TooDeep) {
    return { message: error.message, stack, site, culprit: culprit() };
  }
  return { message: `${error.name}: ${error.message}`, stack, site, cause: (error as { __cause?: number }).__cause };
}

/** Records a fault of the page, and reports whether rendering must stop. */
export function record(error: unknown, site: number): boolean {
  // The engine reports running out of memory, which may surface as a thrown null.
  if ((error === null && lastThrown?.value !== null) || (error instanceof Error && error.message === "out of memory")) throw error;
  if (page.dialect?.hasPlainEntries && !isThawed() && error instanceof TypeError && /read-only|not extensible|not configurable|could not delete/.test(error.message)) {
    thaw(true);
    return (page.again = true);
  }
  const fault = report(error, site);
  page.faults.push(fault);
  return "culprit" in fault;
}
