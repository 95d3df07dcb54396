// Stylesheets as values: `Css.Name`, `<Css shared />` and the css tag.

import { Fault, ask, page, recorder, repeatably } from "../page";
import { type Sheet, pictures, sheets } from "../values/kinds";

const values = new Map<number, object>();
const bySite = new Map<number, number>();

function newValue(index: number): object {
  const sheet: Sheet = { index, ...ask("sheet", index) };
  // Only a name that is missing gets as far as the proxy.
  const missing = new Proxy(
    {},
    {
      get(object, name) {
        if (typeof name === "symbol" || name === "then" || name === "toJSON" || name in object) return Reflect.get(object, name) as unknown;
        throw new Fault(`${sheet.file} has no class, id or keyframes named ${name}`, ask("nearestNames", { sheet: index, name }));
      },
    },
  );
  const value = Object.freeze(Object.setPrototypeOf({ ...sheet.keys }, missing) as object);
  sheets.set(value, sheet);
  return value;
}

/** Links a sheet from this page, after those that it links already. */
export function useSheet(index: number, substitutions?: unknown[]): object {
  const key = substitutions?.length ? JSON.stringify({ sheet: index, values: substitutions.map(substitution) }) : '{"sheet":' + index + "}";
  repeatably(key, (target) => (target.sheets[key] ??= { sheet: index, shared: false }));
  let value = values.get(index);
  if (!value) values.set(index, (value = newValue(index)));
  return value;
}

function substitution(value: unknown): string {
  if (typeof value === "string" || typeof value === "number" || pictures.has(value as object)) return String(value as string);
  throw new Fault(`a css template cannot hold a value of type ${typeof value}`, "Substitute strings, numbers and images only.");
}

export function css(site: number, substitutions: unknown[]): object {
  let index = bySite.get(site);
  if (index === undefined) bySite.set(site, (index = ask("sheetAt", site)));
  return useSheet(index, substitutions);
}

/** What a sheet composes from goes with it, or it would come later in the cascade. */
export function share({ index, composed }: Sheet): void {
  recorder?.refuse(); // which sheets it finds depends on the page
  for (const use of Object.values(page.sheets)) use.shared ||= use.sheet === index || !!composed?.includes(use.sheet);
}

/** Returns the page's sheets as JSON; see render.uses. */
export function sheetUses(): string {
  let uses = "";
  for (const key in page.sheets) uses += (uses && ",") + (page.sheets[key]?.shared ? '{"shared":true,' + key.slice(1) : key);
  return "[" + uses + "]";
}
