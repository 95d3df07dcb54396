// Writes the files of @astrojs/sitemap.

import { Fault, page } from "kastro:core";
import { DECLARATION, attributes, element, text } from "./xml";

type When = Date | string | number | undefined;
type Picture = string | { url: string; caption?: string; geoLocation?: string; title?: string; license?: string };

interface Item {
  url: string;
  lastmod?: When;
  changefreq?: string | undefined;
  priority?: number | undefined;
  links?: { url: string; lang?: string | undefined; hreflang?: string }[] | undefined;
  img?: Picture | Picture[];
  news?: { publication: { name: string; language: string } } & Record<string, unknown>;
}

type Step = (item: Item) => Item | undefined | Promise<Item | undefined>;

export interface Options extends Pick<Item, "lastmod" | "changefreq" | "priority"> {
  filenameBase?: string;
  filter?: (url: string) => boolean;
  customPages?: string[];
  customSitemaps?: string[];
  entryLimit?: number;
  i18n?: { defaultLocale: string; locales: Record<string, string> };
  serialize?: Step;
  chunks?: Record<string, Step>;
  xslURL?: string;
  namespaces?: Record<string, boolean>;
}

/** The site's address with its base, and the paths of its pages from there. */
export interface Pages {
  root: string;
  paths: string[];
}

const KINDS: Record<string, string> = {
  filenameBase: "string", canonicalURL: "string", xslURL: "string", changefreq: "string", priority: "number", entryLimit: "number",
  filter: "function", serialize: "function", customPages: "array", customSitemaps: "array", lastmod: "object", i18n: "object", chunks: "object", namespaces: "object",
};

const SITEMAP = "http://www.sitemaps.org/schemas/sitemap/0.9";

const NAMESPACES = {
  news: "http://www.google.com/schemas/sitemap-news/0.9",
  xhtml: "http://www.w3.org/1999/xhtml",
  image: "http://www.google.com/schemas/sitemap-image/1.1",
  video: "http://www.google.com/schemas/sitemap-video/1.1",
};

function check(options: Options): void {
  for (const [name, value] of Object.entries(options)) {
    const kind = KINDS[name];
    if (!kind) throw new Fault(`sitemap() has no option ${name}`, `Its options are ${Object.keys(KINDS).sort().join(", ")}.`);
    if (value !== undefined && (Array.isArray(value) ? "array" : typeof value) !== kind) throw new Fault(`the option ${name} of sitemap() has the wrong type`, `Its type is ${kind}.`);
  }
  if (!((options.entryLimit ?? 1) >= 1)) throw new Fault("the entryLimit of sitemap() must be 1 or more", "The default is 45000.");
  if (options.i18n && !options.i18n.locales?.[options.i18n.defaultLocale]) {
    throw new Fault("the defaultLocale of sitemap() is not among its locales", 'For example: i18n: { defaultLocale: "en", locales: { en: "en-US", tr: "tr-TR" } }');
  }
}

function instant(when: When): string | undefined {
  if (!when) return undefined;
  if (Number.isNaN(new Date(when).getTime())) throw new Fault(`the sitemap's lastmod ${JSON.stringify(when)} is not a date`, "Give a Date, or a text such as 2024-03-01.");
  return new Date(when).toISOString();
}

/** Gives each page the list of its translations: the pages that have its path, but for a locale. */
function linkTranslations(items: Item[], root: string, { defaultLocale, locales }: NonNullable<Options["i18n"]>): void {
  const sets = new Map<string, Item[]>();
  const languages = new Map<Item, string | undefined>();
  for (const item of items.filter(({ url }) => (url + "/").startsWith(root))) {
    const segments = item.url.slice(root.length).split("/");
    languages.set(item, locales[Object.hasOwn(locales, segments[0] as string) ? (segments.shift() as string) : defaultLocale]);
    const path = segments.join("/");
    sets.set(path, [...(sets.get(path) ?? []), item]);
  }
  for (const set of sets.values()) {
    for (const item of set.length > 1 ? set : []) item.links = set.map((other) => ({ url: other.url, lang: languages.get(other) }));
  }
}

async function through(step: Step, items: Item[]): Promise<Item[]> {
  const kept: Item[] = [];
  for (const item of items) {
    const result = await step(item);
    if (result) kept.push(result);
  }
  return kept;
}

