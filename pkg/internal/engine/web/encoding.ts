// Text to bytes and back: TextEncoder, TextDecoder, atob and btoa.

import { decode, encode, encodingName, fromBase64, require, toBase64 } from "./host";

export type BufferSource = ArrayBufferLike | ArrayBufferView;

/** Returns a view of the bytes in a buffer or a view, and undefined for anything else. */
export function bytesOf(source: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return source instanceof ArrayBuffer || source instanceof SharedArrayBuffer ? new Uint8Array(source) : undefined;
}

/** Returns a string with one character for each code unit. */
export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  const step = 8192; // a call takes only so many arguments
  let text = "";
  for (let i = 0; i < units.length; i += step) text += Reflect.apply(String.fromCharCode, null, units.subarray(i, i + step));
  return text;
}

export class TextEncoder {
  get encoding(): string {
    return "utf-8";
  }

  encode(text = ""): Uint8Array {
    return encode(`${text}`);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const bytes = encode(`${text}`);
    let written = Math.min(bytes.length, target.length);
    while (((bytes[written] ?? 0) & 0xc0) === 0x80) written--; // to the start of a character
    const part = bytes.subarray(0, written);
    target.set(part);
    return { read: decode(part, "utf-8", false)[0].length, written };
  }
}

export class TextDecoder {
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
  #rest = new Uint8Array(); // a partial character at the end of the last chunk
  #started = false;

  constructor(label = "utf-8", options?: { fatal?: boolean; ignoreBOM?: boolean }) {
    const name = encodingName(`${label}`);
    if (!name || name === "replacement") throw new RangeError(`"${label}" is not a known text encoding`);
    this.encoding = name;
    this.fatal = Boolean(options?.fatal);
    this.ignoreBOM = Boolean(options?.ignoreBOM);
  }

  decode(input: BufferSource = new Uint8Array(), options?: { stream?: boolean }): string {
    let bytes = bytesOf(input);
    if (!bytes) throw new TypeError("TextDecoder.decode needs an ArrayBuffer or a view of one");
    const more = Boolean(options?.stream);
    if (more && this.encoding === "iso-2022-jp") throw new RangeError("iso-2022-jp cannot be decoded as a stream");
    if (this.#rest.length) {
      const joined = new Uint8Array(this.#rest.length + bytes.length);
      joined.set(this.#rest);
      joined.set(bytes, this.#rest.length);
      bytes = joined;
    }
    const [text, used, valid] = decode(bytes, this.encoding, more);
    const hasMark = !this.#started && !this.ignoreBOM && this.encoding.startsWith("utf-") && text[0] === "\ufeff";
    this.#rest = bytes.slice(used);
    this.#started = more && (this.#started || text !== "");
    if (this.fatal && !valid) throw new TypeError(`the data is not valid ${this.encoding}`);
    return hasMark ? text.slice(1) : text;
  }
}

function invalidCharacter(message: string): Error {
  return new (require("exception") as typeof import("./exception")).DOMException(message, "InvalidCharacterError");
}

export function btoa(data: unknown): string {
  const text = `${data}`;
  if (/[^\0-\xff]/.test(text)) throw invalidCharacter("btoa takes only Latin-1 characters; encode the text as bytes first");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return toBase64(bytes);
}

export function atob(data: unknown): string {
  const bytes = fromBase64(`${data}`);
  if (!bytes) throw invalidCharacter("the text given to atob is not valid base64");
  return fromCodeUnits(bytes);
}

/** Returns the bytes of all the parts in one new array. */
export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
