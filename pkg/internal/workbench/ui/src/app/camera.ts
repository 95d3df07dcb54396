// Where the canvas is, and how large.

import dom from "kastro/dom";

export const Stage = dom.main("Stage");
export const World = dom.div("World");
export const ZoomLevel = dom.span("ZoomLevel");

const LEAST = 0.02;
const MOST = 8;
/** Room around what is brought into view, with more above it for its names. */
const MARGIN = 40;
const ABOVE = 72;

let x = 0;
let y = 0;
export let zoom = 1;
/** What is kept in view while artboards find their sizes, until the user moves the canvas. */
let followed: Element | undefined;

function place(): void {
  World.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
  World.style.setProperty("--pixel", String(1 / zoom));
  const grid = 24 * zoom * 2 ** Math.ceil(Math.log2(0.7 / zoom));
  Stage.style.backgroundSize = `${grid}px ${grid}px`;
  Stage.style.backgroundPosition = `${x}px ${y}px`;
  ZoomLevel.textContent = Math.round(zoom * 100) + "%";
}

export function stayPut(): void {
  followed = undefined;
}

export function panBy(dx: number, dy: number): void {
  stayPut();
  x += dx;
  y += dy;
  place();
}

/** Zooms about a point of the window, or else the middle of the canvas. */
export function zoomTo(wanted: number, about?: { x: number; y: number }): void {
  const stage = Stage.getBoundingClientRect();
  const atX = about ? about.x - stage.left : stage.width / 2;
  const atY = about ? about.y - stage.top : stage.height / 2;
  const next = Math.min(Math.max(wanted, LEAST), MOST);
  const grown = next / zoom;
  zoom = next;
  panBy((atX - x) * (1 - grown), (atY - y) * (1 - grown));
}

/** Zooms by half a power of two, on steps that include 100%. */
export function zoomStep(direction: number): void {
  zoomTo(2 ** ((Math.round(2 * Math.log2(zoom)) + direction) / 2));
}

/** Fills the canvas with an element. Of a long page it shows the top. */
export function frame(element: Element): void {
  const stage = Stage.getBoundingClientRect();
  const box = element.getBoundingClientRect();
  const world = World.getBoundingClientRect();
  followed = element;
  if (box.width === 0) return;
  const width = box.width / zoom;
  const previews = element === World ? (World.firstElementChild as HTMLElement).offsetHeight : 0;
  const height = Math.min(box.height / zoom, Math.max(width, previews, 900));
  const left = (box.left - world.left) / zoom;
  const top = (box.top - world.top) / zoom;
  const room = stage.height - 2 * ABOVE;
  zoom = Math.max(LEAST, Math.min(1, (stage.width - 2 * MARGIN) / width, room / height));
  x = Math.round((stage.width - width * zoom) / 2 - left * zoom);
  y = Math.round(ABOVE + (room - height * zoom) / 2 - top * zoom);
  place();
}

/** Pans no more than it takes to see a box of the window, or its top left corner. */
export function reveal(box: DOMRect): void {
  const stage = Stage.getBoundingClientRect();
  const shift = (start: number, end: number, from: number, to: number): number =>
    start >= from && end <= to ? 0 : Math.max(from + MARGIN - start, Math.min(0, to - MARGIN - end));
  const dx = shift(box.left, box.right, stage.left, stage.right);
  const dy = shift(box.top, box.bottom, stage.top, stage.bottom);
  if (dx || dy) panBy(dx, dy);
}

export function startCamera(): void {
  followed = World;
  place();
  const sizes = new ResizeObserver(() => followed?.isConnected && frame(followed));
  sizes.observe(World);
  sizes.observe(Stage);
}
