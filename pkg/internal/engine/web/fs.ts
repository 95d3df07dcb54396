// node:fs and node:fs/promises, for reading under the site's root.

import { Buffer, toText } from "./buffer";
import { readsClock } from "./core";
import * as host from "./host";
import { join } from "./path";

type Path = string | { href: string };
type Operation = (path: Path, options?: never) => unknown;

function pathOf(path: Path): string {
  if (typeof path === "object" && path?.href) {
    path = (host.require("fileurl") as typeof import("./fileurl")).fileURLToPath(path.href);
  }
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw new TypeError("a path must be a file: URL, or a string that is not empty and has no zero byte");
  }
  return path;
}

const codeOf = (error: unknown) => (error as { code?: string }).code;
const isMissing = (error: unknown) => codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";

class Entry {
  #kind: host.FileKind;

  constructor(kind: host.FileKind) {
    this.#kind = kind;
  }

  isFile(): boolean {
    return this.#kind === "file";
  }

  isDirectory(): boolean {
    return this.#kind === "directory";
  }

  isSymbolicLink(): boolean {
    return this.#kind === "link";
  }
}

class Dirent extends Entry {
  readonly name: string;
  readonly parentPath: string;
  readonly path: string;

  constructor(name: string, parentPath: string, kind: host.FileKind) {
    super(kind);
    this.name = name;
    this.parentPath = this.path = parentPath;
  }
}

class Stats extends Entry {
  readonly size: number;
  #modified: number;

  constructor(info: host.FileInfo) {
    super(info.kind);
    this.size = info.size;
    this.#modified = info.modified;
  }

  /** It differs between two checkouts of the same sources, so it counts as the clock. */
  get mtimeMs(): number {
    readsClock();
    return this.#modified;
  }

  get mtime(): Date {
    return new Date(this.mtimeMs);
  }
}

function stat(path: Path, followLinks: boolean, options?: { throwIfNoEntry?: boolean }): Stats | undefined {
  try {
    return new Stats(host.stat(pathOf(path), followLinks));
  } catch (error) {
    if (options?.throwIfNoEntry === false && isMissing(error)) return undefined;
    throw error;
  }
}

function refuseWrite(name: string): never {
  throw Object.assign(new Error(`fs.${name} is not available: a build cannot write files`), { code: "EROFS" });
}

function refuseRead(name: string): never {
  throw new Error(`fs.${name} is not available at build time; use readFile or readFileSync`);
}

const constants = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 };

const operations: Record<string, Operation> = {
  readFile(path, options?: string | { encoding?: string | null } | null) {
    const bytes = host.readFile(pathOf(path));
    const encoding = typeof options === "string" ? options : options?.encoding;
    return encoding ? toText(bytes, encoding) : new Buffer(bytes.buffer as ArrayBuffer);
  },

  readdir(path, options?: { withFileTypes?: boolean; recursive?: boolean } | null) {
    const top = pathOf(path);
    const found: (string | Dirent)[] = [];
    const folders = [""]; // grows as it is walked; links are not followed, so the walk ends
    for (const folder of folders) {
      const parent = folder ? join(top, folder) : top;
      for (const [name, kind] of host.readDir(parent)) {
        found.push(options?.withFileTypes ? new Dirent(name, parent, kind) : join(folder, name));
        if (options?.recursive && kind === "directory") folders.push(join(folder, name));
      }
    }
    return found;
  },

  access(path, mode: number = constants.F_OK) {
    stat(path, true);
    if (mode & constants.W_OK) refuseWrite("access with W_OK");
  },

  stat: (path, options) => stat(path, true, options),
  lstat: (path, options) => stat(path, false, options),
  realpath: (path) => host.realPath(pathOf(path)),
  open: () => refuseRead("open"),
};

const writers = "appendFile chmod chown copyFile cp link mkdir mkdtemp rename rm rmdir symlink truncate unlink utimes writeFile";
for (const name of writers.split(" ")) operations[name] = () => refuseWrite(name);

export const promises: Record<string, unknown> = { constants, watch: () => refuseRead("watch") };

const fs: Record<string, unknown> = {
  Dirent,
  Stats,
  constants,
  promises,
  // A path outside the root throws: "false" would be a guess.
  existsSync: (path: Path) => Boolean(path) && stat(path, true, { throwIfNoEntry: false }) !== undefined,
  createWriteStream: () => refuseWrite("createWriteStream"),
  createReadStream: () => refuseRead("createReadStream"),
  watch: () => refuseRead("watch"),
  watchFile: () => refuseRead("watchFile"),
};

for (const [name, operation] of Object.entries(operations)) {
  const run = operation as (...args: unknown[]) => unknown;
  fs[name + "Sync"] = run;
  promises[name] = async (...args: unknown[]) => run(...args);
  fs[name] = (...args: unknown[]) => {
    const callback = args.pop();
    if (typeof callback !== "function") throw new TypeError(`fs.${name} needs a callback; node:fs/promises has the form with a promise`);
    let outcome: unknown[];
    try {
      outcome = [null, run(...args)];
    } catch (error) {
      outcome = [error];
    }
    host.queueMicrotask(() => callback(...outcome));
  };
}

export default fs;
