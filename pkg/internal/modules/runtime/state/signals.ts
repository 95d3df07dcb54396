// Signals at build time. Nothing follows them here: they hold values for the markup, and
// note what each binding read.

import { type Cause, Fault, Step, canShip, closures, describe, effectsOf, isRemade, missingGlobal, page, recipes, resultOf, signals, touch } from "kastro:core";

export type Signal = (() => unknown) & { value: unknown; peek(): unknown };

/** What running a function came to. */
export interface Outcome {
  value: unknown;
  /** The signals that it read, each with its version then. */
  sources: Map<Signal, number>;
  /** What it reached for that only a browser has. It then has no value. */
  cause: Cause | undefined;
  /** The browser could get another value from the same signals. */
  isVolatile: boolean;
}

interface State {
  value: unknown;
  version: number;
  /** Its first value is for the browser to find. */
  isPending?: boolean;
  fn?: () => unknown;
  outcome?: Outcome | undefined;
  isRunning?: boolean;
  /** The script starts with its value, since running it again would make other objects. */
  shipsValue?: boolean;
}

const states = new WeakMap<object, State>();
const stateOf = (signal: Signal): State => states.get(signal) as State;
export const isSignal = (value: unknown): value is Signal => states.has(value as object);
export const valueOf = (signal: Signal): unknown => stateOf(signal).value;

/** A function that is running for a binding or a computed. It is a step so that reaching for the browser stops it alone. */
class Probe extends Step {
  sources = new Map<Signal, number>();
}

const probe = (): Probe | undefined => page.open.findLast((step) => step instanceof Probe) as Probe | undefined;

export function evaluate(fn: () => unknown, code: unknown = fn): Outcome {
  const step = new Probe(closures.get(code as object)?.site ?? 0, undefined, 0);
  const deferred = page.later.length;
  let value: unknown;
  page.open.push(step);
  try {
    value = fn();
  } catch (error) {
    const what = missingGlobal(error);
    if (what) step.cause ??= { what, late: false, stack: undefined };
    if (!step.cause) throw error;
  } finally {
    page.open.pop();
  }
  // The browser runs all of it, those statements too.
  if (step.cause) page.later.length = deferred;
  return { value: step.cause ? undefined : value, sources: step.sources, cause: step.cause, isVolatile: !!step.volatile };
}

/** Reports whether the signals that a function read still have those values. */
export function isCurrent({ sources }: Outcome): boolean {
  return [...sources].every(([source, version]) => refresh(source).version === version);
}

/** Reports whether the script starts with the values that a function read. */
export function startsCurrent(outcome: Outcome): boolean {
  const holds = (source: Signal): boolean => !isRemade(source) && (!stateOf(source).outcome || startsCurrent(stateOf(source).outcome as Outcome));
  return !outcome.cause && !outcome.isVolatile && isCurrent(outcome) && [...outcome.sources.keys()].every(holds);
}

function refresh(signal: Signal): State {
  const state = stateOf(signal);
  if (!state.fn) return state;
  if (state.isRunning) throw new Fault("this computed depends on itself, which is a cycle", "Have it read only signals, and computeds that do not lead back to it.");
  state.isRunning = true;
  try {
    if (state.outcome && isCurrent(state.outcome)) return state;
    state.outcome = evaluate(state.fn);
    if (state.outcome.value !== state.value) state.version++;
    state.value = state.outcome.value;
    return state;
  } finally {
    state.isRunning = false;
  }
}

/** Returns the last statement for the browser that names a signal, or that assigns it. */
function deferredUse(signal: Signal, mode?: "write"): Step | undefined {
  const { outcome } = stateOf(signal);
  if (outcome) return [...outcome.sources.keys()].map((source) => deferredUse(source, mode)).find(Boolean);
  return page.later.findLast(
    ({ cause, effects }) => cause && !cause.late && effects?.trails.some(({ use, hops }) => hops.some(({ holder }) => holder === signal) && (!mode || use.mode === mode)),
  );
}

