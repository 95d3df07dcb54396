// The classes of Intl, for which core.ts has the shells. Go does their work and
// keeps their tables: here an instance is just its request, a JSON text.

import { NativeDate, readsClock, readsLocal } from "./core";
import { type IntlFailure, intlCall, intlTag, require, timeOf as timeForField } from "./host";

type Part = { type: string; value: string };

/** The error for what a browser's Intl has and this one lacks. The runtime knows it by its code. */
export function unsupported(message: string): RangeError {
  return Object.assign(new RangeError(message), { code: "ERR_INTL_UNSUPPORTED" });
}

function checked<T>(result: T | IntlFailure): T {
  if (typeof result !== "object" || Array.isArray(result)) return result as T;
  const { failure, message, isUnsupported } = result as IntlFailure;
  if (isUnsupported) throw unsupported(message);
  throw failure === "TypeError" ? new TypeError(message) : new RangeError(message);
}

export const text = (request: string, value: number | string, unit?: string) => checked(intlCall<string>(request, "text", value, unit));
export const compare = (request: string, a: string, b: string) => checked(intlCall<number>(request, "compare", a, b));
const parts = (request: string, value: number | string, unit?: string) => checked(intlCall<Part[]>(request, "parts", value, unit));

// Requests

const digitOptions =
  "notation minimumIntegerDigits minimumFractionDigits maximumFractionDigits minimumSignificantDigits maximumSignificantDigits " +
  "roundingIncrement roundingMode roundingPriority trailingZeroDisplay";
const optionNames = {
  Collator: "usage collation numeric caseFirst sensitivity ignorePunctuation",
  DateTimeFormat:
    "calendar numberingSystem hour12 hourCycle timeZone weekday era year month day dayPeriod hour minute second " +
    "fractionalSecondDigits timeZoneName formatMatcher dateStyle timeStyle",
  DisplayNames: "style type fallback languageDisplay",
  ListFormat: "type style",
  NumberFormat: `numberingSystem style currency currencyDisplay currencySign unit unitDisplay ${digitOptions} compactDisplay useGrouping signDisplay`,
  PluralRules: `type ${digitOptions}`,
  RelativeTimeFormat: "numberingSystem style numeric",
  Segmenter: "granularity",
};
export type Class = keyof typeof optionNames;

function convert(kind: Class, name: string, value: unknown): string | number | boolean {
  if (name.endsWith("Digits") || name === "roundingIncrement") return +(value as number);
  if (name === "hour12" || name === "ignorePunctuation" || (name === "numeric" && kind === "Collator")) return !!value;
  if (name === "useGrouping" && (value === true || !value)) return !!value;
  return `${value}`;
}

function localeList(locales: unknown): string[] {
  if (locales === undefined) return [];
  if (locales === null) throw new TypeError("the locale cannot be null; use undefined for the default");
  if (typeof locales === "string" || Reflect.get(Object(locales), Symbol.toStringTag) === "Intl.Locale") return [`${locales}`];
  const tags: string[] = [];
  Array.prototype.forEach.call(locales, (tag: unknown) => {
    if (typeof tag !== "string" && Object(tag) !== tag) throw new TypeError(`a locale must be a string, not ${String(tag)}`);
    tags.push(`${tag}`);
  });
  return tags;
}

function newRequest(kind: Class, method: string, locales: unknown, given: unknown): string {
  // "default" is well formed and names no locale, which is why people write it.
  const tags = localeList(locales).filter((tag) => tag !== "default");
  if (given === null) throw new TypeError("the options cannot be null");
  const options: Record<string, unknown> = {};
  for (const name of given === undefined ? [] : `localeMatcher ${optionNames[kind]}`.split(" ")) {
    const value = (given as Record<string, unknown>)[name];
    if (value !== undefined) options[name] = convert(kind, name, value);
  }
  const request = JSON.stringify({ class: kind, method, locales: tags, options });
  checked(intlCall(request, "options"));
  return request;
}

/** Requests by their arguments: each step is a locale, or an option's name or value. */
type Known = Map<unknown, Known> & { request?: string };
const known: Known = new Map();
const maxSteps = 10_000;
let steps = 0;

function step(from: Known, key: unknown): Known {
  let next = from.get(key);
  if (next === undefined) {
    from.set(key, (next = new Map()));
    steps++;
  }
  return next;
}

/** Returns the request for a constructor's arguments, or throws what is wrong with them. Plain ones are read once. */
export function requestFor(kind: Class, locales: unknown, options: unknown, method = ""): string {
  const namesNoLocale = locales === undefined || locales === "default" || (Array.isArray(locales) && locales.every((tag) => tag === "default"));
  if ((namesNoLocale && kind !== "Segmenter") || (kind === "DateTimeFormat" && !(options as Intl.DateTimeFormatOptions | undefined)?.timeZone)) readsLocal();
  const isPlain = options === undefined || (options !== null && Object.getPrototypeOf(options) === Object.prototype);
  const locale = Array.isArray(locales) && locales.length === 1 && typeof locales[0] === "string" ? locales[0] : locales;
  if (!isPlain || (locale !== undefined && typeof locale !== "string")) return newRequest(kind, method, locales, options);
  if (steps > maxSteps) {
    known.clear();
    steps = 0;
  }
  let place = step(step(known, method || kind), locale);
  if (options !== undefined) {
    const names = Object.getOwnPropertyNames(options);
    for (let i = 0; i < names.length; i++) {
      const value = (options as Record<string, unknown>)[names[i]!];
      if (typeof value === "object" || typeof value === "function") return newRequest(kind, method, locales, options);
      place = step(step(place, names[i]), value);
    }
  }
  return (place.request ??= newRequest(kind, method, locales, options));
}

