// Headers.

export type HeadersInit = Iterable<Iterable<string>> | Record<string, string>;

/** What HTTP allows as a method or as the name of a header. */
export const token = /^[\w!#$%&'*+.^`|~-]+$/;

function checkName(name: unknown): string {
  if (!token.test(`${name}`)) throw new TypeError(`"${name}" is not a valid header name`);
  return `${name}`.toLowerCase();
}

function checkValue(name: string, value: unknown): string {
  const text = `${value}`.replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, "");
  // The value may be a secret, so it stays out of the message.
  if (/[\0\n\r\u0100-\uffff]/.test(text)) throw new TypeError(`the header "${name}" has a character that HTTP does not allow`);
  return text;
}

export class Headers {
  #values = new Map<string, string[]>();

  constructor(init: HeadersInit = []) {
    if (typeof init !== "object" || init === null) throw new TypeError("headers must be an object or a list of pairs");
    for (const entry of Symbol.iterator in init ? (init as Iterable<Iterable<string>>) : Object.entries(init)) {
      const pair = typeof entry === "object" ? [...entry] : [];
      if (pair.length !== 2) throw new TypeError("each header must be a [name, value] pair");
      this.append(pair[0]!, pair[1]!);
    }
  }

  get(name: string): string | null {
    return this.#values.get(checkName(name))?.join(", ") ?? null;
  }

  getSetCookie(): string[] {
    return [...(this.#values.get("set-cookie") ?? [])];
  }

  has(name: string): boolean {
    return this.#values.has(checkName(name));
  }

  set(name: string, value: string): void {
    this.#values.set(checkName(name), [checkValue(name, value)]);
  }

  append(name: string, value: string): void {
    const key = checkName(name);
    this.#values.set(key, [...(this.#values.get(key) ?? []), checkValue(name, value)]);
  }

  delete(name: string): void {
    this.#values.delete(checkName(name));
  }

  forEach(visit: (value: string, name: string, headers: Headers) => void, thisArg?: unknown): void {
    for (const [name, value] of this) visit.call(thisArg, value, name, this);
  }

  *entries(): Generator<[string, string]> {
    for (const name of [...this.#values.keys()].sort()) {
      const values = this.#values.get(name);
      // A cookie can hold a comma, so cookies are never joined.
      if (values) for (const value of name === "set-cookie" ? values : [values.join(", ")]) yield [name, value];
    }
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *values(): Generator<string> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): Generator<[string, string]> {
    return this.entries();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return Object.fromEntries(this);
  }

  get [Symbol.toStringTag](): string {
    return "Headers";
  }
}
