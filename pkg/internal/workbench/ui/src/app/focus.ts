// Keeps the focus where the user has put it. A page in an artboard may ask for it whenever it
// loads, through autofocus, a script or a dialog, and each save can load it again.

import { onBoard } from "./boards";

/** Set while the browser acts on a click or on Tab, which are how a user moves the focus. */
let moving = false;
let returning = false;

/** Reports whether the focus is on its way back to where an artboard took it from. */
export const isReturning = (): boolean => returning;

function watch(view: Window): void {
  const note = (event: Event): void => {
    moving = event.type === "mousedown" || (event as KeyboardEvent).key === "Tab";
    if (moving) setTimeout(() => (moving = false));
  };
  for (const type of ["mousedown", "keydown"]) view.addEventListener(type, note, true);
}

function takeBack(element: HTMLElement): void {
  const frame = document.activeElement;
  // A click in a frame of the page's own cannot be seen from here.
  if (!(frame instanceof HTMLIFrameElement) || frame.contentDocument?.activeElement?.matches("iframe:hover")) return;
  returning = true;
  element.focus({ preventScroll: true });
  returning = false;
}

/** Calls a function when the user has left a field for something else in the workbench. */
export function onLeave(field: HTMLElement, left: () => void): void {
  field.addEventListener("blur", (event) => {
    if (moving || event.relatedTarget) return left();
    // Going to another window, perhaps to copy a value, is not leaving. Nor is it if the field has gone.
    setTimeout(() => document.hasFocus() && document.activeElement === document.body && field.checkVisibility() && left());
  });
}

export function startFocus(): void {
  watch(window);
  onBoard("board-loaded", (board) => watch(board.frame.contentWindow as Window));
  addEventListener("focusout", ({ target, relatedTarget }) => {
    if (moving || relatedTarget) return;
    // The first is in time for the next key if a script took the focus, the second if the browser did.
    queueMicrotask(() => takeBack(target as HTMLElement));
    setTimeout(() => takeBack(target as HTMLElement));
  });
}
