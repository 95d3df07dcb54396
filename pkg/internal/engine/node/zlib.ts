// node:zlib. Compressed bytes are those of Go's encoders, and so not the same as Node's.

import { concat } from "../web/encoding";
import { compress, crc32, decompress, queueMicrotask } from "../web/host";
import { type Bytes, asBuffer } from "./buffer";
import { dataOf } from "./internal/codecs";
import type { Options as StreamOptions } from "./internal/stream/base";
import { Transform } from "./internal/stream/duplex";
import { type Callback, legacy, withCallback } from "./internal/support";

const constants = {
  Z_NO_FLUSH: 0, Z_PARTIAL_FLUSH: 1, Z_SYNC_FLUSH: 2, Z_FULL_FLUSH: 3, Z_FINISH: 4, Z_BLOCK: 5,
  Z_OK: 0, Z_STREAM_END: 1, Z_NEED_DICT: 2, Z_STREAM_ERROR: -2, Z_DATA_ERROR: -3, Z_BUF_ERROR: -5,
  Z_NO_COMPRESSION: 0, Z_BEST_SPEED: 1, Z_BEST_COMPRESSION: 9, Z_DEFAULT_COMPRESSION: -1,
  Z_DEFAULT_STRATEGY: 0, Z_FILTERED: 1, Z_HUFFMAN_ONLY: 2, Z_RLE: 3, Z_FIXED: 4,
  Z_MIN_CHUNK: 64, Z_DEFAULT_CHUNK: 16384, Z_MIN_WINDOWBITS: 8, Z_MAX_WINDOWBITS: 15, Z_DEFAULT_WINDOWBITS: 15,
  BROTLI_OPERATION_PROCESS: 0, BROTLI_OPERATION_FLUSH: 1, BROTLI_OPERATION_FINISH: 2,
  BROTLI_PARAM_MODE: 0, BROTLI_PARAM_QUALITY: 1, BROTLI_PARAM_LGWIN: 2, BROTLI_PARAM_SIZE_HINT: 5,
  BROTLI_MODE_GENERIC: 0, BROTLI_MODE_TEXT: 1, BROTLI_MODE_FONT: 2, BROTLI_MIN_QUALITY: 0, BROTLI_MAX_QUALITY: 11, BROTLI_DEFAULT_QUALITY: 11,
};

interface Options extends StreamOptions {
  level?: number;
  params?: Record<number, number>;
  finishFlush?: number;
}

type Codec = (bytes: Uint8Array, options?: Options | null) => Uint8Array;

const packer = (format: string): Codec => (bytes, options) => compress(format, bytes, options?.level ?? options?.params?.[constants.BROTLI_PARAM_QUALITY] ?? -1);

const unpacker =
  (format?: string): Codec =>
  (bytes, options) =>
    decompress(format ?? (bytes[0] === 0x1f ? "gzip" : "deflate"), bytes, options?.finishFlush === constants.Z_SYNC_FLUSH);

const codecs: Record<string, Codec> = {
  Gzip: packer("gzip"),
  Gunzip: unpacker("gzip"),
  Deflate: packer("deflate"),
  Inflate: unpacker("deflate"),
  DeflateRaw: packer("deflate-raw"),
  InflateRaw: unpacker("deflate-raw"),
  BrotliCompress: packer("brotli"),
  BrotliDecompress: unpacker("brotli"),
  ZstdCompress: packer("zstd"),
  ZstdDecompress: unpacker("zstd"),
  Unzip: unpacker(),
};

/** Returns as much of the inside of Node's streams as pngjs uses to read an image. It gives all of its input at once. */
function privateParts(codec: Codec, options: Options | undefined): object {
  let rest: Uint8Array | undefined;
  function writeSync(_flush: number, input: Uint8Array, from: number, count: number, output: Uint8Array, to: number, room: number): number[] {
    rest ??= codec(input.subarray(from, from + count), options);
    const part = rest.subarray(0, room);
    output.set(part, to);
    rest = rest.subarray(room);
    return [0, room - part.length];
  }
  const size = constants.Z_DEFAULT_CHUNK;
  return { _handle: { writeSync, close() {} }, _chunkSize: size, _outOffset: 0, _outBuffer: asBuffer(new Uint8Array(size)), _finishFlushFlag: constants.Z_FINISH };
}

/** Returns the class of a stream that gathers its input, and gives its result at the end. */
function streamClass(name: string, codec: Codec): typeof Transform {
  class Zlib extends Transform {
    declare bytesWritten: number;
    declare parts: Uint8Array[];
    declare options: Options | undefined;

    override _transform(chunk: Uint8Array, _encoding: string, done: Callback): void {
      this.bytesWritten += chunk.length;
      this.parts.push(new Uint8Array(chunk));
      done();
    }

    /** minizlib, and so tar, calls this private method of Node's. */
    _processChunk(chunk: Uint8Array, flush: number): Bytes {
      this.parts.push(new Uint8Array(chunk));
      const isLast = flush === (name.startsWith("Brotli") ? constants.BROTLI_OPERATION_FINISH : constants.Z_FINISH);
      return asBuffer(isLast ? codec(concat(this.parts.splice(0)), this.options) : new Uint8Array());
    }

    flush(...args: unknown[]): void {
      const done = args.at(-1);
      if (typeof done === "function") queueMicrotask(done as () => void);
    }

    close(done?: () => void): void {
      this.destroy();
      this.flush(done);
    }
  }
  Zlib.prototype._flush = function (this: Zlib, done) {
    withCallback(() => codec(concat(this.parts.splice(0)), this.options), queueMicrotask)(done);
  };
  Object.defineProperty(Zlib, "name", { value: name });
  return legacy(Zlib, (self, options) => {
    Reflect.apply(Transform, self, [{ highWaterMark: options?.highWaterMark }]);
    Object.assign(self, { bytesWritten: 0, parts: [], options, ...privateParts(codec, options) });
  });
}

const zlib: Record<string, unknown> = { constants, ...constants, crc32: (data: unknown, value = 0): number => crc32(dataOf(data), value) };
for (const [name, codec] of Object.entries(codecs)) {
  const run = (data: unknown, options?: Options): Bytes => asBuffer(codec(dataOf(data), options));
  const Class = streamClass(name, codec);
  const verb = name[0]!.toLowerCase() + name.slice(1);
  Object.assign(zlib, { [name]: Class, [`create${name}`]: (options?: Options) => new Class(options), [`${verb}Sync`]: run, [verb]: withCallback(run, queueMicrotask) });
}

export default zlib;
