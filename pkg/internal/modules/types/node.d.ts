// The part of Node that the build has. Functions that could only throw, such as
// writeFile, are left out, so that calling one is a type error.

declare namespace Kastro.Node {
  type Path = string | URL;
  type Encoding = "utf8" | "utf-8" | "utf16le" | "utf-16le" | "ucs2" | "ucs-2" | "latin1" | "binary" | "ascii" | "base64" | "base64url" | "hex";
  type AsText = Encoding | { encoding: Encoding };
  type Callback<Result> = (error: (Error & { code?: string }) | null, result: Result) => void;

  interface Bytes extends Uint8Array<ArrayBuffer> {
    toString(encoding?: Encoding, start?: number, end?: number): string;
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
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Returns "/site". */
  cwd(): string;
};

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
