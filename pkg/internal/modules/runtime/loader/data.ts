// What importing a JSON, YAML, TOML or CSV file gives. A large one is read when code first uses
// it. A route with a page for each row has the whole file among its imports, and reading that
// for each page would make the build quadratic.

import { unpack } from "../content/data";
import { candidatesFor, finders, matches } from "../content/search";
import { journal } from "../journal/journal";
import { isUnchanged, loadOnce } from "../reuse/loads";
import { OwnProxy } from "../values/closures";
import type { Namespace } from "../values/instances";

/** The length of the shortest text that is not read at once. */
const LARGE = 4096;

function exportsOf({ kind, text }: Bridge.TextModule): Namespace {
  const value: unknown = kind === "json" ? JSON.parse(text) : unpack(JSON.parse(text), false);
  const members = !Array.isArray(value) && typeof value === "object" ? value : undefined;
  return Object.assign(Object.create(null) as Namespace, { default: value }, members, { default: value });
}

/** The long lists that files export, to the group of each one's file. */
const lists = new WeakMap<object, string>();
const LONG = 256;

function load(module: Bridge.TextModule, group: string): Namespace {
  const exports = exportsOf(module);
  for (const value of Object.values(exports)) if (Array.isArray(value) && value.length >= LONG) lists.set(value, group);
  return exports;
}

/** Stands before `.find(…)` or the like. For such a list it returns methods that use an index while the file's data is unchanged. */
export function searchable(list: unknown[]): unknown {
  const group = lists.get(list);
  if (!group) return list;
  const method = (name: "filter" | "find" | "findIndex" | "some") => (callback: (item: unknown) => unknown) => {
    const candidates = isUnchanged(group) && candidatesFor(list, callback);
    return candidates ? (finders[name] ?? matches)(list, callback, candidates) : list[name](callback);
  };
  return { filter: method("filter"), find: method("find"), findIndex: method("findIndex"), some: method("some") };
}

export function dataNamespace(module: Bridge.TextModule, id: number): Namespace {
  if (journal || module.text.length < LARGE) return exportsOf(module);
  let exports: Namespace | undefined;
  const group = `data ${id}`;
  const read = (): Namespace => (exports ??= loadOnce({ group, name: group, load: () => load(module, group) }));
  return new OwnProxy(Object.create(null) as Namespace, {
    get: (_, key) => read()[key as string],
    has: (_, key) => key in read(),
    set: (_, key, value) => Reflect.set(read(), key, value),
    ownKeys: () => Reflect.ownKeys(read()),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(read(), key, descriptor),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(read(), key),
  });
}
