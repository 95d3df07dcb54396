// Follows a step's paths through the values that they lead to, and into the
// functions that it calls, to learn what it would read and change.

import { isObject } from "../page";
import { type Closure, type Slot, bound, captured, closures, proxies, summary } from "../values/closures";
import { LIST_MUTATOR, isList } from "../values/natures";
import { isPackageExport } from "../values/packages";
import { inherited } from "../values/slots";
import { standIns, twins } from "../values/standins";
import type { Cell, Step } from "../values/step";

/** One place on a path. */
export interface Hop extends Slot {
  holder: unknown;
  key: string;
}

/** A path as it was when the step stood in the source. */
export interface Trail {
  code: Closure;
  self: unknown;
  use: Bridge.SummaryUse;
  hops: Hop[];
}

export interface Effects {
  writes: { cell: Cell | undefined; holder: unknown; key: string; direct: boolean }[];
  trails: Trail[];
  /** It may change objects that it is handed. */
  indirect: boolean;
  branches: boolean;
  /** It uses the browser on some path. */
  browser: boolean;
  /** The globals that it calls. */
  calls: Set<string>;
  /** Stopping it halfway leaves no trace. */
  harmless: boolean;
  late: boolean;
  declares: boolean;
}

export const THIS = -1;

/** Returns the places along a path, up to the first whose value only the browser knows. */
export function follow(code: Closure, self: unknown, use: Bridge.SummaryUse): Hop[] {
  const root: Slot = use.root === THIS ? { value: self } : use.root < 0 ? { value: undefined } : captured(code, use.root);
  const hops: Hop[] = [{ ...root, holder: undefined, key: "" }];
  let last = root;
  for (const key of use.path) {
    const holder = last.value;
    if (last.cell?.owner || !isObject(holder) || proxies.has(holder) || isPackageExport(holder)) break;
    last = inherited(holder, key) ?? { value: undefined };
    hops.push({ ...last, holder, key });
  }
  return hops;
}

export function isBrowsers({ value, cell }: Slot): boolean {
  return !!cell?.owner || standIns.has(value as object) || !!twins.get(value as object)?.browserOnly;
}

/** Unlike isBrowsers, this lets an element be passed around, and counts dom.run. */
function actsOnBrowser(hop: Hop, isUsed: boolean): boolean {
  const name = twins.get(hop.value as object)?.name;
  return name === "run" || name === "schedule" || (isBrowsers(hop) && (isUsed || !standIns.has(hop.value as object)));
}

/** Returns the site's function that a value is or is bound to, and its `this`. */
function callee(value: unknown, self: unknown): [Closure | undefined, unknown] {
  const target = bound.get(value as object);
  return target ? callee(target[0], target[1]) : [closures.get(value as object), self];
}

export function effectsOf(step: Closure): Effects {
  const { tidy, declares } = summary(step);
  const effects: Effects = { writes: [], trails: [], indirect: false, branches: false, browser: false, calls: new Set(), harmless: tidy, late: false, declares };
  const seen = new Set<Closure>();
  const visit = (code: Closure, self: unknown): void => {
    seen.add(code);
    const { uses, changes, branches, browser, calls } = summary(code);
    effects.indirect ||= changes.any || changes.lists || changes.keys.length > 0;
    effects.branches ||= branches;
    effects.browser ||= browser;
    for (const name of calls) effects.calls.add(name);
    uses.forEach((use) => {
      if (!use.eager) return;
      const hops = follow(code, self, use);
      const last = hops.at(-1) as Hop;
      const whole = hops.length > use.path.length;
      effects.trails.push({ code, self, use, hops });
      effects.browser ||= actsOnBrowser(last, use.mode !== "read" || !whole);
      effects.late ||= !!last.cell?.owner?.cause?.late || standIns.get(last.value as object)?.kind === "instance";
      if (use.mode === "write" && whole) {
        effects.writes.push({ cell: last.cell, holder: last.holder, key: last.key, direct: code === step });
      }
      if (use.mode === "call") effects.harmless &&= isBrowsers(last) || twins.has(last.value as object);
      const [fn, receiver] = callee(use.mode === "call" ? last.value : last.get, last.holder);
      if (fn && whole && !seen.has(fn)) visit(fn, receiver);
    });
  };
  visit(step, undefined);
  return effects;
}

/** Reports whether any code that the step could ever lead to uses the browser. */
export function reachesBrowser(step: Step): boolean {
  const seen = new Set<Closure>();
  const visit = (code: Closure, self: unknown): boolean => {
    seen.add(code);
    const { browser, uses } = summary(code);
    return (
      browser ||
      uses.some((use) => {
        const last = follow(code, self, use).at(-1) as Hop;
        const [fn, receiver] = callee(last.value, last.holder);
        return isBrowsers(last) || (!!fn && !seen.has(fn) && visit(fn, receiver));
      })
    );
  };
  return visit(step, undefined);
}

/** Returns the arrays, maps and sets that a step changes through their methods. */
export function changedLists({ trails }: Effects): unknown[] {
  return trails.flatMap(({ use, hops }) => {
    const { holder, key } = hops.at(-1) as Hop;
    return use.mode === "call" && LIST_MUTATOR.test(key) && isList(holder) ? [holder] : [];
  });
}

/** Returns the last place on a path that holds another value now, or -1. */
export function lastMoved({ code, use, hops }: Trail): number {
  const current = ({ holder, key }: Hop): unknown => (holder ? inherited(holder as object, key)?.value : use.root < 0 ? hops[0]?.value : captured(code, use.root).value);
  return hops.findLastIndex((hop) => !Object.is(hop.value, current(hop)));
}
