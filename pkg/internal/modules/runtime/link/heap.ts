// Lets Go look at the values that a render left behind, one at a time, so that a
// handler that reads post.id costs the same however much `post` leads to.
// The shapes here are those of package client.

import { Entry } from "../content/entries";
import { Operation, covering, journal, needJournal } from "../journal/journal";
import { noteReferrer, originOf, originalOf } from "../journal/origins";
import { replayMaker, replays, variableAt, viewOf } from "../journal/replay";
import { ask, isObject, onNewPass, page } from "../page";
import { browserSide } from "../render/dom";
import { type Closure, type Slot, bound, captured, classes, closures, locked, markup, prototypes, proxies, summary } from "../values/closures";
import { env, isEnv, secretIn } from "../values/env";
import { isNamespace } from "../values/instances";
import { buildOnly, domObjects, pictures, sheets, workers } from "../values/kinds";
import { Node, Template, baseProps } from "../values/markup";
import { builtIn, isList, isOpaque, isNodes } from "../values/natures";
import { type PackageExport, isPackageExport, packageExport, packageOf } from "../values/packages";
import { type Recipe, recipes } from "../values/recipes";
import { described, own, privateFields } from "../values/slots";
import { standIns, twins } from "../values/standins";
import { Cell, Step } from "../values/step";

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
  if (typeof value === "symbol") {
    const [code, from] = [symbolCode(value), packageExport(value)];
    return code ? { code } : from ? { package: from } : { ref: refOf(value) };
  }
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
  const from = isPackageExport(value) ? value : packageExport(value);
  if (from) return { package: from };
  const code = builtIn(value);
  const original = code && journal && originalOf(value, code);
  return code && !original ? { code } : { ref: refOf(original || value) };
}

/** `holder` is the closure or the object that has the slot. */
function encodeSlot(key: string, given: Slot, holder: object, now: number): object {
  const slot = variableAt(given, now);
  const { cell, hidden, readOnly } = slot;
  const part = (value: unknown): Value => (journal && noteReferrer(value, holder), encode(value));
  // A variable that a repeated unit declares is there for the closures of that unit alone.
  const lost = !!cell && !!journal && !!covering(journal.timeline[cell.born]) && !(holder instanceof Operation && holder.target === cell) && !replayMaker(holder);
  return {
    key,
    keySecret: secretIn(key),
    value: part(slot.value),
    cell: cell && { id: refOf(cell), browser: !!cell.owner || !!covering(cell.declaredBy), lost },
    get: slot.get && part(slot.get),
    set: slot.set && part(slot.set),
    hidden,
    readOnly,
  };
}

/** The views of each buffer that the script has, the buffer itself counting as one. */
const viewers = new Map<object, Set<object>>();
onNewPass(() => viewers.clear());

/** Reports whether the script has some other way to a buffer. */
function isShared(buffer: object, viewer: object): boolean {
  const all = viewers.get(buffer) ?? new Set();
  // The first was described as if it were alone.
  if (all.size === 1 && !all.has(viewer)) replays().grew = true;
  viewers.set(buffer, all.add(viewer));
  return all.size > 1;
}

/** Objects that a constructor call with plain arguments rebuilds. */
function constructed(object: object): { name: string; args: unknown[]; items?: unknown[] } | undefined {
  const name = builtIn(Object.getPrototypeOf(object) as object)?.replace(/\.prototype$/, "");
  if (object instanceof Map && name) return { name, args: [], items: [...(object as Map<unknown, unknown>)].flat() };
  if (object instanceof Set && name) return { name, args: [], items: [...(object as Set<unknown>)] };
  if (object instanceof Date && name) return { name, args: [object.getTime()] };
  if (object instanceof RegExp && name) return { name, args: [object.source, object.flags] };
  if (object instanceof Error && name) return { name, args: "cause" in object ? [object.message, { cause: object.cause }] : [object.message] };
  if (object instanceof ArrayBuffer) return (isShared(object, object), { name: "ArrayBuffer", args: [[...new Uint8Array(object)]] });
  if (ArrayBuffer.isView(object)) {
    const items = object instanceof DataView ? undefined : [...(object as Uint8Array)];
    const isAlone = !isShared(object.buffer, object) && items && object.byteLength === object.buffer.byteLength;
    return { name: Reflect.get(object, Symbol.toStringTag) as string, args: isAlone ? [items] : [object.buffer, object.byteOffset, items?.length ?? object.byteLength] };
  }
  return isURL(object) ? { name: "URL", args: [object.href] } : undefined;
}

const isURL = (object: object): object is URL => !proxies.has(object) && Reflect.get(object, Symbol.toStringTag) === "URL";

/** Returns the properties of such an object that its constructor does not give it, each after its key. */
function extras(object: object): unknown[] {
  if (![Map, Set, Date, RegExp, Error].some((kind) => object instanceof kind)) return [];
  return [...Object.entries(object).flat(), ...(object instanceof RegExp && object.lastIndex > 0 ? ["lastIndex", object.lastIndex] : [])];
}

