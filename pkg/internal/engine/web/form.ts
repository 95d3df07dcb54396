// FormData, and its two forms as a body.

import { Blob, File, contentsOf } from "./blob";
import { concat } from "./encoding";
import { bytesToText, decode, digest, encode, textToBytes } from "./host";
import { URLSearchParams } from "./url";

type Entry = [name: string, value: string | File];

function entryOf(name: unknown, value: unknown, filename: string | undefined): Entry {
  if (!(value instanceof Blob)) return [`${name}`, `${value}`];
  return [`${name}`, value instanceof File && filename === undefined ? value : new File([value], filename ?? "blob", { type: value.type })];
}

export class FormData {
  #entries: Entry[] = [];

  constructor(form?: { elements: unknown }) {
    // Reading from an element is what tells the runtime that this needs a browser.
    if (form !== undefined) throw new TypeError(`FormData cannot be made from ${form?.elements ? "a form at build time" : "this"}; append its fields`);
  }

  append(name: string, value: unknown, filename?: string): void {
    this.#entries.push(entryOf(name, value, filename));
  }

  set(name: string, value: unknown, filename?: string): void {
    const at = this.#entries.findIndex(([key]) => key === `${name}`);
    this.delete(name);
    this.#entries.splice(at < 0 ? Infinity : at, 0, entryOf(name, value, filename));
  }

  delete(name: string): void {
    this.#entries = this.#entries.filter(([key]) => key !== `${name}`);
  }

  getAll(name: string): Entry[1][] {
    return this.#entries.filter(([key]) => key === `${name}`).map(([, value]) => value);
  }

  get(name: string): Entry[1] | null {
    return this.getAll(name)[0] ?? null;
  }

  has(name: string): boolean {
    return this.getAll(name).length > 0;
  }

  forEach(visit: (value: Entry[1], name: string, form: FormData) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  entries(): IterableIterator<Entry> {
    return this.#entries.map((entry): Entry => [...entry]).values();
  }

  keys(): IterableIterator<string> {
    return this.#entries.map(([name]) => name).values();
  }

  values(): IterableIterator<Entry[1]> {
    return this.#entries.map(([, value]) => value).values();
  }

  [Symbol.iterator](): IterableIterator<Entry> {
    return this.entries();
  }

  get [Symbol.toStringTag](): string {
    return "FormData";
  }
}

const withBreaks = (text: string): string => text.replace(/\r?\n|\r/g, "\r\n");
const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;

/** Returns the type and the bytes of a form. The boundary is a hash, so that equal requests are sent once. */
export function toMultipart(form: Iterable<Entry>): [type: string, bytes: Uint8Array] {
  const parts = Array.from(form, ([name, value]) => {
    const head = `Content-Disposition: form-data; name=${quoted(withBreaks(name))}`;
    if (typeof value === "string") return encode(`${head}\r\n\r\n${withBreaks(value)}`);
    return concat([encode(`${head}; filename=${quoted(value.name)}\r\nContent-Type: ${value.type || "application/octet-stream"}\r\n\r\n`), contentsOf(value)]);
  });
  const boundary = `----form-${bytesToText(digest("sha1", concat(parts)), "hex")}`;
  const pieces = parts.flatMap((part) => [encode(`--${boundary}\r\n`), part, encode("\r\n")]);
  return [`multipart/form-data; boundary=${boundary}`, concat([...pieces, encode(`--${boundary}--\r\n`)])];
}

export function parseForm(bytes: Uint8Array, type: string): FormData {
  const form = new FormData();
  const textOf = (part: Uint8Array): string => decode(part, "utf-8", false)[0];
  if (/^application\/x-www-form-urlencoded/i.test(type)) {
    for (const [name, value] of new URLSearchParams(textOf(bytes))) form.append(name, value);
    return form;
  }
  const boundary = /^multipart\/form-data;.*boundary="?([^";]+)/i.exec(type)?.[1];
  if (!boundary) throw new TypeError(`a body of the type "${type}" is not a form`);
  const [, ...parts] = `\r\n${bytesToText(bytes, "latin1")}`.split(`\r\n--${boundary}`);
  if (!parts.pop()?.startsWith("--")) throw new TypeError("the form lacks its end");
  for (const part of parts) {
    const end = part.indexOf("\r\n\r\n");
    const [head, data] = [textOf(textToBytes(part.slice(0, end), "latin1")), textToBytes(part.slice(end + 4), "latin1")];
    const [name, filename] = ["name", "filename"].map((key) => new RegExp(`;\\s*${key}="([^"]*)"`, "i").exec(head)?.[1]?.replace(/%(22|0d|0a)/gi, decodeURIComponent));
    if (end < 0 || name === undefined) throw new TypeError("a part of the form has no name");
    form.append(name, filename === undefined ? textOf(data) : new File([data], filename, { type: /^content-type:\s*(.*)/im.exec(head)?.[1] ?? "text/plain" }));
  }
  return form;
}
