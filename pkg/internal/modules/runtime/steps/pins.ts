// A deferred step sees the values that were there where it stands. If the build later moves
// one of the step's own paths, the old value is written into the step, which is smaller than
// repeating the change and needs no journal.
//
//   let n = 1;
//   document.title = n;      document.title = 1;
//   n = 2;

import type { Step } from "../values/step";
import { type Trail, lastMoved } from "./reach";
import { isTainted } from "./taint";

/** One of a step's paths, and how far along it the build's values are sure to be the browser's. */
export interface Pinnable {
  trail: Trail;
  sure: number;
}

/** Returns the paths that a step, which has just been deferred, is sure to follow as the build would have. */
export function pinnable(step: Step, trails: Trail[]): Pinnable[] {
  return trails.filter(({ code, use }) => code === step && use.root >= 0).map((trail) => {
    const { use, hops } = trail;
    // The last place of a call or an assignment needs its holder.
    const length = Math.min(hops.length, use.path.length + (use.mode === "read" || (use.mode === "call" && use.path.length === 0) ? 1 : 0));
    const unsure = hops.findIndex(({ cell, holder, key }) => !!cell?.sources || (!!holder && isTainted(holder, key)));
    return { trail, sure: unsure < 0 ? length : Math.min(unsure, length) };
  });
}

/** Returns the paths of a step that have moved, and the place on each whose old value is to be its start. */
export function pinsOf(step: Step): { trail: Trail; depth: number }[] {
  return (step.pinnable ?? []).flatMap(({ trail, sure }) => {
    const depth = lastMoved({ ...trail, hops: trail.hops.slice(0, sure) });
    return depth < 0 ? [] : [{ trail, depth }];
  });
}
