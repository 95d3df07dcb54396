// Lets Go look at the values that a render left behind, one at a time, so that a
// handler that reads post.id costs the same however much `post` leads to.
// The shapes here are those of package client.

import { type Closure, bound, classes, closures, prototypes, proxies } from "./closures";
import { Entry } from "./content";
import { browserSide } from "./dom";
import { env, secretIn } from "./env";
import { workers } from "./fonts";
import { pictures } from "./images";
import { PackageExport, isNamespace, packages } from "./loader";
import { Node, Template, baseProps } from "./markup";
import { buildOnly } from "./natives";
import { builtIn, isForeign, isRemade, isStale, maker, packageExport, partOf } from "./origins";
import { ask, isObject, onNewPass } from "./page";
import { sheets } from "./sheets";
import { type Slot, captured, own, privateFields } from "./slots";
import { standIns, twins } from "./standins";
import { type Cell, Step } from "./steps";

export interface Value {
  json?: unknown;
  code?: string;
  ref?: number;
  package?: PackageExport;
  secret?: string | undefined;
}

let objects: unknown[] = [];
const refs = new Map<unknown, number>();
const elements = new Map<string, object>();
onNewPass(() => {
  objects = [undefined];
  refs.clear();
  elements.clear();
});

export function refOf(object: unknown): number {
  let ref = refs.get(object);
  if (ref === undefined) refs.set(object, (ref = objects.push(object) - 1));
  return ref;
}

export function objectAt(ref: number): object {
  return objects[ref] as object;
}

function symbolCode(symbol: symbol): string | undefined {
  const shared = Symbol.keyFor(symbol);
  if (shared !== undefined) return `Symbol.for(${JSON.stringify(shared)})`;
  const name = symbol.description?.replace(/^Symbol\./, "") ?? "";
  return Reflect.get(Symbol, name) === symbol ? `Symbol.${name}` : undefined;
}

export function encode(value: unknown): Value {
  if (typeof value === "string") return { json: value, secret: secretIn(value) };
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { code: "-0" };
    return Number.isFinite(value) ? { json: value, secret: secretIn(String(value)) } : { code: String(value) };
  }
  if (typeof value === "boolean" || value === null) return { json: value };
  if (typeof value === "bigint") return { code: `${value}n`, secret: secretIn(String(value)) };
  if (typeof value === "symbol") return symbolCode(value) ? { code: symbolCode(value) as string } : { ref: refOf(value) };
  if (!isObject(value)) return { code: "undefined" };
  const standIn = standIns.get(value);
  switch (standIn?.kind) {
    case "instance":
      return encode(standIn.value);
    case "global":
      return { code: standIn.name };
    case "element":
      if (!elements.has(standIn.id)) elements.set(standIn.id, value);
      return { ref: refOf(elements.get(standIn.id)) };
  }
  const index = packages.get(value);
  const from = value instanceof PackageExport ? value : index === undefined ? packageExport(value) : undefined;
  if (from) return { package: from };
  const code = closures.has(value) ? undefined : builtIn(value);
  return code ? { code } : { ref: refOf(value) };
}

function encodeCell(cell: Cell | undefined): object | undefined {
  const source = cell?.source;
  return cell && { id: refOf(cell), browser: !!cell.owner, volatile: source && !source.fed && !cell.owner ? refOf(source) : 0 };
}

function encodeSlot(key: string, slot: Slot): object {
  const half = (fn: unknown): Value | undefined => (fn ? encode(fn) : undefined);
  return { key, keySecret: secretIn(key), value: encode(slot.value), cell: encodeCell(slot.cell), get: half(slot.get), set: half(slot.set), hidden: slot.hidden };
}

/** Objects that a constructor call with plain arguments rebuilds. */
function constructed(object: object): { name: string; args: unknown[]; items?: unknown[] } | undefined {
  const name = builtIn(Object.getPrototypeOf(object) as object)?.replace(/\.prototype$/, "");
  if (object instanceof Map && name) return { name, args: [], items: [...(object as Map<unknown, unknown>)].flat() };
  if (object instanceof Set && name) return { name, args: [], items: [...(object as Set<unknown>)] };
  if (object instanceof Date && name) return { name, args: [object.getTime()] };
  if (object instanceof RegExp && name) return { name, args: [object.source, object.flags] };
  if (object instanceof Error && name) return { name, args: "cause" in object ? [object.message, { cause: object.cause }] : [object.message] };
  if (ArrayBuffer.isView(object) && Symbol.iterator in object) {
    return { name: Reflect.get(object, Symbol.toStringTag) as string, args: [[...(object as Iterable<unknown>)]] };
  }
  const tag: unknown = Reflect.get(object, Symbol.toStringTag);
  return tag === "URL" || tag === "URLSearchParams" ? { name: tag, args: [String(object as unknown as string)] } : undefined;
}

