// A step is volatile if the browser could get another result from it: it read the clock,
// chance, the time zone, the locale or `globalThis`, or something that such a step or a
// deferred one may have changed. The build runs it for the markup. If the script needs its
// results, the browser runs it again, unless they come from the clock and the markup has them.

import { journal } from "../journal/journal";
import { isObject, page, progress } from "../page";
import { classes, summary } from "../values/closures";
import { isOpaque } from "../values/natures";
import { isPackageExport } from "../values/packages";
import { standIns } from "../values/standins";
import type { Step } from "../values/step";
import { leadsToBrowser } from "./leads";
import { type Effects, type Hop, changedLists, effectsOf, reachesBrowser } from "./reach";
import { canShip, contentsOf } from "./survey";
import { expose, taint, taintChanges } from "./taint";

function noteVisitor(certain: boolean): void {
  const step = page.open.at(-1);
  if (!step) return;
  step.volatile = step.readsVisitor = true;
  step.certain ||= certain;
}

/** Code has read the clock or chance. */
export function noteVolatile(): void {
  progress.outside++;
  noteVisitor(true);
}

/** What `globalThis` becomes. */
export function global(): object {
  noteVisitor(false);
  const step = page.open.at(-1);
  if (step) step.readsGlobal = true;
  return globalThis;
}

/** A package has looked for a browser, and found none. */
export function noteBrowserProbe(): void {
  noteVisitor(false);
  const step = page.open.at(-1);
  if (step) step.probes = true;
}

/** Code that asks for these wants to know whether it is on a server, and a browser lacks them too. */
const SERVER_GLOBALS = new Set(["process", "require", "module", "exports", "global", "Buffer", "Deno", "Bun", "define"]);

const isVisitors = (name: string): boolean => !(name in globalThis) && !SERVER_GLOBALS.has(name);

/** Precedes `typeof name`, where no declaration has that name. */
export function probe(name: string): void {
  const step = page.open.at(-1);
  if (isVisitors(name)) noteVisitor(false);
  else if (step && name === "process") step.asksForProcess = true; // for process.env, whose values the script takes over
  else if (step && __engine.nodeGlobals.includes(name)) noteNode(step);
}

function noteNode(step: Step): void {
  noteVisitor(false);
  step.findsNode = true;
}

// A package's own test does not count: the script would import its build for browsers.
__engine.onIdentity = () => {
  const step = page.open.at(-1);
  if (step?.asksForProcess || step?.readsGlobal) noteNode(step);
};
__engine.onVolatile = noteVolatile;
__engine.onLocal = () => noteVisitor(false);

/** Reports whether a step would have acted on the browser on some other path. */
function actsOnBrowser(step: Step, { branches, declares, browser, calls, trails }: Effects): boolean {
  if (step.probes && !declares) return true;
  if (!branches) return false;
  const callsMissing = ({ use, hops }: Effects["trails"][number]): boolean =>
    use.mode !== "read" && hops.some(({ holder, key }) => holder === globalThis && isVisitors(key));
  const startsTimer = calls.has("setTimeout") || calls.has("setInterval");
  return browser || [...calls].some((name) => name !== "import" && isVisitors(name)) || trails.some(callsMissing) || (!declares && (startsTimer || reachesBrowser(step)));
}

/** How many objects inside an argument count as possibly changed. */
const MAX_TARGETS = 64;

/** Returns the objects that a step may change besides those that it assigns to. */
function targetsOf(effects: Effects): unknown[] {
  const hops = effects.trails.flatMap((trail) => trail.hops);
  const hidden = hops.map(({ value }) => value).filter((value) => isOpaque(value) || isPackageExport(value));
  const handed = new Set<object>();
  if (effects.indirect || hidden.length > 0) {
    const add = (value: unknown): void => {
      const mayChange = typeof value === "object" && value !== null && !standIns.has(value) && !isOpaque(value) && !Object.isFrozen(value);
      if (mayChange && handed.size < MAX_TARGETS) handed.add(value);
    };
    for (const { use, hops: path } of effects.trails) if (use.mode === "read") add((path.at(-1) as Hop).value);
    for (const object of handed) contentsOf(object).forEach(add);
  }
  return [...changedLists(effects), ...hidden, ...handed];
}

/** Marks what a volatile step has changed or may change, to learn whether the markup or the script ever reads it. */
export function noteResults(step: Step): void {
  const effects = effectsOf(step);
  if (step.twice && !effects.declares) {
    page.later.push(step);
    step.feed();
    return;
  }
  page.volatile.push(step);
  step.acts = !step.nests && actsOnBrowser(step, effects);
  for (const { cell, holder, key } of effects.writes) {
    if (cell) cell.addSource(step);
    else if (isObject(holder)) taint(holder, step, key);
  }
  if (!journal) return;
  taintChanges(step);
  if (!effects.declares && (effects.branches || !step.changes)) {
    const targets = targetsOf(effects);
    for (const target of targets) taint(target, step, undefined, isOpaque(target));
    step.targets = [...targets, ...effects.writes.map(({ holder }) => holder)];
  }
  if (step.stale && effects.branches) expose(step);
}

/** A step that the markup owes nothing to loses nothing by running again, so less evidence is enough. */
function mayActIndirectly(step: Step): boolean {
  if (step.fed || step.nests) return false;
  const { declares, branches, calls, trails } = effectsOf(step);
  // With no branch in sight, a loop, a callback, a table of functions or a constructor may still choose a path.
  const constructs = trails.some(({ hops }) => classes.has(hops.at(-1)?.value as object));
  if (!branches && !constructs && (declares || calls.has("console"))) return false;
  const requests = branches && !declares && (calls.has("fetch") || calls.has("import"));
  return (requests || leadsToBrowser(step)) && canShip(step);
}

/** Settles, once the markup is done, which of those steps the browser runs for what they may do to it. */
export function chooseActors(): boolean {
  let found = false;
  for (const step of page.volatile) {
    if (!step.acts) {
      step.acts = mayActIndirectly(step);
      found ||= step.acts;
      continue;
    }
    const { declares, browser } = summary(step);
    // A value for the markup does not bring a script along for a branch in some helper.
    // Nor does setting up a package for the markup.
    if ((declares || (step.probes && step.changes)) && step.fed && !browser) step.acts = false;
    else if (!canShip(step)) {
      step.acts = false;
      if (!declares && !step.probes) warnOfLostBranch(step);
    }
    found ||= step.acts;
  }
  return found;
}

function warnOfLostBranch({ site }: Step): void {
  page.warnings.push({
    site,
    message: "this statement could act on a visitor's browser, but it also uses what only the build has, so it ran at build time alone",
    hint: "Move what needs the build into a constant above it.",
  });
}