export function getCanonicalLocales(locales: unknown): string[] {
  return [...new Set(localeList(locales).map((tag) => checked(intlTag(tag))[0]))];
}

export function supportedLocalesOf(locales: unknown): string[] {
  return getCanonicalLocales(locales).filter((tag) => checked(intlTag(tag))[1]);
}

// Values

/** CLDR has a narrow space before AM and PM. V8 puts a plain one, though not in formatToParts. */
export const dateText = (request: string, time: number) => text(request, time).replaceAll("\u202f", " ");

const DAY_OPTIONS = new Set("localeMatcher numberingSystem formatMatcher weekday era year month day dateStyle".split(" "));
const fields = new Map<string, string>();

/** Returns the smallest field of a local date that a format shows, as host.timeOf names it. */
export function fieldOf(request: string): string {
  if (!fields.has(request)) {
    const { method, options } = JSON.parse(request) as { method: string; options: object };
    const showsTime = method === "toLocaleString" || method === "toLocaleTimeString" || !Object.keys(options).every((name) => DAY_OPTIONS.has(name));
    fields.set(request, showsTime ? "" : "Date"); // a locale's year may start on any day
  }
  return fields.get(request) as string;
}

function timeOf(date: unknown, request: string): number {
  if (date === undefined) readsClock();
  const time = date === undefined ? NativeDate.now() : (timeForField(date, fieldOf(request)) ?? +(date as number));
  if (!(Math.abs(time) <= 8.64e15)) throw new RangeError("Invalid time value");
  return time;
}

/** A BigInt or a string of digits keeps them all. */
export function numberOf(value: unknown): number | string {
  if (typeof value === "number") return value;
  const primitive: unknown = Object(value) === value ? (value as object).valueOf() : value;
  if (typeof primitive === "bigint") return `${primitive}`;
  const number = +(value as number);
  if (typeof primitive !== "string" || number === 0 || !Number.isFinite(number)) return number;
  return /^\s*0[box]/i.test(primitive) ? `${BigInt(primitive)}` : primitive.trim();
}

function listOf(items: unknown = []): string {
  const list = [...(items as Iterable<unknown>)];
  if (list.some((item) => typeof item !== "string")) throw new TypeError("Intl.ListFormat takes only strings");
  return JSON.stringify(list);
}

// Instances

interface Instance {
  kind: Class;
  request: string;
  bound?: unknown;
}
const instances = new WeakMap<object, Instance>();

export function construct(object: object, kind: Class, locales: unknown, options: unknown): void {
  instances.set(object, { kind, request: requestFor(kind, locales, options) });
}

function refuse(method: string): never {
  throw unsupported(`Intl does not support ${method} at build time`);
}

type Method = (request: string, a: unknown, b: unknown) => unknown;

const methods: Record<Class, Record<string, Method>> = {
  Collator: { compare: (request) => (a: unknown, b: unknown) => compare(request, `${a}`, `${b}`) },
  DateTimeFormat: {
    format: (request) => (date: unknown) => dateText(request, timeOf(date, request)),
    formatToParts: (request, date) => parts(request, timeOf(date, request)),
  },
  DisplayNames: { of: (request, tag) => text(request, `${tag}`) || undefined },
  ListFormat: {
    format: (request, items) => text(request, listOf(items)),
    formatToParts: (request, items) => parts(request, listOf(items)),
  },
  NumberFormat: {
    format: (request) => (value: unknown) => text(request, numberOf(value)),
    formatToParts: (request, value) => parts(request, numberOf(value)),
  },
  PluralRules: { select: (request, value) => text(request, +(value as number)) },
  RelativeTimeFormat: {
    format: (request, value, unit) => text(request, +(value as number), `${unit}`),
    formatToParts: (request, value, unit) =>
      parts(request, +(value as number), `${unit}`).map((part) => (part.type === "literal" ? part : { ...part, unit: `${unit}`.replace(/s$/, "") })),
  },
  Segmenter: {
    segment(request, input) {
      const { Segments } = require("segmenter") as typeof import("./segmenter");
      return new Segments(`${input}`, checked(intlCall<string[]>(request, "options")).at(-1)!);
    },
  },
};

function instanceOf(object: unknown, kind: Class, member: string): Instance {
  const instance = instances.get(object as object);
  if (instance?.kind !== kind) throw new TypeError(`${member} must be called on an Intl.${kind}`);
  return instance;
}

/** Returns the value of `format` or `compare`, a function that needs no `this`. */
export function bound(object: unknown, kind: Class, member: string): unknown {
  const instance = instanceOf(object, kind, member);
  return (instance.bound ??= methods[kind][member]!(instance.request, undefined, undefined));
}

export function invoke(object: unknown, kind: Class, member: string, a: unknown, b: unknown): unknown {
  const { request } = instanceOf(object, kind, member);
  if (member !== "resolvedOptions") return (methods[kind][member] ?? refuse(member))(request, a, b);
  const list = checked(intlCall<unknown[]>(request, "options"));
  const options: Record<string, unknown> = {};
  for (let i = 0; i < list.length; i += 2) options[list[i] as string] = list[i + 1];
  return options;
}
