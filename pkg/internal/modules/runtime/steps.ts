// Decides which statements belong to the browser. A step runs at build time unless
// it reaches for something that only a browser has. Then it is put off: the script
// runs it, and whatever it assigns is from then on the browser's too.

import { type Closure, type Reader, closure, closures } from "./closures";
import { type Contents, changedLists, contentsOf } from "./contents";
import { type Context, Fault, ask, page, progress } from "./page";
import { type Effects, effectsOf, reachesBrowser } from "./reach";
import { slotCell } from "./slots";

/** What a step reached for, and where. */
interface Cause {
  what: string;
  stack: string | undefined;
  /** It acts on another component, so it must wait until all of them have started. */
  late: boolean;
}

/** A page makes hundreds of these, so a field that has nothing to say is left unset. */
export class Step implements Closure {
  cause: Cause | undefined;
  effects: Effects | undefined;
  /** What it would have read, where it stood. */
  contents: Contents | undefined;
  /** It read the clock, randomness, or a value that the browser will have changed. */
  volatile: boolean | undefined;
  /** The volatile steps whose results it read. */
  inputs: Step[] | undefined;
  /** Its result reached the markup, so the browser must get the same one. */
  fed: boolean | undefined;
  /** It read dom.GEN, so it has a part to play on both sides. */
  twice: boolean | undefined;
  timers: boolean | undefined;
  /** Other steps ran within it. */
  nests: boolean | undefined;
  context = page.context;
  serial = page.steps++;

  constructor(
    public site: number,
    public read: Reader | undefined,
    public occurrence: number,
  ) {}

  feed(): void {
    if (this.fed) return;
    this.fed = true;
    this.inputs?.forEach((input) => input.feed());
  }
}

/** What earlier passes over this page learned, by site and occurrence. */
const putOff = new Map<number, Map<number, Cause>>();

function notePutOff({ site, occurrence }: Step, cause: Cause): void {
  putOff.set(site, (putOff.get(site) ?? new Map<number, Cause>()).set(occurrence, cause));
}

export function newPage(): void {
  putOff.clear();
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
  throw error;
}

/** Returns what a package reached for, if the error shows that it wanted a browser. */
export function missingGlobal(error: unknown): string | undefined {
  const name = error instanceof ReferenceError ? /^'(.+)' is not defined$/.exec(error.message)?.[1] : undefined;
  return name && ask<boolean>("browserGlobal", name) ? `\`${name}\`` : undefined;
}

/** The identity of a variable or a property, and what the browser has to do with it. */
export class Cell {
  /** A step that was put off and that assigns it. */
  owner: Step | undefined;
  /** That step assigns it itself, so there is no telling what it holds. */
  firm = false;
  /** The volatile step that assigned it. */
  source: Step | undefined;

  read(): void {
    if (this.firm) this.write();
    const step = page.open.at(-1);
    if (!step) this.source?.feed();
    else if (this.owner || this.source) {
      step.volatile = true;
      if (this.source) (step.inputs ??= []).push(this.source);
    }
  }

  write(): void {
    const cause = this.owner?.cause;
    if (cause) touch(cause.what, cause.late, cause.stack);
    this.read();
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
  const cause = putOff.get(site)?.get(occurrence);
  if (cause) {
    step.cause = cause;
    defer(step);
    return undefined;
  }
  page.open.push(step);
  return step;
}

export function end(step: Step | typeof passive, value?: unknown): void {
  if (step === passive) return;
  page.open.pop();
  const floats = value !== undefined && value instanceof Promise;
  if ((floats || step.timers) && !step.cause && reachesBrowser(step)) retry(step, "code that runs later");
  if (step.cause) {
    if (floats) value.catch(() => undefined);
    stop(step);
    return;
  }
  if (floats) {
    page.floating.push(
      value.catch((error: unknown) => {
        const what = error instanceof NeedsBrowser ? "code that runs later" : missingGlobal(error);
        if (!what) throw error;
        retry(step, what);
      }),
    );
  }
  page.ran.push(step);
  const { lists } = page;
  if (lists) step.volatile ||= effectsOf(step).trails.some(({ hops }) => hops.some(({ holder }) => lists.has(holder)));
  if (step.volatile) noteResults(step);
}

export function fail(step: Step | typeof passive, error: unknown): void {
  if (step === passive) throw error;
  if (page.open.at(-1) === step) page.open.pop();
  const what = step.cause ? undefined : missingGlobal(error);
  if (what) step.cause = { what, late: false, stack: (error as Error).stack };
  if (!step.cause) throw error;
  stop(step);
}

/** Asks for another pass, in which the step is put off. */
export function retry(step: Step, what: string): void {
  step.cause ??= { what, late: false, stack: new Error().stack };
  notePutOff(step, step.cause);
  page.again = true;
}

/** Puts off a step that has begun. If it may have left traces, the pass is void. */
function stop(step: Step): void {
  notePutOff(step, step.cause as Cause);
  page.again ||= !defer(step).harmless;
}

function defer(step: Step): Effects {
  const effects = (step.effects = effectsOf(step));
  if (step.cause) step.cause.late ||= effects.late;
  if (!step.cause?.late) step.contents = contentsOf(effects, (page.noted ??= new Map()));
  for (const list of changedLists(effects)) (page.lists ??= new Set()).add(list);
  for (const { cell, holder, key, direct } of effects.writes) {
    const written = cell ?? slotCell(holder, key);
    if (!written) continue;
    written.owner = step;
    written.firm ||= direct;
  }
  page.later.push(step);
  return effects;
}

/** Marks what a volatile step assigned, to learn whether the markup ever reads it. */
function noteResults(step: Step): void {
  const { writes, declares } = effectsOf(step);
  if (step.twice && !declares) {
    page.later.push(step);
    step.feed();
    return;
  }
  if (writes.length === 0) step.feed();
  for (const { cell, holder, key } of writes) {
    const written = cell ?? slotCell(holder, key);
    if (written) written.source = step;
    else step.feed();
  }
}

export function noteVolatile(): void {
  progress.outside++;
  const step = page.open.at(-1);
  if (step) step.volatile = true;
}

/** Has the browser call a function, once every component has started. */
export function runLater(fn: unknown): void {
  if (typeof fn !== "function") throw new Fault("dom.run needs a function", "Write dom.run(() => { … }).");
  const step = new Step(-1, () => fn, 0);
  step.cause = { what: "dom.run", late: true, stack: closures.has(fn) ? undefined : new Error().stack };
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

__engine.onVolatile = noteVolatile;

for (const name of ["setTimeout", "setInterval", "queueMicrotask"] as const) {
  const start = globalThis[name] as (...args: unknown[]) => unknown;
  Reflect.set(globalThis, name, (...args: unknown[]): unknown => {
    const step = page.open.at(-1);
    if (step && closures.has(args[0] as object)) step.timers = true;
    return start(...args);
  });
}
