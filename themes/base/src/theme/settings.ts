// The config's `params`, as the page's language sees them.

import dom from "kastro/dom";
import site from "kastro/site";
import { pageURL } from "./urls";

export function localText(value: unknown, name: string): string | undefined {
  const texts = value as Record<string, unknown> | undefined;
  const text = typeof value === "object" ? (texts?.[dom.Lang] ?? texts?.[site.languages[0]] ?? value) : value;
  if (text == null || typeof text === "string") return text ?? undefined;
  throw new Error(`params.${name} in the config must be a text, or one for each language, such as { en: "Hi", tr: "Selam" }`);
}

export function setting(name: string): string | undefined {
  return localText(site.params[name], name);
}

export interface Link {
  text: string;
  href: string;
}

/** A path to a page, unlike one to a file, leads to that page in the reader's language. */
function inLanguage(href: string): string {
  const [, path, suffix] = /^\/(?!\/)([^.?#]*)([?#].*)?$/.exec(href) ?? [];
  if (path === undefined || site.languages.some((lang) => lang === path.split("/")[0])) return href;
  return pageURL(decodeURI(path)) + (suffix ?? "");
}

/** Returns the links that the site adds to the header. */
export function ownLinks(): Link[] {
  return [site.params.links ?? []].flat().map((link: Partial<Link> | null) => {
    const text = localText(link?.text, "links");
    const href = localText(link?.href, "links");
    if (!text || !href) throw new Error('params.links in the config must be like [{ text: "About", href: "/about/" }]');
    return { text, href: typeof link?.href === "string" ? inLanguage(href) : href };
  });
}
