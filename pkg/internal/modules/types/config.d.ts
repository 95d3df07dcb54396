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

  /** A remark or rehype plugin, a preset of them, or the name of a module that exports one. */
  type Plugin = string | ((this: never, ...options: never[]) => unknown) | { plugins?: readonly unknown[] | undefined; settings?: object | undefined };

  /** An item with options is a list. `false` and `null` are skipped. */
  type Plugins = readonly (Plugin | readonly [Plugin, ...unknown[]] | false | null)[];

  interface MarkdownConfig {
    highlight?: boolean;
    lightTheme?: string;
    darkTheme?: string;
    anchors?: boolean;
    smartypants?: boolean;
    /** Renders TeX between dollars with the site's KaTeX. An object is KaTeX's options. */
    math?: boolean | { macros?: Record<string, string>; [option: string]: unknown };
    remarkPlugins?: Plugins;
    rehypePlugins?: Plugins;
    /** The options of remark-rehype. */
    remarkRehype?: object;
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
    markdown?: MarkdownConfig;
    /** What the start of an import stands for: `{ "@": "./src" }`. */
    alias?: Record<string, string> | readonly { find: string; replacement: string }[];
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
