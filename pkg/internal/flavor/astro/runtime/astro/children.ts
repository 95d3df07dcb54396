// Astro's rules for what an expression renders. They turn any value into a child that
// the walk knows.

import { Node, Template, isTranslated, rawText } from "kastro:core";

/** A site so far below zero that no child's number reaches a real one. */
const NOWHERE = -(2 ** 30);

export const html = (text: string): Template => new Template(NOWHERE, [text]);

async function collect(items: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Applies `each` to what a promise or an iterable holds. It returns undefined for any other object. */
function within(value: object, each: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => each(item));
  if (typeof (value as Partial<Promise<unknown>>).then === "function") return Promise.resolve(value).then(each);
  if (Symbol.iterator in value && !(value instanceof String)) return Array.from(value as Iterable<unknown>, (item) => each(item));
  if (Symbol.asyncIterator in value) return collect(value as AsyncIterable<unknown>).then(each);
  return undefined;
}

/** What Astro.slots.render gives for a slot with arguments: text that is rendered as markup. */
export class Rendered extends String {}

/** Calls a function when the walk gets to it. One in a slot may be meant for Astro.slots.render alone. */
function later(make: () => unknown): Iterable<unknown> {
  return { [Symbol.iterator]: () => [child(make())].values() };
}

export function child(value: unknown, args?: unknown[]): unknown {
  if (typeof value === "string" || value instanceof Template || value instanceof Node) return value;
  if (!value) return typeof value === "number" ? value : undefined;
  if (typeof value === "function") return args ? child(value(...args)) : later(value as () => unknown);
  if (typeof value !== "object") return String(value as string);
  if (value instanceof Rendered) return html(String(value));
  return isTranslated(value) ? value : (within(value, child) ?? String(value as unknown));
}

/** Markup and children in turn. A child that is a function gets `args`. */
export function markup(parts: unknown[], args?: unknown[]): Template {
  for (let i = 1; i < parts.length; i += 2) parts[i] = child(parts[i], args);
  return new Template(NOWHERE, parts);
}

/** The content that set:html gives an element. */
export function raw(value: unknown, tag: string): unknown {
  if (typeof value === "string") return html(tag === "script" || tag === "style" ? rawText(tag, undefined, value) : value);
  if (typeof value !== "object" || !value) return child(value);
  if (value instanceof String) return raw(String(value), tag);
  if (value instanceof Uint8Array) return raw(new TextDecoder().decode(value), tag);
  if ("text" in value && value instanceof Response) return raw(value.text(), tag);
  return within(value, (item) => raw(item, tag)) ?? child(value);
}
