// What something that is bound stands for now.

import { Fault, describe, isBindable, isTranslated, translate } from "kastro:core";

export const current = (value: unknown): unknown => (isBindable(value) ? current(value()) : value);

const isData = (value: unknown): value is object => Array.isArray(value) || (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype);

export const hasBound = (value: unknown, depth = 0): boolean => isBindable(value) || (depth < 8 && isData(value) && Object.values(value).some((item) => hasBound(item, depth + 1)));

/** Reads all that is bound in an attribute, as in class={["row", { done }]}. */
export function settled(bound: unknown): unknown {
  const value = current(bound);
  if (!hasBound(value)) return value;
  return Array.isArray(value) ? value.map(settled) : Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, settled(item)]));
}

/** Returns what a child shows, if that is only text. */
export function textOf(child: unknown): string | undefined {
  if (child === null || child === undefined || typeof child === "boolean") return "";
  if (typeof child === "string" || typeof child === "number" || typeof child === "bigint") return String(child);
  if (isTranslated(child)) return textOf(translate(child));
  const texts = Array.isArray(child) ? child.map(textOf) : [undefined];
  return texts.includes(undefined) ? undefined : texts.join("");
}

export function itemsOf(each: unknown): unknown[] {
  const list = current(each) || [];
  if (typeof list !== "object" || !(Symbol.iterator in list)) {
    throw new Fault(`For needs a list as \`each\`, but got ${describe(list)}`, "Pass an array, or a signal or a function that gives one. For an object, use Object.entries.");
  }
  return [...(list as Iterable<unknown>)];
}
