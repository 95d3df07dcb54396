// node:url.

import { resolve } from "./path";
import { URL, URLSearchParams } from "./url";

export function fileURLToPath(input: string | URL): string {
  const url = new URL(input);
  if (url.protocol !== "file:") throw new TypeError(`a path needs a file: URL, not ${url.protocol}`);
  if (url.host) throw new TypeError(`a file: URL cannot name a host, as this one does ("${url.host}")`);
  if (/%2f/i.test(url.pathname)) throw new TypeError("a file: URL cannot hold an encoded slash");
  return decodeURIComponent(url.pathname);
}

function pathToFileURL(path: string): URL {
  const absolute = resolve(path);
  const slash = path.endsWith("/") && absolute !== "/" ? "/" : "";
  // The parser would drop these characters, or give them a meaning.
  return new URL("file://" + absolute.replace(/[\0- %?#\\]/g, encodeURIComponent) + slash);
}

export default { URL, URLSearchParams, fileURLToPath, pathToFileURL };
