// The modules that this page has run, and the variables behind their exports.

import { onNewPass } from "../page";
import { type Reader, type Slot, captured } from "./closures";
import { PackageExport, packageOf } from "./packages";

export type Namespace = Record<string, unknown>;

export interface Meta {
  url: string;
  env: object;
}

/** For each export: a capture of the module's reader, or an import and the name in it. */
export type Sources = Record<string, number | [number, string?]>;

export type Body = (meta: Meta) => Generator<unknown, void> | Promise<void>;

export type Definition = Exclude<Bridge.Definition, Bridge.CodeModule> | (Bridge.CodeModule & { body: Body; journaled?: Body });

export interface Instance {
  module: Definition;
  namespace: Namespace;
  imports?: (Instance | undefined)[];
  sources?: Sources;
  read?: Reader | undefined;
  /** The imports whose exports are all its own too. */
  stars?: number[];
  /** Its code, which waits for its imports to have run. */
  rest?: Iterator<unknown> | (() => Promise<void>) | undefined;
  /** It is part of a prelude. */
  isKept?: boolean;
  /** What it was first run for: a module, or null. */
  importer?: Instance | null;
  /** The lazily imported module that it was first run for. */
  lazy?: number;
  running?: Promise<unknown>;
  failure?: { error: unknown };
}

/** By the numbers of their modules. */
export let instances = new Map<number, Instance>();
/** Made when it is first needed, which on most pages is never. */
let byNamespace: Map<object, Instance> | undefined;

onNewPass(() => {
  instances = new Map();
  byNamespace = undefined;
});

export function addInstance(id: number, instance: Instance): void {
  instances.set(id, instance);
  byNamespace = undefined;
}

function instanceOf(namespace: object): Instance | undefined {
  if (!byNamespace) {
    byNamespace = new Map();
    for (const instance of instances.values()) byNamespace.set(instance.namespace, instance);
  }
  return byNamespace.get(namespace);
}

export function isNamespace(object: object): boolean {
  return !!instanceOf(object);
}

/** Returns the variable behind an export of the site's own code, or the package that it is from. */
export function exported(namespace: object, name: string): Slot | undefined {
  const target = packageOf(namespace);
  if (target) return { value: PackageExport.of(target.info.index, name) };
  const instance = instanceOf(namespace);
  const source = instance?.sources?.[name];
  if (!instance || source === undefined) return undefined;
  if (typeof source === "number") return captured({ read: instance.read }, source);
  const from = instance.imports?.[source[0]]?.namespace;
  if (!from || source[1] === undefined) return { value: from };
  return exported(from, source[1]) ?? { value: from[source[1]] };
}
