// Chooses what the browser repeats of a journaled render. There is one rule:
//
//   The script gets each variable and object as it was when start-up code first could
//   touch it, and repeats every later change to it, in order. State that cannot be copied
//   starts from nothing, so every change to it is repeated.
//
// A change is repeated with the values that the build used, unless its step is volatile.
// Then the browser runs the step's own code.
//
//   const raw = { n: 0 };                 var raw = { n: 0 }, state;
//   const state = new Proxy(raw, {});     state = new Proxy(raw, {});
//   state.n += 5;                         state.n = 5;
//
// What is repeated touches more state, so the linker starts over until nothing is added.

import { isObject, onNewPass, page } from "../page";
import { canShip } from "../steps/survey";
import { type Slot, proxies } from "../values/closures";
import { dataOf, isOpaque } from "../values/natures";
import { type Package, exportsReachedBy } from "../values/packages";
import type { Cell, Step } from "../values/step";
import { Operation, type Unit, covering, foreignAround, journal as maybeJournal } from "./journal";

export const log = (): NonNullable<typeof maybeJournal> => maybeJournal as NonNullable<typeof maybeJournal>;

/** When the script first needs each property of an object, or under no key all of them, and the object at those times. */
interface View {
  times: Map<string | undefined, number>;
  copies: Map<number, object>;
}

class Replay {
  units: Unit[] = [];
  /** Something was added that the linker has not seen. */
  grew = false;
  /** Opaque values that repeated operations are given, and whose origins are still to be found. */
  operands: { value: object; user: Operation }[] = [];
  /** The times of the script's start-up actions, in order. */
  times: number[] = [];
  views = new Map<object, View>();
  variables = new Map<Cell, Slot>();
  queue: Unit[] = [];
  busy = false;
}

let state: Replay | undefined;
onNewPass(() => (state = undefined));
export const replays = (): Replay => (state ??= new Replay());

/** Starts a round of linking, in which the script's start-up actions have these times. */
export function newRound(times: number[]): void {
  Object.assign(replays(), { grew: false, times, views: new Map(), variables: new Map() });
}

/** Reports whether the browser would get another result from a step, and can run it. */
export function isRecomputed(step: Step | undefined): boolean {
  return !!step && !step.cause && step.isLive() && (step.ships ??= canShip(step));
}

/** Reports whether the browser makes an object anew, by repeating what made it. */
export function isRemade(object: object): boolean {
  return !!maybeJournal && !!covering(maybeJournal.birthplace(object));
}

export function replay(first: Unit): void {
  const all = replays();
  all.queue.push(first);
  if (all.busy) return;
  all.busy = true;
  for (let unit = all.queue.pop(); unit; unit = all.queue.pop()) {
    if (unit instanceof Operation && unit.kind === "import") {
      (unit.values[0] as Package).changedScriptState = true;
      continue;
    }
    if (isRecomputed(unit.step)) unit = unit.step as Step;
    if (covering(unit)) continue;
    unit.replayed = all.grew = true;
    all.units.push(unit);
    if (!(unit instanceof Operation)) continue;
    unit.roots?.forEach(reach);
    for (const value of unit.values) if (isObject(value) && isOpaque(value)) all.operands.push({ value, user: unit });
  }
  all.busy = false;
}

/** The script can get at all the state behind a value. */
export function reach(value: unknown): void {
  if (!isObject(value)) return;
  const { heap, timeline } = log();
  if (heap.isReached(value)) return;
  const owners = heap.reach(value);
  replays().grew ||= heap.isReached(value);
  for (const owner of owners) {
    const operation = timeline[Math.abs(owner)] as Operation;
    // The site's own changes to its own objects are a matter for viewOf.
    if (owner > 0 || operation.foreign) replay(operation);
  }
  exportsReachedBy(value)?.forEach(reach);
}

/** Returns when the script first needs something that start-up code can touch from `now` on. */
function firstNeed(now: number, born: number, changes: { unit: Unit; time: number }[]): number {
  let time = now;
  if (born > now) {
    const { times } = replays();
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((times[middle] as number) > born) high = middle;
      else low = middle + 1;
    }
    time = Math.min(times[low] ?? Infinity, born < log().finish ? log().finish : Infinity);
  }
  // A change that is repeated anyway must not be in the copy too.
  for (const { unit } of changes) time = Math.min(time, covering(unit)?.start ?? Infinity);
  return time;
}

function changesOf(object: object, key?: string): { unit: Unit; time: number }[] {
  const { heap, timeline } = log();
  const flat = heap.changes(object, key);
  return Array.from({ length: flat.length / 2 }, (_, i) => ({ unit: timeline[flat[2 * i] as number] as Unit, time: flat[2 * i + 1] as number }));
}

/** Returns an object as it was at some time: itself, if it has not changed since. */
export function pastOf(object: object, time: number): object {
  if (!changesOf(object).some((change) => change.time >= time)) return object;
  const kinds = [[Map, () => new Map()], [Set, () => new Set()], [Date, () => new Date(0)], [RegExp, () => new RegExp(object as RegExp)], [Array, () => []]] as const;
  const copy: object = kinds.find(([kind]) => object instanceof kind)?.[1]() ?? {};
  const items = log().heap.past(object, time, copy);
  for (let i = 0; i < items.length; i += 2) {
    if (copy instanceof Map) Map.prototype.set.call(copy, items[i], items[i + 1]);
    else if (copy instanceof Set) Set.prototype.add.call(copy, items[i]);
    else if (copy instanceof Date) Date.prototype.setTime.call(copy, items[i] as number);
  }
  return copy;
}

