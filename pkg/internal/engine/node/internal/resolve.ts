// Finds the file that require() or import() names while code runs, by Node's rules.

import * as host from "../../web/host";
import { dirname, join, resolve } from "../path";
import { toText } from "./codecs";
import { coded } from "./support";

interface Manifest {
  name?: string;
  main?: string;
  exports?: unknown;
  imports?: Record<string, unknown>;
}

export type Kind = "require" | "import";

function kindOf(path: string): host.FileKind | undefined {
  try {
    return host.stat(path, true).kind;
  } catch {
    return undefined; // it is missing, or outside the root
  }
}

export const textOf = (file: string): string => toText(host.readFile(file)).replace(/^\ufeff/, "");

export function jsonOf(file: string): unknown {
  try {
    return JSON.parse(textOf(file));
  } catch (error) {
    throw error instanceof SyntaxError ? new SyntaxError(`${file}: ${error.message}`) : error;
  }
}

const manifestIn = (folder: string): Manifest | undefined => (kindOf(join(folder, "package.json")) ? (jsonOf(join(folder, "package.json")) as Manifest) : undefined);

/** Returns a folder and all those above it. */
const upFrom = (folder: string): string[] => (folder === "/" ? [folder] : [folder, ...upFrom(dirname(folder))]);

export const searchPaths = (folder: string): string[] =>
  upFrom(folder)
    .filter((each) => !each.endsWith("/node_modules"))
    .map((each) => join(each, "node_modules"));

const EXTENSIONS = [".js", ".json", ".node", ".cjs", ".mjs", ".ts"];
const asFile = (path: string): string | undefined => ["", ...EXTENSIONS].map((extension) => path + extension).find((file) => kindOf(file) === "file");

function asFileOrFolder(path: string): string | undefined {
  const file = path.endsWith("/") ? undefined : asFile(path);
  if (file || kindOf(path) !== "directory") return file;
  const main = manifestIn(path)?.main;
  return (main && (asFile(join(path, main)) ?? asFile(join(path, main, "index")))) || asFile(join(path, "index"));
}

/** Picks from a value in "exports" by its conditions. Null means that the path is shut off. */
function choose(target: unknown, conditions: string[]): string | null | undefined {
  if (typeof target !== "object" || target === null) return target as string | null;
  for (const [condition, value] of Object.entries(target)) {
    const chosen = Array.isArray(target) || conditions.includes(condition) ? choose(value, conditions) : undefined;
    if (chosen !== undefined) return chosen;
  }
  return undefined;
}

function mapped(map: unknown, subpath: string, kind: Kind): string | undefined {
  const hasPaths = typeof map === "object" && Object.keys(map ?? {}).some((key) => /^[.#]/.test(key));
  const table = (hasPaths ? map : { ".": map }) as Record<string, unknown>;
  const fits = (key: string): boolean => key.includes("*") && subpath.length >= key.length && subpath.startsWith(key.split("*")[0]!) && subpath.endsWith(key.split("*")[1]!);
  const key = Object.hasOwn(table, subpath) ? subpath : Object.keys(table).filter(fits).sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
  if (key === undefined) return undefined;
  const star = subpath.slice(key.indexOf("*"), subpath.length - (key.length - key.indexOf("*") - 1));
  // require() can load an ES module too.
  const target = choose(table[key], ["node", kind, "default"]) ?? choose(table[key], ["node", "import", "default"]);
  return target?.replaceAll("*", star);
}

function inPackage(folder: string, manifest: Manifest | undefined, subpath: string, kind: Kind): string | undefined {
  if (manifest?.exports === undefined || manifest.exports === null) return asFileOrFolder(subpath === "." ? folder : join(folder, subpath));
  const target = mapped(manifest.exports, subpath, kind);
  if (!target) throw coded("ERR_PACKAGE_PATH_NOT_EXPORTED", `Package subpath '${subpath}' is not defined by "exports" in ${folder}/package.json`);
  return asFile(join(folder, target));
}

function find(specifier: string, folder: string, kind: Kind): string | undefined {
  if (/^(\/|\.\.?(\/|$))/.test(specifier)) return asFileOrFolder(resolve(folder, specifier) + (/(^|\/)\.{0,2}$/.test(specifier) ? "/" : ""));
  if (specifier.startsWith("#")) {
    const scope = upFrom(folder).find((each) => kindOf(join(each, "package.json")));
    const target = scope && mapped(manifestIn(scope)?.imports ?? {}, specifier, kind);
    return target ? find(target, scope, kind) : undefined;
  }
  const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
  for (const modules of searchPaths(folder)) {
    const top = join(modules, name);
    const file = kindOf(top) === "directory" ? inPackage(top, manifestIn(top), "." + specifier.slice(name.length), kind) : asFile(top);
    if (file) return file;
  }
  return undefined;
}

/** Returns the real path of a module's file, looking from each of the folders in turn. */
export function resolveFile(specifier: string, folders: string[], kind: Kind): string | undefined {
  for (const folder of folders) {
    const file = find(specifier, resolve(folder), kind);
    if (file) return host.realPath(file);
  }
  return undefined;
}
