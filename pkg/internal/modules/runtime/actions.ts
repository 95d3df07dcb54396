// What the page's script has to do, and the two ways in which Go, once it knows
// what the script needs, can ask for more.

import { summary } from "./closures";
import { hasChanged } from "./contents";
import { culprit } from "./faults";
import { type Value, encode, objectAt, refOf } from "./heap";
import { browserPackages } from "./loader";
import { type Report, page } from "./page";
import { type Trail, effectsOf, follow } from "./reach";
import { type Step, retry } from "./steps";

/** What one of a step's paths led to where the step stood, if the render changed that later. */
interface Pin {
  use: number;
  depth: number;
  value: Value;
}

function changed(step: Step): Report {
  return {
    site: step.site,
    message: "this statement runs in the browser, but the build goes on to change something that it reads",
    hint: "Move it below the code that makes the change, or put it in dom.run(() => …), which sees the final state.",
  };
}

function pinOf(step: Step, trail: Trail, faults: Report[]): Pin[] {
  const { code, self, use, index, hops } = trail;
  const now = follow(code, self, use);
  // A step's own target, and anything that the browser assigned before, is not the build's.
  const last = Math.min(hops.length, use.path.length + (use.mode === "read" ? 1 : 0) || (use.mode === "call" ? 1 : 0)) - 1;
  const moved = (i: number): boolean => i < now.length && !Object.is(hops[i]?.value, now[i]?.value);
  const depth = hops.findLastIndex((_, i) => i <= last && moved(i));
  if (depth >= 0 && code === step) return [{ use: index, depth, value: encode(hops[depth]?.value) }];
  if (depth >= 0) faults.push(changed(step));
  return [];
}

function pinsOf(step: Step, faults: Report[]): Pin[] {
  if (!step.effects) return [];
  if (step.contents && hasChanged(step.contents)) faults.push(changed(step));
  return step.effects.trails.flatMap((trail) => pinOf(step, trail, faults));
}

export function actions(): object {
  const faults: Report[] = [];
  const late = (step: Step): boolean => !!step.cause?.late;
  const ordered = [...page.later.filter((step) => !late(step)), ...page.later.filter(late)];
  return {
    bindings: page.bindings.map((binding) => ({ ...binding, context: undefined, component: culprit(binding.context), handler: encode(binding.handler) })),
    steps: ordered.map((step) => ({
      ...(step.site < 0 ? { call: encode(step.read?.(0)), stack: step.cause?.stack } : { ref: refOf(step) }),
      cause: step.cause?.what,
      component: culprit(step.context),
      gate: step.context.gate && encode(step.context.gate),
      lazy: step.context.lazy,
      pins: late(step) ? [] : pinsOf(step, faults),
    })),
    browserPackages: [...browserPackages],
    faults,
  };
}

/** The script needs the result of a volatile step that the markup never read: the browser is to compute it. */
export function recompute(ref: number): void {
  const defer = (step: Step): void => {
    retry(step, "the clock or a random number");
    step.inputs?.filter((input) => !input.fed).forEach(defer);
  };
  defer(objectAt(ref) as Step);
}

/**
 * The browser makes this object anew, so it must also repeat what the build did to it.
 * Reports whether that added any steps.
 */
export function replay(ref: number): boolean {
  const object = objectAt(ref);
  const before = page.later.length;
  for (const step of page.ran) {
    const { declares, callbacks } = summary(step);
    if (step.nests || (declares && !callbacks) || page.later.includes(step)) continue;
    const { trails, writes } = effectsOf(step);
    const uses = trails.filter(({ use, hops }) => hops.some((hop, i) => hop.value === object && (use.mode !== "write" || i < use.path.length)));
    if (uses.length === 0 || (!declares && writes.length > 0 && uses.every(({ use }) => use.mode === "read"))) continue;
    // Doing it on both sides is safe only if it does nothing else.
    if (!declares && uses.every(({ code, use }) => code === step && use.mode !== "read")) page.later.push(step);
    else retry(step, "an object that the browser makes anew");
  }
  if (page.later.length > before) page.later.sort((a, b) => a.serial - b.serial);
  return page.later.length > before;
}
