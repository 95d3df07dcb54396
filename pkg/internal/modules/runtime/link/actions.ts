// What the page's script has to do, and how that grows once Go knows what the script needs.

import { Operation, type Unit, covering, journal, needJournal } from "../journal/journal";
import { fetchers, findOperands } from "../journal/origins";
import { complete, newRound, reach, replays } from "../journal/replay";
import { page } from "../page";
import { browserSide } from "../render/dom";
import { culprit } from "../render/faults";
import { pinsOf } from "../steps/pins";
import { effectsOf } from "../steps/reach";
import { isEntangled } from "../steps/taint";
import { summary } from "../values/closures";
import { PackageExport, isUsedAtBuild, packageOrder } from "../values/packages";
import { twins } from "../values/standins";
import { Step } from "../values/step";
import { encode, refOf } from "./heap";

const isLate = (unit: Unit): boolean => unit instanceof Step && !!unit.cause?.late;

/** A step for both sides has done the build's part already. */
const timeOf = (unit: Unit): number => (unit instanceof Step && unit.twice && !unit.cause && !unit.replayed ? unit.end : unit.start);

/** Reports whether the next action replaces all that an assignment does. */
function isOverwritten(unit: Unit, next: Unit | undefined): boolean {
  const isAssignment = (other: Unit | undefined): other is Operation => other instanceof Operation && other.kind === "set" && !other.foreign && other.values.length === 2;
  if (!isAssignment(unit) || !isAssignment(next) || unit.context.lazy !== next.context.lazy) return false;
  return unit.variable?.cell === next.variable?.cell && unit.values[0] === next.values[0] && unit.path[0] === next.path[0] && !Array.isArray(unit.values[0]);
}

/** Returns the deferred steps and what is repeated, in the order in which they ran. */
function startUp(): Unit[] {
  if (!journal) return page.later;
  const units = new Set([...page.later, ...replays().units]);
  const outermost = [...units].filter((unit) => !covering(unit.parent));
  const ordered = [...outermost, ...fetchers()].toSorted((a, b) => timeOf(a) - timeOf(b));
  return ordered.filter((unit, i) => !isOverwritten(unit, ordered[i + 1]));
}

function describe(unit: Unit, finish: number): object {
  const { context } = unit;
  const common = { time: isLate(unit) ? Math.max(finish, unit.start ?? 0) : timeOf(unit), component: culprit(context), lazy: context.lazy };
  if (!(unit instanceof Step)) return { ...common, ref: refOf(unit), repeats: unit.replayed ? "operation" : "fetch" };
  const what = unit.site < 0 ? { call: encode(unit.read?.(0)), stack: unit.cause?.stack } : { ref: refOf(unit) };
  // Whatever else needs its results cannot wait for a hidden pane.
  const pane = context.gate && !(unit.replayed && fetchers().some((operation) => operation.start === unit.end)) ? context.gate : undefined;
  const gate = pane ?? (isQueued(unit) ? browserSide().waiting : undefined);
  const pins = pinsOf(unit).map(({ trail, depth }) => ({ use: summary(unit).uses.indexOf(trail.use), depth, value: encode(trail.hops[depth]?.value) }));
  return { ...common, ...what, pins, cause: unit.cause?.what, repeats: unit.replayed ? "step" : undefined, gate: gate && encode(gate) };
}

const isQueued = (unit: Unit): boolean => page.queuesRuns && isLate(unit) && !unit.context.gate && unit.context.lazy === undefined;

function callsRun(unit: Unit): boolean {
  if (!(unit instanceof Step) || isLate(unit) || unit.context.lazy !== undefined) return false;
  return (unit.effects ?? effectsOf(unit)).trails.some(({ hops }) => twins.get(hops.at(-1)?.value as object)?.name === "run");
}

/** Reports, of a plain pass, whether a snapshot of its end cannot do for the script. */
export function needsJournal(): boolean {
  return isEntangled() || page.volatile.some((step) => step.acts || step.isLive()) || page.ranLazily || __engine.countChanges() > 0;
}

export function actions(): object {
  const units = startUp();
  const finish = journal?.finish ?? 0;
  newRound(units.filter((unit) => !isLate(unit)).map(timeOf));
  if (!journal && needsJournal()) needJournal();
  page.queuesRuns = units.some(callsRun);
  // What runs last joins the queue where it stands, if there is one.
  const isLast = (unit: Unit): boolean => isLate(unit) && !isQueued(unit);
  const bound = page.binder?.steps();
  const steps = [
    ...units.filter((unit) => !isLast(unit)).map((unit) => describe(unit, finish)),
    ...(bound?.steps ?? []).map(({ call, context, waits }) => {
      const wait = waits && { lazy: context.lazy, gate: context.gate && encode(context.gate) };
      return { time: finish, component: culprit(context), call: encode(call), binds: true, ...wait };
    }),
    ...units.filter(isLast).map((unit) => describe(unit, finish)),
  ];
  if (page.queuesRuns) steps.push({ time: finish, component: [-1, -1], call: encode(browserSide().finishStarting), repeats: "fetch" });
  return {
    bindings: page.bindings.map((binding) => ({ ...binding, context: undefined, component: culprit(binding.context), handler: encode(binding.handler) })),
    steps,
    finish,
    again: page.again,
    languages: page.request.languages,
    mayAssign: bound?.mayAssign,
  };
}

/** See link.usage. */
interface Usage {
  exports: { index: number; name: string }[];
  names: string[];
  hasScript: boolean;
}

/** Adds what follows from the exports and the names that the script uses. */
export function extend(request: string): object {
  const { exports, names, hasScript } = JSON.parse(request) as Usage;
  if (journal) {
    for (const { index, name } of exports) reach(PackageExport.of(index, name));
    complete(new Set(names));
    findOperands();
  } else if (exports.some(({ index }) => isUsedAtBuild(index))) needJournal();
  const packages = packageOrder(new Set(exports.map(({ index }) => index)), hasScript);
  return { again: page.again, more: replays().grew, packages };
}
