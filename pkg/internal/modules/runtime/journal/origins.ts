// Finds how the browser gets hold of an object that it must not copy: an opaque one, or one
// that a repeated unit makes anew. It is the result of an operation, or lies on some path
// from one, or from a package's export. The script keeps it in a variable of its own.
//
//   const store = createStore(init);      store = createStore(init);
//   const { setState } = store;           setState = store.setState;

import { isObject, onNewPass } from "../page";
import { effectsOf } from "../steps/reach";
import { retry } from "../steps/steps";
import { bound, classes, closures, proxies, summary } from "../values/closures";
import { isNamespace } from "../values/instances";
import { builtIn, isOpaque } from "../values/natures";
import { allExports, packageExport } from "../values/packages";
import { Cell, Step } from "../values/step";
import { Atlas, type Route } from "./atlas";
import { Operation, type Unit, covering, foreignAround } from "./journal";
import { isRecomputed, log, reach, replay, replayMaker, replays, valueAt } from "./replay";

class Origins {
  /** The operation whose target holds each object, and the unit that this must follow. */
  known = new Map<object, { operation: Operation; after: Unit | undefined }>();
  /** The routes from what a unit left behind, or for no unit, from the packages' exports. */
  atlases = new Map<Unit | undefined, Atlas>();
  /** The last closure, object or operation in which the linker found each value. */
  referrers = new Map<unknown, object>();
}

let state: Origins | undefined;
onNewPass(() => (state = undefined));
const origins = (): Origins => (state ??= new Origins());

export function noteReferrer(value: unknown, referrer: object): void {
  if (isObject(value)) origins().referrers.set(value, referrer);
}

/** Returns the operations that do nothing but fetch an object. Those from a unit that now runs inside another are dropped. */
export function fetchers(): Operation[] {
  const { known } = origins();
  for (const [object, { operation, after }] of known) {
    if (!after || covering(after) === after) continue;
    known.delete(object);
    operation.target = undefined;
  }
  return [...known.values()].filter(({ operation, after }) => operation !== after).map(({ operation }) => operation);
}

/** Returns where a unit left the things that it made: its result, and the older variables and objects that it changed. */
function rootsOf(unit: Unit, isMaker: boolean): { root: unknown; cell?: Cell }[] {
  const roots: { root: unknown; cell?: Cell }[] = unit instanceof Operation ? [{ root: unit.result }] : [];
  if (!isMaker) return roots;
  const { heap, timeline } = log();
  const isOlder = (born: number): boolean => born < unit.start;
  if (unit instanceof Step) {
    for (const { hops, use } of effectsOf(unit).trails) {
      const { cell, value } = hops[0] ?? {};
      if (cell?.declaredBy === unit && use.mode === "write") roots.push({ root: valueAt(cell, unit.end, value), cell });
    }
  }
  const assigned = new Map<Cell, unknown>();
  for (const inner of new Set(timeline.slice(unit.start, unit.end))) {
    if (!(inner instanceof Operation) || !inner.changed) continue;
    if (inner.variable) assigned.set(inner.variable.cell, inner.values[1]);
    else for (const root of inner.values) if (isObject(root) && isOlder(heap.born(root))) roots.push({ root });
  }
  for (const [cell, root] of assigned) if (isOlder(cell.born)) roots.push({ root, cell });
  return roots;
}

function atlasOf(unit: Unit | undefined, isMaker: boolean): Atlas {
  const { atlases } = origins();
  let atlas = isMaker ? atlases.get(unit) : undefined;
  if (!atlas) atlas = unit ? new Atlas(rootsOf(unit, isMaker), unit.end, false) : new Atlas(allExports().map((root) => ({ root })), 0, false);
  if (isMaker) atlases.set(unit, atlas);
  return atlas;
}

function keep(object: object, operation: Operation, after: Unit | undefined): Cell {
  origins().known.set(object, { operation, after });
  replays().grew = true;
  reach(object);
  return (operation.target ??= new Cell());
}

/** Adds the operations that follow a route, at some time after a unit. */
function fetch(object: object, atlas: Atlas, after: Unit | undefined, time: number): Cell | undefined {
  const path: string[] = [];
  let from = object;
  let route = atlas.get(object) as Route;
  for (; "key" in route && typeof route.key === "string" && (from === object || !origins().known.has(from)); route = atlas.get(from) as Route) {
    path.unshift(route.key);
    from = route.from;
  }
  let operation = new Operation("get", 0, [from], path);
  if (from !== object && origins().known.has(from)) {
    time = Math.max(time, origins().known.get(from)?.operation.start ?? 0);
  } else if ("root" in route) {
    if (route.cell) operation.variable = { cell: route.cell, before: from };
    else if (after instanceof Operation && after.result === from && (from === object || foreignAround(log().birthplace(from)))) keep(from, after, after);
    if (from === object && !route.cell) return origins().known.get(object)?.operation.target;
  } else if (from !== object) fetch(from, atlas, after, time);
  else {
    if (!packageExport(route.from)) fetch(route.from, atlas, after, time);
    operation = "key" in route ? new Operation("get", 0, [route.from, route.key]) : new Operation("call", 0, [route.from, route.entry], ["get"]);
  }
  operation.start = operation.end = time;
  operation.context = (after ?? log().birthplace(object))?.context ?? operation.context;
  operation.place = after instanceof Operation ? after.place : 0;
  return keep(object, operation, after);
}

/** How many later operations are searched for an object that its maker did not leave in reach. */
const MAX_SEARCHED = 200;

