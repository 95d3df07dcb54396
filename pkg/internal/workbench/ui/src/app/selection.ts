// The selected element, and the outlines on the canvas.

import dom from "kastro/dom";
import { type Board, onBoard } from "./boards";
import { Stage, reveal, stayPut } from "./camera";
import { fill, part } from "./parts";

export const Hovered = dom.div("Hovered");
export const Selected = dom.div("Selected");

export interface Selection {
  board: Board;
  element: Element;
  /** The element's place among its siblings at each level, which outlasts a reload. */
  path: number[];
}

export let selection: Selection | undefined;

/** Where an element was written; see compile.traceAttribute. */
export function sourceOf(element: Element): { file: string; line: number; component: string } | undefined {
  const match = /^(.*):(\d+):\d+ (.*)$/.exec(element.getAttribute("data-kastro") ?? "");
  return match ? { file: match[1] as string, line: Number(match[2]), component: match[3] as string } : undefined;
}

export function nameOf(element: Element): string {
  return element.localName + (element.classList[0] ? "." + element.classList[0] : "");
}

/** Returns an element and its ancestors, innermost first. */
export function lineage(element: Element): Element[] {
  return element.parentElement ? [element, ...lineage(element.parentElement)] : [element];
}

/** Returns the children that take up room. */
export function childrenOf(element: Element): Element[] {
  return Array.from(element.children).flatMap((child) => {
    if (child.localName === "kastro-errors") return [];
    return child.getClientRects().length > 0 || getComputedStyle(child).display === "contents" ? [child] : [];
  });
}

export function outline(which: HTMLElement, board?: Board, element?: Element): void {
  which.hidden = !element?.isConnected;
  // An outline must not go with a board that is removed.
  const parent = board && !which.hidden ? board.paper : Stage;
  if (which.parentElement !== parent) parent.append(which);
  if (!element || which.hidden) return;
  const { left, top, width, height } = element.getBoundingClientRect();
  Object.assign(which.style, { left: left + "px", top: top + "px", width: width + "px", height: height + "px" });
  const { padding, borderWidth } = getComputedStyle(element);
  Object.assign(part(which, ".padding").style, { borderWidth: padding, inset: borderWidth });
  fill(which, { ".tag": `${nameOf(element)}  ${Math.round(width)} × ${Math.round(height)}` });
}

export function select(board?: Board, element?: Element): void {
  const place = (each: Element): number => Array.from(each.parentElement?.children ?? []).indexOf(each);
  selection = board && element && { board, element, path: lineage(element).slice(0, -1).map(place).reverse() };
  if (selection) stayPut();
  outline(Selected, board, element);
  Stage.dispatchEvent(new Event("selected"));
}

/** Selects an element of the selected board, if there is one, and brings it into view. */
export function moveTo(element: Element | null | undefined): void {
  if (!selection || !element) return;
  element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
  select(selection.board, element);
  reveal(Selected.getBoundingClientRect());
}

export function moveAlong(step: number): void {
  const parent = selection?.element.parentElement;
  if (!selection || !parent) return;
  const siblings = childrenOf(parent);
  moveTo(siblings[siblings.indexOf(selection.element) + step]);
}

export function startSelection(): void {
  const redraw = (board: Board): void => {
    if (selection?.board === board) outline(Selected, board, selection.element);
  };
  onBoard("board-moved", redraw);
  onBoard("board-styled", redraw);
  onBoard("board-loaded", (board) => {
    if (selection?.board !== board) return;
    let element = board.frame.contentDocument?.documentElement as Element;
    for (const index of selection.path) {
      const child = element.children[index];
      if (!child) break;
      element = child;
    }
    select(board, element);
  });
}
