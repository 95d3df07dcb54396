// Serves a Kastro site from a Cloudflare Worker's static assets. The assets binding
// applies _redirects and _headers to the visitor's address. This finds the page's file,
// sends its .br copy as it is, and picks a language at the home page.

/** The wrangler config defines this. */
declare const SITE: {
  /** Encoded, with no slash at its end. A rule in _redirects takes it off. */
  base: string;
  trailingSlash: "always" | "never" | "ignore";
  /** Links to about.html may be /about/. */
  flat: boolean;
  homes: [language: string, url: string][];
  /** The rules of _redirects that the binding's answer does not reveal. */
  rules: [from: string, to: string, status: 200 | 307][];
  /** What goes around a file's path to read it past the site's rules, if _redirects had room for that. */
  direct: [prefix: string, suffix: string] | null;
  /** The folders to look in for a 404 page, each before those that it holds. Null if the binding finds that page itself. */
  notFound: string[] | null;
};

interface Env {
  ASSETS: { fetch(url: string, init: RequestInit): Promise<Response> };
}

/** Cloudflare replaces Accept-Encoding, and keeps the visitor's own here. */
type EdgeRequest = Request & { cf?: { clientAcceptEncoding?: string } };

type Ask = (path: string, init?: RequestInit) => Promise<Response>;

/** Cloudflare's own Cache-Control. */
const REVALIDATE = "public, max-age=0, must-revalidate";

export default {
  async fetch(request: EdgeRequest, env: Env): Promise<Response> {
    const { origin, pathname, search } = new URL(request.url);
    const ask: Ask = (path, init = { method: "HEAD" }) => env.ASSETS.fetch(origin + path + search, { ...init, redirect: "manual" });
    const read: Ask = async (file, init) => {
      if (SITE.direct) return ask(SITE.direct.join(file), init);
      return findRule(SITE.base + file) ? new Response(null, { status: 404 }) : ask(SITE.base + file, init);
    };

    // The binding would send other spellings of a path to the canonical one, with a 307.
    let path = pathname;
    let rule = findRule(path);
    let asked = await ask(path);
    if (!rule && !isRuleRedirect(asked) && canonical(path) !== path) {
      path = canonical(path);
      rule = findRule(path);
      asked = await ask(path);
    }
    if (isRuleRedirect(asked) || rule?.status === 307) return asked;

    // The rules of _headers go by the address that was asked for, not by the file.
    const headers = new Headers(asked.headers);
    for (const name of ["ETag", "Location", "Content-Length"]) headers.delete(name);
    const bodiless = (status: number, more: Record<string, string>) => {
      headers.delete("Content-Type");
      if (headers.get("Cache-Control") === REVALIDATE) headers.delete("Cache-Control");
      for (const [name, value] of Object.entries(more)) headers.append(name, value);
      return new Response(null, { status, headers });
    };
    if (request.method !== "GET" && request.method !== "HEAD") return bodiless(405, { Allow: "GET, HEAD" });

    const isHome = path === SITE.base || path === `${SITE.base}/`;
    const varies = SITE.homes.length > 1 && (isHome || path === "/");
    const home = (varies && translatedHome(request, origin)) || (path === "/" && !isHome && !rule && pageAddress(""));
    if (home) return bodiless(302, { Location: home + search, Vary: "Accept-Language" });

    const isInside = rule || `${path}/`.startsWith(`${SITE.base}/`);
    if (!isInside || (SITE.direct && path.startsWith(SITE.direct[0]))) return notFound(request, read, "/.kastro-none", headers);

    const wanted = rule ? canonical(rule.to) : path.slice(SITE.base.length);
    const isFile = asked.ok && wanted !== "";
    const place = isFile ? { file: wanted, found: asked } : await locate(wanted, read, asked.status === 307);
    if (!place) return notFound(request, read, wanted || "/", headers);
    if (place.moved && !rule) return bodiless(place.moved.status, { Location: place.moved.to + search });

    if (!asked.headers.has("ETag")) {
      // No file came with that answer, and so none of a file's headers.
      const defaults = { "Content-Type": place.found.headers.get("Content-Type"), "Cache-Control": REVALIDATE };
      for (const [name, value] of Object.entries(defaults)) if (value && !headers.has(name)) headers.set(name, value);
    } else if (!isFile && !place.file.endsWith(".html")) {
      headers.set("Content-Type", place.found.headers.get("Content-Type") ?? "application/octet-stream");
    }
    headers.append("Vary", varies ? "Accept-Encoding, Accept-Language" : "Accept-Encoding");
    return send(request, headers, (init) => read(`${place.file}.br`, init), (init) => (isFile ? ask(path, init) : read(place.file, init)));
  },
};

interface Place {
  file: string;
  /** The answer to a HEAD for the file. */
  found: Response;
  /** Set if the page has another address than the one that led to it. */
  moved?: { to: string; status: 301 | 307 };
}

