// The part of Node that a site's own code is likely to use. Functions that could only throw,
// such as symlink, are left out, so that calling one is a type error.

declare namespace Kastro.Node {
  type Path = string | URL;
  type Encoding = "utf8" | "utf-8" | "utf16le" | "utf-16le" | "ucs2" | "ucs-2" | "latin1" | "binary" | "ascii" | "base64" | "base64url" | "hex";
  type AsText = Encoding | { encoding: Encoding };
  type Callback<Result> = (error: (Error & { code?: string }) | null, result: Result) => void;

  type Data = string | ArrayBufferView;
  type Order = "LE" | "BE";
  type Numbers = `${"" | "U"}Int${"8" | `${16 | 32}${Order}`}` | `${"Float" | "Double"}${Order}`;
  type Accessors = Record<`read${Numbers}`, (offset?: number) => number> & Record<`write${Numbers}`, (value: number, offset?: number) => number>;

  interface Bytes extends Uint8Array<ArrayBuffer>, Accessors {
    toString(encoding?: Encoding, start?: number, end?: number): string;
    subarray(start?: number, end?: number): Bytes;
    slice(start?: number, end?: number): Bytes;
    equals(other: Uint8Array): boolean;
    compare(other: Uint8Array): number;
    copy(target: Uint8Array, targetStart?: number, start?: number, end?: number): number;
    write(text: string, offset?: number, encoding?: Encoding): number;
    indexOf(value: number | string | Uint8Array, from?: number): number;
    includes(value: number | string | Uint8Array, from?: number): boolean;
  }

  interface BufferClass {
    from(text: string, encoding?: Encoding): Bytes;
    from(data: ArrayBufferLike, offset?: number, length?: number): Bytes;
    from(data: ArrayLike<number> | ArrayBufferLike | string): Bytes;
    alloc(size: number, fill?: number | string | Uint8Array): Bytes;
    concat(list: readonly Uint8Array[], length?: number): Bytes;
    byteLength(data: Data | ArrayBufferLike, encoding?: Encoding): number;
    compare(a: Uint8Array, b: Uint8Array): number;
    isBuffer(value: unknown): value is Bytes;
  }

  interface Entry {
    isFile(): boolean;
    isDirectory(): boolean;
    isSymbolicLink(): boolean;
  }

  type Names = { withFileTypes?: false; recursive?: boolean };
  type Entries = { withFileTypes: true; recursive?: boolean };
}

declare var process: {
  readonly env: Record<string, string | undefined>;
  readonly argv: string[];
  readonly platform: string;
  readonly version: string;
  readonly versions: { node: string };
  nextTick<Args extends unknown[]>(callback: (...args: Args) => void, ...args: Args): void;
  /** Returns "/site". */
  cwd(): string;
};

declare var Buffer: Kastro.Node.BufferClass;
interface Buffer extends Kastro.Node.Bytes {}

declare module "node:fs" {
  import N = Kastro.Node;

  export interface Dirent extends N.Entry {
    readonly name: string;
    readonly parentPath: string;
  }

  export interface Stats extends N.Entry {
    readonly size: number;
    readonly mtime: Date;
    readonly mtimeMs: number;
  }

  export const constants: Readonly<Record<"F_OK" | "R_OK" | "W_OK" | "X_OK", number>>;
  export * as promises from "node:fs/promises";

  export function existsSync(path: N.Path): boolean;
  export function accessSync(path: N.Path, mode?: number): void;
  export function readFileSync(path: N.Path): N.Bytes;
  export function readFileSync(path: N.Path, encoding: N.AsText): string;
  export function readdirSync(path: N.Path, options?: N.Names): string[];
  export function readdirSync(path: N.Path, options: N.Entries): Dirent[];
  export function realpathSync(path: N.Path): string;
  export function statSync(path: N.Path): Stats;
  export function statSync(path: N.Path, options: { throwIfNoEntry?: boolean }): Stats | undefined;
  export const lstatSync: typeof statSync;
  export function createReadStream(path: N.Path, encoding?: N.AsText): import("node:stream").Readable;

  // These work only under os.tmpdir().
  export function writeFileSync(path: N.Path, data: N.Data, encoding?: N.AsText): void;
  export const appendFileSync: typeof writeFileSync;
  export function mkdirSync(path: N.Path, options?: { recursive?: boolean }): void;
  export function mkdtempSync(prefix: string): string;
  export function rmSync(path: N.Path, options?: { recursive?: boolean; force?: boolean }): void;

  export function access(path: N.Path, ...rest: [N.Callback<void>] | [mode: number, N.Callback<void>]): void;
  export function readFile(path: N.Path, callback: N.Callback<N.Bytes>): void;
  export function readFile(path: N.Path, encoding: N.AsText, callback: N.Callback<string>): void;
  export function readdir(path: N.Path, callback: N.Callback<string[]>): void;
  export function readdir(path: N.Path, options: N.Names, callback: N.Callback<string[]>): void;
  export function readdir(path: N.Path, options: N.Entries, callback: N.Callback<Dirent[]>): void;
  export function realpath(path: N.Path, callback: N.Callback<string>): void;
  export function stat(path: N.Path, callback: N.Callback<Stats>): void;
  export const lstat: typeof stat;
}

