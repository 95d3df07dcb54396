import dom from "kastro/dom";
import site from "kastro/site";

const root = site.base + (dom.Lang === site.languages[0] ? "" : `${dom.Lang}/`);
const endsInSlash = site.trailingSlash !== "never";

/** Returns the address of a file, such as "rss.xml", in the page's language. */
export function fileURL(path: string): string {
  return root + encodeURIComponent(path).replaceAll("%2F", "/");
}

/** The same for a page, such as "tags/go". The home page is "". */
export function pageURL(path: string): string {
  const file = fileURL(path);
  const url = file.endsWith("/") ? file : `${file}/`;
  return endsInSlash || url === site.base ? url : url.slice(0, -1);
}

/** Returns the whole address of a file in public/, which needs `site`, or of one on another host. */
export function absoluteURL(file: string): string | undefined {
  if (/^https?:/.test(file)) return file;
  return site.site && new URL(site.base + file.replace(/^\//, ""), site.site).href;
}
