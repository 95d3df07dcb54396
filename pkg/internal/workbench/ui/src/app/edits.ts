// Writes a value to its file, and takes it back.

import dom from "kastro/dom";
import { type Answer, askToWrite } from "./api";
import { clearDraft, settleDraft } from "./drafts";
import { sentence } from "./parts";

export const Toast = dom.p("Toast");
export const UndoButton = dom.button("UndoButton");

/**
 * A file as it was when a value was read from it. The workbench's own writes move the
 * stamp on, for all who hold it. Anyone else's do not, so the server refuses it then.
 */
export interface Reading {
  stamp: string;
}

export interface Target {
  rule: string;
  index: number;
  property: string;
  important: boolean;
  reading: Reading;
}

const GONE = 410;

const readings = new Map<string, Reading>();
const undoable: { target: Target; before: string; after: string }[] = [];
let queue: Promise<unknown> | undefined;
let fading: ReturnType<typeof setTimeout> | undefined;

/** Counts the writes that have begun or ended. What was read across one may be out of date. */
export let writes = 0;

export async function written(): Promise<void> {
  await queue;
}

export function readingOf(stamp: string): Reading {
  const reading = readings.get(stamp) ?? { stamp };
  readings.set(stamp, reading);
  return reading;
}

export function say(text: string, isError: boolean): void {
  Toast.textContent = text;
  Toast.classList.toggle("error", isError);
  clearTimeout(fading);
  fading = setTimeout(() => (Toast.textContent = ""), isError ? 8000 : 3000);
}

/** Writes one value at a time, so that each has the stamp which the last one left. */
function send(target: Target, value: string, undoes?: string): Promise<Answer<unknown>> {
  const run = async (): Promise<Answer<unknown>> => {
    const { rule, index, property, reading } = target;
    const answer = await askToWrite({ rule, index, stamp: reading.stamp, value, undoes: undoes === undefined ? undefined : { property, value: undoes } });
    writes++;
    if (answer.ok) {
      const { before, stamp, place } = answer.value;
      const moved = readingOf(before);
      readings.delete(before);
      moved.stamp = stamp;
      readings.set(stamp, moved);
      settleDraft(value);
      say(`${undoes === undefined ? "Saved" : "Restored"} ${property} in ${place}`, false);
    } else {
      clearDraft();
      say(sentence(`Not ${undoes === undefined ? "saved" : "restored"}: ${answer.error}`), true);
    }
    return answer;
  };
  writes++;
  const result = written().then(run);
  queue = result;
  return result;
}

export async function save(target: Target, value: string, before: string): Promise<Answer<unknown>> {
  const answer = await send(target, value);
  if (answer.ok) undoable.push({ target, before, after: value });
  UndoButton.ariaDisabled = String(undoable.length === 0);
  return answer;
}

export async function undo(): Promise<void> {
  await written();
  const last = undoable.pop();
  if (!last) return;
  clearDraft();
  const answer = await send(last.target, last.before, last.after);
  // Unless someone has changed that very value, it can be tried again.
  if (!answer.ok && answer.status !== GONE) undoable.push(last);
  UndoButton.ariaDisabled = String(undoable.length === 0);
}
