// Decides which statements belong to the browser. A step runs at build time unless
// it reaches for something that only a browser has. Then it is deferred: the script
// runs it, and whatever it assigns is from then on the browser's too.

import { PACKAGES, forgetJournal, journal } from "../journal/journal";
import { type Context, Fault, page } from "../page";
import { type Reader, closure, closures, proxies, summary } from "../values/closures";
import { forgetBrowserBuilds, foundNoBrowser, isPackageExport } from "../values/packages";
import { slotCell } from "../values/slots";
import { type Cause, NeedsBrowser, Step, missingGlobal, touch } from "../values/step";
import { usesHidden } from "./leads";
import { pinnable } from "./pins";
import { type Effects, type Hop, effectsOf, reachesBrowser } from "./reach";
import { expose } from "./taint";
import { noteResults } from "./volatile";

/** What earlier passes over this page learned, by site and occurrence. */
const deferred = new Map<number, Map<number, Cause>>();

function noteDeferred({ site, occurrence }: Step, cause: Cause): void {
  deferred.set(site, (deferred.get(site) ?? new Map<number, Cause>()).set(occurrence, cause));
}

/**
 * How many passes each site has cost. Where deferring one occurrence only makes the next reach for
 * the browser, as with a function that runs once, all the rest are deferred after STUBBORN passes.
 */
const setbacks = new Map<number, { count: number; cause: Cause }>();
const STUBBORN = 8;

function causeOf(site: number, occurrence: number): Cause | undefined {
  const setback = setbacks.get(site);
  return deferred.get(site)?.get(occurrence) ?? (setback && setback.count >= STUBBORN ? { ...setback.cause } : undefined);
}

/** Notes again the steps that were deferred in modules which this page has not had to run. */
export function recallDeferred(): void {
  for (const step of page.later) if (step.site >= 0 && step.cause) noteDeferred(step, step.cause);
}

export function newPage(): void {
  if (deferred.size > 0) {
    deferred.clear();
    setbacks.clear();
  }
  forgetJournal();
  forgetBrowserBuilds();
}

/** If a package has called back later and the callback needed a browser, so does the step that handed it over. */
export function deferSubscribers(): void {
  if (!page.calledBack) return;
  page.calledBack = false;
  const suspects = page.ran.filter((step) => !step.nests && usesHidden(step) && reachesBrowser(step));
  const statements = suspects.filter((step) => !summary(step).declares);
  for (const step of statements.length > 0 ? statements : suspects.slice(-1)) retry(step, "code that runs later");
}

/** Stands for a step that leaves the decision to the one that called it. */
const passive = Symbol("passive");

export function begin(site: number, read: Reader | undefined, unsure?: boolean, context?: Context): Step | typeof passive | undefined {
  const outer = page.open.length > 0 ? page.open.at(-1) : undefined;
  if (outer && unsure) return passive;
  if (outer) outer.nests = true;
  if (context) page.context = context;
  const occurrence = page.occurrences.get(site) ?? 0;
  page.occurrences.set(site, occurrence + 1);
  const step = new Step(site, read, occurrence);
  const cause = deferred.size > 0 ? causeOf(site, occurrence) : undefined;
  if (cause) {
    step.cause = cause;
    skip(step);
    defer(step);
    return undefined;
  }
  page.open.push(step);
  journal?.enter(step);
  return step;
}

export function end(step: Step | typeof passive, value?: unknown): void {
  if (step === passive) return;
  page.open.pop();
  journal?.leave(step);
  const floats = value !== undefined && !proxies.has(value as object) && value instanceof Promise;
  if ((floats || step.timers) && !step.cause && reachesBrowser(step)) retry(step, "code that runs later");
  if (step.cause) {
    if (floats) value.catch(() => undefined);
    stop(step);
    return;
  }
  if (floats) {
    step.floats = value;
    const promise = value.catch((error: unknown) => {
      const what = error instanceof NeedsBrowser ? "code that runs later" : missingGlobal(error);
      if (!what) throw error;
      retry(step, what);
    });
    const entry = { step, promise, settled: false };
    const settle = (): boolean => (entry.settled = true);
    value.then(settle, settle);
    page.floating.push(entry);
  }
  page.ran.push(step);
  if (step.context.lazy !== undefined) page.ranLazily = true;
  if (step.volatile) noteResults(step);
}