function read(signal: Signal, isPeek: boolean): unknown {
  const state = refresh(signal);
  const reader = probe();
  const step = page.open.at(-1);
  const cause = state.outcome?.cause ?? (state.isPending || (step && !reader) ? deferredUse(signal, "write")?.cause : undefined);
  if (reader && !isPeek) reader.sources.set(signal, state.version);
  if (reader && state.outcome?.isVolatile) reader.volatile = true;
  if (cause && !step) {
    throw new Fault(
      `this signal is read at build time, but its value comes from ${cause.what}, which only a browser has`,
      "Bind it, as in {count} or {() => count.value + 1}. To give the markup a default, write const count = signal(1), and then count.value = … in a statement of its own.",
    );
  }
  if (cause) touch(cause.what, false, cause.stack);
  if (!reader && !isPeek) page.binder?.noteUnbound(step);
  return state.value;
}

function write(signal: Signal, value: unknown): void {
  const state = stateOf(signal);
  const step = page.open.at(-1);
  if (state.fn) throw new Fault("a computed cannot be assigned to", "Assign to a signal that it reads.");
  const reader = probe();
  if (reader?.sources.has(signal)) throw new Fault("this changes a signal that it has read, which is a cycle", "A binding or a computed should only read. Change signals in a handler or an effect.");
  // What follows a statement for the browser must follow it there too.
  const cause = step && !reader && (step.stale ? { what: "a value that the browser changes", stack: undefined } : deferredUse(signal)?.cause);
  if (cause) touch(cause.what, false, cause.stack);
  // The markup has the build's clock or chance, and each visitor gets their own.
  if (state.isPending && step?.volatile && canShip(step)) step.twice = true;
  state.isPending = false;
  if (value !== state.value) state.version++;
  state.value = value;
}

function create(state: State): Signal {
  const get = (): unknown => read(signal, false);
  const set = (value: unknown): void => write(signal, value);
  const signal = Object.defineProperties(() => get(), {
    name: { value: "" },
    value: { get, set },
    peek: { value: () => read(signal, true) },
    toString: { value: get },
    toJSON: { value: get },
  }) as Signal;
  states.set(signal, state);
  signals.add(signal);
  return signal;
}

export function newSignal(value: unknown, isPending: boolean): Signal {
  const state: State = { value, version: 0, isPending };
  const signal = create(state);
  recipes.set(signal, () => ({ ...(state.value === undefined ? resultOf("signal") : resultOf("signal", state.value)), signal: true }));
  return signal;
}

export function newComputed(fn: unknown, outcome?: Outcome): Signal {
  if (typeof fn !== "function") throw new Fault(`computed needs a function, but got ${describe(fn)}`, "Write computed(() => count.value * 2).");
  const state: State = { value: outcome?.value, version: 0, fn: fn as () => unknown, outcome };
  const signal = create(state);
  recipes.set(signal, () => ({
    ...(state.shipsValue ? resultOf("builtComputed", fn, state.value, [...(state.outcome as Outcome).sources.keys()]) : resultOf("computed", fn)),
    signal: true,
  }));
  return signal;
}

/** Reports whether running a function again gives the same value, or a list of the same items. */
export function isRepeatable(fn: () => unknown, value: unknown): boolean {
  if (typeof value !== "object" && typeof value !== "function") return true;
  const again = evaluate(fn).value;
  return again === value || (Array.isArray(again) && Array.isArray(value) && again.length === value.length && again.every((item, i) => item === value[i]));
}

/** Built elements may hold the objects that some computeds made, so the browser must start with the very same. */
export function pinValues(sources: Iterable<Signal>, seen: Set<Signal>): void {
  for (const source of sources) {
    const state = stateOf(source);
    if (seen.has(source) || !state.fn || !state.outcome) continue;
    seen.add(source);
    state.shipsValue = !isRepeatable(state.fn, state.value);
    pinValues(state.outcome.sources.keys(), seen);
  }
}

/** Returns a step that is fed if the markup reads a variable that another declares. */
export function watchVariables(step: Step): Step {
  const watcher = new Step(step.site, undefined, 0);
  for (const { cell, direct } of effectsOf(step).writes) if (direct) cell?.addSource(watcher);
  return watcher;
}