/** Returns the properties of such an object that its constructor does not give it, each after its key. */
function extras(object: object): unknown[] {
  if (![Map, Set, Date, RegExp, Error].some((kind) => object instanceof kind)) return [];
  return [...Object.entries(object).flat(), ...(object instanceof RegExp && object.lastIndex > 0 ? ["lastIndex", object.lastIndex] : [])];
}

function describeCode(kind: string, { site, member }: Closure): object {
  return { kind, site, member: member && { ...member, owner: refOf(member.owner) } };
}

export function describe(ref: number): object {
  const object = objects[ref];
  if (!isObject(object)) return { kind: "construct", name: "Symbol", args: [(object as symbol).description].filter(Boolean).map(encode) };
  const standIn = standIns.get(object);
  if (standIn?.kind === "element") return { kind: "element", name: standIn.id, stack: standIn.stack };
  if (object instanceof Step) return describeCode("step", object);
  if (object instanceof Template || object instanceof Node) return { kind: "markup" };
  if (object === env) return { kind: "env" };
  if (workers.has(object)) return { kind: "construct", name: "Worker", args: [encode(workers.get(object)), { code: '{type:"module"}' }] };
  if (pictures.has(object)) return { kind: "object", frozen: true };
  if (buildOnly.has(object)) return { kind: "buildOnly", name: buildOnly.get(object) };
  const sheet = sheets.get(object);
  if (sheet) return { kind: "sheet", name: sheet.file };
  const index = packages.get(object);
  if (index !== undefined) return { kind: "package", index };
  if (isNamespace(object)) return { kind: "module" };
  const twin = twins.get(object)?.name;
  if (twin) return { kind: "twin", name: twin, args: [encode(browserSide()[twin])] };
  const target = bound.get(object);
  if (target) return { kind: "bound", args: target.map(encode) };
  const proto = Object.getPrototypeOf(object) as object | null;
  const code = closures.get(object);
  if (code) return describeCode("function", code);
  const definition = classes.get(object);
  if (definition) return { ...describeCode("class", definition), proto: proto === Function.prototype ? undefined : encode(proto) };
  const known = typeof object === "function" || proto === null || proxies.has(object) || prototypes.has(object) ? undefined : constructed(object);
  if (known) return { kind: "construct", name: known.name, args: known.args.map(encode), items: known.items?.map(encode), extras: extras(object).map(encode) };
  if (isRemade(object)) return isStale(object) ? { kind: "stale" } : describeCode("remade", maker(object) as Closure);
  const part = partOf(object);
  if (part) return { kind: "part", name: part[1], args: [encode(part[0])] };
  if (proxies.has(object)) return { kind: "opaque", name: "Proxy" };
  if (Array.isArray(object) && proto === Array.prototype) return { kind: "array", length: object.length };
  const owner = prototypes.get(object);
  if ((isForeign(object) && !owner) || Object.getOwnPropertySymbols(object).length > (owner ? Infinity : 0)) {
    const name: unknown = typeof object === "function" ? undefined : isForeign(object) ? proto?.constructor.name : "symbol-keyed";
    return { kind: "foreign", name };
  }
  const plain = proto === Object.prototype || proto === baseProps || proto === Entry.prototype;
  return { kind: "object", proto: plain ? undefined : encode(proto), owner: owner && refOf(owner), props: proto === baseProps, frozen: Object.isFrozen(object) };
}

/** Returns a property: its slot, or whether the platform's prototypes have one of that name. */
export function property(ref: number, key: string): object {
  const object = objectAt(ref);
  if (object === env) {
    return { slot: { key, value: ask<boolean>("isPublic", key) ? encode(env[key]) : { code: "undefined", secret: key } } };
  }
  const slot = own(object, key) ?? (key === "Lang" && Object.getPrototypeOf(object) === baseProps ? own(baseProps, key) : undefined);
  return slot ? { slot: encodeSlot(key, slot) } : { inherits: key in object };
}

/** Returns the properties that go with an object when it is shipped whole. */
export function properties(ref: number): object[] {
  const object = objectAt(ref);
  // Functions, arrays and the prototypes of classes get their hidden properties from their syntax.
  const names = typeof object === "function" || Array.isArray(object) ? Object.keys(object) : prototypes.has(object) ? ["constructor", ...Object.keys(object)] : Object.getOwnPropertyNames(object);
  const keys = [...(isNamespace(object) ? names.toSorted() : names), ...(object instanceof Entry ? ["url", "title"] : pictures.has(object) ? ["toString"] : []), ...privateFields(object).keys()];
  return keys.map((key) => encodeSlot(key, own(object, key) as Slot));
}

export function captures(ref: number, count: number): object[] {
  const object = objectAt(ref);
  const code = object instanceof Step ? object : (closures.get(object) ?? classes.get(object) ?? (maker(object) as Closure));
  return Array.from({ length: count }, (_, i) => encodeSlot("", captured(code, i)));
}
