// Tracks the objects whose contents may be different in the browser: those that a deferred
// step may change, and those that a volatile one did. A step that reads such an object is
// volatile in turn. Variables carry the same mark in their cells.
//
// Only the journaled form reports reads. A plain pass just notes enough to tell whether it
// can do without a journal.

import { type Operation, journal } from "../journal/journal";
import { isObject, onNewPass, page } from "../page";
import { captured, proxies } from "../values/closures";
import { isNamespace } from "../values/instances";
import { isList } from "../values/natures";
import { isPackageExport, whenLoaded } from "../values/packages";
import { signals } from "../values/recipes";
import { inherited } from "../values/slots";
import { standIns } from "../values/standins";
import { Step, dependOn } from "../values/step";
import { type Hop, type Trail, lastMoved } from "./reach";
import { type Findings, Survey, contentsOf } from "./survey";

const ANY = Symbol("any key");

class Taints {
  /** The last step that changed each property of an object. */
  changers = new Map<unknown, Map<PropertyKey, Step>>();
  /** All that the browser's start-up code can come to. One survey serves the page, so rows do not each walk their list. */
  exposed = new Survey();
  /** The last step that added to it. */
  exposer: Step | undefined;
  /** What is exposed, and as yet has no mark in the journal. */
  unmarked: object[] = [];
  lastChanges = "";
  /** Values that the build has since put into exposed places. */
  added: unknown[] = [];
  /** What the exposed places held at the time, in a plain pass. */
  noted: Pick<Findings, "trails" | "objects">[] = [];
  /** How many steps had begun when an object was first tainted. */
  since = Infinity;
}

let taints: Taints | undefined;
onNewPass(() => (taints = undefined));

/** Reports whether any object of this pass may be different in the browser. */
export const hasTaints = (): boolean => taints !== undefined && taints.since !== Infinity;

/** Returns the steps that may have changed a property. */
function changersOf(object: unknown, key: PropertyKey): Step[] {
  if (!taints) return [];
  const changers = taints.changers.get(object);
  const changer = changers?.get(typeof key === "number" ? String(key) : key) ?? changers?.get(ANY);
  const { seen, changes } = taints.exposed;
  const mayChange = changes.any || changes.keys.has(key) || (changes.lists && isList(object));
  const isExposed = mayChange && seen.has(object) && !proxies.has(object as object) && !isNamespace(object as object) && !Object.isFrozen(object);
  const behind = journal?.timeline[journal.heap.deepMark(object as object)] as Step | undefined;
  return [changer, isExposed && taints.exposer, behind].filter((step) => !!step);
}

export const isTainted = (object: unknown, key: PropertyKey): boolean => changersOf(object, key).length > 0;

export function noteRead(object: object, key: PropertyKey): void {
  if (taints && taints.since !== Infinity) changersOf(object, key).forEach(dependOn);
}

/** Notes that all that is in a value may be read. */
export function use<T>(value: T): T {
  if (!journal || !taints || taints.since === Infinity || !isObject(value) || standIns.has(value)) return value;
  for (const mark of journal.heap.marks(journal.suspect, value)) dependOn(journal.timeline[mark] as Step);
  return value;
}

function mark(object: unknown, step: Step, deep: boolean): void {
  taints ??= new Taints();
  taints.since = Math.min(taints.since, page.steps);
  if (isPackageExport(object)) whenLoaded(object.index, (exports) => exports.forEach((value) => mark(value, step, true)));
  else if (isObject(object)) journal?.heap.mark(journal.suspect, object, step.start, deep);
}

/** Notes that a step may have changed a property, or with no key anything in an object. */
export function taint(object: unknown, step: Step, key: PropertyKey = ANY, deep = false): void {
  if (signals.has(object as object)) return;
  mark(object, step, deep);
  const { changers } = taints as Taints;
  changers.set(object, (changers.get(object) ?? new Map<PropertyKey, Step>()).set(key, step));
}

/** Notes an operation of a journaled pass. */
export function noteChange(operation: Operation, subject?: object): void {
  if (!operation.changed) return;
  (operation.step && (operation.step.changes ??= []))?.push({ operation, subject });
  if (taints?.exposer && (!subject || taints.exposed.seen.has(subject))) taints.added.push(operation.values.slice(1));
}

/** Taints what a volatile step was seen to change. */
export function taintChanges(step: Step): void {
  for (const { operation, subject } of step.changes ?? []) {
    const { variable, roots, kind, path } = operation;
    if (variable) variable.cell.addSource(step);
    else if (roots) for (const root of roots) taint(root, step, ANY, operation.foreign);
    else taint(subject, step, kind === "set" && !isList(subject) ? path[0] : ANY);
  }
}

/** Notes that the browser runs a step, and may take paths that the build did not. */
export function expose(step: Step): void {
  taints ??= new Taints();
  const { exposed, unmarked } = taints;
  const { trails, objects, hidden, writes } = exposed.add(step, taints.added.splice(0).flat());
  taints.exposer = step;
  if (!journal && step.cause) taints.noted.push({ trails, objects });
  for (const { cell, holder, key, absent } of writes) {
    cell?.addSource(step);
    if (!cell || absent) taint(holder, step, isList(holder) ? ANY : key);
  }
  for (const value of hidden) mark(value, step, true);
  const { keys, lists, any } = exposed.changes;
  const changes = `${keys.size > 0} ${lists} ${any}`;
  const candidates = changes === taints.lastChanges ? [] : unmarked.splice(0);
  taints.lastChanges = changes;
  for (const object of [...candidates, ...objects.map((found) => found.object)]) {
    const mayChange = any || (isList(object) ? lists : keys.size > 0 && (typeof object !== "function" || Object.keys(object).length > 0));
    if (mayChange) mark(object, step, false);
    else unmarked.push(object);
  }
}

function hasMoved(trail: Trail): boolean {
  const { code, use: path, hops } = trail;
  const depth = lastMoved(trail);
  if (depth < 0) return false;
  const { holder, key, value } = hops[depth] as Hop;
  const now = holder ? inherited(holder as object, key) : captured(code, path.root);
  // A callback may name a variable that is declared further down.
  const isDeclaredLater = !holder && value === undefined && !path.eager && !now?.cell?.reassigned;
  const isPinned = code instanceof Step && !!code.pinnable?.some((pin) => pin.trail.use === path && depth < pin.sure);
  return !isDeclaredLater && !isPinned && !standIns.has(now?.value as object);
}

/**
 * Reports, of a plain pass, whether the build went on to change what a deferred step can
 * read, or may have read what such a step can change.
 */
export function isEntangled(): boolean {
  if (!taints) return false;
  const { since, noted } = taints;
  const differs = ({ object, contents }: Findings["objects"][number]): boolean => {
    const now = contentsOf(object);
    return now.length !== contents.length || now.some((value, i) => !Object.is(value, contents[i]));
  };
  return (
    page.ran.some((step) => step.serial >= since) ||
    noted.some(({ trails, objects }) => trails.some(hasMoved) || objects.some(differs)) ||
    page.later.some((step) => !step.cause?.late && step.effects?.trails.some(hasMoved))
  );
}
