// What Request and Response share: a body that is read once.

import { Blob, contentsOf, streamOf } from "./blob";
import { bytesOf, concat } from "./encoding";
import type { Headers } from "./headers";
import { decode, encode, redactURL, require } from "./host";
import type { ReadableStream } from "./streams";
import { URLSearchParams } from "./url";

export type BodyInit = unknown;

/** A body is held whole, unless it was given as a stream or has been asked for as one. */
export type Contents = Uint8Array | ReadableStream | null;

const forms = () => require("form") as typeof import("./form");
const streams = () => require("streams") as typeof import("./streams");

/** Returns a body's contents, and gives `headers` its type if they have none. */
export function extract(body: BodyInit, headers: Headers): Contents {
  if (body === undefined || body === null) return null;
  const typed = (type: string, bytes: Uint8Array): Uint8Array => (type && !headers.has("content-type") && headers.set("content-type", type), bytes);
  if (typeof body === "object") {
    const bytes = bytesOf(body);
    if (bytes) return bytes.slice();
    if (body instanceof Blob) return typed(body.type, contentsOf(body));
    if (body instanceof URLSearchParams) return typed("application/x-www-form-urlencoded;charset=UTF-8", encode(`${body}`));
    if (Reflect.get(body, Symbol.toStringTag) === "FormData") return typed(...forms().toMultipart(body as Iterable<[string, string]>));
    if (Symbol.asyncIterator in body) return body instanceof streams().ReadableStream ? body : streams().ReadableStream.from(body as AsyncIterable<unknown>);
  }
  return typed("text/plain;charset=UTF-8", encode(`${body}`));
}

export async function gather(stream: ReadableStream): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of stream) {
    const bytes = typeof chunk === "string" ? encode(chunk) : bytesOf(chunk);
    if (!bytes) throw new TypeError("the stream of a body must give bytes");
    parts.push(bytes);
  }
  return concat(parts);
}

/** Returns a body's contents and marks it as used. */
export let consume: (body: Body) => Contents;

export abstract class Body {
  abstract readonly url: string;
  abstract readonly headers: Headers;
  #contents: Contents;
  /** The stream over whole contents, once it has been asked for. */
  #view: ReadableStream | undefined;
  #used = false;

  constructor(contents: Contents) {
    this.#contents = contents;
  }

  static {
    consume = (body) => {
      body.#checkUnused();
      body.#used = body.#contents !== null;
      return body.#contents;
    };
  }

  #checkUnused(): void {
    if (this.bodyUsed) throw new TypeError("the body has already been read; call clone() first to read it twice");
  }

  /** Returns the contents for a clone. */
  protected copy(): Contents {
    this.#checkUnused();
    if (this.#contents === null || this.#contents instanceof Uint8Array) return this.#contents;
    const [own, other] = this.#contents.tee();
    this.#contents = own;
    return other;
  }

  get body(): ReadableStream | null {
    const contents = this.#contents;
    if (!(contents instanceof Uint8Array)) return contents;
    return (this.#view ??= streamOf(() => consume(this) as Uint8Array));
  }

  get bodyUsed(): boolean {
    return this.#used || (this.#contents !== null && !(this.#contents instanceof Uint8Array) && this.#contents.locked);
  }

  /** A whole body is read at once, so that a fault in it has the caller on its stack. */
  #read<T>(use: (bytes: Uint8Array) => T): T | Promise<T> {
    const contents = consume(this) ?? new Uint8Array();
    return contents instanceof Uint8Array ? use(contents) : gather(contents).then(use);
  }

  async bytes(): Promise<Uint8Array> {
    return this.#read((bytes) => bytes.slice());
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.#read((bytes) => bytes.slice().buffer);
  }

  async text(): Promise<string> {
    return this.#read(textOf);
  }

  async json(): Promise<unknown> {
    return this.#read((bytes): unknown => {
      try {
        return JSON.parse(textOf(bytes));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        const status = "status" in this ? ` (status ${this.status})` : "";
        throw new SyntaxError(`the body${this.url && ` of ${redactURL(this.url)}`}${status} is not JSON: ${error.message}`);
      }
    });
  }

  async blob(): Promise<Blob> {
    return this.#read((bytes) => new Blob([bytes], { type: this.headers.get("content-type")?.replace(/;\s+/g, ";") }));
  }

  async formData(): Promise<unknown> {
    return this.#read((bytes) => forms().parseForm(bytes, this.headers.get("content-type") ?? ""));
  }
}

function textOf(bytes: Uint8Array): string {
  const [text] = decode(bytes, "utf-8", false);
  return text[0] === "\ufeff" ? text.slice(1) : text;
}
