// The mouse, the trackpad, fingers and the keyboard on the canvas.

import dom from "kastro/dom";
import { type Board, allBoards, boardOf, load, onBoard } from "./boards";
import { Stage, World, frame, panBy, reveal, zoom, zoomStep, zoomTo } from "./camera";
import { Hovered, childrenOf, moveAlong, moveTo, outline, select, selection } from "./selection";

export const InspectButton = dom.button("InspectButton");
export const InteractButton = dom.button("InteractButton");

interface Point {
  x: number;
  y: number;
}

/** How far a pointer may slip in a click. */
const SLIP = 4;
const KEY_PAN = 80;

const pointers = new Map<number, Point>();
let dragging = false;
let under: Board | undefined;

const isInteractive = (): boolean => Stage.dataset.mode === "interact";

export function setMode(mode: "inspect" | "interact"): void {
  Stage.dataset.mode = mode;
  InspectButton.ariaPressed = String(mode === "inspect");
  InteractButton.ariaPressed = String(mode === "interact");
  outline(Hovered);
  for (const board of allBoards()) {
    board.frame.inert = mode === "inspect";
    // A form or a script may have led the frame away.
    const address = board.frame.contentDocument?.location;
    if (board.frame.src && address?.href !== "about:blank" && address?.href.split("#")[0] !== board.frame.src) load(board);
  }
}

/** Returns the board and the element under a pointer. */
function hit(event: MouseEvent): [Board, Element] | [] {
  const board = (event.target as Element).closest(".paper") ? boardOf(event.target) : undefined;
  // Nothing in an inert frame can be hit.
  if (under && under !== board) under.frame.inert = !isInteractive();
  under = board;
  if (!board) return [];
  board.frame.inert = false;
  const box = board.frame.getBoundingClientRect();
  const element = board.frame.contentDocument?.elementFromPoint((event.clientX - box.left) / zoom, (event.clientY - box.top) / zoom);
  return element ? [board, element] : [];
}

export function onPointerDown(event: PointerEvent): void {
  if (event.button > 1 || !isOnCanvas(event)) return;
  if (event.button === 1) event.preventDefault();
  dragging = pointers.size > 0;
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
}

const isOnCanvas = (event: Event): boolean => !(event.target as Element).closest(".floating");

