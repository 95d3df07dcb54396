import dom from "kastro/dom";
import site from "kastro/site";

/** Returns the address of a file, such as "rss.xml", in the page's language. */
export function fileURL(path: string): string {
  const folder = dom.Lang === site.languages[0] ? "" : `${dom.Lang}/`;
  return site.base + folder + path.split("/").map(encodeURIComponent).join("/");
}

/** The same for a page, such as "tags/go". The home page is "". */
export function pageURL(path: string): string {
  const url = fileURL(path).replace(/\/$/, "");
  return site.trailingSlash === "never" && `${url}/` !== site.base ? url : `${url}/`;
}

/** Returns the whole address of a file in public/, which needs `site`, or of one on another host. */
export function absoluteURL(file: string): string | undefined {
  if (/^https?:/.test(file)) return file;
  return site.site && new URL(site.base + file.replace(/^\//, ""), site.site).href;
}
