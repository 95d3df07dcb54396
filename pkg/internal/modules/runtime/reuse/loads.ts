// Loads a package or a large data file once for all pages, whatever their routes. The engine
// saves what the loading made, and before each later use undoes what pages have done to it.
//
// Packages that share code are a group, and each is loaded on top of those before it. So a
// checkpoint stands for a sequence of loads, and serves only if the page has changed nothing
// in the group since the last of them.

import { journal } from "../journal/journal";
import { onNewPass, page } from "../page";
import { Recording, keeper, reused } from "./recording";

interface Kept {
  checkpoint: number;
  recording: Recording;
  value: unknown;
}

/** By the checkpoint that it builds on, its name, and the state of the globals. */
const kept = new Map<string, Kept>();
/** How often each name has been loaded in earnest. */
const loads = new Map<string, number>();
/** Saving costs more than loading, and the first loads bring in parts of the platform. */
const ATTEMPTS = { first: 2, last: 12 };

/** The checkpoint that each group is at in this pass, or ASTRAY. */
const reached = new Map<string, number>();
const ASTRAY = -1;
onNewPass(() => reached.clear());

/** Notes that a group is in a state that no checkpoint has. */
export function leaveTrack(group: string): void {
  reached.set(group, ASTRAY);
}

/** Reports whether all that a group has loaded is kept, and is still as it was then. */
export function isUnchanged(group: string): boolean {
  const checkpoint = reached.get(group) ?? ASTRAY;
  return checkpoint !== ASTRAY && keeper.isIntact(checkpoint);
}

let isWished = false;

/** Reports whether something is about to be saved, for which the platform's objects should be known. */
export function takeWish(): boolean {
  const wished = isWished;
  isWished = false;
  return wished;
}

const ALLOWED = new Set<PropertyKey>(["open", "request"]);

export interface Load<T> {
  group: string;
  name: string;
  /** It must leave its whole result in the value, the globals and the group. */
  load(): T;
  /** It runs code, which may read the globals. */
  isCode?: boolean;
}

/** Returns what a load does. */
export function loadOnce<T>({ group, name, load, isCode }: Load<T>): T {
  const base = reached.get(group);
  leaveTrack(group);
  const canReuse = page.request.reuse && !journal && base !== ASTRAY && (base === undefined || keeper.isIntact(base));
  const globals = canReuse && (!isCode || keeper.digestGlobals());
  if (!globals) return load();
  const key = `${base} ${name} ${globals}`;
  const known = kept.get(key);
  if (known?.recording.repeat()) {
    if (keeper.restore(known.checkpoint)) {
      reached.set(group, known.checkpoint);
      reused.loads++;
      return known.value as T;
    }
    kept.delete(key);
    if (base !== undefined) keeper.restore(base);
  }

  const count = (loads.get(name) ?? 0) + 1;
  loads.set(name, count);
  isWished ||= count === ATTEMPTS.first - 1;
  if (known || count < ATTEMPTS.first || count > ATTEMPTS.last) return load();
  keeper.mark();
  const recording = new Recording(ALLOWED).begin();
  let value: T;
  let isRepeatable: boolean;
  try {
    value = load();
  } finally {
    isRepeatable = recording.end();
  }
  const checkpoint = isRepeatable ? keeper.keepMarked([value], base) : undefined;
  if (checkpoint !== undefined) {
    kept.set(key, { checkpoint, recording, value });
    reached.set(group, checkpoint);
  }
  return value;
}
