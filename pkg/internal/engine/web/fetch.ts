// fetch, Request and Response.

import { Body, consume, extract, gather, type BodyInit } from "./body";
import { AbortController, type AbortSignal } from "./events";
import { DOMException } from "./exception";
import { Headers, token, type HeadersInit } from "./headers";
import * as host from "./host";
import { URL } from "./url";

interface RequestInit {
  method?: string;
  headers?: HeadersInit;
  body?: BodyInit;
  redirect?: string;
  cache?: string;
  signal?: AbortSignal | null;
}

interface ResponseInit {
  status?: number;
  statusText?: string;
  headers?: HeadersInit;
}

function absoluteURL(input: unknown): string {
  const url = URL.parse(`${input}`);
  const shown = () => host.redactURL(`${input}`);
  if (!url) throw new TypeError(`"${shown()}" is not an absolute URL; to read one of the site's own files, use node:fs`);
  if (url.username || url.password) {
    throw new TypeError(`the URL ${shown()} was given with credentials; send them in an Authorization header`);
  }
  return url.href;
}

export class Request extends Body {
  readonly url: string;
  readonly method: string;
  readonly headers: Headers;
  readonly redirect: string;
  readonly cache: string;
  readonly signal: AbortSignal;

  constructor(input: string | URL | Request, init?: RequestInit | null) {
    const base = input instanceof Request ? input : undefined;
    const url = base?.url ?? absoluteURL(input);
    const headers = new Headers(init?.headers ?? base?.headers);
    const method = `${init?.method ?? base?.method ?? "GET"}`.replace(/^(delete|get|head|options|post|put)$/i, (m) => m.toUpperCase());
    const redirect = init?.redirect ?? base?.redirect ?? "follow";
    if (!token.test(method) || /^(connect|trace|track)$/i.test(method)) throw new TypeError(`"${method}" is not a method that fetch allows`);
    if (!["follow", "manual", "error"].includes(redirect)) throw new TypeError(`redirect must be "follow", "manual" or "error"`);
    const body = extract(init?.body, headers) ?? (base ? consume(base) : null);
    if (body && (method === "GET" || method === "HEAD")) throw new TypeError(`a ${method} request cannot have a body`);

    super(body);
    this.url = url;
    this.method = method;
    this.headers = headers;
    this.redirect = redirect;
    this.cache = init?.cache ?? base?.cache ?? "default";
    this.signal = (init?.signal === undefined ? base?.signal : init.signal) ?? new AbortController().signal;
  }

  clone(): Request {
    return new Request(this, { method: this.method, body: this.copy() });
  }

  get [Symbol.toStringTag](): string {
    return "Request";
  }
}

const bodiless = [204, 205, 304];

export class Response extends Body {
  readonly url: string = "";
  readonly status: number;
  readonly statusText: string;
  readonly headers: Headers;
  readonly redirected: boolean = false;
  readonly type: string = "default";

  constructor(body?: BodyInit, init?: ResponseInit | null) {
    const status = Math.trunc(Number(init?.status ?? 200));
    if (!(status >= 200 && status <= 599)) throw new RangeError(`a status must be from 200 to 599, not ${init?.status}`);
    const headers = new Headers(init?.headers);
    const bytes = extract(body, headers);
    if (bytes && bodiless.includes(status)) throw new TypeError(`a response with status ${status} cannot have a body`);

    super(bytes);
    this.status = status;
    this.statusText = `${init?.statusText ?? ""}`;
    this.headers = headers;
  }

  static json(data: unknown, init?: ResponseInit | null): Response {
    const text: string | undefined = JSON.stringify(data);
    if (text === undefined) throw new TypeError("Response.json was given a value that has no JSON form");
    const headers = new Headers(init?.headers);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new Response(text, { status: init?.status, statusText: init?.statusText, headers });
  }

