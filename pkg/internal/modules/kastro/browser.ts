// What kastro/dom does in the browser. It is compiled like a site's own code, so a
// script holds only the functions that it uses. The simplest are not even called:
// package client writes their bodies in place.

import dom from "kastro/dom";

/** A text node that remembers what the build wrote in it. */
type Preserved = Text & { built?: string };

export const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

export const show = (element: HTMLElement): void => {
  element.hidden = false;
  element.style.display = "";
};

export const hide = (element: HTMLElement): void => {
  element.style.display = "none";
};

export const showById = (id: string): void => show(byId(id));

export const hideById = (id: string): void => hide(byId(id));

/** Returns the text that an element starts with, after adding it if there is none. */
const leadingText = (element: Element): Preserved => {
  if (element.firstChild?.nodeType !== 3) element.prepend("");
  return element.firstChild as Preserved;
};

export const update = (element: Element, text: string): void => {
  leadingText(element).data = text;
};

export const setPreserve = (element: Element, text?: string): void => {
  const node = leadingText(element);
  node.built ??= node.data;
  node.data = text ?? node.built;
};

export const appendPreserve = (element: Element, text?: string): void => {
  const node = leadingText(element);
  node.data = (node.built ??= node.data) + (text ?? "");
};

export const bindDropdown = (button: HTMLElement, menu: HTMLElement): void => {
  let open: boolean;
  const set = (value: boolean): void => {
    button.setAttribute("aria-expanded", `${(open = value)}`);
    // oxlint-disable-next-line no-cond-assign -- every byte here ships
    menu.style.display = (menu.hidden = !open) ? "none" : "";
  };
  set(false);
  document.addEventListener("click", (event) => {
    const path = event.composedPath();
    if (!path.includes(menu)) set(path.includes(button) && !open);
  }, true);
  document.addEventListener("keydown", (event) => {
    if (open && event.key === "Escape") {
      set(false);
      button.focus();
    }
  });
};

export const dropdown = (button: HTMLElement, menu: HTMLElement) => (): void => bindDropdown(button, menu);

/** Makes the script need a worker, even if no handler does. */
export const started = (worker: Worker) => (): Worker => worker;

/** An image's toString. */
export function imageAddress(this: { src: string }): string {
  return this.src;
}

export const run = (fn: () => void): void => fn();

/** What waits for all components to start, on a page where start-up code can add to that. */
export const waiting: (() => void)[] = [];
let hasStarted = false;

export const runWhenStarted = (fn: () => void): void => {
  if (hasStarted) fn();
  else waiting.push(fn);
};

export const finishStarting = (): void => {
  for (const fn of waiting) fn();
  hasStarted = true;
};

export const schedule = (fn: () => void, delay?: number): void => {
  setTimeout(fn, delay);
};

export const scheduled = (fn: () => void, delay?: number) => (): void => {
  setTimeout(fn, delay);
};

export const i18n = <T>(texts: Record<string, T>): T | undefined => texts[dom.Lang];
