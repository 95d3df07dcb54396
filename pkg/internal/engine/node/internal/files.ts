// The operations of node:fs, each in its synchronous form. They read the site and the scratch folder, and write only the latter.

import { concat } from "../../web/encoding";
import * as host from "../../web/host";
import type { Bytes } from "../buffer";
import { join, resolve } from "../path";
import { dataOf, toText } from "./codecs";
import * as scratch from "./scratch";
import { Dirent, Stats, constants } from "./stats";

export type Path = string | Uint8Array | { href: string };
export type AsText = string | { encoding?: string | null; flag?: string } | null | undefined;

function spelling(path: Path): string {
  if (path instanceof Uint8Array) path = toText(path);
  else if (typeof path === "object" && path?.href) path = (host.require("node/url") as typeof import("../url")).fileURLToPath(path.href);
  if (typeof path !== "string" || path.includes("\0")) {
    throw Object.assign(new TypeError("a path must be a file: URL, or a string that has no zero byte"), { code: "ERR_INVALID_ARG_TYPE" });
  }
  if (path === "") throw scratch.fileError("ENOENT", "open", path);
  return path;
}

const absolute = (path: Path): string => resolve(spelling(path));
const diskOf = (path: string): Pick<typeof host, "stat" | "readFile" | "readDir" | "realPath"> => (scratch.isScratch(path) ? scratch : host);
const encodingIn = (options: AsText): string | null | undefined => (typeof options === "string" ? options : options?.encoding);
const asBuffer = (bytes: Uint8Array): Bytes => (host.require("node/buffer") as typeof import("../buffer")).asBuffer(bytes);

export const codeOf = (error: unknown): string | undefined => (error as { code?: string }).code;
export const isMissing = (error: unknown): boolean => codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";

function stat(path: Path, followLinks: boolean, options?: { throwIfNoEntry?: boolean } | null): Stats | undefined {
  try {
    const whole = absolute(path);
    return new Stats(diskOf(whole).stat(whole, followLinks));
  } catch (error) {
    if (options?.throwIfNoEntry === false && isMissing(error)) return undefined;
    throw error;
  }
}

export const exists = (path: Path): boolean => stat(path, true, { throwIfNoEntry: false }) !== undefined;
const bytesAt = (path: string): Uint8Array => diskOf(path).readFile(path);

// Descriptors

interface OpenFile {
  path: string;
  bytes: Uint8Array;
  position: number;
  writes: boolean;
  appends: boolean;
}

/** The task's open files, by their descriptors. The first three are not files. */
const openFiles = (): (OpenFile | undefined)[] => ((host.taskState("files") as { open?: [] }).open ??= Array.from({ length: 3 }) as []);

function fileOf(fd: number): OpenFile {
  const file = openFiles()[fd];
  if (!file) throw scratch.fileError("EBADF", "use", String(fd));
  return file;
}

function bitsOf(flags: string | number): number {
  if (typeof flags === "number") return flags;
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND, O_EXCL } = constants;
  const letters: Record<string, number> = { w: O_WRONLY | O_CREAT | O_TRUNC, a: O_WRONLY | O_CREAT | O_APPEND, "+": O_RDWR, x: O_EXCL };
  return [...flags].reduce((bits, letter) => bits | (letters[letter] ?? 0), 0);
}

function open(name: Path, flags?: string | number | null): number {
  const [path, bits] = [absolute(name), bitsOf(flags ?? "r")];
  const writes = (bits & (constants.O_WRONLY | constants.O_RDWR)) !== 0;
  if (writes) scratch.checkWritable("open", path);
  if (bits & constants.O_EXCL && exists(path)) throw scratch.fileError("EEXIST", "open", path);
  if (bits & constants.O_TRUNC || (bits & constants.O_CREAT && !exists(path))) scratch.writeFile(path, new Uint8Array());
  return openFiles().push({ path, bytes: bytesAt(path), position: 0, writes, appends: (bits & constants.O_APPEND) !== 0 }) - 1;
}

function close(fd: number): void {
  fileOf(fd);
  openFiles()[fd] = undefined;
}

type Position = number | bigint | null | undefined;

/** Takes the part of a buffer and the place in the file from either form of the arguments of read and write. */
function placeOf(buffer: ArrayBufferView, rest: unknown[]): [part: Uint8Array, position: number | undefined] {
  const given = typeof rest[0] === "object" && rest[0] ? rest[0] : { offset: rest[0], length: rest[1], position: rest[2] };
  const { offset, length, position } = given as { offset?: number; length?: number; position?: Position };
  return [dataOf(buffer).subarray(offset ?? 0).subarray(0, length ?? undefined), Number(position ?? -1) < 0 ? undefined : Number(position)];
}

function read(fd: number, buffer: ArrayBufferView, ...rest: unknown[]): number {
  const file = fileOf(fd);
  const [target, position] = placeOf(buffer, rest);
  const part = file.bytes.subarray(position ?? file.position).subarray(0, target.length);
  target.set(part);
  if (position === undefined) file.position += part.length;
  return part.length;
}

function write(fd: number, data: string | ArrayBufferView, ...rest: unknown[]): number {
  const [part, position] = typeof data === "string" ? placeOf(dataOf(data, rest[1]), [0, undefined, rest[0]]) : placeOf(data, rest);
  if (fd === 1 || fd === 2) return host.print(fd === 1 ? "log" : "error", toText(part).replace(/\n$/, "")), part.length;
  const file = fileOf(fd);
  if (!file.writes) throw scratch.fileError("EBADF", "write", file.path);
  const at = file.appends ? file.bytes.length : (position ?? file.position);
  file.bytes = concat([file.bytes, new Uint8Array(Math.max(at + part.length - file.bytes.length, 0))]);
  file.bytes.set(part, at);
  if (position === undefined) file.position = at + part.length;
  scratch.writeFile(file.path, file.bytes);
  return part.length;
}

