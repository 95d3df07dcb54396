// What importing a JSON, YAML, TOML or CSV file gives. A large one is read when code first uses
// it. A route with a page for each row has the whole file among its imports, and reading that
// for each page would make the build quadratic.

import { unpack } from "../content/data";
import { journal } from "../journal/journal";
import { loadOnce } from "../reuse/loads";
import { OwnProxy } from "../values/closures";
import type { Namespace } from "../values/instances";

/** The length of the shortest text that is not read at once. */
const LARGE = 4096;

function exportsOf({ kind, text }: Bridge.TextModule): Namespace {
  const value: unknown = kind === "json" ? JSON.parse(text) : unpack(JSON.parse(text), false);
  const members = !Array.isArray(value) && typeof value === "object" ? value : undefined;
  return Object.assign(Object.create(null) as Namespace, { default: value }, members, { default: value });
}

export function dataNamespace(module: Bridge.TextModule, id: number): Namespace {
  if (journal || module.text.length < LARGE) return exportsOf(module);
  let exports: Namespace | undefined;
  const read = (): Namespace => (exports ??= loadOnce({ group: `data ${id}`, name: `data ${id}`, load: () => exportsOf(module) }));
  return new OwnProxy(Object.create(null) as Namespace, {
    get: (_, key) => read()[key as string],
    has: (_, key) => key in read(),
    set: (_, key, value) => Reflect.set(read(), key, value),
    ownKeys: () => Reflect.ownKeys(read()),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(read(), key, descriptor),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(read(), key),
  });
}
