// Finds all that some code could come to: through its callbacks too, and through the
// objects that it is handed. Unlike reach.ts, it does not ask what runs when.

import { ask, isObject } from "../page";
import { type Closure, bound, classes, closures, proxies, summary } from "../values/closures";
import { isEnv, secretIn } from "../values/env";
import { isNamespace } from "../values/instances";
import { buildOnly, isRecord, pictures, sheets } from "../values/kinds";
import { Node, Template } from "../values/markup";
import { LIST_MUTATOR, authorOf, isList, isOpaque, isNodes } from "../values/natures";
import { isPackageExport } from "../values/packages";
import { hasCells, own, privateFields } from "../values/slots";
import { standIns, twins } from "../values/standins";
import { type Hop, THIS, type Trail, follow } from "./reach";

/** Returns the values and accessors in an object, without running any of the site's code. */
export function contentsOf(object: object): unknown[] {
  if (object instanceof Date) return [object.getTime()];
  if (object instanceof Map) return [...object].flat();
  if (isList(object) && !hasCells(object)) return [...object];
  const contents: unknown[] = [...privateFields(object).values()];
  for (const key of Object.getOwnPropertyNames(object)) {
    const { value, get, set } = own(object, key) ?? {};
    // A deferred step adds the property that it assigns, with no value yet.
    for (const item of [value, get, set]) if (item !== undefined && !standIns.has(item as object)) contents.push(item);
  }
  return contents;
}

/** What a survey has come upon since it was last asked. */
export class Findings {
  trails: Trail[] = [];
  objects: { object: object; contents: unknown[] }[] = [];
  /** Packages' exports, and opaque objects. */
  hidden: object[] = [];
  /** What the code assigns by a fixed path, or changes through a method, in which case there is no key. */
  writes: (Pick<Hop, "cell" | "holder" | "absent"> & { key?: string })[] = [];
}

export class Survey {
  seen = new Set<unknown>();
  /** All of it could run in a browser. */
  ships = true;
  /** What it may do to any object that it has come to; see compile.Changes. */
  changes = { keys: new Set<PropertyKey>(), lists: false, any: false };
  #found = new Findings();
  #queue: unknown[] = [];

  /** Adds some code and some values, and returns what is new. */
  add(code: Closure | undefined, values: unknown[] = []): Findings {
    if (code) this.#code(code);
    this.#queue.push(...values);
    while (this.#queue.length > 0) this.#value(this.#queue.pop());
    const found = this.#found;
    this.#found = new Findings();
    return found;
  }

  #code(code: Closure): void {
    const { uses, ships, markup, changes } = summary(code);
    // An instance ships without its render().
    this.ships &&= ships || (markup && !!code.member);
    for (const key of changes.keys) this.changes.keys.add(key);
    this.changes.lists ||= changes.lists;
    this.changes.any ||= changes.any;
    for (const use of uses) this.#trail({ code, self: undefined, use, hops: follow(code, undefined, use) });
  }

  #trail(trail: Trail): void {
    const { use, hops } = trail;
    const last = hops.at(-1) as Hop;
    const key = use.path.at(-1) ?? "";
    const isKnown = hops.length > use.path.length && use.root >= 0;
    this.#found.trails.push(trail);
    if (standIns.has(last.value as object) && use.mode !== "write") return;
    if (isEnv(last.holder)) {
      this.ships &&= ask("isPublic", last.key);
      return;
    }
    if (use.mode === "write" && isKnown) this.#found.writes.push(last);
    else if (use.mode === "write" && !standIns.has(last.value as object)) this.changes.keys.add(key);
    else if (use.mode === "call" && LIST_MUTATOR.test(key)) {
      if (isKnown && isList(last.holder)) this.#found.writes.push({ holder: last.holder });
      this.changes.lists ||= !isKnown;
    }
    this.#queue.push(last.value, last.get, last.set);
    if (last.get || last.set || (use.mode === "call" && readsThis(last.value))) this.#queue.push(last.holder);
  }

  #value(value: unknown): void {
    if (typeof value === "string") this.ships &&= !secretIn(value);
    if (!isObject(value) || this.seen.has(value)) return;
    this.seen.add(value);
    if (standIns.has(value) || twins.has(value) || sheets.has(value) || pictures.has(value) || value === globalThis) return;
    if (isEnv(value) || buildOnly.has(value) || isNodes(value) || (!proxies.has(value) && (value instanceof Node || value instanceof Template))) {
      this.ships = false;
    } else if (isOpaque(value) || isPackageExport(value)) {
      this.#found.hidden.push(value);
      this.changes.any = true;
    } else if (bound.has(value)) this.#queue.push(...(bound.get(value) as unknown[]));
    else if (typeof value !== "function") this.#object(value);
    else {
      const code = closures.get(value) ?? classes.get(value);
      if (!code) return;
      this.#code(code);
      this.#object(value);
    }
  }

  #object(object: object): void {
    if (isRecord(object) || ArrayBuffer.isView(object)) return;
    const contents = contentsOf(object);
    if (!Object.isFrozen(object) && !isNamespace(object)) this.#found.objects.push({ object, contents });
    for (const item of contents) this.#queue.push(item);
    const proto = Object.getPrototypeOf(object) as object | null;
    const maker: unknown = proto && Object.getOwnPropertyDescriptor(proto, "constructor")?.value;
    if (typeof maker !== "function" || authorOf(maker) === "site") this.#queue.push(proto);
  }
}

function readsThis(fn: unknown): boolean {
  const code = closures.get(fn as object);
  return code ? summary(code).uses.some((use) => use.root <= THIS) : typeof fn === "function" && authorOf(fn) !== "site";
}

/** Reports whether all that some code or some values lead to could run in a browser. */
export function canShip(code: Closure | undefined, values?: unknown[]): boolean {
  const survey = new Survey();
  survey.add(code, values);
  return survey.ships;
}