function writeWhole(path: Path | number, data: unknown, options: AsText, flag: string): void {
  const bytes = dataOf(data, encodingIn(options));
  const fd = typeof path === "number" ? path : open(path, (typeof options === "object" && options?.flag) || flag);
  write(fd, bytes);
  if (fd !== path) close(fd);
}

function copy(from: Path, to: Path, options?: { recursive?: boolean }): void {
  const [source, target] = [absolute(from), absolute(to)];
  if (!options?.recursive || !stat(source, true)!.isDirectory()) return scratch.writeFile(target, bytesAt(source));
  const children = diskOf(source).readDir(source);
  scratch.makeFolder(target, true);
  for (const [name] of children) copy(join(source, name), join(target, name), options);
}

/** The scratch folder keeps no owners, modes or times. */
const changeDetails = (syscall: string) => (path: Path): void => (scratch.checkWritable(syscall, absolute(path)), void stat(path, true));

/** What opendir gives. */
class Dir {
  readonly path: string;
  #entries: Dirent[];

  constructor(path: Path, options?: { recursive?: boolean }) {
    this.path = spelling(path);
    this.#entries = operations.readdir(path, { ...options, withFileTypes: true }) as Dirent[];
  }

  readSync(): Dirent | null {
    return this.#entries.shift() ?? null;
  }

  closeSync(): void {
    this.#entries = [];
  }

  async read(callback?: (error: null, entry: Dirent | null) => void): Promise<unknown> {
    const entry = await this.readSync();
    return callback ? callback(null, entry) : entry;
  }

  async close(callback?: (error: null) => void): Promise<void> {
    await this.closeSync();
    callback?.(null);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Dirent> {
    yield* this.#entries.splice(0);
  }
}

export const operations = {
  opendir: (path: Path, options?: { recursive?: boolean }): object => new Dir(path, options),
  open,
  close,
  read,
  write,
  stat: (path: Path, options?: { throwIfNoEntry?: boolean }) => stat(path, true, options),
  lstat: (path: Path, options?: { throwIfNoEntry?: boolean }) => stat(path, false, options),
  fstat: (fd: number) => stat(fileOf(fd).path, true),
  fsync: (fd: number): void => void fileOf(fd),
  realpath: (path: Path): string => diskOf(absolute(path)).realPath(absolute(path)),

  readFile(path: Path | number, options?: AsText): string | Bytes {
    const bytes = typeof path === "number" ? fileOf(path).bytes.slice(fileOf(path).position) : bytesAt(absolute(path));
    const encoding = encodingIn(options);
    return encoding && encoding !== "buffer" ? toText(bytes, encoding) : asBuffer(bytes);
  },

  readdir(path: Path, options?: { withFileTypes?: boolean; recursive?: boolean } | null): (string | Dirent)[] {
    const top = spelling(path);
    const found: (string | Dirent)[] = [];
    const folders = [""]; // grows as it is walked; links are not followed, so the walk ends
    for (const folder of folders) {
      const parent = folder ? join(top, folder) : top;
      for (const [name, kind] of diskOf(absolute(parent)).readDir(absolute(parent))) {
        found.push(options?.withFileTypes ? new Dirent(name, parent, kind) : folder ? `${folder}/${name}` : name);
        if (options?.recursive && kind === "directory") folders.push(join(folder, name));
      }
    }
    return found;
  },

  /** The target is given as an absolute path. */
  readlink(path: Path): string {
    if (!stat(path, false)!.isSymbolicLink()) throw scratch.fileError("EINVAL", "readlink", absolute(path));
    return host.realPath(absolute(path));
  },

  access(path: Path, mode: number = constants.F_OK): void {
    stat(path, true);
    if (mode & constants.W_OK) scratch.checkWritable("access", absolute(path));
  },

  writeFile: (path: Path | number, data: unknown, options?: AsText) => writeWhole(path, data, options, "w"),
  appendFile: (path: Path | number, data: unknown, options?: AsText) => writeWhole(path, data, options, "a"),
  copyFile: (from: Path, to: Path) => copy(from, to),
  cp: copy,
  rename: (from: Path, to: Path) => scratch.rename(absolute(from), absolute(to)),
  unlink: (path: Path) => scratch.remove("unlink", absolute(path), false),
  rmdir: (path: Path, options?: { recursive?: boolean }) => scratch.remove("rmdir", absolute(path), !!options?.recursive),
  chmod: changeDetails("chmod"),
  chown: changeDetails("chown"),
  utimes: changeDetails("utime"),

  rm(path: Path, options?: { recursive?: boolean; force?: boolean }): void {
    if (!options?.force || exists(path)) scratch.remove("rm", absolute(path), !!options?.recursive);
  },

  mkdir(path: Path, options?: { recursive?: boolean }): string | undefined {
    const recursive = !!options?.recursive;
    if (recursive && stat(path, true, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    const first = scratch.makeFolder(absolute(path), recursive);
    return recursive ? first : undefined;
  },

  /** Names are counted, and not random, so that output that holds one is the same each time. */
  mkdtemp(prefix: string): string {
    for (let count = 0; ; count++) {
      const path = prefix + String(count).padStart(6, "0");
      if (!exists(path)) return scratch.makeFolder(absolute(path), false), path;
    }
  },

  truncate(path: Path, length = 0): void {
    scratch.writeFile(absolute(path), concat([bytesAt(absolute(path)), new Uint8Array(length)]).subarray(0, length));
  },
};