/** Finds the file for a path within the site. It knows each form of a page's address that Cloudflare does. */
async function locate(path: string, read: Ask, mayBeFile: boolean): Promise<Place | undefined> {
  const { base, trailingSlash } = SITE;
  const bare = path.replace(/\/$/, "");
  const stem = path.replace(/\/index(\.html)?$|(?<!\/)\.html$/, "");
  const candidates: Omit<Place, "found">[] = mayBeFile ? [{ file: path }] : [];

  const isRightForm = trailingSlash === "ignore" || base + path === pageAddress(bare);
  candidates.push({ file: `${bare}/index.html`, moved: isRightForm ? undefined : { to: pageAddress(bare), status: 301 } });
  if (bare && !path.endsWith("/index")) {
    candidates.push({ file: `${bare}.html`, moved: path === bare || SITE.flat ? undefined : { to: base + bare, status: 307 } });
  }
  if (stem !== path) {
    candidates.push({ file: `${stem}/index.html`, moved: { to: pageAddress(stem), status: 307 } });
    if (stem) candidates.push({ file: `${stem}.html`, moved: { to: base + stem, status: 307 } });
  }
  for (const candidate of candidates) {
    const found = await read(candidate.file);
    if (found.ok) return { ...candidate, found };
  }
}

/** Returns the address of the page in a folder, such as "" or "/about". */
function pageAddress(folder: string): string {
  return SITE.trailingSlash === "never" ? SITE.base + folder || "/" : `${SITE.base}${folder}/`;
}

type Get = (init: RequestInit) => Promise<Response>;

async function send(request: EdgeRequest, headers: Headers, getBrotli: Get, getPlain: Get): Promise<Response> {
  const answer = (from: Response, init: { encodeBody?: "manual" } = {}) => {
    for (const name of ["ETag", "Content-Length", "Content-Range"]) {
      const value = from.headers.get(name);
      if (value) headers.set(name, value);
    }
    return new Response(from.body, { status: from.status, headers, ...init });
  };
  const conditions = new Headers(request.headers);
  conditions.set("Accept-Encoding", "identity");
  const init = { method: request.method, headers: conditions };

  const encodings = weights(request.cf?.clientAcceptEncoding ?? request.headers.get("Accept-Encoding"));
  if ((encodings.get("br") ?? encodings.get("*")) && !request.headers.has("Range")) {
    const brotli = await getBrotli(init);
    if (brotli.ok || brotli.status === 304) {
      headers.set("Content-Encoding", "br");
      return answer(brotli, { encodeBody: "manual" });
    }
    await brotli.body?.cancel();
  }
  return answer(await getPlain(init));
}

/** Answers with the 404 page that is nearest to a missing file. */
async function notFound(request: Request, read: Ask, file: string, headers: Headers): Promise<Response> {
  const folder = SITE.notFound?.findLast((prefix) => file.startsWith(prefix));
  const page = await read(folder ? `${folder}404.html` : file, { method: request.method });
  const type = page.headers.get("Content-Type");
  if (type) headers.set("Content-Type", type);
  headers.set("Cache-Control", "no-cache"); // not the year that hashed files get
  return new Response(page.body, { status: 404, headers });
}

const WILDCARD = /\*|:[A-Za-z]\w*/g;

/** A pattern has a group for each wildcard: /a/:id/* is ^/a/(?<id>[^/]+)/(?<splat>.*)$ */
const RULES = SITE.rules.map(([from, to, status]) => {
  const source = from.replace(/[\\^$+?.()|[\]{}]/g, "\\$&").replace(WILDCARD, (name) => (name === "*" ? "(?<splat>.*)" : `(?<${name.slice(1)}>[^/]+)`));
  return { from, to, status, pattern: from.search(WILDCARD) < 0 ? undefined : new RegExp(`^${source}$`) };
});

/** Returns the first of SITE.rules that matches, with its placeholders filled in as Cloudflare fills them. */
function findRule(path: string): { to: string; status: number } | undefined {
  for (const { from, to, status, pattern } of RULES) {
    const values = pattern ? pattern.exec(path)?.groups : from === path && {};
    if (values) return { status, to: Object.entries(values).reduce((text, [name, value]) => text.replaceAll(`:${name}`, value), to) };
  }
}

/** A 307 may also be the binding's own. */
function isRuleRedirect(response: Response): boolean {
  return [301, 302, 303, 308].includes(response.status);
}

/** Returns the home page in the visitor's language, unless that is the site's first. */
function translatedHome(request: Request, origin: string): string | undefined {
  // Someone who follows the site's own link to this page has chosen its language.
  if (request.headers.get("Sec-Fetch-Site") === "same-origin" || request.headers.get("Referer")?.startsWith(`${origin}/`)) return;
  const primary = (tag: string) => tag.toLowerCase().split("-")[0];
  for (const [wanted, weight] of [...weights(request.headers.get("Accept-Language"))].sort((a, b) => b[1] - a[1])) {
    const match =
      SITE.homes.find(([language]) => language.toLowerCase() === wanted) ??
      SITE.homes.find(([language]) => primary(language) === primary(wanted));
    if (match && weight > 0) return canonical(match[1]) === `${SITE.base}/` ? undefined : match[1];
  }
}

/** Reads a header such as "tr, en;q=0.5". */
function weights(header: string | null): Map<string, number> {
  const all = new Map<string, number>();
  for (const item of (header ?? "").toLowerCase().split(",")) {
    const [name = "", weight = "1"] = item.split(/;\s*q=/);
    all.set(name.trim(), Number(weight) || 0);
  }
  return all;
}

/** Spells a path as the binding does: //a+b/%7e is /a%2Bb/~ */
function canonical(path: string): string {
  const decoded = path.replace(/[?#].*/, "").split("/").map((segment) => {
    try {
      return decodeURIComponent(segment);
    } catch {
      return segment;
    }
  });
  const encoded = decoded.join("/").split(/\/+/).map(encodeURIComponent).join("/");
  return new URL(encoded, "https://site.invalid").pathname; // without . and ..
}
