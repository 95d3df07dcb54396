// Shows a value on all boards while it is being chosen, writes it, and takes it back.

import dom from "kastro/dom";
import { type Answer, askToWrite } from "./api";
import { allBoards, fit } from "./boards";
import { DRAFT, rulesOf } from "./matching";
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

const readings = new Map<string, Reading>();
const undoable: { target: Target; value: string }[] = [];
let drafts: CSSRule[] = [];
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

export function clearDraft(): void {
  for (const rule of drafts) {
    const holder = (rule.parentRule as CSSGroupingRule | null) ?? rule.parentStyleSheet;
    const index = Array.from(holder?.cssRules ?? []).indexOf(rule);
    if (index >= 0) holder?.deleteRule(index);
  }
  drafts = [];
}

/** Puts a value right after its rule, on every board that has that. */
export function draft({ rule: id, property, important }: Target, value: string): void {
  clearDraft();
  // The server rewrites URLs and the names of animations.
  if (/url\(/i.test(value) || property.startsWith("animation")) return;
  for (const board of allBoards()) {
    const doc = board.frame.contentDocument;
    const found = doc ? rulesOf(doc).filter((each) => each.id === id) : [];
    for (const { rule } of found) {
      const holder = (rule.parentRule ?? rule.parentStyleSheet) as CSSGroupingRule;
      const index = holder.insertRule(`${rule.selectorText} { ${DRAFT}: 1 }`, Array.from(holder.cssRules).indexOf(rule) + 1);
      const added = holder.cssRules[index] as CSSStyleRule;
      added.style.setProperty(property, value, important ? "important" : "");
      drafts.push(added);
    }
    if (found.length > 0) fit(board);
  }
}

/** Writes one value at a time, so that each has the stamp which the last one left. */
function send(target: Target, value: string, verb: string): Promise<Answer<unknown>> {
  const run = async (): Promise<Answer<unknown>> => {
    const { rule, index, reading } = target;
    const answer = await askToWrite({ rule, index, stamp: reading.stamp, value });
    writes++;
    if (answer.ok) {
      readings.delete(reading.stamp);
      reading.stamp = answer.value.stamp;
      readings.set(reading.stamp, reading);
      say(`${verb} ${target.property} in ${answer.value.place}`, false);
    } else {
      clearDraft();
      say(sentence("Not saved: " + answer.error), true);
    }
    return answer;
  };
  writes++;
  const result = written().then(run);
  queue = result;
  return result;
}

/** Saves a value. Its draft goes with the stylesheets that the boards then replace. */
export async function save(target: Target, value: string, before: string): Promise<Answer<unknown>> {
  const answer = await send(target, value, "Saved");
  if (answer.ok) undoable.push({ target, value: before });
  UndoButton.ariaDisabled = String(undoable.length === 0);
  return answer;
}

export async function undo(): Promise<void> {
  await written();
  const last = undoable.pop();
  UndoButton.ariaDisabled = String(undoable.length === 0);
  clearDraft();
  if (last) await send(last.target, last.value, "Restored");
}
