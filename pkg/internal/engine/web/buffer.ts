// The bytes of a file, which turn into text as Node's Buffer does.

import { fromCodeUnits } from "./encoding";
import { decode, toBase64 } from "./host";

export function toText(bytes: Uint8Array, encoding: string): string {
  switch (`${encoding}`.toLowerCase().replace("-", "")) {
    case "utf8":
      return decode(bytes, "utf-8", false)[0];
    case "utf16le":
    case "ucs2":
      return fromCodeUnits(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1));
    case "latin1":
    case "binary":
      return fromCodeUnits(bytes);
    case "ascii":
      return fromCodeUnits(bytes.map((byte) => byte & 0x7f));
    case "base64":
      return toBase64(bytes);
    case "base64url":
      return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    case "hex":
      return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  }
  throw new TypeError(`"${encoding}" is not an encoding of node:fs; TextDecoder knows more`);
}

export class Buffer extends Uint8Array {
  override toString(encoding = "utf8", start = 0, end = this.length): string {
    return toText(this.subarray(Math.max(start, 0), Math.max(end, 0)), encoding);
  }
}