/** A function with JSX that is given to `map` or the like is not even registered. */
function makesMarkup(fn: object): boolean {
  const code = closures.get(fn);
  return code ? summary(code).markup : __engine.scriptOf(fn).startsWith("module:") && !classes.has(fn);
}

function find(object: object, now: number): Origin | undefined {
  const { heap, operations, results } = log();
  const birthplace = log().birthplace(object);
  const maker = foreignAround(birthplace);
  if (maker?.kind === "import" && atlasOf(undefined, true).has(object)) return fetch(object, atlasOf(undefined, true), undefined, 0);
  if (maker && maker.kind !== "import") {
    if (maker.values.some((value) => typeof value === "function" && makesMarkup(value))) return undefined;
    replay(maker);
    // The copy that leads to it is now made anew too, so the linker's next round need not ask.
    if (replays().grew && isObject(maker.result) && origins().referrers.get(object) === maker.result) return "lost";
  }
  const from = (unit: Unit, atlas: Atlas, time = unit.end): Cell | undefined => {
    if (!atlas.has(object)) return undefined;
    replay(unit);
    return covering(unit) === unit ? fetch(object, atlas, unit, time) : undefined;
  };
  const first = results.get(object);
  const isGiven = (operation: Operation): boolean => operation.values.includes(object);
  const outermost = covering(birthplace);
  if (first && first === outermost) return keep(object, first, first);
  const fromMaker = outermost && from(outermost, atlasOf(outermost, true));
  if (fromMaker) return fromMaker;
  if (first && !isGiven(first)) {
    replay(first);
    const unit = covering(first) as Unit;
    const found = unit === first ? keep(object, first, first) : from(unit, atlasOf(unit, true));
    if (found) return found;
  }
  const born = heap.born(object);
  const isUsable = (operation: Operation): boolean => operation.foreign && operation.kind !== "import" && isObject(operation.result) && !isGiven(operation);
  let searched = 0;
  for (const operation of operations) {
    // An awaited operation makes things after it has returned.
    if ((operation.end < born && !operation.awaited) || !isUsable(operation)) continue;
    if (!covering(operation) && atlasOf(operation, false).has(object)) replay(operation);
    const unit = covering(operation);
    const found = unit && from(unit, atlasOf(unit, unit !== operation));
    if (found) return found;
    if (++searched > MAX_SEARCHED) break;
  }
  // Destructuring calls getters and traps without a trace, so those are tried as they answer now.
  for (const operation of operations.filter((candidate) => candidate.start < Math.max(now, born) && isUsable(candidate) && !covering(candidate.parent)).slice(-MAX_SEARCHED).toReversed()) {
    const found = from(operation, new Atlas([{ root: operation.result }], 0, true), Math.max(now - 1, operation.end));
    if (found) return found;
  }
  const exported = new Atlas(allExports().map((root) => ({ root })), 0, true);
  return exported.has(object) && !packageExport(object) ? fetch(object, exported, undefined, maker?.kind === "import" ? 0 : now - 1) : undefined;
}

/** How the script gets an object: from a variable, as a copy, or not at all. */
export type Origin = Cell | "copy" | "lost";

export function originOf(object: object, now: number): Origin {
  const known = origins().known.get(object);
  if (known) {
    // What was fetched for a later need may be needed sooner.
    const time = Math.max(now - 1, known.after?.end ?? 0);
    if (known.operation !== known.after && time < known.operation.start) {
      known.operation.start = time;
      replays().grew = true;
    }
    return known.operation.target as Cell;
  }
  const { heap, results } = log();
  const birthplace = log().birthplace(object);
  if (birthplace && isRecomputed(birthplace.step)) replay(birthplace);
  const isRemade = !!covering(birthplace);
  const maker = foreignAround(birthplace);
  const isCopyable = !isOpaque(object) || (bound.has(object) && !maker);
  if (isCopyable && !isRemade && !((maker?.kind === "import" || results.get(object)?.awaited) && heap.isReached(object))) return "copy";

  if (!isRemade && !results.has(object) && !proxies.has(object) && object instanceof Promise && birthplace?.step) {
    retry(birthplace.step, "a promise that the script needs");
    return "lost";
  }
  const found = find(object, now);
  if (found) return found;
  if (replayMaker(origins().referrers.get(object)) || replayMaker(object)) return "lost";
  // A copy of a call's result is as good as the result, if nothing else has that.
  return isCopyable && typeof object !== "function" && maker && !heap.isReached(object) ? "copy" : "lost";
}

/** Finds the origins of what the repeated operations are given, to save the linker a round for each link of a chain. */
export function findOperands(): void {
  const { operands } = replays();
  for (let next = operands.pop(); next; next = operands.pop()) {
    const { value, user } = next;
    if (packageExport(value) || builtIn(value) || isNamespace(value) || covering(user) !== user) continue;
    noteReferrer(value, user);
    originOf(value, user.start);
  }
}

/** Returns the variable that holds one of the platform's functions, if the page has replaced that. */
export function originalOf(value: object, path: string): Cell | undefined {
  const [name = "", ...keys] = path.split(".");
  const current = [name, ...keys].reduce<unknown>((holder, key) => (isObject(holder) ? Reflect.get(holder, key) : undefined), globalThis);
  if (current === value) return undefined;
  const operation = new Operation("get", 0, [globalThis], [name, ...keys]);
  operation.context = { depth: 0, site: -1, component: undefined, gate: undefined }; // the page's, whatever module is running
  return origins().known.get(value)?.operation.target ?? keep(value, operation, undefined);
}
