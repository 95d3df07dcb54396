// The one folder that code may write in. It is in the VM's memory, and starts empty in each task.

import { type FileInfo, type FileKind, taskState } from "../../web/host";

export const SCRATCH = "/tmp";

const REASONS = {
  EBADF: "bad file descriptor",
  EEXIST: "file already exists",
  EINVAL: "invalid argument",
  EISDIR: "illegal operation on a directory",
  ENOENT: "no such file or directory",
  ENOTDIR: "not a directory",
  ENOTEMPTY: "directory not empty",
  EROFS: `a build can write only under ${SCRATCH}, a scratch folder that lasts for one page`,
};

export function fileError(code: keyof typeof REASONS, syscall: string, path: string): Error {
  return Object.assign(new Error(`${code}: ${REASONS[code]}, ${syscall} '${path}'`), { code, syscall, path });
}

/** A file's bytes, or null for a folder, by absolute path. */
type Entries = Map<string, Uint8Array | null>;

const entries = (): Entries => ((taskState("scratch") as { entries?: Entries }).entries ??= new Map([[SCRATCH, null]]));
const parentOf = (path: string): string => path.slice(0, path.lastIndexOf("/"));
const below = (path: string): string[] => [...entries().keys()].filter((other) => other.startsWith(path + "/"));

export const isScratch = (path: string): boolean => (path + "/").startsWith(SCRATCH + "/");

function find(syscall: string, path: string): Uint8Array | null {
  const entry = entries().get(path);
  if (entry === undefined) throw fileError("ENOENT", syscall, path);
  return entry;
}

export function stat(path: string): FileInfo {
  const entry = find("stat", path);
  return { kind: entry ? "file" : "directory", size: entry?.length ?? 0, modified: 0 };
}

export function readFile(path: string): Uint8Array {
  const entry = find("open", path);
  if (!entry) throw fileError("EISDIR", "read", path);
  return new Uint8Array(entry);
}

export function readDir(path: string): [name: string, kind: FileKind][] {
  if (find("scandir", path)) throw fileError("ENOTDIR", "scandir", path);
  const children = below(path).filter((other) => parentOf(other) === path);
  return children.sort().map((child) => [child.slice(path.length + 1), stat(child).kind]);
}

export function realPath(path: string): string {
  find("realpath", path);
  return path;
}

export function checkWritable(syscall: string, path: string): void {
  if (!isScratch(path)) throw fileError("EROFS", syscall, path);
}

function put(syscall: string, path: string, entry: Uint8Array | null): void {
  checkWritable(syscall, path);
  if (entries().get(path) === null) throw fileError(entry ? "EISDIR" : "EEXIST", syscall, path);
  const parent = entries().get(parentOf(path));
  if (parent !== null) throw fileError(parent ? "ENOTDIR" : "ENOENT", syscall, path);
  if (!entry && entries().has(path)) throw fileError("EEXIST", syscall, path);
  entries().set(path, entry);
}

export const writeFile = (path: string, bytes: Uint8Array): void => put("open", path, new Uint8Array(bytes));

/** Returns the first folder that it had to make. */
export function makeFolder(path: string, recursive: boolean): string | undefined {
  checkWritable("mkdir", path);
  if (recursive && entries().get(path) === null) return undefined;
  const first = recursive && !entries().has(parentOf(path)) ? makeFolder(parentOf(path), true) : path;
  put("mkdir", path, null);
  return first;
}

export function remove(syscall: string, path: string, recursive: boolean): void {
  checkWritable(syscall, path);
  const entry = find(syscall, path);
  if (syscall === "rmdir" ? entry : !entry && !recursive) throw fileError(entry ? "ENOTDIR" : "EISDIR", syscall, path);
  if (!recursive && below(path).length > 0) throw fileError("ENOTEMPTY", syscall, path);
  for (const other of [path, ...below(path)]) if (other !== SCRATCH) entries().delete(other);
}

export function rename(from: string, to: string): void {
  checkWritable("rename", from);
  if (from === to) return;
  if (to.startsWith(from + "/")) throw fileError("EINVAL", "rename", from);
  for (const path of [from, ...below(from)]) put("rename", to + path.slice(from.length), find("rename", path));
  remove("rename", from, true);
}
