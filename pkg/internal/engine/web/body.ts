// What Request and Response share: a body that is held whole and read once.

import { bytesOf, type BufferSource } from "./encoding";
import type { Headers } from "./headers";
import { decode, encode, redactURL } from "./host";
import { URLSearchParams } from "./url";

export type BodyInit = string | URLSearchParams | BufferSource | null;

/** Returns a copy of a body as bytes, and gives `headers` its type if they have none. */
export function extract(body: BodyInit | undefined, headers: Headers): Uint8Array | null {
  if (body === undefined || body === null) return null;
  if (body instanceof Unread) return body.bytes;
  const bytes = bytesOf(body);
  if (bytes) return bytes.slice();
  const type = body instanceof URLSearchParams ? "application/x-www-form-urlencoded" : "text/plain";
  if (!headers.has("content-type")) headers.set("content-type", `${type};charset=UTF-8`);
  return encode(`${body}`);
}

function unsupported(what: string): never {
  throw new TypeError(`${what} is not available at build time; use text(), json(), bytes() or arrayBuffer()`);
}

/** Stands where a stream would. Code can test for it and pass it on as a body, but not read it. */
class Unread {
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get bytes(): Uint8Array {
    return this.#bytes.slice();
  }

  static {
    for (const name of ["getReader", "pipeTo", "pipeThrough", "tee", Symbol.asyncIterator]) {
      Object.defineProperty(this.prototype, name, { value: () => unsupported("reading a body as a stream") });
    }
  }
}

/** Returns a body's bytes and marks it as used. */
export let consume: (body: Body) => Uint8Array | null;

export abstract class Body {
  abstract readonly url: string;
  #bytes: Uint8Array | null;
  #used = false;

  constructor(bytes: Uint8Array | null) {
    this.#bytes = bytes;
  }

  static {
    consume = (body) => {
      body.checkUnused();
      body.#used = body.#bytes !== null;
      return body.#bytes;
    };
  }

  protected checkUnused(): void {
    if (this.#used) throw new TypeError("the body has already been read; call clone() first to read it twice");
  }

  get body(): BodyInit {
    return this.#bytes && (new Unread(this.#bytes) as unknown as BodyInit);
  }

  get bodyUsed(): boolean {
    return this.#used;
  }

  #take(): Uint8Array {
    return consume(this) ?? new Uint8Array();
  }

  #text(): string {
    const [text] = decode(this.#take(), "utf-8", false);
    return text[0] === "\ufeff" ? text.slice(1) : text;
  }

  async bytes(): Promise<Uint8Array> {
    return this.#take().slice();
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.#take().slice().buffer;
  }

  async text(): Promise<string> {
    return this.#text();
  }

  async json(): Promise<unknown> {
    const text = this.#text();
    try {
      return JSON.parse(text);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      const status = "status" in this ? ` (status ${this.status})` : "";
      throw new SyntaxError(`the body${this.url && ` of ${redactURL(this.url)}`}${status} is not JSON: ${error.message}`);
    }
  }

  async blob(): Promise<never> {
    unsupported("blob()");
  }

  async formData(): Promise<never> {
    unsupported("formData()");
  }
}