function listItems(options: Options, { root, paths }: Pages): Item[] {
  const { filter, customPages = [], changefreq, priority, i18n } = options;
  const errorPages = new Set(["", ...Object.keys(i18n?.locales ?? {}).map((locale) => locale + "/")].flatMap((folder) => ["404", "404/", "500", "500/"].map((name) => folder + name)));
  const urls = [...new Set([...paths.filter((path) => !errorPages.has(path)).map((path) => root + path), ...customPages])].filter((url) => !filter || filter(url));
  const lastmod = instant(options.lastmod);
  const items = urls.sort(new Intl.Collator("en", { numeric: true }).compare).map((url): Item => ({ url, links: undefined, lastmod, priority, changefreq }));
  if (i18n) linkTranslations(items, root, i18n);
  return items;
}

function entry(item: Item, root: string): string {
  const { url, lastmod, changefreq, priority, links, img, news, ...rest } = item;
  const other = Object.keys(rest).find((name) => ["video", "expires", "androidLink", "ampLink", "lastmodfile", "lastmodISO"].includes(name));
  if (other) throw new Fault(`Kastro's sitemap has no ${other}`, "An item can have url, lastmod, changefreq, priority, links, img and news. For more, write the sitemap in an endpoint.");
  const absolute = (address: string): string => (address.startsWith(root) && /^[\w:/.%-]+$/.test(address) ? address : new URL(address, root).href);
  let xml = text("loc", absolute(url)) + text("lastmod", instant(lastmod)) + text("changefreq", changefreq) + text("priority", priority === undefined ? undefined : Number(priority).toFixed(1));
  for (const link of links ?? []) xml += element("xhtml:link", "", { rel: "alternate", hreflang: link.lang ?? link.hreflang, href: absolute(link.url) });
  if (news) {
    const fields = ["access", "genres", "publication_date", "title", "keywords", "stock_tickers"].map((name) => text("news:" + name, news[name]));
    xml += element("news:news", element("news:publication", text("news:name", news.publication.name) + text("news:language", news.publication.language)) + fields.join(""));
  }
  for (const given of img ? [img].flat() : []) {
    const { url, caption, geoLocation, title, license } = typeof given === "string" ? ({ url: given } as Exclude<Picture, string>) : given;
    const fields = Object.entries({ loc: absolute(url), caption, geo_location: geoLocation, title, license });
    xml += element("image:image", fields.map(([name, value]) => text("image:" + name, value)).join(""));
  }
  return element("url", xml);
}

export async function write(options: Options, pages: Pages): Promise<Record<string, string>> {
  check(options);
  const { filenameBase = "sitemap", entryLimit = 45000, customSitemaps = [], namespaces = {}, serialize, chunks, xslURL } = options;
  const { root } = pages;
  const items = serialize ? await through(serialize, listItems(options, pages)) : listItems(options, pages);
  if (items.length === 0) {
    page.warnings.push({ message: "there is no sitemap, since no page is left for it", hint: "Check its filter and its serialize." });
    return {};
  }
  const groups = new Map<string, Item[]>();
  for (const [name, pick] of Object.entries(chunks ?? {})) groups.set(`-${name}`, await through(pick, items));
  const picked = new Set([...groups.values()].flat().map(({ url }) => url));
  groups.set(chunks ? "-pages" : "", items.filter(({ url }) => !picked.has(url)));

  const start = DECLARATION + (xslURL ? `<?xml-stylesheet${attributes({ type: "text/xsl", href: new URL(xslURL, root).href })}?>` : "");
  const declared = Object.entries(NAMESPACES).flatMap(([name, address]) => (namespaces[name] === false ? [] : [["xmlns:" + name, address] as const]));
  const listed = (url: string, lastmod = instant(options.lastmod)): string => element("sitemap", text("loc", url) + text("lastmod", lastmod));
  const files: Record<string, string> = {};
  let index = customSitemaps.map((url) => listed(url)).join("");
  for (const [suffix, group] of groups) {
    for (let n = 0; n * entryLimit < group.length; n++) {
      const part = group.slice(n * entryLimit, (n + 1) * entryLimit);
      const name = `${filenameBase}${suffix}-${n}.xml`;
      files[name] = start + element("urlset", part.map((item) => entry(item, root)).join(""), { xmlns: SITEMAP, ...Object.fromEntries(declared) });
      index += listed(root + name, part.flatMap((item) => instant(item.lastmod) ?? []).sort().at(-1));
    }
  }
  files[`${filenameBase}-index.xml`] = start + element("sitemapindex", index, { xmlns: SITEMAP });
  return files;
}
