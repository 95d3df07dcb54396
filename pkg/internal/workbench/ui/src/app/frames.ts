// Follows the frames of a .pc file as they are added, moved and changed. The server knows one by
// its place in the file, which the user's choices must not hang on.

import type { Subject } from "./api";

/** A frame as it was last seen, with the id that it goes by here. */
export interface Known {
  id: string;
  traits: [title: string, markup: string];
}

type Frame = Subject & Pick<Known, "traits">;

/** From the surest to the least sure. Frames that are alike are matched in their order. */
const LIKENESSES: ((a: Known["traits"], b: Known["traits"]) => boolean)[] = [
  (a, b) => a[0] === b[0] && a[1] === b[1],
  (a, b) => a[0] === b[0] && a[0] !== "",
  (a, b) => a[1] === b[1],
];

function match(frames: Frame[], before: Known[]): Map<Frame, Known> {
  const matched = new Map<Frame, Known>();
  const left = new Set(before);
  const pair = (alike: (typeof LIKENESSES)[number]): void => {
    for (const frame of frames) {
      const known = matched.has(frame) ? undefined : Array.from(left).find(({ traits }) => alike(traits, frame.traits));
      if (known && left.delete(known)) matched.set(frame, known);
    }
  };
  LIKENESSES.forEach(pair);
  // With none added or removed, the rest have been edited in place.
  if (frames.length === before.length) pair(() => true);
  return matched;
}

/** Gives the frames among some subjects the ids that they had before, and notes them by their files. */
export function identify(subjects: Subject[], known: Record<string, Known[]>): void {
  const all = subjects.filter((subject): subject is Frame => !!subject.traits);
  for (const [file, frames] of Map.groupBy(all, (frame) => frame.file)) {
    const before = known[file];
    const matched = match(frames, before ?? []);
    for (const frame of before ? frames : []) frame.id = matched.get(frame)?.id ?? `${frame.id} ${Date.now()}`;
    known[file] = frames.map(({ id, traits }) => ({ id, traits }));
  }
}