/**
 * Returns an object as it was when the script first needs one property, or with no key all of
 * them. The browser repeats the later changes to that.
 */
export function viewOf(object: object, now: number, key?: string): object {
  if (!maybeJournal) return object;
  const { views } = replays();
  const view = views.get(object) ?? { times: new Map<string | undefined, number>(), copies: new Map<number, object>() };
  views.set(object, view);
  let time = view.times.get(undefined) ?? view.times.get(key);
  if (time === undefined) {
    const changes = changesOf(object, key);
    view.times.set(key, (time = firstNeed(now, log().heap.born(object), changes)));
    for (const change of changes) if (change.time >= time || isRecomputed(change.unit.step)) replay(change.unit);
  }
  const copy = view.copies.get(time) ?? pastOf(object, time);
  view.copies.set(time, copy);
  return copy;
}

/** Returns what a variable held at some time, given what it holds now. */
export function valueAt(cell: Cell, time: number, current: unknown): unknown {
  const next = cell.history?.find((operation) => operation.start >= time);
  return next ? next.variable?.before : current;
}

/** The same as viewOf, for a variable. */
export function variableAt(slot: Slot, now: number): Slot {
  const { cell } = slot;
  if (!maybeJournal || !cell) return slot;
  const { variables } = replays();
  let known = variables.get(cell);
  if (known) return { ...slot, value: known.value };
  for (const source of cell.sources ?? []) {
    // What comes from the clock is an error at its line if it cannot ship. Anything else may be the same anyway.
    if (isRecomputed(source) || (source.isLive() && source.certain && !source.fed && !source.cause)) replay(source);
  }
  const history = cell.history ?? [];
  const time = firstNeed(now, cell.declaredBy?.end ?? cell.born, history.map((unit) => ({ unit, time: unit.start })));
  for (const operation of history) if (operation.start >= time) replay(operation);
  known = { value: covering(cell.declaredBy) ? undefined : valueAt(cell, time, slot.value) };
  variables.set(cell, known);
  return { ...slot, value: known.value };
}

function isMadeAgain(value: unknown): boolean {
  return isObject(value) && (!!covering(log().birthplace(value)) || (isOpaque(value) && !!log().results.get(value)?.replayed));
}

/** What the browser makes anew starts from nothing too. */
function replayChangesToRemade(): void {
  for (const operation of log().operations) {
    if (!operation.changed || operation.kind === "import" || covering(operation)) continue;
    const { variable, roots, values, path } = operation;
    if (!variable) {
      const subjects = roots ?? (path.length > 0 && values[0] !== Object && values[0] !== Reflect ? [values[0]] : values.slice(0, 2));
      if (subjects.some(isMadeAgain)) replay(operation);
    } else if (covering(log().timeline[variable.cell.born])) {
      // Only the closures that were made with it can assign to it.
      replay(operation.parent ?? operation);
    }
  }
}

/** A volatile step may change what the script holds on a path that the build did not take. */
function replayOtherPaths(): void {
  const { views, variables } = replays();
  const isHeld = (target: unknown): boolean => views.has(target as object) || variables.has(target as Cell) || (isObject(target) && log().heap.isReached(target));
  for (const step of page.volatile) {
    const targets = step.targets?.flatMap((target) => exportsReachedBy(target) ?? [target]);
    if (!covering(step) && targets?.some(isHeld) && isRecomputed(step)) replay(step);
  }
}

/** Repeats the changes to the platform's objects that the script could notice. `names` are the globals and properties that it names. */
function replayPatches(names: Set<string>): void {
  const { heap, timeline } = log();
  const namesGlobal = ["globalThis", "window", "self"].some((name) => names.has(name));
  for (const [owner, object, key] of heap.builtInChanges()) {
    const operation = timeline[owner] as Operation;
    const isImplicit = object !== globalThis && (typeof key === "symbol" || key === "toString" || key === "toJSON" || key === "valueOf");
    // What was written under a computed key is read that way too.
    const isComputed = operation.kind !== "import" && !operation.foreign && operation.values.includes(key);
    if (!isImplicit && !names.has(key as string) && !(isComputed && (object !== globalThis || namesGlobal))) continue;
    // A page may replace a global such as fetch for the build alone.
    if (operation.kind !== "import" && object === globalThis && !canShip(undefined, operation.values)) continue;
    replay(operation);
    if (operation.foreign) reach(dataOf(object, key));
  }
}

/** Adds what follows from all that the linker has asked for in this round. */
export function complete(names: Set<string>): void {
  for (const step of page.volatile) if (step.acts) replay(step);
  replayChangesToRemade();
  replayOtherPaths();
  replayPatches(names);
}

/** Has the browser run the step that made an object, or what an operation ran inside of, as a last resort. */
export function replayMaker(object: object | undefined): boolean {
  const operation = object && !proxies.has(object) && object instanceof Operation ? object : undefined;
  const caller = foreignAround(operation?.parent);
  if (caller && !covering(caller)) return (replay(caller), true);
  const step = operation ? operation.step : object && log().birthplace(object)?.step;
  if (!step || covering(step) || !canShip(step)) return false;
  replay(step);
  return true;
}
