// node:url.

import { require, toUnicode } from "../web/host";
import { URL, URLSearchParams } from "../web/url";
import { withLazy, wrongType } from "./internal/support";
import { resolve } from "./path";

export function fileURLToPath(input: string | URL): string {
  const url = new URL(input);
  if (url.protocol !== "file:") throw new TypeError(`a path needs a file: URL, not ${url.protocol}`);
  if (url.host) throw new TypeError(`a file: URL cannot name a host, as this one does ("${url.host}")`);
  if (/%2f/i.test(url.pathname)) throw new TypeError("a file: URL cannot hold an encoded slash");
  return decodeURIComponent(url.pathname);
}

export function pathToFileURL(path: string): URL {
  const absolute = resolve(path);
  const slash = path.endsWith("/") && absolute !== "/" ? "/" : "";
  // The parser would drop these characters, or give them a meaning.
  return new URL("file://" + absolute.replace(/[\0- %?#\\]/g, encodeURIComponent) + slash);
}

type Legacy = typeof import("./internal/legacy-url");
const legacy = () => require("node/internal/legacy-url") as Legacy;

function format(url: unknown, { auth = true, fragment = true, search = true } = {}): string {
  if (url instanceof URL) {
    return Object.assign(new URL(url), auth || { username: "", password: "" }, fragment || { hash: "" }, search || { search: "" }).href;
  }
  if (typeof url === "string") return legacy().parse(url).format();
  if (typeof url !== "object" || url === null) throw wrongType("urlObject", "of type object or string", url);
  return legacy().Url.prototype.format.call(url);
}

function urlToHttpOptions({ protocol, hostname, hash, search, pathname, href, port, username, password }: URL): object {
  const auth = (username || password) && { auth: `${decodeURIComponent(username)}:${decodeURIComponent(password)}` };
  return { protocol, hostname: hostname.replace(/^\[(.*)\]$/, "$1"), hash, search, pathname, path: pathname + search, href, ...(port && { port: Number(port) }), ...auth };
}

export default withLazy(
  {
    URL,
    URLSearchParams,
    fileURLToPath,
    pathToFileURL,
    format,
    urlToHttpOptions,
    parse: (...args: Parameters<Legacy["parse"]>) => legacy().parse(...args),
    resolve: (from: string, to: string) => legacy().resolve(from, to),
    resolveObject: (from: string, to: string) => legacy().parse(legacy().resolve(from, to)),
    domainToASCII: (domain: string) => legacy().domainToASCII(domain),
    domainToUnicode: (domain: string) => toUnicode(legacy().domainToASCII(domain)),
  },
  { Url: () => legacy().Url },
);
