// The panel that describes the selected element.

import dom from "kastro/dom";
import { type Sources, askCost, askSources } from "./api";
import { onBoard } from "./boards";
import { Stage } from "./camera";
import { type Card, cascade } from "./cascade";
import { writes, written } from "./edits";
import { drawField } from "./fields";
import { matchesOf } from "./matching";
import { arrange, baseName, copy, fill, keyed, part, sentence } from "./parts";
import { childrenOf, lineage, moveTo, nameOf, selection, sourceOf } from "./selection";

export const Welcome = dom.div("Welcome");
export const Details = dom.div("Details");
export const Announcer = dom.p("Announcer");

const MOST_CHILDREN = 12;

let asked = 0;
/** The URL whose cost is shown or on its way. */
let weighed = "";
let weighing = 0;

function drawRelatives(list: HTMLElement, elements: Element[]): void {
  const crumb = (element: Element): HTMLElement => {
    const source = sourceOf(element);
    // An element that starts a component goes by that one's name.
    const starts = source && source.component !== (element.parentElement && sourceOf(element.parentElement)?.component);
    const item = fill(copy("CrumbTemplate"), { button: starts && element.closest("body *") ? source.component : element.localName });
    part(item, "button").title = nameOf(element) + (source ? " in " + source.component : "");
    item.addEventListener("click", () => {
      moveTo(element);
      part(Details, "h2").focus();
    });
    return item;
  };
  list.replaceChildren(...elements.map(crumb));
  (list.parentElement as HTMLElement).hidden = elements.length === 0;
}

function drawSource(element: Element, { excerpt }: Sources): void {
  const marked = lineage(element).find(sourceOf);
  const source = marked && sourceOf(marked);
  const place = source ? `${excerpt?.file ?? source.file}:${source.line}` : (selection?.board.subject.file ?? "");
  fill(Details, { "#Component": source?.component ?? "Page", "#Element": nameOf(element), "#Place": place });
  part(Details, "#Unmarked").hidden = marked === element;
  const lines = excerpt?.lines ?? [];
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const drawLine = (text: string, i: number): HTMLElement => {
    const number = (excerpt?.first ?? 0) + i;
    const line = fill(copy("LineTemplate"), { ".number": String(number), code: text.slice(indent) });
    line.classList.toggle("current", number === source?.line);
    return line;
  };
  part(Details, "#Excerpt").replaceChildren(...lines.map(drawLine));
  drawRelatives(part(Details, "#Ancestors"), lineage(element).slice(1).reverse());
  drawRelatives(part(Details, "#Children"), childrenOf(element).slice(0, MOST_CHILDREN));
}

function drawCard(holder: Element, card: Card, element: Element): HTMLElement {
  const root = keyed(holder, card.key, "CardTemplate");
  const place = card.line ? `${card.file}:${card.line}` : card.file;
  const locked = card.rows.every((row) => row.locked) ? card.rows[0]?.locked : undefined;
  const selector = card.within.map((prelude, depth) => "  ".repeat(depth) + prelude).join("\n");
  fill(root, { ".selector": selector, ".place": baseName(place), ".locked": locked ? sentence("Read-only: " + locked) : "" });
  part(root, ".place").title = place;
  root.ariaLabel = card.within.join(" ");
  const list = part(root, ".rows");
  const rows = card.rows.map((row) => {
    const item = keyed(list, `${row.index} ${row.property}`, "RowTemplate");
    drawField(item, card, row, element);
    return item;
  });
  arrange(list, rows);
  return root;
}

const bytes = (count: number): string => (count < 10_000 ? `${count.toLocaleString("en")} B` : `${(count / 1000).toFixed(1)} kB`);

async function drawCost(): Promise<void> {
  if (!selection || selection.board.url === weighed) return;
  const { url, subject } = selection.board;
  const section = part(Details, "#Cost");
  const mine = ++weighing;
  weighed = url;
  section.ariaBusy = "true";
  const answer = await askCost(url, subject.preview);
  if (mine !== weighing) return;
  section.ariaBusy = "false";
  const cost = answer.ok && !answer.value.fault ? answer.value : undefined;
  const notes = cost?.script
    ? [`${bytes(cost.brotli)} with Brotli`, cost.data ? `${bytes(cost.data)} of data in the page` : "", cost.estimate ? "an estimate" : ""]
    : [answer.ok ? (answer.value.fault ?? `This ${subject.preview ? "preview" : "page"} ships none.`) : answer.error];
  fill(section, { "#Bytes": cost ? bytes(cost.script) : "", "#CostNote": notes.filter(Boolean).join(" · ") });
  const components = (cost?.components ?? []).map(({ name, place, alone }) => {
    const item = fill(copy("LiveTemplate"), { ".name": name, ".place": baseName(place), ".size": bytes(alone) + " alone" });
    item.title = place;
    return item;
  });
  part(section, "ul").replaceChildren(...components);
}

async function refresh(): Promise<void> {
  const mine = ++asked;
  await written();
  if (mine !== asked) return;
  if (!selection) {
    Details.hidden = true;
    Welcome.hidden = false;
    return;
  }
  const { element } = selection;
  // Its board is reloading, and will select its successor.
  if (!element.ownerDocument.defaultView) return;
  const matches = matchesOf(element);
  const source = lineage(element).map(sourceOf).find(Boolean);
  const ids = new Set(matches.flat().map((match) => match.id));
  const before = writes;
  const answer = await askSources(source?.file ?? "", source?.line ?? 0, Array.from(ids).filter(Boolean));
  if (mine !== asked || !answer.ok || !element.ownerDocument.defaultView) return;
  if (writes !== before) return refresh();
  drawSource(element, answer.value);
  for (const [name, cards] of Object.entries(cascade(element, matches, answer.value.rules))) {
    const holder = part(Details, `[data-section=${name}] .cards`);
    arrange(holder, cards.map((card) => drawCard(holder, card, element)));
  }
  Details.hidden = false;
  Welcome.hidden = true;
  await drawCost();
}

/** Takes in that the site has changed. */
export function inspectAnew(): void {
  weighed = "";
  void refresh();
}

export function startInspector(): void {
  Stage.addEventListener("selected", () => {
    const source = selection && sourceOf(selection.element);
    Announcer.textContent = selection ? nameOf(selection.element) + (source ? " in " + source.component : "") : "";
    void refresh();
  });
  Stage.addEventListener("edited", refresh);
  onBoard("board-styled", (board) => board === selection?.board && refresh());
}
