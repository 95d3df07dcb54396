// Serves a Kastro site from a Cloudflare Worker's static assets. It sends the .br
// files as they are, and picks a language at the home page. The assets binding
// applies _headers and _redirects, and finds the nearest 404 page.

/** The wrangler config defines this. */
declare const SITE: {
  /** Encoded, with no slash at its end. A rule in _redirects takes it off. */
  base: string;
  trailingSlash: "always" | "never" | "ignore";
  /** /about may be about.html. */
  flat: boolean;
  homes: [language: string, url: string][];
  /** The paths that the site's own _redirects answers with another file. */
  rewritten: string[];
};

interface Env {
  ASSETS: { fetch(url: string, init: RequestInit): Promise<Response> };
}

/** Cloudflare replaces Accept-Encoding, and keeps the visitor's own here. */
type EdgeRequest = Request & { cf?: { clientAcceptEncoding?: string } };

type Ask = (path: string, init?: RequestInit) => Promise<Response>;

export default {
  async fetch(request: EdgeRequest, env: Env): Promise<Response> {
    if (request.method !== "GET" && request.method !== "HEAD") {
      return new Response("405 method not allowed", { status: 405, headers: { Allow: "GET, HEAD" } });
    }
    const { origin, pathname, search } = new URL(request.url);
    const ask: Ask = (path, init = { method: "HEAD" }) => env.ASSETS.fetch(origin + path + search, { ...init, redirect: "manual" });
    const redirect = (to: string, status: number) => new Response(null, { status, headers: { Location: to + search } });

    // The binding answers other spellings of a path with a 307 to this one.
    const path = canonical(pathname);
    if (path !== pathname) {
      const asTyped = await ask(pathname);
      if (isRedirect(asTyped) && asTyped.status !== 307) return asTyped;
    }
    const asked = await ask(path);
    if (isRedirect(asked)) return asked;

    const home = SITE.base + (SITE.base && SITE.trailingSlash === "never" ? "" : "/");
    const bare = path.replace(/\/$/, "");
    const varies = SITE.homes.length > 1 && (bare === SITE.base || path === "/");
    if (varies || (path === "/" && SITE.base)) {
      const to = (varies && translatedHome(request, origin)) || (bare !== SITE.base && home);
      if (to) {
        const response = redirect(to, 302);
        response.headers.set("Vary", "Accept-Language");
        return response;
      }
    }
    if (!`${path}/`.startsWith(`${SITE.base}/`)) return notFound(request, ask, `${SITE.base}/.kastro-none`);

    let file = path;
    let found = asked;
    if (!asked.ok || path === SITE.base) {
      file = `${bare}/index.html`;
      found = await ask(file);
      if (isRedirect(found)) return found;
      const isFlat = SITE.flat && !found.ok && bare !== SITE.base;
      if (isFlat) found = await ask((file = `${bare}.html`));
      if (!found.ok) return notFound(request, ask, path === SITE.base ? file : path);
      const wanted = SITE.trailingSlash === "never" ? bare || "/" : `${bare}/`;
      if (!isFlat && SITE.trailingSlash !== "ignore" && path !== wanted) return redirect(wanted, 301);
    }

    // The rules of _headers go by the address that was asked for, not by the file.
    const headers = new Headers(asked.headers);
    for (const name of ["Content-Type", "Cache-Control"]) {
      const value = found.headers.get(name);
      if (value && !headers.has(name)) headers.set(name, value);
    }
    headers.append("Vary", varies ? "Accept-Encoding, Accept-Language" : "Accept-Encoding");
    return send(request, ask, file, found.headers.get("ETag"), headers);
  },
};

async function send(request: EdgeRequest, ask: Ask, file: string, plainTag: string | null, headers: Headers): Promise<Response> {
  const answer = (from: Response, init: { encodeBody?: "manual" } = {}) => {
    for (const name of ["ETag", "Content-Length", "Content-Range"]) {
      const value = from.headers.get(name);
      if (value) headers.set(name, value);
      else headers.delete(name);
    }
    return new Response(from.body, { status: from.status, headers, ...init });
  };
  const conditions = new Headers(request.headers);
  conditions.set("Accept-Encoding", "identity");
  const init = { method: request.method, headers: conditions };

  const encodings = weights(request.cf?.clientAcceptEncoding ?? request.headers.get("Accept-Encoding"));
  if ((encodings.get("br") ?? encodings.get("*")) && !request.headers.has("Range") && !SITE.rewritten.includes(file)) {
    const twin = await ask(`${file}.br`, init);
    // A rewrite with a wildcard gives the plain file under this name too.
    if ((twin.ok || twin.status === 304) && twin.headers.get("ETag") !== plainTag) {
      headers.set("Content-Encoding", "br");
      return answer(twin, { encodeBody: "manual" });
    }
    await twin.body?.cancel();
  }
  return answer(await ask(file, init));
}

async function notFound(request: Request, ask: Ask, path: string): Promise<Response> {
  const page = await ask(path, { method: request.method });
  const headers = new Headers(page.headers);
  headers.set("Cache-Control", "no-cache"); // not the year that hashed files get
  return new Response(page.body, { status: 404, headers });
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

function canonical(path: string): string {
  const segments = path.replace(/\/+/g, "/").split("/");
  return segments.map((segment) => {
    try {
      return encodeURIComponent(decodeURIComponent(segment));
    } catch {
      return encodeURIComponent(segment);
    }
  }).join("/");
}

function isRedirect(response: Response): boolean {
  return response.headers.has("Location") && response.status >= 300 && response.status < 400;
}
