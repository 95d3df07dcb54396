// @astrojs/rss.

import { Fault, askAndReport, describe, isObject } from "kastro:core";
import { DECLARATION, attributes, element, text } from "./xml";

interface Item {
  title?: string;
  description?: string;
  link?: string;
  pubDate?: Date;
  content?: string;
  author?: string;
  categories?: string[];
  commentsUrl?: string;
  customData?: string;
  source?: { url: string; title: string };
  enclosure?: { url: string; length: number; type: string };
}

type Glob = Record<string, () => Promise<{ url?: string; frontmatter?: object }>>;

interface Options {
  title: string;
  description: string;
  site: string | URL;
  items: unknown[] | Glob;
  xmlns?: Record<string, string>;
  stylesheet?: string | boolean;
  customData?: string;
  trailingSlash?: boolean;
}

const isText = (value: unknown): value is string => typeof value === "string";
const has = (value: unknown, ...names: string[]): boolean => isObject(value) && names.every((name) => isText(Reflect.get(value, name)));

/** What each field of an item must be. */
const FIELDS: [name: string, kind: string, test: (value: unknown) => boolean][] = [
  ...["title", "description", "link", "content", "author", "commentsUrl", "customData"].map((name): (typeof FIELDS)[number] => [name, "text", isText]),
  ["pubDate", "a date", (value) => value !== null && !Number.isNaN(new Date(value as string).getTime())],
  ["categories", "a list of texts", (value) => Array.isArray(value) && value.every(isText)],
  ["source", "{ url, title }", (value) => has(value, "url", "title")],
  ["enclosure", "{ url, length, type }", (value) => has(value, "url", "type") && Number.isInteger((value as Item["enclosure"])?.length)],
];

function validate(given: unknown): { value: Item; issues?: { message: string; path: string[] }[] } {
  if (!isObject(given)) return { value: {}, issues: [{ message: `must be an object, but is ${describe(given)}`, path: [] }] };
  const value: Record<string, unknown> = {};
  const issues = [];
  for (const [name, kind, test] of FIELDS) {
    const field: unknown = Reflect.get(given, name);
    if (field === undefined) continue;
    if (test(field)) value[name] = name === "pubDate" ? new Date(field as string) : field;
    else issues.push({ message: `must be ${kind}, but is ${describe(field)}`, path: [name] });
  }
  return issues.length > 0 ? { value, issues } : { value };
}

function itemOf(given: unknown, label: string): Item {
  const { value, issues: [issue] = [] } = validate(given);
  if (issue) throw new Fault(`${[...issue.path, label].join(" of ")} ${issue.message}`, "Correct it, or leave it out of the feed's item.");
  return value;
}

function needsZod(): never {
  throw new Fault("Kastro's rssSchema is not made with zod, and cannot be changed", "Use it as it is, or list the fields in z.object({ … }).");
}

export const rssSchema = { "~standard": { version: 1, vendor: "kastro", validate }, parse: (given: unknown) => itemOf(given, "the item"), extend: needsZod, merge: needsZod, pick: needsZod, omit: needsZod };

export function pagesGlobToRssItems(pages: Glob): Promise<Item[]> {
  return Promise.all(
    Object.entries(pages).map(async ([file, load]) => {
      const { url, frontmatter } = await load();
      if (!isText(url)) throw new Fault(`${file} is not a Markdown page, so it has no address for the feed`, "Name files in src/pages, or make the items with getCollection.");
      const item = itemOf({ ...frontmatter, link: url }, file);
      if (!item.title && !item.description) throw new Fault(`${file} needs a title or a description for the feed`, "Add one to its front matter.");
      return item;
    }),
  );
}

/** Lets the elements of customData take the place of those with their names, and follow the rest. */
function withCustom(own: Record<string, string>, customData: string | undefined): Record<string, string> {
  if (!customData || typeof customData !== "string") return own;
  const elements = askAndReport("astro.xmlElements", customData);
  const custom = Object.create(null) as Record<string, string>;
  for (const [name, xml] of elements ?? []) custom[name] = (custom[name] ?? "") + xml;
  return { ...present(own), ...custom };
}

const present = (elements: Record<string, string>): Record<string, string> => Object.fromEntries(Object.entries(elements).filter(([, xml]) => xml));
const join = (...sets: Record<string, string>[]): string => Object.values(Object.assign({}, ...sets.map(present)) as object).join("");

/** A link to a page ends in a slash unless the feed says otherwise. One to a file never does. */
function canonical(link: string, site: string, slash: boolean): string {
  const isFile = link.lastIndexOf(".") > link.lastIndexOf("/");
  const { href } = new URL((isFile ? link.replace(/\/index\.html$/, "") : link + "/").replace(/(?<!:)\/+/g, "/"), site);
  return slash ? href : href.replace(/\/+$/, "");
}

function itemXML(item: Item, absolute: (link: string | undefined) => string | undefined): string {
  const { source, enclosure } = item;
  const link = absolute(item.link);
  const first = {
    title: text("title", item.title || undefined),
    link: text("link", link),
    guid: text("guid", link, { isPermaLink: true }),
    description: text("description", item.description || undefined),
    pubDate: text("pubDate", item.pubDate?.toUTCString()),
    "content:encoded": text("content:encoded", item.content),
  };
  const last = {
    category: (item.categories ?? []).map((category) => text("category", category)).join(""),
    author: text("author", item.author),
    comments: text("comments", absolute(item.commentsUrl)),
    source: text("source", source?.title, { url: source?.url }),
    enclosure: enclosure ? element("enclosure", "", { url: absolute(enclosure.url), length: enclosure.length, type: enclosure.type }) : "",
  };
  return element("item", join(withCustom(first, item.customData), last));
}

export async function getRssString(options: Options): Promise<string> {
  if (!has(options, "title", "description") || !isObject(options.items)) {
    throw new Fault("a feed needs a title, a description and items", "Write rss({ title, description, site: context.site, items }).");
  }
  const { title, description, xmlns = {}, stylesheet, customData, trailingSlash = true } = options;
  const site = String(options.site);
  if (!URL.canParse(site)) throw new Fault(`a feed needs the site's address, but got ${describe(options.site)}`, "Set `site` in the config, and give rss() site: context.site.");
  const items = Array.isArray(options.items) ? options.items.map((item, i) => itemOf(item, `item ${i + 1}`)) : await pagesGlobToRssItems(options.items);
  const absolute = (link: string | undefined): string | undefined => (link === undefined || URL.canParse(link) ? link : canonical(link, site, trailingSlash));

  const channel = withCustom({ title: text("title", title), description: text("description", description), link: text("link", canonical(site, site, trailingSlash)) }, customData);
  const namespaces = { ...(items.some((item) => item.content !== undefined) && { content: "http://purl.org/rss/1.0/modules/content/" }), ...xmlns };
  const declared = Object.fromEntries(Object.entries(namespaces).map(([name, address]) => ["xmlns:" + name, address]));
  const style = isText(stylesheet) ? `<?xml-stylesheet${attributes({ href: stylesheet, type: /\.xslt?$/i.test(stylesheet) ? "text/xsl" : undefined })}?>` : "";
  const inner = join(channel) + items.map((item) => itemXML(item, absolute)).join("");
  return DECLARATION + style + element("rss", element("channel", inner), { version: "2.0", ...declared });
}

export default async function rss(options: Options): Promise<Response> {
  return new Response(await getRssString(options), { headers: { "Content-Type": "application/xml" } });
}
