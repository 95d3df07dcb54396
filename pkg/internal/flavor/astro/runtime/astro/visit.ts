// What `Astro` and an endpoint's context have in common: the site, and the request that
// a page is made for.

import { Fault, ask, notePassState, onNewPass, page } from "kastro:core";

let settings: Bridge.Exposed | undefined;
const readSettings = (): Bridge.Exposed => (settings ??= ask("astro.settings"));

/** What all the components of a page share. Each part is made on first use. */
interface Shared {
  place?: Bridge.PagePlace;
  url?: URL;
  request?: Request;
  locals?: object;
  response?: { status: number; statusText: string; headers: Headers };
}

let shared: Shared = {};
onNewPass(() => (shared = {}));

const sharedParts = (): Shared => (notePassState(), shared);

const place = (): Bridge.PagePlace => (sharedParts().place ??= ask("astro.page"));

function needsServer(what: string, hint: string): never {
  throw new Fault(`Astro.${what} needs a server, and Kastro makes static sites only`, hint);
}

const FORMS = "Send the form to a service, with its action attribute or with fetch in a <script>.";

/** What there is outside a component, as in getStaticPaths. */
export class Site {
  get site(): URL | undefined {
    const { site } = readSettings();
    return site ? new URL(site) : undefined;
  }

  get generator(): string {
    return "Kastro";
  }

  glob(): never {
    throw new Fault("there is no Astro.glob", 'Write Object.values(import.meta.glob("./*.md", { eager: true })), or use getCollection.');
  }
}

export class Visit extends Site {
  get params(): Record<string, string> {
    return page.request.path?.params ?? {};
  }

  get url(): URL {
    return (sharedParts().url ??= new URL(page.request.url));
  }

  get request(): Request {
    return (sharedParts().request ??= new Request(page.request.url));
  }

  get locals(): object {
    return (sharedParts().locals ??= {});
  }

  /** A file has neither a status nor headers, so what is set here goes no further. */
  get response(): object {
    return (sharedParts().response ??= { status: { "/404": 404, "/500": 500 }[place().routePattern] ?? 200, statusText: "OK", headers: new Headers({ "Content-Type": "text/html" }) });
  }

  get routePattern(): string {
    return place().routePattern;
  }

  get originPathname(): string {
    return place().originPathname;
  }

  get currentLocale(): string | undefined {
    return place().currentLocale;
  }

  get preferredLocaleList(): string[] | undefined {
    return readSettings().i18n ? [] : undefined;
  }

  get isPrerendered(): boolean {
    return true;
  }

  get logger(): object {
    return console;
  }

  redirect(to: string | URL, status = 302): Response {
    return new Response(null, { status, headers: { Location: String(to) } });
  }

  rewrite(): never {
    throw new Fault("Kastro does not support Astro.rewrite", "Import the other page and use it as a component, or return Astro.redirect(…).");
  }

  get cookies(): never {
    return needsServer("cookies", "Read document.cookie in a <script>.");
  }

  get session(): never {
    return needsServer("session", "Keep state in sessionStorage, from a <script>.");
  }

  get clientAddress(): never {
    return needsServer("clientAddress", "A page is made once, before any visitor comes. Ask a service from a <script>.");
  }

  get cache(): never {
    return needsServer("cache", "Set the headers at the host; see `host` in Kastro's config.");
  }

  getActionResult(): never {
    return needsServer("getActionResult", FORMS);
  }

  callAction(): never {
    return needsServer("callAction", FORMS);
  }
}
