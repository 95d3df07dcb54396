// The platform's own transform streams, for text and for compression.

import { TextDecoder, bytesOf, concat } from "./encoding";
import { compress, decompress, encode } from "./host";
import { TransformStream, type TransformStreamDefaultController } from "./streams";

function pass(controller: TransformStreamDefaultController, chunk: string | Uint8Array): void {
  if (chunk.length > 0) controller.enqueue(chunk);
}

export class TextEncoderStream extends TransformStream {
  readonly encoding = "utf-8";

  constructor() {
    let half = ""; // of a surrogate pair
    super({
      transform(chunk: unknown, controller) {
        const text = half + String(chunk);
        half = /[\ud800-\udbff]$/.exec(text.slice(-1))?.[0] ?? "";
        pass(controller, encode(half ? text.slice(0, -1) : text));
      },
      flush: (controller) => pass(controller, encode(half)),
    });
  }
}

export class TextDecoderStream extends TransformStream {
  readonly encoding: string;

  constructor(...args: ConstructorParameters<typeof TextDecoder>) {
    const decoder = new TextDecoder(...args);
    super({
      transform: (chunk: Uint8Array, controller) => pass(controller, decoder.decode(chunk, { stream: true })),
      flush: (controller) => pass(controller, decoder.decode()),
    });
    this.encoding = decoder.encoding;
  }
}

/** Gathers all of its input, and gives its result at the end. */
class WholeStream extends TransformStream {
  constructor(format: string, change: (bytes: Uint8Array) => Uint8Array) {
    if (!["gzip", "deflate", "deflate-raw", "brotli"].includes(format)) throw new TypeError(`"${format}" is not a compression format`);
    const parts: Uint8Array[] = [];
    super(
      {
        transform(chunk: unknown) {
          const bytes = bytesOf(chunk);
          if (!bytes) throw new TypeError("a chunk must be an ArrayBuffer or a view of one");
          parts.push(bytes.slice());
        },
        flush: (controller) => pass(controller, change(concat(parts))),
      },
      undefined,
      { highWaterMark: 1 },
    );
  }
}

export class CompressionStream extends WholeStream {
  constructor(format: string) {
    super(format, (bytes) => compress(format, bytes, -1));
  }
}

export class DecompressionStream extends WholeStream {
  constructor(format: string) {
    super(format, (bytes) => decompress(format, bytes, false));
  }
}