export function fail(step: Step | typeof passive, error: unknown): void {
  if (step === passive) throw error;
  if (page.open.at(-1) === step) {
    page.open.pop();
    journal?.leave(step);
  }
  const what = step.cause ? undefined : (missingGlobal(error) ?? blameBrowser(step, error));
  if (what) step.cause = { what, late: false, stack: (error as Error).stack };
  if (!step.cause) throw error;
  stop(step);
}

/** Returns what a step lacked, if an error that does not say so is likely to be for want of a browser. */
function blameBrowser(step: Step, error: unknown): string | undefined {
  if (error instanceof RangeError && error.message.startsWith("Intl does not support") && error.stack?.includes(`${PACKAGES}:`)) return "a whole `Intl`";
  if (!(error instanceof TypeError)) return undefined;
  // Through an alias of globalThis, a missing global is just undefined.
  if ([step, ...(step.inputs ?? [])].some(({ readsGlobal }) => readsGlobal)) return "a property of `globalThis`";
  const isStub = ({ value }: Hop): boolean => isPackageExport(value) && foundNoBrowser(value.index);
  return step.probes || effectsOf(step).trails.some(({ hops }) => hops.some(isStub)) ? "a package's part for browsers" : undefined;
}

/** Asks for another pass, in which the step is deferred. */
export function retry(step: Step, what: string): void {
  step.cause ??= { what, late: false, stack: new Error().stack };
  noteDeferred(step, step.cause);
  page.again = true;
}

/** Defers a step that has partly run. If it may have had side effects, the page renders again. */
function stop(step: Step): void {
  const cause = step.cause as Cause;
  noteDeferred(step, cause);
  if (page.again || defer(step).harmless) return;
  page.again = true;
  setbacks.set(step.site, { count: (setbacks.get(step.site)?.count ?? 0) + 1, cause });
}

function defer(step: Step): Effects {
  const effects = (step.effects = effectsOf(step));
  const cause = step.cause as Cause;
  cause.late ||= effects.late;
  for (const { cell, holder, key, direct } of effects.writes) {
    // A cell would change how an array keeps its items, and the journal could not undo what came before.
    const hasPast = Array.isArray(holder) && !!journal && journal.heap.changes(holder, undefined).length > 0;
    const written = cell ?? (hasPast ? undefined : slotCell(holder, key));
    if (!written) continue;
    written.owner = step;
    written.firm ||= direct;
    written.addSource(step);
  }
  if (!cause.late) {
    expose(step);
    step.pinnable = pinnable(step, effects.trails);
  }
  page.later.push(step);
  return effects;
}

/** Gives a step that does not run here its place in the journal. */
function skip(step: Step): void {
  journal?.enter(step);
  journal?.leave(step);
}

/** Has the browser call a function, once every component has started. */
export function runLater(fn: unknown): void {
  if (typeof fn !== "function") throw new Fault("dom.run needs a function", "Write dom.run(() => { … }).");
  const step = new Step(-1, () => fn, 0);
  step.cause = { what: "dom.run", late: true, stack: closures.has(fn) ? undefined : new Error().stack };
  skip(step);
  page.later.push(step);
}

/** Evaluates a handler's name. If only the browser knows it, a function that calls it stands in. */
export function handler(value: () => unknown, site: number, read: Reader | undefined): unknown {
  const probe = new Step(site, read, 0);
  page.open.push(probe);
  try {
    return value();
  } catch (error) {
    if (!probe.cause) throw error;
    return closure(() => touch("this handler"), site, read);
  } finally {
    page.open.pop();
  }
}

for (const name of ["setTimeout", "setInterval", "queueMicrotask"] as const) {
  const start = globalThis[name] as (...args: unknown[]) => unknown;
  Reflect.set(globalThis, name, (...args: unknown[]): unknown => {
    const step = page.open.at(-1);
    if (step && closures.has(args[0] as object)) step.timers = true;
    journal?.noteTimer();
    return start(...args);
  });
}
