// What node:fs says about a file.

import { readsClock } from "../../web/core";
import type { FileInfo, FileKind } from "../../web/host";

export const constants = {
  F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4,
  O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024,
  S_IFMT: 0o170000, S_IFREG: 0o100000, S_IFDIR: 0o40000, S_IFLNK: 0o120000, S_IFIFO: 0o10000,
  COPYFILE_EXCL: 1,
};

const MODES: Record<FileKind, number> = { file: 0o100644, directory: 0o40755, link: 0o120777, other: 0o10644 };

class Entry {
  #kind: FileKind;

  constructor(kind: FileKind) {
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

  isFIFO(): boolean {
    return this.#kind === "other";
  }

  static {
    for (const name of ["isBlockDevice", "isCharacterDevice", "isSocket"]) Object.defineProperty(this.prototype, name, { value: () => false });
  }
}

export class Dirent extends Entry {
  readonly name: string;
  readonly parentPath: string;
  readonly path: string;

  constructor(name: string, parentPath: string, kind: FileKind) {
    super(kind);
    this.name = name;
    this.parentPath = this.path = parentPath;
  }
}

export class Stats extends Entry {
  readonly size: number;
  readonly mode: number;
  readonly nlink = 1;
  readonly uid = 1000;
  readonly gid = 1000;
  #modified: number;

  constructor(info: FileInfo) {
    super(info.kind);
    this.size = info.size;
    this.mode = MODES[info.kind];
    this.#modified = info.modified;
  }

  // All four are the time of the last change. That differs between two checkouts of the same sources, so it counts as the clock.
  static {
    const time = (stats: Stats): number => (readsClock(), stats.#modified);
    for (const name of ["mtime", "atime", "ctime", "birthtime"]) {
      Object.defineProperties(this.prototype, {
        [name]: {
          get(this: Stats) {
            return new Date(time(this));
          },
        },
        [`${name}Ms`]: {
          get(this: Stats) {
            return time(this);
          },
        },
      });
    }
  }
}
