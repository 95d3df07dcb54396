// The config file: export default { … } satisfies Kastro.Config.

declare namespace Kastro {
  /** A number of bytes, or a text such as "2 kB". */
  type Size = number | string;

  /** The most that a page may weigh on the wire. */
  interface Budget {
    /** A pattern for their paths, such as "/blog/**". */
    pages?: string;
    html?: Size;
    css?: Size;
    js?: Size;
    total?: Size;
  }

  interface Config {
    /** The host's URL, with no path. */
    site?: string;
    /** The path that the site is served under. */
    base?: string;
    trailingSlash?: "always" | "never" | "ignore";
    title?: string;
    /** "blog", "docs" or a folder. */
    theme?: string;
    /** Values of your own, and a theme's settings. */
    params?: object;
    /** The first is built at the root. */
    languages?: readonly string[];
    /** An IANA zone, such as "Europe/Istanbul". */
    timeZone?: string;
    redirects?: Record<string, string | { destination: string; status?: 301 | 302 | 303 | 307 | 308 }>;
    markdown?: { highlight?: boolean; lightTheme?: string; darkTheme?: string; anchors?: boolean; smartypants?: boolean };
    compress?: "fast" | "max" | "off";
    /** "full" also collapses white space in text, and minifies JSON, XML and SVG. */
    minify?: "safe" | "full" | "off";
    host?: "nginx" | "caddy" | "netlify" | "cloudflare" | "github-pages";
    /** With `worker: false`, Cloudflare serves the files by itself, and no request counts against a quota. */
    cloudflare?: { worker?: boolean };
    /** CSS and JS under this size go into the page. */
    inline?: Size;
    /** A Content Security Policy for each page. An object gives it more sources. */
    csp?: boolean | Record<string, readonly string[]>;
    budgets?: Budget | readonly Budget[];
    /** They change each page's tree, one after another. */
    transforms?: readonly (Html.Transform | false | null | undefined)[];
  }
}
