// Finds where a page got an "[object Object]" from: `Our ${dish.name}` hides the object
// from JSX, which would have translated or refused it.

import { type Report, onNewPass, page, recorder, repeatably } from "../page";
import { describe } from "./html";
import { isTranslated } from "./i18n";

/** The first of each kind in this pass, by the text that it became. */
const coerced = new Map<string, Report>();
onNewPass(() => coerced.clear());

function note(value: object): void {
  if (value.toString !== Object.prototype.toString || value.valueOf !== Object.prototype.valueOf) return;
  const shown = Object.prototype.toString.call(value);
  if (coerced.has(shown) && !recorder) return;
  let hint = "Use one of its properties, or JSON.stringify.";
  if (isTranslated(value)) hint = "Only JSX picks the page's language by itself. Elsewhere, write dom.i18n(texts), from kastro/dom.";
  else if (value instanceof Promise) hint = "Await it first; a component may be async.";
  const report = { message: `${describe(value)} is turned into text here, so the page has ${shown}`, hint, stack: new Error().stack };
  repeatably(`coerced ${shown}`, () => void (coerced.has(shown) || coerced.set(shown, report)));
}

// The language looks this up whenever it turns an object into a primitive, and goes on as usual if there is none.
Object.defineProperty(Object.prototype, Symbol.toPrimitive, {
  configurable: true,
  get(this: object): undefined {
    note(this);
  },
  set(this: object, value: unknown) {
    Object.defineProperty(this, Symbol.toPrimitive, { value, writable: true, enumerable: true, configurable: true });
  },
});

/** Warns of those that reached the output. Text that only speaks of them is no fault. */
export function checkCoercions(): void {
  if (coerced.size === 0 || typeof page.output !== "string") return;
  for (const [shown, report] of coerced) if (page.output.includes(shown)) page.warnings.push(report);
}