function describeCode(kind: string, { site, member }: Closure): object {
  return { kind, site, member: member && { ...member, owner: refOf(member.owner) } };
}

function describeOperation({ kind, place, path, values, target, awaited, threw }: Operation): object {
  return { kind: "step", place, operation: { kind, path, arguments: values.length - 1, result: !!target, await: awaited, throws: threw } };
}

function describeRecipe({ args, calls, ...recipe }: Recipe, holder: object): object {
  const part = (value: unknown): Value => (journal && noteReferrer(value, holder), encode(value));
  return { ...recipe, args: args?.map(part), calls: calls?.map(({ site, values }) => ({ site, values: values.map(part) })) };
}

/** Reports whether functions with JSX can ship, and if not, asks for a pass in which they can. */
function needMarkup(): boolean {
  if (!markup.ships) page.again = markup.ships = true;
  return !page.again;
}

/** Describes the things that the runtime made, which are the same whenever they are looked at. */
function describeOwn(object: object): object | undefined {
  const standIn = standIns.get(object);
  if (standIn?.kind === "element") return { kind: "element", name: standIn.id, tag: standIn.tag, stack: standIn.stack };
  if (proxies.has(object)) return undefined;
  if (object instanceof Step) return describeCode("step", object);
  if (object instanceof Operation) return describeOperation(object);
  if (object instanceof Cell) return { kind: "made", variable: refOf(object) };
  if (object instanceof Template || object instanceof Node) {
    const recipe = page.binder && needMarkup() ? page.binder.describeMarkup(object) : undefined;
    return recipe ? describeRecipe(recipe, object) : { kind: "markup" };
  }
  if (isEnv(object)) return { kind: "env" };
  if (workers.has(object)) return { kind: "construct", name: "Worker", args: [encode(workers.get(object)), { code: '{type:"module"}' }] };
  if (pictures.has(object)) return { kind: "object", frozen: true, picture: true };
  if (buildOnly.has(object)) return { kind: "buildOnly", name: buildOnly.get(object) };
  if (isNodes(object)) return { kind: "buildOnly", name: "Node's API" };
  const sheet = sheets.get(object);
  if (sheet) return { kind: "sheet", name: sheet.file };
  const target = packageOf(object);
  if (target) return { kind: "package", index: target.info.index };
  if (isNamespace(object)) return { kind: "module", name: domObjects.get(object) };
  const name = twins.get(object)?.name;
  const twin = name === "run" && page.queuesRuns ? "runWhenStarted" : name;
  return twin ? { kind: "twin", name: twin, args: [encode(browserSide()[twin])] } : undefined;
}

/** Reports whether a URL can ship as its text: nothing changes it between start-up code and the end. */
function isSettledURL(object: object, now: number): boolean {
  if (!isURL(object)) return false;
  if (!journal || object.protocol === "file:" || !journal.results.has(object)) return true;
  return !covering(journal.birthplace(object)) && !journal.heap.isReached(object) && (journal.latest?.start ?? 0) < now;
}

/** Describes an object as the script has it for code that runs at `now`. */
export function describe(ref: number, now: number): object {
  const object = objects[ref];
  if (!isObject(object)) return { kind: "construct", name: "Symbol", args: [(object as symbol).description].filter(Boolean).map(encode) };
  const known = describeOwn(object);
  if (known) return known;
  const recipe = recipes.get(object);
  if (recipe) {
    const origin = journal && originOf(object, now);
    return origin instanceof Cell ? { kind: "made", variable: refOf(origin) } : describeRecipe(recipe(), object);
  }
  const isUnregistered = typeof object === "function" && !closures.has(object) && !classes.has(object) && !bound.has(object);
  if (!isSettledURL(object, now) && (journal || isUnregistered || isOpaque(object))) {
    const origin = needJournal() ? originOf(object, now) : "lost";
    if (origin instanceof Cell) return { kind: "made", variable: refOf(origin) };
    if (origin === "lost" || isUnregistered) {
      return { kind: "lost", name: typeof object === "function" ? undefined : proxies.has(object) ? "Proxy" : Object.prototype.toString.call(object).slice(8, -1) };
    }
  }
  const target = bound.get(object);
  if (target) return { kind: "bound", args: target.map((value) => (journal && noteReferrer(value, object), encode(value))) };
  const view = viewOf(object, now, isList(object) || object instanceof RegExp || object instanceof Error ? undefined : "");
  const proto = Object.getPrototypeOf(view) as object | null;
  const code = closures.get(object);
  if (code) return describeCode("function", code);
  const definition = classes.get(object);
  if (definition) return { ...describeCode("class", definition), proto: proto === Function.prototype ? undefined : encode(proto) };
  const rebuilt = proto === null || prototypes.has(object) ? undefined : constructed(view);
  if (rebuilt) return { kind: "construct", name: rebuilt.name, args: rebuilt.args.map(encode), items: rebuilt.items?.map(encode), extras: extras(view).map(encode) };
  const frozen = Object.isFrozen(view);
  const lock = locked.has(object) && !Object.isExtensible(view) ? (frozen ? "freeze" : Object.isSealed(view) ? "seal" : "preventExtensions") : undefined;
  if (Array.isArray(view)) return { kind: "array", length: view.length, frozen, lock };
  const owner = prototypes.get(object);
  const plain = proto === Object.prototype || proto === baseProps || proto === Entry.prototype;
  return { kind: "object", name: domObjects.get(object), proto: plain ? undefined : encode(proto), owner: owner && refOf(owner), props: proto === baseProps, frozen, lock };
}

