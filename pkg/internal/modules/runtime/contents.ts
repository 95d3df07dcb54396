// Notes what some code would read inside objects and lists. The browser runs it on the
// values as the build leaves them, which is right only if those have not changed.

import { proxies } from "./closures";
import { isObject } from "./page";
import type { Effects, Hop } from "./reach";
import { own } from "./slots";
import { standIns } from "./standins";

type Keys = Effects["keys"];

export type Contents = { object: object; keys: Keys; values: unknown[] }[];

/** The objects whose insides have been noted, for each set of keys. */
export type Noted = Map<string, Set<unknown>>;

function isList(value: unknown): value is Iterable<unknown> {
  return isObject(value) && !proxies.has(value) && (Array.isArray(value) || value instanceof Set || value instanceof Map);
}

function valuesOf(object: object, keys: Keys): unknown[] {
  if (isList(object)) return object instanceof Map ? [...object].flat() : [...object];
  // A step that is put off adds the property that it assigns, with no value yet.
  return [...(keys ?? Object.keys(object))].map((key) => own(object, key)?.value).filter((value) => value !== undefined && !standIns.has(value as object));
}

/**
 * Returns what can be read from the values that the trails end at, or call a method of.
 * It does not go into what is noted already, so a list's rows do not each walk the list.
 */
export function contentsOf({ trails, keys }: Effects, noted: Noted = new Map()): Contents {
  const name = JSON.stringify(keys ? [...keys] : null);
  const walked = noted.get(name) ?? new Set();
  noted.set(name, walked);
  const objects = new Set<unknown>();
  for (const { use, hops } of trails) {
    const { holder, value } = hops.at(-1) as Hop;
    if (use.mode === "read") objects.add(value);
    else if (use.mode === "call" && isList(holder)) objects.add(holder);
  }
  const contents: Contents = [];
  // The set grows as it is walked.
  for (const object of objects) {
    if (typeof object !== "object" || !object || proxies.has(object)) continue;
    const values = valuesOf(object, keys);
    contents.push({ object, keys, values });
    if (keys?.size !== 0 && !walked.has(object)) values.forEach((value) => objects.add(value));
    walked.add(object);
  }
  return contents;
}

export function hasChanged(contents: Contents): boolean {
  return contents.some(({ object, keys, values }) => {
    const now = valuesOf(object, keys);
    return now.length !== values.length || now.some((value, i) => !Object.is(value, values[i]));
  });
}

/** Returns the arrays, maps and sets that a step changes through their methods. */
export function changedLists({ trails }: Effects): unknown[] {
  return trails.flatMap(({ use, hops }) => {
    const { holder, key } = hops.at(-1) as Hop;
    const changes = use.mode === "call" && /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/.test(key);
    return changes && isList(holder) ? [holder] : [];
  });
}
