// Decides which statements belong to the browser. A step runs at build time unless
// it reaches for something that only a browser has. Then it is deferred: the script
// runs it, and whatever it assigns is from then on the browser's too.

import { type Closure, type Reader, closure, closures, proxies, summary } from "./closures";
import { type Operation, PACKAGES, type Unit, forgetJournal, journal } from "./journal";
import { isOpaque } from "./natures";
import { forgetBrowserBuilds, foundNoBrowser, isPackageExport } from "./packages";
import { type Context, Fault, ask, page } from "./page";
import { type Pinnable, pinnable } from "./pins";
import { type Effects, type Hop, effectsOf, reachesBrowser } from "./reach";
import { slotCell } from "./slots";
import { dependOn, expose } from "./taint";
import { noteResults } from "./volatile";

/** What a step reached for, and where. */
interface Cause {
  what: string;
  stack: string | undefined;
  /** It acts on another component, so it must wait until all of them have started. */
  late: boolean;
}

/** A page makes hundreds of these, so a field that has nothing to say is left unset. */
export class Step implements Closure, Unit {
  cause: Cause | undefined;
  effects: Effects | undefined;
  pinnable: Pinnable[] | undefined;
  /** It read dom.GEN, so it has a part to play on both sides. */
  twice: boolean | undefined;
  timers: boolean | undefined;
  /** The promise that it made and dropped. */
  floats: Promise<unknown> | undefined;
  /** Other steps ran within it. */
  nests: boolean | undefined;
  context = page.context;
  serial = page.steps++;

  // See volatile.ts.
  volatile: boolean | undefined;
  /** It read the visitor's clock, locale or the like itself. */
  readsVisitor: boolean | undefined;
  readsGlobal: boolean | undefined;
  /** A package that it called looked for a browser. */
  probes: boolean | undefined;
  /** It read something that a deferred step may have changed. */
  stale: boolean | undefined;
  /** Its result in the browser is sure to be another. */
  certain: boolean | undefined;
  /** The volatile steps whose results it read. */
  inputs: Set<Step> | undefined;
  /** Its result reached the markup, so the browser must get the same one. */
  fed: boolean | undefined;
  /** On another path it would have acted on the browser. */
  acts: boolean | undefined;
  /** What it may have changed on another path. */
  targets: unknown[] | undefined;
  ships: boolean | undefined;

  // See journal.ts.
  declare start: number;
  declare end: number;
  parent: Unit | undefined;
  replayed: boolean | undefined;
  changes: { operation: Operation; subject: object | undefined }[] | undefined;

  constructor(
    public site: number,
    public read: Reader | undefined,
    public occurrence: number,
  ) {}

  get step(): Step {
    return this;
  }

  dependOn(source: Step): void {
    this.volatile = true;
    this.stale ||= !!source.cause || source.stale;
    this.certain ||= source.certain;
    if (!source.cause) (this.inputs ??= new Set()).add(source);
  }

  feed(): void {
    // The set grows as it is walked.
    const steps = new Set<Step>([this]);
    for (const step of steps) {
      if (step.fed) continue;
      step.fed = true;
      step.inputs?.forEach((input) => steps.add(input));
    }
  }

  /** Reports whether its result is for the browser to find, and is not recorded. */
  isLive(): boolean {
    if (this.stale || this.fed) return !!this.stale;
    const steps = new Set<Step>([this]);
    for (const step of steps) {
      if (step.fed) continue;
      if (step.readsVisitor) return true;
      step.inputs?.forEach((input) => steps.add(input));
    }
    return false;
  }
}

/** What earlier passes over this page learned, by site and occurrence. */
const deferred = new Map<number, Map<number, Cause>>();

function noteDeferred({ site, occurrence }: Step, cause: Cause): void {
  deferred.set(site, (deferred.get(site) ?? new Map<number, Cause>()).set(occurrence, cause));
}

export function newPage(): void {
  deferred.clear();
  forgetJournal();
  forgetBrowserBuilds();
}

export class NeedsBrowser extends Fault {
  constructor(what: string, from?: string) {
    super(
      from
        ? `this value is needed at build time, but comes from ${what} (%s), which only a browser has`
        : `${what} is needed here at build time, but only a browser has it`,
      "Markup is made once, before any visitor comes. Render a default, and change the element from a handler, " +
        "from dom.run(() => …), or in a statement of its own in the component's body.",
    );
    this.otherStack = from;
  }
}

/** Stops the running step. The mark stays on it even if its code catches the error. */
export function touch(what: string, late = false, from?: string): never {
  const error = new NeedsBrowser(what, from);
  const step = page.open.at(-1);
  if (step) step.cause ??= { what, late, stack: from ?? error.stack };
  else if (error.stack?.includes(`${PACKAGES}:`)) deferSubscribers();
  throw error;
}

/** A package has called back later, and the callback needs a browser. So does the step that handed it over. */
function deferSubscribers(): void {
  const usesPackage = (step: Step): boolean => effectsOf(step).trails.some(({ hops }) => hops.some(({ value }) => isPackageExport(value) || isOpaque(value)));
  const suspects = page.ran.filter((step) => !step.nests && usesPackage(step) && reachesBrowser(step));
  const statements = suspects.filter((step) => !summary(step).declares);
  for (const step of statements.length > 0 ? statements : suspects.slice(-1)) retry(step, "code that runs later");
}

/** Returns what a package reached for, if the error shows that it wanted a browser. */
export function missingGlobal(error: unknown): string | undefined {
  const name = error instanceof ReferenceError ? /^'(.+)' is not defined$/.exec(error.message)?.[1] : undefined;
  return name && ask<boolean>("browserGlobal", name) ? `\`${name}\`` : undefined;
}

/** The identity of a variable or a property, and what the browser has to do with it. */
export class Cell {
  /** A step that was deferred and that assigns it. */
  owner: Step | undefined;
  /** That step assigns it itself, so there is no telling what it holds. */
  firm = false;
  /** The volatile and deferred steps that may have assigned it. */
  sources: Step[] | undefined;
  /** The build has assigned it since it has had this cell. */
  reassigned = false;

  // In a journaled pass:
  born = journal?.now ?? 0;
  declaredBy: Step | undefined;
  history: Operation[] | undefined;

  read(): void {
    if (this.firm) this.write();
    const source = this.sources?.at(-1);
    if (source) dependOn(source);
    const step = page.open.at(-1);
    if (step && this.owner) step.certain = true;
  }

  write(): void {
    const cause = this.owner?.cause;
    if (cause) touch(cause.what, cause.late, cause.stack);
    const step = page.open.at(-1);
    if (!journal) this.reassigned ||= !step || !summary(step).declares;
    this.read();
  }

  declare(): void {
    this.write();
    this.declaredBy = page.open.at(-1);
  }

  addSource(step: Step): void {
    const last = this.sources?.at(-1);
    if (last === step) return;
    if (last && !step.cause) step.dependOn(last);
    (this.sources ??= []).push(step);
  }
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
  const cause = deferred.get(site)?.get(occurrence);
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
    page.floating.push(
      value.catch((error: unknown) => {
        const what = error instanceof NeedsBrowser ? "code that runs later" : missingGlobal(error);
        if (!what) throw error;
        retry(step, what);
      }),
    );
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
  noteDeferred(step, step.cause as Cause);
  page.again ||= !defer(step).harmless;
}

function defer(step: Step): Effects {
  const effects = (step.effects = effectsOf(step));
  const cause = step.cause as Cause;
  cause.late ||= effects.late;
  for (const { cell, holder, key, direct } of effects.writes) {
    const written = cell ?? slotCell(holder, key);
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
