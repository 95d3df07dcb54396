// node:path. It is the POSIX form on every system.

import { root } from "../web/host";
import { load, withLazy } from "./internal/support";

interface Parsed {
  root: string;
  dir: string;
  base: string;
  ext: string;
  name: string;
}

function checked(path: unknown): string {
  if (typeof path !== "string") throw Object.assign(new TypeError(`a path must be a string, not ${path === null ? "null" : typeof path}`), { code: "ERR_INVALID_ARG_TYPE" });
  return path;
}

const trimEnd = (path: string) => checked(path).replace(/\/+$/, "");

export function isAbsolute(path: string): boolean {
  return checked(path).startsWith("/");
}

export function normalize(path: string): string {
  const absolute = isAbsolute(path);
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment === ".." && kept.length && kept.at(-1) !== "..") kept.pop();
    else if (segment !== ".." || !absolute) kept.push(segment);
  }
  if (absolute && !kept.length) return "/";
  return (absolute ? "/" : "") + (kept.join("/") || ".") + (path.endsWith("/") ? "/" : "");
}

export function join(...paths: string[]): string {
  return normalize(paths.filter(checked).join("/"));
}

export function resolve(...paths: string[]): string {
  const whole = paths.reduce((base, path) => (isAbsolute(path) ? path : `${base}/${path}`), root);
  return trimEnd(normalize(whole)) || "/";
}

function relative(from: string, to: string): string {
  const start = resolve(from).split("/").filter(Boolean);
  const end = resolve(to).split("/").filter(Boolean);
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).fill(".."), ...end.slice(shared)].join("/");
}

export function dirname(path: string): string {
  const slash = trimEnd(path).lastIndexOf("/");
  if (slash <= 0) return isAbsolute(path) ? "/" : ".";
  return slash === 1 && isAbsolute(path) ? "//" : path.slice(0, slash);
}

export function basename(path: string, suffix = ""): string {
  const base = trimEnd(path).split("/").at(-1)!;
  if (suffix === path) return "";
  return suffix && base !== suffix && base.endsWith(suffix) ? base.slice(0, -suffix.length) : base;
}

function extname(path: string): string {
  const base = basename(path);
  const dot = base.lastIndexOf(".");
  return dot <= 0 || base === ".." ? "" : base.slice(dot);
}

function parse(path: string): Parsed {
  const root = isAbsolute(path) ? "/" : "";
  const base = basename(path);
  const ext = extname(path);
  const slash = trimEnd(path).lastIndexOf("/");
  return { root, dir: slash > 0 ? path.slice(0, slash) : root, base, ext, name: base.slice(0, base.length - ext.length) };
}

function format({ root = "", dir, base, ext = "", name = "" }: Partial<Parsed>): string {
  dir ||= root;
  base ||= name + (ext && !ext.startsWith(".") ? "." : "") + ext;
  return dir === root ? dir + base : `${dir}/${base}`;
}

const path = {
  basename,
  delimiter: ":",
  dirname,
  extname,
  format,
  isAbsolute,
  join,
  normalize,
  parse,
  relative,
  resolve,
  sep: "/",
  toNamespacedPath: (path: string) => path,
};

export default withLazy(Object.assign(path, { posix: path }), { win32: (): object => load<{ default: object }>("path/win32") });
