// Each of these sets something on an element, and keeps it current if the value is bound.
// Which one an attribute needs is known before the script is written.

import { watch } from "./signals";
import { current, withBase } from "./values";

export type Listener = [type: string, handler: EventListener, capture: boolean | undefined];

export type Target = HTMLElement & {
  /** The element that is on the page in its place; see graft.ts. */
  kept_?: Target;
  listeners_?: Listener[];
  properties_?: Set<string>;
  choose_?: (() => void) | undefined;
  /** Code holds it, so no other can take its place. */
  isNamed_?: boolean;
};

export function real<T extends Node>(node: T): T {
  return USES.grafts ? (((node as Node as Target).kept_ as Node as T) ?? node) : node;
}

/** Sets an attribute for which "false" is a value. */
export const worded = (element: Target, name: string, value: unknown): void =>
  watch(() => {
    let text = current(value);
    if (USES.dates && text instanceof Date) text = text.toISOString();
    if (BASE !== "/") text = withBase(element, name, text);
    if (text == null) real(element).removeAttribute(name);
    else real(element).setAttribute(name, text as string);
  });

export const attribute = (element: Target, name: string, value: unknown): void =>
  worded(element, name, (text = current(value)) => (text === true ? "" : text === false ? null : text));

/** Sets an attribute that is there or not. What is bound counts as a condition, so 0 and "" take it off. */
export const toggle = (element: Target, name: string, value: unknown): void =>
  watch(() => real(element).toggleAttribute(name, typeof value === "function" ? !!current(value) : value != null && value !== false));

const joined = (value: unknown, separator: string): unknown => {
  const list = current(value);
  if (!Array.isArray(list)) return list instanceof Element ? list.id : list;
  return list.map((item) => joined(item, separator)).filter((item) => item !== true && (item || item === 0)).join(separator) || null;
};

/** Sets an id, or an attribute that is a list of words. An element stands for its id. */
export const words = (element: Target, name: string, value: unknown): void => attribute(element, name, () => joined(value, name === "id" ? "." : " "));

const classes = (value: unknown): unknown => {
  const list = current(value) as Record<string, unknown>;
  if (!list || typeof list !== "object") return list;
  const items: unknown[] = Array.isArray(list) ? list.map(classes) : Object.keys(list).map((name) => current(list[name]) && name);
  return items.filter((item) => item && item !== true).join(" ") || null;
};

export const className = (element: Target, value: unknown): void => attribute(element, "class", () => classes(value));

/** Sets what a form shows, which its attributes do only until the visitor changes it. */
export const property = (element: Target, name: string, value: unknown): void => {
  if (USES.grafts) (element.properties_ ??= new Set()).add(name);
  watch(() => void ((real(element) as unknown as Record<string, unknown>)[name] = current(value) ?? ""));
};

/** Sets the value of a select, which may be a list. One that is bound holds when the options change. */
export const choose = (element: Target, value: unknown): void => {
  const apply = (element.choose_ = (): void => {
    const chosen = [current(value)].flat().map(String);
    for (const option of (real(element) as HTMLSelectElement).options) option.selected = chosen.includes(option.value);
  });
  watch(apply);
  if (typeof value === "function") new MutationObserver(() => real(element).choose_?.()).observe(element, { childList: true, subtree: true });
};

// Styles are set through the CSSOM, which a Content Security Policy allows.
export const cssText = (element: Target, value: unknown): void => watch(() => void (real(element).style.cssText = (current(value) as string) || ""));

export const style = (element: Target, value: unknown, nodisplay?: unknown, noshow?: unknown): void =>
  watch(() => {
    const rules = current(value) as Record<string, unknown> | string;
    const declarations = real(element).style;
    declarations.cssText = typeof rules === "string" ? rules : "";
    for (const key in typeof rules === "object" ? rules : {}) {
      const name = key.startsWith("--") ? key : key.replace(/[A-Z]/g, "-$&").toLowerCase();
      const item = current((rules as Record<string, unknown>)[key]) as string;
      // A property that takes no bare number ignores the second.
      if (typeof item === "number") declarations.setProperty(name, `${item as number}px`);
      if (item != null && typeof item !== "boolean") declarations.setProperty(name, item);
    }
    if (current(nodisplay)) declarations.display = "none";
    if (current(noshow)) declarations.opacity = "0";
  });

export const rawHTML = (element: Target, value: unknown): void =>
  watch(() => {
    const html = current(value) as { __html?: unknown } | undefined;
    real(element).innerHTML = (current(typeof html === "object" ? html?.__html : html) as string) || "";
  });

export const listen = (element: Target, type: string, handler: EventListener, capture?: boolean): void => {
  if (USES.grafts || USES.elements) (element.listeners_ ??= []).push([type, handler, capture]);
  element.addEventListener(type, handler, capture);
};

/** Takes a handler, a list of them, or none. */
export const listenAll = (element: Target, type: string, handlers: unknown, capture?: boolean): void => {
  for (const handler of [handlers].flat(9)) if (handler) listen(element, type, handler as EventListener, capture);
};

export const unlisten = (element: Target): void => element.listeners_?.splice(0).forEach((listener) => element.removeEventListener(...listener));
