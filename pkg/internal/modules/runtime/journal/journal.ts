// The record of a journaled render: what ran, in which order, and inside what. A page is
// rendered this way only when a snapshot of its end state may not be enough for its script.

import { type Context, onNewPass, page } from "../page";
import type { Cell, Step } from "../values/step";

/** The name of the script that has all the packages; see render.packageScript. */
export const PACKAGES = "packages";

/** Something that ran, and that the browser can run again: a step or an operation. */
export interface Unit {
  start: number;
  end: number;
  /** What it ran inside of. */
  parent: Unit | undefined;
  /** The innermost step that it is or ran in. */
  readonly step: Step | undefined;
  context: Context;
  replayed: boolean | undefined;
}

/** A call, a property access or an assignment, with the values that it was given. See compile.Operation. */
export class Operation implements Unit {
  start = 0;
  end = 0;
  parent: Unit | undefined;
  step: Step | undefined;
  context = page.context;
  replayed: boolean | undefined;

  /** Code that the compiler cannot see ran in it. */
  foreign = false;
  /** All that it may have changed starts from these. If unset, it changed its subject alone. */
  roots: unknown[] | undefined;
  changed = false;
  threw = false;
  awaited = false;
  result: unknown;
  /** The variable that is its subject, and the value that this had before. */
  variable: { cell: Cell; before: unknown } | undefined;
  /** Where the script keeps the result, if it needs it. */
  target: Cell | undefined;

  /** `values` are the subject and the arguments. An import has its package as the subject. */
  constructor(
    public kind: "call" | "new" | "get" | "set" | "delete" | "import",
    public place: number,
    public values: unknown[],
    public path: string[] = [],
  ) {}
}

class Journal {
  heap = __engine.startJournal(PACKAGES);
  now = 1;
  /** When something that could look at the heap last began or ended. No replay can have seen what is younger. */
  boundary = 1;
  /** When the render ended. Only modules that the script imports on demand run later. */
  finish = Infinity;
  /** The innermost unit that was running at each time. */
  timeline: (Unit | undefined)[] = [undefined, undefined];
  operations: Operation[] = [];
  /** The first operation that gave each object. */
  results = new Map<unknown, Operation>();
  /** Foreign operations whose promises have not settled. */
  pending: Operation[] = [];
  /** The last foreign operation that changed something. */
  latest: Operation | undefined;
  /** The last one that left work for later. */
  scheduler: Operation | undefined;
  #running: Unit[] = [];
  #foreign: Operation[] = [];

  get open(): Unit | undefined {
    return this.#running.at(-1);
  }

  /** Whose doing a change is that turns up now, or 0. */
  get suspect(): number {
    return (this.#foreign.at(-1) ?? this.pending.at(-1))?.start ?? 0;
  }

  noteTimer(): void {
    this.scheduler = this.#foreign.at(-1) ?? this.scheduler;
  }

  tick(): number {
    this.timeline[++this.now] = this.open;
    this.heap.tick(this.now, this.#foreign.length > 0);
    return this.now;
  }

  enter(unit: Unit): void {
    // A callback that a package runs later happens again when its cause is repeated.
    unit.parent = this.open ?? (this.scheduler && this.heap.isInScript() ? (this.pending.at(-1) ?? this.scheduler) : undefined);
    if (unit instanceof Operation) unit.step = this.open?.step;
    this.#running.push(unit);
    if (unit instanceof Operation) {
      this.operations.push(unit);
      if (unit.foreign) this.#foreign.push(unit);
    }
    unit.start = this.tick();
    this.#moveBoundary(unit);
  }

  leave(unit: Unit): void {
    this.#running.pop();
    if (this.#foreign.at(-1) === unit) this.#foreign.pop();
    unit.end = this.tick();
    this.#moveBoundary(unit);
  }

  #moveBoundary(unit: Unit): void {
    if (!(unit instanceof Operation) || unit.kind !== "set" || unit.foreign) this.boundary = this.now;
  }

  /** Returns the innermost unit that was running when an object was made. */
  birthplace(object: object): Unit | undefined {
    return this.timeline[this.heap.born(object)];
  }
}

export let journal: Journal | undefined;
/** The page needs a journal from its next pass on. */
let wanted = false;

onNewPass(() => (journal = wanted ? new Journal() : undefined));

export function forgetJournal(): void {
  wanted = false;
}

/** Returns the journal, or else asks for another pass that keeps one. */
export function needJournal(): Journal | undefined {
  if (!journal) page.again = wanted = true;
  return journal;
}

/** Returns the outermost unit that the browser repeats, among a unit and those that it ran inside of. */
export function covering(unit: Unit | undefined): Unit | undefined {
  let found: Unit | undefined;
  for (; unit; unit = unit.parent) if (unit.replayed) found = unit;
  return found;
}

/** Returns the innermost foreign operation among a unit and those that it ran inside of. */
export function foreignAround(unit: Unit | undefined): Operation | undefined {
  while (unit && !(unit instanceof Operation && unit.foreign)) unit = unit.parent;
  return unit as Operation | undefined;
}
