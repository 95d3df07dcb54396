// A step is a statement of a component's body or of a module's top level. A cell stands
// beside a variable or a property, and says which steps have a say in it.

import { type Operation, PACKAGES, type Unit, journal } from "../journal/journal";
import { Fault, ask, page } from "../page";
import type { Pinnable } from "../steps/pins";
import type { Effects } from "../steps/reach";
import { type Closure, type Reader, summary } from "./closures";

/** What a step reached for, and where. */
export interface Cause {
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
  /** It has had `typeof process`. */
  asksForProcess: boolean | undefined;
  /** It follows from a test for Node, whose answer is wrong for the browser even if the markup has used it. */
  findsNode: boolean | undefined;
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
    if (source.findsNode) this.findsNode = true;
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
    if (this.findsNode) return true;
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
  else if (error.stack?.includes(`${PACKAGES}:`)) page.calledBack = true;
  throw error;
}

/** Returns what a package reached for, if the error shows that it wanted a browser. */
export function missingGlobal(error: unknown): string | undefined {
  const name = error instanceof ReferenceError ? /^'(.+)' is not defined$/.exec(error.message)?.[1] : undefined;
  return name && ask("browserGlobal", name) ? `\`${name}\`` : undefined;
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

/** Makes whatever is running depend on a step. */
export function dependOn(source: Step): void {
  const step = page.open.at(-1);
  if (!step) source.feed();
  else if (step !== source) step.dependOn(source);
}
