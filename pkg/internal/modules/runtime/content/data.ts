// Values as JSON, for the way to Go and back: an entry's data, and the props of a path.

type Json = Record<string, unknown>;

/** Thrown by pack for a value that JSON cannot carry, such as a function. */
export class NotData extends Error {}

/** Dates from a file, to the text that was typed for them. */
export const typed = new WeakMap<Date, string>();

// No ordinary key starts with a NUL. Dates are as package content writes them.
const TAG = "\0";

/** A kind of value that travels by a name, such as an entry by its index. */
interface Reference {
  tag: string;
  /** Returns undefined for a value of another kind. */
  name(value: object): unknown;
  find(name: never): unknown;
}

/** Each is added by the file that makes such values. */
export const references: Reference[] = [];

export function pack(value: unknown, depth = 0): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (typeof value === "number" || typeof value === "bigint") return { [TAG]: typeof value, value: String(value) };
  if (value === undefined) return { [TAG]: "undefined" };
  for (let i = 0; i < references.length; i++) {
    const { tag, name } = references[i] as Reference;
    const found = name(value as object);
    if (found !== undefined) return { [TAG]: tag, value: found };
  }
  if (typeof value !== "object" || depth > 100) throw new NotData();
  const inner = (item: unknown): unknown => pack(item, depth + 1);
  switch (Object.getPrototypeOf(value)) {
    case Array.prototype:
      return Array.from(value as unknown[], inner);
    case Object.prototype:
    case null:
      return packFields(value as Json, depth + 1);
    case Date.prototype:
      if (Number.isNaN(Number(value))) throw new NotData();
      return { $date: Number(value), text: "" };
    case Map.prototype:
      return { [TAG]: "map", value: [...(value as Map<unknown, unknown>)].map(inner) };
    case Set.prototype:
      return { [TAG]: "set", value: [...(value as Set<unknown>)].map(inner) };
  }
  if (value instanceof URL) return { [TAG]: "url", value: value.href };
  throw new NotData();
}

function packFields(object: Json, depth: number): Json {
  const packed = Object.create(null) as Json;
  const keys = Object.keys(object);
  for (let i = 0; i < keys.length; i++) packed[keys[i] as string] = pack(object[keys[i] as string], depth);
  return packed;
}

/** Revives parsed JSON in place. What several pages will see is frozen. */
export function unpack(value: unknown, freeze: boolean): unknown {
  if (typeof value !== "object" || value === null) return value;
  const object = value as Json;
  if (typeof object.$date === "number" && typeof object.text === "string") {
    const date = new Date(object.$date);
    if (object.text) typed.set(date, object.text);
    return date;
  }
  switch (object[TAG]) {
    case undefined:
      break;
    case "undefined":
      return undefined;
    case "number":
      return Number(object.value);
    case "bigint":
      return BigInt(object.value as string);
    case "url":
      return new URL(object.value as string);
    case "map":
      return new Map(unpack(object.value, freeze) as [unknown, unknown][]);
    case "set":
      return new Set(unpack(object.value, freeze) as unknown[]);
    default: {
      const reference = references.find(({ tag }) => tag === object[TAG]);
      if (reference) return reference.find(object.value as never);
    }
  }
  const keys = Object.keys(object);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i] as string;
    const item = object[key];
    if (typeof item === "object" && item !== null) object[key] = unpack(item, freeze);
  }
  return freeze ? Object.freeze(object) : object;
}
