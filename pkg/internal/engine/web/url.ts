// URL and URLSearchParams. The host parses URLs; query strings are handled here.

import { changeURL, decode, parseURL, redactURL, type URLPart, type URLParts } from "./host";

type Pair = [name: string, value: string];

const inspect = Symbol.for("nodejs.util.inspect.custom");
const usv = (value: unknown) => `${value}`.toWellFormed();

function encodeField(text: string): string {
  return encodeURIComponent(text).replace(/%20|[!'()~]/g, (match) =>
    match === "%20" ? "+" : "%" + match.charCodeAt(0).toString(16).toUpperCase(),
  );
}

/** Unlike decodeURIComponent, this lets a stray % stand, and gives U+FFFD for bad UTF-8. */
function decodeField(text: string): string {
  return text.replaceAll("+", " ").replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return decode(bytes, "utf-8", false)[0];
  });
}

function parseQuery(query: string): Pair[] {
  const fields = query.replace(/^\?/, "").split("&").filter(Boolean);
  return fields.map((field) => {
    const [name = "", ...value] = field.split("=");
    return [decodeField(name), decodeField(value.join("="))];
  });
}

/** Gives params a URL's query, and the means to write it back. */
let link: (params: URLSearchParams, query: string, onChange: (query: string) => void) => void;

export class URLSearchParams {
  #pairs: Pair[];
  #onChange: ((query: string) => void) | undefined;

  static {
    link = (params, query, onChange) => {
      params.#pairs = parseQuery(query);
      params.#onChange = onChange;
    };
  }

  constructor(init: string | Iterable<Iterable<unknown>> | Record<string, unknown> = "") {
    if (typeof init !== "object" || init === null) {
      this.#pairs = parseQuery(usv(init));
      return;
    }
    const entries = Symbol.iterator in init ? (init as Iterable<Iterable<unknown>>) : Object.entries(init);
    this.#pairs = Array.from(entries, (entry) => {
      const pair = typeof entry === "object" ? Array.from(entry, usv) : [];
      if (pair.length !== 2) throw new TypeError("each entry for URLSearchParams must be a [name, value] pair");
      return pair as Pair;
    });
  }

  #update(pairs: Pair[]): void {
    this.#pairs = pairs;
    this.#onChange?.(this.toString());
  }

  #matcher(name: string, value?: string): (pair: Pair) => boolean {
    return (pair) => pair[0] === usv(name) && (value === undefined || pair[1] === usv(value));
  }

  get size(): number {
    return this.#pairs.length;
  }

  get(name: string): string | null {
    return this.#pairs.find(this.#matcher(name))?.[1] ?? null;
  }

  getAll(name: string): string[] {
    return this.#pairs.filter(this.#matcher(name)).map((pair) => pair[1]);
  }

  has(name: string, value?: string): boolean {
    return this.#pairs.some(this.#matcher(name, value));
  }

  append(name: string, value: string): void {
    this.#pairs.push([usv(name), usv(value)]);
    this.#update(this.#pairs);
  }

  set(name: string, value: string): void {
    const matches = this.#matcher(name);
    const first = this.#pairs.find(matches);
    if (!first) return this.append(name, value);
    first[1] = usv(value);
    this.#update(this.#pairs.filter((pair) => pair === first || !matches(pair)));
  }

  delete(name: string, value?: string): void {
    const matches = this.#matcher(name, value);
    this.#update(this.#pairs.filter((pair) => !matches(pair)));
  }

  sort(): void {
    this.#update(this.#pairs.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
  }

  forEach(visit: (value: string, name: string, params: URLSearchParams) => void, thisArg?: unknown): void {
    for (const [name, value] of this) visit.call(thisArg, value, name, this);
  }

  *entries(): Generator<Pair> {
    for (let i = 0; i < this.#pairs.length; i++) yield [...this.#pairs[i]!];
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *values(): Generator<string> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): Generator<Pair> {
    return this.entries();
  }

  toString(): string {
    return this.#pairs.map((pair) => pair.map(encodeField).join("=")).join("&");
  }

  [inspect](): unknown {
    return [...this];
  }

  get [Symbol.toStringTag](): string {
    return "URLSearchParams";
  }
}

const parse = (url: unknown, base: unknown) => parseURL(`${url}`, base === undefined ? undefined : `${base}`);

function mustParse(url: unknown, base?: unknown): URLParts {
  const parts = parse(url, base);
  if (parts) return parts;
  const where = base === undefined ? "" : ` with the base "${redactURL(`${base}`)}"`;
  throw Object.assign(new TypeError(`Invalid URL: "${redactURL(`${url}`)}"${where}`), { code: "ERR_INVALID_URL" });
}

// oxlint-disable typescript/no-unsafe-declaration-merging -- the static block defines these accessors
export interface URL extends URLParts {}

export class URL {
  #parts: URLParts;
  #params: URLSearchParams | undefined;

  constructor(url: string | URL, base?: string | URL) {
    this.#parts = mustParse(url, base);
  }

  static {
    for (const part of "href protocol username password host hostname port pathname search hash".split(" ") as (URLPart | "href")[]) {
      Object.defineProperty(this.prototype, part, {
        get(this: URL) {
          return this.#parts[part];
        },
        set(this: URL, value: unknown) {
          this.#parts = part === "href" ? mustParse(value) : changeURL(this.#parts.href, part, `${value}`);
          if (this.#params && (part === "href" || part === "search")) this.#link(this.#params);
        },
        enumerable: true,
        configurable: true,
      });
    }
  }

  /** Such a URL means nothing outside the page that made it. The runtime takes this error as a call for a browser. */
  static createObjectURL(): never {
    throw new ReferenceError("'URL.createObjectURL' is not defined");
  }

  static canParse(url: string | URL, base?: string | URL): boolean {
    return parse(url, base) !== undefined;
  }

  static parse(url: string | URL, base?: string | URL): URL | null {
    return URL.canParse(url, base) ? new URL(url, base) : null;
  }

  #link(params: URLSearchParams): URLSearchParams {
    link(params, this.search, (query) => (this.#parts = changeURL(this.href, "search", query)));
    return params;
  }

  get searchParams(): URLSearchParams {
    return (this.#params ??= this.#link(new URLSearchParams()));
  }

  get origin(): string {
    if (this.protocol === "blob:" && /^https?:/i.test(this.pathname)) return URL.parse(this.pathname)?.origin ?? "null";
    return /^(https?|wss?|ftp):$/.test(this.protocol) ? `${this.protocol}//${this.host}` : "null";
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }

  [inspect](): unknown {
    return { href: this.href };
  }

  get [Symbol.toStringTag](): string {
    return "URL";
  }
}