/** Starts the key that stands for a symbol; see link.symbolKey. */
const SYMBOL_KEY = "\0@";

/** The runtime's own objects have no history. */
const hasHistory = (object: object): boolean => !isNamespace(object) && !pictures.has(object) && !sheets.has(object);

/** Returns a property: its slot, or whether the platform's prototypes have one of that name. */
export function property(ref: number, key: string, now: number): object {
  const object = objectAt(ref);
  if (isEnv(object)) {
    return { slot: { key, value: ask("isPublic", key) ? encode(env[key]) : { code: "undefined", secret: key } } };
  }
  const view = hasHistory(object) ? viewOf(object, now, key.startsWith("\0") ? undefined : key) : object;
  const slot = own(object, key, view) ?? (key === "Lang" && Object.getPrototypeOf(object) === baseProps ? own(baseProps, key) : undefined);
  if (slot?.absent) return { inherits: key in ((Object.getPrototypeOf(view) as object | null) ?? []), cell: { id: refOf(slot.cell), browser: true } };
  return slot ? { slot: encodeSlot(key, slot, object, now) } : { inherits: key in view };
}

function namesOf(object: object, view: object): string[] {
  if (isNamespace(object)) return Object.getOwnPropertyNames(object).toSorted();
  // Functions, arrays and the prototypes of classes get their hidden properties from their syntax.
  if (prototypes.has(object)) return ["constructor", ...Object.keys(view), ...patchedMembers(object, view)];
  if (Array.isArray(object)) return [...Object.keys(view), ...(Object.hasOwn(view, "raw") ? ["raw"] : [])];
  if (typeof object === "function") return [...Object.keys(view), ...(pictures.has(object) ? ["toString"] : classes.has(object) ? patchedMembers(object, view) : [])];
  return [...Object.getOwnPropertyNames(view), ...(object instanceof Entry ? ["url", "title"] : [])];
}

/** Returns the hidden properties of a class or its prototype that are not as its text has them. */
function patchedMembers(holder: object, view: object): string[] {
  const owner = prototypes.get(holder) ?? holder;
  return Object.getOwnPropertyNames(view).filter((key) => {
    const { value, get, set, hidden } = described(view, key) as Slot;
    return hidden && !["constructor", "prototype", "name", "length"].includes(key) && closures.get((get ?? set ?? value) as object)?.member?.owner !== owner;
  });
}

/** Returns the properties that go with an object when it is shipped whole. */
export function properties(ref: number, now: number): object[] {
  const object = objectAt(ref);
  const view = hasHistory(object) ? viewOf(object, now) : object;
  const keys = [...namesOf(object, view), ...privateFields(object, view).keys()].filter((key) => !own(object, key, view)?.absent);
  const symbols = Object.getOwnPropertySymbols(view).filter((symbol) => !(prototypes.has(object) || classes.has(object)) || !described(view, symbol)?.hidden);
  return [
    ...keys.map((key) => encodeSlot(key, own(object, key, view) as Slot, object, now)),
    ...symbols.map((symbol) => ({ ...encodeSlot(SYMBOL_KEY + refOf(symbol), described(view, symbol) as Slot, object, now), symbol: encode(symbol) })),
  ];
}

function operandsOf({ values, variable, target }: Operation): Slot[] {
  const slots: Slot[] = values.map((value) => ({ value }));
  if (variable) slots[0] = { cell: variable.cell, value: variable.cell.history ? variable.cell.history.at(-1)?.values[1] : variable.before };
  return target ? [...slots, { value: undefined, cell: target }] : slots;
}

export function captures(ref: number, count: number, now: number): object[] {
  const object = objectAt(ref);
  const code = object instanceof Step ? object : (closures.get(object) ?? classes.get(object));
  if (code && !markup.ships && summary(code).markup) needMarkup();
  const slots = object instanceof Operation ? operandsOf(object) : Array.from({ length: count }, (_, i) => captured(code as Closure, i));
  return slots.map((slot) => encodeSlot("", slot, object, now));
}
