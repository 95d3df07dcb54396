// The encodings that Node's functions take by name.

import { bytesOf, fromCodeUnits } from "../../web/encoding";
import { bytesToText, decode, encode, textToBytes } from "../../web/host";
import { coded, wrongType } from "./support";

const aliases: Record<string, string> = { "utf-8": "utf8", "utf-16le": "utf16le", ucs2: "utf16le", "ucs-2": "utf16le", binary: "latin1" };
const names = new Set(["utf8", "utf16le", "latin1", "ascii", "base64", "base64url", "hex"]);

/** Returns the usual name of an encoding, if it is one. */
export function encodingOf(label: unknown): string | undefined {
  const name = typeof label === "string" ? label.toLowerCase() : "";
  return names.has(name) ? name : Object.hasOwn(aliases, name) ? aliases[name] : undefined;
}

export function checkEncoding(label: unknown): string {
  const name = label ? encodingOf(label) : "utf8";
  if (!name) throw coded("ERR_UNKNOWN_ENCODING", `Unknown encoding: ${String(label)}`, TypeError);
  return name;
}

export function toText(bytes: Uint8Array, encoding?: unknown): string {
  const name = checkEncoding(encoding);
  if (name === "utf8") return decode(bytes, "utf-8", false)[0];
  return name === "utf16le" ? fromCodeUnits(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1)) : bytesToText(bytes, name);
}

export function toBytes(text: string, encoding?: unknown): Uint8Array {
  const name = checkEncoding(encoding);
  if (name === "utf8") return encode(text);
  if (name !== "utf16le") return textToBytes(text, name);
  const units = new Uint16Array(text.length); // here, since a lone surrogate does not survive the way to Go
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return new Uint8Array(units.buffer);
}

/** Returns the bytes of an argument that may be text or binary. */
export function dataOf(data: unknown, encoding?: unknown): Uint8Array {
  const bytes = typeof data === "string" ? toBytes(data, encoding) : bytesOf(data);
  if (!bytes) throw wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
  return bytes;
}