export function onPointerMove(event: PointerEvent): void {
  if (event.buttons === 0) pointers.delete(event.pointerId);
  const last = pointers.get(event.pointerId);
  const now = { x: event.clientX, y: event.clientY };
  if (!last) {
    outline(Hovered, ...(hit(event) as [Board?, Element?]));
    return;
  }
  if (!dragging && Math.hypot(now.x - last.x, now.y - last.y) < SLIP) return;
  dragging = true;
  Stage.setPointerCapture(event.pointerId);
  Stage.classList.add("dragging");
  pointers.set(event.pointerId, now);
  const other = Array.from(pointers.values()).find((point) => point !== now);
  const distance = (point: Point): number => (other ? Math.hypot(point.x - other.x, point.y - other.y) : 0);
  panBy((now.x - last.x) / pointers.size, (now.y - last.y) / pointers.size);
  if (other && distance(last) > 0) zoomTo((zoom * distance(now)) / distance(last), { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
}

export function onPointerUp(event: PointerEvent): void {
  pointers.delete(event.pointerId);
  Stage.classList.remove("dragging");
}

export function onPointerLeave(event: PointerEvent): void {
  hit(event);
  outline(Hovered);
}

export function onClick(event: MouseEvent): void {
  if ((dragging && event.detail > 0) || !isOnCanvas(event)) return;
  const named = (event.target as Element).closest(".board-name") && boardOf(event.target);
  const body = named?.frame.contentDocument?.body;
  if (!named || !body) select(...(hit(event) as [Board?, Element?]));
  else select(named, childrenOf(body).length === 1 ? childrenOf(body)[0] : body);
}

export function onDoubleClick(event: MouseEvent): void {
  const board = boardOf(event.target);
  if (board) frame(board.root);
}

export function onFocusIn(event: FocusEvent): void {
  const target = event.target as Element;
  if (target.matches(".board-name:focus-visible")) reveal((target.parentElement as Element).getBoundingClientRect());
}

/** A pinch on a trackpad comes as a wheel with Ctrl. */
function onWheel(event: WheelEvent, at: Point): void {
  event.preventDefault();
  const unit = event.deltaMode === 0 ? 1 : 32;
  const dx = event.deltaX * unit;
  const dy = event.deltaY * unit;
  if (event.ctrlKey || event.metaKey) zoomTo(zoom * Math.exp(-Math.min(Math.max(dy, -25), 25) / 100), at);
  else if (event.shiftKey && dx === 0) panBy(-dy, 0);
  else panBy(-dx, -dy);
}

export function onKeyDown(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const element = event.shiftKey ? undefined : selection?.element;
  const actions: Record<string, () => void> = {
    ArrowUp: () => (element ? moveTo(element.parentElement) : panBy(0, KEY_PAN)),
    ArrowDown: () => (element ? moveTo(childrenOf(element)[0]) : panBy(0, -KEY_PAN)),
    ArrowLeft: () => (element ? moveAlong(-1) : panBy(KEY_PAN, 0)),
    ArrowRight: () => (element ? moveAlong(1) : panBy(-KEY_PAN, 0)),
    Escape: () => (isInteractive() ? setMode("inspect") : select()),
    "+": () => zoomStep(1),
    "=": () => zoomStep(1),
    "-": () => zoomStep(-1),
    "0": () => zoomTo(1),
    "1": () => frame(World),
    "2": () => frame((selection?.board ?? boardOf(event.target))?.root ?? World),
    e: () => document.querySelector<HTMLElement>(".value:not([readonly])")?.focus(),
    i: () => setMode(isInteractive() ? "inspect" : "interact"),
    "?": () => document.querySelector("dialog")?.showModal(),
  };
  const action = actions[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

function canScroll(element: Element | null, down: boolean): boolean {
  if (!element) return false;
  const scrolls = !element.parentElement || /auto|scroll/.test(getComputedStyle(element).overflowY);
  const room = down ? element.scrollHeight - element.clientHeight - element.scrollTop : element.scrollTop;
  return (scrolls && room > 1) || canScroll(element.parentElement, down);
}

/** Takes the events that the canvas needs from a board that is being used. */
function listenIn(board: Board): void {
  const view = board.frame.contentWindow as Window;
  const wheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey && canScroll(event.target as Element, event.deltaY > 0)) return;
    const box = board.frame.getBoundingClientRect();
    onWheel(event, { x: box.left + event.clientX * zoom, y: box.top + event.clientY * zoom });
  };
  view.addEventListener("wheel", wheel, { passive: false });
  view.addEventListener("keydown", (event) => {
    // A dialog of the page's own has the first claim.
    if (event.key !== "Escape" || event.defaultPrevented || view.document.querySelector(":modal, :popover-open")) return;
    setMode("inspect");
    Stage.focus();
  });
  // A board shows one page, so a link to another leads nowhere.
  view.addEventListener("click", (event) => {
    const link = (event.target as Element).closest?.("a[href]");
    if (link && !link.getAttribute("href")?.startsWith("#")) event.preventDefault();
  });
}

export function startInput(): void {
  Stage.addEventListener("wheel", (event) => isOnCanvas(event) && onWheel(event, { x: event.clientX, y: event.clientY }), { passive: false });
  // Safari has events of its own for a pinch on a trackpad.
  let before = 1;
  Stage.addEventListener("gesturestart", () => (before = zoom));
  Stage.addEventListener("gesturechange", (event) => {
    const { scale, clientX, clientY } = event as MouseEvent & { scale: number };
    event.preventDefault();
    if (pointers.size === 0) zoomTo(before * scale, { x: clientX, y: clientY });
  });
  onBoard("board-loaded", listenIn);
}
