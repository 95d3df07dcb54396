// What the modules of .pc files call; see package paperclip.

import { Fault, attributeValue, page } from "kastro:core";

/** The page that shows previews, if this is one. */
let previewed: unknown;

export function previewing(): void {
  previewed = page;
}

/** Stops at the tag of a component that lacks a required prop. A preview gets a warning, and needs no handlers. */
export function need(component: string, required: Record<string, unknown>): void {
  let missing = Object.keys(required).filter((name) => required[name] === undefined);
  if (previewed === page) missing = missing.filter((name) => !/^on[A-Z:]/.test(name));
  if (missing.length === 0) return;
  const message = `${component} needs the ${missing.length > 1 ? "props" : "prop"} ${missing.join(", ")}`;
  const hint = `${missing[0] === "children" ? "Put something between its tags" : `Pass ${missing[0]}`}, or make it optional in the component: {${missing[0]}?}.`;
  const { site } = page.context;
  if (previewed !== page) throw new Fault(message, hint, site);
  page.warnings.push({ message, hint, site });
}

/** Joins the parts of an attribute. One that is absent adds nothing. */
export function text(name: string, parts: unknown[]): string {
  let joined = "";
  for (const part of parts) {
    const value = attributeValue(name, part);
    if (typeof value === "string") joined += value;
  }
  return joined;
}

export function classes(list: unknown[]): string {
  return text("class", [list]);
}

/** Gives each of some classes the names that it has in a table, if it is there. */
export function pick(table: Record<string, string[]>, written: string): string {
  return classes(written.split(/\s+/).map((name) => (Object.hasOwn(table, name) ? table[name] : name)));
}
