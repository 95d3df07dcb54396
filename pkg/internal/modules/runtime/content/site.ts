// kastro/site and kastro/feed.

import { Fault, ask, askAndReport } from "../page";
import { describe } from "../render/html";
import { isTranslated, translate } from "../render/i18n";
import { unpack } from "./data";
import { Entry } from "./entries";

let site: unknown;

export function siteModule(): Record<string, unknown> {
  site ??= unpack(ask("site"), true);
  return { default: site };
}

interface Item {
  title?: unknown;
  link?: unknown;
  description?: unknown;
  content?: unknown;
  author?: unknown;
  pubDate?: unknown;
  updated?: unknown;
  categories?: unknown;
}

function text(value: unknown): string {
  if (isTranslated(value)) return text(translate(value));
  if (value === undefined || value === null) return "";
  if (typeof value === "string" || typeof value === "number" || value instanceof URL) return String(value);
  throw new Fault(`a feed needs text, but got ${describe(value)}`, "Titles, links, descriptions and categories are strings.");
}

function date(value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  const parsed = new Date(value as Date);
  if (Number.isNaN(parsed.getTime())) throw new Fault(`${JSON.stringify(value)} is not a date`, "Give each item's pubDate as a Date.");
  return parsed.toISOString();
}

function itemOf(given: Item | Entry): NonNullable<Bridge.FeedRequestIn["items"]>[number] {
  const item: Item = given instanceof Entry ? fromEntry(given) : given;
  const { content } = item;
  return {
    title: text(item.title),
    link: text(item.link),
    description: text(item.description),
    author: text(item.author),
    pubDate: date(item.pubDate),
    updated: date(item.updated),
    categories: [item.categories ?? []].flat().map(text),
    ...(content instanceof Entry ? { entry: content.index } : { content: text(content) }),
  };
}

function fromEntry(entry: Entry): Item {
  const { description, author, date: written, pubDate, updated, tags } = entry.data;
  return { title: entry.title, link: entry.url, description: description ?? entry.excerpt, content: entry, author, pubDate: pubDate ?? written, updated, categories: tags };
}

function feed(format: "rss" | "atom") {
  return (options: { title?: unknown; description?: unknown; author?: unknown; items?: (Item | Entry)[] }): Response => {
    if (!Array.isArray(options?.items)) throw new Fault(`${format}() needs a title and items`, `Write ${format}({ title, description, items: posts }).`);
    const { title, description, author, items } = options;
    const request = { format, title: text(title), description: text(description), author: text(author), items: items.map(itemOf) };
    const xml = askAndReport("feed", request);
    return new Response(xml, { headers: { "Content-Type": `application/${format}+xml` } });
  };
}

export function feedModule(): Record<string, unknown> {
  return { rss: feed("rss"), atom: feed("atom") };
}
