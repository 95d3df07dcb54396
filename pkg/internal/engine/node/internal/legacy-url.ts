// url.parse, url.format and url.resolve, which take relative and faulty URLs as they come.

import { parseURL } from "../../web/host";
import querystring, { type Query } from "../querystring";
import { coded, wrongType } from "./support";

/** The schemes that always have two slashes. */
const SLASHED = /^(https?|ftp|gopher|file|wss?):$/;

export const domainToASCII = (domain: string): string => parseURL(`ws://${domain}`)?.hostname ?? "";

export class Url {
  protocol: string | null = null;
  slashes: boolean | null = null;
  auth: string | null = null;
  host: string | null = null;
  port: string | null = null;
  hostname: string | null = null;
  hash: string | null = null;
  search: string | null = null;
  query: string | Query | null = null;
  pathname: string | null = null;
  path: string | null = null;
  href: string | null = null;

  parse(text: string, parsesQuery = false, slashesDenoteHost = false): this {
    if (typeof text !== "string") throw wrongType("url", "of type string", text);
    let rest = text.trim().replace(/^[^?#]*/, (head) => head.replaceAll("\\", "/"));
    const take = (pattern: RegExp): string | null => {
      const found = pattern.exec(rest);
      if (found) rest = rest.slice(0, found.index) + rest.slice(found.index + found[0].length);
      return found && found[0];
    };
    const protocol = (this.protocol = take(/^[a-z\d.+-]+:/i)?.toLowerCase() ?? null);
    const isScript = protocol === "javascript:";
    if (!isScript && (protocol || slashesDenoteHost || /^\/\/[^@/]+@[^@/]+/.test(rest)) && take(/^\/\//)) this.slashes = true;
    if (!isScript && (this.slashes || (protocol && !SLASHED.test(protocol)))) {
      const auth = take(/^[^/?#]*@/);
      if (auth) this.auth = decodeURIComponent(auth.slice(0, -1));
      this.#setHost(take(/^[^/?#\s"%';<>\\^`{|}]*/)!, text);
    }
    if (!isScript) rest = rest.replace(/[\t\n\r "'<>\\^`{|}]/g, (mark) => "%" + mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0"));
    this.hash = take(/#.*/s);
    this.search = take(/\?.*/s);
    this.query = parsesQuery ? querystring.parse(this.search?.slice(1)) : (this.search?.slice(1) ?? null);
    this.pathname = rest || (this.hostname && SLASHED.test(protocol ?? "") ? "/" : null);
    if (this.pathname || this.search) this.path = (this.pathname ?? "") + (this.search ?? "");
    this.href = this.format();
    return this;
  }

  #setHost(host: string, url: string): void {
    const [, name = "", port] = /^(.*?)(?::(\d*))?$/s.exec(host.toLowerCase())!;
    const ascii = /[^\0-~]/.test(name) ? domainToASCII(name) : name;
    if (name && !ascii) throw Object.assign(coded("ERR_INVALID_URL", "Invalid URL", TypeError), { input: url });
    this.port = port || null;
    this.host = ascii + (port ? `:${port}` : "");
    this.hostname = ascii.replace(/^\[(.*)\]$/, "$1");
  }

  format(): string {
    const lead = (mark: string, part: string | null | undefined): string => (part && !part.startsWith(mark) ? mark + part : (part ?? ""));
    const protocol = this.protocol ? this.protocol.replace(/:?$/, ":") : "";
    const name = this.hostname?.includes(":") && !this.hostname.startsWith("[") ? `[${this.hostname}]` : this.hostname;
    let host = this.host || (name ? name + (this.port ? `:${this.port}` : "") : "");
    if (host && this.auth) host = `${encodeURIComponent(this.auth).replaceAll("%3A", ":")}@${host}`;
    let pathname = (this.pathname ?? "").replace(/[#?]/g, encodeURIComponent);
    if (this.slashes || (SLASHED.test(protocol) && host)) [host, pathname] = ["//" + host, lead("/", pathname)];
    else if (protocol === "file:") host = "//";
    const search = lead("?", this.search || querystring.stringify(this.query)).replaceAll("#", "%23");
    return protocol + host + pathname + search + lead("#", this.hash);
  }

  resolve(relative: string): string {
    return resolve(this.format(), relative);
  }

  resolveObject(relative: string): Url {
    return parse(this.resolve(relative));
  }
}

export function parse(url: string | Url, parsesQuery?: boolean, slashesDenoteHost?: boolean): Url {
  return url instanceof Url ? url : new Url().parse(url, parsesQuery, slashesDenoteHost);
}

/** Removes . and .. from a path. One that is relative keeps those that lead out of it. */
function withoutDots(path: string): string {
  const isAbsolute = path.startsWith("/");
  const segments = path.split("/").slice(Number(isAbsolute));
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === ".." && kept.length && kept.at(-1) !== "..") kept.pop();
    else if (segment !== "." && (segment !== ".." || !isAbsolute)) kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1)!) && kept.length) kept.push("");
  return (isAbsolute ? "/" : "") + kept.join("/");
}

export function resolve(from: string | Url, to: string | Url): string {
  const [base, target] = [parse(from, false, true), parse(to, false, true)];
  if (!base.href || (target.protocol && (target.protocol !== base.protocol || !target.slashes === !SLASHED.test(target.protocol)) && !target.slashes)) return target.href!;
  const result = Object.assign(new Url(), target.slashes ? target : base, { protocol: target.protocol ?? base.protocol, hash: target.hash, query: null });
  if (target.slashes) {
    result.pathname ??= SLASHED.test(result.protocol ?? "") ? "/" : null;
    if (target.protocol !== base.protocol) return result.format();
  } else if (target.pathname) {
    const folder = target.pathname.startsWith("/") ? "" : (base.pathname ?? "").replace(/[^/]*$/, "");
    [result.pathname, result.search] = [folder + target.pathname, target.search];
  } else result.search = target.search ?? base.search;
  result.pathname &&= withoutDots(result.pathname);
  return result.format();
}