  static redirect(url: string | URL, status = 302): Response {
    if (![301, 302, 303, 307, 308].includes(status)) throw new RangeError(`${status} is not the status of a redirect`);
    return new Response(null, { status, headers: { location: new URL(url).href } });
  }

  static error(): Response {
    return Object.assign(new Response(), { status: 0, type: "error" });
  }

  get ok(): boolean {
    return this.status >= 200 && this.status <= 299;
  }

  clone(): Response {
    return Object.assign(new Response(this.copy()), this, { headers: new Headers(this.headers) });
  }

  get [Symbol.toStringTag](): string {
    return "Response";
  }
}

function responseOf({ body, headers, ...fields }: host.Answer, method: string): Response {
  const response = new Response(method === "HEAD" || bodiless.includes(fields.status) ? null : body);
  for (let i = 0; i < headers.length; i += 2) {
    // Go lets a name with a space through, and a page should not fail for that.
    if (token.test(headers[i]!)) response.headers.append(headers[i]!, headers[i + 1]!);
  }
  return Object.assign(response, fields, { type: "basic" });
}

function readDataURL(url: string): host.Answer | string {
  const match = /^data: *([^,]*?) *(; *base64 *)?,(.*)$/i.exec(url);
  if (!match) return "it has no comma before its data";
  const [, type = "", base64, data = ""] = match;
  const text = data.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const body = base64 ? host.fromBase64(text) : Uint8Array.from(text, (c) => c.charCodeAt(0));
  if (!body) return "its data is not valid base64";
  const contentType = type.startsWith(";") ? "text/plain" + type : type.includes("/") ? type : "text/plain;charset=US-ASCII";
  return { url, redirected: false, status: 200, statusText: "OK", headers: ["content-type", contentType], body };
}

/** Returns a request's headers as the host takes them, with those that its cache mode stands for. */
function headerLines({ headers: given, cache }: Request): string {
  const headers = new Headers(given);
  const add = (name: string, value: string) => headers.has(name) || headers.set(name, value);
  if (cache === "no-cache") add("cache-control", "max-age=0");
  if (cache === "no-store" || cache === "reload") for (const name of ["cache-control", "pragma"]) add(name, "no-cache");
  return Array.from(headers, ([name, value]) => `${name}:${value}\n`).join("");
}

export function fetch(input: string | URL | Request, init?: RequestInit | null): Promise<Response> {
  // Made now, while the caller is on the stack.
  const failure = new TypeError();

  return new Promise((resolve, reject) => {
    const request = new Request(input, init);
    const { method, signal } = request;
    const url = request.url.split("#")[0]!;
    const failed = (why: string) => `fetch of ${url.startsWith("data:") ? "a data: URL" : host.redactURL(url)} failed: ${why}`;
    const settle = (outcome: host.Answer | string) => {
      if (typeof outcome === "string") reject(Object.assign(failure, { message: failed(outcome) }));
      else resolve(responseOf(outcome, method));
    };
    // A reason of the user's own goes on as it is. The standard ones do not say which request they ended.
    const abort = () => {
      const { reason } = signal;
      if (!(reason instanceof DOMException)) return reject(reason);
      reject(Object.assign(new DOMException(failed(reason.message), reason.name), { stack: failure.stack }));
    };

    if (signal.aborted) return abort();
    if (url.startsWith("data:")) return settle(readDataURL(url));
    if (!/^https?:/.test(url)) return settle("only http:, https: and data: URLs can be fetched; for files, use node:fs");

    const send = (body: Uint8Array | null) => {
      if (signal.aborted) return abort();
      const id = host.fetch(method, url, headerLines(request), body, request.redirect, (outcome) => {
        signal.removeEventListener("abort", onAbort);
        settle(outcome);
      });
      const onAbort = () => {
        host.cancel(id, true);
        abort();
      };
      signal.addEventListener("abort", onAbort);
    };
    const body = consume(request);
    if (body === null || body instanceof Uint8Array) send(body);
    else gather(body).then(send).catch(reject);
  });
}
