// The one file that every VM runs. It defines all globals, most of them as
// stand-ins that load the file with the real thing on first use.

import { cancel, countChanges, elapsed, escaper, flattener, keeper, noteClock, noteRandom, now as presentTime, queueMicrotask, require, scriptOf, setTimer, stack, startJournal } from "./host";

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Returns a function that gives a file's exports, and loads it when first called. */
function lazy<T = Record<string, unknown>>(file: string): () => T {
  let exports: T | undefined;
  return () => (exports ??= require(file) as T);
}

function define(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

/** Defines methods that pass their calls on to those of the same name in `source`. */
function forward(target: object, names: string, source: () => object): void {
  for (const name of names.split(" ")) {
    const methods = {
      [name](...args: unknown[]) {
        return (source() as Record<string, Method>)[name]!.apply(this, args);
      },
    };
    define(target, name, methods[name]);
  }
}

function lazyGlobals(file: string, names: string): void {
  const exports = lazy(file);
  for (const name of names.split(" ")) {
    Object.defineProperty(globalThis, name, {
      get: () => exports()[name],
      set: (value: unknown) => {
        define(globalThis, name, value);
      },
      configurable: true,
    });
  }
}

// Hooks

const builtins = lazy<typeof import("../node/internal/builtins")>("node/internal/builtins");
const modules = lazy<typeof import("../node/internal/require")>("node/internal/require");

const engine: typeof __engine = {
  onVolatile: undefined,
  onLocal: undefined,
  onIdle: () => false,
  scriptOf,
  countChanges,
  startJournal,
  keeper,
  escaper,
  flattener,
  stack,
  onIdentity: undefined,
  onMissing: undefined,
  env: {},
  nodeGlobals: ["process", "Buffer", "setImmediate", "clearImmediate"],
  node: (specifier) => builtins().namespace(specifier),
  builtin: (specifier, user) => builtins().builtin(specifier, user),
  baseFor: (namespace) => (require("node/internal/interop") as typeof import("../node/internal/interop")).baseFor(namespace),
  withSets: (source, flags) => (require("regexp-sets") as typeof import("./regexp-sets")).withSets(source, flags),
  trackMatches: () => (require("last-match") as typeof import("./last-match")).trackMatches(),
  get timers() {
    return (require("node/timers") as typeof import("../node/timers")).default;
  },
  requireFrom: (file, user) => modules().requireFrom(file, user),
};
define(globalThis, "__engine", engine);

export function readsClock(): void {
  noteClock();
  engine.onVolatile?.();
}

export function readsRandom(): void {
  noteRandom();
  engine.onVolatile?.();
}

/** Notes a use of the default time zone or locale. */
export function readsLocal(): void {
  engine.onLocal?.();
}

/** Describes a thrown value that is no error. */
export const show = (value: unknown): string => (require("inspect") as typeof import("./inspect")).inspect(value);

// Timers

function checkCallback(name: string, callback: unknown): asserts callback is (...args: unknown[]) => void {
  if (typeof callback !== "function") throw new TypeError(`${name} needs a function as its first argument`);
}

for (const [set, clear, repeats] of [
  ["setTimeout", "clearTimeout", false],
  ["setInterval", "clearInterval", true],
] as const) {
  define(globalThis, set, (callback: unknown, delay?: unknown, ...args: unknown[]) => {
    checkCallback(set, callback);
    return setTimer(() => callback(...args), Number(delay), repeats);
  });
  define(globalThis, clear, (id: unknown) => cancel(Number(id), false));
}

define(globalThis, "queueMicrotask", (callback: unknown) => {
  checkCallback("queueMicrotask", callback);
  queueMicrotask(callback);
});

// The clock and randomness

/** QuickJS's own Date, whose local time is that of the process. */
export const NativeDate = Date;
const { now } = Date;
const { random } = Math;
const date = lazy<typeof import("./date")>("date");

function SiteDate(...args: unknown[]): Date | string {
  if (!new.target) return new NativeDate(SiteDate.now()).toString();
  if (args.length === 1 && typeof args[0] === "number" && new.target === SiteDate) return new NativeDate(args[0]);
  const time = args.length === 0 ? (engine.onVolatile?.(), presentTime()) : date().timeOf(args);
  return Reflect.construct(NativeDate, [time], new.target);
}
SiteDate.now = () => (readsClock(), now());
Object.defineProperties(SiteDate, {
  name: { value: "Date" },
  length: { value: 7 },
  prototype: { value: NativeDate.prototype },
  now: { enumerable: false },
});
define(SiteDate, "UTC", NativeDate.UTC);
forward(SiteDate, "parse", date);
define(NativeDate.prototype, "constructor", SiteDate);
forward(
  NativeDate.prototype,
  "getFullYear getYear getMonth getDate getDay getHours getMinutes getSeconds getMilliseconds getTimezoneOffset " +
    "setFullYear setYear setMonth setDate setHours setMinutes setSeconds setMilliseconds toString toDateString toTimeString",
  () => date().methods,
);
define(globalThis, "Date", SiteDate);

define(Math, "random", () => (readsRandom(), random()));
export const performance = {
  now: () => (readsClock(), elapsed()),
  get timeOrigin() {
    return readsClock(), now() - elapsed();
  },
};
forward(performance, "mark measure getEntries getEntriesByName getEntriesByType clearMarks clearMeasures", lazy("timeline"));
define(globalThis, "performance", performance);

// Locales

const locale = lazy<typeof import("./locale")>("locale");
forward(NativeDate.prototype, "toLocaleString toLocaleDateString toLocaleTimeString", () => locale().dates);
forward(String.prototype, "localeCompare toLocaleUpperCase toLocaleLowerCase", () => locale().strings);
forward(Number.prototype, "toLocaleString", () => locale().numbers);
forward(BigInt.prototype, "toLocaleString", () => locale().numbers);
forward(Array.prototype, "toLocaleString", () => locale().lists);
forward(Object.getPrototypeOf(Uint8Array.prototype), "toLocaleString", () => locale().lists);

// Intl and its classes are plain properties from the start, so that the runtime
// can tell them for the platform's own without loading them.
const intl = lazy<typeof import("./intl")>("intl");
const tag = (target: object, value: string) => Object.defineProperty(target, Symbol.toStringTag, { value, configurable: true });
const intlObject = tag({}, "Intl");
forward(intlObject, "getCanonicalLocales", intl);
define(globalThis, "Intl", intlObject);

// The three oldest classes have a bound method, and can be called without `new`.
for (const [kind, getter, members] of [
  ["Collator", "compare", "resolvedOptions"],
  ["DateTimeFormat", "format", "resolvedOptions formatToParts formatRange formatRangeToParts"],
  ["NumberFormat", "format", "resolvedOptions formatToParts formatRange formatRangeToParts"],
  ["DisplayNames", "", "resolvedOptions of"],
  ["ListFormat", "", "resolvedOptions format formatToParts"],
  ["PluralRules", "", "resolvedOptions select selectRange"],
  ["RelativeTimeFormat", "", "resolvedOptions format formatToParts"],
  ["Segmenter", "", "resolvedOptions segment"],
] as const) {
  const maker = function (this: object, locales?: unknown, options?: unknown): object {
    if (!new.target && !getter) throw new TypeError(`Intl.${kind} must be called with new`);
    const object = new.target ? this : (Object.create(maker.prototype) as object);
    intl().construct(object, kind, locales, options);
    return object;
  };
  define(intlObject, kind, Object.defineProperty(maker, "name", { value: kind }));
  forward(maker, "supportedLocalesOf", intl);
  const prototype = tag(maker.prototype, `Intl.${kind}`);
  for (const member of members.split(" ")) {
    define(prototype, member, function (this: unknown, a: unknown, b: unknown) {
      return intl().invoke(this, kind, member, a, b);
    });
  }
  if (!getter) continue;
  Object.defineProperty(prototype, getter, {
    get() {
      return intl().bound(this, kind, getter);
    },
    configurable: true,
  });
}

const intlLocale = lazy<typeof import("./intl-locale")>("intl-locale");

function Locale(this: object, text: unknown, options?: Record<string, unknown>): void {
  if (!new.target) throw new TypeError("Intl.Locale must be called with new");
  intlLocale().construct(this, text, options);
}
define(intlObject, "Locale", Locale);
tag(Locale.prototype, "Intl.Locale");
for (const name of "language script region baseName calendar caseFirst collation hourCycle numeric numberingSystem textInfo weekInfo toString maximize minimize getTextInfo getWeekInfo".split(" ")) {
  const use = function (this: object) {
    return intlLocale().member(this, name, (text) => Reflect.construct(Locale, [text]));
  };
  if (/^(get|to)|ize$/.test(name)) define(Locale.prototype, name, use);
  else Object.defineProperty(Locale.prototype, name, { get: use, configurable: true });
}

// The rest

export const console = {};
forward(
  console,
  "log info debug warn error trace dir table assert count countReset group groupCollapsed groupEnd time timeLog timeEnd clear",
  lazy("console"),
);
define(globalThis, "console", console);

// These are plain functions, so that wrapping one does not load it.
forward(globalThis, "fetch", lazy("fetch"));
forward(globalThis, "atob btoa", lazy("encoding"));
forward(globalThis, "structuredClone", lazy("clone"));

lazyGlobals("url", "URL URLSearchParams");
lazyGlobals("encoding", "TextEncoder TextDecoder");
lazyGlobals("exception", "DOMException");
lazyGlobals("events", "Event EventTarget AbortController AbortSignal");
lazyGlobals("crypto", "crypto");
lazyGlobals("headers", "Headers");
lazyGlobals("fetch", "Request Response");
lazyGlobals("blob", "Blob File");
lazyGlobals("webassembly", "WebAssembly");
lazyGlobals("channel", "MessageChannel MessagePort");
lazyGlobals("form", "FormData");
lazyGlobals("subtle", "CryptoKey");
lazyGlobals(
  "streams",
  "ReadableStream ReadableStreamDefaultController ReadableStreamDefaultReader WritableStream WritableStreamDefaultController " +
    "WritableStreamDefaultWriter TransformStream TransformStreamDefaultController ByteLengthQueuingStrategy CountQueuingStrategy",
);
lazyGlobals("filters", "TextEncoderStream TextDecoderStream CompressionStream DecompressionStream");

// Node's

forward(Error, "captureStackTrace", lazy("stack"));
forward(Array, "fromAsync", lazy("from-async"));
lazyGlobals("node/process", "process");
lazyGlobals("node/buffer", "Buffer");
lazyGlobals("node/timers", "setImmediate clearImmediate");