declare module "node:fs/promises" {
  import type { Dirent, Stats } from "node:fs";
  import N = Kastro.Node;

  export { constants } from "node:fs";
  export function access(path: N.Path, mode?: number): Promise<void>;
  export function readFile(path: N.Path): Promise<N.Bytes>;
  export function readFile(path: N.Path, encoding: N.AsText): Promise<string>;
  export function readdir(path: N.Path, options?: N.Names): Promise<string[]>;
  export function readdir(path: N.Path, options: N.Entries): Promise<Dirent[]>;
  export function realpath(path: N.Path): Promise<string>;
  export function writeFile(path: N.Path, data: N.Data, encoding?: N.AsText): Promise<void>;
  export function mkdir(path: N.Path, options?: { recursive?: boolean }): Promise<void>;
  export function mkdtemp(prefix: string): Promise<string>;
  export function rm(path: N.Path, options?: { recursive?: boolean; force?: boolean }): Promise<void>;
  export function stat(path: N.Path): Promise<Stats>;
  export const lstat: typeof stat;
}

declare module "node:path" {
  export type ParsedPath = Record<"root" | "dir" | "base" | "ext" | "name", string>;

  export const sep: "/";
  export const delimiter: ":";
  export * as posix from "node:path/posix";

  export function basename(path: string, suffix?: string): string;
  export function dirname(path: string): string;
  export function extname(path: string): string;
  export function format(parts: Partial<ParsedPath>): string;
  export function isAbsolute(path: string): boolean;
  export function join(...paths: string[]): string;
  export function normalize(path: string): string;
  export function parse(path: string): ParsedPath;
  export function relative(from: string, to: string): string;
  export function resolve(...paths: string[]): string;
  export function toNamespacedPath(path: string): string;
}

declare module "node:url" {
  export const URL: typeof globalThis.URL;
  export type URL = globalThis.URL;
  export const URLSearchParams: typeof globalThis.URLSearchParams;
  export type URLSearchParams = globalThis.URLSearchParams;

  export function fileURLToPath(url: string | URL): string;
  export function pathToFileURL(path: string): URL;
}

declare module "node:buffer" {
  export const Buffer: Kastro.Node.BufferClass;
  export type Buffer = Kastro.Node.Bytes;
}

declare module "node:crypto" {
  import N = Kastro.Node;

  export interface Hash {
    update(data: N.Data, encoding?: N.Encoding): Hash;
    digest(): N.Bytes;
    digest(encoding: N.Encoding): string;
  }

  export const webcrypto: Crypto;
  export const subtle: SubtleCrypto;
  export function createHash(algorithm: string): Hash;
  export function createHmac(algorithm: string, key: N.Data): Hash;
  export function hash(algorithm: string, data: N.Data, encoding?: N.Encoding): string;
  export function pbkdf2Sync(password: N.Data, salt: N.Data, iterations: number, length: number, algorithm: string): N.Bytes;
  export function randomBytes(size: number): N.Bytes;
  export function randomInt(...bounds: [max: number] | [min: number, max: number]): number;
  export function randomUUID(): string;
  export function timingSafeEqual(a: ArrayBufferView, b: ArrayBufferView): boolean;
}

declare module "node:module" {
  export function createRequire(from: string | URL): { <T = unknown>(specifier: string): T; resolve(specifier: string): string };
}

declare module "node:os" {
  export const EOL: "\n";
  /** Returns the scratch folder, which is the only one that can be written. */
  export function tmpdir(): string;
  export function platform(): string;
  export function availableParallelism(): number;
}

declare module "node:process" {
  export const env: typeof process.env;
  export const cwd: typeof process.cwd;
  const whole: typeof process;
  export default whole;
}

declare module "node:stream" {
  export class Readable {
    static from(items: Iterable<unknown> | AsyncIterable<unknown>): Readable;
    on(event: string, listener: (...args: never[]) => void): this;
    pipe<Target>(target: Target): Target;
    toArray(): Promise<unknown[]>;
    [Symbol.asyncIterator](): AsyncIterableIterator<unknown>;
  }
}

declare module "node:zlib" {
  type Codec = (data: Kastro.Node.Data | ArrayBuffer, options?: { level?: number }) => Kastro.Node.Bytes;
  export const gzipSync: Codec, gunzipSync: Codec, deflateSync: Codec, inflateSync: Codec, deflateRawSync: Codec, inflateRawSync: Codec;
  export const brotliCompressSync: Codec, brotliDecompressSync: Codec;
}

// These have no types of their own here.
declare module "node:assert";
declare module "node:assert/strict";
declare module "node:events";
declare module "node:perf_hooks";
declare module "node:querystring";
declare module "node:readline";
declare module "node:stream/consumers";
declare module "node:stream/promises";
declare module "node:timers/promises";
declare module "node:util";

declare module "crypto" {
  export * from "node:crypto";
}

declare module "os" {
  export * from "node:os";
}

declare module "node:path/posix" {
  export * from "node:path";
}

declare module "path/posix" {
  export * from "node:path";
}

declare module "path" {
  export * from "node:path";
}

declare module "fs" {
  export * from "node:fs";
}

declare module "fs/promises" {
  export * from "node:fs/promises";
}

declare module "url" {
  export * from "node:url";
}
