// node:string_decoder.

import { concat } from "../web/encoding";
import { checkEncoding, dataOf, toText } from "./internal/codecs";
import { legacy } from "./internal/support";

/** Returns how many of the last bytes start a character that they do not finish. */
function unfinished(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding.startsWith("base64")) return length % 3;
  if (encoding === "utf16le") {
    const odd = length % 2;
    return odd + (((bytes[length - odd - 1] ?? 0) & 0xfc) === 0xd8 ? 2 : 0);
  }
  for (let count = 1; encoding === "utf8" && count <= Math.min(3, length); count++) {
    const byte = bytes[length - count]!;
    if ((byte & 0xc0) !== 0x80) return count < (byte >= 0xf8 ? 1 : byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1) ? count : 0;
  }
  return 0;
}

export const StringDecoder = legacy(
  class StringDecoder {
    declare encoding: string;
    declare rest: Uint8Array;

    constructor(_encoding?: string) {}

    write(chunk: unknown): string {
      if (typeof chunk === "string") return chunk;
      const bytes = this.rest.length ? concat([this.rest, dataOf(chunk)]) : dataOf(chunk);
      const end = bytes.length - unfinished(bytes, this.encoding);
      this.rest = bytes.slice(end);
      return toText(bytes.subarray(0, end), this.encoding);
    }

    end(chunk?: unknown): string {
      const text = (chunk === undefined ? "" : this.write(chunk)) + toText(this.rest, this.encoding);
      this.rest = new Uint8Array();
      return text;
    }
  },
  (self, encoding) => {
    self.encoding = checkEncoding(encoding);
    self.rest = new Uint8Array();
  },
);

export default { StringDecoder };
