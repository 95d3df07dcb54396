// The list of subjects and the toolbar, which say what the canvas shows.

import dom from "kastro/dom";
import type { Subject } from "./api";
import { allBoards, drawBoards } from "./boards";
import { frame } from "./camera";
import { arrange, baseName, fill, keyed, part } from "./parts";
import { Hovered, Selected, outline, select, selection } from "./selection";
import { AUTO, catalogue, grouped, isShown, remember, settings, subjects } from "./settings";

export const Filter = dom.input("Filter");
export const Shelves = dom.div("Shelves");
export const LibraryNote = dom.p("LibraryNote");
export const Widths = dom.div("Widths");
export const Languages = dom.div("Languages");
export const Schemes = dom.div("Schemes");
export const Blank = dom.p("Blank");

const PRESETS = [AUTO, 375, 768, 1280];
/** Of pages. The filter finds the rest. */
const MOST_LISTED = 200;

export function draw(): void {
  remember(catalogue.key, settings);
  outline(Hovered);
  outline(Selected);
  drawBoards();
  if (selection && !selection.board.root.isConnected) select();
  Blank.hidden = allBoards().length > 0;
  drawLibrary();
  const widths = Array.from(new Set([...PRESETS, ...settings.widths])).sort((a, b) => a - b);
  drawChips(Widths, widths, settings.widths, (width) => (width === AUTO ? "Auto" : String(width)));
  drawChips(Languages, catalogue.languages, settings.languages, (lang) => lang);
  drawChips(Schemes, ["light", "dark"], settings.schemes, (scheme) => (scheme === "light" ? "Light" : "Dark"));
  (Languages.parentElement as HTMLElement).hidden = catalogue.languages.length < 2;
}

/** Draws a choice of one or more. A chip that is the only one chosen stays so. */
function drawChips<T>(holder: HTMLElement, all: T[], chosen: T[], label: (value: T) => string): void {
  const chip = (value: T): HTMLElement => {
    const button = keyed(holder, String(value), "ChipTemplate");
    button.textContent = label(value);
    button.ariaPressed = String(chosen.includes(value));
    button.onclick = () => {
      const next = all.filter((each) => (each === value) !== chosen.includes(each));
      if (next.length > 0) chosen.splice(0, chosen.length, ...next);
      draw();
    };
    return button;
  };
  arrange(holder, all.map(chip));
}

export function addWidth(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement;
  event.preventDefault();
  settings.widths = Array.from(new Set([...settings.widths, part<HTMLInputElement>(form, "input").valueAsNumber])).sort((a, b) => a - b);
  form.reset();
  draw();
}

function drawItem(list: Element, subject: Subject): HTMLElement {
  const item = fill(keyed(list, subject.id, "ItemTemplate"), { button: subject.title });
  const box = part<HTMLInputElement>(item, "input");
  const button = part(item, "button");
  box.checked = isShown(subject);
  box.ariaLabel = `Show ${subject.title}`;
  box.onchange = () => {
    settings.shown[subject.id] = box.checked;
    draw();
  };
  button.title = subject.file;
  button.onclick = () => {
    settings.shown[subject.id] = true;
    draw();
    const row = allBoards().find((board) => board.subject.id === subject.id)?.root.parentElement;
    if (row) frame(row);
  };
  return item;
}

export function drawLibrary(): void {
  const words = Filter.value.toLowerCase().split(/\s+/);
  const found = subjects().filter(({ title, file }) => words.every((word) => `${title} ${file}`.toLowerCase().includes(word)));
  let unlisted = 0;
  const shelves = grouped(found).map(([file, all]) => {
    const shelf = fill(keyed(Shelves, file, "ShelfTemplate"), { h2: baseName(file) || "Pages" });
    const list = part(shelf, "ul");
    const listed = all.filter((subject, i) => i < MOST_LISTED || settings.shown[subject.id]);
    unlisted += all.length - listed.length;
    part(shelf, "h2").title = file;
    arrange(list, listed.map((subject) => drawItem(list, subject)));
    return shelf;
  });
  arrange(Shelves, shelves);
  if (found.length === 0 && Filter.value) LibraryNote.textContent = "Nothing has that name.";
  else if (unlisted > 0) LibraryNote.textContent = `The filter finds ${unlisted.toLocaleString("en")} more.`;
  else if (subjects().some((subject) => subject.preview)) LibraryNote.textContent = "";
  else LibraryNote.textContent = "No previews yet. Export components from a file such as src/Button.preview.jsx, and they appear here.";
}
