// The functions that host.go gives to the files in web/ and node/.

/** Where code finds the site's root. */
export const root: string;
/** Returns a file of web/, as "url", or of node/, as "node/url". It is loaded on first use. */
export function require(specifier: string): unknown;

export function print(level: string, text: string): void;
/** Returns the object of that name, which starts empty in each task. */
export function taskState(name: string): object;

export function setTimer(callback: () => void, delay: number, repeats: boolean): number;
export function cancel(id: number, isRequest: boolean): void;
export function queueMicrotask(callback: () => void): void;

export function noteClock(): void;
/** Returns the time for `new Date()`. Reading the date notes the clock; see clock.go. */
export function now(): number;
/** Returns the time of a Date, of which no more will be used than one local field, such as "Month". */
export function timeOf(date: unknown, field: string): number | undefined;
export function noteRandom(): void;
/** Milliseconds since the task began. */
export function elapsed(): number;
/** Milliseconds by which the site's zone is ahead of UTC at a moment. */
export function zoneOffset(time: number): number;
export function randomBytes(count: number): Uint8Array;

export interface IntlFailure {
  failure: "RangeError" | "TypeError";
  message: string;
  isUnsupported: boolean;
}
/** Uses the Intl object that `request` describes. "options" gives name, value, name, value... */
export function intlCall<T>(request: string, method: "options" | "text" | "parts" | "compare", a?: number | string, b?: string): T | IntlFailure;
export function intlTag(tag: string): [canonical: string, supported: boolean] | IntlFailure;
export function intlLikely(language: string, script: string, region: string): { whole: string; week: number[]; rightToLeft: boolean };
export function segmentEnds(text: string, granularity: string): number[];

export type URLPart = "protocol" | "username" | "password" | "host" | "hostname" | "port" | "pathname" | "search" | "hash";
export type URLParts = Record<URLPart | "href", string>;
export function parseURL(url: string, base?: string): URLParts | undefined;
export function changeURL(href: string, part: URLPart, value: string): URLParts;
export function toASCII(domain: string): string;
export function toUnicode(domain: string): string;
/** Returns the URL without credentials, for a message. */
export function redactURL(url: string): string;

export function encode(text: string): Uint8Array;
export function decode(bytes: Uint8Array, encoding: string, more: boolean): [text: string, used: number, valid: boolean];
export function encodingName(label: string): string | undefined;
export function toBase64(bytes: Uint8Array): string;
export function fromBase64(text: string): Uint8Array | undefined;

/** These know latin1, ascii, hex, base64 and base64url, and are as lenient as Buffer. */
export function bytesToText(bytes: Uint8Array, encoding: string): string;
export function textToBytes(text: string, encoding: string): Uint8Array;
export function indexOfBytes(bytes: Uint8Array, part: Uint8Array, last: boolean): number;

export function hashNames(): string[];
/** With a key, the result is an HMAC. */
export function digest(hash: string, data: Uint8Array, key?: Uint8Array): Uint8Array;
export function pbkdf2(hash: string, password: Uint8Array, salt: Uint8Array, rounds: number, length: number): Uint8Array;
export function hkdf(hash: string, secret: Uint8Array, salt: Uint8Array, info: Uint8Array, length: number): Uint8Array;
/** In GCM, the tag follows the encrypted data. */
export function aes(mode: string, encrypts: boolean, key: Uint8Array, nonce: Uint8Array, data: Uint8Array, extra: Uint8Array, tagSize: number): Uint8Array;

/** The formats are gzip, deflate, deflate-raw, brotli and zstd. A level of -1 is the usual one. */
export function compress(format: string, data: Uint8Array, level: number): Uint8Array;
export function decompress(format: string, data: Uint8Array, mayBeCut: boolean): Uint8Array;
export function crc32(data: Uint8Array, before: number): number;

export function hasNodeModule(name: string): boolean;
/** Those that the engine lacks are among them. */
export function nodeModuleNames(): string[];
/** Returns a file's code as a CommonJS function, whichever kind of module it is. */
export function compileModule(path: string): (exports: unknown, require: unknown, module: unknown, file: string, folder: string) => void;

/** Types are as the binary format numbers them. */
export interface WasmFunction {
  id: number;
  params: Uint8Array;
  results: Uint8Array;
}
export interface WasmItem extends Omit<WasmFunction, "id"> {
  module: string;
  name: string;
  kind: "function" | "table" | "memory" | "global" | "tag";
  index: number;
  type: number;
  mutable: boolean;
}
export interface WasmOutline {
  id: number;
  imports: WasmItem[];
  exports: WasmItem[];
  ownTable: number;
}
/** An i64 crosses as its digits, a reference as a number, and several results as a list. */
export interface WasmHost {
  compile(code: Uint8Array): WasmOutline;
  customSections(module: number, name: string): Uint8Array[];
  /** `owners` has an instance, or 0, for each import. */
  instantiate(module: number, runImport: (place: number, ...args: unknown[]) => unknown, ...owners: number[]): [id: number, handle: ArrayBuffer];
  find(instance: number, name: string, isAccessor: boolean): WasmFunction;
  /** The function must have one of the types that the modules declare. */
  referenced(instance: number, reference: number, ...modules: number[]): WasmFunction;
  call(fn: number, ...args: unknown[]): unknown;
  buffer(instance: number): ArrayBuffer;
}
export function startWebAssembly(): WasmHost;

export interface Answer {
  url: string;
  redirected: boolean;
  status: number;
  statusText: string;
  /** Name, value, name, value... */
  headers: string[];
  body: Uint8Array;
}
/** `headers` has one "name:value" a line. `done` gets the answer, or why there is none. */
export function fetch(
  method: string,
  url: string,
  headers: string,
  body: Uint8Array | null,
  redirect: string,
  done: (outcome: Answer | string) => void,
): number;

export type FileKind = "file" | "directory" | "link" | "other";
export interface FileInfo {
  kind: FileKind;
  size: number;
  modified: number;
}
export function readFile(path: string): Uint8Array;
export function readDir(path: string): [name: string, kind: FileKind][];
export function stat(path: string, followLinks: boolean): FileInfo;
export function realPath(path: string): string;

/** See engine.d.ts. */
export const scriptOf: typeof __engine.scriptOf;
export const countChanges: typeof __engine.countChanges;
export const startJournal: typeof __engine.startJournal;
export const keeper: typeof __engine.keeper;
export const escaper: typeof __engine.escaper;
export const flattener: typeof __engine.flattener;
export const stack: typeof __engine.stack;
