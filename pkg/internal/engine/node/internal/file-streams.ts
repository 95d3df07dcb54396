// fs.ReadStream and fs.WriteStream.

import { type Path, operations } from "./files";
import type { Options as StreamOptions } from "./stream/base";
import { Readable } from "./stream/readable";
import { Writable } from "./stream/writable";
import { type Callback, legacy, withCallback } from "./support";

export type Options = string | (StreamOptions & { fd?: number; flags?: string; start?: number; end?: number }) | undefined;

const optionsOf = (options: Options) => (typeof options === "string" ? { encoding: options } : (options ?? {}));
const attempt = (run: () => unknown, done: Callback): void => withCallback(run, (task) => task())(done);

interface Opening {
  path: Path;
  fd: number | null;
  emit(name: string, ...args: unknown[]): boolean;
}

function open(stream: Opening, flags: string): void {
  if (stream.fd !== null) return;
  stream.fd = operations.open(stream.path, flags);
  stream.emit("open", stream.fd);
  stream.emit("ready");
}

export const ReadStream = legacy(
  class ReadStream extends Readable {
    declare path: Path;
    declare fd: number | null;
    declare bytesRead: number;

    constructor(_path: Path, _options?: Options) {
      super();
    }

    close(done?: () => void): void {
      if (done) this.once("close", done);
      this.destroy();
    }
  },
  (self, path, given) => {
    const { fd = null, start = 0, end = Infinity, ...options } = optionsOf(given);
    const read = (size: number): void => {
      const chunk = new Uint8Array(Math.max(Math.min(size, end + 1 - start - self.bytesRead), 0));
      const count = operations.read(self.fd!, chunk, 0, chunk.length, start + self.bytesRead);
      self.bytesRead += count;
      self.push(count > 0 ? chunk.subarray(0, count) : null);
    };
    Reflect.apply(Readable, self, [{ ...options, read, construct: (done: Callback) => attempt(() => open(self, "r"), done) }]);
    Object.assign(self, { path, fd, bytesRead: 0 });
  },
);

export const WriteStream = legacy(
  class WriteStream extends Writable {
    declare path: Path;
    declare fd: number | null;
    declare bytesWritten: number;

    constructor(_path: Path, _options?: Options) {
      super();
    }

    close(done?: () => void): void {
      if (done) this.once("close", done);
      this.end();
    }
  },
  (self, path, given) => {
    const { fd = null, flags = "w", encoding, ...options } = optionsOf(given);
    const write = (chunk: Uint8Array, _encoding: string, done: Callback): void => attempt(() => (self.bytesWritten += operations.write(self.fd!, chunk)), done);
    Reflect.apply(Writable, self, [{ ...options, defaultEncoding: encoding, write, construct: (done: Callback) => attempt(() => open(self, flags), done) }]);
    Object.assign(self, { path, fd, bytesWritten: 0 });
  },
);
