// Blob and File.

import { TextDecoder, bytesOf, concat } from "./encoding";
import { encode, require } from "./host";
import type { ReadableStream } from "./streams";

/** Returns a blob's own bytes, which must not be changed. */
export let contentsOf: (blob: Blob) => Uint8Array;

/** Returns a stream with one chunk, which it asks for when it is first read. */
export function streamOf(bytes: () => Uint8Array): ReadableStream {
  const { ReadableStream } = require("streams") as typeof import("./streams");
  return new ReadableStream({
    type: "bytes",
    pull(controller) {
      const chunk = bytes();
      if (chunk.length > 0) controller.enqueue(chunk.slice());
      controller.close();
    },
  });
}

export class Blob {
  #bytes: Uint8Array;
  #type: string;

  constructor(parts: Iterable<unknown> = [], options?: { type?: string } | null) {
    if (typeof parts !== "object") throw new TypeError("a Blob needs a list of parts");
    this.#bytes = concat([...parts].map((part) => (part instanceof Blob ? part.#bytes : (bytesOf(part) ?? encode(`${part}`)))));
    const type = `${options?.type ?? ""}`;
    this.#type = /[^ -~]/.test(type) ? "" : type.toLowerCase();
  }

  static {
    contentsOf = (blob) => blob.#bytes;
  }

  get size(): number {
    return this.#bytes.length;
  }

  get type(): string {
    return this.#type;
  }

  slice(start?: number, end?: number, type?: string): Blob {
    return new Blob([this.#bytes.subarray(start, end)], { type });
  }

  stream(): ReadableStream {
    return streamOf(() => this.#bytes);
  }

  async bytes(): Promise<Uint8Array> {
    return this.#bytes.slice();
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.#bytes.slice().buffer;
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(this.#bytes);
  }

  get [Symbol.toStringTag](): string {
    return "Blob";
  }
}

export class File extends Blob {
  readonly name: string;
  #modified: number | undefined;

  constructor(parts: Iterable<unknown>, name: string, options?: { type?: string; lastModified?: number } | null) {
    super(parts, options);
    this.name = `${name}`;
    this.#modified = options?.lastModified;
  }

  /** The clock is read only if this is. */
  get lastModified(): number {
    return (this.#modified ??= Date.now());
  }

  override get [Symbol.toStringTag](): string {
    return "File";
  }
}
