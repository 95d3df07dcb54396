// node:fs, in its three forms.

import { queueMicrotask, require } from "../web/host";
import type { Options } from "./internal/file-streams";
import { type AsText, type Path, codeOf, operations } from "./internal/files";
import { Dirent, Stats, constants } from "./internal/stats";
import { type Method, lacking, withCallback, withLazy } from "./internal/support";

const streams = () => require("node/internal/file-streams") as typeof import("./internal/file-streams");

function handleOf(fd: number): object {
  return {
    fd,
    close: async () => operations.close(fd),
    stat: async () => operations.fstat(fd),
    sync: async () => operations.fsync(fd),
    readFile: async (options?: AsText) => operations.readFile(fd, options),
    writeFile: async (data: unknown, options?: AsText) => operations.writeFile(fd, data, options),
    appendFile: async (data: unknown, options?: AsText) => operations.writeFile(fd, data, options),
    read: async (buffer: Uint8Array, ...rest: unknown[]) => ({ bytesRead: operations.read(fd, buffer, ...rest), buffer }),
    write: async (buffer: Uint8Array, ...rest: unknown[]) => ({ bytesWritten: operations.write(fd, buffer, ...rest), buffer }),
    createReadStream: (options?: object) => new (streams().ReadStream)("", { ...options, fd }),
  };
}

/** Returns the module. `guard` gets each operation, and can change how it fails. */
function create(guard: (operation: Method) => Method): Record<string, unknown> & { promises: object } {
  const existsSync = (path: unknown): boolean => (typeof path === "string" || path instanceof Object) && !!guard(operations.stat as Method)(path, { throwIfNoEntry: false });
  const absent = "glob link statfs symlink watch";
  const promises: Record<string, unknown> = { constants, ...lacking("fs", absent) };
  const fs: Record<string, unknown> = {
    Dirent,
    Stats,
    constants,
    existsSync,
    exists: (path: Path, callback: (found: boolean) => void) => queueMicrotask(() => callback(existsSync(path))),
    createReadStream: (path: Path, options?: Options) => new (streams().ReadStream)(path, options),
    createWriteStream: (path: Path, options?: Options) => new (streams().WriteStream)(path, options),
    ...lacking("fs", `${absent} globSync linkSync statfsSync symlinkSync unwatchFile watchFile`),
  };
  for (const [name, operation] of Object.entries(operations)) {
    const run = guard(operation as Method);
    fs[`${name}Sync`] = run;
    fs[name] = withCallback(run, queueMicrotask);
    if (!/^(close|read|write|fstat|fsync)$/.test(name)) promises[name] = async (...args: unknown[]) => (name === "open" ? handleOf(run(...args) as number) : run(...args));
  }
  for (const [name, field] of [["read", "bytesRead"], ["write", "bytesWritten"]] as const) {
    // Their callbacks get the buffer too.
    const plain = fs[name] as Method;
    fs[name] = Object.assign((...args: unknown[]) => plain(...args.slice(0, -1), (...outcome: unknown[]) => (args.at(-1) as Method)(outcome[0], outcome[1], args[1])), {
      [Symbol.for("nodejs.util.promisify.custom")]: async (...args: unknown[]) => ({ [field]: (operations[name] as Method)(...args), buffer: args[1] }),
    });
  }
  for (const name of ["realpath", "realpathSync"]) Object.assign(fs[name] as object, { native: fs[name] });
  return withLazy(Object.assign(fs, { promises }), { ReadStream: () => streams().ReadStream, WriteStream: () => streams().WriteStream });
}

/** For the site's own code, a path outside the root is an error even in existsSync, where "false" would be a guess. */
export const forSite = create((operation) => operation);

// Packages look for their settings in each folder up to /, so for them such a path is missing.
export default create((operation) => (...args) => {
  try {
    return operation(...args);
  } catch (error) {
    if (codeOf(error) !== "EACCES") throw error;
    if ((args[1] as { throwIfNoEntry?: boolean } | undefined)?.throwIfNoEntry === false) return undefined;
    throw Object.assign(error as Error, { code: "ENOENT" });
  }
});
