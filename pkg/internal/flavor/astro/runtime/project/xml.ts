// Writes XML for feeds and sitemaps.

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Drops the characters that XML cannot hold in any form. */
// eslint-disable-next-line no-control-regex
export const escape = (value: unknown): string => String(value).replace(/[&<>"\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, (found) => ENTITIES[found] ?? "");

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

export type Attributes = Record<string, unknown>;

export const attributes = (given: Attributes): string =>
  Object.entries(given)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${escape(value)}"`))
    .join("");

/** An element around finished XML. */
export function element(name: string, inner: string, given?: Attributes): string {
  return `<${name}${given ? attributes(given) : ""}${inner ? `>${inner}</${name}>` : "/>"}`;
}

/** An element with text, or nothing if there is no value. */
export function text(name: string, value: unknown, given?: Attributes): string {
  return value === undefined || value === null ? "" : element(name, escape(value), given);
}
