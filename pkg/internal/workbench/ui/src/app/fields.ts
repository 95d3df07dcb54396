// One declaration in the inspector: its value as a field, with a picker for each colour.

import { Stage } from "./camera";
import type { Card, Row } from "./cascade";
import { clearDraft, draft } from "./drafts";
import { type Target, readingOf, save, say, undo } from "./edits";
import { isReturning, onLeave } from "./focus";
import { arrange, copy, fill, part, sentence } from "./parts";
import { objection } from "./validity";
import { coloursIn, nudge, toHex } from "./values";

interface Field {
  root: HTMLElement;
  input: HTMLTextAreaElement;
  /** What the file has, as far as is known. */
  saved: string;
  /** Undefined if the value is locked. */
  target: Target | undefined;
  /** The one that is selected, whose variables a value is checked with. */
  element: Element;
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** How long after the last arrow key a number is saved. */
const NUDGE_PAUSE = 400;

const fields = new WeakMap<Element, Field>();

function drawSwatches(field: Field, property: string): void {
  const holder = part(field.root, ".swatches");
  const swatches = coloursIn(field.input.value).map(({ text }, i) => {
    const swatch = (holder.children[i] as HTMLElement | undefined) ?? copy("SwatchTemplate");
    const picker = part<HTMLInputElement>(swatch, "input");
    swatch.style.setProperty("--colour", text);
    picker.value = toHex(text).rgb;
    picker.disabled = !field.target;
    picker.ariaLabel = `Colour ${i + 1} of ${property}`;
    return swatch;
  });
  arrange(holder, swatches);
}

function changed(field: Field): void {
  // What is typed after an arrow key must not be saved with it.
  clearTimeout(field.timer);
  field.input.ariaInvalid = null;
  if (!field.target) return;
  drawSwatches(field, field.target.property);
  draft(field.target, field.input.value);
}

async function commit(field: Field): Promise<void> {
  const { input, target, saved } = field;
  const value = input.value.trim().replace(/\s*;$/, "");
  clearTimeout(field.timer);
  if (!target || input.value === saved) return;
  input.value = value;
  if (value === saved) return clearDraft();
  const fault = objection(target.property, saved, value, field.element);
  if (fault) {
    input.ariaInvalid = "true";
    clearDraft();
    return say(`Not saved: ${fault}.`, true);
  }
  field.saved = value;
  const answer = await save(target, value, saved);
  if (!answer.ok) {
    field.saved = saved;
    // After a conflict the field gives way to what the file has now. Otherwise it can be mended.
    if (answer.status === 409) input.value = saved;
    else input.ariaInvalid = "true";
  }
  Stage.dispatchEvent(new Event("edited"));
}

function onKeyDown(field: Field, event: KeyboardEvent): void {
  const { input } = field;
  const direction = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
  const step = direction * (event.shiftKey ? 10 : event.altKey ? 0.1 : 1);
  const nudged = direction && field.target && !input.value.includes("\n") ? nudge(input.value, input.selectionStart, step) : undefined;
  if (event.isComposing) return;
  if (nudged) {
    input.value = nudged.text;
    input.setSelectionRange(nudged.at, nudged.at);
    changed(field);
    field.timer = setTimeout(() => commit(field), NUDGE_PAUSE);
  } else if (event.key === "Enter" && !event.shiftKey) void commit(field);
  else if (event.key === "Escape" && input.value === field.saved) Stage.focus();
  else if (event.key === "Escape") {
    input.value = field.saved;
    changed(field);
    clearDraft();
    Stage.dispatchEvent(new Event("edited"));
  } else if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey && input.value === field.saved) void undo();
  else return;
  event.preventDefault();
}

function onPick(field: Field, picker: HTMLInputElement): void {
  const { value } = field.input;
  const colour = coloursIn(value)[Array.from(field.root.querySelectorAll("input")).indexOf(picker)];
  if (!colour) return;
  const { alpha } = toHex(colour.text);
  field.input.value = value.slice(0, colour.start) + picker.value + (alpha === "00" ? "" : alpha) + value.slice(colour.start + colour.text.length);
  changed(field);
}

function create(root: HTMLElement, element: Element): Field {
  const field: Field = { root, input: part(root, "textarea"), saved: "", target: undefined, element, timer: undefined };
  const { input } = field;
  root.addEventListener("input", (event) => (event.target === input ? changed(field) : onPick(field, event.target as HTMLInputElement)));
  root.addEventListener("change", (event) => event.target !== input && commit(field));
  input.addEventListener("focus", () => input.value === field.saved && !isReturning() && input.select());
  onLeave(input, () => input.ariaInvalid !== "true" && void commit(field));
  input.addEventListener("keydown", (event) => onKeyDown(field, event));
  fields.set(root, field);
  return field;
}

/** Shows a declaration. A field that is being changed keeps its text, and the reading that this started from. */
export function drawField(root: HTMLElement, card: Card, row: Row, element: Element): void {
  const field = fields.get(root) ?? create(root, element);
  const { input } = field;
  field.element = element;
  root.classList.toggle("overridden", row.overridden);
  if (input.value !== field.saved) return;
  const { index, property, important, stamp } = row;
  field.target = stamp ? { rule: card.id, index, property, important, reading: readingOf(stamp) } : undefined;
  field.saved = row.value;
  if (input.value !== row.value) input.value = row.value;
  input.readOnly = !stamp;
  input.ariaLabel = property + (row.overridden ? ", overridden" : "");
  input.title = row.locked ? sentence(row.locked) : (row.place ?? "");
  root.dataset.property = property;
  fill(root, { ".property": property, ".important": important ? "!important" : "" });
  drawSwatches(field, property);

  // A variable's colour is changed where it is defined, and only shown here.
  const name = /^var\(\s*(--[^\s,)]+)\s*\)$/.exec(row.value)?.[1];
  const resolved = name ? getComputedStyle(element).getPropertyValue(name) : "";
  const dot = part(root, ".dot");
  dot.hidden = !CSS.supports("color", resolved);
  dot.style.background = resolved;
  dot.style.colorScheme = element.ownerDocument.defaultView?.matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}
